"""Each way of tampering with a database or a bundle."""

import hashlib
import json
import zipfile

import pytest

import mrv
from tests.plant import settings, stored_plant
from tests.support import sql, ticket_file

HOSTILE = "=1+1 <b>&#$@"


def fill(db, folder):
    """Events: 1 project, 2 records, 3 import, 4 evidence, 5 submit, 6 finding."""
    stored_plant(db, settings(name=HOSTILE))
    mrv.import_files(db, "p", [ticket_file(folder / "地磅.csv")])
    (folder / "invoice.txt").write_bytes(b"made-up invoice")
    mrv.add_evidence(db, "p", folder / "invoice.txt", ["R1", "declaration:lawful"], note="'quoted\r\nand -2")
    mrv.submit(db, "p", 1)
    mrv.add_finding(db.as_user("verifier"), "p", 1, "CL", HOSTILE)


def copied(table, where, **changes):
    return (
        f"CREATE TEMP TABLE spare AS SELECT * FROM {table} WHERE {where}",
        *(f"UPDATE spare SET {column} = {value}" for column, value in changes.items()),
        f"INSERT INTO {table} SELECT * FROM spare",
    )


TAMPERING = {
    "record edited": (["UPDATE readings SET value = '9999' WHERE id = 3"], "record R3 (waste_received, 2019-03-01"),
    "record made unreadable": (["UPDATE readings SET value = 'x' WHERE id = 3"], "record R3"),
    "record flag edited": (["UPDATE readings SET estimated = TRUE WHERE id = 4"], "record R4"),
    "record added": (copied("readings", "id = 3", id=900), "record R900"),
    "record deleted": (["DELETE FROM readings WHERE id = 72"], "record R72: it was deleted"),
    "sample edited": (["UPDATE samples SET shares = '{}' WHERE id = 1"], "sample S1"),
    "settings edited": (["UPDATE settings SET content = replace(content, 'aerobic', 'x')"], "project's settings"),
    "ticket edited": (["UPDATE tickets SET vehicle = 'other' WHERE id = 2"], "2019-01-05"),
    "ticket added": (copied("tickets", "id = 2", id=900), "ticket 0002"),
    "ticket deleted": (["DELETE FROM tickets WHERE id = 2"], "2019-01-05"),
    "total edited": (["UPDATE ticket_totals SET grams = grams * 2"], "daily ticket total 1 (2019-01-05)"),
    "total deleted": (["DELETE FROM ticket_totals"], "daily ticket total 1: it was deleted"),
    "file edited": (["UPDATE file_parts SET data = substr(data, 1, 9) WHERE file_id = 2"], "invoice.txt"),
    "file deleted": (["DELETE FROM file_parts WHERE file_id = 1"], "地磅.csv"),
    "file added": (copied("file_parts", "file_id = 1", file_id=9), "stored file 9: it was added"),
    "step edited": (["UPDATE steps SET state = 'verified'"], "table steps"),
    "finding deleted": (["DELETE FROM findings"], "finding 1: it was deleted"),
    "event edited": (["UPDATE events SET reason = 'x' WHERE number = 2"], "event 2 (record by owner"),
    "event added": (copied("events", "number = 6", number=7), "event 7"),
    "event deleted": (["DELETE FROM events WHERE number = 4"], "event 4: it was deleted"),
    "last event deleted": (["DELETE FROM events WHERE number = 6", "DELETE FROM findings"], "its last is event 5"),
}


@pytest.mark.parametrize("kind", TAMPERING)
def test_tampering_is_caught_and_its_place_named(cli_on_both, db, db_url, tmp_path, kind):
    statements, place = TAMPERING[kind]
    fill(db, tmp_path)
    assert mrv.audit(db).passed
    sql(db_url, *statements)
    assert place in cli_on_both("audit", code=1).stdout


def test_a_deletion_still_shows_once_a_new_row_has_taken_its_id(db, db_url, tmp_path):
    fill(db, tmp_path)
    sql(db_url, "DELETE FROM findings")
    assert mrv.add_finding(db, "p", 1, "FAR", "Nothing much.") == 1
    (fault,) = mrv.audit(db).faults
    assert "finding 1: it was deleted. Event 6" in str(fault)
    with pytest.raises(mrv.Refusal, match="it was deleted"):
        mrv.verify(db.as_user("verifier"), "p", 1)


def test_a_year_is_not_verified_on_edited_tickets(lite, tmp_path):
    fill(lite, tmp_path)
    mrv.close_finding(lite.as_user("verifier"), "p", 1)
    sql(lite.name, "UPDATE tickets SET net = net + 1000 WHERE id = 2")
    with pytest.raises(mrv.Refusal, match="0002"):
        mrv.verify(lite.as_user("verifier"), "p", 1)


def test_an_audit_of_nothing_says_so(cli, lite):
    mrv.list_projects(lite)
    assert "nothing to audit" in cli.json("audit")["notes"][0]
    assert "passed" not in cli("audit").stdout


@pytest.mark.parametrize("edit", ["UPDATE readings SET value = 'x' WHERE id = 3", "UPDATE ticket_totals SET day = 'x'"])
def test_a_value_that_cannot_be_read_points_to_the_audit(cli, lite, tmp_path, edit):
    fill(lite, tmp_path)
    sql(cli.database, edit)
    assert "it was edited" in cli("audit", code=1).stdout
    assert "Run `mrv audit`" in cli("calc", "p", code=1).stderr


def test_only_a_printed_head_shows_that_the_chain_was_cut_short(cli, lite, tmp_path):
    fill(lite, tmp_path)
    *_, earlier, head = mrv.audit(lite).chains["p"]
    assert "Events since then: 1" in cli("audit", "--head", earlier).stdout
    undo = (
        "DELETE FROM events WHERE number = 6",
        "DELETE FROM findings",
        f"UPDATE chains SET length = 5, head = '{earlier}'",
    )
    sql(cli.database, *undo)
    cli("audit", "p")
    assert "No event has the hash" in cli("audit", "--head", head, code=1).stdout
    assert "is not an audit hash" in cli("audit", "--head", "a", code=1).stderr


@pytest.fixture
def members(lite, tmp_path):
    fill(lite, tmp_path)
    mrv.export_bundle(lite, "p", tmp_path / "p.zip")
    with zipfile.ZipFile(tmp_path / "p.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_bundle_is_audited_with_no_database(cli_on_both, db, tmp_path):
    fill(db, tmp_path)
    mrv.add_project(db, settings(id="other"))
    cli_on_both("export", "p", "-o", "p.zip")
    head = mrv.audit(db).chains["p"][-1]
    result = cli_on_both.json("--db", "absent.db", "audit", "p.zip", "--head", head)
    assert result["chains"] == [{"project": "p", "events": 6, "head": head}]
    assert not (tmp_path / "absent.db").exists()


def test_a_bundle_holds_the_originals_and_keeps_text_as_text(members, tmp_path):
    assert members["originals/I1-地磅.csv"] == (tmp_path / "地磅.csv").read_bytes()
    assert members["evidence/E2-invoice.txt"] == b"made-up invoice"
    assert f",'{HOSTILE}" in members["records/findings.csv"].decode("utf-8-sig")


def replaced(old, new):
    return lambda content: content.replace(old, new, 1)


@pytest.mark.parametrize("covers_tracks", [False, True])
@pytest.mark.parametrize(
    ("member", "edit", "place"),
    [
        ("records/readings.csv", replaced(b",1250,", b",9250,"), "record R1"),
        ("records/readings.csv", replaced(b"2019-01-01", b"soon"), "records/readings.csv"),
        ("records/tickets.csv", replaced("川A00002".encode(), b"other"), "2019-01-05"),
        ("records/findings.csv", None, "finding 1"),
        ("records/chains.csv", None, "records/"),
        ("originals/I1-地磅.csv", replaced(b"10000", b"10001"), "地磅.csv"),
        ("evidence/E2-invoice.txt", replaced(b"made-up", b"forged"), "evidence/E2-invoice.txt"),
        ("evidence/E9-extra.txt", lambda _: b"slipped in", "evidence/E9-extra.txt"),
        ("submissions/year-1-1.json", None, "stored file 3"),
        ("results/calc.json", replaced(b'"issuable": ', b'"issuable": 1'), "issuable_Y1"),
        ("results/calc.json", replaced(b'"issuable": ', b'"issuable": 9, "issuable": '), "results/calc.json"),
        ("records/alembic_version.csv", lambda _: b"version_num", "records/alembic_version.csv"),
        ("results/monthly.csv", replaced(b"1250", b"9250"), "results/monthly.csv"),
    ],
)
def test_a_tampered_bundle_fails_even_with_its_manifest_rewritten(
    members, tmp_path, member, edit, place, covers_tracks
):
    manifest, original = json.loads(members.pop("manifest.json")), members.pop(member, b"")
    if edit:
        members[member] = edit(original)
    if covers_tracks:
        manifest["members"] = {name: hashlib.sha256(content).hexdigest() for name, content in members.items()}
    with zipfile.ZipFile(tmp_path / "forged.zip", "w") as archive:
        for name, content in {**members, "manifest.json": json.dumps(manifest)}.items():
            archive.writestr(name, content)
    faults = "\n".join(map(str, mrv.audit_bundle(tmp_path / "forged.zip").faults))
    assert (place if covers_tracks else member) in faults


def test_what_is_no_bundle_is_refused(cli, tmp_path):
    (tmp_path / "text.zip").write_bytes(b"not a zip")
    zipfile.ZipFile(tmp_path / "empty.zip", "w").close()
    for file, cause in {
        "text.zip": "not a zip file",
        "empty.zip": "not a bundle",
        "absent.zip": "no such file",
    }.items():
        assert cause in cli("audit", file, code=1).stderr
