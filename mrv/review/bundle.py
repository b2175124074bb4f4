"""The verifier's bundle: one zip with all that a project has stored, and what it comes to."""

import hashlib
import json
import re
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from sqlalchemy import Table, select
from sqlalchemy.orm import Session

from methodologies.core.text import Catalog
from methodologies.monitoring import Figure
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation, calculation_of
from mrv.output import written_whole
from mrv.store.csv_tables import csv_pieces, table_pieces
from mrv.store.database import Database
from mrv.store.files import file_pieces
from mrv.store.schema import revisions
from mrv.store.snapshot import ProjectSnapshot, load_snapshot
from mrv.store.tables import METADATA

say = Catalog("mrv.review", "audit")

FORMAT = 1
MANIFEST = "manifest.json"
README = "README.txt"
RESULT = "results/calc.json"
MONTHLY = "results/monthly.csv"


def export_bundle(db: Database, project: str, output: str | Path) -> str:
    """Returns the chain head that the bundle holds."""
    with db.reading() as session:
        calculation = calculation_of(load_snapshot(session, project))
        with (
            written_whole(Path(output)) as partial,
            zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        ):
            members = {name: _write(archive, name, pieces) for name, pieces in _members(session, calculation)}
            versions = {"format": FORMAT, "software": calculation.software, "schema": revisions()[-1]}
            manifest = {**versions, "project": project, "head": calculation.snapshot.head.hash, "members": members}
            _write(archive, MANIFEST, [_json(manifest)])
    return calculation.snapshot.head.hash


def is_exported(table: Table) -> bool:
    """A project's tables, but for the pieces of its files, which are exported whole."""
    return "project" in table.columns and table.name != "file_parts"


def table_member(table: str) -> str:
    return f"records/{table}.csv"


def stored_files(snapshot: ProjectSnapshot) -> dict[str, str]:
    """Each original, document and frozen state: its name in a bundle, and its SHA-256."""
    submissions = {
        f"submissions/year-{year}-{number}.json": step.sha256 or ""
        for year in sorted({step.year for step in snapshot.steps})
        for number, step in enumerate(snapshot.submissions(year), 1)
    }
    return {
        **{f"originals/{item.ref}-{_safe(item.name)}": item.sha256 for item in snapshot.imports},
        **{f"evidence/{item.ref}-{_safe(item.name)}": item.sha256 for item in snapshot.all_evidence},
        **submissions,
    }


def monthly_table(calculation: Calculation) -> Iterator[bytes]:
    """The figure that counts in each month, and the records that gave it."""
    rows = (
        [name, str(period), figure.value, READINGS[name].unit, " ".join(figure.source.records)]
        for name, figures in calculation.monitoring.readings.items()
        for period, figure in figures.items()
        if isinstance(figure, Figure)
    )
    return csv_pieces(["reading", "period", "value", "unit", "records"], rows)


def _members(session: Session, calculation: Calculation) -> Iterator[tuple[str, Iterable[bytes]]]:
    project = calculation.project.id
    readme = say("readme", project=project, head=calculation.snapshot.head.hash)
    yield README, [f"{readme.zh}\n\n\n{readme.en}\n".replace("\n", "\r\n").encode("utf-8-sig")]
    for name, table in METADATA.tables.items():
        if is_exported(table) and session.scalar(select(table.c.project).where(table.c.project == project).limit(1)):
            yield table_member(name), table_pieces(session.connection(), table, project)
    for name, sha256 in stored_files(calculation.snapshot).items():
        yield name, file_pieces(session, project, sha256)
    yield MONTHLY, monthly_table(calculation)
    yield RESULT, [_json(calculation.result.as_dict())]


def _write(archive: zipfile.ZipFile, name: str, pieces: Iterable[bytes]) -> str:
    hasher = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for piece in pieces:
            hasher.update(piece)
            member.write(piece)
    return hasher.hexdigest()


def _json(data: object) -> bytes:
    return json.dumps(data, indent=2, ensure_ascii=False).encode("utf-8")


def _safe(name: str) -> str:
    """A name that unpacks on any system, and only into its own folder."""
    return re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", name)[-80:].rstrip(". ")
