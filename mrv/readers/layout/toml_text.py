"""A layout as commented TOML, for a person to read, correct and use again."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text
from mrv.readers.formats.toml_file import read_toml
from mrv.readers.layout.model import Kind, Layout
from mrv.readers.layout.page import reason
from mrv.readers.layout.stored import as_data, from_data, meanings_in, value_meanings_in

say = Catalog("mrv.readers", "layouts")

_SECTIONS = ("headings", "rows", "columns", "values")


def read_layout(path: Path) -> Layout:
    data = read_toml(path)
    try:
        return from_data(data)
    except Refusal as refusal:
        raise Refusal(*(problem.within(str(path)) for problem in refusal.problems)) from None


def layout_text(layout: Layout, problems: Iterable[Problem] = ()) -> str:
    """The comments are in the language of the moment. `problems` are listed at the top as open questions."""
    return "\n".join(_lines(as_data(layout), list(problems))) + "\n"


def _lines(data: Mapping[str, Any], problems: list[Problem]) -> Iterator[str]:
    yield from _comment(say("comment.head"))
    for problem in problems:
        yield from _comment(say("comment.question", text=" ".join(str(problem).split())))
    yield ""
    yield from (_entry(name, value) for name, value in data.items() if name not in ("table", "cell"))
    explained: set[str] = set()
    for table in data.get("table", []):
        yield from _table_lines(table, explained)
    yield ""
    yield from _comment(say("comment.cell"))
    for correction in data.get("cell", []):
        yield from ("", "[[cell]]", *(_entry(name, value) for name, value in correction.items()))


def _table_lines(table: Mapping[str, Any], explained: set[str]) -> Iterator[str]:
    """Each kind of entry is explained where it first comes."""
    kind = Kind(table["kind"])
    meanings = ", ".join(name for name in meanings_in(kind) if "." not in name)

    def explain(topic: str, **facts: str) -> Iterator[str]:
        if (which := f"{topic} {facts}") not in explained:
            explained.add(which)
            yield from _comment(say(f"comment.{topic}", **facts))

    yield ""
    yield from explain("table")
    yield "[[table]]"
    for name, value in table.items():
        if name == "places":
            yield from ("places = [", *(f"    {_value(place)}," for place in value), "]")
        elif name not in _SECTIONS:
            yield _entry(name, value) + _remark(value)
    for section in (name for name in _SECTIONS if name in table):
        yield ""
        if section == "headings":
            yield from explain("headings")
        elif section == "values":
            yield from explain("values", meanings=", ".join(value_meanings_in(kind)))
        else:
            yield from explain("rules")
            yield from explain("means", meanings=meanings)
        yield f"[table.{section}]"
        yield from (_entry(name, value) + _remark(value) for name, value in table[section].items())


def _remark(value: Any) -> str:
    if value == "?" or (isinstance(value, dict) and value.get("use") == "?"):
        return f"  # {say('comment.open')}"
    is_worded = isinstance(value, dict) and value.get("use") == "skip" and reason(value.get("why", "")).code
    return f"  # {reason(value.get('why', ''))}" if is_worded else ""


def _comment(text: Text) -> Iterator[str]:
    printable = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in str(text))
    return (f"# {line}".rstrip() for line in printable.split("\n"))


def _entry(name: str, value: Any) -> str:
    return f"{name if re.fullmatch('[A-Za-z0-9_]+', name) else _value(name)} = {_value(value)}"


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_entry(*item) for item in value.items()) + " }" if value else "{}"
    # TOML writes text, whole numbers and truth as JSON does, but for this one control character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
