"""Refusing to issue the same plant's months twice."""

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.quality.flag import span, when
from mrv.quality.twins import issued_elsewhere
from mrv.store.chain import Change
from mrv.store.snapshot import ProjectSnapshot

say = Catalog("mrv.review", "flags")


def refuse_double_issuance(change: Change, snapshot: ProjectSnapshot, year: int) -> None:
    """Unless the change has a reason, which the year's reports then print."""
    months = [] if change.reason else issued_elsewhere(change.session, snapshot, year)
    if months:
        raise Refusal(Problem(say("issued_elsewhere", when=when(span(months)), year=year), field="reason"))
