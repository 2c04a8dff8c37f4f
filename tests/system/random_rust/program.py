"""One random module of enums and matches."""

from dataclasses import dataclass
from random import Random

from differential import MATCHES_IN_A_PROGRAM, Json

from .model import REFERENCE, Array, Enum, Reference, Tuple, Type
from .patterns import Pattern
from .scalars import FLOAT, INTEGERS, Bool, Text

MOST_VALUES, MOST_ARMS = 3000, 9
VOID = Enum("Void", [])


@dataclass
class Arm:
    pointer: str
    pattern: Pattern
    is_guarded: bool


@dataclass
class Match:
    name: str
    type: Type
    arms: list[Arm]

    def alternatives(self) -> list[str]:
        return [pointer for arm in self.arms for pointer in arm.pattern.alternatives(f"{arm.pointer}/pattern")]

    def rust(self, name: str, without: set[str], last_arm: str) -> str:
        """Each arm gives its number. `without` points to the arms and alternatives to leave out."""
        lines = [f"fn {name}(x: {self.type.rust()}) -> i32 {{ match x {{ /* {self.name} */"]
        for number, arm in enumerate(self.arms):
            if arm.pointer not in without:
                guard = f" if guard({number})" if arm.is_guarded else ""
                pattern = arm.pattern.text(f"{arm.pointer}/pattern", without)
                lines.append(f"  /* {arm.pointer} */ {pattern}{guard} => {number},")
        return "\n".join([*lines, f"{last_arm}}} }}"])

    def json(self) -> Json:
        arms = [{"pattern": arm.pattern.json(), "guard": arm.is_guarded} for arm in self.arms]
        return {"id": self.name, "scrutinee": self.type.json(), "arms": arms}


class Program:
    def __init__(self, seed: int) -> None:
        self.name, self.random, self.enums = f"m{seed}", Random(seed), [VOID]
        for number in range(4):
            variants = [self.draw_fields() for _ in range(self.random.randint(1, 3))]
            self.enums.append(Enum(f"E{number}", variants))
        self.matches = [self.draw_match(f"m{seed}_{number}") for number in range(MATCHES_IN_A_PROGRAM)]

    def draw_fields(self) -> list[Type]:
        while True:
            fields = [self.draw_type(depth=1) for _ in range(self.random.choice([0, 1, 1, 2]))]
            if all(ty.size() <= 20 for ty in [Tuple(fields), *fields]):
                return fields

    def draw_type(self, depth: int) -> Type:
        """One whose values can all be tried."""
        while (ty := self.draw_any_type(depth)).size() > MOST_VALUES:
            pass
        return ty

    def draw_any_type(self, depth: int) -> Type:
        random = self.random
        if depth == 0 or random.random() < 0.6 / depth**2:
            leaves = [Bool(), random.choice(self.enums), VOID, random.choice(INTEGERS), FLOAT, Text()]
            return random.choices(leaves, [4, 8, 1, 6, 2, 1])[0]
        part = self.draw_type(depth - 1)
        match random.choices(["tuple", "reference", "slice", "array"], [4, 2, 3, 1])[0]:
            case "tuple":
                return Tuple([part, *(self.draw_type(depth - 1) for _ in range(random.choice([1, 1, 2])))])
            case "reference":
                return Reference(part)
            case "slice":
                return Reference(Array(part, None))
        return Array(part, random.randint(0, 3))

    def draw_match(self, name: str) -> Match:
        """Most of one cover of a type, and perhaps some arms of another."""
        random = self.random
        while True:
            ty = self.draw_type(depth=random.choice([1, 2, 2]))
            patterns = [pattern for pattern in ty.split(random, depth=4) if random.random() < 0.93]
            for stray in ty.split(random, depth=4):
                if random.random() < 0.25:
                    patterns.insert(random.randint(0, len(patterns)), stray)
            if len(patterns) <= MOST_ARMS and (len(patterns) > 1 or random.random() < 0.1):
                arms = [Arm(f"/arms/{number}", it, random.random() < 0.06) for number, it in enumerate(patterns)]
                return Match(name, ty, arms)

    def request(self) -> Json:
        return {
            "semantics": "finite",
            "guards_retry": True,
            "types": [REFERENCE, *(ty.declaration() for ty in INTEGERS), *(ty.declaration() for ty in self.enums)],
            "matches": [match.json() for match in self.matches],
        }

    def module(self, functions: list[str]) -> str:
        enums = [enum.definition() for enum in self.enums]
        return "\n".join([f"mod {self.name} {{ use crate::probe::*;", *enums, *functions, "}"])
