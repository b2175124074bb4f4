"""The rows and columns that may be headings, and the choice among those that would say the same thing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from methodologies.core.text import Text
from mrv.readers.cells import Cell, is_blank
from mrv.readers.dates import Stamp
from mrv.readers.detection.captions import Captions
from mrv.readers.detection.rows import DATE_ROLES, names_a_subject
from mrv.readers.layout.line_dates import dates_and_words
from mrv.readers.layout.model import DATE_HEADINGS, Heading
from mrv.readers.vocabulary.labels import Labels, key, mentions, pattern

#: Headings of the parts into which a figure is split.
PART_ROLES = frozenset({"part", "meter", "place", "time_of_use"})


@dataclass
class Strip:
    """A row or a column that may be a heading: the `cells` that it has along the figures, and those that name it."""

    name: str
    cells: list[Cell]
    titles: list[str]
    role: str
    heading: Heading | None = None

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in dict.fromkeys(self.cells) if not is_blank(cell.text)]


def stamps_along(strip: Strip, heading: Heading) -> list[Stamp | Text]:
    return [stamp for stamp, _ in dates_and_words(strip.filled, heading) if stamp is not None]


def choose_dates(strips: Sequence[Strip], captions: Captions) -> None:
    """The period billed holds over the day of billing, and the day of sampling over that of testing."""
    dated = [strip for strip in strips if strip.heading in DATE_HEADINGS]
    if {Heading.START, Heading.END} - {strip.heading for strip in dated}:
        for strip in dated:
            strip.heading = Heading.DATE if strip.heading in (Heading.START, Heading.END) else strip.heading

    def precision(strip: Strip) -> str:
        stamps = [stamp for stamp in stamps_along(strip, strip.heading or Heading.PERIOD) if isinstance(stamp, Stamp)]
        kinds = (
            "span" if s.since else "day" if s.day else "month" if s.month else "year" if s.year else "clock"
            for s in stamps
        )
        return (
            strip.heading
            if strip.heading in (Heading.START, Heading.END)
            else "".join(kind for kind, _ in Counter(kinds).most_common(1))
        )

    def is_secondary(strip: Strip) -> bool:
        return strip.role == "tested" or mentions("secondary_date", *strip.titles)

    kinds = {strip.name: precision(strip) for strip in dated}
    has_period = any(kinds[s.name] in ("month", "span", "start") or s.heading == Heading.MONTH for s in dated)
    is_settlement = mentions("settlement", *captions.about, *(title for strip in dated for title in strip.titles))
    taken: set[str] = set()
    for strip in sorted(dated, key=is_secondary):
        kind = kinds[strip.name]
        is_spare_day = (
            kind in ("day", "clock")
            and has_period
            and strip.heading != Heading.MONTH
            and (is_secondary(strip) or is_settlement or _is_of_other_months(strip, dated))
        )
        if (len(dated) > 1 and (is_spare_day or kind in taken or not kind) and not strip.name.isdecimal()) or (
            len(dated) > 1 and kind in taken and strip.role in DATE_ROLES
        ):
            strip.heading = Heading.NOTE
        taken.add(kind if strip.heading != Heading.NOTE else "")


def _is_of_other_months(days: Strip, dated: Sequence[Strip]) -> bool:
    """Whether its days mostly lie outside the months beside them, as those of payment do."""
    for months in (strip for strip in dated if strip.heading == Heading.MONTH):
        both = zip(dates_and_words(days.cells, Heading.DATE), dates_and_words(months.cells, Heading.MONTH), strict=True)
        pairs = [(a.month, b.month) for (a, _), (b, _) in both if isinstance(a, Stamp) and isinstance(b, Stamp)]
        if sum(0 < one != other > 0 for one, other in pairs) * 2 > len(pairs):
            return True
    return False


def choose_names(strips: Sequence[Strip]) -> None:
    """A sample's number names it better than its name does."""
    if any(strip.role == "sample" for strip in strips):
        for strip in strips:
            if strip.role == "sample_name" and strip.heading == Heading.SAMPLE:
                strip.heading = Heading.NOTE


def choose_labels(columns: Sequence[Strip], labels: Labels) -> None:
    """A column of words is part of the rows' labels if it says what they are, or is needed to tell them apart."""
    is_dated = any(strip.heading in DATE_HEADINGS for strip in columns)
    for strip in columns:  # Among sources, a remark of 污泥 says what that one brought.
        if strip.heading == Heading.NOTE and not is_dated and mentions("other_load", *(c.text for c in strip.filled)):
            strip.heading = Heading.LABEL
    worded = [strip for strip in columns if strip.heading in (Heading.LABEL, Heading.POINT)]
    first_figure = next(
        (at for at, strip in enumerate(columns) if strip.heading is None and strip.filled), len(columns)
    )
    is_ledger = is_dated and any(pattern("ledger").search(title) for strip in columns for title in strip.titles)
    has_types = any(labels.waste_type(text) for s in columns for text in (*s.titles, *(c.text for c in s.filled)))
    chosen = [strip for strip in columns if strip.heading in DATE_HEADINGS | {Heading.INVOICE, Heading.SAMPLE}]
    doubtful = []
    for strip in worded:
        if strip.heading == Heading.POINT and has_types:
            continue
        strip.heading = Heading.LABEL
        if _says_what(strip, labels, is_ledger) or (not is_dated and columns.index(strip) < first_figure):
            chosen.append(strip)
        else:
            doubtful.append(strip)
    for strip in columns:  # 来源 says where a figure was taken from, or where the waste came from.
        if strip.heading == Heading.SOURCE and not has_types and _distinct([*chosen, strip]) > _distinct(chosen):
            strip.heading = Heading.LABEL if "来源" in map(key, strip.titles) else strip.heading
            chosen.append(strip)
    for strip in doubtful:
        is_likely = strip.role in PART_ROLES or strip.role == "item" or _has_parts(strip, labels)
        tells_apart = _distinct([*chosen, strip]) > _distinct(chosen)
        if (
            tells_apart
            and not is_ledger
            and (is_likely or mentions("gate_summary", *(t for s in columns for t in s.titles)))
        ):
            chosen.append(strip)
        else:
            strip.heading = Heading.NOTE


def _says_what(strip: Strip, labels: Labels, is_ledger: bool) -> bool:
    tags = [tag for cell in strip.filled if not (tag := labels.tag(cell.text)).is_sum]
    if any(
        tag.is_mapped or (len(tag.text) < 10 and mentions("dry", tag.text)) or mentions("other_load", tag.text)
        for tag in tags
    ):
        return True
    telling = [
        tag
        for tag in tags
        if names_a_subject(labels, tag.text)
        or (not tag.rest and {"outlet", "plan", "check_meter", "reactive"} & set(tag.asides))
        or (
            not tag.rest
            and not is_ledger
            and any(level in ("phase", "line", "time_of_use") for level, _ in tag.words.parts)
        )
    ]
    return len(telling) * (2 if is_ledger or strip.role != "item" else 10) > len(tags)


def _has_parts(strip: Strip, labels: Labels) -> bool:
    return sum(bool(labels.tag(cell.text).words.parts) for cell in strip.filled) * 2 > len(strip.filled)


def _distinct(strips: Sequence[Strip]) -> int:
    """How many rows these columns tell apart. A blank stands for the cell above."""
    columns = []
    for strip in strips:
        last = ""
        columns.append([last := cell.text or last for cell in strip.cells])
    return len(set(zip(*columns, strict=True))) if columns else 1
