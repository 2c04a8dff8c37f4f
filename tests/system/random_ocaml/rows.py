"""Polymorphic variants and objects, and the bounds through which a signature or a GADT constructor shows them."""

from random import Random

from .model import BOOL, INT, Case, Place, Tuple, Type, payloads, traits

TAGS = ["`A", "`B", "`C"]
ARGUMENTS = [None, None, None, INT, BOOL]
# For each label of a row, the truth of its type.
Labels = frozenset[tuple[str, object]]


def labels(cases: list[Case]) -> Labels:
    return frozenset((case.name, case.payload and case.payload.truth) for case in cases)


def spell_tags(cases: list[Case]) -> str:
    return " | ".join(case.definition() for case in cases)


def spell_methods(cases: list[Case]) -> list[str]:
    return [f"{case.name} : {case.payload.text}" for case in cases]


class Tags(Type):
    def __init__(self, cases: list[Case]) -> None:
        self.cases, self.name = cases, None
        values = [v for case in cases for v in case.values()]
        own = traits(payloads(cases)) | {"is_inferable": False}
        super().__init__(text=f"[ {spell_tags(cases)} ]", truth=("tags", labels(cases)), values=values, **own)

    def split(self, place: Place) -> list[str]:
        if self.name and place.random.random() < 0.15:
            return [*self.cases[0].patterns(place.below(), self.cases[0].name), f"#{self.name}"]
        return [p for case in self.cases for p in case.patterns(place.below(), case.name)]


def random_tags(random: Random) -> Tags:
    return Tags([Case(name, random.choice(ARGUMENTS)) for name in random.sample(TAGS, random.randint(1, 3))])


class Methods(Type):
    def __init__(self, cases: list[Case]) -> None:
        self.cases = cases
        value = f"(object {' '.join(f'method {case.name} = {case.payload.values[0]}' for case in cases)} end)"
        super().__init__(
            text=f"< {'; '.join(spell_methods(cases))} >", truth=("methods", labels(cases)), values=[value]
        )


def random_methods(random: Random) -> Methods:
    return Methods([Case(name, random.choice([INT, INT, BOOL])) for name in random.sample("mn", random.randint(0, 2))])


class Tree(Type):
    """A recursive variant. Its values are too many to list, so it is not plain."""

    def __init__(self, name: str, random: Random) -> None:
        leaves, self.is_binary = ["`L", "`N `L", "`N (`N `L)"], random.random() < 0.5
        if self.is_binary:
            leaves = ["`L", *(f"`N ({a}, {b})" for a in ("`L", "`N (`L, `L)") for b in ("`L", "`N (`L, `L)"))]
        super().__init__(text=name, truth=("tree", self.is_binary), values=leaves, is_plain=False, is_inferable=False)

    def body(self, itself: str) -> str:
        return f"[ `L | `N of {itself}{f' * {itself}' * self.is_binary} ]"

    def split(self, place: Place) -> list[str]:
        node = Case("`N", Tuple(self, self) if self.is_binary else self)
        return ["`L", *node.patterns(place.below().below() if self.is_binary else place.below(), "`N")]


class Bounds(Type):
    """A type with a row variable. Its values are those of `real`, which is one of its instances."""

    def __init__(self, real: Tags | Methods, random: Random) -> None:
        self.real = real
        self.certain = [case for case in real.cases if random.random() < 0.4]
        self.listed, self.is_open = self.certain, isinstance(real, Methods) or random.random() < 0.45
        if isinstance(real, Methods):
            text = f"< {'; '.join([*spell_methods(self.certain), '..'])} >"
        elif self.is_open:
            text = f"[> {spell_tags(self.certain)} ]"
        else:
            others = [name for name in [*TAGS, "`D"] if name not in {case.name for case in real.cases}]
            self.listed = real.cases + [Case(name, random.choice(ARGUMENTS)) for name in random.sample(others, 1)]
            lower = " ".join(case.name for case in self.certain)
            text = f"[< {spell_tags(self.listed)} {lower and f'> {lower} '}]"
        super().__init__(text=text, truth=real.truth, values=real.values, is_plain=False, is_inferable=False)

    def instance(self) -> Type:
        return self.real

    def admits(self, other: Type) -> bool:
        if other.truth[:1] != self.truth[:1]:
            return False
        return labels(self.certain) <= other.truth[1] and (self.is_open or other.truth[1] <= labels(self.listed))

    def split(self, place: Place) -> list[str]:
        tags = self.listed if isinstance(self.real, Tags) else []
        return [p for case in tags for p in case.patterns(place.below(), case.name)] + ["_"] * self.is_open


class PrivateRow(Type):
    def __init__(self, name: str, bounds: Bounds) -> None:
        self.bounds = bounds
        values = [f"(Obj.magic ({v} : {bounds.real.text}) : {name})" for v in bounds.values]
        super().__init__(text=name, truth=bounds.truth, values=values, is_plain=False, is_inferable=False)

    def split(self, place: Place) -> list[str]:
        return self.bounds.split(place)
