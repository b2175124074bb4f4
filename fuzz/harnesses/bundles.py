"""A verifier's bundle. An input is a member's name and, from its second line, that member's new content.

The manifest is made to agree with it, as a forger would do. With the name ``zip``, each three bytes that follow
give a place near the zip's end, where its directory is, and the byte to put there.
"""

import hashlib
import json
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

import mrv
from fuzz.harnesses.common import AWKWARD, TABLES, words
from mrv.review.bundle import MANIFEST

_PROJECT = Path(__file__).parent.parent / "project.toml"


def _exported() -> bytes:
    with TemporaryDirectory() as folder, mrv.Database(Path(folder, "mrv.db"), "owner") as db:
        mrv.add_project(db, _PROJECT)
        for name, table in (("report.csv", TABLES[0]), ("samples.csv", TABLES[4]), ("tickets.csv", TABLES[5])):
            (path := Path(folder, name)).write_text(table, encoding="utf-8")
            mrv.import_files(db, "plant", path)
        mrv.export_bundle(db, "plant", path := Path(folder, "bundle.zip"))
        return path.read_bytes()


def _members(bundle: bytes) -> dict[str, bytes]:
    with ZipFile(BytesIO(bundle)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


_BUNDLE = _exported()
_MEMBERS = _members(_BUNDLE)
_SEEDED = [name for name in _MEMBERS if name.startswith("records/") or name.endswith(".json")]
_ZIP_SEEDS = [b"zip\n", b"zip\n\x40\x00\xff\x08\x00\x01", b"zip\n\x05\x00\x01", b"zip\n\x2e\x00\x7f"]

SEEDS = [*_ZIP_SEEDS, *(name.encode() + b"\n" + _MEMBERS[name] for name in _SEEDED)]
WORDS = [*AWKWARD, *words("null true [] {} NaN -1 True ,, 2021-02-30 0001-01-01 \\ud800"), "\r\n"]


def check(data: bytes) -> None:
    first_line, _, content = data.partition(b"\n")
    name = first_line.decode("utf-8", "replace")
    if name != "zip" and name not in _MEMBERS:
        return
    with TemporaryDirectory() as folder:
        (path := Path(folder, "bundle.zip")).write_bytes(_damaged(content) if name == "zip" else _forged(name, content))
        try:
            audit = mrv.audit_bundle(path, originals=True)
        except mrv.Refusal:
            return
    json.dumps(audit.as_dict())
    if content == _MEMBERS.get(name, b""):
        assert audit.passed, audit.faults
    elif audit.passed and name.startswith("records/"):
        assert _significant(content) == _significant(_MEMBERS[name]), "an altered table passed"


def _significant(table: bytes) -> list[int]:
    """Its ASCII letters and its digits other than 0, whatever the order of its rows and the spelling of its numbers."""
    return sorted(byte for byte in table if bytes([byte]).isalnum() and byte != ord("0"))


def _forged(name: str, content: bytes) -> bytes:
    manifest = json.loads(_MEMBERS[MANIFEST])
    manifest["members"][name] = hashlib.sha256(content).hexdigest()
    with ZipFile(bundle := BytesIO(), "w") as archive:
        for member, data in (_MEMBERS | {MANIFEST: json.dumps(manifest).encode()} | {name: content}).items():
            archive.writestr(member, data)
    return bundle.getvalue()


def _damaged(edits: bytes) -> bytes:
    bundle = bytearray(_BUNDLE)
    for at in range(0, len(edits) - 2, 3):
        bundle[-1 - int.from_bytes(edits[at : at + 2], "little") % 2048] = edits[at + 2]
    return bytes(bundle)
