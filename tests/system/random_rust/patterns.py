"""Patterns, as Rust and as part of a request."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from differential import Json


@dataclass
class Pattern:
    """`rust` has a `{}` for each part. In the request the parts join `head`, as a list under `key`."""

    rust: str
    head: Json
    key: str = ""
    parts: list["Pattern"] = field(default_factory=list)

    def json(self) -> Json:
        return self.head | ({self.key: [part.json() for part in self.parts]} if self.key else {})

    def children(self, pointer: str) -> list[tuple[str, "Pattern"]]:
        return [(f"{pointer}/{self.key}/{index}", part) for index, part in enumerate(self.parts)]

    def alternatives(self, pointer: str) -> Iterator[str]:
        for below, part in self.children(pointer):
            if self.key == "alternatives":
                yield below
            yield from part.alternatives(below)

    def text(self, pointer: str, without: set[str]) -> str:
        """Each alternative starts a line, with its pointer in a comment, so that a warning's line tells which it is."""
        if self.key != "alternatives":
            return self.rust.format(*(part.text(below, without) for below, part in self.children(pointer)))
        kept = [(below, part) for below, part in self.children(pointer) if below not in without]
        return "(" + " |".join(f"\n    /* {below} */ {part.text(below, without)}" for below, part in kept) + ")"


def leaf(rust: str, json: Json) -> Pattern:
    return Pattern(rust.replace("{", "{{").replace("}", "}}"), json)


def either(alternatives: list[Pattern]) -> Pattern:
    return Pattern("", {"kind": "or"}, "alternatives", alternatives)


def behind_reference(pattern: Pattern, rust: str = "&({})") -> Pattern:
    return Pattern(rust, {"kind": "constructor", "name": "&"}, "args", [pattern])


WILDCARD = leaf("_", {"kind": "any"})
