"""How a methodology's own figures are laid out. The terminal, the pages, the reports and the workbook all follow it.

An outline names figures and holds no values, so it serves a frozen submission as well as today's result.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from methodologies.core.result import BASELINE, ISSUABLE, LEAKAGE, PROJECT_EMISSIONS, REDUCTION, YearResult
from methodologies.core.text import Text


@dataclass(frozen=True, slots=True)
class Line:
    """A row of the result's table. With `only_if`, it stands only in the years for which that is true."""

    symbol: str
    only_if: Callable[[YearResult], bool] | None = None
    is_total: bool = False
    #: Worded "of which", as a part of the row above.
    is_part: bool = False


@dataclass(frozen=True, slots=True)
class YearlyCondition:
    """A test that each year must pass to issue anything.

    `symbol` is the figure that is 1 if it passes, and `measure` the figure that is tested. `text` states the
    condition, `heading` is a short name for it, and `failure` says that year ``{year}`` fails it.
    """

    symbol: str
    measure: str
    text: Text
    heading: Text
    failure: Text

    def is_met(self, year: YearResult) -> bool | None:
        """None while the data for it are missing."""
        value = year.figures[self.symbol].value
        return None if value is None else bool(value)


def _no_remarks(_year: YearResult) -> Sequence[Text]:
    return ()


@dataclass(frozen=True)
class Outline:
    #: The components of the baseline, and those of the project emissions.
    baseline: Sequence[Line]
    emissions: Sequence[Line]
    conditions: Sequence[YearlyCondition] = ()
    #: The rows that lead from the reduction to the issuable credits, and a name for that part of the calculation.
    ledger: Sequence[Line] = ()
    ledger_heading: Text | None = None
    #: The row of the ledger that later years must repay, if losses are carried over.
    deficit: str = ""
    #: What a reader of a year's figures must know besides.
    remarks: Callable[[YearResult], Sequence[Text]] = _no_remarks
    #: The figures on the workbook's first sheet, where they are not those of the result's table.
    workbook: Sequence[str] = ()
    #: How the methodology asks for each reading to be measured.
    methods: Mapping[str, Text] = field(default_factory=dict)
    #: The settings that identify the plant, besides its name, its id and its owner.
    identity: Sequence[str] = ()

    @property
    def lines(self) -> list[Line]:
        """Every row that the result's table can have."""
        return [
            *self.baseline,
            Line(BASELINE, is_total=True),
            *self.emissions,
            Line(PROJECT_EMISSIONS, is_total=True),
            Line(LEAKAGE),
            Line(REDUCTION, is_total=True),
            *self.ledger,
            Line(ISSUABLE, is_total=True),
        ]

    def lines_of(self, year: YearResult) -> list[Line]:
        return [line for line in self.lines if line.only_if is None or line.only_if(year)]

    @property
    def carried(self) -> tuple[str, ...]:
        """What a year hands on to the next: its deficit, or nothing."""
        return (self.deficit,) if self.deficit else ()

    @property
    def headlines(self) -> tuple[str, ...]:
        """The few figures by which a year is listed."""
        return (BASELINE, PROJECT_EMISSIONS, REDUCTION, *self.carried, ISSUABLE)

    @property
    def compared(self) -> tuple[str, ...]:
        """The figures by which two results of one year are set side by side."""
        ledger = [line.symbol for line in self.ledger if line.only_if is None]
        return (BASELINE, PROJECT_EMISSIONS, REDUCTION, *ledger, ISSUABLE)

    @property
    def workbook_rows(self) -> Sequence[str]:
        tested = [symbol for condition in self.conditions for symbol in (condition.measure, condition.symbol)]
        symbols = [line.symbol for line in self.lines]
        after_reduction = symbols.index(REDUCTION) + 1
        return self.workbook or [*symbols[:after_reduction], *tested, *symbols[after_reduction:]]
