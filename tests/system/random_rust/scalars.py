"""Rust's booleans, numbers, characters and strings. probe.rs lists values around each end that a pattern can have."""

import math
import sys
from abc import abstractmethod
from dataclasses import dataclass
from itertools import pairwise
from random import Random

from differential import Json

from .model import Type, named
from .patterns import WILDCARD, Pattern, behind_reference, leaf

WORD = 1 << 64


class Bool(Type):
    def rust(self) -> str:
        return "bool"

    def json(self) -> Json:
        return named("bool")

    def size(self) -> int:
        return 2

    def cases(self, random: Random, depth: int) -> list[Pattern]:
        return [leaf(name, {"kind": "constructor", "name": name}) for name in random.sample(["false", "true"], 2)]


class Text(Type):
    def rust(self) -> str:
        return "&'static str"

    def json(self) -> Json:
        return named("Ref", named("string"))

    def size(self) -> int:
        return 4

    def cases(self, random: Random, depth: int) -> list[Pattern]:
        literals = [leaf(f'"{text}"', {"kind": "string", "value": text}) for text in random.sample(["", "a", "b"], 2)]
        return [*(behind_reference(literal, "{}") for literal in literals), WILDCARD]


@dataclass
class Ordered(Type):
    name: str
    ends: list[float]  # In order, from the least value to the greatest.
    values: int

    @abstractmethod
    def literal(self, value: float) -> str: ...

    @abstractmethod
    def before(self, value: float) -> float: ...

    @abstractmethod
    def between(self, low: float | None, high: float | None) -> Json: ...

    def rust(self) -> str:
        return self.name

    def size(self) -> int:
        return self.values

    def cases(self, random: Random, depth: int) -> list[Pattern]:
        """Ranges that abut, but for some that share an end or leave a gap."""
        least, *inner, greatest = self.ends
        cuts = sorted(random.sample([*inner, greatest], random.randint(1, 2)))
        patterns: list[Pattern] = []
        for low, high in pairwise([least, *cuts, greatest]):
            earlier = [end for end in self.ends if low <= end < high]
            if len(patterns) == len(cuts) or random.random() < 0.15:
                patterns.append(self.range(random, low, high, is_inclusive=True))
            elif random.random() < 0.3:
                patterns.append(self.range(random, low, earlier[-1], is_inclusive=True))
            else:
                patterns.append(self.range(random, low, high, is_inclusive=False))
        return patterns

    def range(self, random: Random, low: float, high: float, is_inclusive: bool) -> Pattern:
        if low == high:
            return leaf(self.literal(low), self.between(low, high))
        if is_inclusive and high == self.ends[-1] and random.random() < 0.7:
            return leaf(f"{self.literal(low)}..", self.between(low, None))
        start = None if low == self.ends[0] and random.random() < 0.7 else low
        text = f"{'' if start is None else self.literal(start)}{'..=' if is_inclusive else '..'}{self.literal(high)}"
        return leaf(text, self.between(start, high if is_inclusive else self.before(high)))


@dataclass
class Integer(Ordered):
    ranges: list[Json]

    def json(self) -> Json:
        return named(self.name)

    def declaration(self) -> Json:
        return {"kind": "integer", "name": self.name, "ranges": self.ranges, "chars": self.name == "char"}

    def literal(self, value: float) -> str:
        return f"'\\u{{{value:x}}}'" if self.name == "char" else str(value)

    def before(self, value: float) -> float:
        return 0xD7FF if self.name == "char" and value == 0xE000 else value - 1

    def between(self, low: float | None, high: float | None) -> Json:
        if low == high:
            return {"kind": "integer", "value": str(low)}
        return {"kind": "range"} | {key: str(end) for key, end in (("min", low), ("max", high)) if end is not None}


class Float(Ordered):
    def json(self) -> Json:
        return named("float")

    def literal(self, value: float) -> str:
        return {math.inf: "f64::INFINITY", -math.inf: "f64::NEG_INFINITY"}.get(value, str(value))

    def before(self, value: float) -> float:
        return math.nextafter(value, -math.inf)

    def between(self, low: float | None, high: float | None) -> Json:
        """JSON has no infinity, so that is what lies beyond the greatest double."""
        if low == math.inf or high == -math.inf:
            key, last = ("min", sys.float_info.max) if low == math.inf else ("max", -sys.float_info.max)
            beyond = [{"kind": "float_range", key: last}, {"kind": "not", "pattern": {"kind": "float", "value": last}}]
            return {"kind": "and", "patterns": beyond}
        if low == high:
            return {"kind": "float", "value": low}
        ends = (("min", low), ("max", high))
        return {"kind": "float_range"} | {key: end for key, end in ends if end is not None and math.isfinite(end)}


INTEGERS = [
    Integer("u8", [0, 1, 2, 3, 4, 255], 8, [{"min": 0, "max": 255}]),
    Integer("i8", [-128, -1, 0, 1, 127], 9, [{"min": -128, "max": 127}]),
    Integer("usize", [0, 1, 2, WORD - 1], 6, [{"min": 0}]),
    Integer("isize", [-WORD // 2, 0, WORD // 2 - 1], 7, [{}]),
    Integer(
        "char", [0, 0x61, 0xD7FF, 0xE000, 0x10FFFF], 11, [{"min": 0, "max": 0xD7FF}, {"min": 0xE000, "max": 0x10FFFF}]
    ),
]
FLOAT = Float("f64", [-math.inf, -1.0, 0.0, 1.0, math.nextafter(1.0, 2.0), math.inf], 12)
