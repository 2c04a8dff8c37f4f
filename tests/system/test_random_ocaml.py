"""Random programs through the source reader and the client, against ocamlc. A run of the program has the last word.

INHABIT_PROGRAMS and INHABIT_SEED set how many programs there are, and the seed of the first.
"""

import os
from collections import Counter

from random_ocaml.judges import MATCH_FAILURE, ask_client, ask_reader, compile_all, run_all
from random_ocaml.program import Program

COUNT = int(os.environ.get("INHABIT_PROGRAMS", "300"))
FIRST_SEED = int(os.environ.get("INHABIT_SEED", "0"))
BATCH = 25
LEAST_SHARE_DECIDED = {"reader": 0.25, "client 4.13": 0.9, "client 5.3": 0.9}


def contradictions(function, said, outcomes, compilers):
    fails = MATCH_FAILURE in outcomes
    if function.line not in said.partial and fails:
        yield "false proof: exhaustive"
    if said.dead & outcomes:
        yield "false proof: dead arm"
    is_proved = function.is_exact or all(function.line not in compiler.partial for compiler in compilers)
    if function.line in said.partial and is_proved and not fails:
        yield "false alarm"


def omissions(function, said, outcomes, compiler):
    """The client has the compiler's types, so it must find whatever the compiler rightly finds."""
    arms = set(function.arms)
    if (compiler.dead & arms) - said.dead - outcomes:
        yield "missed a dead arm"
    if (compiler.unused_alternative & arms) - said.unused_alternative - said.dead:
        yield "missed an unused alternative"


class Trial:
    def __init__(self, url, toolchains):
        self.url, self.toolchains = url, toolchains
        self.faults, self.tally = [], Counter()

    def try_batch(self, programs, folder):
        warnings = {v: compile_all(programs, folder / v, tools.env) for v, tools in self.toolchains.items()}
        assert not {name: said.refusal for each in warnings.values() for name, said in each.items() if said.refusal}
        # The compilers crash or hang on a few programs in a thousand.
        programs = [p for p in programs if all(p.name in survivors for survivors in warnings.values())]
        self.tally["ocamlc", "programs"] += len(programs)
        outcomes = run_all(programs, folder / "4.13", self.toolchains["4.13"].env)

        for program in programs:
            compilers = [opinions[program.name] for opinions in warnings.values()]
            self.judge("reader", program, ask_reader(program, self.url), outcomes, compilers, folder / "4.13")
        for version in self.toolchains:
            opinions = self.ask_client(version, programs, folder / version)
            for program in programs:
                compilers = [warnings[version][program.name]]
                self.judge(f"client {version}", program, opinions[program.name], outcomes, compilers, folder / version)
            self.paste_missing_cases(version, programs, opinions, folder / f"{version}-completed")

    def ask_client(self, version, programs, folder):
        return ask_client(programs, [self.toolchains[version].client, "--server", self.url], folder)

    def add_fault(self, path, fault, folder, program, line):
        self.faults.append(f"{path}: {fault}: {folder / program.name}.ml:{line}")

    def judge(self, path, program, said, outcomes, compilers, folder):
        if said.refusal:
            self.add_fault(path, f"refused: {said.refusal}", folder, program, 1)
            return
        for function in program.functions:
            seen, faults = outcomes[program.name, function.line], []
            self.tally[path, "matches"] += 1
            if reason := said.undecided.get(function.line):
                if path != "reader":
                    faults.append(f"undecided: {reason}")
            else:
                self.tally[path, "partial" if function.line in said.partial else "exhaustive"] += 1
                self.tally[path, "dead arms"] += len(said.dead & set(function.arms))
                faults += contradictions(function, said, seen, compilers)
                if path != "reader":
                    faults += omissions(function, said, seen, compilers[0])
            for fault in faults:
                self.add_fault(path, fault, folder, program, function.line)

    def paste_missing_cases(self, version, programs, opinions, folder):
        """They must compile, and leave nothing missing."""
        completed = [p.completed(opinions[p.name].lacks) for p in programs if opinions[p.name].lacks]
        survivors = compile_all(completed, folder, self.toolchains[version].env)
        for program in completed:
            if program.name in survivors and survivors[program.name].refusal:
                self.add_fault(f"client {version}", "a missing case is not OCaml", folder, program, 1)
        completed = [p for p in completed if p.name in survivors and not survivors[p.name].refusal]
        again = self.ask_client(version, completed, folder) if completed else {}
        for program in completed:
            pasted = {function.line for function in program.functions} & opinions[program.name].lacks.keys()
            for line in again[program.name].partial & pasted:
                self.add_fault(f"client {version}", "the missing cases are not all", folder, program, line)


def test_no_verdict_contradicts_a_run(url, toolchains, tmp_path):
    trial, seeds = Trial(url, toolchains), range(FIRST_SEED, FIRST_SEED + COUNT)
    for start in range(0, COUNT, BATCH):
        trial.try_batch([Program(seed) for seed in seeds[start : start + BATCH]], tmp_path / str(start))

    tally = trial.tally
    print(*(f"{path}: {count} {what}" for (path, what), count in sorted(tally.items())), sep="\n")
    print(*sorted(trial.faults), sep="\n")
    assert not trial.faults
    assert tally["ocamlc", "programs"] >= 0.95 * COUNT
    for path, least_share in LEAST_SHARE_DECIDED.items():
        assert tally[path, "exhaustive"] + tally[path, "partial"] >= least_share * tally[path, "matches"]
        assert min(tally[path, what] for what in ("exhaustive", "partial", "dead arms")) >= COUNT / 10
