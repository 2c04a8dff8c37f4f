"""Data types, synonyms and patterns, as Haskell and as parts of a request."""

from dataclasses import dataclass, field
from enum import Enum, auto

from differential import Json

from .terms import TUPLES, UNKNOWN, Type, tuple_of

ANY: Json = {"kind": "any"}
BOOL, MAYBE = Type("Bool"), Type("Maybe")


def constructed(name: str, *args: Json) -> Json:
    if name in TUPLES.values():
        return {"kind": "tuple", "items": list(args)}
    return {"kind": "constructor", "name": name, "args": list(args)}


def viewed(name: str, result: Type, pattern: Json) -> Json:
    unknowns = {variable: UNKNOWN for variable in result.variables() if variable.is_existential}
    return {"kind": "view", "name": name, "type": result.substitute(unknowns).json(), "pattern": pattern}


def negated(pattern: Json) -> Json:
    return {"kind": "not", "pattern": pattern}


def all_of(patterns: list[Json]) -> Json:
    return patterns[0] if len(patterns) == 1 else {"kind": "and", "patterns": patterns}


@dataclass
class Field:
    type: Type
    is_strict: bool = False
    name: str | None = None

    def haskell(self) -> str:
        return f"{f'{self.name} :: ' if self.name else ''}{'!' * self.is_strict}{self.type}"


@dataclass
class Constructor:
    name: str
    fields: list[Field]
    result: Type

    @property
    def is_record(self) -> bool:
        return any(field.name for field in self.fields)

    def existentials(self) -> list[Type]:
        used = Type("All")(*(field.type for field in self.fields)).variables()
        return [variable for variable in used if variable not in self.result.variables()]

    def pattern(self, args: list[Json]) -> Json:
        return constructed(self.name, *args)

    def haskell(self) -> str:
        """The existentials come first, so that a caller can give them as type arguments."""
        variables = " ".join(map(str, self.existentials() + self.result.variables()))
        fields = [field.haskell() for field in self.fields]
        arguments = ["{" + ", ".join(fields) + "}"] if self.is_record else fields
        return f"{self.name} :: {f'forall {variables}. ' if variables else ''}{' -> '.join([*arguments, str(self.result)])}"


class Form(Enum):
    DATA = auto()
    NEWTYPE = auto()
    ABSTRACT = auto()  # Its constructors make values, and no pattern names them.


@dataclass
class Data:
    head: Type
    constructors: list[Constructor] = field(default_factory=list)
    form: Form = Form.DATA

    def haskell(self) -> str:
        keyword = "newtype" if self.form is Form.NEWTYPE else "data"
        head = " ".join([self.head.head, *map(str, self.head.args)])
        return f"{keyword} {head} where {{ {'; '.join(each.haskell() for each in self.constructors)} }}"

    def json(self) -> Json:
        declaration = {"name": self.head.head, "params": [param.head for param in self.head.args]}
        if self.form is Form.ABSTRACT:
            return declaration | {"kind": "opaque"}
        constructors = list(map(self.constructor_json, self.constructors))
        return declaration | {"kind": "data", "constructors": constructors, "newtype": self.form is Form.NEWTYPE}

    def constructor_json(self, constructor: Constructor) -> Json:
        fields = [
            {"name": it.name, "type": it.type.json(), "strict": it.is_strict or None} for it in constructor.fields
        ]
        is_gadt = constructor.result != self.head or constructor.existentials()
        result = [index.json() for index in constructor.result.args] if is_gadt else None
        return {"name": constructor.name, "fields": fields, "result": result}


@dataclass
class Synonym:
    """It has the fields and the result of a constructor, and is sent as a view."""

    name: str
    fields: list[Field]
    result: Type
    is_strict: bool = False

    def yields(self) -> Type:
        return MAYBE(tuple_of([field.type for field in self.fields])) if self.fields else BOOL

    def pattern(self, args: list[Json]) -> Json:
        inner = args[0] if len(args) == 1 else {"kind": "tuple", "items": args}
        view = viewed(self.name, self.yields(), constructed("Just", inner) if args else constructed("True"))
        return {"kind": "force", "pattern": view} if self.is_strict else view


Member = Constructor | Synonym


@dataclass
class CompleteSet:
    type: Type
    members: list[Member]

    def json(self) -> Json:
        return {"type": self.type.json(), "patterns": [it.pattern([ANY] * len(it.fields)) for it in self.members]}
