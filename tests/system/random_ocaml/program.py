"""A random program: declarations, with functions between them that each hold one match.

Each arm has a line of its own, and returns that line's number. So a line names a match or an arm to every judge.
"""

import re
from copy import copy
from dataclasses import dataclass
from random import Random

from .declarations import Declarations
from .model import Case, Gadt, Place, Type, equality, hidden, option
from .rows import Bounds, random_tags

# How a function NAME comes by a scrutinee of type TYPE. DECOY is some other type.
TYPED_HEADS = [
    "let NAME (x : TYPE) = match x with",
    "let NAME (x : TYPE) = match x with",
    "let NAME : TYPE -> int = function",
    "let NAME x = match (x : TYPE) with",
    "let NAME_id (x : TYPE) = x let NAME x = match NAME_id x with",
    "let NAME_use (_ : TYPE) = () let NAME x = NAME_use x; match x with",
    "let NAME x = ignore (x : TYPE); match x with",
    "let rec NAME x = if !pass < 0 then NAME (Obj.magic 0 : TYPE) else match x with",
    "let NAME (y : TYPE) = let x : DECOY = Obj.magic 0 in ignore x; let x = Fun.id y in match x with",
    "let NAME (y : TYPE) = let x, _ = (y, 0) in match x with",
    "let NAME (y : TYPE) = match if true then y else Obj.magic 0 with",
    "let NAME (y : TYPE) = y |> function",
    "type NAME = { NAME : TYPE } let NAME x = let r = { NAME = x } in match r.NAME with",
]
INFERRED_HEADS = ["let NAME = function", "let NAME x = match x with"]
ROW_HEADS = [
    "let NAME (x : TYPE) = match x with",
    "let NAME : TYPE -> int = function",
    "let NAME x = match (x : TYPE) with",
]
PAIR_HEADS = [
    "let NAME : type a. a TYPE * a -> int = function",
    "let NAME (type a) ((t, v) : a TYPE * a) : int = match t, v with",
    "let NAME (type a) ((t, v) : a TYPE * a) : int = match t, Fun.id v with",
]
# These stand in an arm for one tag, whose equation gives `v` its type.
NESTED_HEADS = ["match v with", "match (v : a) with", "match Fun.id v with", "v |> function"]
MOST_ARMS = 12


@dataclass
class Function:
    name: str
    line: int
    arms: list[int]
    guards: list[int]
    arguments: list[list[str]]  # In groups of one type.
    is_exact: bool  # Whether the arguments stand for every value that the function could be given.


class Program:
    def __init__(self, seed: int) -> None:
        self.name, self.random = f"p{seed}", Random(seed)
        self.scope = Declarations(self.random)
        self.lines = self.scope.lines
        self.functions: list[Function] = []
        kinds = {self.typed: 10, self.inferred: 3, self.pair: 3, self.nested: 2, self.in_functor: 1, self.handler: 1}
        kinds |= {self.fixed_row: 1, self.narrowed_row: 3}
        for declarations in (4, 2, 2, 1, 1, 0):
            for _ in range(declarations):
                self.scope.declare()
            self.random.choices(list(kinds), list(kinds.values()))[0](f"f{len(self.functions)}")

    def source(self) -> str:
        return "\n".join(self.lines) + "\n"

    def completed(self, lacks: dict[int, list[str]]) -> "Program":
        """A copy in which the matches on these lines have these cases too."""
        program = copy(self)
        program.lines = self.lines.copy()
        for function in self.functions:
            last = function.arms[-1]
            program.lines[last - 1] += "".join(f" | {case} -> {last}" for case in lacks.get(function.line, []))
        return program

    def driver(self) -> str:
        """Calls each function on its arguments, with each guard in turn as the one that holds."""
        module = self.name.capitalize()
        calls = [
            f'let () = Probe.run "{self.name}" {f.line} pass [{"; ".join(map(str, [0, *f.guards]))}] {f.name} '
            f"[{'; '.join(group)}]"
            for f in self.functions
            for group in f.arguments
        ]
        return "\n".join([f"open {module}", *calls, ""])

    def place(self, is_typed: bool) -> Place:
        return Place(self.random, self.scope.owners, depth=3, is_typed=is_typed)

    def scrutinee(self) -> Type:
        return self.scope.type(self.random.choice([0, 1, 2]), most_values=24)

    def typed(self, name: str) -> None:
        scrutinee = self.scrutinee()
        head = self.random.choice(TYPED_HEADS).replace("DECOY", self.scope.draw(0).text)
        is_open = self.scope.owners.get("type t") == scrutinee.text
        patterns = scrutinee.split(self.place(is_typed=True))
        head = head.replace("TYPE", "t" if is_open else scrutinee.text)
        self.add(name, head, patterns, [scrutinee.values], scrutinee.is_plain)

    def inferred(self, name: str) -> None:
        while not (scrutinee := self.scrutinee()).is_inferable:
            pass
        patterns = scrutinee.split(self.place(is_typed=False))
        self.add(name, self.random.choice(INFERRED_HEADS), patterns, [scrutinee.values])

    def fixed_row(self, name: str) -> None:
        bounds = Bounds(random_tags(self.random), self.random)
        head = f"let NAME : 'r. ({bounds.text} as 'r) -> int = function"
        self.add(name, head, bounds.split(self.place(is_typed=True)), [bounds.values])

    def narrowed_row(self, name: str) -> None:
        """The compiler narrows the row to the tags that are certain or named, unless a wildcard stands for more."""
        real = random_tags(self.random)
        bounds = Bounds(real, self.random)
        head = self.random.choice([*ROW_HEADS, *INFERRED_HEADS])
        patterns = self.random.choice([real, bounds]).split(self.place(is_typed=True))
        self.add(name, head.replace("TYPE", bounds.text), patterns, [])
        function = self.functions[-1]
        arms = [self.lines[line - 1] for line in function.arms]
        is_wide = any(re.search(r"\| _ ->|\(_ \||\| _\)", arm) and " when " not in arm for arm in arms)
        certain = bounds.certain if "TYPE" in head else []
        kept = [case for case in real.cases if is_wide or case in certain or case.name in "".join(arms)]
        function.arguments = [case.values() for case in kept]

    def gadt(self) -> Gadt:
        if not self.scope.gadts:
            self.scope.gadt()
        return self.random.choice(self.scope.gadts)

    def pair(self, name: str) -> None:
        gadt = self.gadt()
        head = self.random.choice(PAIR_HEADS).replace("TYPE", gadt.home.path)
        self.add(name, head, gadt.pair_patterns(self.place(is_typed=True)), gadt.pairs())

    def nested(self, name: str) -> None:
        gadt = self.gadt()
        case, pairs = self.random.choice(list(zip(gadt.cases, gadt.pairs(), strict=True)))
        self.lines.append(f"let {name} (type a) ((t, v) : a {gadt.home.path} * a) : int = match t with")
        head = f"{case.name}{' _' * bool(case.payload)} -> {self.random.choice(NESTED_HEADS)}"
        self.add(name, head, case.index.split(self.place(is_typed=True)) if case.index else [], [pairs])

    def in_functor(self, name: str) -> None:
        real, module = self.scope.type(0, 8), f"Arg_{name}"
        parameter = hidden(f"{module}.t", real)
        forms = [option(parameter), option(equality(parameter, real)), *(g.at(parameter) for g in self.scope.gadts)]
        scrutinee = self.random.choice(forms)
        self.lines.append(f"module {module} = struct type t = {real.text} end")
        self.lines.append(f"module Make{module} ({module} : sig type t end) = struct")
        patterns = scrutinee.split(self.place(is_typed=True))
        self.add(name, f"let NAME : {scrutinee.text} -> int = function", patterns, [scrutinee.values])
        self.lines.append(f"end include Make{module} ({module})")

    def handler(self, name: str) -> None:
        first, second, third = (f"{letter}_{name}" for letter in "XYZ")
        cases = [Case(first), Case(second, self.scope.type(1, 6)), Case(third), Case("Not_found")]
        rebinding = self.random.choice(["", f" = {first}", " = Not_found"])
        self.lines.append(f"exception {first} exception {cases[1].definition()} exception {third}{rebinding}")
        place = self.place(is_typed=True)
        patterns = [p for case in self.random.choices(cases, k=3) for p in case.patterns(place, case.name)]
        arguments = [["Exit", *(v for case in cases for v in case.values())]]
        if self.random.random() < 0.5:
            self.add(name, "let NAME x = try raise x with", patterns, arguments)
        else:
            self.add(name, "let NAME x = match raise x with () -> 1", patterns, arguments, prefix="exception ")

    def disturb(self, patterns: list[str]) -> list[str]:
        """A complete list of patterns, with the slips that people make."""
        random, patterns = self.random, patterns[:MOST_ARMS] or ["_"]
        if len(patterns) > 1 and random.random() < 0.45:
            patterns.pop(random.choice([-1, random.randrange(len(patterns))]))
        if random.random() < 0.15:
            patterns.insert(random.randint(0, len(patterns)), random.choice(patterns))
        if len(patterns) > 1 and random.random() < 0.2:
            at = random.randrange(len(patterns) - 1)
            patterns[at : at + 2] = [f"({patterns[at]} | {patterns[at + 1]})"]
        return patterns + ["_"] * (random.random() < 0.2)

    def add(
        self,
        name: str,
        head: str,
        patterns: list[str],
        arguments: list[list[str]],
        is_exact: bool = False,
        prefix: str = "",
    ) -> None:
        self.lines.append(head.replace("NAME", name))
        function = Function(name, len(self.lines), [], [], arguments, is_exact)
        for pattern in self.disturb(patterns):
            line, guard = len(self.lines) + 1, ""
            if self.random.random() < 0.06:
                guard = f" when !pass = {line}"
                function.guards.append(line)
            self.lines.append(f"  | {prefix}{pattern}{guard} -> {line}")
            function.arms.append(line)
        self.functions.append(function)
