"""Has rustc check a batch of modules as one crate, and then build a second crate that runs their matches."""

import re
import subprocess
from collections import defaultdict
from pathlib import Path

from differential import EXHAUSTIVE, Claim, Kind

from .program import Match, Program

HEAD = f'#[macro_use] #[path = "{Path(__file__).with_name("probe.rs")}"] mod probe;'
RUSTC = ["rustc", "--edition=2024", "--error-format=short"]
MESSAGE = re.compile(r"^checked\.rs:(\d+):\d+: (error\[E0004\]|warning: unreachable pattern|error)", re.MULTILINE)
MARK = re.compile(r"/\* (\S+) \*/")


def execute(command: list[str], folder: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600, check=False)


def deaths(match: Match, pointers: set[str]) -> set[Claim]:
    """The claims that these arms and alternatives are dead, and so is every alternative inside them."""
    insides = tuple(f"{pointer}/" for pointer in pointers)
    arms = {Claim(Kind.NEVER_CHOSEN, arm.pointer) for arm in match.arms if arm.pointer in pointers}
    return arms | {Claim(Kind.UNUSED, it) for it in match.alternatives() if f"{it}/".startswith(insides)}


def check(programs: list[Program], folder: Path) -> dict[str, set[Claim]]:
    modules = [it.module([match.rust(match.name, set(), "") for match in it.matches]) for it in programs]
    lines = "\n".join([HEAD, *modules]).splitlines()
    (folder / "checked.rs").write_text("\n".join(lines))
    done = execute([*RUSTC, "--crate-type=lib", "--emit=metadata", "checked.rs"], folder)

    # By line: the match, and the pointer to the arm or alternative that starts there.
    owners, name = {}, ""
    for number, line in enumerate(lines, start=1):
        if mark := MARK.search(line):
            name = name if mark[1].startswith("/") else mark[1]
            owners[number] = name, mark[1]
    partial, dead = set(), defaultdict(set)
    for line, message in MESSAGE.findall(done.stderr):
        assert message != "error", f"{folder}/checked.rs:{line} is ill formed"
        name, pointer = owners[int(line)]
        if "E0004" in message:
            partial.add(name)
        else:
            dead[name].add(pointer)
    assert partial or done.returncode == 0, done.stderr

    matches = [match for program in programs for match in program.matches]
    return {it.name: deaths(it, dead[it.name]) | (set() if it.name in partial else {EXHAUSTIVE}) for it in matches}


def run(programs: list[Program], doubted: dict[str, set[str]], folder: Path) -> dict[str, set[Claim]]:
    """The claims that are refuted. The `doubted` parts of a match are, if it behaves differently without them."""
    modules = []
    for program in programs:
        functions, probes = [], ""
        for match in program.matches:
            functions.append(match.rust(match.name, set(), "_ => -1"))
            functions.append(match.rust(f"{match.name}_pruned", doubted[match.name], "_ => -1"))
            probes += f'probe("{match.name}", {match.name}, {match.name}_pruned);'
        modules.append(program.module([*functions, f"pub fn run() {{ {probes} }}"]))
    main = f"fn main() {{ {' '.join(f'{program.name}::run();' for program in programs)} }}"
    (folder / "runs.rs").write_text("\n".join([HEAD, *modules, main]))
    for command in ([*RUSTC, "--cap-lints=allow", "runs.rs"], ["./runs"]):
        done = execute(command, folder)
        assert done.returncode == 0, f"in {folder}:\n{done.stderr[-3000:]}"

    refuted: dict[str, set[Claim]] = defaultdict(set)
    for name, outcome in map(str.split, done.stdout.splitlines()):
        if outcome == "differs":
            refuted[name] |= {Claim(Kind.UNUSED, pointer) for pointer in doubted[name]}
        else:
            refuted[name].add(EXHAUSTIVE if outcome == "-1" else Claim.on_arm(Kind.NEVER_CHOSEN, int(outcome)))
    return refuted
