"""What a program may send. Requests are checked against these very schemas, and the description publishes them."""

from methodologies.vocabulary import POINTS, WASTE_TYPES
from mrv.readers.dates import LONGEST_SPAN
from mrv.readers.tickets.cells import LONGEST_TEXT
from mrv.reporting.report import FORMATS, KINDS
from mrv.web.api.schema import NOT_BLANK, Schema, by_name, list_of, of_type, one_of, only_keys, text

MOST_ENTRIES = 10_000
TICKETS_A_PAGE = 1000

DAY = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$"
#: With no zone, since a ticket belongs to the day on the plant's own clock.
LOCAL_TIME = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}(:[0-9]{2})?$"
YEARS = r"^[0-9]{1,3}(-[0-9]{1,3})?$"


def _needed(about: str) -> Schema:
    """A number stands for the text of its digits."""
    return of_type("string number", about, pattern=NOT_BLANK)


def _optional(about: str) -> Schema:
    return of_type("string number null", about)


def _entries(entry: Schema) -> Schema:
    return list_of(entry, minItems=1, maxItems=MOST_ENTRIES)


def _flag(about: str) -> Schema:
    return of_type("boolean", about, default=False)


_SOURCE = _optional("The document or system that the data comes from.")
_REASON = _optional("With a reason, an entry replaces a stored one that differs. Without one, it is refused.")
_MAP = by_name(text(), "The meanings of unknown labels and cargoes. The project remembers them.")
_DRY_RUN = _flag("Answer what would happen, and store nothing.")
_PARTIAL = _flag("These are only some of their months' tickets, so they never stand for a whole month.")
_FILE = text(format="binary")

#: A batch gives these for all its readings, and a reading may give its own.
OF_EACH_READING = {
    "period": _optional(
        f"A month (2019-03), a day (2019-03-05), or a span of up to {LONGEST_SPAN} days with both ends included "
        "(2019-01-26/2019-02-25). Each reading needs one: its own, or else the batch's."
    ),
    "source": _SOURCE,
    "estimated": of_type("boolean null", "The figure was not measured."),
    "settlement": of_type("boolean null", "The figure is from a settlement or an invoice."),
    "invoice": _optional("The invoice's number. Invoices of one month with different numbers add up."),
}
_READING = only_keys(
    {
        "reading": _needed("Its name, such as electricity_exported."),
        "value": _needed("Every digit is kept. Leave out a reading whose value is not known."),
        "unit": _needed("The unit of the value, such as t, MWh or 万kWh."),
        "density": _optional("In kg/L, for a fuel that is given by volume."),
        **OF_EACH_READING,
    },
    required=["reading", "value", "unit"],
)
READINGS = only_keys({**OF_EACH_READING, "readings": _entries(_READING), "reason": _REASON}, required=["readings"])

_SHARES = only_keys({waste: _needed(label.en) for waste, label in WASTE_TYPES.items()}, required=[])
_SAMPLE = only_keys(
    {
        "date": text("The day of sampling.", pattern=DAY),
        "sample": _optional("Its name or number. Two samples of one day and point need different ones."),
        "point": {"enum": [*POINTS, None], "description": "Where it was taken. With none, it serves both points."},
        "shares": _SHARES | {"description": "Per cent of wet weight, adding up to 100. Leave out a type with none."},
        "source": _SOURCE,
    },
    required=["date", "shares"],
)
SAMPLES = only_keys({"samples": _entries(_SAMPLE), "source": _SOURCE, "reason": _REASON}, required=["samples"])

_TICKET = only_keys(
    {
        "number": _needed("The ticket's number.") | {"maxLength": LONGEST_TEXT},
        "time": text("On the plant's own clock, with no zone: 2019-03-05 08:30:00.", pattern=LOCAL_TIME),
        "vehicle": _needed("The number plate.") | {"maxLength": LONGEST_TEXT},
        "cargo": _needed("As the scale names it. Only municipal waste counts.") | {"maxLength": LONGEST_TEXT},
        "gross": _optional("The loaded weight."),
        "tare": _optional("The empty weight."),
        "net": _needed("The weight that counts."),
        "void": of_type("boolean null", "The ticket was cancelled."),
    },
    required=["number", "time", "vehicle", "cargo", "net"],
)
TICKETS = only_keys(
    {
        "unit": one_of(["kg", "t"], "The unit of every weight."),
        "tickets": _entries(_TICKET),
        "source": _SOURCE,
        "reason": _REASON,
        "map": _MAP,
        "partial": _PARTIAL,
        "dry_run": _DRY_RUN,
    },
    required=["unit", "tickets"],
)

_BY_LABEL = of_type("string object", additionalProperties=of_type("string number"))
IMPORT = only_keys(
    {
        "file": list_of(_FILE, "The files, as the plant keeps them.", minItems=1),
        "dry_run": _DRY_RUN,
        "replace": _flag("Replace stored data that differs. It needs a reason."),
        "reason": text("Why stored data is replaced."),
        "map": _MAP,
        "unit": _BY_LABEL | {"description": "For figures that have no unit: one for all, or one by label."},
        "density": _BY_LABEL | {"description": "In kg/L, for fuel by volume: one for all, or one by label."},
        "period": text("A year, month, day or span that the files lack."),
        "sheet": list_of(text(), "Read only these sheets."),
        "encoding": text("The encoding of text files, where it cannot be told."),
        "blank_is_zero": _flag("Read a blank figure as 0. Otherwise it is missing."),
        "partial": _PARTIAL,
        "layout": of_type("object", "How to read the files: the layout of a preview or a refusal, corrected."),
    },
    required=["file"],
)

_ANSWER = {
    "text": text("Why the figures are right.", pattern=NOT_BLANK),
    "evidence": list_of(text(), "Documents that are attached already, such as E3."),
}
ANSWER = only_keys(_ANSWER, required=["text"])
ANSWER_WITH_FILES = only_keys({**_ANSWER, "file": list_of(_FILE, "New documents.")}, required=["text"])

_YEAR = of_type("integer", "A crediting year, counted from 1.")
RECORDS_QUERY: Schema = only_keys(
    {
        "year": _YEAR,
        "reading": text("Only this reading, and no samples."),
        "all": text("With 1 or true, also what was corrected or withdrawn."),
    },
    required=[],
) | {"additionalProperties": {}}  # Release 0.1.0 passed over any other.
CHECKS_QUERY = only_keys({"year": _YEAR}, required=[])
TICKETS_QUERY = only_keys(
    {
        "from": text("The first day.", pattern=DAY),
        "to": text("The last day.", pattern=DAY),
        "page": of_type("integer", f"Each has {TICKETS_A_PAGE} tickets.", minimum=1, maximum=10**6, default=1),
    },
    required=[],
)
REPORT_QUERY = only_keys(
    {
        "year": text("One crediting year (3), or several that follow one another (1-4).", pattern=YEARS),
        "format": one_of(FORMATS, "The workbook, xlsx, recalculates every year up to the last.", default="pdf"),
        "kind": one_of(KINDS, default=KINDS[0]),
        "annex": _flag("Add the forecast and the uncertainty to a monitoring report."),
    },
    required=["year"],
)
NO_QUERY = only_keys({}, required=[])
