"""The files that a new project starts from: a commented project file, and blank tables."""

import json
import re
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from methodologies.core.problems import Problem, Refusal
from methodologies.core.protocol import Methodology
from methodologies.core.settings import Setting
from methodologies.core.text import Catalog
from methodologies.vocabulary import READINGS, WASTE_TYPES
from mrv.output import write_bytes

say = Catalog("mrv.ingest", "ingest")

_SHAPES = {"date": "2019-01-01", "flag": "true", "number": "0", "integer": "1"}


def write_starter(folder: Path, methodology: Methodology) -> list[Path]:
    """Nothing is filled in for the user: a value that looks right would be taken for theirs."""
    readings = ",".join(f"{name} ({READINGS[name].unit})" for name in methodology.USUAL_READINGS)
    given = {"id": re.sub(r"[^\w-]+", "-", folder.resolve().name).strip("-"), "methodology": methodology.KEY}
    # With a byte-order mark, Excel reads a CSV file as UTF-8.
    contents = {
        "project.toml": "\n".join(_project_lines(methodology, given)).encode("utf-8"),
        "monthly.csv": f"month,{readings}\n".encode("utf-8-sig"),
    }
    if methodology.SAMPLED:
        shares = ",".join(f"{waste} (%)" for waste in WASTE_TYPES)
        contents["samples.csv"] = f"date,sample,point,source,{shares}\n".encode("utf-8-sig")
    if "waste_received" in methodology.READING_NAMES:
        contents["tickets.csv"] = "ticket,time,vehicle,cargo,gross (kg),tare (kg),net (kg)\n".encode("utf-8-sig")
    files = {folder / name: content for name, content in contents.items()}
    if taken := [Problem(say("starter.exists"), str(path)) for path in files if path.exists()]:
        raise Refusal(*taken)
    for path, content in files.items():
        write_bytes(path, content)
    return list(files)


def _project_lines(methodology: Methodology, given: dict[str, str]) -> Iterator[str]:
    yield from _comment(say("starter.heading"))
    # In TOML, plain keys must come before the first table.
    for setting in sorted(methodology.settings(), key=lambda setting: bool(setting.fields)):
        yield ""
        yield from _described(setting)
        if setting.fields:
            yield f"[{setting.key}]" if setting.kind == "table" else f"# [[{setting.key}]]"
            for field in setting.fields:
                yield f"{_blank(field)}  # {field.label}" + (f" ({field.unit})" if field.unit else "")
                yield from _choices(field)
        else:
            value = given.get(setting.key, setting.default)
            if value is None:
                yield _blank(setting, methodology.USUAL_READINGS)
            else:
                yield f"{setting.key} = {json.dumps(value, ensure_ascii=False)}"
    yield ""


def _described(setting: Setting) -> Iterator[str]:
    yield from _comment(say("starter.required", label=setting.label) if setting.required else setting.label)
    yield from _comment(setting.help or "")
    yield from _choices(setting)


def _choices(setting: Setting) -> Iterator[str]:
    return (f"#   {name}: {label}" for name, label in setting.choices.items() if setting.kind != "text")


def _blank(setting: Setting, usual: Sequence[str] = ()) -> str:
    if setting.kind == "choices":
        # A list is shown with one of its choices, a usual reading if there is one among them.
        example = next((name for name in usual if name in setting.choices), next(iter(setting.choices)))
        return f'# {setting.key} = ["{example}"]'
    return f"# {setting.key} = " + _SHAPES.get(setting.kind, '""')


def _comment(text: object) -> Iterator[str]:
    return (f"# {line}" for line in textwrap.wrap(str(text), 110))
