"""Asks the compiler, a run, the source reader and the client about a batch of programs, a few processes for all."""

import json
import os
import re
import subprocess
import urllib.error
import urllib.request
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from .program import Program

MATCH_FAILURE = 0
# The compiler's own check of a match can take very long. It gets 20 seconds of processor time for a batch.
BOUNDED = ["bash", "-c", 'ulimit -t 20 && exec "$@"', "bash"]
PROBE = """\
let run program line pass guards f arguments =
  let outcome argument = try f argument with Match_failure _ -> 0 | _ -> 1 in
  let report argument = Printf.printf "%s %d %d\\n" program line (outcome argument) in
  List.iter (fun guard -> pass := guard; List.iter report arguments) guards
"""
PLACE = r'^File "(p\d+)\.ml", lines? (\d+)[^\n]*\n'


@dataclass
class Opinion:
    """What one judge says of one program, as sets of lines."""

    refusal: str | None = None
    partial: set[int] = field(default_factory=set)
    dead: set[int] = field(default_factory=set)
    unused_alternative: set[int] = field(default_factory=set)
    lacks: dict[int, list[str]] = field(default_factory=dict)  # The missing cases, where all are listed.
    undecided: dict[int, str] = field(default_factory=dict)  # With the reason: a skip, an assumption or a limit.


def execute(command: list[str | Path], folder: Path, env: dict[str, str]) -> subprocess.CompletedProcess[str]:
    options = {"capture_output": True, "text": True, "timeout": 600}
    return subprocess.run(command, cwd=folder, env=os.environ | env, check=False, **options)


def compile_all(programs: list[Program], folder: Path, env: dict[str, str]) -> dict[str, Opinion]:
    """Leaves the .cmt and .cmo files in `folder`, and returns the warnings for each program that ocamlc survives."""
    folder.mkdir(parents=True)
    for program in programs:
        (folder / f"{program.name}.ml").write_text(program.source())
    flags = ["-c", "-bin-annot", "-w", "-a+8+11+12+56", "-error-style", "short"]
    opinions, output, waiting = {p.name: Opinion() for p in programs}, "", [p.name for p in programs]
    while waiting:
        done = execute([*BOUNDED, "ocamlc", *flags, *(f"{name}.ml" for name in waiting)], folder, env)
        output += done.stderr
        waiting = [name for name in waiting if not (folder / f"{name}.cmo").exists()]
        if waiting:
            culprit = waiting.pop(0)
            if done.returncode < 0 or "Fatal error" in done.stderr:
                del opinions[culprit]
            else:
                opinions[culprit].refusal = done.stderr.rpartition("Error")[2].strip(": \n")
    for name, line, number in re.findall(PLACE + r"Warning (\d+)", output, re.MULTILINE):
        said = opinions.get(name, Opinion())
        {"8": said.partial, "12": said.unused_alternative}.get(number, said.dead).add(int(line))
    return opinions


def run_all(programs: list[Program], folder: Path, env: dict[str, str]) -> dict[tuple[str, int], set[int]]:
    """For each program and match, the arms that were taken, and MATCH_FAILURE if that was raised."""
    (folder / "probe.ml").write_text(PROBE)
    drivers = "".join(f"module Run_{p.name} = struct\n{p.driver()}end\n" for p in programs)
    (folder / "drivers.ml").write_text(drivers)
    units = [f"{p.name}.cmo" for p in programs]
    done = execute(["ocamlc", "-w", "-a", "-o", "drivers", *units, "probe.ml", "drivers.ml"], folder, env)
    assert done.returncode == 0, f"the generator made an invalid value in {folder}:\n{done.stderr[-1000:]}"
    done = execute([folder / "drivers"], folder, env)
    assert done.returncode == 0, done.stderr
    outcomes = defaultdict(set)
    for name, line, outcome in map(str.split, done.stdout.splitlines()):
        outcomes[name, int(line)].add(int(outcome))
    return outcomes


def ask_reader(program: Program, url: str) -> Opinion:
    request = urllib.request.Request(f"{url}/check", program.source().encode(), {"Content-Type": "text/plain"})
    try:
        with urllib.request.urlopen(request, timeout=600) as reply:
            answer = json.load(reply)
    except urllib.error.HTTPError as refusal:
        return Opinion(refusal=refusal.read().decode())
    said = Opinion(undecided={f.line: "not read" for f in program.functions})
    matches = answer["matches"] + answer.get("handlers", [])
    for match in matches:
        line = match["location"]["line"]
        said.undecided.pop(line, None)
        if match.get("verdict") == "non_exhaustive":
            said.partial.add(line)
        for arm in match["arms"]:
            if arm["verdict"] in ("redundant", "unreachable"):
                said.dead.add(arm["location"]["line"])
            elif arm["unused_alternatives"]:
                said.unused_alternative.add(arm["location"]["line"])
    hedged = [match for match in matches if match.get("assumes") or match.get("verdict") == "unknown"]
    said.undecided |= {match["location"]["line"]: "assumed or unknown" for match in hedged}
    said.undecided |= {skip["location"]["line"]: skip["reason"] for skip in answer["skipped"]}
    return said


def ask_client(programs: list[Program], command: list[str | Path], folder: Path) -> dict[str, Opinion]:
    done = execute([*command, *(f"{p.name}.cmt" for p in programs)], folder, {})
    if done.returncode not in (0, 1):
        if len(programs) == 1:
            return {programs[0].name: Opinion(refusal=done.stderr.splitlines()[-1])}
        return {p.name: ask_client([p], command, folder)[p.name] for p in programs}
    opinions = {p.name: Opinion() for p in programs}
    for name, line, message, rest in re.findall(PLACE + r"(.*)((?:\n  .*)*)", done.stderr, re.MULTILINE):
        said = opinions[name]
        if "is not exhaustive" in message:
            said.partial.add(int(line))
            if "and more" not in rest:
                said.lacks[int(line)] = rest.split("\n  | ")[1:]
        elif re.search("is (redundant|unreachable)", message):
            said.dead.add(int(line))
        elif "alternative is unused" in message:
            said.unused_alternative.add(int(line))
        else:
            said.undecided[int(line)] = message
    return opinions
