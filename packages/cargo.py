"""What Cargo knows of this crate, and of those that go into its binary."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Crate:
    name: str
    version: str
    description: str | None
    license: str | None
    authors: list[str]
    repository: str | None
    directory: Path


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments], cwd=ROOT, encoding="utf-8")


def crates() -> tuple[Crate, list[Crate]]:
    """This crate and its dependencies on this platform. Those for building count, since some embed code or files."""
    host = next(line.removeprefix("host: ") for line in cargo("-vV").splitlines() if line.startswith("host: "))
    metadata = json.loads(cargo("metadata", "--locked", "--format-version", "1", "--filter-platform", host))
    known = {
        (it["name"], f"v{it['version']}"): Crate(
            name=it["name"],
            version=it["version"],
            description=it["description"],
            license=it["license"],
            authors=it["authors"],
            repository=it["repository"],
            directory=Path(it["manifest_path"]).parent,
        )
        for it in metadata["packages"]
    }
    # The metadata's own graph also has what only the tests turn on.
    tree = cargo("tree", "--locked", "--edges", "normal,build", "--prefix", "none", "--color", "never")
    own, *others = [(name, version) for name, version, *_ in map(str.split, tree.splitlines())]
    return known[own], [known[key] for key in sorted(set(others))]
