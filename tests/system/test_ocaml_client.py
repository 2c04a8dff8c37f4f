import os
import re
from pathlib import Path

import pytest
from conftest import copy_of, run


@pytest.fixture(params=["4.13", "5.3"])
def env(request, url):
    """Debian's OCaml, or the one under INHABIT_OCAML5."""
    env = {"INHABIT_URL": url}
    if request.param == "5.3":
        prefix = os.environ["INHABIT_OCAML5"]
        env |= {"PATH": f"{prefix}/bin:{os.environ['PATH']}", "OCAMLLIB": f"{prefix}/lib/ocaml"}
    assert run("ocamlc", "-version", env=env).startswith(request.param)
    return env


def test_the_example_passes_where_ocaml_warns_and_fails_on_a_missing_case(env, tmp_path):
    project = copy_of("clients/ocaml", tmp_path)
    source = project / "example/sums.ml"
    assert "Warning 8" in run("ocamlc", "-i", source, env=env)
    run("dune", "build", "--root", project, env=env)

    source.write_text(source.read_text().replace("  | Plus0 -> 0\n", ""))
    output = run("dune", "build", "--root", project, env=env, status=1)
    assert re.search(r'File "example/sums.ml", line 12, characters \d+-\d+:\nError: .*\n  \| Plus0\n', output), output


FINDINGS = """\
type _ tag = Num : int tag | Flag : bool tag
exception Stop of int
let dead = function true -> 0 | false -> 1 | _ -> 2
let unused = function Some (1 | 2 | 1) -> 0 | _ -> 1
let nested : type a. a tag -> a tag -> int = fun x y -> match x with Num -> (match y with Num -> 0) | Flag -> 1
let others = function Stop 1, lazy { contents = "\\255" }, [| 1.5; _ |], ('a' .. 'z' | 'k' .. '~') -> 0 | _ -> 1
let variant = function `A -> 0
let partial (Some x) = x
"""


def test_findings_and_the_standard_library(env, tmp_path):
    project = copy_of("clients/ocaml", tmp_path)
    run("dune", "build", "--root", project, "bin/main.exe", env=env)
    client = project / "_build/default/bin/main.exe"

    (tmp_path / "findings.ml").write_text(FINDINGS)
    run("ocamlc", "-c", "-bin-annot", "findings.ml", cwd=tmp_path, env=env)
    found = re.findall(r"line (\d+), .*\n(.*)", run(client, "findings.cmt", cwd=tmp_path, env=env, status=1))
    assert sorted(found) == [
        ("3", "Error: this case is redundant"),
        ("4", "Error: this alternative is unused"),
        ("7", "Warning: skipped, because of a polymorphic variant"),
        ("8", "Error: this match is not exhaustive. It lacks:"),
    ]

    library = Path(run("ocamlc", "-where", env=env).strip())
    summary = run(client, "--verbose", *library.glob("*.cmt"), env=env)
    print(summary)
    assert int(summary.split()[0]) > 1000
