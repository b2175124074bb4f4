"""Stored tickets against their days' totals."""

import pytest

import mrv
from mrv.store.ticket_audit import ticket_faults
from tests.plant import settings
from tests.prepared import codes, prepared
from tests.support import sql

HEADER = "ticket,time,vehicle,cargo,gross (kg),tare (kg),net (kg)"
FIRST = [
    "0001,2019-01-05 08:00:00,川A00001,生活垃圾,22000,12000,10000",
    "0002,2019-01-05 09:00:00,川A00002,生活垃圾,,,9000",
    "0003,2019-01-05 10:00:00,川A00003,炉渣,20000,12000,8000",
    "0004,2019-01-06 08:00:00,川A00004,生活垃圾,19000,12000,7000",
    "0005,2019-01-06 09:00:00,川A00005,生活垃圾,18000,12000,6000",
]
CORRECTION = ["0004,2019-01-06 08:00:00,川A00004,生活垃圾,19500,12000,7500"]


def fill(db, folder):
    """Tickets 1 to 3 on one day, 4 and 5 on the next, and 6, which replaces 4."""
    mrv.add_project(db, settings())
    for name, lines in {"first.csv": FIRST, "correction.csv": CORRECTION}.items():
        (folder / name).write_text("\n".join([HEADER, *lines]), encoding="utf-8")
        mrv.import_files(db, "p", [folder / name], replace=True, reason="weighed again")


@pytest.fixture
def after():
    """The faults after some statements."""
    with prepared(fill) as db:

        def run(*statements):
            if statements:
                sql(db.name, *statements)
            with db.reading() as session:
                return list(ticket_faults(session, "p"))

        yield run


def copy_of_ticket(new_id, project="p"):
    columns = 'import_id, sheet, "row", number, time, vehicle, cargo, kind, gross, tare, net, checksum'
    values = f"SELECT '{project}', {new_id}, {columns} FROM tickets WHERE project = 'p' AND id = 1"
    return f"INSERT INTO tickets (project, id, {columns}) {values}"


def test_a_correction_slag_missing_weights_and_another_projects_tickets_are_no_faults(after):
    assert after(copy_of_ticket(7, "q")) == []


@pytest.mark.parametrize("edit", ["net = net + 1000", "net = 'x'", "gross = NULL", "time = time + 1", "kind = 'slag'"])
def test_of_a_days_tickets_only_the_altered_one_is_named(after, edit):
    (fault,) = after(f"UPDATE tickets SET {edit} WHERE id = 1")
    assert str(fault).startswith("tickets of 2019-01-05 in import I1: ticket 0001 (row 2 of its file")


def test_an_altered_text_is_noticed_though_its_ticket_cannot_be_named(after):
    assert codes(after("UPDATE tickets SET vehicle = 'other' WHERE id = 2")) == ["fault.some_edited"]


def test_deleted_tickets_are_counted_and_named(after):
    (fault,) = after("DELETE FROM tickets WHERE id IN (1, 3)")
    assert str(fault.message) == "2 of them were deleted (stored as no. 1, 3)."


@pytest.mark.parametrize("new_id", [0, 7])
def test_a_ticket_just_before_or_after_the_imported_ones_was_added(after, new_id):
    assert [str(fault.message) for fault in after(copy_of_ticket(new_id))] == [
        f"ticket 0001 (stored as no. {new_id}) does not come from any import."
    ]


def test_tickets_between_two_totals_were_added(after):
    assert codes(after("DELETE FROM ticket_totals WHERE first_id = 4")) == ["fault.added"] * 2


@pytest.mark.parametrize("edit", ["grams = grams + 1", "loads = loads + 1", "reversals = 0", "notes = NULL"])
def test_a_total_must_be_what_its_tickets_add_up_to_less_those_that_they_replace(after, edit):
    assert codes(after(f"UPDATE ticket_totals SET {edit} WHERE first_id = 6")) == ["fault.total"]


def test_a_total_that_cannot_be_read_does_not_hide_a_later_days_fault(after):
    found = after("UPDATE ticket_totals SET notes = '[' WHERE first_id = 1", "UPDATE tickets SET net = 1 WHERE id = 5")
    assert codes(found) == ["fault.total", "fault.edited", *["fault.added"] * 3]
