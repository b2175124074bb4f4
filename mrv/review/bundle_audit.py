"""Auditing a bundle with no database: its rows go into a temporary one, which is audited and recalculated."""

import csv
import hashlib
import json
import tempfile
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, select
from sqlalchemy.exc import StatementError

from methodologies.core.problems import Problem, Refusal
from methodologies.core.result import VINTAGES
from methodologies.core.text import Catalog
from mrv.calculation.calculation import load_calculation
from mrv.review.audit import Audit, audit
from mrv.review.bundle import (
    FORMAT,
    MANIFEST,
    MONTHLY,
    README,
    RESULT,
    is_exported,
    monthly_table,
    stored_files,
    table_member,
)
from mrv.review.frozen import differences
from mrv.store.copying import new_database, reflected
from mrv.store.csv_tables import load_table
from mrv.store.database import Database
from mrv.store.files import Packing
from mrv.store.schema import migrate, revisions

say = Catalog("mrv.review", "audit")

MOST_GIGABYTES = 20
_MOST_JSON = 2**26


def audit_bundle(file: str | Path, *, head: str = "", originals: bool = False) -> Audit:
    """Check every member, and recompute every figure. With `head`, that hash must be one of the chain's events."""
    with ExitStack() as stack:
        try:
            archive = stack.enter_context(zipfile.ZipFile(file))
            manifest, hashes = _manifest(archive), _hashes(archive)
        except (FileNotFoundError, IsADirectoryError):
            raise Refusal(Problem(say("no_file"), str(file))) from None
        except Refusal:
            raise
        except Exception as error:  # A damaged zip raises errors of many kinds, and this has read all its members.
            raise Refusal(Problem(say("not_zip", detail=error), str(file))) from None
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        try:
            return _audit(archive, manifest, hashes, Path(folder) / "bundle.db", head, originals)
        except RecursionError as error:  # A table holds JSON that is nested without end.
            raise Refusal(Problem(say("not_zip", detail=error), str(file))) from None


def _hashes(archive: zipfile.ZipFile) -> dict[str, str]:
    members = [member for member in archive.infolist() if not member.is_dir() and member.filename != MANIFEST]
    if sum(member.file_size for member in members) > MOST_GIGABYTES * 2**30:
        raise Refusal(say("too_large", most=MOST_GIGABYTES))
    return {member.filename: _sha256(archive, member) for member in members}


def _audit(
    archive: zipfile.ZipFile,
    manifest: Mapping[str, Any],
    hashes: Mapping[str, str],
    path: Path,
    head: str,
    originals: bool,
) -> Audit:
    faults = [Problem(say("twice"), name) for name, count in Counter(archive.namelist()).items() if count > 1]
    faults += _member_faults(hashes, manifest["members"])
    with new_database(path, manifest["schema"]) as connection:
        tables = {table_member(name) for name, table in reflected(connection).tables.items() if is_exported(table)}
        unreadable = list(_load(connection, archive, hashes))
        if not unreadable:
            migrate(connection)
    if unreadable:
        return Audit({}, (*faults, *unreadable))
    with Database(path, user="audit") as db:
        result = audit(db, head=head, originals=originals)
        faults += result.faults
        if not faults:
            faults += _chain_faults(result, manifest)
        if not faults:
            faults += _result_faults(
                db, archive, manifest["project"], {n: h for n, h in hashes.items() if n not in tables}
            )
    return replace(result, faults=tuple(faults), notes=result.notes + (() if faults else (say("bundle_recomputed"),)))


def _manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    manifest = _json(archive, MANIFEST)
    shape = {"format": int, "schema": str, "software": str, "project": str, "head": str, "members": dict}
    if not all(isinstance(manifest.get(key), kind) for key, kind in shape.items()):
        raise Refusal(Problem(say("no_manifest"), MANIFEST))
    if manifest["format"] > FORMAT or manifest["schema"] not in revisions():
        raise Refusal(say("bundle_newer", software=manifest["software"]))
    return manifest


def _json(archive: zipfile.ZipFile, name: str) -> dict[str, Any]:
    """Empty if the member is absent, or no JSON object."""
    try:
        with archive.open(name) as stream:
            content = json.loads(stream.read(_MOST_JSON), object_pairs_hook=_once_each)
    except (KeyError, ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of two equal keys a person would read the first, and we the last."""
    if len(table := dict(pairs)) < len(pairs):
        raise ValueError("a key stands twice")
    return table


def _sha256(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> str:
    hasher = hashlib.sha256()
    with archive.open(member) as stream:
        while piece := stream.read(2**20):
            hasher.update(piece)
    return hasher.hexdigest()


def _member_faults(found: Mapping[str, str], expected: Mapping[str, str]) -> Iterator[Problem]:
    for name in {**expected, **found}:
        if found.get(name) != expected.get(name):
            fault = "missing" if name not in found else "edited" if name in expected else "added"
            yield Problem(say(f"member.{fault}"), name)


def _load(connection: Connection, archive: zipfile.ZipFile, hashes: Mapping[str, str]) -> Iterator[Problem]:
    schema = reflected(connection)
    for table in schema.sorted_tables:
        if is_exported(table) and (name := table_member(table.name)) in hashes:
            try:
                with archive.open(name) as stream:
                    load_table(connection, table, stream)
            except (ValueError, KeyError, OverflowError, csv.Error, StatementError):
                yield Problem(say("member.unreadable"), name)
                return
    by_hash = {sha256: name for name, sha256 in hashes.items()}
    for row in connection.execute(select(schema.tables["files"])).all():
        if row.sha256 in by_hash:
            with archive.open(by_hash[row.sha256]) as stream, Packing(stream) as packing:
                packing.write_parts(connection, row.project, row.id)


def _chain_faults(result: Audit, manifest: Mapping[str, Any]) -> Iterator[Problem]:
    if {project: hashes[-1] for project, hashes in result.chains.items()} != {manifest["project"]: manifest["head"]}:
        yield Problem(say("other_head"), MANIFEST)


def _result_faults(
    db: Database, archive: zipfile.ZipFile, project: str, hashes: Mapping[str, str]
) -> Iterator[Problem]:
    """The members that are no tables, against what the tables give: a manifest is as easily edited as a member."""
    calculation = load_calculation(db, project)
    monthly = hashlib.sha256(b"".join(monthly_table(calculation))).hexdigest()
    unchecked = {name: hashes.get(name, "") for name in (README, RESULT)}
    yield from _member_faults(hashes, {**stored_files(calculation.snapshot), MONTHLY: monthly, **unchecked})
    stated, computed = _flat(_json(archive, RESULT)), _flat(calculation.result.as_dict())
    # A bundle of release 0.1.0 states no vintages.
    expected = [key for key in computed if not key.startswith(VINTAGES)]
    for key in differences({**dict.fromkeys(expected), **stated}, computed):
        yield Problem(say("result_differs", symbol=key, then=stated.get(key), now=computed.get(key)), RESULT)


def _flat(result: Mapping[str, Any]) -> dict[str, Any]:
    years = result.get("years")
    yearly = [year for year in years if isinstance(year, dict)] if isinstance(years, list) else []
    flat = {f"{key}_Y{number}": value for number, year in enumerate(yearly, 1) for key, value in year.items()}
    return {**{key: value for key, value in result.items() if key != "years"}, **flat}
