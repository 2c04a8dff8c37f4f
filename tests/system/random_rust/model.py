"""Rust's compound types. Each counts its small values, and splits itself into patterns that cover it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import product
from math import prod
from random import Random

from differential import Json

from .patterns import WILDCARD, Pattern, behind_reference, either

LONGEST_SLICE = 4  # As in probe.rs.
REFERENCE: Json = {
    "kind": "data",
    "name": "Ref",
    "params": ["T"],
    "constructors": [{"name": "&", "fields": [{"type": {"kind": "var", "name": "T"}, "indirect": True}]}],
}


def named(name: str, *args: Json) -> Json:
    return {"kind": "named", "name": name, "args": list(args)}


class Type(ABC):
    @abstractmethod
    def rust(self) -> str: ...

    @abstractmethod
    def json(self) -> Json: ...

    @abstractmethod
    def size(self) -> int:
        """How many values probe.rs lists."""

    @abstractmethod
    def cases(self, random: Random, depth: int) -> list[Pattern]: ...

    def split(self, random: Random, depth: int) -> list[Pattern]:
        """Now and then it joins two cases as alternatives, or gives one an alternative that may be needless."""
        patterns = self.cases(random, depth - 1) if depth > 0 and random.random() < 0.35 + 0.15 * depth else []
        while len(patterns) > 1 and random.random() < 0.3:
            first = patterns.pop(random.randrange(len(patterns)))
            second = random.choice(patterns) if random.random() < 0.2 else patterns.pop(random.randrange(len(patterns)))
            patterns.insert(random.randint(0, len(patterns)), either([first, second]))
        return patterns or [WILDCARD]


def rows(columns: list[Type], random: Random, depth: int) -> list[list[Pattern]]:
    """A cover of the columns. Each pattern for the first has a cover of the others of its own."""
    if not columns:
        return [[]]
    return [[first, *rest] for first in columns[0].split(random, depth) for rest in rows(columns[1:], random, depth)]


def slots(count: int) -> list[str]:
    return ["{}"] * count


@dataclass
class Tuple(Type):
    items: list[Type]

    def rust(self) -> str:
        return f"({', '.join(item.rust() for item in self.items)})"

    def json(self) -> Json:
        return {"kind": "tuple", "items": [item.json() for item in self.items]}

    def size(self) -> int:
        return prod(item.size() for item in self.items)

    def cases(self, random: Random, depth: int) -> list[Pattern]:
        text = f"({', '.join(slots(len(self.items)))})"
        return [Pattern(text, {"kind": "tuple"}, "items", row) for row in rows(self.items, random, depth)]


@dataclass
class Enum(Type):
    name: str
    variants: list[list[Type]]

    def rust(self) -> str:
        return self.name

    def json(self) -> Json:
        return named(self.name)

    def size(self) -> int:
        return sum(Tuple(fields).size() for fields in self.variants)

    def cases(self, random: Random, depth: int) -> list[Pattern]:
        patterns = []
        for number, fields in enumerate(self.variants):
            text = f"{self.name}::V{number}({', '.join(slots(len(fields)))})"
            head = {"kind": "constructor", "type": self.name, "name": f"V{number}"}
            patterns += [Pattern(text, head, "args", row) for row in rows(fields, random, depth)]
        return patterns

    def declaration(self) -> Json:
        constructors = [
            {"name": f"V{number}", "fields": [{"type": field.json()} for field in fields]}
            for number, fields in enumerate(self.variants)
        ]
        return {"kind": "data", "name": self.name, "constructors": constructors}

    def definition(self) -> str:
        """With the list of its values."""
        variants, loops = [], []
        for number, fields in enumerate(self.variants):
            variants.append(f"V{number}({', '.join(field.rust() for field in fields)})")
            variables = "".join(f"x{position}: {field.rust()}, " for position, field in enumerate(fields))
            arguments = ", ".join(f"x{position}" for position in range(len(fields)))
            loops.append(f"each!({variables}=> found.push(Self::V{number}({arguments})));")
        values = f"fn all() -> Vec<Self> {{ let mut found = Vec::new(); {' '.join(loops)} found }}"
        enum = f"#[derive(Clone, Copy)] enum {self.name} {{ {', '.join(variants)} }}"
        return f"{enum}\nimpl Small for {self.name} {{ {values} }}"


@dataclass
class Reference(Type):
    target: Type

    def rust(self) -> str:
        return f"&'static {self.target.rust()}"

    def json(self) -> Json:
        return named("Ref", self.target.json())

    def size(self) -> int:
        return self.target.size()

    def cases(self, random: Random, depth: int) -> list[Pattern]:
        return [behind_reference(pattern) for pattern in self.target.split(random, depth + 1)]


@dataclass
class Array(Type):
    item: Type
    length: int | None  # None for a slice, which stands only behind a reference.

    def rust(self) -> str:
        return f"[{self.item.rust()}]" if self.length is None else f"[{self.item.rust()}; {self.length}]"

    def json(self) -> Json:
        return {"kind": "array", "item": self.item.json(), "length": self.length}

    def size(self) -> int:
        lengths = range(LONGEST_SLICE + 1) if self.length is None else [self.length]
        return sum(self.item.size() ** length for length in lengths)

    def cases(self, random: Random, depth: int) -> list[Pattern]:
        count = random.randint(0, 2 if self.length is None else self.length)
        shapes: list[tuple[int, int | None]] = [(count, random.randint(0, count))]
        if self.length is None:
            shapes += product(range(count), [None])
        elif count == self.length and random.random() < 0.8:
            shapes = [(count, None)]
        return [self.pattern(row, rest) for count, rest in shapes for row in rows([self.item] * count, random, depth)]

    @staticmethod
    def pattern(items: list[Pattern], rest: int | None) -> Pattern:
        parts = ["({})"] * len(items)
        if rest is not None:
            parts.insert(rest, "..")
        return Pattern(f"[{', '.join(parts)}]", {"kind": "array", "rest": rest}, "items", items)
