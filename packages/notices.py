"""Gathers the licence notices of the code that others wrote and the binary contains."""

import re
from collections import defaultdict
from collections.abc import Iterator
from zipfile import ZipFile

from cargo import Crate

# Takes LICENSE-MIT and NOTICE.md, but not source such as license.jsx.
NOTICE_FILE = re.compile(r"(.*/)?((un)?licen[cs]e|copying|copyright|notice)(-[\w.-]+)?(\.md|\.txt)?", re.IGNORECASE)

PREFACE = """\
The inhabit binary is built from the crates below, and from Rust's standard library (MIT OR Apache-2.0, by the Rust
Project Developers). Each crate is used unchanged. Its source is in Cargo's registry, under this name and version.

The list is followed by the licence files that the crates carry, with equal texts given once. A crate that carries none
is under the standard terms of the licence that it names.
"""


def notice_files(crate: Crate) -> Iterator[tuple[str, bytes]]:
    """At any depth, for vendored C, and inside archives, which is how Swagger UI comes."""
    for path in sorted(crate.directory.rglob("*")):
        name = path.relative_to(crate.directory).as_posix()
        if NOTICE_FILE.fullmatch(name) and path.is_file():
            yield name, path.read_bytes()
        elif path.suffix == ".zip" and "vendored" in crate.name:
            with ZipFile(path) as archive:
                for member in filter(NOTICE_FILE.fullmatch, archive.namelist()):
                    yield f"{name}/{member}", archive.read(member)


def notices(crates: list[Crate]) -> str:
    entries = []
    sources: defaultdict[str, list[str]] = defaultdict(list)
    for crate in crates:
        title, files = f"{crate.name} {crate.version}", list(notice_files(crate))
        if not files and not crate.license:
            raise ValueError(f"{title} names no licence and carries none")
        details = [*crate.authors, crate.repository, None if files else "Carries no licence file."]
        entries.append("\n    ".join([f"{title}: {crate.license or 'see its files'}", *filter(None, details)]))
        for name, content in files:
            text = content.decode(errors="replace").replace("\r\n", "\n").strip("\n")
            sources[text].append(f"{title}: {name}")
    texts = ["\n".join(["=" * 80, *names, "-" * 80, text, ""]) for text, names in sources.items()]
    return "\n".join([PREFACE, *entries, "", *texts])
