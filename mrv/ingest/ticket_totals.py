"""The daily totals of tickets that are being stored, with what is noted of each day."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from mrv.ingest.ticket_matching import Array, Matching
from mrv.readers.dates import SECONDS_A_DAY
from mrv.readers.tickets.spool import Tickets
from mrv.readers.tickets.tally import day_of
from mrv.store.chain import canonical
from mrv.store.import_models import TicketTotalRow
from mrv.store.ticket_rows import TEXTS, Columns, digest_of

#: By day since 1970.
Notes = dict[int, dict[str, list[Any]]]


def totals_of(
    tickets: Tickets, listed: Columns, reversed_times: Array, reversed_grams: Array, notes: Notes
) -> Iterator[TicketTotalRow]:
    """`listed` are the same tickets as lists. The reversed are the earlier loads of waste that they replace."""
    hashed = {name: listed[name] if name in TEXTS else column for name, column in tickets.items()}
    reversals: dict[int, list[int]] = defaultdict(list)
    for time, weight in zip(reversed_times.tolist(), reversed_grams.tolist(), strict=True):
        reversals[time // SECONDS_A_DAY].append(weight)
    days, is_waste = tickets["time"] // SECONDS_A_DAY, tickets["kind"] == "waste"
    loads, grams = (np.r_[0, np.cumsum(each)] for each in (is_waste, tickets["net"] * is_waste))
    for day in sorted({*np.unique(days).tolist(), *notes}):
        start, stop = np.searchsorted(days, [day, day + 1]).tolist()
        yield TicketTotalRow(
            import_id=listed["import_id"][0],
            day=day_of(day * SECONDS_A_DAY),
            loads=int(loads[stop] - loads[start]) + len(reversals[day]),
            grams=int(grams[stop] - grams[start]) - sum(reversals[day]),
            digest=digest_of(hashed, start, stop),
            first_id=listed["id"][0] + start,
            tickets=stop - start,
            reversals=len(reversals[day]),
            notes=canonical(notes[day]) if day in notes else None,
        )


def notes_of(
    both: Tickets, matching: Matching, is_kept: Array, stored: int, replaced: Array, counts: Counter[str]
) -> Notes:
    """By day: see `TicketTotalRow.notes`. A void ticket raises no doubt."""
    ids, days = both["id"], both["time"] // SECONDS_A_DAY
    is_valid = (is_kept | (np.arange(len(ids)) < stored)) & (both["kind"] != "void")
    is_valid[replaced] = False
    gross, tare = both["gross"], both["tare"]
    unsound = np.flatnonzero(is_kept & is_valid & (gross >= 0) & (tare >= 0) & (gross - tare != both["net"]))
    pairs = np.stack(matching.weighed_twice(is_valid), axis=1)
    pairs = pairs[is_kept[pairs].any(axis=1)]
    counts.update(weights=len(unsound), twice=len(pairs))
    notes: Notes = defaultdict(lambda: defaultdict(list))
    for name, which, dating in (
        ("replaced", replaced, replaced),
        ("weights", unsound, unsound),
        ("twice", pairs, pairs.max(axis=1, initial=0)),
    ):
        for day, noted in zip(days[dating].tolist(), ids[which].tolist(), strict=True):
            notes[day][name].append(noted)
    return notes
