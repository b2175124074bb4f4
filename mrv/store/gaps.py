"""Months whose readings the owner has declared lost, as stored."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy.orm import Session

from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.store.events import Event, entries
from mrv.store.models import GapRow
from mrv.store.records import load_withdrawals


@dataclass(frozen=True, slots=True)
class DeclaredGap:
    """Cited as ``G1``. With no `readings`, it is a gap in all of them. Its reason is that of its `event`."""

    ref: str
    period: Period
    readings: tuple[str, ...]
    event: Event
    removal: Event | None

    def covers(self, reading: str) -> bool:
        """A tonnage takes its waste types with it. A peak, such as a temperature, still stands unless it is named."""
        if self.readings:
            return reading.partition(".")[0] in self.readings
        return READINGS[reading].over_time != "max"


def load_gaps(session: Session, project: str, events: Mapping[int, Event]) -> list[DeclaredGap]:
    """Those that were removed too."""
    removals = load_withdrawals(session, project, events)
    gaps = []
    for row in entries(session, GapRow, project, events):
        ref, period = f"G{row.id}", Period(row.first_day, row.last_day)
        gaps.append(DeclaredGap(ref, period, tuple(json.loads(row.readings)), events[row.event], removals.get(ref)))
    return gaps
