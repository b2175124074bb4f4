"""A report's HTML as a PDF. layout.typ sets it."""

import logging
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from importlib.resources import files

from methodologies.core.text import joined
from mrv.reporting.document.columns import METRICS
from mrv.reporting.document.font import covered
from mrv.reporting.document.reading import parsed, read_document, say, words
from mrv.reporting.document.typesetter import can_set, compiled

log = logging.getLogger(__name__)


def to_pdf(page: str) -> bytes:
    """A character that no font has, such as an emoji, is shown by its number, with a warning."""
    absent = sorted(c for c in set(words(parsed(page))) if ord(c) not in covered() and not can_set(c))
    if absent:
        log.warning("%s", say("no_glyph", characters=joined(absent)))
    stand_ins = {ord(character): f"[U+{ord(character):04X}]" for character in absent}
    document = _plain(read_document(page), lambda text: text.translate(stand_ins))
    layout = files(__package__).joinpath("layout.typ").read_bytes()
    return compiled(layout, {"document": document, "metrics": METRICS}, "pdf")


def _plain(value: object, lettered: Callable[[str], str]) -> object:
    """As JSON can hold it, each object with the name of its class as its ``kind``."""
    if is_dataclass(value):
        parts = {field.name: _plain(getattr(value, field.name), lettered) for field in fields(value)}
        return {"kind": type(value).__name__, **parts}
    if isinstance(value, tuple):
        return [_plain(item, lettered) for item in value]
    return lettered(value) if isinstance(value, str) else value
