"""The steps that an import announces."""

from collections.abc import Iterator, Sequence
from typing import Literal, TypeVar

from methodologies.core.text import Catalog, Text
from mrv.ingest.sources import Source
from mrv.progress import Step, announce

say = Catalog("mrv.ingest", "steps")

T = TypeVar("T")


def in_turn(doing: Literal["reading", "checking"], sources: Sequence[Source], items: Sequence[T]) -> Iterator[T]:
    """The items, one for each source. Each is announced as it is taken, and then that all are done."""
    total = len(sources)
    for done, (source, item) in enumerate(zip(sources, items, strict=True)):
        if total == 1:
            announce(Step(say(f"one.{doing}", file=source.name), file=source.name))
        else:
            what = say(f"several.{doing}", file=source.name, number=done + 1, total=total)
            announce(Step(what, done, total, source.name))
        yield item
    announce(Step(say(f"after.{doing}")))


def announce_rows(what: Text, done: int, total: int) -> None:
    """For the tickets of one file. Their `total` may be an estimate."""
    announce(Step(say("rows", what=what, done=done), min(done, total), total, is_part=True))
