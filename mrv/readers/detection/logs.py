"""Recognising a log of flare gas or of steam by its columns."""

import re
from collections.abc import Sequence
from dataclasses import replace

from mrv.readers.cells import Cell, column_letters
from mrv.readers.detection.blocks import Block
from mrv.readers.detection.measures import unit_for
from mrv.readers.detection.tables import Draft, by_label
from mrv.readers.detection.topics import parts_of
from mrv.readers.layout.lines import Line, split_headings
from mrv.readers.layout.log_rows import MEASURES, log_kind
from mrv.readers.layout.model import Dates, Heading, Kind, Parts, Rule, Table, Use
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.labels import IGNORE, Labels, key, mentions, pattern
from mrv.readers.vocabulary.units import find_unit, split_unit, unit_names
from mrv.readers.vocabulary.words import title_words

_FLAMES = {"yes": "lit", "no": "out"}


def log_headings(draft: Draft, block: Block) -> dict[str, Heading] | None:
    """Those of a log that runs down, or else across. None if the block is no log."""
    down = dict.fromkeys((str(row + 1) for row in block.header_rows), Heading.LABEL)
    for headings in (down, {column_letters(block.area.left): Heading.LABEL}):
        cells = [draft.grid.cell(row, block.area.left) for row in block.area.rows[:12]]
        could_be = headings is down or sum(bool(_role(draft.labels, [cell])[0]) for cell in cells) > 2
        if headings and could_be and _is_log(replace(draft, headings=headings)):
            return headings
    return None


def log_table(draft: Draft) -> Table:
    gauges, labels = _gauges(draft), draft.labels
    roles = _roles(draft)
    rules = [
        _rule(draft, line, role, parts, [role for role, _ in roles])
        for line, (role, parts) in zip(gauges, roles, strict=True)
    ]
    values = {}
    for at, (line, (role, _)) in enumerate(zip(gauges, roles, strict=True)):
        for text in dict.fromkeys(_texts(draft, line)):
            if role == "flame" and text:
                flame = labels.find("flames", text) or labels.find("answers", text)
                values[text] = _FLAMES.get(flame, flame) or "?"
            elif (not at or role in ("time", "day")) and not text[:1].isdigit():
                tag = labels.tag(text)
                values |= {text: "total"} if text and (tag.sums or tag.asides) and len(tag.rest) < 3 else {}
    is_flare = mentions("flare", *(line.label for line in gauges), *draft.captions.about)
    return draft.table(
        Kind.LOG,
        **{"rows" if _is_turned(draft) else "columns": by_label(gauges, rules)},
        rule=Rule("methane_flared" if is_flare else "", parts=parts_of(draft.captions)),
        dates=Dates.MONTHS if any(_heads_months(labels, line) for line in gauges) else Dates.AS_WRITTEN,
        values=values,
    )


def _is_turned(draft: Draft) -> bool:
    return not split_headings(draft.headings)[0]


def _gauges(draft: Draft) -> list[Line]:
    return draft.lines.rows if _is_turned(draft) else draft.lines.columns


def _texts(draft: Draft, gauge: Line) -> list[str]:
    if _is_turned(draft):
        return [draft.grid.cell(gauge.index, line.index).text for line in draft.lines.columns]
    return [draft.grid.cell(line.index, gauge.index).text for line in draft.lines.rows]


def _heads_months(labels: Labels, line: Line) -> bool:
    return any(labels.tag(cell.text).role == "month" for cell in line.words)


def _roles(draft: Draft) -> list[tuple[str, Parts]]:
    roles = [_role(draft.labels, line.words) for line in _gauges(draft)]
    names = {role for role, _ in roles}
    if "feedwater" in names and not names & {"time", "day"}:
        months = [_heads_months(draft.labels, line) for line in _gauges(draft)]
        return [("day", ()) if is_month else found for found, is_month in zip(roles, months, strict=True)]
    return roles


def _is_log(draft: Draft) -> bool:
    gauges, roles = _gauges(draft), _roles(draft)
    shared = {role for role, parts in roles if not parts}
    kinds = (log_kind(shared | {role for role, own in roles if own == parts}) for _, parts in roles)
    if not {"time", "day"} & shared or not any(kinds):
        return False
    timed = gauges[[role for role, _ in roles].index("time" if "time" in shared else "day")]
    has_hours = any(":" in text and not re.search(r" 0?0:00(:00)?$", text) for text in _texts(draft, timed)[:50])
    unused = [line.words[-1] for line, (role, _) in zip(gauges, roles, strict=True) if line.words and not role]
    # A daily report may also list its steam.
    return has_hours or not any(draft.labels.tag(cell.text).name for cell in unused)


def _role(labels: Labels, above: Sequence[Cell]) -> tuple[str, Parts]:
    texts = [split_unit(cell.text)[0] for cell in above]
    texts = texts if any(texts) else [cell.text for cell in above]  # 小时 is a heading as well as a unit.
    if len(texts) == 1 and (role := labels.find("log_headings", texts[0])):
        return role, ()
    if texts and labels.find("log_headings", texts[-1].partition("(")[0]) == "flame":  # 火焰(1=有)
        texts[-1] = texts[-1].partition("(")[0]
    words = title_words(key("".join(texts)))
    numbered = [word for word in words.words if word.name in ("phase", "line")]
    rest = "".join(word.text for word in words.words if word not in numbered)
    for word in ("gauge", "absolute"):
        rest = pattern(word).removed(rest)
    inner = [] if any(labels.find("log_headings", text) == "feedwater" for text in texts[:-1]) else texts[-1:]
    role = next(filter(None, (labels.find("log_headings", text) for text in [rest, *inner])), "")
    return role, tuple((word.name, word.part) for word in numbered)


def _rule(draft: Draft, line: Line, role: str, parts: Parts, roles: Sequence[str]) -> Rule:
    if role == IGNORE:
        return Rule(use=Use.SKIP, why="ignored")
    if not role:
        could_be_flame = "flame" not in roles and mentions("flame", line.label)
        return Rule(use=Use.ASK, why="maybe_flame") if could_be_flame else Rule(use=Use.SKIP, why="other")
    if role not in MEASURES:
        return Rule(role, parts=parts)
    labels, units = zip(*(split_unit(cell.text) for cell in line.words), strict=True)
    written, label = next(filter(None, reversed(units)), ""), next(filter(None, reversed(labels)), role)
    if not written and MEASURES[role] == ("share",):
        written = _share_unit(_texts(draft, line), "".join(labels))
    found = find_unit(written)
    if found and found.measure.startswith("volume") and key(label) in draft.options.units:
        written = ""  # m³ may well mean Nm³, and the user may say so.
    try:
        names = [label, "flow" if role.endswith("flow") else role]
        return Rule(
            role, unit_for(names, written, draft.captions, unit_names(*MEASURES[role]), draft.options), parts=parts
        )
    except Unreadable as error:
        draft.refuse(line.words[-1], error, "unit")
        return Rule(role, written, parts=parts)


def _share_unit(texts: list[str], label: str) -> str:
    """A share above 1 can only be in per cent. Below that, the heading must say that it is a fraction."""
    numbers = [text for text in texts if text[:1].isdigit()]
    if any(text.endswith("%") or text.partition(".")[0].lstrip("0") not in ("", "1") for text in numbers):
        return "%"
    return "fraction" if mentions("fraction", label) else ""
