"""A folder of templates, and the wording that a user's folder may bring in its own ``messages.toml``."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from string import Formatter
from typing import Any

from jinja2 import BaseLoader, Environment, TemplateNotFound
from jinja2.loaders import split_template_path

from methodologies.core.discovery import report_packages
from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import LANGUAGES, Catalog, Text, joined
from mrv.readers.formats.encoding import decode
from mrv.readers.formats.toml_file import read_toml

say = Catalog("mrv.reporting", "template")

#: The file of a user's folder that changes our wording.
OWN_WORDING = "messages.toml"

_WORDING = Catalog("mrv.reports", "reports")


class Folder(BaseLoader):
    """Reads a template however Notepad saved it."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, None]:
        file = self._path.joinpath(*split_template_path(template))
        if not file.is_file():
            raise TemplateNotFound(template)
        try:
            return decode(file.read_bytes()), str(file), None
        except Refusal as refusal:
            raise Refusal(*(problem.within(str(file)) for problem in refusal.problems)) from None

    def list_templates(self) -> list[str]:
        return sorted(file.name for file in self._path.glob("*") if file.suffix in (".html", ".css"))


def check_folder(folder: Path, known: Sequence[str]) -> None:
    """A folder that would change nothing is a mistake, such as a misspelt name."""
    if not folder.is_dir():
        raise Refusal(Problem(say("no_folder"), str(folder), "template"))
    if not any((folder / name).is_file() for name in known):
        raise Refusal(Problem(say("nothing_replaced", names=joined(known)), str(folder), "template"))


class Wording:
    """The reports' shared catalog, then that of a methodology's `package`, then the pieces in a user's `folder`."""

    def __init__(self, package: str, folder: Path | None) -> None:
        self._ours = dict(_WORDING.entries)
        for name in reversed(report_packages(package)):
            self._ours |= Catalog(name, "report").entries
        self.entries = dict(self._ours)
        if folder and (folder / OWN_WORDING).is_file():
            self._read(folder / OWN_WORDING)

    def reworded(self, text: Text) -> Text:
        """A piece that reaches a template ready-made, in the user's words if they have changed it."""
        return self.entries[text.code] if self._ours.get(text.code) == text else text

    def _read(self, file: Path) -> None:
        pieces = dict(_pieces(read_toml(file), ""))
        problems = [
            Problem(cause, joined([str(file), key]))
            for key, piece in pieces.items()
            for cause in _faults(key, piece, self._ours)
        ]
        if problems:
            raise Refusal(*problems)
        for key, piece in pieces.items():
            ours = self._ours[key]
            self.entries[key] = Text(piece.get("en", ours.en), piece.get("zh", ours.zh), key)


def _pieces(table: Mapping[str, Any], key: str) -> Iterator[tuple[str, dict[str, Any]]]:
    if piece := {name: value for name, value in table.items() if not isinstance(value, dict)}:
        yield key, piece
    for name, inner in table.items():
        if isinstance(inner, dict):
            yield from _pieces(inner, f"{key}.{name}" if key else name)


def _faults(key: str, piece: Mapping[str, Any], ours: Mapping[str, Text]) -> Iterator[Text]:
    if key not in ours:
        yield say("unknown_key", way_out=suggest(key, ours))
        return
    allowed = _fields(ours[key].en) or set()
    for code, text in piece.items():
        if code not in LANGUAGES or not isinstance(text, str):
            yield say("not_wording", name=code)
        elif (fields := _fields(text)) is None or not fields <= allowed:
            yield say("bad_fields", language=code, fields=joined(sorted(allowed)) if allowed else say("no_fields"))


def _fields(text: str) -> set[str] | None:
    """None if the braces do not pair up. A format is part of its field, since it can hold further fields."""
    try:
        parts = list(Formatter().parse(text))
    except ValueError:
        return None
    return {f"{{{name}{f':{spec}' if spec else ''}}}" for _, name, spec, _ in parts if name is not None}
