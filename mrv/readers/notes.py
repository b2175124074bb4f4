"""What reading a file has to say besides its records: what was read as what, what was not, and what is wrong."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Literal, NamedTuple

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from mrv.records import Origin

say = Catalog("mrv.readers", "files")

#: Past this many problems or warnings in one file, the rest are only counted.
LISTED = 200


class Unreadable(Exception):
    """A cell cannot be read. Whoever knows the cell's place turns this into a `Problem`."""

    def __init__(self, cause: Text) -> None:
        super().__init__(cause)
        self.cause = cause


@dataclass(frozen=True, slots=True)
class ReadAs:
    """The `count` figures, shares or tickets under one `label` of a file, and the `name` that they were given.

    `unit` is the file's. `total` is their sum in `total_unit`, where a sum means something.
    """

    label: str
    name: str
    meaning: Text
    unit: str
    kind: str
    count: int
    period: Period
    total: Decimal | None = None
    total_unit: str = ""


@dataclass(frozen=True, slots=True)
class LeftOut:
    """Something that does not count. `place` is the first of its `count` places."""

    label: str
    why: Text
    place: Text
    count: int = 1

    @property
    def text(self) -> Text:
        where = say("left_out.places", place=self.place, count=f"{self.count:,}") if self.count > 1 else self.place
        return say(
            "left_out.labelled" if self.label else "left_out.unlabelled", label=self.label, why=self.why, where=where
        )


@dataclass(frozen=True, slots=True)
class Unknown:
    """A label, cargo or ticket status that can be mapped to one of `meanings`, given with their wording."""

    label: str
    what: Literal["label", "cargo", "status"]
    place: Text
    meanings: tuple[tuple[str, Text], ...]
    origin: Origin = field(default_factory=Origin)


@dataclass(frozen=True, slots=True)
class Unread:
    """An amount that does not count, though its label suggests fuel or waste. Those of one `series` add up."""

    label: str
    unit: str
    period: Period
    amount: Decimal
    origin: Origin
    series: str = ""


class Fate(StrEnum):
    """What became of a number. A `HEADING` is a date, a serial number or the like, which describes others."""

    COUNTED = "counted"
    CHECKED = "checked"
    LEFT_OUT = "left_out"
    QUESTION = "question"
    HEADING = "heading"


class Spot(NamedTuple):
    """A cell among all those of a file."""

    sheet: str
    row: int
    column: int


@dataclass(slots=True)
class _Tally:
    first_place: Text
    count: int


@dataclass
class Notes:
    """Gathered while one file is read. Saying the same thing twice adds nothing.

    `fates` has the fate of each number in the `watched` rows, with its reason. `places` has each problem's cell.
    """

    watched: Mapping[str, range] = field(default_factory=dict)
    fates: dict[Spot, tuple[Fate, Text | None]] = field(default_factory=dict)
    places: dict[Problem, Origin] = field(default_factory=dict)
    read: list[ReadAs] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    _problems: dict[Problem, None] = field(default_factory=dict)
    _warnings: dict[Problem, None] = field(default_factory=dict)
    _left_out: dict[tuple[str, Text], _Tally] = field(default_factory=dict)
    _said: set[Text] = field(default_factory=set)
    _unknown: dict[tuple[str, str], Unknown] = field(default_factory=dict)
    _unlisted: int = 0

    def refuse(self, place: Origin, cause: Text, option: str = "") -> None:
        """`option` names the argument that would mend it, if there is one."""
        if len(self._problems) < LISTED:
            problem = Problem(cause, place.text, option)
            self._problems[problem], self.places[problem] = None, place
        else:
            self._unlisted += 1

    def warn(self, place: Origin, doubt: Text) -> None:
        if len(self._warnings) < LISTED:
            self._warnings[Problem(doubt, place.text)] = None

    def warn_once(self, place: Origin, doubt: Text) -> None:
        """At its first place only, since a report may have a sheet for every day."""
        if doubt not in self._said:
            self._said.add(doubt)
            self.warn(place, doubt)

    def leave_out(self, place: Origin, label: str, why: Text, count: int = 1) -> None:
        if not self.leave_out_more(label, why, count):
            self._left_out[label, why] = _Tally(place.text, count)

    def leave_out_more(self, label: str, why: Text, count: int = 1) -> bool:
        """Add to what was left out for this reason before. False if nothing was."""
        earlier = self._left_out.get((label, why))
        if earlier is not None:
            earlier.count += count
        return earlier is not None

    def mark(self, spots: Iterable[Spot], fate: Fate, why: Text | None = None) -> None:
        for spot in spots if self.watched else ():
            if spot.row in self.watched.get(spot.sheet, ()):
                self.fates[spot] = fate, why

    def has_asked(self, what: str, label: str) -> bool:
        return (what, label) in self._unknown

    def ask(self, unknown: Unknown) -> None:
        self._unknown.setdefault((unknown.what, unknown.label), unknown)

    def include(self, problems: Iterable[Problem]) -> None:
        self._problems |= dict.fromkeys(problems)

    @property
    def problems(self) -> list[Problem]:
        return [*self._problems, *([Problem(say("more_problems", count=self._unlisted))] if self._unlisted else [])]

    @property
    def warnings(self) -> list[Problem]:
        return list(self._warnings)

    @property
    def left_out(self) -> list[LeftOut]:
        return [LeftOut(*which, tally.first_place, tally.count) for which, tally in self._left_out.items()]

    @property
    def unknown(self) -> list[Unknown]:
        return list(self._unknown.values())
