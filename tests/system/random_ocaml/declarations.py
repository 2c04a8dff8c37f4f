"""Random declarations. They draw on a few names, so that most constructors and fields shadow others."""

from collections.abc import Callable
from itertools import count
from random import Random
from typing import TypeVar

from .model import (
    BOOL,
    CHAR,
    INT,
    Case,
    Gadt,
    Home,
    List,
    Packed,
    Record,
    Tuple,
    Type,
    Variant,
    equality,
    hidden,
    option,
)
from .rows import Bounds, Methods, PrivateRow, Tags, Tree, random_methods, random_tags

Declared = Variant | Record | Gadt
T = TypeVar("T", Variant, Record, Gadt)
VOID = Variant(Home("", "void"), [])
BACKEND = Variant(
    Home("Sys", "backend_type"),
    [Case("Native"), Case("Bytecode"), Case("Other", Type(text="string", truth="string", values=['""']))],
)


class Declarations:
    """The lines of a file so far, and what they declare."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.lines = ["type void = |", "type (_, _) eq = Refl : ('a, 'a) eq", "let pass = ref 0"]
        self.types: list[Type] = [BACKEND] if random.random() < 0.2 else []
        self.gadts: list[Gadt] = []
        self.modules: list[Declared] = []
        self.owners = {"None": "Option.t", "Some": "Option.t"}
        self.numbers = count(1)

    def declare(self) -> None:
        steps = {self.variant: 5, self.record: 2, self.gadt: 3, self.decoy: 3, self.reexport: 2, self.abstract: 2}
        steps |= {self.alias: 1, self.packed: 1, self.open: 3, self.open_unnamed: 1, self.private_row: 3, self.tree: 1}
        self.random.choices(list(steps), list(steps.values()))[0]()

    def type(self, depth: int, most_values: int) -> Type:
        while len((drawn := self.draw(depth)).values) > most_values:
            pass
        return drawn

    def draw(self, depth: int) -> Type:
        random = self.random
        if depth == 0 or random.random() < 0.35:
            is_declared = self.types and random.random() < 0.75
            return random.choice(self.types if is_declared else [INT, BOOL, CHAR, VOID])
        first, second = self.draw(depth - 1), self.draw(depth - 1)
        forms = [option(first), Tuple(first, second), List(first), self.row()]
        forms.append(option(equality(first, self.twin(first))))
        for gadt in self.gadts[-2:]:
            forms.append(gadt.at(self.twin((random.choice(gadt.cases).index or first).instance())))
        return random.choice(forms)

    def twin(self, original: Type) -> Type:
        """Mostly a type that is secretly the same."""
        twins = [t for t in self.types if t.truth == original.truth and t is not original]
        other = self.row() if isinstance(original, Tags | Methods | PrivateRow) else self.draw(0)
        return self.random.choice([*twins, *twins, *twins, original, other])

    def cases(self, names: list[str]) -> list[Case]:
        return [Case(name, self.type(1, 4) if self.random.random() < 0.35 else None) for name in names]

    def row(self) -> Tags | Methods:
        return random_methods(self.random) if self.random.random() < 0.2 else random_tags(self.random)

    def constructors(self) -> list[str]:
        names = self.random.choices([["A", "B", "C", "D"], ["None", "Some", "A", "B"]], [9, 1])[0]
        return names[: self.random.randint(1, 4)]

    def variant(self) -> None:
        cases = self.cases(self.constructors())
        self.types.append(self.place(lambda home: Variant(home, cases)))

    def record(self) -> None:
        fields = {name: self.type(1, 3) for name in self.random.sample(["x", "y", "z"], self.random.randint(1, 2))}
        self.types.append(self.place(lambda home: Record(home, fields)))

    def gadt(self) -> None:
        has_rows = self.random.random() < 0.35

        def index() -> Type | None:
            if has_rows:
                return self.random.choice([self.row(), *(Bounds(self.row(), self.random) for _ in range(3))])
            return self.random.choice([None, self.row(), self.type(1, 5), *(self.type(0, 5) for _ in range(3))])

        cases = [Case(case.name, case.payload, index()) for case in self.cases(self.constructors())]
        self.gadts.append(self.place(lambda home: Gadt(home, cases)))

    def variants(self) -> list[Variant]:
        return [t for t in self.types if isinstance(t, Variant) and t.cases]

    def decoy(self) -> None:
        """Another type with the first constructors of an earlier one."""
        if self.variants():
            cases = self.random.choice(self.variants()).cases
            kept = cases[: max(1, len(cases) - self.random.choice([0, 1, 1]))]
            self.types.append(self.place(lambda home: Variant(home, kept)))

    def reexport(self) -> None:
        if not self.variants():
            return
        original, home = self.random.choice(self.variants()), Home(f"M{next(self.numbers)}", "t")
        body = original.definition()
        signature = self.random.choice(["", f" : sig type t = {body} end"])
        self.lines.append(f"module {home.module}{signature} = struct type t = {original.text} = {body} end")
        self.types.append(copy := Variant(home, original.cases, truth=original.truth))
        self.modules.append(copy)

    def abstract(self) -> None:
        real, module = self.type(1, 8), f"M{next(self.numbers)}"
        parameter, arguments = self.random.choice([("", [""]), ("", [""]), ("'a ", ["int ", "bool "])])
        self.lines.append(f"module {module} : sig type {parameter}t end = struct type {parameter}t = {real.text} end")
        self.types += [hidden(f"{argument}{module}.t", real) for argument in arguments]

    def alias(self) -> None:
        tags, name = random_tags(self.random), f"t{next(self.numbers)}"
        self.lines.append(f"type {name} = {tags.text}")
        tags.text = tags.name = name
        self.types.append(tags)

    def private_row(self) -> None:
        bounds, module = Bounds(self.row(), self.random), f"M{next(self.numbers)}"
        signature = f"sig type t = private {bounds.text} end"
        self.lines.append(f"module {module} : {signature} = struct type t = {bounds.real.text} end")
        self.types.append(PrivateRow(f"{module}.t", bounds))

    def tree(self) -> None:
        tree = Tree(f"t{next(self.numbers)}", self.random)
        body = self.random.choice([tree.body(tree.text), tree.body("'a") + " as 'a", tree.body(tree.body(tree.text))])
        self.lines.append(f"type {tree.text} = {body}")
        self.types.append(tree)

    def packed(self) -> None:
        if self.gadts:
            gadt, name = self.random.choice(self.gadts), f"t{next(self.numbers)}"
            self.lines.append(f"type {name} = Pack : 'a {gadt.home.path} * 'a -> {name}")
            self.types.append(Packed(name, gadt))

    def open(self) -> None:
        if self.modules:
            declared = self.random.choice(self.modules)
            self.lines.append(f"open {declared.home.module}")
            self.bring_into_scope(declared)
            self.owners["type t"] = declared.home.path

    def open_unnamed(self) -> None:
        """Shadows constructors with those of a type that has no path."""
        n, names = next(self.numbers), self.constructors()
        body = f"struct type u{n} = {' | '.join(names)} end"
        self.lines.append(self.random.choice([f"open {body}", f"module F{n} () = {body} open F{n} ()"]))
        self.owners |= dict.fromkeys(names, f"u{n}")

    def bring_into_scope(self, declared: Declared) -> None:
        self.owners |= dict.fromkeys(declared.names, declared.home.path)

    def place(self, make: Callable[[Home], T]) -> T:
        """Declares a type in one of the many ways that the module language has."""
        n, at_top = next(self.numbers), self.random.random() < 0.45
        declared = make(Home("", f"t{n}") if at_top else Home(f"M{n}", "t"))
        text = f"type {'_ ' * isinstance(declared, Gadt)}{declared.home.name} = {declared.definition()}"
        functor = f"module F{n} () = struct {text} end"
        if at_top:
            ways = [text, text, text, text, f"include struct {text} end", f"{functor} include F{n} ()"]
            self.bring_into_scope(declared)
        else:
            narrow = "type u = { x : int }" if isinstance(declared, Record) else f"type u = {declared.names[0]}"
            ways = [
                f"module M{n} = struct {text} end",
                f"module M{n} : sig {text} end = struct {text} end",
                f"module type S{n} = sig {text} end module M{n} : S{n} = struct {text} end",
                f"{functor} module M{n} = F{n} ()",
                f"{functor} module M{n} = struct {narrow} include F{n} () end",
                f"module N{n} = struct {text} end module M{n} = struct {narrow} include N{n} end",
                f"module N{n} = struct module Inner = struct {text} end end module M{n} = N{n}.Inner",
                f"module rec M{n} : sig {text} end = M{n}",
            ]
            if " of int" in text:
                body = f"struct {text.replace(' of int', ' of X.t')} end"
                ways += [f"module F{n} (X : sig type t end) = {body} module M{n} = F{n} (Int)"] * 4
                signature = f"sig type e {text.replace(' of int', ' of e')} end with type e := int"
                ways += [f"module M{n} : {signature} = struct {text} end"] * 2
            self.modules.append(declared)
        self.lines.append(self.random.choice(ways))
        return declared
