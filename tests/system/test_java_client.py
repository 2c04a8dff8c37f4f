"""The javac plugin. A file in java_client marks each finding that it expects with a comment on that line."""

import os
import re
import shutil
from pathlib import Path

import pytest
from conftest import BINARY, ROOT, copy_of, run

CASES = sorted(Path(__file__).with_name("java_client").glob("*.java"))
EXAMPLE = ROOT / "clients/java/example/Unsound.java"
MANUAL = (ROOT / "docs/integrating.md").read_text().split("\n## Java\n")[1].split("\n## ")[0]
DEBIAN_MAVEN = Path("/usr/share/maven-repo")
DIAGNOSTIC = re.compile(
    r"^(\S+\.java):(\d+):\d+: compiler\.(\S+?)(?:: (.*(?:\n(?:case .*|default|and more))*))?$", re.MULTILINE
)
# What javac itself may say of these cases. Anything else means that a case, or a pasted label, is not valid Java.
JAVAC_ON_COVERAGE = {"err.not.exhaustive", "err.not.exhaustive.statement", "err.pattern.dominated"}


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)


@pytest.fixture(scope="module")
def env():
    prefix = os.environ["INHABIT_JDK25"]
    path = f"{BINARY.parent}:{prefix}/bin:{os.environ['PATH']}"
    return {"PATH": path, "JAVA_HOME": f"{prefix}/lib/jvm", "CONDA_PREFIX": prefix, "LC_ALL": "C.UTF-8"}


@pytest.fixture(scope="module")
def jar(env, tmp_path_factory):
    client = copy_of("clients/java", tmp_path_factory.mktemp("plugin"))
    run("bash", "-ec", blocks("sh")[0], cwd=client, env=env)
    return client / "inhabit-javac.jar"


@pytest.fixture
def javac(env, jar, tmp_path):
    def compile_with_plugin(*arguments, options="", status):
        plugin = ["-processorpath", jar, f"-Xplugin:Inhabit {options}"]
        return run("javac", *plugin, "-XDrawDiagnostics", "-d", "out", *arguments, cwd=tmp_path, env=env, status=status)

    return compile_with_plugin


def findings(output):
    """The plugin's, in the notation of the marks."""
    found = {}
    for file, line, key, message in DIAGNOSTIC.findall(output):
        first, *labels = message.splitlines() or [""]
        if (key, first) == ("err.proc.messager", "[inhabit] this switch lacks:"):
            found[file, int(line)] = "lacks: " + "; ".join(sorted(labels))
        elif key == "warn.proc.messager" and first.startswith("[inhabit] no value reaches this label"):
            found[file, int(line)] = "dead"
        else:
            assert key in JAVAC_ON_COVERAGE, output
    return found


def messages(output):
    return [message for _, _, key, message in DIAGNOSTIC.findall(output) if key.endswith("proc.messager")]


def write(directory, name, text):
    (directory / name).write_text(text)
    return directory / name


def script(directory, body):
    path = write(directory, "stand-in", f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def test_it_passes_the_linters(env, tmp_path):
    client = ROOT / "clients/java"
    lints = ["-Xlint:all", "-Xdoclint:all/protected", "-Werror"]
    # `--release` hides all but the supported API.
    run("javac", *lints, "--release", "25", "-d", tmp_path, *client.glob("src/inhabit/*.java"), env=env)
    run("checkstyle", "-c", "checkstyle.xml", "src", cwd=client, env=env)


def test_it_finds_what_the_cases_mark(javac):
    lines = {(case.name, n): line for case in CASES for n, line in enumerate(case.read_text().splitlines(), 1)}
    marks = {place: line.split(" // ")[1] for place, line in lines.items() if " // " in line}
    output = javac(*CASES, options="verbose", status=1)
    assert findings(output) == marks
    switches = sum("switch (" in line for line in lines.values())
    assert f"switches: {switches - 4} checked, 0 skipped, 4 old-style" in output


def test_missing_labels_can_be_pasted(javac, tmp_path):
    def paste(switch):
        indent, head, labels, arms = switch.groups()
        return (
            f"{indent}{head}\n{arms}{''.join(f'{it} -> throw new Error();' for it in labels.split('; '))}\n{indent}}}"
        )

    marked = re.compile(r"^( +)(.*) // lacks: (.*)\n((?:\1 .*\n)+)\1}", re.MULTILINE)
    pasted = [write(tmp_path, case.name, marked.sub(paste, case.read_text())) for case in CASES]
    found = findings(javac(*pasted, status=0))
    lines = {(file.name, n): line for file in pasted for n, line in enumerate(file.read_text().splitlines(), 1)}
    assert found == {place: "dead" for place, line in lines.items() if line.endswith("// dead")}


def test_the_manuals_example_fails_only_with_the_plugin(env, jar):
    run("javac", "-d", "classes", EXAMPLE, cwd=jar.parent, env=env)
    command, expected = blocks("text")[0].removeprefix("$ ").split("\n", 1)
    assert run("bash", "-c", command, cwd=jar.parent, env=env, status=1) == expected


def test_it_raises_no_alarm_on_its_own_source(javac):
    output = javac("-Werror", *ROOT.glob("clients/java/src/inhabit/*.java"), options="verbose", status=0)
    assert re.fullmatch(r"\[inhabit\] switches: [1-9]\d* checked, 0 skipped, .*\n", output)


def test_a_dead_label_names_those_before_it_and_lets_the_build_pass(javac, tmp_path):
    source = "enum E { X, Y; int f() { return switch (this) { case X, Y -> 0; case E e -> 1; }; } }"
    output = javac(write(tmp_path, "E.java", source), status=0)
    assert messages(output) == ["[inhabit] no value reaches this label, because of:\ncase X\ncase Y"]
    assert (tmp_path / "out/E.class").exists()


def test_a_long_list_of_labels_is_cut(javac, tmp_path):
    constants = ", ".join(f"C{i}" for i in range(30))
    source = f"enum E {{ {constants}; int f() {{ return switch (this) {{ case C0 -> 0; }}; }} }}"
    [message] = messages(javac(write(tmp_path, "E.java", source), status=1))
    assert message.count("\ncase E.C") == 10
    assert message.endswith("\nand more")


def test_it_says_what_it_skips(javac, tmp_path):
    source = """class Preview {
        int f(int n) { return switch (n) { case byte b -> 0; case int i -> 1; }; }
        int g(boolean b) { return switch (b) { case true -> 0; case false -> 1; }; }
        int h(long n) { return switch (n) { case 0L -> 0; case long other -> 1; }; }
    }"""
    preview = ["--enable-preview", "--release", "25"]
    output = javac(*preview, write(tmp_path, "Preview.java", source), options="verbose", status=0)
    assert messages(output) == [
        "[inhabit] this switch is skipped: patterns that convert a primitive are a preview feature",
        "[inhabit] this switch is skipped: boolean labels are a preview feature",
    ]
    assert "1 checked, 2 skipped" in output


def test_a_class_that_is_not_on_the_class_path(javac, tmp_path):
    library = "sealed interface I {} record Kept() implements I {} record Gone() implements I {}"
    javac(write(tmp_path, "I.java", library), status=0)
    (tmp_path / "out/Gone.class").unlink()
    source = "class User { int f(I i) { return switch (i) { case Kept k -> 0; default -> 1; }; } }"
    [message] = messages(javac("-cp", "out", write(tmp_path, "User.java", source), status=0))
    assert message == "[inhabit] this switch is skipped: javac could not resolve the type Gone"


def test_faulty_source_gets_javacs_errors_and_no_crash(javac, tmp_path):
    source = """class Faulty {
        sealed interface I permits R {}
        record R(int n) implements I {}
        record Intruder() implements I {}
        int a() { return switch (nothing) { case R r -> 0; }; }
        int b(I i) { return switch (i) { case Nowhere n -> 0; }; }
        int c(I i) { return switch (i) { case R(int n, int m) -> 0; }; }
        int d(I i) { return switch (i) { case String(int n) -> 0; }; }
        int e(Intruder i) { return switch (i) { case I j -> 0; }; }
        int f(Thread.State s) { return switch (s) { case ASLEEP -> 0; }; }
        int g(I i) { return switch (null) { }; }
        int h(Object o) { return switch (o) { case int[](int n) -> 1; }; }
        void v() { switch (v()) { case 1 -> {} } }
    }"""
    output = javac(write(tmp_path, "Faulty.java", source), status=1)
    assert "compiler.err.cant.resolve" in output
    assert [message.split(":")[0] for message in messages(output)] == ["[inhabit] this switch is skipped"] * 9


def test_one_child_serves_all_files(javac, tmp_path):
    command = script(tmp_path, f'echo $$ >> started; exec {BINARY} "$@"')
    javac(*CASES, options=f"command={command}", status=1)
    assert len((tmp_path / "started").read_text().split()) == 1


def test_a_limit_is_not_taken_for_a_verdict(javac, tmp_path):
    command = script(tmp_path, f'exec {BINARY} "$@" --max-steps 1')
    assert messages(javac(EXAMPLE, options=f"command={command}", status=0)) == [
        "[inhabit] this switch is skipped: inhabit could not decide it within its limits"
    ]


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ("exec sleep 600", "gave no answer in 2 s"),
        ("sleep 600; true", "gave no answer in 2 s"),
        ("read line", "gave no answer: it has ended"),
        ("read line; echo '{\"matches\":[1,'", "gave no answer: what it wrote is not JSON"),
        ("read line; echo '{}'", "gave no answer: it wrote neither verdicts nor a problem"),
    ],
)
def test_a_faulty_child_fails_the_build_once(javac, tmp_path, body, complaint):
    # A child that outlived javac would hold the output open, and `run` would time out.
    command = script(tmp_path, body)
    second = write(tmp_path, "Second.java", EXAMPLE.read_text().replace("Unsound", "Second"))
    output = javac(EXAMPLE, second, options=f"command={command} timeout=2", status=1)
    assert messages(output) == [f"[inhabit] `{command}` {complaint}"]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("command=./absent", "cannot run `./absent`; put inhabit on the PATH, or name it with command=PATH"),
        ("timeout=0", "`timeout=0` is not command=PATH, timeout=SECONDS or verbose"),
    ],
)
def test_a_bad_option_fails_the_build(javac, options, complaint):
    assert messages(javac(EXAMPLE, options=options, status=1)) == [f"[inhabit] {complaint}"]


@pytest.fixture
def project(jar, tmp_path):
    (tmp_path / "src/main/java").mkdir(parents=True)
    shutil.copy(EXAMPLE, tmp_path / "src/main/java")
    shutil.copy(jar, tmp_path)
    return tmp_path


def test_maven(env, project):
    """Offline, with Debian's build of each Maven plugin."""
    shutil.copytree(DEBIAN_MAVEN, project / "repository")
    (project / ".mvn").mkdir()
    write(project, ".mvn/maven.config", f"--offline\n--batch-mode\n-Dmaven.repo.local={project}/repository\n")

    def plugin(name, configuration=""):
        version = next(DEBIAN_MAVEN.glob(f"org/apache/maven/plugins/maven-{name}-plugin/*/*.jar")).resolve().stem
        version = version.removeprefix(f"maven-{name}-plugin-")
        return (
            f"<plugin><artifactId>maven-{name}-plugin</artifactId><version>{version}</version>{configuration}</plugin>"
        )

    pom = f"""<project>
      <modelVersion>4.0.0</modelVersion><groupId>user</groupId><artifactId>user</artifactId><version>1</version>
      <properties><maven.compiler.release>25</maven.compiler.release></properties>
      <build><plugins>{plugin("install")}{plugin("resources")}{plugin("compiler", blocks("xml")[0])}</plugins></build>
    </project>"""
    write(project, "pom.xml", pom)
    run("bash", "-ec", blocks("sh")[1], cwd=project, env=env)
    output = run("mvn", "compile", cwd=project, env=env, status=1)
    assert "Unsound.java:[9,16] [inhabit] this switch lacks:" in output
    assert "case Unsound.A _" in output


def test_gradle(env, project):
    write(project, "settings.gradle", "")
    write(project, "build.gradle", "plugins { id 'java' }\n" + blocks("groovy")[0])
    alone = ["--offline", "--no-daemon", "--gradle-user-home", project / "home"]
    output = run("gradle", *alone, "compileJava", cwd=project, env=env, status=1)
    assert "Unsound.java:9: error: [inhabit] this switch lacks:" in output
    assert "case Unsound.A _" in output
