"""Draws the types, families, synonyms and view functions of one module."""

from random import Random

from differential import Json

from . import library
from .library import APPLY, FIX, INT, LIST, SEQ, STEP, UNIT, VOID, P, Q, S, X, Y
from .model import BOOL, MAYBE, CompleteSet, Constructor, Data, Field, Form, Member, Synonym
from .terms import Facts, Family, Type

# `Body` gives a type of values. `Next` and `Same` give an index.
BODY, NEXT, SAME = Type("Body"), Type("Next"), Type("Same")
EXISTENTIAL = Type("e")


class Declarations:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.own: list[Data] = []
        self.synonyms: list[Synonym] = []
        self.own_sets: list[CompleteSet] = []

        self.add_data(params=[], is_gadt=False)
        self.families = {family.name: family for family in self.draw_families()}
        for params in ([P], random.choice([[P], [P, Q]]), [], random.choice([[], [P]])):
            self.add_data(params, is_gadt=True)
        self.data = {it.head.head: it for it in library.TUPLE_TYPES + library.DATA_TYPES + self.own}
        for ty in random.sample([INT, *(data.head for data in self.own if not data.head.args)], 2):
            self.add_synonyms(ty)
        self.sets = library.COMPLETE_SETS + self.own_sets
        self.views = {"test": BOOL, "look": self.value_type([]), "peek": self.value_type([])}

    def no_facts(self) -> Facts:
        return Facts(self.families, {})

    def draw_families(self) -> list[Family]:
        random = self.random

        def family(head: Type, results: list[Type]) -> Family:
            is_open = random.random() < 0.4
            indices = random.sample([X, Y, S(P)], random.randint(2, 3))
            if not is_open and random.random() < 0.5:
                indices[-1] = P
            lefts = [head(index) for index in indices]
            return Family(head.head, [(left, random.choice(results)) for left in lefts], is_open)

        bodies = [VOID, VOID, UNIT, BOOL, MAYBE(VOID), self.own[0].head]
        same = Family("Same", [(SAME(P, P), X), (SAME(P, Q), Y)], is_open=False)
        return [family(BODY, bodies), family(NEXT, [X, Y, S(X)]), same]

    def index(self, variables: list[Type]) -> Type:
        random = self.random
        ground = random.choice([X, Y, S(X)])
        if not variables:
            return ground
        variable = random.choice(variables)
        choices = [variable, ground, NEXT(variable), SAME(variable, random.choice([*variables, ground]))]
        return random.choices(choices, [12, 2, 2, 1])[0]

    def own_type(self, variables: list[Type]) -> Type:
        head = self.random.choice(self.own).head
        return Type(head.head)(*(self.index(variables) for _ in head.args))

    def value_type(self, variables: list[Type], depth: int = 1) -> Type:
        random = self.random
        match random.choices(["plain", "own", "family", "container"], [4, 6, 3 * bool(variables), 3 * depth])[0]:
            case "plain":
                return random.choice([BOOL, BOOL, BOOL, UNIT, VOID, INT])
            case "own":
                return self.own_type(variables)
            case "family":
                return BODY(self.index(variables))
        item, functor = self.value_type(variables, depth - 1), random.choice([STEP, MAYBE])
        return random.choice(
            [MAYBE(item), LIST(item), SEQ(item), SEQ(item), STEP(item), APPLY(functor, item), FIX(functor)]
        )

    def add_data(self, params: list[Type], is_gadt: bool) -> None:
        random, name = self.random, f"T{len(self.own)}"
        data = Data(Type(name)(*params))
        self.own.append(data)
        if len(self.own) > 2 and random.random() < 0.15:
            data.form = Form.NEWTYPE
            data.constructors.append(Constructor(f"{name}a", [Field(self.value_type(params))], data.head))
            return
        for letter in "abc"[: random.choice([1, 2, 2, 3, 3])]:
            indices = [random.choice([param, X, Y, S(param), P]) for param in params]
            result = Type(name)(*indices)
            variables = result.variables() + [EXISTENTIAL] * (is_gadt and random.random() < (0.15 if params else 0.5))
            data.constructors.append(Constructor(name + letter, self.draw_fields(name + letter, variables), result))

    def draw_fields(self, owner: str, variables: list[Type]) -> list[Field]:
        random = self.random
        count = random.choice([0, 0, 1, 1, 2, 2, 3])
        is_record = count > 1 and random.random() < 0.6
        names = [f"f{owner}{number}" if is_record else None for number in range(count)]
        return [Field(self.value_type(variables), random.random() < 0.4, name) for name in names]

    def add_synonyms(self, ty: Type) -> None:
        """Each set ends with a synonym, which the module defines to take what the other members leave."""
        random = self.random
        synonyms: list[Synonym] = []
        for _ in range(random.randint(2, 4)):
            fields = [Field(self.value_type([], depth=0)) for _ in range(random.choice([0, 0, 1, 2]))]
            synonyms.append(Synonym(f"P{len(self.synonyms) + len(synonyms)}", fields, ty))
        self.synonyms += synonyms
        constructors = self.data[ty.head].constructors if ty != INT else []
        for _ in range(random.randint(1, 2)):
            chosen = sorted(random.sample(synonyms, random.randint(1, min(3, len(synonyms)))), key=synonyms.index)
            mixed_in = [constructor for constructor in constructors if random.random() < 0.3]
            chosen[-1].is_strict |= bool(mixed_in)  # It must look at its argument to know what constructors leave.
            self.own_sets.append(CompleteSet(ty, [*mixed_in, *chosen]))

    def groups(self, ty: Type) -> list[list[Member]]:
        """The lists of patterns into which a match may split `ty`. All but a type's lone synonyms cover it."""
        groups = [list(it.members) for it in self.sets if it.type.head == ty.head]
        if (data := self.data.get(ty.head)) and data.form is not Form.ABSTRACT and data.constructors:
            groups += [list(data.constructors)] * max(1, len(groups) - 1)
        if synonyms := [synonym for synonym in self.synonyms if synonym.result == ty]:
            groups.append(self.random.sample(synonyms, 2))
        return groups

    def json(self) -> Json:
        types: list[Data | Family] = [*library.DATA_TYPES, *self.own, *self.families.values()]
        return {"types": [it.json() for it in types], "complete": [it.json() for it in self.sets]}
