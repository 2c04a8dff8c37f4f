"""Splits a type into patterns and guards that nearly cover it, as a programmer would."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from differential import Json

from .declarations import Declarations
from .library import INT
from .model import ANY, BOOL, Constructor, Field, Member, Synonym, all_of, constructed, negated, viewed
from .terms import EXISTENTIAL_PREFIX, Facts, Type, instance


@dataclass(frozen=True)
class Place:
    name: str
    type: Type
    depth: int  # How much deeper a pattern may look.
    from_root: Callable[[Json], Json]  # Makes a pattern here into one on the scrutinee.

    def below(self, step: str, ty: Type, around: Callable[[Json], Json]) -> "Place":
        return Place(f"{self.name}/{step}", ty, self.depth - 1, lambda pattern: self.from_root(around(pattern)))


@dataclass(frozen=True)
class Scope:
    """What the patterns to the left have bound and shown."""

    facts: Facts
    variables: dict[str, Place] = field(default_factory=dict)


@dataclass(frozen=True)
class Pattern:
    haskell: str
    json: Json
    scope: Scope


class Splitter:
    def __init__(self, declarations: Declarations) -> None:
        self.declarations, self.random, self.numbers = declarations, declarations.random, count()

    def split(self, place: Place, scope: Scope, eagerness: float = 0.6) -> Iterator[Pattern]:
        ty, random = scope.facts.normal(place.type), self.random
        groups = self.declarations.groups(ty)
        if place.depth > 0 and random.random() < 0.08:
            yield from self.split_view(place, scope)
        elif place.depth > 0 and groups and random.random() < eagerness:
            # A view's type has `unknown` for an existential, even where the facts say what that is.
            keeps_type = place.type.head == ty.head and any(it.is_existential for it in place.type.variables())
            for member in random.choice(groups):
                yield from self.split_member(member, place if keeps_type else replace(place, type=ty), scope)
        else:
            if ty == INT and random.random() < eagerness:
                number = random.randint(0, 1)
                yield Pattern(str(number), {"kind": "integer", "value": number}, scope)
            name = f"x{next(self.numbers)}"
            scope = replace(scope, variables=scope.variables | {name: place})
            is_banged = random.random() < 0.12
            yield (
                Pattern(f"(!{name})", {"kind": "force", "pattern": ANY}, scope)
                if is_banged
                else Pattern(name, ANY, scope)
            )

    def call(self, place: Place, function: str, name: str) -> tuple[Place, Callable[[Json], Json]]:
        """The place of a view's result, and what makes a pattern there into one at `place`."""
        result = self.declarations.views[function]

        def around(pattern: Json) -> Json:
            return viewed(name, result, pattern)

        return place.below(name, result, around), around

    def split_view(self, place: Place, scope: Scope) -> Iterator[Pattern]:
        function = self.random.choice(list(self.declarations.views))
        result, around = self.call(place, function, function)
        for inner in self.split(result, scope, eagerness=0.9):
            yield Pattern(f"({function} -> {inner.haskell})", around(inner.json), inner.scope)

    def split_member(self, member: Member, place: Place, scope: Scope) -> Iterator[Pattern]:
        member, facts = self.instantiate(member, place.type, scope.facts)
        if facts is None:
            if self.random.random() < 0.15:
                yield Pattern(f"({member.name} {{}})", member.pattern([ANY] * len(member.fields)), scope)
            return
        order = list(range(len(member.fields)))
        is_record = isinstance(member, Constructor) and member.is_record
        if is_record:
            order = self.random.sample(order, self.random.randint(2, len(order)))
        places = [self.field_place(member, position, place) for position in order]
        for parts, after in self.split_row(places, replace(scope, facts=facts)):
            if is_record:
                yield self.record(member, dict(zip(order, parts, strict=True)), after)
            else:
                text = " ".join([member.name, *(part.haskell for part in parts)])
                yield Pattern(f"({text})" if parts else text, member.pattern([part.json for part in parts]), after)

    def instantiate(self, member: Member, ty: Type, facts: Facts) -> tuple[Member, Facts | None]:
        """The member as it is at `ty`, and the facts once it has matched. They are None if it cannot."""
        universals = instance(member.result, ty)
        variables = member.result.variables() + ([] if isinstance(member, Synonym) else member.existentials())
        bindings = {variable: Type(f"{EXISTENTIAL_PREFIX}{next(self.numbers)}") for variable in variables} | (
            universals or {}
        )
        fields = [Field(it.type.substitute(bindings), it.is_strict, it.name) for it in member.fields]
        member = replace(member, fields=fields, result=member.result.substitute(bindings))
        return member, facts.equate(member.result, ty)

    @staticmethod
    def field_place(member: Member, position: int, place: Place) -> Place:
        def around(pattern: Json) -> Json:
            return member.pattern([pattern if other == position else ANY for other in range(len(member.fields))])

        return place.below(f"{member.name}.{position}", member.fields[position].type, around)

    def split_row(self, places: list[Place], scope: Scope) -> Iterator[tuple[list[Pattern], Scope]]:
        if not places:
            yield [], scope
            return
        for first in self.split(places[0], scope):
            for rest, after in self.split_row(places[1:], first.scope):
                yield [first, *rest], after

    @staticmethod
    def record(member: Member, parts: dict[int, Pattern], scope: Scope) -> Pattern:
        """Haskell tests fields as they are written, so an `and` must state any order but the declared one."""
        named = {member.fields[position].name: part for position, part in parts.items()}
        steps = [list(named)] if list(parts) == sorted(parts) else [[name] for name in named]
        tests = [
            {"kind": "constructor", "name": member.name, "fields": {name: named[name].json for name in step}}
            for step in steps
        ]
        text = ", ".join(f"{name} = {part.haskell}" for name, part in named.items())
        return Pattern(f"({member.name} {{{text}}})", all_of(tests), scope)

    def split_guard(self, root: Place, scope: Scope) -> Iterator[Pattern]:
        """Guards, each as a pattern on the whole scrutinee."""
        random, variables = self.random, scope.variables
        flags = [name for name, place in variables.items() if scope.facts.normal(place.type) == BOOL]
        variable, other = random.choice(list(variables)), random.choice(list(variables))
        function = random.choice(list(self.declarations.views))
        kinds = ["constant", "flag", "test", "variable", "call", "call of two"]
        match random.choices(kinds, [1, 6 * bool(flags), 2, 3, 3, 1])[0]:
            case "constant":
                yield random.choice([Pattern("otherwise", ANY, scope), Pattern("False", negated(ANY), scope)])
                return
            case "flag":
                flag = random.choice(flags)
                yield from self.conditions(flag, variables[flag], scope)
                return
            case "test":
                yield from self.conditions(f"test {variable}", self.call(variables[variable], "test", "test")[0], scope)
                return
            case "variable":
                expression, place = variable, variables[variable]
            case "call":
                expression, place = f"{function} {variable}", self.call(variables[variable], function, function)[0]
            case _:
                name = f"{function}Both {variables[variable].name} {variables[other].name}"
                expression, place = f"{function}Both {variable} {other}", self.call(root, function, name)[0]
        for inner in self.split(replace(place, depth=2), scope, eagerness=0.9):
            yield Pattern(f"{inner.haskell} <- {expression}", place.from_root(inner.json), inner.scope)

    def conditions(self, expression: str, place: Place, scope: Scope) -> Iterator[Pattern]:
        true, false = constructed("True"), constructed("False")
        yield Pattern(expression, place.from_root(true), scope)
        opposites = [(f"not ({expression})", negated(true)), (f"False <- {expression}", false), ("otherwise", ANY)]
        text, pattern = self.random.choice(opposites)
        yield Pattern(text, ANY if pattern is ANY else place.from_root(pattern), scope)
