"""The event chain: what a change stores, and forgeries that only one of the audit's checks can notice."""

import hashlib
import json
import sqlite3
from contextlib import closing

import pytest

import mrv
from mrv.store.import_models import MappingRow
from mrv.store.integrity import check_chain
from tests.plant import settings
from tests.prepared import codes, prepared
from tests.support import sql


def fill(db, folder):
    """Events: 1 the project, 2 and 3 a record each, 4 a document."""
    mrv.add_project(db, settings())
    mrv.record(db, "p", "diesel", "2019-01", 1)
    mrv.record(db, "p", "diesel", "2019-02", 2)
    (folder / "invoice.txt").write_bytes(b"a made-up invoice")
    mrv.add_evidence(db, "p", folder / "invoice.txt", ["R1"])


@pytest.fixture
def db():
    with prepared(fill) as database:
        yield database


def rows(db, query):
    with closing(sqlite3.connect(db.name)) as connection:
        connection.row_factory = sqlite3.Row
        return [dict(row) for row in connection.execute(query)]


def hash_of(row):
    """The stored format, written out again: SHA-256 of the columns that hold something, as compact sorted JSON."""
    texts = {name: str(row[name]) for name in sorted(row) if name != "hash" and row[name] is not None}
    return hashlib.sha256(json.dumps(texts, separators=(",", ":"), ensure_ascii=False).encode("utf-8")).hexdigest()


def forge(db, number, assignment):
    """Edit an event, and give it the hash that its new content has."""
    sql(db.name, f"UPDATE events SET {assignment} WHERE number = {number}")
    (event,) = rows(db, f"SELECT * FROM events WHERE number = {number}")
    sql(db.name, f"UPDATE events SET hash = '{hash_of(event)}' WHERE number = {number}")


def faults(db):
    with db.reading() as session:
        return check_chain(session, "p").faults


def places(db):
    """Each fault's code, and its place without the details in brackets."""
    return [(fault.message.code, str(fault.place).partition(" (")[0]) for fault in faults(db)]


def test_a_change_is_one_event_that_holds_its_rows_hashes_and_the_last_events(db):
    with db.change("p", "map", " 改正 ") as change:
        change.add(MappingRow(label="柴油", meaning="diesel"))
        more = change.insert(MappingRow, [{"label": label, "meaning": "lpg"} for label in ("a", "b")])
    before, event = rows(db, "SELECT * FROM events WHERE number >= 4 ORDER BY number")
    written = {str(row["id"]): hash_of(row) for row in rows(db, "SELECT * FROM mappings WHERE event = 5")}
    assert (more, sorted(written)) == ([2, 3], ["1", "2", "3"])
    assert (event["number"], event["previous"], event["reason"]) == (5, before["hash"], "改正")
    assert json.loads(event["digests"]) == {"mappings": written}
    assert sql(db.name, "SELECT length, head FROM chains") == [(5, hash_of(event))]
    assert faults(db) == []


def test_rows_that_are_only_inserted_in_bulk_make_an_event(db):
    for label in ("a", "b"):
        with db.change("p", "map") as change:
            change.insert(MappingRow, [{"label": label, "meaning": "lpg"}])
    assert sql(db.name, "SELECT id, event FROM mappings ORDER BY id") == [(1, 5), (2, 6)]


def test_each_project_numbers_its_own_rows(db):
    for project in ("p", "p", "q"):
        with db.change(project, "map") as change:
            change.add(MappingRow(label="a", meaning="lpg"))
    assert sql(db.name, "SELECT project, id FROM mappings ORDER BY project, id") == [("p", 1), ("p", 2), ("q", 1)]


def test_a_change_that_is_empty_or_discarded_leaves_no_event(db):
    with db.change("p", "map") as change:
        change.insert(MappingRow, [])
    with db.change("p", "map") as change:
        change.add(MappingRow(label="a", meaning="lpg"))
        change.discard()
    assert (sql(db.name, "SELECT length FROM chains"), rows(db, "SELECT * FROM mappings")) == ([(4,)], [])


def test_an_event_that_was_edited_and_hashed_again_no_longer_leads_to_the_next(db):
    forge(db, 2, "reason = 'another'")
    assert places(db) == [("event_unlinked", "event 3")]


def test_a_record_that_was_edited_together_with_its_event_is_noticed(db):
    sql(db.name, "UPDATE readings SET value = '0' WHERE id = 1")
    (record,) = rows(db, "SELECT * FROM readings WHERE id = 1")
    digests = json.dumps({"readings": {"1": hash_of(record | {"estimated": False})}})
    forge(db, 2, f"digests = '{digests}'")
    assert places(db) == [("event_unlinked", "event 3")]


def test_the_first_event_follows_nothing(db):
    forge(db, 1, "previous = 'abc'")
    assert places(db) == [("event_unlinked", "event 1"), ("event_unlinked", "event 2")]


def test_a_last_event_that_was_edited_and_hashed_again_is_not_the_head(db):
    forge(db, 4, "reason = 'another'")
    assert places(db) == [("wrong_end", "event 4")]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ("UPDATE events SET reason = 'x' WHERE number = 2", [("event_edited", "event 2")]),
        ("DELETE FROM events WHERE number = 2", [("event_deleted", "event 2"), ("added", "record R1")]),
        ("UPDATE chains SET length = 5", [("wrong_end", "event 4")]),
        ("DELETE FROM chains", [("wrong_end", "event 4")]),
        ("UPDATE events SET digests = '[' WHERE number = 2", [("event_edited", "event 2"), ("added", "record R1")]),
        ("UPDATE readings SET value = '0' WHERE id = 2", [("edited", "record R2")]),
        ("UPDATE readings SET estimated = 1 WHERE id = 2", [("edited", "record R2")]),
        ("UPDATE readings SET estimated = 2 WHERE id = 2", [("edited", "record R2")]),
        ("DELETE FROM readings WHERE id = 2", [("deleted", "record R2")]),
        ("UPDATE file_parts SET data = substr(data, 1, 9)", [("file_altered", "stored file 1")]),
        ("UPDATE file_parts SET file_id = 9", [("file_altered", "stored file 1"), ("added", "stored file 9")]),
    ],
)
def test_an_edit_gives_exactly_its_own_faults(db, edit, expected):
    sql(db.name, edit)
    assert places(db) == expected


def test_a_record_that_is_marked_as_estimated_passes_and_its_mark_is_covered(db):
    mrv.record(db, "p", "diesel", "2019-03", 3, estimated=True)
    assert faults(db) == []
    sql(db.name, "UPDATE readings SET estimated = 2 WHERE id = 3")
    assert places(db) == [("edited", "record R3")]


def test_an_event_whose_number_is_no_number_is_a_fault_and_no_crash(db):
    sql(db.name, "UPDATE events SET number = 'x' WHERE number = 4")
    assert codes(faults(db)) == ["event_edited", "event_deleted"]


def test_a_chain_that_was_emptied_does_not_pass_for_a_new_one(db):
    sql(db.name, "DELETE FROM events", "UPDATE chains SET length = 0, head = ''")
    assert places(db)[0] == ("wrong_end", "event 1")


def test_a_deleted_row_is_missed_even_when_another_has_taken_its_id(db):
    sql(db.name, "DELETE FROM readings WHERE id = 2")
    mrv.record(db, "p", "diesel", "2019-02", 0)
    assert [str(fault) for fault in faults(db)] == ["record R2: it was deleted. Event 3 (record) wrote it."]


def test_a_fault_names_what_a_person_knows_the_row_by(db):
    sql(db.name, "UPDATE readings SET value = '0' WHERE id = 2", "UPDATE file_parts SET data = substr(data, 1, 9)")
    assert [str(fault.place) for fault in faults(db)] == [
        "record R2 (diesel, 2019-02-01)",
        "stored file 1 (invoice.txt)",
    ]


def test_an_edited_row_that_has_no_reference_is_named_by_its_table(db):
    with db.change("p", "map") as change:
        change.add(MappingRow(label="a", meaning="lpg"))
    sql(db.name, "UPDATE mappings SET meaning = 'diesel'")
    (fault,) = faults(db)
    assert (fault.message.code, "mappings" in str(fault.place)) == ("edited", True)
