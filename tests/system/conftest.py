"""The suites that need other programs. `.ci/run` installs those and runs pytest here."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug" / "inhabit"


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
