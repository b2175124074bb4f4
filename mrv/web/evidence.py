"""What stands behind a figure or a record: the records themselves, and the documents attached to them."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import request

from methodologies.core.term import Term
from mrv.store.evidence import Evidence
from mrv.store.records import Record
from mrv.store.snapshot import ProjectSnapshot
from mrv.web.forms import typed
from mrv.web.uploads import saved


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


def typed_refs(name: str) -> list[str]:
    """The references in a field, such as ``r12, R13``."""
    return re.findall(r"[^\s,;，；、]+", typed(name).upper())


@contextmanager
def posted_documents() -> Iterator[tuple[list[Path], list[str]]]:
    """What came with an answer or a reply: the new files, and the references of the evidence that it cites."""
    uploads = [file for file in request.files.getlist("file") if file.filename]
    with TemporaryDirectory(prefix="mrv-evidence-") as folder:
        yield saved(uploads, Path(folder)) if uploads else [], typed_refs("evidence")
