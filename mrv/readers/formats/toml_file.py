"""Reading a TOML file as Notepad may have saved it."""

import re
import tomllib
from pathlib import Path
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.encoding import decode

say = Catalog("mrv.readers", "toml")

_MOST_BYTES = 2**20
_LINE = re.compile(r"\(at line (\d+), column \d+\)")
#: What a Chinese input method types in place of TOML's own punctuation.
_FULL_WIDTH = re.compile("[“”‘’＂＝，［］【】＃\u3000\u00a0０-９]")


def read_toml(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        cause = "missing" if isinstance(error, FileNotFoundError) else "unreadable"
        raise Refusal(Problem(say(cause, detail=error.strerror), str(path))) from None
    try:
        if len(data) > _MOST_BYTES:
            raise Refusal(say("too_large"))
        return _parse(decode(data))
    except Refusal as refusal:
        raise Refusal(*(problem.within(str(path)) for problem in refusal.problems)) from None


def _parse(text: str) -> dict[str, Any]:
    lines = re.split("\r\n|\r|\n", text.rstrip("\x1a"))
    try:
        return tomllib.loads("\n".join(lines) + "\n")
    except (ValueError, RecursionError) as error:
        found = _LINE.search(str(error))
        if not found:
            raise Refusal(say("unfinished")) from None
        line = lines[int(found[1]) - 1].strip()
        stray = _FULL_WIDTH.search(re.sub(r'"[^"]*"|#.*', "", lines[int(found[1]) - 1]))
        if stray:
            cause = say("full_width", line=line, character=stray[0])
        else:
            cause = say("twice" if re.match("Cannot (overwrite|declare)", str(error)) else "syntax", line=line)
        raise Refusal(Problem(cause, say("line", number=found[1]))) from None
