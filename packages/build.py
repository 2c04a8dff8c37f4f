#!/usr/bin/env python3
"""Builds the wheel and the npm packages for this platform, around one binary. Publishes nothing."""

import argparse
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from cargo import ROOT, Crate, crates
from notices import notices

TOOLS = {
    "cargo": "install Rust",
    "maturin": "run `pip install maturin` in a virtual environment",
    "npm": "install Node.js",
}
NOTICES = "LICENSE-THIRD-PARTY"

# The parts of a wheel's platform tag, in npm's words.
SYSTEMS = {
    "manylinux": {"os": "linux", "libc": "glibc"},
    "musllinux": {"os": "linux", "libc": "musl"},
    "macosx": {"os": "darwin"},
    "win": {"os": "win32"},
}
CPUS = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}


def npm_platform(wheel: Path) -> dict[str, str]:
    """Taken from the wheel's tag, for which maturin has examined the binary."""
    tag = wheel.stem.rpartition("-")[2]
    found = re.fullmatch(rf"({'|'.join(SYSTEMS)}).*_({'|'.join(CPUS)})", tag)
    if not found:
        raise ValueError(f"there is no npm package for the platform {tag}")
    return {**SYSTEMS[found[1]], "cpu": CPUS[found[2]]}


def build_wheel(profile: str, third_party: str, scratch: Path) -> Path:
    # maturin takes licence files only from the project's folder.
    (ROOT / NOTICES).write_text(third_party, encoding="utf-8")
    try:
        command = ["maturin", "build", "--profile", profile, "--out", str(scratch)]
        subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=True)
    finally:
        (ROOT / NOTICES).unlink()
    [wheel] = scratch.glob("*.whl")
    return wheel


def pack(folder: Path, crate: Crate, fields: Mapping[str, object]) -> Path:
    # npm refuses to publish a private package.
    shared = {"version": crate.version, "description": crate.description, "license": crate.license, "private": True}
    (folder / "package.json").write_text(json.dumps({**fields, **shared}, indent=2) + "\n", encoding="utf-8")
    shutil.copy(ROOT / "LICENSE", folder)
    # On Windows npm is a script, which is found only by its full name.
    command = [shutil.which("npm") or "npm", "pack", "--offline", "--loglevel", "warn"]
    subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True)
    [tarball] = folder.glob("*.tgz")
    return tarball


def build_npm_packages(crate: Crate, wheel: Path, third_party: str, scratch: Path) -> list[Path]:
    platform = npm_platform(wheel)
    name = "-".join([crate.name, *(platform[key] for key in ("os", "cpu", "libc") if key in platform)])
    carrier = scratch / name
    (carrier / "bin").mkdir(parents=True)
    with ZipFile(wheel) as archive:
        [script] = [member for member in archive.namelist() if ".data/scripts/" in member]
        binary = carrier / "bin" / Path(script).name
        binary.write_bytes(archive.read(script))
    binary.chmod(0o755)
    (carrier / NOTICES).write_text(third_party, encoding="utf-8")
    # Without `preferUnplugged` Yarn may keep the binary in an archive, where it cannot run.
    carrier_fields = {"name": name, "preferUnplugged": True, **{key: [value] for key, value in platform.items()}}

    main = shutil.copytree(ROOT / "packages/npm/inhabit", scratch / crate.name)
    main_fields = json.loads((main / "package.json").read_text(encoding="utf-8"))
    # Only the platform that was built: npm would ask a registry for any other, and the name there is not ours.
    main_fields["optionalDependencies"] = {name: crate.version}
    return [pack(main, crate, main_fields), pack(carrier, crate, carrier_fields)]


def build(profile: str, out: Path) -> None:
    missing = [f"{tool} is not on the PATH; {remedy}" for tool, remedy in TOOLS.items() if not shutil.which(tool)]
    if missing:
        sys.exit("\n".join(f"error: {line}" for line in missing))
    out.mkdir(parents=True, exist_ok=True)
    crate, dependencies = crates()
    third_party = notices(dependencies)
    with TemporaryDirectory() as scratch:
        wheel = build_wheel(profile, third_party, Path(scratch))
        for package in [wheel, *build_npm_packages(crate, wheel, third_party, Path(scratch))]:
            print(shutil.copy(package, out))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--profile", default="release", help="Cargo's profile (default: release)")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="where the packages go (default: dist)")
    arguments = parser.parse_args()
    try:
        build(arguments.profile, arguments.out)
    except subprocess.CalledProcessError as error:
        sys.exit(f"error: `{' '.join(error.cmd)}` failed with status {error.returncode}")
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
