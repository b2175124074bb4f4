"""From a scenario file, and the tables that it names, to an estimate."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Text
from mrv.estimates.kinds import Result, estimator_of, say
from mrv.estimates.tables import READERS
from mrv.readers.formats.toml_file import read_toml


def run(scenario: Mapping[str, Any] | str | os.PathLike[str]) -> Result:
    """Estimate from a TOML file, or from a table laid out as one. Raises `Refusal` with all that is wrong.

    The files that a scenario names are sought beside it, or for a table, in the working folder.
    """
    if isinstance(scenario, Mapping):
        return _run(scenario, Path(), "")
    path = Path(scenario)
    return _run(read_toml(path), path.parent, str(path))


def _run(scenario: Mapping[str, Any], folder: Path, name: str) -> Result:
    files = _Files(folder)
    try:
        result = estimator_of(scenario).estimate(files.read_into(scenario))
    except Refusal as refusal:
        # A file that could not be read leaves its name where a table should be, and has already said why.
        problems = [p.within(name) if name else p for p in refusal.problems if p.field not in files.failed]
        in_files = dict.fromkeys(problem for found in files.failed.values() for problem in found)
        raise Refusal(*problems, *in_files, advice=say("nothing_estimated")) from None
    return replace(result, notes=(*result.notes, *files.notes))


@dataclass
class _Files:
    """The tables that a scenario names as ``mix = "mix.csv"`` or ``mix = { file = …, sheet = … }``."""

    folder: Path
    notes: list[Text] = field(default_factory=list)
    failed: dict[str, tuple[Problem, ...]] = field(default_factory=dict)

    def read_into(self, table: Mapping[str, Any], path: str = "") -> dict[str, Any]:
        return {key: self._value(key, value, f"{path}{key}") for key, value in table.items()}

    def _value(self, key: str, value: Any, path: str) -> Any:
        if key in READERS and isinstance(value, str) and value.strip():
            value = {"file": value}
        if isinstance(value, list):
            return [self._value("", item, f"{path}[{number}]") for number, item in enumerate(value, 1)]
        if not isinstance(value, Mapping):
            return value
        if key not in READERS or "file" not in value:
            return self.read_into(value, f"{path}.")
        try:
            return self._read(key, value, path)
        except Refusal as refusal:
            self.failed[path] = refusal.problems
            return str(value)

    def _read(self, key: str, named: Mapping[str, Any], path: str) -> Any:
        if named.keys() - {"file", "sheet"} or not str(named["file"]).isprintable():
            raise Refusal(Problem(say("not_a_reference", key=key), path))
        # A path typed on Windows reads the same elsewhere.
        file = self.folder / str(named["file"]).strip().replace("\\", "/")
        table, origin = READERS[key](file, str(named.get("sheet", "")))
        self.notes.append(say("read_from", key=path, origin=origin.text))
        return table
