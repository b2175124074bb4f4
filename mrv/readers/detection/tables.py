"""From a block of a sheet, with its headings, to a table of a layout."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from difflib import get_close_matches
from functools import cached_property

from methodologies.vocabulary import POINTS, READINGS
from mrv.readers.cells import Cell
from mrv.readers.detection.arithmetic import Numbers
from mrv.readers.detection.captions import Captions
from mrv.readers.detection.dating import dates_of, days_of, is_once_a_month
from mrv.readers.detection.measures import densities_for, unit_by_subject, unit_for, usual_units
from mrv.readers.detection.periods import month_starts
from mrv.readers.detection.readings import Axis, settle
from mrv.readers.detection.remarks import remark_rules
from mrv.readers.detection.rows import heading_role
from mrv.readers.detection.samples import is_dry_basis, sample_rules
from mrv.readers.detection.senses import Context, Sense, sense_of
from mrv.readers.detection.topics import Topic, parts_of, topic_of
from mrv.readers.grid import TEXT, Grid
from mrv.readers.layout.lines import Line, Lines, lines_of, split_headings
from mrv.readers.layout.model import Dates, Heading, Kind, Place, Rule, Table, Use
from mrv.readers.layout.samples import WHOLE_SAMPLE
from mrv.readers.notes import Notes, Unreadable
from mrv.readers.options import Options
from mrv.readers.vocabulary.labels import IGNORE, Labels, mentions, pattern
from mrv.readers.vocabulary.units import fits


@dataclass
class Draft:
    """A table whose place and headings are known, and whose rules are still to be found.

    `means` is the reading that a person gave the whole table.
    """

    grid: Grid
    place: Place
    headings: Mapping[str, Heading]
    captions: Captions
    labels: Labels
    options: Options
    notes: Notes
    means: str = ""

    @cached_property
    def lines(self) -> Lines:
        return lines_of(self.grid, self.place.cells, self.headings, self.place.period)

    @cached_property
    def corner(self) -> list[Cell]:
        """Where the heading rows and the heading columns cross: the headings' own names."""
        rows, columns = split_headings(self.headings)
        return [cell for cell in dict.fromkeys(self.grid.cell(r, c) for r in rows for c in columns) if cell.text]

    @cached_property
    def headers(self) -> list[str]:
        return [cell.text for cell in (*self.corner, *(cell for line in self.lines.columns for cell in line.words))]

    def table(self, kind: Kind, **said: object) -> Table:
        title = next(iter(self.captions.own_titles[-1:]), "")
        base = Table(kind, (self.place,), self.headings, title=title, unit_note=", ".join(self.captions.units))
        return replace(base, **said)  # type: ignore[arg-type]

    def refuse(self, cell: Cell, error: Unreadable, option: str) -> None:
        self.notes.refuse(self.grid.sheet.at(cell.address), error.cause, option)


def by_label(lines: Sequence[Line], rules: Iterable[Rule]) -> dict[str, Rule]:
    """A label that comes again is listed again only if it means something else there."""
    listed: dict[str, Rule] = {}
    for line, rule in sorted(zip(lines, rules, strict=True), key=lambda pair: pair[0].is_section):
        if line.is_section:
            listed |= {line.label: rule} if line.label not in listed and rule.means else {}
        elif line.label and listed.setdefault(line.label, rule) != rule:
            listed.setdefault(line.key, rule)
        elif not line.label and rule.why == "mixed":
            listed[""] = rule
        elif not line.label and line.notes and rule.use == Use.SKIP:
            telling = [n.text for n in line.notes if mentions("summary", n.text) or mentions("no_sample", n.text)]
            listed |= dict.fromkeys(telling, rule)
    return listed


def sample_table(draft: Draft) -> Table:
    lines, captions, labels = draft.lines, draft.captions, draft.labels
    rows, columns = sample_rules(draft.grid, lines, labels)
    nearest = [*captions.own_titles[:1], *(cell.text for cell in draft.corner)]
    is_dry = is_dry_basis(*captions.own_titles, captions.tab) or any(map(is_dry_basis, nearest))
    is_dry &= not mentions("wet", *(line.label for line in lines.all))
    is_other = mentions("not_a_share", *nearest[:1]) and not mentions(
        "composition", *(pattern("of_each").removed(t) for t in nearest[:1])
    )
    points = {cell.text for line in lines.all if (cell := line.about.get(Heading.POINT))}
    titled = [point for point in POINTS if mentions(point, *captions.texts, captions.tab)]
    is_in_per_cent = "%" in captions.units or any("%" in cell.text for cell in draft.corner)
    return draft.table(
        Kind.SAMPLES,
        rows=by_label(lines.rows, rows),
        columns=by_label(lines.columns, columns),
        rule=Rule(use=Use.SKIP, why="dry" if is_dry else "other") if is_dry or is_other else Rule(),
        point=titled[0] if len(titled) == 1 else "",
        units={WHOLE_SAMPLE: "%"} if is_in_per_cent else {},
        values=_words_in_cells(draft) | {text: labels.guess("points", text) or "?" for text in sorted(points)},
    )


def reading_table(draft: Draft) -> Table:
    lines, captions, period = draft.lines, draft.captions, draft.place.period
    topic = topic_of(captions, draft.headers, draft.labels)
    topic = replace(topic, means=draft.means) if draft.means in READINGS else topic
    rows, columns = _axes(draft, topic)
    days = days_of(lines.all, period)
    has_dates = any(line.date.precision > 1 for line in lines.all)
    is_daily = (
        bool(days) and (len(days) == 1 or not is_once_a_month(days)) if has_dates else bool(period and period.days == 1)
    )
    means = settle(rows, columns, topic, is_daily=is_daily)
    senses = rows.senses + columns.senses
    _check_spelling(draft, senses)
    has_registers = any(sense.rule.use in (Use.PREVIOUS, Use.CURRENT, Use.MULTIPLIER) for sense in senses)
    is_settlement = (
        has_registers
        or Heading.INVOICE in draft.headings.values()
        or mentions("settlement", *captions.about, *draft.headers[:1])
    )
    dates = dates_of(senses, means, period, list(draft.headings.values()), draft.headers, captions)
    units, densities = _measures(draft, senses, means)
    if dates == Dates.ENTRIES:
        for sense in rows.senses:  # Fuel is drawn for one furnace at a time, and each entry counts.
            sense.change(
                parts=()
                if sense.line.date.stamp and Heading.INVOICE not in draft.headings.values()
                else sense.rule.parts
            )
    return draft.table(
        Kind.SETTLEMENT if is_settlement else Kind.READINGS,
        rows=by_label(lines.rows, (s.rule for s in rows.senses)) | remark_rules(rows, draft.labels, draft.headers),
        columns=by_label(lines.columns, (s.rule for s in columns.senses))
        | remark_rules(columns, draft.labels, draft.headers),
        rule=_own_rule(draft, means),
        dates=dates,
        month_starts=month_starts(captions),
        rollover=not _meter_was_changed(draft),
        every_shift_samples=not _has_cod_by_shift(senses),
        units=units,
        densities=densities,
        values=_words_in_cells(draft),
    )


def _axes(draft: Draft, topic: Topic) -> tuple[Axis, Axis]:
    grid, lines, labels = draft.grid, draft.lines, draft.labels
    is_ledger = topic.subject == "fuel" and mentions("ledger", *draft.headers)

    def senses(own: list[Line], across: list[Line], is_rows: bool) -> list[Sense]:
        roles = {cell.column if is_rows else cell.row: heading_role(labels, cell.text) for cell in draft.corner}
        if not is_rows and len(draft.corner) > 1:  # Beside a header, only 表号 | A30771 | A30772 names a row.
            roles = {row: role for row, role in roles.items() if role == "meter" and row > draft.place.cells.top}
        context = Context(labels, topic, _things(across, labels), roles, is_rows, is_ledger)
        return [sense_of(line, context) for line in own]

    rows, columns = senses(lines.rows, lines.columns, True), senses(lines.columns, lines.rows, False)

    def numbers(across: list[Sense], is_rows: bool) -> Numbers:
        amounts = [sense.line for sense in across if sense.rule.use in (Use.COUNT, Use.BILLED, Use.ASK)]
        return Numbers(grid, amounts, is_rows)

    return Axis(rows, numbers(columns, True)), Axis(columns, numbers(rows, False))


def _things(lines: Sequence[Line], labels: Labels) -> frozenset[str]:
    tags = [labels.tag(cell.text) for line in lines for cell in line.words if cell not in line.remarks]
    things = {thing for tag in tags if not tag.asides for thing in tag.things}
    return frozenset(things | {"power" for tag in tags if tag.name.startswith("electricity")})


def _own_rule(draft: Draft, means: str) -> Rule:
    captions = draft.captions
    titles = [pattern("organisation").removed(text) for text in (*captions.own_titles, captions.tab)]
    if mentions("not_actual", *titles) and not mentions("actual", *draft.headers):
        return Rule(use=Use.SKIP, why="plan")
    is_by_period = mentions("of_one_period", *draft.headers) or draft.lines.are_dated
    if mentions("to_date", *titles) and not is_by_period:
        return Rule(use=Use.SKIP, why="plan")
    found = {match[1] for text in captions.texts for match in pattern("multiplier").finditer(text)}
    multiplier = Decimal(found.pop().replace(",", "")) if len(found) == 1 else None
    return Rule(means, parts=parts_of(captions), multiplier=multiplier)


def _measures(draft: Draft, senses: Sequence[Sense], means: str) -> tuple[dict[str, str], dict[str, Decimal]]:
    labels: dict[str, list[str]] = defaultdict(list, {means: []} if means else {})
    for sense in senses:
        name = sense.rule.means
        if name and sense.is_open:
            label = sense.line.bare_label
            labels[name].append(label)
            names = [label, *(draft.labels.tag(cell.text).label for cell in sense.line.words[-1:]), name]
            if draft.options.units:
                _give_unit(draft, sense, names)
    units = {}
    for name in labels:
        with_every = unit_for(
            [], unit_by_subject(name, draft.captions), draft.captions, usual_units(name, draft.captions), draft.options
        )
        corner = [unit for cell in draft.corner if (unit := draft.labels.tag(cell.text).unit)]
        if unit := next(iter(corner), "") or with_every or draft.options.units.get(name.replace("_", ""), ""):
            units[name] = unit
    return units, densities_for(labels, draft.captions, draft.options)


def _give_unit(draft: Draft, sense: Sense, names: list[str]) -> None:
    """The one that the user gave for this label."""
    named = replace(draft.options, units={label: unit for label, unit in draft.options.units.items() if label})
    try:
        usual = usual_units(sense.rule.means, draft.captions)
        unit = unit_for(names, sense.rule.unit, draft.captions, usual, named)
    except Unreadable as error:
        draft.refuse(sense.line.words[-1], error, "unit")
        return
    if unit != unit_for([], sense.rule.unit, draft.captions, usual, named):
        sense.change(unit=unit)


def _words_in_cells(draft: Draft) -> dict[str, str]:
    grid, lines = draft.grid, draft.lines
    texts = {
        grid.text(r.index, c.index) for r in lines.rows for c in lines.columns if grid.kinds[r.index][c.index] == TEXT
    }
    found = {text: draft.labels.find("cell_words", text) for text in sorted(texts)}
    found |= {text: "missing" for text in sorted(texts) if re.fullmatch(r"[<≤] ?0?\.\d+%?", text)}
    return {text: "missing" if word == IGNORE else word for text, word in found.items() if word}


def _has_cod_by_shift(senses: Sequence[Sense]) -> bool:
    """The laboratory often works in the day shift alone."""
    has_shifts = any("shift" in dict(sense.rule.parts) for sense in senses)
    return has_shifts and any(sense.rule.means == "cod" for sense in senses)


def _meter_was_changed(draft: Draft) -> bool:
    notes = [cell for line in draft.lines.all for cell in line.notes]
    columns = {cell.column for cell in draft.corner if heading_role(draft.labels, cell.text) == "meter"}
    has_several = len({cell.text for cell in notes if cell.column in columns}) > 1
    return has_several or mentions("meter_changed", *(cell.text for cell in notes), *draft.captions.texts)


def _check_spelling(draft: Draft, senses: Sequence[Sense]) -> None:
    """Among canonical names, an unknown amount is a mistake to mend. So is an unknown label among dates."""
    is_clean = any(sense.line.bare_label in READINGS for sense in senses)
    dated = {(c.column if s.line in draft.lines.rows else -1 - c.row) for s in senses for c in s.line.date.cells[:1]}
    for sense in senses:
        if sense.rule.use != Use.ASK or not sense.line.words:
            continue
        label, cell = sense.line.bare_label, sense.line.words[-1]
        is_amount = label.isascii() and any(fits(name, sense.rule.unit) for name in READINGS)
        if (is_clean and is_amount) or get_close_matches(label.casefold(), READINGS, n=1, cutoff=0.85):
            sense.change(why="misspelt")
        elif not sense.line.date.stamp and dated & {cell.column, -1 - cell.row} and re.search(r"[\da-z]", cell.text):
            sense.change(why="not_a_date")
