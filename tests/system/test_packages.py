"""Builds the wheel and the npm packages around the dev binary, and uses them where there is no Rust."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tarfile
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread
from zipfile import ZipFile

import pytest
from conftest import BUILT, ROOT, copy_of, run

BUILD = ROOT / "packages/build.py"
HARDER = ROOT / "examples/harder.ml"
VERSION = re.search(r'^version = "(.+)"', (ROOT / "Cargo.toml").read_text(), re.MULTILINE)[1]
NODE, NPM = shutil.which("node"), shutil.which("npm")
REQUEST = json.dumps({"goals": [{"type": {"kind": "named", "name": "bool"}}]}) + "\n"


@dataclass
class Packages:
    wheel: Path
    main: Path
    carrier: Path
    log: str


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    run("cargo", "build", "--locked", cwd=ROOT)
    out = tmp_path_factory.mktemp("dist")
    log = run(BUILD, "--profile", "dev", "--out", out, cwd=out)
    [wheel], [carrier] = out.glob(f"inhabit-{VERSION}-*.whl"), out.glob(f"inhabit-*-{VERSION}.tgz")
    return Packages(wheel, out / f"inhabit-{VERSION}.tgz", carrier, log)


@pytest.fixture(scope="module")
def no_rust(tmp_path_factory):
    """An environment whose PATH has only Node, and the shell that npm runs commands with."""
    folder = tmp_path_factory.mktemp("path")
    for program in ("node", "sh"):
        (folder / program).symlink_to(shutil.which(program))
    return {"PATH": str(folder), "npm_config_cache": str(folder / "cache"), "npm_config_update_notifier": "false"}


def pip_install(python, wheel, env, *options):
    run(python, "-m", "pip", "install", "--no-index", *options, wheel, env=env)


def npm_install(folder, env, *arguments):
    (folder / "package.json").write_text("{}")
    run(NPM, "install", *arguments, cwd=folder, env=env)
    return folder


@pytest.fixture(scope="module")
def venv(packages, no_rust, tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    run(sys.executable, "-m", "venv", folder)
    pip_install(folder / "bin/python", packages.wheel, no_rust)
    return folder


@pytest.fixture(scope="module")
def project(packages, no_rust, tmp_path_factory):
    return npm_install(tmp_path_factory.mktemp("project"), no_rust, "--offline", packages.main, packages.carrier)


@pytest.fixture
def launcher(project):
    return project / "node_modules/.bin/inhabit"


@pytest.fixture(params=["script", "module", "launcher"])
def inhabit(request, venv, launcher):
    """Each way to start an installed command."""
    ways = {"script": [venv / "bin/inhabit"], "module": [venv / "bin/python", "-m", "inhabit"], "launcher": [launcher]}
    return ways[request.param]


def proves_harder(*command, **options):
    [match] = json.loads(run(*command, "check", "--json", HARDER, **options))["matches"]
    return (match["id"], match["verdict"]) == ("harder", "exhaustive")


@contextmanager
def started(*command, env):
    """In a group of its own, as at a terminal. The group is ended, so that a failure leaves no orphan."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, env=env, start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def member(tarball, name):
    with tarfile.open(tarball) as archive:
        return archive.extractfile(f"package/{name}").read()


def test_it_proves_harder(inhabit, no_rust):
    assert proves_harder(*inhabit, env=no_rust)
    assert run(*inhabit, "--version", env=no_rust) == f"inhabit {VERSION}\n"


def test_npx_runs_the_installed_command(project, no_rust):
    assert proves_harder(shutil.which("npx"), "--offline", "--no", "--", "inhabit", cwd=project, env=no_rust)


def test_arguments_input_and_exit_codes_pass_through(inhabit, no_rust):
    source = (ROOT / "examples/shapes.ml").read_text()
    assert "not exhaustive" in run(*inhabit, "check", "-", input=source, status=1, env=no_rust)
    assert "no such $file *.ml" in run(*inhabit, "check", "no such $file *.ml", status=2, env=no_rust)


def test_each_line_is_answered_before_the_input_ends(inhabit, no_rust):
    with started(*inhabit, "serve", "--stdio", env=no_rust) as process:
        for _ in range(2):
            print(REQUEST, end="", file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["goals"][0]["verdict"] == "inhabited"
        process.stdin.close()
        assert process.wait(60) == 0


@pytest.mark.parametrize(
    ("send", "number", "status"),
    [
        (os.kill, signal.SIGTERM, 0),
        (os.kill, signal.SIGINT, 0),
        (os.killpg, signal.SIGINT, 0),
        (os.kill, signal.SIGHUP, -signal.SIGHUP),
    ],
    ids=["term", "int", "ctrl-c", "hup"],
)
def test_a_signal_stops_the_service_and_leaves_no_orphan(inhabit, no_rust, send, number, status):
    # A suite run under nohup would hand down its deafness to SIGHUP.
    with started(
        shutil.which("env"), "--default-signal", *inhabit, "serve", "--listen", "127.0.0.1:0", env=no_rust
    ) as it:
        address = ("127.0.0.1", int(it.stdout.readline().rpartition(":")[2]))
        socket.create_connection(address).close()
        send(it.pid, number)
        assert it.wait(60) == status
        with pytest.raises(ProcessLookupError):
            os.killpg(it.pid, 0)


FIND = "from inhabit import find_inhabit_bin; print(find_inhabit_bin())"


def test_python_finds_the_binary(venv, no_rust, tmp_path):
    assert run(venv / "bin/python", "-c", FIND, env=no_rust) == f"{venv}/bin/inhabit\n"
    typed = "from inhabit import find_inhabit_bin; reveal_type(find_inhabit_bin())"
    assert "pathlib.Path" in run("mypy", "--python-executable", venv / "bin/python", "-c", typed, cwd=tmp_path)


@pytest.mark.parametrize("option", ["--target", "--prefix"])
def test_python_finds_the_binary_outside_an_environment(packages, venv, no_rust, tmp_path, option):
    pip_install(venv / "bin/python", packages.wheel, no_rust, "--ignore-installed", option, tmp_path)
    [marker] = tmp_path.rglob("py.typed")
    env = {**no_rust, "PYTHONPATH": str(marker.parents[1])}
    assert run(venv / "bin/python", "-c", FIND, env=env) == f"{tmp_path}/bin/inhabit\n"
    (tmp_path / "bin/inhabit").unlink()
    assert "install the wheel again" in run(venv / "bin/python", "-m", "inhabit", status=2, env=env)


@pytest.mark.parametrize(
    ("kind", "line"),
    [("commonjs", 'const { binaryPath } = require("inhabit")'), ("module", 'import { binaryPath } from "inhabit"')],
)
def test_node_finds_the_binary(project, no_rust, kind, line):
    path = run(NODE, "--input-type", kind, "-e", f"{line}; console.log(binaryPath())", cwd=project, env=no_rust)
    assert Path(path.strip()).read_bytes() == BUILT.read_bytes()


def test_the_launcher_takes_another_binary(launcher, no_rust):
    def using(path, *arguments, status):
        return run(launcher, *arguments, status=status, env={**no_rust, "INHABIT_BINARY_PATH": str(path)})

    shell = shutil.which("sh")
    assert using(shell, "-c", "echo other; exit 7", status=7) == "other\n"
    assert using(shell, "-c", "kill -KILL $$", status=-signal.SIGKILL) == ""
    assert "which does not exist" in using(ROOT / "absent", status=2)
    assert "cannot run the binary" in using(HARDER, status=2)
    assert "names the npm launcher" in using(launcher, status=2)


def test_the_launcher_explains_a_platform_without_a_binary(launcher, no_rust, tmp_path):
    pretend = tmp_path / "pretend.js"
    pretend.write_text('Object.defineProperty(process, "arch", { value: "s390x" })')
    output = run(NODE, "--require", pretend, launcher, status=2, env=no_rust)
    assert output.startswith("error: this platform needs inhabit-linux-s390x-glibc, but")


def test_the_launcher_explains_a_missing_or_mismatched_package(packages, no_rust, tmp_path):
    launcher = npm_install(tmp_path, no_rust, "--offline", packages.main) / "node_modules/.bin/inhabit"
    assert f"is not installed; install the file {packages.carrier.name}" in run(launcher, status=2, env=no_rust)
    other = tmp_path / "node_modules" / packages.carrier.name.removesuffix(f"-{VERSION}.tgz")
    other.mkdir()
    (other / "package.json").write_text('{"version": "0.0.0"}')
    assert "has the version 0.0.0" in run(launcher, status=2, env=no_rust)


@pytest.fixture
def registry():
    """An empty registry on loopback: npm's options to use it, and the paths that it was asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

        do_PUT = do_GET

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever).start()
        address = f"//127.0.0.1:{server.server_port}/"
        yield [f"--registry=http:{address}", f"--{address}:_authToken=none", "--noproxy=127.0.0.1"], asked
        server.shutdown()


def test_npm_asks_no_registry_when_offline_or_locked(packages, no_rust, registry, tmp_path_factory):
    options, asked = registry
    options += ["--no-audit"]
    folder = npm_install(
        tmp_path_factory.mktemp("both"), no_rust, "--offline", *options, packages.main, packages.carrier
    )
    for later in ("ci", "install"):
        run(NPM, later, *options, cwd=folder, env=no_rust)
    assert asked == []
    # Why the manual insists on `--offline`.
    npm_install(tmp_path_factory.mktemp("one"), no_rust, *options, packages.main)
    assert asked != []


def test_the_packages_cannot_be_published(packages, no_rust, registry, tmp_path):
    options, _ = registry
    for tarball in (packages.main, packages.carrier):
        assert "EPRIVATE" in run(NPM, "publish", *options, tarball, status=1, cwd=tmp_path, env=no_rust)
    assert b"Classifier: Private :: Do Not Upload" in ZipFile(packages.wheel).read(
        f"inhabit-{VERSION}.dist-info/METADATA"
    )


def test_the_packages_state_their_platform(packages):
    needed = max(map(int, re.findall(r"GLIBC_2\.(\d+)", run("readelf", "--version-info", BUILT))))
    assert int(re.search(r"-py3-none-manylinux_2_(\d+)_", packages.wheel.name)[1]) >= needed
    main, carrier = (json.loads(member(it, "package.json")) for it in (packages.main, packages.carrier))
    assert [carrier["os"], carrier["cpu"], carrier["libc"]] == [
        ["linux"],
        [run(NODE, "-p", "process.arch").strip()],
        ["glibc"],
    ]
    assert main["optionalDependencies"] == {carrier["name"]: VERSION}
    assert "scripts" not in main | carrier


def test_the_packages_carry_the_licences(packages):
    wheel, folder = ZipFile(packages.wheel), f"inhabit-{VERSION}.dist-info/licenses"
    own = [wheel.read(f"{folder}/LICENSE"), member(packages.main, "LICENSE"), member(packages.carrier, "LICENSE")]
    assert set(own) == {(ROOT / "LICENSE").read_bytes()}
    notices = member(packages.carrier, "LICENSE-THIRD-PARTY").decode()
    assert wheel.read(f"{folder}/LICENSE-THIRD-PARTY").decode() == notices
    for expected in (
        r"^scryer-prolog \S+: BSD-3-Clause$",
        r"^scryer-prolog \S+: LICENSE\n-+\n[^=]*Redistributions in binary form",
        r"^utoipa-swagger-ui-vendored .*\.zip/.*/NOTICE$",
        r"^libmimalloc-sys \S+: c_src/.*/LICENSE$",
    ):
        assert re.search(expected, notices, re.MULTILINE), expected
    assert "plotters" not in notices, "only the benchmarks use it"


def test_packing_shares_the_build_of_cargo(packages):
    assert "Finished" in packages.log
    assert "Compiling" not in packages.log + run("cargo", "build", "--locked", cwd=ROOT)


def test_the_script_fails_clearly(tmp_path):
    output = run(sys.executable, BUILD, status=1, env={"PATH": str(tmp_path)})
    assert re.findall(r"^error: (\w+) is not on the PATH; ", output, re.MULTILINE) == ["cargo", "maturin", "npm"]
    output = run(BUILD, "--profile", "absent", "--out", tmp_path, status=1)
    assert "profile `absent` is not defined" in output and "Traceback" not in output
    assert list(tmp_path.iterdir()) == [] and not (ROOT / "LICENSE-THIRD-PARTY").exists()


def test_the_crate_has_every_file_that_its_source_includes():
    listed = {ROOT / line for line in run("cargo", "package", "--list", "--allow-dirty", cwd=ROOT).splitlines()}
    sources = {*ROOT.glob("src/**/*.rs"), *ROOT.glob("examples/*.rs")}
    included = {
        (source.parent / name).resolve()
        for source in sources
        for name in re.findall(r'\binclude(?:_str|_bytes)?!\(\s*"([^"]+)"', source.read_text())
    }
    assert HARDER in included
    assert {*sources, *included, ROOT / "Cargo.lock"} - listed == set()


def test_the_sources_pass_their_linters_and_type_checkers(tmp_path):
    run("mypy", "--strict", *ROOT.glob("packages/*.py"), ROOT / "packages/python/inhabit", cwd=tmp_path)
    folder = copy_of("packages/npm", tmp_path)
    run("npm", "install", cwd=folder)
    run("npm", "run", "lint", cwd=folder)
