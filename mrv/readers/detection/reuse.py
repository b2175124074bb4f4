"""Using a layout that a person confirmed on another file: next month's, or a sister plant's."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from methodologies.core.text import Catalog, Text, joined
from mrv.readers.cells import Area, column_letters, shown
from mrv.readers.detection.captions import Caption, Captions
from mrv.readers.detection.tables import Draft
from mrv.readers.detection.topics import topic_of
from mrv.readers.layout.lines import Line, split_headings
from mrv.readers.layout.model import Dates, Heading, Kind, Layout, Rule, Table, Use
from mrv.readers.vocabulary.labels import Labels, key, mentions, pattern

say = Catalog("mrv.readers", "layouts")

#: The share of their labels that two tables must have in common to be taken for the same.
_ALIKE = 0.6


@dataclass(frozen=True)
class Known:
    """A table of a layout that a person confirmed. `name` is empty for the layout that was given with the import."""

    name: str
    layout: Layout
    table: Table

    def moved_headings(self, area: Area) -> dict[str, Heading]:
        """Its headings, for a table that starts at another cell. Those that this moves off the sheet are dropped."""
        first = self.table.places[0].cells
        rows, columns = split_headings(self.table.headings)
        down, across = area.top - first.top, area.left - first.left
        moved = {str(row + down + 1): role for row, role in rows.items() if row + down >= 0}
        return moved | {column_letters(at + across): role for at, role in columns.items() if at + across >= 0}


def likeness(known: Known, draft: Draft) -> float:
    """From 0 to 1. The labels of dated rows, such as the remarks of a ledger, differ from month to month."""
    table, lines = known.table, draft.lines
    if table.kind == Kind.TICKETS or lines.rows or lines.columns:
        shares = [_shared(own, rules) for own, rules in ((lines.rows, table.rows), (lines.columns, table.columns))]
        counted = [share for share in shares if share is not None]
        return min(counted, default=0.0)
    return 0.0


def _shared(lines: list[Line], rules: Mapping[str, Rule]) -> float | None:
    labels = {line.label for line in lines if line.label}
    if not rules or not labels or any(line.date.stamp and not line.label for line in lines):
        return None if any(line.date.stamp for line in lines) or not (rules or labels) else 0.0 if rules else None
    known = {re.sub(r" #\d+$", "", label) for label in rules}
    return len(labels & known) / max(len(labels), len(known & labels) + len(known - labels) / 2)


def best_match(candidates: list[Known], draft: Draft) -> tuple[Known, Draft] | None:
    """With the draft as that table's own headings read it."""
    found = []
    for known in candidates:
        moved = replace(draft, headings=known.moved_headings(draft.place.cells))
        for each in (moved, draft) if moved.headings != draft.headings else (draft,):
            if (share := likeness(known, each)) >= _ALIKE and _is_about_the_same(known, draft):
                found.append((share, known, each))
    best = max(found, key=lambda match: match[0], default=None)
    return best and (best[1], best[2])


def _is_about_the_same(known: Known, draft: Draft) -> bool:
    """月份 | 电量 may be power sold in one file and power bought in the next, and only the title tells."""
    table, labels = known.table, draft.labels
    own = draft.table(table.kind)
    titles = {undated(title): title for title in (*draft.captions.own_titles, own.title)}
    if all(pattern("unit_in_title").search(title) for title in draft.captions.own_titles):
        titles[""] = ""  # Earlier releases stored no title where it also gave the unit.
    if known.name and undated(table.title) not in titles:
        return False

    def means(title: str, tab: str, file: str) -> str:
        captions = Captions([Caption(title, 0, 0)], [], tab, [PurePosixPath(file).stem])
        return topic_of(captions, [], labels).means

    sheet = draft.grid.sheet
    is_told_by_labels = not table.rule.means and any(
        rule.means for rule in (*table.rows.values(), *table.columns.values())
    )
    then = means(table.title, table.places[0].sheet, known.layout.file)
    now = means(titles.get(undated(table.title), own.title), sheet.name, sheet.origin.file)
    return then == now or (is_told_by_labels and not (then and now))


def undated(title: str) -> str:
    return re.sub(r"[\d〇一二三四五六七八九十]+(?:年度?|月份?|日|季度)|\d{4,}", "", key(title))


def informed(draft: Draft, table: Table) -> Draft:
    """With the meanings that a person gave, from which detection may see what the other lines are."""
    mapped = dict(draft.options.mapped)
    for lines, rules in ((draft.lines.rows, table.rows), (draft.lines.columns, table.columns)):
        for line in lines:
            if line.words and (rule := rules.get(line.key) or rules.get(line.label)) and rule.means:
                tag = draft.labels.tag(line.words[-1].text)
                if tag.rest and not rule.parts:
                    mapped.setdefault(key(tag.label), rule.means)
    return replace(
        draft, labels=Labels(mapped) if mapped != draft.options.mapped else draft.labels, means=table.rule.means
    )


def overlaid(detected: Table, known: Known, draft: Draft, *, is_same_file: bool = False) -> Table:
    """What a person confirmed holds. Detection adds only what that leaves open, and the options what they name."""
    table, options = known.table, draft.options
    keeps_units = is_same_file or table.unit_note == detected.unit_note

    def rules(found: Mapping[str, Rule], given: Mapping[str, Rule], lines: list[Line]) -> dict[str, Rule]:
        present = {text for line in lines for text in (line.label, line.key, *(note.text for note in line.notes))}
        remapped = {line.label for line in lines if _is_mapped_now(line, draft.labels, options.mapped_now)}
        kept = {label: rule for label, rule in given.items() if rule.use != Use.ASK and label not in remapped}
        chosen = dict(found) | {label: rule for label, rule in kept.items() if is_same_file or label in present}
        for label in chosen.keys() & found.keys():
            is_captioned = not is_same_file and (chosen[label].means or table.rule.means) in detected.units
            if (found[label].unit and (options.units or not chosen[label].unit)) or not keeps_units or is_captioned:
                chosen[label] = replace(chosen[label], unit=found[label].unit)
        return chosen

    units = {**detected.units, **table.units} if keeps_units else detected.units
    states_months = detected.month_starts != 1 or mentions("calendar_month", *draft.captions.texts)
    is_new_rule = table.rule.use == Use.ASK
    return replace(
        detected,
        kind=table.kind,
        rows=rules(detected.rows, table.rows, draft.lines.rows),
        columns=rules(detected.columns, table.columns, draft.lines.columns),
        rule=detected.rule if is_new_rule else table.rule if is_same_file else _carried(table.rule, detected.rule),
        dates=detected.dates
        if table.dates == Dates.ASK or not (is_same_file or table.dates != Dates.AS_WRITTEN)
        else table.dates,
        month_starts=detected.month_starts if states_months and not is_same_file else table.month_starts,
        rollover=table.rollover if is_same_file else detected.rollover,
        every_shift_samples=table.every_shift_samples if is_same_file else detected.every_shift_samples,
        point=table.point if is_same_file else detected.point or table.point,
        units={**units, **detected.units} if options.units or not is_same_file else units,
        densities={**detected.densities, **table.densities}
        if is_same_file and not options.densities
        else {**table.densities, **detected.densities},
        values={
            **detected.values,
            **{
                text: word for text, word in table.values.items() if word != "?" and key(text) not in options.mapped_now
            },
        },
    )


def _carried(given: Rule, detected: Rule) -> Rule:
    """The phase that a sheet is for, its multiplier, and whether it is a plan or void, are read from each file."""
    if detected.use == Use.SKIP or detected.means in ("void", "outgoing") or given.means in ("void", "outgoing"):
        return detected
    use = detected.use if given.use == Use.CHECK or given.why in ("plan", "dry") else given.use
    return replace(given, use=use, parts=detected.parts, multiplier=detected.multiplier or given.multiplier)


def _is_mapped_now(line: Line, labels: Labels, mapped: frozenset[str]) -> bool:
    return any(key(labels.tag(cell.text).label) in mapped for cell in line.words)


def differences(known: Known, table: Table) -> Iterator[Text]:
    """How a table differs from the one that was confirmed."""
    was, now = ({*each.rows, *each.columns} for each in (known.table, table))
    name = known.name or say("given")
    if new := sorted(now - was):
        yield say("new_labels", name=name, labels=joined(map(shown, new[:20])))
    counted = {
        label for rules in (known.table.rows, known.table.columns) for label, rule in rules.items() if rule.means
    }
    if gone := sorted(counted - now):
        yield say("lost_labels", name=name, labels=joined(map(shown, gone[:20])))
    if known.table.unit_note != table.unit_note:
        yield say("other_units", name=name, was=known.table.unit_note or "—", now=table.unit_note or "—")
