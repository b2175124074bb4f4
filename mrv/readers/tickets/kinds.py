"""What each ticket carried, or why it does not count. What is not known is asked about, never guessed."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from methodologies.core.text import Catalog
from mrv.readers.cells import address, is_blank
from mrv.readers.notes import LISTED
from mrv.readers.tickets.cells import Array
from mrv.readers.tickets.chunk import Chunk
from mrv.readers.tickets.header import NO_CARGO
from mrv.readers.tickets.tally import KINDS, UNKNOWN, VOID, WASTE
from mrv.readers.vocabulary.labels import IGNORE, Labels, key, mentions, pattern

say = Catalog("mrv.readers", "tickets")


def kinds_of(chunk: Chunk, is_ticket: Array) -> Array:
    """For each row, an index into `KINDS`. Any column may set a ticket aside, and a title all of them."""
    labels, header = chunk.export.labels, chunk.header
    kinds = carried = _meanings(chunk, "cargo", partial(_cargo, labels))
    if (of_all := chunk.page.table.rule.means) in ("outgoing", "void"):
        kinds = np.where(np.isin(kinds, (WASTE, UNKNOWN)), KINDS.index(of_all), kinds)
    struck = chunk.rows_among(at for at in chunk.page.sheet.struck if at[1] in header.roles.values())
    if struck:
        kinds = np.where(np.isin(np.arange(len(kinds)) + chunk.start, list(struck)), VOID, kinds)
        chunk.page.notes.warn_once(chunk.page.sheet.at(address(min(struck), 0)), say("struck"))
    marks: dict[int, Callable[[str], str]] = {at: partial(_mark, labels, role) for at, role in header.marks.items()}
    for column, meaning in (marks | dict.fromkeys(header.others, partial(_remark, labels))).items():
        marked = _meanings(chunk, column, meaning)
        is_open = np.isin(kinds, (WASTE, UNKNOWN))
        _ask(chunk, column, is_ticket & is_open & (marked == UNKNOWN))
        kinds = np.where((marked == VOID) | ((marked != WASTE) & is_open), marked, kinds)
    _ask(chunk, "cargo", is_ticket & (kinds == UNKNOWN) & (carried == UNKNOWN))
    _remember(chunk, is_ticket)
    return kinds


def _remember(chunk: Chunk, is_ticket: Array) -> None:
    """What each cargo and status meant goes into the layout, which must not depend on a later vocabulary."""
    labels = chunk.export.labels
    roles: list[tuple[str | int, str]] = [("cargo", "cargo"), *chunk.header.marks.items()]
    for which, role in roles:
        column = chunk.column(which)
        for text in (column.texts[code] for code in np.unique(column.codes[is_ticket])[:LISTED]):
            if role == "cargo" and (text or which == "cargo"):
                chunk.export.met[text or NO_CARGO] = _cargo(labels, text) or "?"
            elif role == "status" and not is_blank(text):
                chunk.export.met[text] = {"waste": "valid", "": "?"}.get(mark := _mark(labels, role, text), mark)


def _meanings(chunk: Chunk, which: str | int, meaning: Callable[[str], str]) -> Array:
    return chunk.column(which).spread(lambda text: KINDS.index(meaning(text)), np.int8)


def _ask(chunk: Chunk, which: str | int, is_unknown: Array) -> None:
    rows, column = np.flatnonzero(is_unknown), chunk.column(which)
    is_cargo = isinstance(which, str) or chunk.header.marks.get(which) == "cargo"
    for at in rows[np.unique(column.codes[rows], return_index=True)[1]][:LISTED].tolist():
        chunk.export.tally.ask(chunk.page, chunk.cell(at, which), column.text(at) or NO_CARGO, is_cargo)


def _cargo(labels: Labels, text: str) -> str:
    if cargo := labels.find("cargoes", text or NO_CARGO):
        return "not_waste" if cargo == IGNORE else cargo
    if pattern("void").search(text) or labels.find("statuses", text) == "void":
        return "void"
    tag = labels.tag(text)
    if cargo := labels.guess("cargoes", text):
        return "" if "municipal" in tag.things and cargo == "not_waste" else cargo
    if "other_waste" in tag.things:
        return "" if "municipal" in tag.things else "not_waste"
    return "waste" if tag.things == ("municipal",) and not tag.asides and len(tag.rest) <= 4 else ""


def _mark(labels: Labels, role: str, text: str) -> str:
    """``waste`` stands for a mark that changes nothing."""
    if role == "cargo":
        return "waste" if is_blank(text) else _cargo(labels, text)
    if role == "direction":
        return "outgoing" if pattern("outgoing").search(key(text)) else _remark(labels, text)
    status, answer = labels.guess("statuses", text), labels.find("answers", text)
    if is_blank(text) or status == "valid" or (role, answer) in (("void_mark", "no"), ("valid_mark", "yes")):
        return "waste"
    is_dated = role == "void_mark" and re.match(r"20\d\d[-/年]", text)  # 作废时间
    return "void" if status or (answer and role != "status") or is_dated or pattern("void").search(text) else ""


def _remark(labels: Labels, text: str) -> str:
    is_word = not text[:1].isdigit() and len(text) < 12
    if pattern("void").search(text) or (is_word and labels.find("statuses", text) == "void"):
        return "void"
    if is_word and not text.isascii() and not labels.is_mapped(text):
        return "void" if mentions("turned_away", text) else "not_waste" if mentions("other_load", text) else "waste"
    return "waste"
