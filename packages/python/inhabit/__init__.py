"""Finds the `inhabit` command that was installed with this package."""

import os
from importlib.metadata import distributions
from pathlib import Path

__all__ = ["find_inhabit_bin"]


def find_inhabit_bin() -> Path:
    """The absolute path of the command, which need not be on the PATH. Raises FileNotFoundError if it is gone."""
    name = "inhabit.exe" if os.name == "nt" else "inhabit"
    site = Path(__file__).parent.parent
    # The installer recorded where it put the command, be that for an environment, `--user` or `--prefix`.
    # Only `pip install --target` moves it afterwards, to the first place here.
    places = [site / "bin" / name]
    for distribution in distributions(name="inhabit", path=[str(site)]):
        places += [site / file for file in distribution.files or [] if file.name == name]
    for place in places:
        if place.is_file():
            return place.resolve()
    raise FileNotFoundError(f"the package in {site} has lost its `{name}` command; install the wheel again")
