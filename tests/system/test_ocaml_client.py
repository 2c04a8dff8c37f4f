import json
import os
import re
import shutil
from pathlib import Path

import pytest
from conftest import BINARY, ROOT, copy_of, replica, run

MARKED = Path(__file__).parent / "ocaml_client"


class Workshop:
    """A directory, with one release of OCaml and its client.

    The PATH starts with an inhabit, and with a curl that only records its arguments and fails.
    """

    def __init__(self, version, toolchain, folder):
        self.version, self.toolchain, self.folder = version, toolchain, folder
        self.programs = folder / "programs"
        self.programs.mkdir()
        self.install("inhabit", f'exec "{BINARY}" "$@"')
        self.install("curl", "exit 7")
        path = toolchain.env.get("PATH", os.environ["PATH"])
        self.env = toolchain.env | {"INHABIT_URL": "", "PATH": f"{self.programs}:{path}"}

    def install(self, name, script):
        (self.programs / name).write_text(f'#!/bin/sh\necho "$*" >> "$0.calls"\n{script}\n')
        (self.programs / name).chmod(0o755)

    def calls(self, name):
        log = self.programs / f"{name}.calls"
        return log.read_text().splitlines() if log.exists() else []

    def run(self, *command, status=0):
        return run(*command, cwd=self.folder, env=self.env, status=status)

    def compile(self, name, source, *flags, status=0):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(source)
        return self.run("ocamlc", "-c", "-bin-annot", "-w", "-a", *flags, name, status=status)

    def check(self, *arguments, status=0):
        return self.run(self.toolchain.client, *arguments, status=status)


@pytest.fixture(params=["4.13", "5.3"])
def ocaml(request, toolchains, tmp_path):
    return Workshop(request.param, toolchains[request.param], tmp_path)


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
        output = ocaml.check("--strict", "case.cmt", status=status)
        assert "skipped" not in output, file.name
        assert ("Error" in output) == (folder == "fails"), file.name


TYPES = """\
module Shape = struct type t = Circle of int | Square and box = { wide : bool; tall : bool } end
module Rope = struct type t = [] | ( :: ) of bool * t end
type _ kind = Long : int64 kind | Form : Shape.t kind
type inline = In of { flag : bool; n : int }
exception Stop of bool
type few = private [< `On of int64 | `Off ] and many = private [> `On of bool ]
type _ has = On : [> `On of bool ] has | Far : [> `Far ] has
type tree = [ `Leaf | `Node of tree * char ]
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
    "fun (x : few) -> match x with `On _ -> 0": ["`Off"],
    "fun (x : many) -> match x with `On true -> 0": ["_"],
    "fun (x : many has * many) -> match x with _, `On _ -> 0": ["(_, _)"],
    "function `A true -> 0 | `B -> 0": ["`A false"],
    "fun (t : tree) -> match t with `Leaf | `Node (`Leaf, _) | `Node (_, '\\001' .. '\\255') -> 0": [
        "`Node (`Node _, '\\000')"
    ],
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


def test_an_empty_list_of_files_is_no_failure(ocaml):
    assert "nothing was checked" in ocaml.check()
    assert ocaml.calls("inhabit") == []


def test_diagnostics_are_at_the_spans_that_were_sent(ocaml):
    source = """\
type t = [ `A | `B ]
let f = function (1 | 2 | 1) -> 0
  | 2 -> 1
let g : [ t | `C ] -> int = function `A -> 0 | #t | `C -> 1
# 70 "café.mly"
let h = function _ -> 0 | true -> 1
"""
    ocaml.compile("spans.ml", source)
    assert ocaml.check("spans.cmt", status=1).splitlines() == [
        'File "spans.ml", line 2, characters 8-44:',
        "Error: this match is not exhaustive. It lacks:",
        "  | _",
        'File "spans.ml", line 2, characters 26-27:',
        "Error: this alternative is unused",
        'File "spans.ml", line 3, characters 4-5:',
        "Error: this case is redundant",
        'File "café.mly", line 70, characters 26-30:',
        "Error: this case is redundant",
    ]
    request = json.loads(ocaml.check("--print-requests", "spans.cmt"))["request"]
    assert request["matches"][0]["arms"][1]["span"] == {"file": "spans.ml", "line": 3, "column": 5, "end_column": 6}


# The longer pattern is too deep even to read as JSON, which refuses its whole request.
@pytest.mark.parametrize(("length", "requests"), [(21, 1), (60, 5)])
def test_a_match_that_is_refused_costs_no_other_its_verdict(ocaml, length, requests):
    partial, deep = "let _ = function true -> 0\n", f"let _ = function {'_ :: ' * length}_ -> 0\n"
    ocaml.compile("deep.ml", partial + deep + partial)
    ocaml.install("inhabit", f'tee -a requests | INHABIT_MAX_NESTING=20 "{BINARY}" "$@"')
    output = ocaml.check("deep.cmt", status=2)
    found = re.findall(r"line (\d+), .*\nError: (inhabit refused|this match is not)", output)
    assert found == [("1", "this match is not"), ("2", "inhabit refused"), ("3", "this match is not")]
    assert len((ocaml.folder / "requests").read_text().splitlines()) == requests


TOTAL = "let f = function true -> 0 | false -> 1\n"


def test_one_child_answers_for_all_files(ocaml):
    for name in "abc":
        ocaml.compile(f"build/{name}.ml", TOTAL)
    assert ocaml.check("--verbose", "build").startswith("3 matches checked")
    assert ocaml.calls("inhabit") == ["serve --help", "serve --stdio"]
    assert ocaml.calls("curl") == []


@pytest.mark.parametrize("older", [None, "echo 'Options: --listen'"])
def test_without_a_child_it_asks_the_default_address(ocaml, older):
    ocaml.compile("total.ml", TOTAL)
    ocaml.env["PATH"] = str(ocaml.programs)
    if older:
        ocaml.install("inhabit", older)
    else:
        (ocaml.programs / "inhabit").unlink()
    output = ocaml.check("total.cmt", status=2)
    assert "no answer from http://127.0.0.1:8080, and the PATH has no inhabit that knows `serve --stdio`" in output
    assert [call.split()[-1] for call in ocaml.calls("curl")] == ["http://127.0.0.1:8080/check"]


@pytest.mark.parametrize(
    ("ending", "reason"),
    [
        ("exit 3", "exited with status 3"),
        ("read -r line; kill -9 $$", "broke off"),
        ("read -r line; printf '{\"matches\":['; exit 4", "exited with status 4"),
        ("exec sleep 1000 <&- >&-", "broke off"),
    ],
)
def test_a_child_that_dies_is_a_failure(ocaml, ending, reason):
    # The request is more than a pipe holds.
    ocaml.compile("total.ml", TOTAL * 300)
    ocaml.install("inhabit", f'if [ "$2" = --help ]; then echo --stdio; exit; fi\n{ending}')
    output = ocaml.check("total.cmt", "total.cmt", status=2)
    assert output == f"inhabit-ocaml: total.cmt: `inhabit serve --stdio` {reason} before it answered\n"


@pytest.mark.parametrize(
    ("script", "flag"),
    [
        ("exec sleep 1000", "--help"),
        ('if [ "$2" = --help ]; then echo --stdio; exit; fi\nexec sleep 1000', "--stdio"),
        ('if [ "$2" = --help ]; then echo --stdio; exit; fi\nread -r line; exec sleep 1000', "--stdio"),
    ],
)
def test_a_silent_child_is_a_failure(ocaml, script, flag):
    ocaml.compile("total.ml", TOTAL * 300)
    ocaml.install("inhabit", script)
    assert f"`inhabit serve {flag}` gave no answer in 2 s" in ocaml.check("--timeout", "2", "total.cmt", status=2)
    assert "--timeout: give from 1 to" in ocaml.check("--timeout", "0", "total.cmt", status=2)


def test_a_child_that_answers_and_then_stays_is_ended(ocaml):
    ocaml.compile("total.ml", TOTAL)
    ocaml.install("inhabit", f'"{BINARY}" "$@"\nif [ "$2" = --stdio ]; then exec sleep 1000; fi')
    assert ocaml.check("--timeout", "5", "total.cmt") == ""


def test_a_server_that_is_named_is_asked_and_must_answer(ocaml):
    ocaml.compile("total.ml", TOTAL)
    (ocaml.programs / "curl").unlink()
    with replica() as (_, address):
        assert ocaml.check("--server", address, "total.cmt") == ""
        ocaml.env["INHABIT_URL"] = address
        assert ocaml.check("total.cmt") == ""
    assert f"no answer from {address}" in ocaml.check("total.cmt", status=2)
    assert ocaml.calls("inhabit") == []


def test_the_standard_library_raises_no_alarm(ocaml):
    library = Path(ocaml.run("ocamlc", "-where").strip())
    output = ocaml.check("--verbose", *library.glob("*.cmt"))
    checked, skipped = re.search(r"(\d+) matches checked, (\d+) skipped", output).groups()
    assert int(checked) > 1000
    assert int(skipped) == 0


@pytest.mark.parametrize(("tags", "status"), [(50, 0), (600, 1)])
def test_too_many_rows_to_compare_may_be_any(ocaml, tags, status):
    constructors = " | ".join(f"C{n} : [> `T{n} ] t" for n in range(tags))
    source = f"type _ t = {constructors}\nlet f : [ `T0 ] t -> int = function C0 -> 0\n"
    ocaml.compile("many.ml", source)
    assert ("not exhaustive" in ocaml.check("many.cmt", status=status)) == bool(status)
    assert ("1 skipped" in ocaml.run(BINARY, "check", "many.ml")) == bool(status)
