"""One item of the list, and what every check words it with."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import Any

from methodologies.core.flags import Cautious
from methodologies.core.text import Catalog, Text, joined, packaged_toml
from methodologies.periods import Period
from mrv.store.chain import canonical
from mrv.store.flag_notes import FlagNote

say = Catalog("mrv.quality", "quality")

_MOST_NAMED = 12


class Severity(StrEnum):
    """A `BLOCKING` flag keeps its year from being submitted. The gravest comes first."""

    BLOCKING = "blocking"
    MAJOR = "major"
    MINOR = "minor"


class Status(StrEnum):
    """A flag that was made a `FINDING` is `CLOSED` when that finding is."""

    OPEN = "open"
    ANSWERED = "answered"
    ACCEPTED = "accepted"
    FINDING = "finding"
    CLOSED = "closed"


@dataclass(frozen=True, slots=True)
class Doubt:
    """What a check finds, before it is put into tonnes.

    `code` is stable, and `subject` tells apart two of one code and time. `text` stands on its own; `keyed` is the same
    with the keys that `mrv evidence add` takes. `own_title` is the title that a methodology gives to its own code.
    `records` (``R12``, ``I2``) and `facts` are the data under it. Of the `cautious` values, the one that costs most
    counts. With a `severity`, it has that whatever its tonnes. One that `is_routine` is listed only if it is major.
    """

    code: str
    year: int | None
    period: Period | None
    text: Text
    records: tuple[str, ...] = ()
    subject: str = ""
    facts: str = ""
    cautious: tuple[Cautious, ...] = ()
    severity: Severity | None = None
    is_routine: bool = False
    keyed: Text | None = None
    own_title: Text | None = None

    @property
    def id(self) -> str:
        """The same for as long as the same doubt is raised. One about the whole project may grow in time."""
        return "F" + _digest(self.code, self.subject, self.period if self.year else None)[:7].upper()

    @property
    def basis(self) -> str:
        """A record never changes, so its reference stands for its value."""
        return _digest(sorted(self.records), self.facts or ("" if self.records else self.text.en))


@dataclass(frozen=True, slots=True)
class Flag:
    """A doubt with its tonnes. It is frozen with a submission, so its fields may be added to but never renamed.

    `notes` are what was said about it on this `basis`, and `lapsed` is the last answer on an earlier one.
    """

    id: str
    code: str
    year: int | None
    period: Period | None
    title: Text
    text: Text
    records: tuple[str, ...]
    basis: str
    severity: str
    tonnes_at_stake: float | None
    keyed: Text | None = None
    status: Status = Status.OPEN
    notes: tuple[FlagNote, ...] = ()
    lapsed: FlagNote | None = None

    @property
    def is_about_evidence(self) -> bool:
        return self.code.startswith("no_evidence_")

    @property
    def is_open_major(self) -> bool:
        return self.severity == Severity.MAJOR and self.status in (Status.OPEN, Status.FINDING)

    @property
    def is_settled(self) -> bool:
        return self.status in (Status.ACCEPTED, Status.CLOSED)

    @property
    def awaits_verifier(self) -> bool:
        return self.severity == Severity.MAJOR and self.status == Status.ANSWERED

    @property
    def severity_label(self) -> Text:
        return say(f"severity.{self.severity}")

    @property
    def status_label(self) -> Text:
        return say("status.lapsed" if self.lapsed else f"status.{self.status}")

    @property
    def stake(self) -> Text:
        return say("stake.unknown") if self.tonnes_at_stake is None else say("stake.known", t=self.tonnes_at_stake)

    @property
    def line(self) -> Text:
        """All of it in one line."""
        return say("line", id=self.id, title=self.title, stake=self.stake, text=self.text)

    def as_dict(self) -> dict[str, Any]:
        period, text = self.period and str(self.period), str(self.keyed or self.text)
        found = {"code": self.code, "year": self.year, "period": period, "text": text, "records": self.records}
        weighed = {"severity": str(self.severity), "tonnes_at_stake": self.tonnes_at_stake, "status": str(self.status)}
        notes = {"notes": [_plain(note) for note in self.notes], "lapsed": self.lapsed and _plain(self.lapsed)}
        return {"id": self.id, **found, **weighed, **notes}


def title_of(doubt: Doubt) -> Text:
    """A few words for all flags of its code."""
    if doubt.code.startswith("no_evidence_"):
        return say("title.no_evidence")
    return doubt.own_title or say.entries.get(f"title.{doubt.code}", say("title.result"))


def note_heading(note: FlagNote) -> Text:
    return say(f"act.{note.act}", finding=note.finding)


def _plain(note: FlagNote) -> dict[str, Any]:
    said = {"act": str(note.act), "text": note.text, "evidence": list(note.evidence), "finding": note.finding}
    return {**said, "user": note.event.user, "at": note.event.at}


def _digest(*parts: object) -> str:
    return hashlib.sha256(canonical(parts).encode("utf-8")).hexdigest()


@cache
def thresholds() -> dict[str, Any]:
    return packaged_toml("mrv.quality", "thresholds.toml")


def limit(name: str) -> float:
    return float(thresholds()[name]["value"])


def some(names: Sequence[Text | str]) -> Text:
    """The first few, and how many more there are."""
    named = joined(names[:_MOST_NAMED])
    return say("and_more", names=named, count=len(names)) if names[_MOST_NAMED:] else named


def when(period: Period) -> Text | str:
    """A month, or the first and last of several."""
    first, last = period.whole_month, Period.day(period.end).whole_month
    return str(period) if first == last else say("months", first=first, last=last)


def once(refs: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(refs))


def span(periods: Iterable[Period]) -> Period:
    """From the first day of any to the last."""
    listed = list(periods)
    return Period(min(period.start for period in listed), max(period.end for period in listed))
