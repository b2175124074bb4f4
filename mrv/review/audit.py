"""The audit: is all that is stored what the event chain says, and does it still give what was submitted?"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy.orm import Session

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text
from mrv.calculation.calculation import calculation_of
from mrv.review.frozen import differences, frozen_calculation
from mrv.store.database import Database
from mrv.store.integrity import ChainCheck, chain_names, check_chain
from mrv.store.projects import load_settings, project_ids
from mrv.store.snapshot import load_snapshot
from mrv.store.ticket_audit import ticket_faults

say = Catalog("mrv.review", "audit")


@dataclass(frozen=True)
class Audit:
    """`chains` holds each chain's event hashes, in order. `notes` are worth knowing, and are no faults."""

    chains: dict[str, Sequence[str]]
    faults: tuple[Problem, ...]
    notes: tuple[Text, ...] = ()

    @property
    def passed(self) -> bool:
        return not self.faults

    def as_dict(self) -> dict[str, Any]:
        """What ``mrv audit --json`` prints."""
        return {
            "passed": self.passed,
            "chains": [{"project": p, "events": len(h), "head": h[-1] if h else None} for p, h in self.chains.items()],
            "faults": [{"place": str(fault.place), "message": str(fault.message)} for fault in self.faults],
            "notes": [str(note) for note in self.notes],
        }


def audit(db: Database, project: str | None = None, *, head: str = "", originals: bool = False) -> Audit:
    """One project, or the whole database. With `head`, that hash must be one of a chain's events.

    With `originals`, every imported file is read again, and each record must be what its cell gives.
    """
    head = "".join(head.split()).lower()
    if head and not re.fullmatch("[0-9a-f]{16,64}", head):
        raise Refusal(Problem(say("bad_head", head=head), field="head"))
    chains: dict[str, Sequence[str]] = {}
    faults: list[Problem] = []
    notes: list[Text] = []
    db.require_existing()
    with db.reading() as session:
        names, projects = chain_names(session), project_ids(session)
        if project is not None and project not in names:
            load_settings(session, project)
        for name in names if project is None else [project]:
            checked = check_stored(session, name)
            found = checked.faults
            if not found and name in projects:
                found = list(_submission_faults(session, name))
                if originals:
                    from mrv.review.originals import check_originals

                    read_again = check_originals(session, name)
                    found, notes = found + read_again.faults, notes + read_again.notes
            chains[name] = checked.hashes
            faults += [fault.within(name) for fault in found]
    heads = list(_where(head, chains)) if head else []
    if head and not heads:
        faults.append(Problem(say("head_not_found", head=head), field="head"))
    return Audit(chains, tuple(faults), (*heads, *notes) if chains else (say("empty"),))


def check_stored(session: Session, project: str) -> ChainCheck:
    """All that a project has stored, its tickets included, against its chain."""
    checked = check_chain(session, project)
    return ChainCheck(checked.hashes, [*checked.faults, *ticket_faults(session, project)])


def _where(head: str, chains: dict[str, Sequence[str]]) -> Iterator[Text]:
    for project, hashes in chains.items():
        for number, found in enumerate(hashes, 1):
            if found.startswith(head):
                yield say("head_found", project=project, number=number, later=len(hashes) - number)


def _submission_faults(session: Session, project: str) -> Iterator[Problem]:
    """Each submission that stands, against what the records give now."""
    snapshot = load_snapshot(session, project)
    submitted = [year.number for year in snapshot.project.years if snapshot.state(year.number) != "draft"]
    calculation = calculation_of(snapshot)
    for year in submitted:
        frozen = frozen_calculation(session, project, snapshot.submissions(year)[-1])
        then, now = frozen.year(year).summary, calculation.year(year).summary
        for key in differences(then, now)[:1]:
            cause = say("recomputed", symbol=key, then=then[key], now=now.get(key), software=frozen.software)
            yield Problem(cause, say("submission", year=year))
