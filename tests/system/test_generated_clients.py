import sys

from conftest import ROOT, copy_of, run

EXPECTED = ["non_exhaustive ::", "exhaustive", "422 type `bool` has no constructor `ture`; did you mean `true`?"]


def test_python(url, tmp_path):
    client = copy_of("clients/python", tmp_path)
    options = ["--meta", "none", "--config", "generator.yml", "--output-path", "inhabit_client"]
    output = run("openapi-python-client", "generate", "--path", ROOT / "openapi/openapi.json", *options, cwd=client)
    # The generator leaves out the bodies of OCaml source, and must leave out nothing else.
    assert output.count("WARNING") == output.count("Unsupported content type text/plain"), output
    run("mypy", "--strict", "--follow-imports", "silent", "check.py", cwd=client)
    assert run(sys.executable, "check.py", url, cwd=client).splitlines() == EXPECTED


def test_typescript(url, tmp_path):
    copy_of("openapi", tmp_path)
    client = copy_of("clients/typescript", tmp_path)
    for step in (["install"], ["run", "generate"], ["run", "lint"]):
        run("npm", *step, cwd=client)
    assert run("npm", "--silent", "start", "--", url, cwd=client).splitlines() == EXPECTED
