"""What the API answers, by the names that the description gives them."""

from typing import get_args

from mrv.auth.users import ROLES
from mrv.quality.flag import Severity, Status
from mrv.records import Kind
from mrv.store import records
from mrv.store.flag_notes import Act
from mrv.web.api.schema import Schema, by_name, keys, list_of, named, of_type, one_of, or_null, text

_TEXT, _TEXTS, _TEXT_OR_NULL = text(), list_of(text()), of_type("string null")
_WHOLE, _WHOLE_OR_NULL, _FLAG = of_type("integer"), of_type("integer null"), of_type("boolean")
_FIGURE = of_type("number null", "Null where it is not known.")
_DIGITS = text("A number as text, so that no digit is lost.")
_STATUS = one_of(get_args(records.Status))

_YEAR = {"year": _WHOLE, "start": _TEXT, "end": _TEXT, "complete": _FLAG, "ER": _FIGURE, "issuable": _WHOLE}
_OWN_FIGURES = "Its other keys are the figures of the project's methodology."
_REVIEW = {"state": _TEXT, "issued": _WHOLE_OR_NULL, "reference": _TEXT_OR_NULL, "open_findings": _WHOLE}
_PROJECT = keys(
    {
        "project": _TEXT,
        "name": _TEXT,
        "eligible": _FLAG,
        "issuable": _WHOLE,
        "issued": _WHOLE,
        "liability": _FIGURE,
        "head": text("The hash of the project's last event."),
        "years": list_of(keys(_YEAR | _REVIEW, _OWN_FIGURES)),
        "role": one_of(ROLES),
        "settings": of_type("object", "Those of the project file. The list of projects leaves them out."),
    },
    optional=["settings"],
)
_RESULTS = keys(
    {
        "project": _TEXT,
        "methodology": _TEXT,
        "eligible": _FLAG,
        "liability": _FIGURE,
        "years": list_of(keys(_YEAR | {"vintages": by_name(_WHOLE, "Tonnes by calendar year.")}, _OWN_FIGURES)),
    },
    optional=["liability"],
)

_ORIGIN = {
    "status": _STATUS,
    **dict.fromkeys(("import", "file", "sheet", "cell", "source", "reason"), _TEXT_OR_NULL),
    **dict.fromkeys(("user", "at"), _TEXT),
}
_READING = keys(
    {
        **dict.fromkeys(("ref", "reading", "period", "unit", "typed", "typed_unit"), _TEXT),
        "kind": one_of(get_args(Kind)),
        "value": _DIGITS,
        "invoices": _TEXTS,
        "estimated": _FLAG,
        "counted": of_type("boolean", "Whether its month's figure is made of it."),
        **_ORIGIN,
    },
    optional=["invoices"],
)
_SAMPLE = keys(
    {"ref": _TEXT, "date": _TEXT, "sample": _TEXT, "point": _TEXT_OR_NULL, "shares": by_name(_DIGITS), **_ORIGIN}
)
_RECORDS = keys(
    {
        "project": _TEXT,
        "readings": list_of(named("Reading")),
        "samples": list_of(named("Sample")),
        "years": list_of(keys({"year": _WHOLE, "totals": by_name(_FIGURE), "tickets": _WHOLE})),
    }
)
_TICKET = keys(
    {
        **dict.fromkeys(("number", "time", "vehicle", "cargo", "kind", "import", "file", "sheet"), _TEXT),
        **dict.fromkeys(("gross_kg", "tare_kg"), _FIGURE),
        "net_kg": of_type("number"),
        "row": _WHOLE,
        "status": _STATUS,
        "counts": _FLAG,
    }
)

_NOTE = keys(
    {"act": one_of(Act), "text": _TEXT, "evidence": _TEXTS, "finding": _WHOLE_OR_NULL, "user": _TEXT, "at": _TEXT}
)
_CHECK = keys(
    {
        "id": text("The same for as long as the same doubt is raised."),
        "code": _TEXT,
        "year": _WHOLE_OR_NULL,
        "period": _TEXT_OR_NULL,
        "text": _TEXT,
        "records": _TEXTS,
        "severity": one_of(Severity),
        "tonnes_at_stake": _FIGURE,
        "status": one_of(Status),
        "notes": list_of(named("Note")),
        "lapsed": or_null(named("Note")),
    }
)
_RELIANCE = keys(
    {**dict.fromkeys(("kind", "key", "label", "value", "against"), _TEXT), "source": _TEXT_OR_NULL, "tonnes": _FIGURE}
)
_CHECKS = keys(
    {"project": _TEXT, "year": _WHOLE_OR_NULL, "checks": list_of(named("Flag")), "rests_on": list_of(_RELIANCE)}
)

_EFFECT = keys(
    {
        "issuable": keys({"before": _WHOLE, "after": _WHOLE}, "The credits of the whole crediting period."),
        "reduction": keys({"before": _FIGURE, "after": _FIGURE}, "In tCO2e, of the whole crediting period."),
        "displaced": list_of(_TEXT, "The months in which another kind of record now counts."),
        "major_flags": list_of(named("Flag"), "Those that arose."),
        "minor_flags": list_of(named("Flag"), "Those that arose, such as a slip that earns no credits."),
    }
)
_STORED = keys(
    {
        "added": list_of(_TEXT, "The references of the new records."),
        "replaced": list_of(_TEXT, "The references of the new records that correct stored ones."),
        "unchanged": of_type("integer", "How many were stored already."),
        "effect": named("Effect"),
        "not_counted": list_of(_TEXT, "New readings that no crediting year has, or that other records override."),
    },
    "The last two keys are there only if something was stored.",
    optional=["effect", "not_counted"],
)

_COUNTS = dict.fromkeys(("added", "replaced", "unchanged"), _WHOLE)
_READ_AS = keys(
    {
        **dict.fromkeys(("label", "name", "unit", "kind", "start", "end", "total_unit"), _TEXT),
        "count": _WHOLE,
        "total": _FIGURE,
    }
)
_UNKNOWN = {"label": _TEXT, "what": one_of(["label", "cargo", "status"]), "place": _TEXT}
_FILE = keys(
    {
        "file": _TEXT,
        "import": of_type("string null", "Its reference. Null if the file was not stored."),
        **_COUNTS,
        "read": list_of(_READ_AS),
        "left_out": list_of(keys({"label": _TEXT, "why": _TEXT, "place": _TEXT, "count": _WHOLE})),
        "unknown": list_of(keys(_UNKNOWN)),
        "warnings": _TEXTS,
        "layouts": list_of(_TEXT, "The remembered layouts that it was read with."),
        "layout": of_type("object", "How it was read, in the preview or the refusal of an import."),
    },
    optional=["layout"],
)
_QUESTIONS = list_of(
    keys(_UNKNOWN | {"meanings": by_name(_TEXT, "What map may give for it, each with its wording.")}),
    "The labels, cargoes and statuses that are not known.",
)
_IMPORTED = keys(
    {
        "project": _TEXT,
        "dry_run": _FLAG,
        **_COUNTS,
        "effect": or_null(named("Effect")),
        "mapped": by_name(_TEXT, "The meanings that the project did not know before."),
        "remembered": list_of(_TEXT, "The layouts that the project did not know before."),
        "passed_over": _TEXTS,
        "files": list_of(named("File")),
        "questions": _QUESTIONS,
    }
)

_PROBLEM = keys(
    {
        "field": of_type("string null", "Its place in the request, with entries counted from 1: readings[2].unit."),
        "message": text("Its wording may change."),
        **dict.fromkeys(("file", "sheet", "cell"), text("Where a problem is in a file.")),
    },
    optional=["file", "sheet", "cell"],
)
_REFUSAL = keys(
    {"problems": list_of(_PROBLEM, minItems=1), "questions": _QUESTIONS, "files": list_of(named("File"))},
    optional=["questions", "files"],
)

ANSWERS: dict[str, Schema] = {
    "Description": keys({"openapi": _TEXT}, "Its other keys are those of OpenAPI."),
    "Projects": keys({"projects": list_of(named("Project"))}),
    "Project": _PROJECT,
    "Results": _RESULTS,
    "Records": _RECORDS,
    "Reading": _READING,
    "Sample": _SAMPLE,
    "Tickets": keys({"project": _TEXT, "tickets": list_of(_TICKET), "next_page": _WHOLE_OR_NULL}),
    "Checks": _CHECKS,
    "Flag": _CHECK,
    "Note": _NOTE,
    "Effect": _EFFECT,
    "Stored": _STORED,
    "Imported": _IMPORTED,
    "File": _FILE,
    "Refusal": _REFUSAL,
}
