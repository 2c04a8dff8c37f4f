"""Checks three matches through a client generated from the OpenAPI document.

    openapi-python-client generate --path openapi/openapi.json --meta none \\
        --config clients/python/generator.yml --output-path clients/python/inhabit_client
    python clients/python/check.py http://127.0.0.1:8080
"""

import sys

from inhabit_client import Client
from inhabit_client.api.checks import check
from inhabit_client.models import (
    AnyPattern,
    Arm,
    CheckRequest,
    CheckResponse,
    Constructor,
    ConstructorPattern,
    DataDeclaration,
    Match,
    NamedType,
    Problem,
)


def named(name: str, *args: NamedType) -> NamedType:
    return NamedType(kind="named", name=name, args=list(args))


def built(name: str, *args: ConstructorPattern | AnyPattern) -> ConstructorPattern:
    return ConstructorPattern(kind="constructor", name=name, args=list(args))


def report(client: Client, match: Match) -> str:
    int_tag = Constructor(name="Int", result=[named("int")])
    tag = DataDeclaration(kind="data", name="tag", params=["a"], constructors=[int_tag])
    answer = check.sync(client=client, body=CheckRequest(types=[tag], matches=[match]))
    if isinstance(answer, Problem):
        return f"{answer.status} {answer.errors[0].message}"
    if not isinstance(answer, CheckResponse):
        raise TypeError(f"unexpected answer: {answer!r}")
    result = answer.matches[0]
    # The union is discriminated, so a missing case comes back as the class of its kind.
    heads = [case.pattern.name for case in result.missing if isinstance(case.pattern, ConstructorPattern)]
    return " ".join([result.verdict, *heads])


def main(url: str) -> None:
    client = Client(base_url=url, raise_on_unexpected_status=True)
    one_or_more = built("::", built("true"), AnyPattern(kind="any"))
    recursive = Match(scrutinee=named("list", named("bool")), arms=[Arm(built("[]")), Arm(one_or_more)])
    gadt = Match(scrutinee=named("option", named("tag", named("char"))), arms=[Arm(built("None"))])
    misspelt = Match(scrutinee=named("bool"), arms=[Arm(built("ture"))])
    for match in (recursive, gadt, misspelt):
        print(report(client, match))


if __name__ == "__main__":
    main(sys.argv[1])
