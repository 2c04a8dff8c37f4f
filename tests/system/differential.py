"""What the runs against ghc and rustc share. Each judge makes claims about a match, and running it refutes some.

INHABIT_MATCHES sets how many matches a run has, and INHABIT_SEED the seed of its first program.
"""

import json
import os
import urllib.error
import urllib.request
from collections import Counter
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple

Json = dict[str, Any]
MATCHES_IN_A_PROGRAM = 10
PROGRAMS_IN_A_BATCH = 25


class Kind(Enum):
    EXHAUSTIVE = "exhaustive"
    NEVER_CHOSEN = "arm is never chosen"
    DELETABLE = "arm can be deleted"
    UNUSED = "alternative is unused"


class Claim(NamedTuple):
    kind: Kind
    pointer: str = ""  # From the match to the arm or the alternative.

    @staticmethod
    def on_arm(kind: Kind, arm: int) -> "Claim":
        return Claim(kind, f"/arms/{arm}")


EXHAUSTIVE = Claim(Kind.EXHAUSTIVE)


def batches_of_seeds(default_matches: int) -> list[range]:
    first = int(os.environ.get("INHABIT_SEED", "0"))
    seeds = range(first, first + int(os.environ.get("INHABIT_MATCHES", default_matches)) // MATCHES_IN_A_PROGRAM)
    return [seeds[start : start + PROGRAMS_IN_A_BATCH] for start in range(0, len(seeds), PROGRAMS_IN_A_BATCH)]


def ask_inhabit(url: str, request: Json) -> list[Json]:
    """The answer for each match. One that is ill typed has `errors`."""
    body = json.dumps(request | {"keep_going": True}).encode()
    try:
        with urllib.request.urlopen(f"{url}/check", body, timeout=120) as reply:
            return json.load(reply)["matches"]
    except urllib.error.HTTPError as refusal:
        raise AssertionError(f"{refusal.read().decode()}\n{body.decode()}") from refusal


def claims_of(answer: Json) -> set[Claim]:
    """What inhabit says of the match and of its whole arms."""
    claims = {EXHAUSTIVE} if answer["verdict"] == "exhaustive" else set()
    for index, arm in enumerate(answer["arms"]):
        if arm["verdict"] in ("redundant", "unreachable", "inaccessible"):
            claims.add(Claim.on_arm(Kind.NEVER_CHOSEN, index))
    return claims


@dataclass
class Trial:
    faults: list[str] = field(default_factory=list)
    tally: Counter[str] = field(default_factory=Counter)

    def judge(
        self, where: str, answer: Json, *, inhabit: set[Claim], compiler: set[Claim], refuted: set[Claim]
    ) -> None:
        """No run may refute inhabit, and some run must refute whatever the compiler alone claims."""
        self.tally["matches"] += 1
        if "errors" in answer:
            self.faults.append(f"{where}: refused: {answer['errors']}")
            return
        for fault, claims in (("false proof", inhabit & refuted), ("not proved", compiler - inhabit - refuted)):
            self.faults += [f"{where}: {fault}: {claim.kind.value} {claim.pointer}" for claim in claims]

        shares = {"both prove": inhabit & compiler, "inhabit alone proves": inhabit - compiler}
        for share, claims in (shares | {"a run refutes the compiler": compiler & refuted}).items():
            self.tally.update(f"{share}: {claim.kind.value}" for claim in claims)
            self.tally[f"{share}: matches"] += bool(claims)
        self.tally["unknown"] += any(part["verdict"] == "unknown" for part in [answer, *answer["arms"]])
        if answer["verdict"] == "non_exhaustive":
            self.tally["not exhaustive"] += 1
            self.tally["not exhaustive, and a run fails"] += EXHAUSTIVE in refuted

    def conclude(self, kinds: list[Kind]) -> None:
        """Also fails if the matches have drifted to trivial ones, or the runs have become too few to refute much."""
        tally = self.tally
        print("", *(f"{count:6} {what}" for what, count in sorted(tally.items())), *self.faults, sep="\n")
        assert not self.faults
        assert tally["unknown"] <= 0.01 * tally["matches"]
        assert tally["not exhaustive, and a run fails"] >= 0.6 * tally["not exhaustive"] >= 0.1 * tally["matches"]
        assert min(tally[f"both prove: {kind.value}"] for kind in kinds) >= 0.1 * tally["matches"]
        assert tally["inhabit alone proves: matches"] > 0
