"""A submission's frozen state: the inputs, parameters, result, flags and software version, as one JSON file."""

import io
import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy.orm import Session

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.calculation.calculation import Calculation, calculation_of
from mrv.quality import Flag, find_doubts
from mrv.quality.reliance import Reliance, rests_on
from mrv.quality.stakes import weighed
from mrv.review.codec import decode, encode
from mrv.store.chain import Change, canonical
from mrv.store.database import Database
from mrv.store.files import keep_file, read_file
from mrv.store.snapshot import load_snapshot
from mrv.store.steps import Step

say = Catalog("mrv.review", "review")

FORMAT = 1


def freeze(change: Change, calculation: Calculation, year: int) -> str:
    """Returns the stored file's SHA-256."""
    # Answers are events of the chain, so they stand as of the submission without being copied here.
    doubts = find_doubts(change.session, calculation, year)
    flags = list(filter(None, (weighed(calculation, doubt) for doubt in doubts)))
    state = {
        "format": FORMAT,
        "software": calculation.software,
        "project": calculation.project.id,
        "year": year,
        "head": calculation.snapshot.head.hash,
        "settings": dict(calculation.project.settings),
        "account": encode([calculation.monitoring, calculation.result]),
        "checks": encode([flags, rests_on(calculation)]),
    }
    return keep_file(change, io.BytesIO(canonical(state).encode("utf-8")))


def frozen_calculation(session: Session, project: str, submission: Step) -> Calculation:
    """The project as it was submitted. Nothing is calculated again, so a later version shows the same figures."""
    state = json.loads(read_file(session, project, submission.sha256 or ""))
    if state["format"] > FORMAT:
        raise Refusal(say("frozen_newer", year=submission.year, software=state["software"]))
    monitoring, result = decode(state["account"])
    return Calculation(load_snapshot(session, project, submission.event.number), monitoring, result, state["software"])


def frozen_checks(session: Session, project: str, submission: Step) -> tuple[Sequence[Flag], Sequence[Reliance]] | None:
    """The flags, and what the result rested on. A submission under release 0.1.0 has neither."""
    state = json.loads(read_file(session, project, submission.sha256 or ""))
    return decode(state["checks"]) if "checks" in state else None


def year_calculation(db: Database, project: str, year: int) -> Calculation:
    """What a year's reports and derivations show: its frozen state if it is submitted, else the data as it stands."""
    with db.reading() as session:
        snapshot = load_snapshot(session, project)
        snapshot.year(year)
        if snapshot.state(year) != "draft":
            return frozen_calculation(session, project, snapshot.submissions(year)[-1])
    return calculation_of(snapshot)


def differences(then: Mapping[str, Any], now: Mapping[str, Any]) -> list[str]:
    """The keys in which two summaries of a year differ by more than one machine's last digits do from another's."""

    def same(old: Any, new: Any) -> bool:
        if isinstance(old, float) and isinstance(new, float):
            return math.isclose(old, new, rel_tol=1e-12, abs_tol=1e-6)
        return bool(old == new)

    return [key for key in then if not same(then[key], now.get(key))]
