"""What a table's captions, its sheet's name and its file's name say about all of its figures."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from methodologies.core.text import Catalog, Text
from mrv.readers.dates import Stamp, stamps_in, stamps_of
from mrv.readers.page import Page
from mrv.readers.tables import Table
from mrv.readers.vocabulary.labels import Tag, key, mentions, pattern, without_parts

say = Catalog("mrv.readers", "tables")


@dataclass(frozen=True, slots=True)
class Captions:
    """`when` is the date that they agree on, and `doubt` says why it must not be used, if it must not.

    `years` are those of a caption that spans several. `name` is the reading of a table that has only one.
    """

    texts: list[str]
    about: list[str]
    when: Stamp
    doubt: Text | None
    years: list[int]
    is_from_file_name: bool
    parts: tuple[tuple[str, str], ...]
    name: Tag | None


def captions_of(page: Page, table: Table) -> Captions:
    sheet, file = page.sheet.origin.sheet, PurePath(page.sheet.origin.file).stem
    texts = table.captions or table.title
    titled = _stamps(table.captions) or _stamps(table.title)
    own, tab = _agreed(titled), _agreed([s for s in stamps_of([sheet]) if isinstance(s, Stamp)] or stamps_in(sheet))
    clash = any(a and b and a != b for a, b in ((own.year, tab.year), (own.month, tab.month)))
    doubt = say("title_and_sheet", sheet=sheet) if clash and table.captions == table.title else None
    when = own if clash else Stamp(own.year or tab.year, own.month or tab.month, own.day or tab.day)
    years = sorted({stamp.year for stamp in titled if stamp.year})
    named = _agreed(stamps_in(file))
    # A whole date in a file's name is usually the day of the export.
    from_file = bool(not when.year and not years and named.year and not named.day)
    if from_file:
        when = Stamp(named.year, when.month or named.month, when.day)
    below = [c.text for row in table.body for c in row[:1] if ":" in c.text and mentions("unit_line", c.text)]
    units = list(dict.fromkeys([*table.captions, *table.title, *below]))
    return Captions(
        units, [*texts, sheet, file], when, doubt, years, from_file, _parts(sheet, texts), _name(page, texts)
    )


def is_whole_plant(sheet: str) -> bool:
    return mentions("whole", sheet) or mentions("total", sheet)


def _stamps(texts: list[str]) -> list[Stamp]:
    """A single day that lies outside the year or month of the title is the day of writing."""
    stamps = [stamp for text in texts for stamp in stamps_in(text)]
    days, wider = [s for s in stamps if s.day], [s for s in stamps if not s.day and s.year]
    is_within = any(s.year == day.year and s.month in (0, day.month) for s in wider for day in days)
    return wider if len(days) == 1 and wider and not is_within else stamps


def _agreed(stamps: list[Stamp]) -> Stamp:
    """As much as they have in common."""
    years, months, days = ({getattr(s, part) for s in stamps} - {0} for part in ("year", "month", "day"))
    if len(years) > 1:
        return Stamp()
    month = months.pop() if len(months) == 1 else 0
    return Stamp(min(years, default=0), month, days.pop() if len(days) == 1 and not months else 0)


def _parts(sheet: str, texts: list[str]) -> tuple[tuple[str, str], ...]:
    """By the sheet's name, or else by the nearest caption that says. A shift there is only who was on duty."""
    for text in [sheet, *reversed(texts)]:
        if mentions("whole", text) or (text == sheet and is_whole_plant(sheet)):
            break
        if parts := tuple(part for part in without_parts(text)[0] if part[0] != "shift"):
            return parts
    return ()


def _name(page: Page, texts: list[str]) -> Tag | None:
    for text in [*texts, page.sheet.origin.sheet]:
        tag = page.labels.tag(pattern("title_ends").sub("", key(re.sub(r"\(.*?\)", "", text))))
        if tag.name and not tag.running:
            return tag
    return None
