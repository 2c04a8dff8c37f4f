"""One random module, with a `main` that runs its matches."""

from random import Random

from differential import MATCHES_IN_A_PROGRAM, Json

from .declarations import Declarations
from .matches import Match
from .model import BOOL, Synonym
from .terms import tuple_of
from .values import Generators

EXTENSIONS = """AllowAmbiguousTypes, BangPatterns, EmptyCase, FlexibleContexts, GADTs, PatternSynonyms, \
ScopedTypeVariables, TypeApplications, TypeFamilies, ViewPatterns"""


class Program:
    def __init__(self, seed: int) -> None:
        self.name = f"M{seed}"
        self.declarations = Declarations(Random(seed))
        self.matches = [Match(f"m{seed}_{number}", self.declarations) for number in range(MATCHES_IN_A_PROGRAM)]

    def request(self) -> Json:
        return {"semantics": "lazy", **self.declarations.json(), "matches": [match.json() for match in self.matches]}

    def source(self) -> str:
        declarations, generators = self.declarations, Generators(self.declarations)
        lines = [f"{{-# LANGUAGE {EXTENSIONS} #-}}", f"module {self.name} where", "import Library", "import Probe"]
        lines += [data.haskell() for data in declarations.own]
        lines += [family.haskell() for family in declarations.families.values()]
        for name, result in declarations.views.items():
            lines += [f"{name} :: argument -> {result}", f'{name} = view "{name}" {generators.of(result)}']
            lines.append(f'{name}Both _ = view "{name}Both" {generators.of(result)}')
        for synonym in declarations.synonyms:
            lines += self.define(synonym, generators)
        lines += [f"{{-# COMPLETE {', '.join(it.name for it in each.members)} #-}}" for each in declarations.own_sets]
        lines += [line for match in self.matches for line in match.haskell()]
        lines += ["main :: IO ()", "main = do", *(self.probe(match, generators) for match in self.matches)]
        return "\n".join(lines + generators.definitions) + "\n"

    def define(self, synonym: Synonym, generators: Generators) -> list[str]:
        """It matches when it likes, and whenever a set that it ends would otherwise be incomplete."""
        name, types = synonym.name, [field.type for field in synonym.fields]
        reasons = [f'view "{name}" {generators.of(BOOL)} x']
        for *others, last in (each.members for each in self.declarations.own_sets):
            if last is synonym:
                reasons.append(f"(case x of {{ {''.join(f'{it.name} {{}} -> False; ' for it in others)}_ -> True }})")
        variables = [f"y{position}" for position in range(len(types))]
        fields = f'view "fields of {name}" {generators.of(tuple_of(types))} x' if types else "()"
        return [
            f"match{name} x = if {' || '.join(reasons)} then Just ({fields}) else Nothing",
            f"pattern {name} :: {' -> '.join(map(str, [*types, synonym.result]))}",
            f"pattern {name} {' '.join(variables)} <- {'!' * synonym.is_strict}(match{name} -> Just ({', '.join(variables)}))",
        ]

    @staticmethod
    def probe(match: Match, generators: Generators) -> str:
        calls = [
            f"{match.name}{''.join(f' @{ty}' for ty in bindings.values())}"
            f" <$> lazy {generators.of(match.type.substitute(bindings))}"
            for bindings in match.instances()
        ]
        return f'  probe "{match.name}" (oneOf [{", ".join(calls)}])'
