"""What was stored, and what was refused, as JSON."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from methodologies.core.problems import Problem, Refusal
from mrv.ingest.batches import StoredBatch
from mrv.ingest.import_summary import FileSummary, ImportSummary, distinct
from mrv.readers.layout.stored import as_data
from mrv.readers.notes import Unknown
from mrv.web.wording import without_commands

#: The JSON and its status.
Answer = tuple[dict[str, Any], int]

#: By a problem's field and code. 422 promises that nothing was stored, and 503 asks for the call again.
_STATUSES = {("flag", "unknown"): 404, ("", "worker.outcome_unknown"): 503}
_BY_LABEL = re.compile(r'--(map|unit|density) "([^"]*)=([^"=]*)"')
_OPTION = re.compile(
    r"(?<![\w-])--(blank-is-zero|density|encoding|layout|map|partial|period|reason|replace|sheet|unit)\b"
)
_REPLACING = '--replace --reason "…"'


class Rejected(Refusal):
    """A refusal with more to say: `details` of single problems, and further keys of the answer."""

    def __init__(
        self, problems: Iterable[Problem], details: Mapping[Problem, Mapping[str, str]] | None = None, **more: Any
    ) -> None:
        super().__init__(*problems)
        self.details, self.more = details or {}, more


def refused(refusal: Refusal, way_to_replace: str) -> Answer:
    """The problems of the whole request come first, and then those of its entries in their order."""
    details, more = (refusal.details, refusal.more) if isinstance(refusal, Rejected) else ({}, {})
    problems = [
        {"field": problem.field or None, "message": _in_keys(problem, way_to_replace), **details.get(problem, {})}
        for problem in sorted(dict.fromkeys(refusal.problems), key=_position)
    ]
    first = refusal.problems[0]
    return {"problems": problems, **more}, _STATUSES.get((first.field, first.message.code), 422)


def stored(batch: StoredBatch) -> Answer:
    answer = {"added": batch.added, "replaced": batch.replaced, "unchanged": batch.unchanged}
    if batch.effect is None:
        return answer, 200
    return answer | {"effect": batch.effect.as_dict(), "not_counted": batch.not_counted}, 201


def imported(summary: ImportSummary, *, with_layouts: bool = False) -> Answer:
    answer = summary.as_dict() | {"questions": questions(summary.unknown)}
    if with_layouts:
        answer["files"] = [file_with_layout(file) for file in summary.files]
    is_stored = any(file.ref for file in summary.files) or summary.mapped or summary.remembered
    return answer, 201 if is_stored and not summary.dry_run else 200


def file_with_layout(file: FileSummary) -> dict[str, Any]:
    return file.as_dict() | {"layout": as_data(file.layout)}


def questions(unknown: Iterable[Unknown]) -> list[dict[str, Any]]:
    return [
        {
            "label": each.label,
            "what": each.what,
            "place": str(each.place),
            "meanings": {name: str(wording) for name, wording in each.meanings},
        }
        for each in distinct(list(unknown))
    ]


def _position(problem: Problem) -> tuple[int, bool]:
    """The number of its entry, and whether it is of a whole list of them."""
    entry = re.match(r"\w+\[(\d+)]", problem.field)
    return int(entry[1]) if entry else 0, problem.field in ("readings", "samples", "tickets")


def _in_keys(problem: Problem, way_to_replace: str) -> str:
    """Its message, with the keys of a request in place of the options of a command."""
    text = str(problem.text).replace(_REPLACING, way_to_replace)
    text = _BY_LABEL.sub(lambda found: f"{found[1]} {json.dumps({found[2]: found[3]}, ensure_ascii=False)}", text)
    return _OPTION.sub(lambda found: found[1].replace("-", "_"), without_commands(text))
