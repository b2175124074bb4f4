"""Tickets that have been read, kept on disk by day: any number of them, in any order, needs little memory."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from tempfile import SpooledTemporaryFile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mrv.readers.dates import SECONDS_A_DAY

#: Tickets as one array for each of their fields.
Tickets = dict[str, NDArray[Any]]

#: The fields that hold few distinct texts, and are kept as codes.
_WORDED = ("sheet", "vehicle", "cargo", "kind")
_IN_MEMORY = 64 * 2**20
BATCH = 50_000


class Spool:
    """Tickets go in as they are read, and come out in the order of their times, whole days at a time."""

    def __init__(self) -> None:
        self.count = 0
        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._codes: dict[str, int] = {}
        self._pieces: dict[int, list[tuple[int, int, np.dtype[Any]]]] = defaultdict(list)

    def code(self, word: str) -> int:
        return self._codes.setdefault(word, len(self._codes))

    def add(self, tickets: Tickets) -> None:
        order = _by_time(tickets)
        packed = np.empty(len(tickets["time"]), [(name, column.dtype) for name, column in tickets.items()])
        for name, column in tickets.items():
            packed[name] = column[order]
        days, starts, sizes = np.unique(packed["time"] // SECONDS_A_DAY, return_index=True, return_counts=True)
        offset = self._file.seek(0, 2)
        self._file.write(packed.view(np.uint8).data)
        for day, start, size in zip(days.tolist(), starts.tolist(), sizes.tolist(), strict=True):
            self._pieces[day].append((offset + start * packed.itemsize, size, packed.dtype))
        self.count += len(packed)

    def batches(self) -> Iterator[Tickets]:
        pieces, size = [], 0
        for day in sorted(self._pieces):
            for offset, count, dtype in self._pieces[day]:
                self._file.seek(offset)
                pieces.append((dtype, self._file.read(count * dtype.itemsize)))
                size += count
            if size >= BATCH:
                yield self._unpacked(pieces)
                pieces, size = [], 0
        if pieces:
            yield self._unpacked(pieces)

    def close(self) -> None:
        self._file.close()

    def _unpacked(self, pieces: list[tuple[np.dtype[Any], bytes]]) -> Tickets:
        runs = [
            np.frombuffer(b"".join(data for _, data in run), dtype) for dtype, run in groupby(pieces, itemgetter(0))
        ]
        tickets = {name: np.concatenate([run[name] for run in runs]) for name in runs[0].dtype.names or ()}
        order, words = _by_time(tickets), np.array(list(self._codes), dtype=object)
        tickets = {name: column[order] for name, column in tickets.items()}
        return tickets | {name: words[tickets[name]] for name in _WORDED} | {"row": tickets["row"].astype(np.int64)}


def _by_time(tickets: Tickets) -> NDArray[np.intp] | slice:
    """An index that puts them in order. Most exports are in order already, and need no copy."""
    times = tickets["time"]
    return slice(None) if (times[1:] >= times[:-1]).all() else np.argsort(times, kind="stable")
