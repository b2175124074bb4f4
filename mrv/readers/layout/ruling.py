"""A table's rules, joined to its lines: what is to be done with each row, each column and each cell."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from methodologies.core.text import Text
from mrv.readers.cells import shown
from mrv.readers.grid import NUMBER, Grid
from mrv.readers.layout.lines import Line, Lines
from mrv.readers.layout.model import Heading, Rule, Table, Use
from mrv.readers.layout.page import reason
from mrv.readers.vocabulary.materials import cofired_kind, likely_reading

#: The uses of a line whose figures go no further.
CLOSED = frozenset({Use.SKIP, Use.ASK})
#: The reasons that do not show an amount to be harmless, as "a price" or "a plan" do.
#: A person's own words have no code.
OPEN_REASONS = ("", *(f"aside.{why}" for why in ("ignored", "other", "other_waste", "mixed", "subset", "unknown")))
_YES = frozenset({"是", "y", "yes", "true", "1", "√", "✓"})
_MARKS = {Heading.VOID: Rule(use=Use.SKIP, why="void"), Heading.ESTIMATED: Rule(estimated=True)}
#: Of two uses that meet in a cell, the earlier in this list holds.
_STRONGEST_FIRST = [Use.SKIP, Use.ASK, Use.RUNNING, Use.MULTIPLIER, Use.DENSITY, Use.OPENING, Use.PREVIOUS, Use.CURRENT]
_STRONGEST_FIRST += [Use.REGISTER, Use.STOCK_START, Use.STOCK_IN, Use.STOCK_END, Use.CHECK, Use.BILLED, Use.TOTAL]
_STRONGEST_FIRST += [Use.COUNT]

#: Cells, each as its row and column.
Places = list[tuple[int, int]]


@dataclass(slots=True)
class Ruled:
    line: Line
    rule: Rule


class Closed(NamedTuple):
    """A line that is not read, with the `places` of its numbers. `label` and `why` are as the summary gives them."""

    line: Line
    rule: Rule
    places: Places
    label: str
    why: Text


class Ruling:
    """It rests on no figure, so the sheets of a daily report, which share their lines, share one ruling too.

    `strays` are the columns that the header says nothing of. `columns` are the others.
    """

    def __init__(self, table: Table, lines: Lines, grid: Grid) -> None:
        self.table, self.lines, struck = table, lines, grid.sheet.struck
        self._kinds = grid.kinds
        self.rows = [Ruled(line, _rule_of(line, table.rows, struck)) for line in lines.rows]
        self.all_columns = [Ruled(line, _rule_of(line, table.columns, struck)) for line in lines.columns]
        headed = [each for each in self.all_columns if _is_headed(each.line)]
        self.columns = headed or self.all_columns
        self.strays = [line for line in lines.columns if not _is_headed(line)] if headed else []

    @cached_property
    def open_rows(self) -> list[tuple[Ruled, list[tuple[Ruled, Rule]]]]:
        """The rows that are read, each with the columns that are read and the rule where it crosses them."""
        columns = [column for column in self.columns if column.rule.use not in CLOSED]
        rows = [row for row in self.rows if row.rule.use not in CLOSED and (row.rule.means or not row.line.is_section)]
        along = {
            rule: [(column, _rule_at(rule, column.rule, self.table.rule)) for column in columns]
            for rule in {row.rule for row in rows}
        }
        return [(row, along[row.rule]) for row in rows]

    @cached_property
    def closed(self) -> list[Closed]:
        """Those that hold numbers. What one line skips raises no question in the other."""
        unskipped_columns = [column for column in self.columns if column.rule.use != Use.SKIP]
        unskipped_rows = [row for row in self.rows if row.rule.use != Use.SKIP]
        open_rows = [row for row in self.rows if row.rule.use not in CLOSED]
        found = [
            (row, self._numbers([row], self.columns if row.rule.use == Use.SKIP else unskipped_columns))
            for row in self.rows
            if row.rule.use in CLOSED
        ]
        found += [
            (column, self._numbers(unskipped_rows if column.rule.use == Use.SKIP else open_rows, [column]))
            for column in self.columns
            if column.rule.use in CLOSED
        ]
        return [_closed(ruled.line, ruled.rule, places) for ruled, places in found if places]

    @cached_property
    def suspect_rows(self) -> list[Ruled]:
        return list(filter(_is_suspect, self.rows))

    @cached_property
    def suspect_columns(self) -> list[Ruled]:
        return list(filter(_is_suspect, self.all_columns))

    def _numbers(self, rows: list[Ruled], columns: list[Ruled]) -> Places:
        places = [(row.line.index, column.line.index) for row in rows for column in columns]
        return [(row, column) for row, column in places if self._kinds[row][column] == NUMBER]


def _closed(line: Line, rule: Rule, places: Places) -> Closed:
    why = "unknown" if rule.use == Use.ASK and rule.why != "mixed" else rule.why
    return Closed(line, rule, places, shown(line.bare_label), reason(why))


def _is_suspect(ruled: Ruled) -> bool:
    """Whether the line is not read, although its label suggests fuel or waste."""
    line, rule = ruled.line, ruled.rule
    if not _may_be_fuel_or_waste(line.bare_label):
        return False
    return rule.use == Use.ASK or (rule.use == Use.SKIP and reason(rule.why).code in OPEN_REASONS)


@lru_cache(maxsize=2**12)
def _may_be_fuel_or_waste(label: str) -> bool:
    return bool(cofired_kind(label) or likely_reading(label))


@lru_cache(maxsize=2**12)
def _combined(*rules: Rule) -> Rule:
    """One rule that says what they all say. Each takes precedence over those after it."""
    strongest = min(rules, key=lambda rule: _STRONGEST_FIRST.index(rule.use))
    return Rule(
        means=next((rule.means for rule in rules if rule.means), ""),
        unit=next((rule.unit for rule in rules if rule.unit), ""),
        use=strongest.use,
        why=strongest.why,
        parts=tuple(sorted(dict(part for rule in reversed(rules) for part in rule.parts).items())),
        rank=sum(rule.rank for rule in rules),
        multiplier=next((rule.multiplier for rule in rules if rule.multiplier is not None), None),
        estimated=any(rule.estimated for rule in rules),
    )


def _is_headed(line: Line) -> bool:
    return bool(line.label or line.date.cells or line.about)


def _rule_of(line: Line, known: Mapping[str, Rule], struck: Set[tuple[int, int]]) -> Rule:
    rules = line.rules(known) or [Rule(use=Use.ASK)]
    for role, rule in _MARKS.items():
        if role in line.about and line.about[role].text.casefold() in _YES:
            rules.append(rule)
    if struck:
        own = [*line.words[-1:], *line.date.cells[-1:] * (not line.words), *line.about.values()]
        if any((cell.row, cell.column) in struck for cell in own):
            rules.append(Rule(use=Use.SKIP, why="struck"))
    return rules[0] if len(rules) == 1 else _combined(*rules)


def _rule_at(row: Rule, column: Rule, table: Rule) -> Rule:
    rule = _combined(row, column, table)
    if row.means and column.means and row.means != column.means:
        return replace(rule, use=Use.SKIP, why="two_meanings")
    if not rule.means and rule.use not in (Use.MULTIPLIER, Use.DENSITY, Use.SKIP):
        return replace(rule, use=Use.SKIP, why="unlabelled")
    return rule
