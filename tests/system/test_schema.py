import os

from conftest import run


def test_no_answer_is_a_server_error_or_outside_the_schema(url, tmp_path):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance"
    checks += ",response_headers_conformance,response_schema_conformance"
    examples = os.environ.get("INHABIT_SCHEMA_EXAMPLES", "100")
    options = ["--checks", checks, "--seed", "1", "--max-examples", examples, "--suppress-health-check", "all"]
    # The phase that lists every combination takes minutes for each route, since types and patterns are recursive.
    options += ["--phases", "examples,fuzzing"]
    output = run("schemathesis", "run", f"{url}/openapi.json", *options, cwd=tmp_path)
    print(output[-600:])
    assert "Tested: 9" in output
