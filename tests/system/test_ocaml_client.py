import re
import shutil
from pathlib import Path

import pytest
from conftest import ROOT, copy_of, replica, run

MARKED = Path(__file__).parent / "ocaml_client"
# Their polymorphic variants have open or private rows, which the client skips.
SKIPPED_CASES = {"row_index", "private_row_refused"}


class Workshop:
    """A directory, with one release of OCaml and its client."""

    def __init__(self, version, toolchain, url, folder):
        self.version, self.toolchain, self.folder = version, toolchain, folder
        self.env = toolchain.env | {"INHABIT_URL": url}

    def run(self, *command, status=0):
        return run(*command, cwd=self.folder, env=self.env, status=status)

    def compile(self, name, source, *flags, status=0):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(source)
        return self.run("ocamlc", "-c", "-bin-annot", "-w", "-a", *flags, name, status=status)

    def check(self, *arguments, status=0):
        return self.run(self.toolchain.client, *arguments, status=status)


@pytest.fixture(params=["4.13", "5.3"])
def ocaml(request, toolchains, url, tmp_path):
    return Workshop(request.param, toolchains[request.param], url, tmp_path)


def test_the_example_passes_where_ocaml_warns_and_fails_on_a_missing_case(ocaml):
    project = copy_of("clients/ocaml", ocaml.folder)
    source = project / "example/sums.ml"
    assert "Warning 8" in ocaml.run("ocamlc", "-i", source)
    ocaml.run("dune", "build", "--root", project, "@install", "@all")
    opam = "inhabit-ocaml.opam"
    assert (project / opam).read_text() == (ROOT / "clients/ocaml" / opam).read_text()

    installed = project / "_build/install/default/bin/inhabit-ocaml"
    assert ocaml.run(installed, "--verbose", project / "_build/default/example").startswith("2 matches checked")

    source.write_text(source.read_text().replace("  | Plus0 -> 0\n", ""))
    output = ocaml.run("dune", "build", "--root", project, status=1)
    assert re.search(r'File "example/sums.ml", line 12, characters \d+-\d+:\nError: .*\n  \| Plus0\n', output), output


def test_each_marked_line_has_its_diagnostic_and_no_other_line_has_one(ocaml):
    files = [file for file in MARKED.glob("*.ml") if file.suffixes == [".ml"] or ocaml.version in file.name]
    assert len(files) >= 4
    for file in files:
        source = file.read_text()
        ocaml.compile("marked.ml", source, "-rectypes")
        found = re.findall(r"line (\d+), .*\n(.*)", ocaml.check("marked.cmt", status=1))
        marks = {n: re.search(r"\(\* ! (.*?) \*\)", line) for n, line in enumerate(source.splitlines(), 1)}
        wanted = {n: mark[1] for n, mark in marks.items() if mark}
        unmarked = [(line, message) for line, message in found if wanted.get(int(line), "\n") not in message]
        assert unmarked == [], file.name
        assert sorted(int(line) for line, _ in found) == list(wanted), file.name


@pytest.mark.parametrize(("folder", "status"), [("fails", 1), ("passes", 0), ("doubtful", 1)])
def test_the_whole_files(ocaml, folder, status):
    files = list((ROOT / "tests/cases/ocaml" / folder).glob("*.ml"))
    assert files
    for file in files:
        ocaml.compile("case.ml", file.read_text())
        if file.stem in SKIPPED_CASES:
            assert "skipped, because of a polymorphic variant" in ocaml.check("--strict", "case.cmt", status=1)
        else:
            output = ocaml.check("--strict", "case.cmt", status=status)
            assert "skipped" not in output, file.name
            assert ("Error" in output) == (folder == "fails"), file.name


TYPES = """\
module Shape = struct type t = Circle of int | Square and box = { wide : bool; tall : bool } end
module Rope = struct type t = [] | ( :: ) of bool * t end
type _ kind = Long : int64 kind | Form : Shape.t kind
type inline = In of { flag : bool; n : int }
exception Stop of bool
"""
LACKS = {
    "function 0 -> 0": ["_"],
    "function (0 | 2), true -> 0 | _, false -> 0": ["(_, true)"],
    "function -1l, true -> 0": ["(_, _)"],
    "function Some -1l, true -> 0 | None, _ -> 0 | Some _, true -> 0 | Some 1l, _ -> 0": ["(Some _, false)"],
    "function [||] | [| true |] -> 0": ["_"],
    "function '\\000' .. 'a' | 'c' .. '\\127' -> 0": ["'b'", "'\\128' .. '\\255'"],
    "function Shape.Square -> 0": ["Shape.Circle _"],
    "let open Shape in function Square -> 0": ["Circle _"],
    "function Either.Left _ -> 0": ["Either.Right _"],
    "function { Shape.wide = true; _ } -> 0": ["{ Shape.wide = false; _ }"],
    "function Rope.[] -> 0": ["Rope.( :: ) (_, _)"],
    "function [] | [ _ ] -> 0": ["_ :: _ :: _"],
    "function In { flag = true; _ } -> 0": ["In { flag = false; _ }"],
    "function Some (lazy true) | None -> 0": ["Some (lazy false)"],
    "function Stop true -> 0": ["_"],
    "function (`A : [ `A | `B of int ]) -> 0": ["`B _"],
    "fun (type a) (p : a kind * a) -> match p with Long, _ | Form, Shape.Square -> 0": ["(Form, Shape.Circle _)"],
}


def test_missing_cases_are_ocaml_and_complete_the_match(ocaml):
    for function, cases in LACKS.items():
        ocaml.compile("gap.ml", f"{TYPES}let f = {function}")
        assert re.findall(r"^  \| (.*)", ocaml.check("gap.cmt", status=1), re.MULTILINE) == cases, function
        pasted = "".join(f" | {case} -> 0" for case in cases)
        ocaml.compile("gap.ml", f"{TYPES}let f = {function}{pasted}", "-w", "@8@11@12@40")


def test_a_missing_or_rebuilt_interface_proves_nothing_and_is_named(ocaml):
    ocaml.compile("lib/dep.ml", "type void = | type t = A | B type pair = bool * bool")
    uses = ["function (None : void option) -> 0", "function A -> 0", "fun (p : pair) -> match p with true, _ -> 0"]
    ocaml.compile("user.ml", "open Dep\n" + "".join(f"let _ = {use}\n" for use in uses), "-I", "lib")

    def errors_and_output(*arguments):
        output = ocaml.check(*arguments, "user.cmt", status=1)
        return re.findall(r"line (\d+), .*\nError", output), output

    assert errors_and_output()[0] == ["3", "4"]
    shutil.move(ocaml.folder / "lib", ocaml.folder / "moved")
    assert errors_and_output("-I", "moved")[0] == ["3", "4"]
    ocaml.compile("lib/dep.ml", "type void = | type t = A type pair = bool * bool")
    errors, output = errors_and_output()
    assert "2" in errors
    assert "the types of Dep count as abstract" in output
    assert re.search(r"line 3, .*\nWarning: skipped, because of a .cmi file", output)


def test_a_file_that_fails_stops_no_other(ocaml):
    ocaml.compile("build/broken.ml", "let f : int = true", status=2)
    ocaml.compile("build/partial.ml", "let f = function true -> 0")
    ocaml.compile("build/signature.mli", "val x : int")
    (ocaml.folder / "build/junk.cmt").write_text("junk")
    (ocaml.folder / "build/loop").symlink_to(".")
    (ocaml.folder / "empty").mkdir()
    output = ocaml.check("--verbose", "absent.cmt", "empty", "build", status=2)
    for reason in ["No such file", "no .cmt file is in", "the compiler failed", "not a .cmt file", "1 matches checked"]:
        assert output.count(reason) == 1, output

    ocaml.run("ocamlc", "-bin-annot", "-pack", "-o", "pack.cmo", "build/partial.cmo")
    assert ocaml.check("pack.cmt", "build/signature.cmti") == ""
    assert "Usage" in ocaml.check(status=2)


def test_an_absent_service_is_a_failure(ocaml):
    ocaml.compile("total.ml", "let f = function true -> 0 | false -> 1")
    with replica() as (_, address):
        assert ocaml.check("--server", address, "total.cmt") == ""
    assert f"no answer from {address}" in ocaml.check("--server", address, "total.cmt", status=2)


def test_the_standard_library_raises_no_alarm(ocaml):
    library = Path(ocaml.run("ocamlc", "-where").strip())
    output = ocaml.check("--verbose", *library.glob("*.cmt"))
    checked, skipped = re.search(r"(\d+) matches checked, (\d+) skipped", output).groups()
    assert int(checked) > 1000
    assert int(skipped) == 0
