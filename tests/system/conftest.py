"""The suites that need other programs. `.ci/run` installs those and runs pytest here."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILT = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug" / "inhabit"
# These two variables point the suites at another release.
BINARY = Path(os.environ.get("INHABIT_BINARY", BUILT))
OCAML_CLIENT = Path(os.environ.get("INHABIT_OCAML_CLIENT", ROOT / "clients/ocaml"))


@contextmanager
def running(*command, **options):
    with subprocess.Popen(command, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def replica():
    with running(BINARY, "serve", "--listen", "127.0.0.1:0", "--log", "warn", stdout=subprocess.PIPE) as process:
        yield process, process.stdout.readline().split()[-1]


@pytest.fixture(scope="session")
def url():
    with replica() as (_, address):
        yield address


def run(*command, status=0, env=None, **options):
    """What the command prints on both streams. It must exit with `status`."""
    env = {**os.environ, **(env or {})}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    result = subprocess.run(command, text=True, timeout=600, env=env, check=False, **streams, **options)
    assert result.returncode == status, result.stdout
    return result.stdout


def copy_of(part, directory):
    """A scratch copy of a part of the project, so that nothing is generated in the checkout."""
    generated = shutil.ignore_patterns("node_modules", "_build", "generated", "dist", "inhabit_client")
    return Path(shutil.copytree(ROOT / part, directory / part, ignore=generated))


@dataclass
class Toolchain:
    """One release of OCaml: the environment that selects it, and the client built with it."""

    env: dict[str, str]
    client: Path


@pytest.fixture(scope="session")
def toolchains(tmp_path_factory):
    """Debian's OCaml, and the one under INHABIT_OCAML5."""
    prefix = os.environ["INHABIT_OCAML5"]
    envs = {"4.13": {}, "5.3": {"PATH": f"{prefix}/bin:{os.environ['PATH']}", "OCAMLLIB": f"{prefix}/lib/ocaml"}}
    built = {}
    for version, env in envs.items():
        assert run("ocamlc", "-version", env=env).startswith(version)
        build = tmp_path_factory.mktemp("client")
        run("dune", "build", "--root", OCAML_CLIENT, "--build-dir", build, "bin/main.exe", env=env)
        built[version] = Toolchain(env, build / "default/bin/main.exe")
    return built
