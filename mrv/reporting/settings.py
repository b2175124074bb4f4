"""A project's settings in words."""

from collections.abc import Iterator, Mapping
from typing import Any

from methodologies.core.project import Project
from methodologies.core.settings import Setting
from methodologies.core.text import SEMICOLON, Catalog, Text, joined

say = Catalog("mrv.reporting", "explanation")


def settings_in_words(project: Project) -> Iterator[tuple[Setting, Text]]:
    """Each setting that has a value."""
    for setting in project.methodology.settings():
        if (value := project.settings.get(setting.key)) not in (None, {}) and (value != [] or setting.required):
            yield setting, in_words(setting, value)


def in_words(setting: Setting, value: Any) -> Text:
    """Any version's value of a setting, also as stored, with dates as text."""
    if value in (None, [], {}):
        return say("setting.none")
    match setting.kind:
        case "flag":
            return say("setting.yes" if value else "setting.no")
        case "choice":
            return setting.choices[value]
        case "text" if value in setting.choices:
            return Text(value, setting.choices[value].zh)
        case "choices":
            return joined(setting.choices[name] for name in value)
        case "table":
            return _table(setting, value)
        case "tables":
            return joined((_table(setting, entry) for entry in value), Text("\n", "\n"))
    return Text.of(f"{value} {setting.unit}".rstrip())


def _table(setting: Setting, table: Mapping[str, Any]) -> Text:
    given = [field for field in setting.fields if field.key in table]
    return joined((say("setting.pair", label=f.label, value=in_words(f, table[f.key])) for f in given), SEMICOLON)
