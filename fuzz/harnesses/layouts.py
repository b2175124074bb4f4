"""A layout in TOML, after one byte that chooses the table to read with it."""

from dataclasses import replace
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from fuzz.harnesses.common import TABLE_WORDS, TABLES, check_file, words
from methodologies.core.problems import Refusal
from mrv.readers.layout.model import Layout
from mrv.readers.layout.stored import as_data
from mrv.readers.layout.toml_text import layout_text, read_layout
from mrv.readers.options import Options
from mrv.readers.reader import read_file, sha256_of

_FILES = [table.encode("utf-8") for table in TABLES]
_CORRECTION = '[[cell]]\ncell = "B3"\nvalue = "7"\nreason = "made up"\n'
_OWN_READING = 'means = "diesel"\nunit = "t"\nperiod = "2021-03"\n'


def _proposed(number: int) -> bytes:
    """Without its comments, on which changes would be wasted."""
    content = read_file("file", BytesIO(_FILES[number]), Options())
    content.close()
    lines = [line.partition("# ")[0] for line in layout_text(content.layout).splitlines()]
    return bytes([number]) + "".join(f"{line}\n" for line in lines if line).encode("utf-8")


SEEDS = [
    *map(_proposed, range(len(_FILES))),
    _proposed(0) + _CORRECTION.encode(),
    _proposed(1) + (_CORRECTION + _OWN_READING).encode(),
]
WORDS = [
    *TABLE_WORDS,
    *words("A B Z ZZZ 9999999 true [] {} 2021-03-05 08:00:00 \\u0000"),
    *words("label date month unit previous current total skip ?"),
    *words("readings settlement samples tickets log diesel waste_fed net time"),
    *(
        f"\n{entry}\n"
        for entry in ("month_starts = 26", "rollover = false", "blank_is_zero = true", 'encoding = "hex"')
    ),
    *(f"\n{entry}\n" for entry in ('B = "date"', '3 = "label"', 'C = "unit"', 'rule = { means = "diesel" }')),
    *(f", {entry}" for entry in ("multiplier = 0", 'use = "total"', 'part = { x = "1" }', "rank = -1", 'unit = "L"')),
]


def check(data: bytes) -> None:
    try:
        layout = _read(data[1:])
    except Refusal:
        return
    written = _read(layout_text(layout).encode("utf-8"))
    assert as_data(written) == as_data(layout), "a layout changed on being written and read"
    file = _FILES[data[0] % len(_FILES) if data else 0]
    for sha256 in (sha256_of(BytesIO(file)), ""):  # As the file's own layout, and as that of another like it.
        check_file(file, Options(layout=replace(layout, sha256=sha256)))


def _read(text: bytes) -> Layout:
    with TemporaryDirectory() as folder:
        (path := Path(folder, "layout.toml")).write_bytes(text)
        return read_layout(path)
