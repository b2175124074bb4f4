"""What stands behind a figure or a record: the records themselves, and the documents attached to them."""

from collections.abc import Collection
from typing import Any

from methodologies.core.term import Term
from mrv.store.evidence import Evidence
from mrv.store.records import Record
from mrv.store.snapshot import ProjectSnapshot


def records_of(snapshot: ProjectSnapshot, refs: Collection[str]) -> list[Record[Any]]:
    records: list[Record[Any]] = [*snapshot.readings, *snapshot.samples]
    return [record for record in records if record.ref in refs]


def evidence_for(snapshot: ProjectSnapshot, subjects: Collection[str]) -> list[Evidence]:
    """A document that backs an import backs each of its records."""
    imports = {record.import_ref for record in records_of(snapshot, subjects)}
    return [evidence for evidence in snapshot.evidence if evidence.subject in {*subjects, *imports}]


def subjects_of(snapshot: ProjectSnapshot, term: Term) -> list[str]:
    """What evidence for a given term may be attached to."""
    family, _, rest = term.symbol.partition(".")
    meters = [f"meter:{meter.name}" for meter in snapshot.meters if meter.reading in (family, rest)]
    return [*term.source.records, f"parameter:{family}", *meters] if term.source else []
