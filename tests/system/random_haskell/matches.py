"""Draws a match: its type, what is known before it, and its arms."""

from dataclasses import dataclass, replace
from itertools import islice, product

from differential import Json

from .declarations import BODY, NEXT, Declarations
from .library import INDICES, UNIT, S, X, Y
from .model import BOOL, all_of, negated
from .patterns import Pattern, Place, Scope, Splitter
from .terms import Bindings, Facts, Type, tuple_of

A, B = Type("a"), Type("b")
MOST_ARMS = 9


@dataclass
class Arm:
    tests: list[Pattern]  # Its pattern, and then its guards.
    is_opaque: bool = False  # It ends with a guard that the request does not describe.

    def haskell(self, number: int) -> str:
        pattern, *guards = [test.haskell for test in self.tests] + [f"opaque {number}"] * self.is_opaque
        return f"{pattern} | {', '.join(guards)}" if guards else pattern

    def pattern(self) -> Json:
        return all_of([test.json for test in self.tests])


class Match:
    def __init__(self, name: str, declarations: Declarations) -> None:
        self.name, self.declarations, self.random = name, declarations, declarations.random
        self.splitter = Splitter(declarations)
        variables = self.random.choice([[A], [A], [A], [A, B]])
        self.type = tuple_of([declarations.value_type(variables) for _ in range(self.random.choice([1, 2, 2, 3]))])
        self.root = Place("x", self.type, depth=3, from_root=lambda pattern: pattern)
        self.variables = self.type.variables()
        self.constraints = self.draw_constraints()
        if not self.instances():  # No run could settle a dispute.
            self.constraints = []
        self.facts = declarations.no_facts()
        for left, right in self.constraints:
            self.facts = self.facts.equate(left, right) or self.facts

        # The arms of an enclosing match on the same value. This match is the body of the last.
        self.outer = self.draw_arms(self.facts, fewest=1)[:3] if self.random.random() < 0.25 else []
        self.outer = [replace(arm, is_opaque=False) for arm in self.outer]
        self.inner_facts = self.outer[-1].tests[-1].scope.facts if self.outer else self.facts
        self.arms = [] if self.random.random() < 0.03 else self.draw_arms(self.inner_facts, fewest=2)

    def draw_constraints(self) -> list[tuple[Type, Type]]:
        if not self.variables or self.random.random() < 0.75:
            return []
        first, last = self.variables[0], self.variables[-1]
        choices = [
            (first, X),
            (first, S(Y)),
            (NEXT(first), X),
            (NEXT(first), Y),
            (BODY(first), BOOL),
            (BODY(first), UNIT),
        ]
        return [self.random.choice(choices + [(first, last), (first, S(last))] * 2 * (first != last))]

    def draw_arms(self, facts: Facts, fewest: int) -> list[Arm]:
        """Most of one cover of the type, and perhaps some arms of another."""
        random = self.random
        while True:
            arms = [arm for arm in self.cover(facts) if random.random() < 0.9]
            for stray in self.cover(facts):
                if random.random() < 0.2:
                    arms.insert(random.randint(0, len(arms)), stray)
            if fewest <= len(arms) <= MOST_ARMS:
                return arms

    def cover(self, facts: Facts) -> list[Arm]:
        scope = Scope(facts, {"x": self.root})
        patterns = islice(self.splitter.split(self.root, scope, eagerness=0.95), 2 * MOST_ARMS)
        return [arm for pattern in patterns for arm in self.guarded([pattern])]

    def guarded(self, tests: list[Pattern]) -> list[Arm]:
        if self.random.random() < 0.8 or len(tests) > 2:
            return [Arm(tests, is_opaque=self.random.random() < 0.04)]
        guards = islice(self.splitter.split_guard(self.root, tests[-1].scope), MOST_ARMS)
        return [arm for guard in guards for arm in self.guarded([*tests, guard])]

    def instances(self) -> list[Bindings]:
        """The choices of types for its variables at which it can be called."""
        normal = self.declarations.no_facts().normal
        every = [
            dict(zip(self.variables, types, strict=True)) for types in product(INDICES, repeat=len(self.variables))
        ]
        return [
            it
            for it in every
            if all(normal(left.substitute(it)) == right.substitute(it) for left, right in self.constraints)
        ]

    def haskell(self) -> list[str]:
        """Each arm gives its number. The line before it notes that its turn has come, and covers nothing."""
        forall = f"forall {' '.join(map(str, self.variables))}. " if self.variables else ""
        context = "".join(f"({left} ~ {right}) => " for left, right in self.constraints)
        lines = [f"{self.name} :: {forall}{context}{self.type} -> Int", f"{self.name} x ="]
        if self.outer:
            *earlier, last = [arm.haskell(0) for arm in self.outer]
            lines += ["  case x of", *(f"   {arm} -> -1" for arm in earlier), f"   {last} ->"]
        lines.append(f"    case x of -- {self.name}")
        for number, arm in enumerate(self.arms):
            lines.append(f"      _ | trying {number} -> -1")
            lines.append(f"      {arm.haskell(number)} -> {number} -- {self.name} {number}")
        return lines + ["   _ -> -1"] * bool(self.outer)

    def json(self) -> Json:
        refined = [(variable, self.inner_facts.normal(variable)) for variable in self.variables if self.outer]
        equations = self.constraints + [(left, right) for left, right in refined if left != right]
        match = {
            "id": self.name,
            "scrutinee": self.type.json(),
            "arms": [{"pattern": arm.pattern(), "guard": arm.is_opaque} for arm in self.arms],
        }
        if equations:
            match["equations"] = [{"left": left.json(), "right": right.json()} for left, right in equations]
        if self.outer:
            *earlier, last = [arm.pattern() for arm in self.outer]
            match["given"] = all_of([*map(negated, earlier), last])
        return match
