"""What a layout says. It is plain data: every import stores its own, so fields may be added but never changed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from methodologies.periods import Period
from mrv.readers.cells import Area


class Kind(StrEnum):
    """What a table holds. The readings of a `SETTLEMENT` are compared with a report's, and never added to them."""

    READINGS = "readings"
    SETTLEMENT = "settlement"
    SAMPLES = "samples"
    TICKETS = "tickets"
    LOG = "log"


class Heading(StrEnum):
    """What a row or a column says about the figures, where it holds none itself.

    A `NOTE` says nothing, unless the table has a rule for the text of one of its cells, such as 作废.
    """

    LABEL = "label"
    UNIT = "unit"
    PERIOD = "period"
    YEAR = "year"
    MONTH = "month"
    DATE = "date"
    START = "start"
    END = "end"
    INVOICE = "invoice"
    SOURCE = "source"
    SAMPLE = "sample"
    POINT = "point"
    VOID = "void"
    ESTIMATED = "estimated"
    NOTE = "note"


DATE_HEADINGS = frozenset({Heading.PERIOD, Heading.YEAR, Heading.MONTH, Heading.DATE, Heading.START, Heading.END})


class Use(StrEnum):
    """What is done with the figures of a row or a column.

    A `TOTAL` of parts counts in their place; a total over time only checks its figures, as a `RUNNING` one does.
    What is to `CHECK` never counts. `BILLED` energy counts only where there is no metered energy.
    """

    COUNT = "count"
    TOTAL = "total"
    RUNNING = "running"
    CHECK = "check"
    BILLED = "billed"
    PREVIOUS = "previous"
    CURRENT = "current"
    REGISTER = "register"
    OPENING = "opening"
    MULTIPLIER = "multiplier"
    DENSITY = "density"
    STOCK_START = "stock_start"
    STOCK_IN = "stock_in"
    STOCK_END = "stock_end"
    SKIP = "skip"
    ASK = "?"


class Dates(StrEnum):
    """What a table's dates stand for.

    `ENTRIES` of a ledger are added up in their month. A meter that is read at the end of a day, or at its start,
    gives the amount since the reading before.
    """

    AS_WRITTEN = "as_written"
    MONTHS = "months"
    ENTRIES = "entries"
    READ_AT_END = "read_at_end"
    READ_AT_START = "read_at_start"
    ASK = "?"


#: The ways in which a plant's figure is split up, widest first.
LEVELS = ("entry", "phase", "line", "place", "invoice", "meter", "shift", "time_of_use")
#: Each level with the name of one of its parts: ``(("phase", "1"), ("line", "2"))``.
Parts = tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class Rule:
    """What one row, one column or a whole table says about its figures. A figure's meaning is made of all three.

    `means` is a reading, a waste type, or the role of a column of tickets or of a log. `why` is the reason to skip.
    Where several figures give one reading for one period, that of the lowest `rank` counts.
    """

    means: str = ""
    unit: str = ""
    use: Use = Use.COUNT
    why: str = ""
    parts: Parts = ()
    rank: int = 0
    multiplier: Decimal | None = None
    estimated: bool = False


@dataclass(frozen=True, slots=True)
class Place:
    """Where a table stands, and the `period` of figures that lack a date or a part of one.

    `source` records where that period came from: a cell, ``sheet``, ``file`` or ``user``. It is ``clash`` where the
    title and the sheet's name disagree.
    """

    sheet: str
    cells: Area
    period: Period | None = None
    source: str = ""


@dataclass(frozen=True)
class Table:
    """One shape of table, which may stand on many sheets.

    `headings` are by a row's number or a column's letter; all other rows and columns hold figures. `rows` and
    `columns` are by label, and `rule` holds for what they leave unsaid. `units` and `densities` (kg/L) are by
    reading, for figures that have none. `values` says what words in cells stand for: a cargo, a sampling point, a
    stopped furnace. `title` and `unit_note` tell next month's table from another with the same labels. Unless
    `every_shift_samples`, a day's COD is the mean of the shifts that have one.
    """

    kind: Kind
    places: tuple[Place, ...]
    headings: Mapping[str, Heading] = field(default_factory=dict)
    rows: Mapping[str, Rule] = field(default_factory=dict)
    columns: Mapping[str, Rule] = field(default_factory=dict)
    rule: Rule = Rule()
    dates: Dates = Dates.AS_WRITTEN
    month_starts: int = 1
    rollover: bool = True
    point: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    densities: Mapping[str, Decimal] = field(default_factory=dict)
    values: Mapping[str, str] = field(default_factory=dict)
    title: str = ""
    unit_note: str = ""
    every_shift_samples: bool = True


@dataclass(frozen=True, slots=True)
class Correction:
    """For one import only: a cell to skip, or the `value` to read in its place.

    With `means`, the cell is a reading by itself, in that `unit` and for that `period`, whatever table it is in.
    `was` is what the cell held, so that the correction is dropped once the file itself is mended.
    """

    sheet: str
    cell: Area
    reason: str
    value: str | None = None
    means: str = ""
    unit: str = ""
    period: Period | None = None
    was: str | None = None

    @property
    def is_skip(self) -> bool:
        return self.value is None and not self.means


@dataclass(frozen=True)
class Layout:
    """How to read the `file` with that `sha256`, and others like it. `left_out` gives the reason for each sheet."""

    tables: tuple[Table, ...] = ()
    corrections: tuple[Correction, ...] = ()
    left_out: Mapping[str, str] = field(default_factory=dict)
    blank_is_zero: bool = False
    encoding: str = ""
    file: str = ""
    sha256: str = ""
