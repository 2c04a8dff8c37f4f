"""Has one ghc process check a batch of modules and run their matches."""

import re
import shutil
import subprocess
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from differential import EXHAUSTIVE, Claim, Kind

from .program import Program

WARNINGS = ["-w", "-Wincomplete-patterns", "-Woverlapping-patterns", "-fdefer-type-errors", "-Wdeferred-type-errors"]
MESSAGE = re.compile(r"^(M\d+)\.hs:(\d+):\d+: warning: \[-W([\w-]+)\]\n(.*)", re.MULTILINE)
MARK = re.compile(r" -- (m\w+)(?: (\d+))?$")


@dataclass
class Findings:
    """Of one match."""

    claimed: set[Claim] = field(default_factory=lambda: {EXHAUSTIVE})
    refuted: set[Claim] = field(default_factory=set)


def ghc(arguments: list[str], folder: Path) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(["ghc", *arguments], cwd=folder, capture_output=True, text=True, timeout=600, check=False)
    assert done.returncode == 0, f"in {folder}:\n{done.stderr[-3000:]}"
    return done


def prepare(folder: Path) -> None:
    """Compiles the two fixed modules, which the interpreter then loads as they are."""
    for name in ("Library.hs", "Probe.hs"):
        shutil.copy(Path(__file__).with_name(name), folder)
    ghc(["-c", "-dynamic", "-O", "-fno-full-laziness", "-fno-cse", "Library.hs", "Probe.hs"], folder)


def check_and_run(programs: list[Program], folder: Path) -> dict[str, Findings]:
    sources = {program.name: program.source() for program in programs}
    for name, source in sources.items():
        (folder / f"{name}.hs").write_text(source)
    calls = [argument for name in sources for argument in ("-e", f"{name}.main")]
    done = ghc([*WARNINGS, "-fno-diagnostics-show-caret", *calls, *(f"{name}.hs" for name in sources)], folder)

    findings: dict[str, Findings] = defaultdict(Findings)
    for module, line, warning, message in MESSAGE.findall(done.stderr):
        assert warning != "deferred-type-errors", f"{folder / module}.hs:{line} is ill typed"
        if mark := MARK.search(sources[module].splitlines()[int(line) - 1]):
            note_warning(findings[mark[1]].claimed, mark[2], message)
    for name, outcome, arm in map(str.split, done.stdout.splitlines()):
        kinds = {"chooses": [Kind.NEVER_CHOSEN, Kind.DELETABLE], "diverges": [Kind.DELETABLE]}.get(outcome)
        findings[name].refuted |= {Claim.on_arm(kind, int(arm)) for kind in kinds} if kinds else {EXHAUSTIVE}
    return findings


def note_warning(claimed: set[Claim], arm: str | None, message: str) -> None:
    if "non-exhaustive" in message:
        claimed.discard(EXHAUSTIVE)
    elif arm is not None:
        claimed.add(Claim.on_arm(Kind.NEVER_CHOSEN, int(arm)))
        if "is redundant" in message:
            claimed.add(Claim.on_arm(Kind.DELETABLE, int(arm)))
