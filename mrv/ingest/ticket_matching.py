"""Which tickets are the same weighing, and which raise a doubt.

A number alone does not tell: scales restart daily, two scales count side by side, and Excel drops leading zeros and
seconds. So two tickets are one if they have the same number and also

- the same vehicle within a quarter of an hour, or
- the same vehicle and weight within hours (one export has the time in, another the time out), or
- the same weight within a minute, or the same second.

Without the same number, a ticket is one that is already stored if vehicle, weight and minute agree. A ledger with
no numbers may give only dates, so a ticket with no time of day is one that has it if vehicle, weight and day agree.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mrv.readers.dates import SECONDS_A_DAY
from mrv.readers.tickets.spool import Tickets
from mrv.readers.vocabulary.labels import key

Array = NDArray[Any]

_MINUTE = 60
_TWICE_WITHIN = 5 * _MINUTE


class Matching:
    """`tickets` begin with `stored` ones that stand. The rest are new, in the order of their times."""

    def __init__(self, tickets: Tickets, stored: int) -> None:
        self._time, self._net, self._stored = tickets["time"], tickets["net"], stored
        numbers = tickets["number"]
        self._by_time = np.argsort(self._time, kind="stable")
        self._number = np.where(numbers == "", -1, np.unique(np.char.lstrip(numbers, "0"), return_inverse=True)[1])
        codes, plates = pd.factorize(tickets["vehicle"])
        self._vehicle = _codes([key(plate) for plate in plates])[codes]
        #: For each ticket, the earlier one that it repeats, or -1.
        self.twins = np.full(len(self._time), -1)
        self._is_open = np.ones(len(self._time), bool)
        self._match()

    def _match(self) -> None:
        time, net, number, vehicle = self._time, self._net, self._number, self._vehicle
        weight = pd.factorize(net)[0]
        has_clock = time % SECONDS_A_DAY != 0

        def same_visit(first: Array, second: Array) -> Array:
            gap, same_day = time[second] - time[first], time[first] // SECONDS_A_DAY == time[second] // SECONDS_A_DAY
            return np.asarray(
                (gap <= 15 * _MINUTE) | ((net[first] == net[second]) & (same_day | (gap <= 180 * _MINUTE)))
            )

        def same_minute(first: Array, second: Array) -> Array:
            return np.asarray(time[second] - time[first] < _MINUTE)

        repeats = (number >= 0) & (np.bincount(number + 1)[number + 1] > 1)
        self._link(repeats, number, vehicle, same_visit)
        self._link(repeats, number, weight, same_minute)
        self._link(repeats & has_clock, number, number, lambda first, second: time[first] == time[second])
        self._link((number < 0) & (vehicle >= 0) & has_clock, vehicle, weight, same_minute)
        if self._stored:
            self._link(vehicle >= 0, vehicle, weight, same_minute, only_stored=True)
        if (number < 0).any() and not has_clock.all():
            self._link_by_day(weight, has_clock)

    def _link_by_day(self, weight: Array, has_clock: Array) -> None:
        """One to one, since a truck may bring the same weight twice in a day."""
        day = self._time // SECONDS_A_DAY
        load = pd.factorize((self._vehicle * (weight.max() + 1) + weight) * (np.ptp(day) + 1) + day)[0]
        among = (self._vehicle >= 0) & self._is_open
        turn = pd.Series(load).groupby([load, has_clock, among]).cumcount().to_numpy()
        self._link(among, load, turn, lambda first, second: (self._number[first] < 0) | (self._number[second] < 0))

    def _link(
        self,
        among: Array,
        one: Array,
        other: Array,
        is_same: Callable[[Array, Array], Array],
        only_stored: bool = False,
    ) -> None:
        """Of the open tickets that agree in `one` and `other`, match those that follow each other closely enough."""
        order, group = self._grouped(among & self._is_open, one * (other.max() + 2) + other)
        if len(order) < 2:
            return
        joins = (group[1:] == group[:-1]) & is_same(order[:-1], order[1:])
        starts = np.flatnonzero(np.r_[True, ~joins])
        first = np.repeat(np.minimum.reduceat(order, starts), np.diff(np.r_[starts, len(order)]))
        is_twin = (order != first) & (order >= self._stored) & ((first < self._stored) | (not only_stored))
        self.twins[order[is_twin]] = first[is_twin]
        self._is_open[order[is_twin]] = False
        self._is_open[first[is_twin & (first < self._stored)]] = False

    def _grouped(self, among: Array, groups: Array) -> tuple[Array, Array]:
        order = self._by_time[among[self._by_time]]
        order = order[np.argsort(groups[order], kind="stable")]
        return order, groups[order]

    def weighed_twice(self, among: Array) -> tuple[Array, Array]:
        """Pairs of one truck's tickets within five minutes. Tickets that have only a date tell nothing."""
        order, vehicle = self._grouped(among & (self._vehicle >= 0), self._vehicle)
        first, second, time = order[:-1], order[1:], self._time
        is_close = (vehicle[1:] == vehicle[:-1]) & (time[second] - time[first] <= _TWICE_WITHIN)
        is_close &= (time[first] % SECONDS_A_DAY != 0) | (time[second] % SECONDS_A_DAY != 0)
        return first[is_close], second[is_close]


def disagree(tickets: Tickets, one: Array, other: Array) -> Array:
    """Whether pairs of tickets differ in a weight that both give, or in what they count as."""
    differ = tickets["kind"][one] != tickets["kind"][other]
    for name in ("gross", "tare", "net"):
        first, second = tickets[name][one], tickets[name][other]
        differ |= (first != second) & (first >= 0) & (second >= 0)
    return np.asarray(differ)


def _codes(texts: list[str]) -> Array:
    """Equal texts get equal codes, and an empty one -1."""
    return np.asarray(pd.factorize(np.array(["", *texts], dtype=object))[0][1:] - 1)
