"""Haskell's types, and the equations between them."""

from dataclasses import dataclass

from differential import Json

TUPLES = {2: "(,)", 3: "(,,)"}
EXISTENTIAL_PREFIX = "bound"


@dataclass(frozen=True)
class Type:
    """As in Haskell, a head in lower case is a variable."""

    head: str
    args: tuple["Type", ...] = ()

    def __call__(self, *args: "Type") -> "Type":
        return Type(self.head, self.args + args)

    def __str__(self) -> str:
        return f"({self.head} {' '.join(map(str, self.args))})" if self.args else self.head

    @property
    def is_variable(self) -> bool:
        return self.head[0].islower()

    @property
    def is_existential(self) -> bool:
        """Whether it is a variable that a pattern has brought into scope."""
        return self.head.startswith(EXISTENTIAL_PREFIX)

    def variables(self) -> list["Type"]:
        own = [Type(self.head)] if self.is_variable else []
        return list(dict.fromkeys(own + [variable for arg in self.args for variable in arg.variables()]))

    def substitute(self, bindings: "Bindings") -> "Type":
        head = Type(self.head)
        return bindings.get(head, head)(*(arg.substitute(bindings) for arg in self.args))

    def json(self) -> Json:
        args = [arg.json() for arg in self.args]
        if self.is_variable:
            variable = {"kind": "var", "name": self.head}
            return {"kind": "apply", "head": variable, "args": args} if args else variable
        if self == UNKNOWN:
            return {"kind": "unknown"}
        if self.head in TUPLES.values():
            return {"kind": "tuple", "items": args}
        return {"kind": "named", "name": "int" if self.head == "Int" else self.head, "args": args}


Bindings = dict[Type, Type]
UNKNOWN = Type("?")


def tuple_of(items: list[Type]) -> Type:
    return items[0] if len(items) == 1 else Type(TUPLES[len(items)])(*items)


def instance(general: Type, special: Type) -> Bindings | None:
    """What the variables of `general` must be to make it `special`."""
    bindings: Bindings = {}

    def fits(part: Type, target: Type) -> bool:
        if part.is_variable:
            return bindings.setdefault(part, target) == target
        return part.head == target.head and all(map(fits, part.args, target.args))

    return bindings if fits(general, special) else None


@dataclass
class Family:
    name: str
    equations: list[tuple[Type, Type]]
    is_open: bool

    @property
    def params(self) -> list[str]:
        return ["p", "q"][: len(self.equations[0][0].args)]

    def haskell(self) -> str:
        head = f"type family {self.name} {' '.join(self.params)}"
        equations = [f"{self.name} {' '.join(map(str, left.args))} = {right}" for left, right in self.equations]
        if self.is_open:
            return "\n".join([head, *(f"type instance {equation}" for equation in equations)])
        return f"{head} where {{ {'; '.join(equations)} }}"

    def json(self) -> Json:
        equations = [{"args": left.json()["args"], "type": right.json()} for left, right in self.equations]
        return {
            "kind": "family",
            "name": self.name,
            "params": self.params,
            "equations": equations,
            "open": self.is_open,
        }


@dataclass(frozen=True)
class Facts:
    """What is known of variables and stuck families. It may be less than GHC knows, which only makes patterns plainer."""

    families: dict[str, Family]
    known: Bindings

    def normal(self, ty: Type) -> Type:
        ty = Type(ty.head)(*map(self.normal, ty.args))
        reduced = self.reduce(ty) or self.known.get(ty)
        return self.normal(reduced) if reduced else ty

    def reduce(self, ty: Type) -> Type | None:
        if not (family := self.families.get(ty.head)):
            return None
        for left, right in family.equations:
            if (bindings := instance(left, ty)) is not None:
                return right.substitute(bindings)
            if not family.is_open and Facts(self.families, {}).equate_all(left.args, ty.args, is_finite=False):
                break
        return None

    def equate(self, left: Type, right: Type, is_finite: bool = True) -> "Facts | None":
        """None if the two cannot be equal."""
        left, right = self.normal(left), self.normal(right)
        if left == right:
            return self
        for open_end, other in ((left, right), (right, left)):
            if open_end.is_variable:
                if open_end not in other.variables():
                    return Facts(self.families, self.known | {open_end: other})
                return None if is_finite and not self.has_family(other) else self
        for open_end, other in ((left, right), (right, left)):
            if open_end.head in self.families:
                is_closed = not other.variables() and not self.has_family(other)
                return Facts(self.families, self.known | {open_end: other}) if is_closed else self
        return self.equate_all(left.args, right.args, is_finite) if left.head == right.head else None

    def equate_all(self, lefts: tuple[Type, ...], rights: tuple[Type, ...], is_finite: bool = True) -> "Facts | None":
        facts: Facts | None = self
        for left, right in zip(lefts, rights, strict=True):
            facts = facts and facts.equate(left, right, is_finite)
        return facts

    def has_family(self, ty: Type) -> bool:
        return ty.head in self.families or any(map(self.has_family, ty.args))
