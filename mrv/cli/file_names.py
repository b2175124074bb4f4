"""File arguments on Windows, whose shells leave `~` and wildcards to the program.

Click would expand them in every argument, and so change a reason or a file called 月报[1].xlsx. We turn that off, and
expand only the names of files, and only where no file has the name as it was typed.
"""

import glob
import os
import re
from pathlib import Path
from typing import Any

import click

from methodologies.core.text import Catalog

say = Catalog("mrv.cli", "file_names")

#: Elsewhere the shell has done it already, and what is left was quoted on purpose.
EXPANDS = os.name == "nt"


def located(name: str) -> str:
    """With `~` as the home folder, and each %VARIABLE% that is set as its value."""
    if not EXPANDS or os.path.lexists(name):
        return name
    name = re.sub(r"%(\w+)%", lambda variable: os.environ.get(variable[1], variable[0]), name)
    return re.sub(r"^~(?=$|[/\\])", lambda _: str(Path.home()), name)


def matches(name: str) -> list[str]:
    """The files that `*` and `?` stand for. With none, the name itself, for the command to refuse."""
    name = located(name)
    if not EXPANDS or os.path.lexists(name):
        return [name]
    # On Windows a bracket is an ordinary part of a name.
    found = glob.glob(name.replace("[", "[[]"), recursive=True)  # noqa: PTH207 (Path.glob takes no absolute pattern)
    # Excel keeps such a file beside each workbook that is open.
    return sorted(match for match in found if not Path(match).name.startswith("~$")) or [name]


def only_match(name: str) -> str:
    first, *others = matches(name)
    if others:
        raise click.BadParameter(str(say("several", name=name, count=len(others) + 1, first=first)))
    return first


def every_match(_context: click.Context, _parameter: click.Parameter, given: tuple[Path, ...]) -> tuple[Path, ...]:
    """The callback of an argument that takes any number of files to read."""
    return tuple(Path(match) for path in given for match in matches(str(path)))


class FileName(click.Path):
    """Only the name of a file to read has `wildcards`, so that a pattern never picks a file to overwrite."""

    def __init__(self, *, wildcards: bool) -> None:
        super().__init__(path_type=Path, readable=False)
        self._expand = only_match if wildcards else located

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(self._expand(os.fspath(value)), param, ctx)
