"""A folder of templates, and the wording that a user's folder may bring in its own ``messages.toml``."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from string import Formatter
from typing import Any

from jinja2 import BaseLoader, Environment, TemplateNotFound
from jinja2.loaders import split_template_path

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
        return sorted(file.name for file in self._path.iterdir() if file.suffix in (".html", ".css"))


def check_folder(folder: Path, known: Sequence[str]) -> None:
    """A folder that would change nothing is a mistake, such as a misspelt name."""
    if not folder.is_dir():
        raise Refusal(Problem(say("no_folder"), str(folder), "template"))
    if not any((folder / name).is_file() for name in known):
        raise Refusal(Problem(say("nothing_replaced", names=joined(known)), str(folder), "template"))


def wording_in(folder: Path | None) -> Callable[..., Text]:
    """The reports' catalog, with the folder's own pieces in place of ours."""
    entries = dict(_WORDING.entries)
    if folder and (file := folder / OWN_WORDING).is_file():
        own = dict(_pieces(read_toml(file), ""))
        if problems := [Problem(cause, joined([str(file), key])) for key in own for cause in _faults(key, own[key])]:
            raise Refusal(*problems)
        for key, piece in own.items():
            entries[key] = Text(piece.get("en", entries[key].en), piece.get("zh", entries[key].zh), key)
    return lambda key, /, **values: entries[key].fill(**values)


def _pieces(table: Mapping[str, Any], key: str) -> Iterator[tuple[str, dict[str, Any]]]:
    if piece := {name: value for name, value in table.items() if not isinstance(value, dict)}:
        yield key, piece
    for name, inner in table.items():
        if isinstance(inner, dict):
            yield from _pieces(inner, f"{key}.{name}" if key else name)


def _faults(key: str, piece: Mapping[str, Any]) -> Iterator[Text]:
    if key not in _WORDING.entries:
        yield say("unknown_key", way_out=suggest(key, _WORDING.entries))
        return
    allowed = _fields(_WORDING.entries[key].en) or set()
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
