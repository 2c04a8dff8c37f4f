import os
import sys

import pytest
from conftest import BINARY, ROOT, run

TOY = ROOT / "clients/toy/toy.py"
FLAG = "data Flag\n  | On\n  | Off\n"


def toy(file, status):
    env = {"PATH": f"{BINARY.parent}:{os.environ['PATH']}"}
    return run(sys.executable, TOY, file.name, cwd=file.parent, env=env, status=status).splitlines()


def test_it_reports_in_its_own_syntax_at_its_own_positions():
    assert toy(TOY.with_name("shapes.toy"), status=1) == [
        "shapes.toy:12:1: missing Shape.Circle(_)",
        "shapes.toy:12:1: missing Shape.Box(Size.Large, Size.Large)",
        "shapes.toy:17:16: type `Size` has no constructor `Smal`; did you mean `Small`?",
        "shapes.toy:22:3: redundant arm",
        "shapes.toy:24:3: unreachable arm",
    ]


@pytest.mark.parametrize(
    ("source", "output"),
    [
        ("", []),
        (FLAG + "match Flag\n  Flag.On\n  Flag.Off", []),
        (FLAG + "match Flag\n  _\n  _\n", ["a.toy:6:3: redundant arm"]),
        (FLAG + "match Flog\n", ["a.toy:4:1: unknown type `Flog`; did you mean `Flag`?"]),
        (FLAG + "  | Both Flog\n", ["a.toy: unknown type `Flog`; did you mean `Flag`?"]),
        (FLAG + "match Flag\n  Flag.On(_,", ["a.toy:5: syntax error"]),
        (FLAG + "match Flag\n  Flag.On Flag.Off\n", ["a.toy:5: syntax error"]),
        ("| On\n", ["a.toy:1: syntax error"]),
        ("_\n", ["a.toy:1: syntax error"]),
    ],
)
def test_other_programs(tmp_path, source, output):
    (tmp_path / "a.toy").write_text(source)
    assert toy(tmp_path / "a.toy", status=1 if output else 0) == output


def test_it_is_short_and_typed(tmp_path):
    lines = TOY.read_text().splitlines()
    assert len(lines) < 60
    assert max(map(len, lines)) <= 100
    run("mypy", "--strict", TOY, cwd=tmp_path)
