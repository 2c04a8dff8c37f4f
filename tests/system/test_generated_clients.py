import sys
from importlib.resources import files

from conftest import ROOT, copy_of, run

EXPECTED = ["non_exhaustive ::", "exhaustive", "422 type `bool` has no constructor `ture`; did you mean `true`?"]
WITH_A_RANGE = [*EXPECTED, "non_exhaustive 5000000001.."]


def test_python(url, tmp_path):
    client = copy_of("clients/python", tmp_path)
    options = ["--meta", "none", "--config", "generator.yml", "--output-path", "inhabit_client"]
    output = run("openapi-python-client", "generate", "--path", ROOT / "openapi/openapi.json", *options, cwd=client)
    # The generator leaves out the bodies that are text, and must leave out nothing else.
    assert output.count("WARNING") == output.count("Unsupported content type text/"), output
    run("mypy", "--strict", "--follow-imports", "silent", "check.py", cwd=client)
    assert run(sys.executable, "check.py", url, cwd=client).splitlines() == EXPECTED


def test_typescript(url, tmp_path):
    copy_of("openapi", tmp_path)
    client = copy_of("clients/typescript", tmp_path)
    for step in (["install"], ["run", "generate"], ["run", "lint"]):
        run("npm", *step, cwd=client)
    assert run("npm", "--silent", "start", "--", url, cwd=client).splitlines() == EXPECTED


def generate(language, directory):
    """The folder of openapi-generator's examples, with the client for `language`."""
    copy_of("openapi", directory)
    client = copy_of("clients/openapi-generator", directory)
    run("openapi-generator-cli", "generate", "--config", f"{language}.yml", cwd=client)
    return client


def test_typescript_from_openapi_generator(url, tmp_path):
    client = generate("typescript", tmp_path)
    run("npm", "install", cwd=client)
    assert run("npm", "--silent", "start", "--", url, cwd=client).splitlines() == WITH_A_RANGE


def test_java_from_openapi_generator(url, tmp_path):
    client = generate("java", tmp_path)
    # The client needs Jackson, which the generator's own jar carries, and the annotations of Java EE.
    jackson = files("openapi_generator_cli") / "openapi-generator.jar"
    classpath = f"dist:{jackson}:/usr/share/java/geronimo-annotation-1.3-spec.jar"
    sources = ["Check.java", *(client / "generated/java/src/main").rglob("*.java")]
    run("javac", "-proc:none", "-d", "dist", "-cp", classpath, *sources, cwd=client)
    assert run("java", "-cp", classpath, "Check", url, cwd=client).splitlines() == WITH_A_RANGE
