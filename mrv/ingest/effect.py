"""What a change to the data does: to the credits, to which record counts, and to the major flags."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sqlalchemy.orm import Session

from methodologies.core.flags import amount
from methodologies.core.text import Catalog, Text
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation, calculation_of
from mrv.calculation.months import kind_label
from mrv.quality import Flag, find_doubts, flags_of
from mrv.quality.flag import Severity, limit
from mrv.quality.stakes import whole_reduction
from mrv.store.database import Database
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

say = Catalog("mrv.ingest", "effect")

#: In tonnes. Each year rounds its credits down, which may part them from the reduction by this much.
_ROUNDING = 5
_MOST_REMARKS = 3


@dataclass(frozen=True, slots=True)
class Effect:
    """The figures are of the whole crediting period, before and after. `flags` are the major ones that arise.

    `minor_flags` arise too. A slip that earns no credits is one of them, so whoever typed it is told.
    """

    issuable: tuple[int, int]
    reduction: tuple[float | None, float | None]
    displaced: tuple[Text, ...]
    flags: tuple[Flag, ...]
    minor_flags: tuple[Flag, ...] = ()

    @property
    def credits(self) -> Text:
        """In a sentence or two. The reduction is told too where a deficit or an incomplete year hides its change."""
        (before, after), (old, new) = self.issuable, self.reduction
        key = "credits.same" if before == after else "credits.changed"
        credits = say(key, before=before, after=after, change=after - before)
        if old is None or new is None or abs((new - old) - (after - before)) < _ROUNDING:
            return credits
        return say("credits.with_reduction", credits=credits, change=new - old)

    @property
    def warnings(self) -> list[Text]:
        return [*self.displaced, *(say("arises", flag=flag.line) for flag in self.flags)]

    @property
    def remarks(self) -> list[Text]:
        """The first few minor flags. More would bury the major ones."""
        lines = [say("minor_arises", flag=flag.line) for flag in self.minor_flags[:_MOST_REMARKS]]
        unlisted = len(self.minor_flags) - len(lines)
        return [*lines, say("more_minor", count=unlisted)] if unlisted else lines

    def as_dict(self) -> dict[str, Any]:
        figures = {
            name: dict(zip(("before", "after"), getattr(self, name), strict=True)) for name in ("issuable", "reduction")
        }
        return {
            **figures,
            "displaced": [str(text) for text in self.displaced],
            "major_flags": [flag.as_dict() for flag in self.flags],
            "minor_flags": [flag.as_dict() for flag in self.minor_flags],
        }


def effect_between(session: Session, before: ProjectSnapshot, after: ProjectSnapshot) -> Effect:
    old, new = calculation_of(before), calculation_of(after)
    weighty = [doubt for doubt in find_doubts(session, new) if doubt.cautious or doubt.severity == Severity.MAJOR]
    known = {(doubt.id, doubt.basis) for doubt in find_doubts(session, old)} if weighty else set()
    fresh = [doubt for doubt in weighty if (doubt.id, doubt.basis) not in known]
    flags = flags_of(new, fresh)
    return Effect(
        (old.result.issuable, new.result.issuable),
        (whole_reduction(old.result), whole_reduction(new.result)),
        tuple(_displaced(old, new)),
        tuple(flag for flag in flags if flag.is_open_major),
        tuple(flag for flag in flags if flag.severity == Severity.MINOR),
    )


def latest_effect(db: Database, project: str) -> Effect:
    """Of the last change that this user made to the project."""
    with db.reading() as session:
        events = load_snapshot(session, project).events.values()
        number = max(event.number for event in events if event.user == db.user)
        return effect_between(session, *(load_snapshot(session, project, as_of) for as_of in (number - 1, number)))


def _displaced(old: Calculation, new: Calculation) -> Iterator[Text]:
    """The months in which another kind of record now counts, with a figure that is not the same."""
    earlier = {(month.name, month.credited): month.counted for month in old.months}
    for month in new.months:
        was, now = earlier.get((month.name, month.credited)), month.counted
        if was is None or was.kind == now.kind or abs(now.value - was.value) <= float(was.value) * limit("kinds_apart"):
            continue
        quantity = READINGS[month.name]
        values = {"now": amount(now.value, quantity.unit), "was": amount(was.value, quantity.unit)}
        kinds = {"kind": kind_label(now.kind), "old_kind": kind_label(was.kind)}
        text = say("displaced", month=month.period, label=quantity.label, **values, **kinds)
        yield say("may_be_partial", text=text) if now.ticket_days and now.value < was.value else text
