"""Writes the Haskell that makes the values of types without variables. GHC checks that they have those types."""

from itertools import product

from .declarations import Declarations
from .library import INDICES, INT
from .model import Constructor, Form
from .terms import Type, instance


class Generators:
    def __init__(self, declarations: Declarations) -> None:
        self.data, self.facts = declarations.data, declarations.no_facts()
        self.names: dict[Type, str] = {}
        self.definitions: list[str] = []

    def of(self, ty: Type) -> str:
        """The name of a `Gen` for the type."""
        ty = self.facts.normal(ty)
        if ty not in self.names:
            name = self.names[ty] = f"g{len(self.names)}"
            options = ", ".join(self.options(ty))
            self.definitions += [f"{name} :: Gen {ty}", f"{name} = oneOf [{options}]"]
        return self.names[ty]

    def options(self, ty: Type) -> list[str]:
        if ty == INT:
            return ["pure 0", "pure 1", "pure 2"]
        if ty.head in self.facts.families or self.piles_up(ty):
            return []
        data = self.data[ty.head]
        return [option for it in data.constructors for option in self.applications(it, ty, data.form)]

    def piles_up(self, ty: Type) -> bool:
        """Whether one stuck family is applied to another, which a recursive field could repeat without end."""
        return any(map(self.facts.has_family if ty.head in self.facts.families else self.piles_up, ty.args))

    def applications(self, constructor: Constructor, ty: Type, form: Form) -> list[str]:
        universals, existentials = instance(constructor.result, ty), constructor.existentials()
        if universals is None:
            return []
        applications = []
        for indices in product(INDICES, repeat=len(existentials)):
            bindings = universals | dict(zip(existentials, indices, strict=True))
            text = f"pure ({constructor.name}{''.join(f' @{index}' for index in indices)})"
            for field in constructor.fields:
                is_strict = field.is_strict or form is Form.NEWTYPE
                text += f" <*> {'strict' if is_strict else 'lazy'} {self.of(field.type.substitute(bindings))}"
            applications.append(text)
        return applications
