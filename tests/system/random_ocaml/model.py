"""OCaml types as they truly are, behind every signature. Each lists its values and splits itself into patterns."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import product
from random import Random


@dataclass(frozen=True)
class Place:
    """Where a pattern stands."""

    random: Random
    owners: dict[str, str]  # The declaration that each constructor or field name means by itself.
    depth: int
    is_typed: bool  # Whether the compiler knows the type here, and so resolves names by it.

    def below(self, is_typed: bool = False) -> "Place":
        return replace(self, depth=self.depth - 1, is_typed=self.is_typed or is_typed)


@dataclass(kw_only=True)
class Type:
    """By itself, a type that no pattern looks into."""

    text: str
    truth: Hashable  # Equal for two types if they are one once all signatures are dropped.
    values: list[str]  # One for each set of values that the patterns of `split` can tell apart.
    is_plain: bool = True  # No signature hides a fact that would make more values conceivable.
    is_inferable: bool = True  # Its patterns can be typed without an annotation.

    def split(self, place: Place) -> list[str]:
        return ["_"]

    def instance(self) -> "Type":
        """A type without variables that has the `values`."""
        return self

    def admits(self, other: "Type") -> bool:
        """Whether `other` is truly an instance of this."""
        return self.truth == other.truth

    def cover(self, place: Place) -> list[str]:
        """Patterns that together match every value."""
        stops = place.depth <= 0 or place.random.random() < 0.15
        return ["_"] if stops else self.split(place) or ["_"]


def traits(parts: list[Type]) -> dict[str, bool]:
    return {"is_plain": all(t.is_plain for t in parts), "is_inferable": all(t.is_inferable for t in parts)}


@dataclass(kw_only=True)
class Literals(Type):
    patterns: list[str]

    def split(self, place: Place) -> list[str]:
        return self.patterns


INT = Literals(text="int", truth="int", values=["0", "1"], patterns=["0", "_"])
BOOL = Literals(text="bool", truth="bool", values=["true", "false"], patterns=["true", "false"])
CHAR = Literals(text="char", truth="char", values=["'a'", "'z'"], patterns=[r"'\000' .. 'm'", r"'n' .. '\255'"])


def columns(items: list[Type], place: Place) -> list[tuple[str, ...]]:
    if not items:
        return [()]
    return [(first, *rest) for first in items[0].cover(place) for rest in columns(items[1:], place)]


class Tuple(Type):
    def __init__(self, *items: Type) -> None:
        self.items = list(items)
        values = [f"({', '.join(row)})" for row in product(*(t.values for t in items))]
        text, truth = f"({' * '.join(t.text for t in items)})", tuple(t.truth for t in items)
        super().__init__(text=text, truth=truth, values=values, **traits(self.items))

    def split(self, place: Place) -> list[str]:
        return [f"({', '.join(row)})" for row in columns(self.items, place)]


class List(Type):
    def __init__(self, item: Type) -> None:
        self.item = item
        values = ["[]", *(f"[{v}]" for v in item.values), *(f"[{v}; {v}]" for v in item.values)]
        super().__init__(text=f"{item.text} list", truth=("list", item.truth), values=values, **traits([item]))

    def split(self, place: Place) -> list[str]:
        heads = self.item.cover(place.below())
        return ["[]", *place.random.choice([[f"({p} :: _)" for p in heads], ["[_]", "(_ :: _ :: _)"]])]


@dataclass(frozen=True)
class Case:
    """A constructor or a tag. In a GADT, no `index` means any."""

    name: str
    payload: Type | None = None
    index: Type | None = None

    def values(self) -> list[str]:
        return [f"{self.name} ({v})" for v in self.payload.values] if self.payload else [self.name]

    def patterns(self, place: Place, name: str) -> list[str]:
        return [f"({name} {p})" for p in self.payload.cover(place)] if self.payload else [name]

    def definition(self) -> str:
        return f"{self.name} of {self.payload.text}" if self.payload else self.name


def payloads(cases: list[Case]) -> list[Type]:
    return [case.payload for case in cases if case.payload]


def most_possible(cases: list[Case], place: Place) -> list[Case]:
    """Mostly leaves out the cases that have no values, as their author would."""
    return [case for case in cases if case.values() or place.random.random() < 0.3]


@dataclass(frozen=True)
class Home:
    """Where a type is declared. `module` is empty at the top of the file."""

    module: str
    name: str

    def qualify(self, name: str) -> str:
        return f"{self.module}.{name}" if self.module else name

    @property
    def path(self) -> str:
        return self.qualify(self.name)


class Variant(Type):
    def __init__(self, home: Home, cases: list[Case], **overrides: object) -> None:
        self.home, self.cases, self.names = home, cases, [case.name for case in cases]
        own = {"text": home.path, "truth": home.path, **traits(payloads(cases))} | overrides
        super().__init__(**{"values": [f"({v} : {own['text']})" for case in cases for v in case.values()]} | own)

    def definition(self) -> str:
        return " | ".join(case.definition() for case in self.cases) or "|"

    def split(self, place: Place) -> list[str]:
        return [p for case in most_possible(self.cases, place) for p in self.patterns(case, place)]

    def patterns(self, case: Case, place: Place) -> list[str]:
        resolves = place.is_typed or place.owners.get(case.name) == self.home.path
        name = case.name if resolves and place.random.random() < 0.85 else self.home.qualify(case.name)
        patterns = case.patterns(place.below(is_typed=self.text == self.home.path), name)
        return patterns if resolves or self.home.module else [f"({p} : {self.text})" for p in patterns]


def option(item: Type) -> Variant:
    cases = [Case("None"), Case("Some", item)]
    return Variant(Home("Option", "t"), cases, text=f"{item.text} option", truth=("option", item.truth))


class Record(Type):
    def __init__(self, home: Home, fields: dict[str, Type], **overrides: object) -> None:
        self.home, self.fields, self.names = home, fields, list(fields)
        values = [f"({self.braces(row)} : {home.path})" for row in product(*(t.values for t in fields.values()))]
        own = {"text": home.path, "truth": home.path, "values": values, **traits(list(fields.values()))}
        super().__init__(**own | overrides)

    def braces(self, row: tuple[str, ...]) -> str:
        named = [f"{name} = {part}" for name, part in zip(self.names, row, strict=True) if part != "_"]
        return f"{{ {'; '.join(named)} }}" if named else "_"

    def definition(self) -> str:
        return f"{{ {'; '.join(f'{name} : {t.text}' for name, t in self.fields.items())} }}"

    def split(self, place: Place) -> list[str]:
        patterns = [self.braces(row) for row in columns(list(self.fields.values()), place.below(is_typed=True))]
        return patterns if place.is_typed else [f"({p} : {self.text})" for p in patterns]


def hidden(text: str, real: Type) -> Type:
    """An abstract type. The cast stands for the functions that its module could export."""
    values = [f"(Obj.magic ({v} : {real.text}) : {text})" for v in real.values[:1]]
    return Type(text=text, truth=real.truth, values=values, is_plain=False)


def equality(left: Type, right: Type) -> Type:
    text = f"({left.text}, {right.text}) eq"
    holds = left.truth == right.truth
    return Literals(
        text=text,
        truth=("eq", left.truth, right.truth),
        values=[f"(Obj.magic Refl : {text})"] * holds,
        patterns=["Refl"] * holds,
        is_plain=left is right or {left.text, right.text} <= {"int", "bool", "char"},
        is_inferable=False,
    )


@dataclass
class Gadt:
    home: Home
    cases: list[Case]
    names: list[str] = field(init=False)

    def __post_init__(self) -> None:
        self.names = [case.name for case in self.cases]

    def definition(self) -> str:
        def signature(case: Case) -> str:
            argument = f"{case.payload.text} -> " if case.payload else ""
            return f"{case.name} : {argument}{case.index.text if case.index else '_'} {self.home.name}"

        return " | ".join(map(signature, self.cases))

    def tags(self, case: Case) -> list[str]:
        return [f"({v} : {(case.index or INT).instance().text} {self.home.path})" for v in case.values()]

    def at(self, index: Type) -> Variant:
        text = f"{index.text} {self.home.path}"
        cases = [case for case in self.cases if not case.index or case.index.admits(index)]
        values = [f"(Obj.magic {v} : {text})" for case in cases for v in self.tags(case)]
        truth = (self.home.path, index.truth)
        return Variant(self.home, cases, text=text, truth=truth, values=values, is_plain=False, is_inferable=False)

    def pairs(self) -> list[list[str]]:
        """For each constructor, the pairs of a tag and a value of the type that it stands for."""
        return [[f"({t}, {v})" for t in self.tags(case) for v in (case.index or INT).values] for case in self.cases]

    def pair_patterns(self, place: Place) -> list[str]:
        return [
            f"({tag}, {value})"
            for case in most_possible(self.cases, place)
            for tag in case.patterns(place.below(), case.name)
            for value in (case.index.cover(place.below()) if case.index else ["_"])
        ]


class Packed(Type):
    """A tag and a value, with their type hidden by an existential."""

    def __init__(self, name: str, gadt: Gadt) -> None:
        self.gadt = gadt
        values = [f"(Pack {pair} : {name})" for pairs in gadt.pairs() for pair in pairs]
        super().__init__(text=name, truth=name, values=values, is_plain=False, is_inferable=False)

    def split(self, place: Place) -> list[str]:
        return [f"(Pack {p})" for p in self.gadt.pair_patterns(place)]
