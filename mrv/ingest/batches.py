"""Storing many readings or samples as one event: all of them or none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.calculation.listing import counted_refs
from mrv.ingest.amending import amending, pending_event
from mrv.ingest.effect import Effect, effect_between
from mrv.ingest.saving import Saver
from mrv.records import Reading, Sample
from mrv.store.database import Database
from mrv.store.snapshot import load_snapshot

say = Catalog("mrv.ingest", "typed")


@dataclass(frozen=True, slots=True)
class StoredBatch:
    """`added` and `replaced` cite the new records. There is no `effect` where nothing was new.

    `not_counted` are the new readings that no crediting year has, or that another kind of record or a gap overrides.
    """

    added: tuple[str, ...]
    replaced: tuple[str, ...]
    unchanged: int
    effect: Effect | None = None
    not_counted: tuple[str, ...] = ()


def record_batch(
    db: Database, project: str, entries: Mapping[str, Reading | Sample], reason: str, faults: Sequence[Problem] = ()
) -> StoredBatch:
    """`entries` are by their place in the caller's request, which becomes the `field` of their problems.

    `faults` are what the caller found wrong with the rest of the request. With any, nothing is stored, but the
    entries are still compared with the stored records and the locks, so that one refusal lists everything.
    """
    added: list[str] = []
    replaced: list[str] = []
    unchanged, problems = 0, list(faults)
    with amending(db, project, "record", reason) as change:
        before = load_snapshot(change.session, project)
        saver = Saver(change, replace=bool(change.reason), way_out=say("way_out"))
        for place, entry in entries.items():
            saved = saver.save([entry], by_shares=True)
            added += saved.added
            replaced += saved.replaced
            unchanged += len(saved.unchanged)
            problems += [replace(problem, field=place) for problem in saved.problems]
        if problems:
            raise Refusal(*problems)
        change.detail.update(added=len(added), replaced=len(replaced))
        if not (added or replaced):
            return StoredBatch((), (), unchanged)
        after = load_snapshot(change.session, project, pending=pending_event(change))
        effect = effect_between(change.session, before, after)
    idle = {*added, *replaced}.difference(counted_refs(after))
    not_counted = tuple(record.ref for record in after.readings if record.ref in idle)
    return StoredBatch(tuple(added), tuple(replaced), unchanged, effect, not_counted)
