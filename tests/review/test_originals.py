"""Stored records against the cells of their originals, where a faulty reader left the chain whole."""

from io import BytesIO

import pytest

import mrv
from mrv.ingest import sources
from mrv.review.originals import check_originals
from tests.plant import settings
from tests.prepared import codes, prepared
from tests.support import sql

FUEL = "month,diesel (t)|2019-01,1|2019-02,2|2019-03,3"
SAMPLE = "date,sample,food (%),paper (%)|2019-02-11,{},60,40"
INVOICES = "月份,发票号码,柴油(t)|2019-06,1001,10|2019-06,1002,7"
TICKETS = (
    "ticket,time,vehicle,cargo,gross (kg),tare (kg),net (kg)"
    "|0001,2019-01-05 08:00:00,川A00001,生活垃圾,22000,12000,10000"
    "|0002,2019-01-05 09:00:00,川A00002,生活垃圾,,,9000"
    "|0003,2019-01-06 08:00:00,川A00003,生活垃圾,19000,12000,7000"
)


def take(db, path, table, read_as=None, **options):
    """Import a table whose lines end at |. With `read_as`, the reader sees that instead of the file."""
    path.write_text(table.replace("|", "\n"), encoding="utf-8")
    seen, read_file = (read_as or table).replace("|", "\n").encode("utf-8"), sources.read_file
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sources, "read_file", lambda name, _stream, *rest: read_file(name, BytesIO(seen), *rest))
        mrv.import_files(db, "p", [path], **options)


def checked(fill, *statements):
    with prepared(fill) as db:
        if statements:
            sql(db.name, *statements)
        with db.reading() as session:
            return check_originals(session, "p")


def invoice(db, number, tonnes, **options):
    return mrv.record(db, "p", "diesel", "2019-06", tonnes, invoice=number, **options)


def known_already(db, folder):
    """Each file holds something that was there before it, and is therefore not stored again."""
    mrv.add_project(db, settings())
    mrv.record(db, "p", "diesel", "2019-01", 1)
    take(db, folder / "fuel.csv", FUEL)
    take(db, folder / "first.csv", SAMPLE.format("S1"))
    take(db, folder / "renamed.csv", SAMPLE.format("Winter") + "|2019-02-11,S2,61,39")
    mrv.withdraw_record(db, "p", invoice(db, "1000", 5).added[0], "another plant's")
    invoice(db, "1001", 9), invoice(db, "1001", 10, reason="misread")
    invoice(db, "2001", 3)
    (last,) = invoice(db, "1002", 7).added
    take(db, folder / "invoices.csv", INVOICES + "|2019-07,1003,1")
    mrv.withdraw_record(db, "p", last, "cancelled later")


def test_what_an_import_found_there_already_is_no_fault():
    check = checked(known_already)
    assert (check.faults, list(map(str, check.notes))) == (
        [],
        ["p: 4 originals were read again, and compared with their records."],
    )


def answered_in_a_layout(db, folder):
    """Only the layout says that this column is diesel."""
    mrv.add_project(db, settings())
    table, layout = FUEL.replace("diesel", "tank 4"), folder / "layout.toml"
    with pytest.raises(mrv.Refusal):
        take(db, folder / "fuel.csv", table, write_layout=layout)
    proposed = layout.read_text(encoding="utf-8")
    layout.write_text(proposed.replace('use = "?"', 'means = "diesel"'), encoding="utf-8")
    take(db, folder / "fuel.csv", table, layout=layout)


def test_an_original_is_read_again_with_the_layout_that_its_import_stored():
    check = checked(answered_in_a_layout)
    assert (check.faults, [note.code for note in check.notes]) == ([], ["originals.read"])


def misread(db, folder):
    """January is stored wrong and March not at all. April is stored, and is not in the file."""
    mrv.add_project(db, settings())
    take(db, folder / "fuel.csv", FUEL, "month,diesel (t)|2019-01,9|2019-02,2|2019-04,4")
    mrv.record(db, "p", "diesel", "2019-03", 3)


def test_a_figure_that_is_wrong_invented_or_dropped_is_a_fault_though_it_was_typed_in_later():
    faults = checked(misread).faults
    assert codes(faults) == ["originals.differs", "originals.absent", "originals.not_stored"]
    assert [str(fault.place) for fault in faults] == ["I1, fuel.csv, B2", "I1, fuel.csv, B4", "I1, fuel.csv, B4"]


def test_the_audit_reads_originals_only_when_asked(tmp_path):
    with prepared(misread) as db:
        plain, thorough = mrv.audit(db), mrv.audit(db, originals=True)
        mrv.export_bundle(db, "p", tmp_path / "p.zip")
    assert (plain.passed, len(thorough.faults), [note.code for note in thorough.notes]) == (True, 3, ["originals.read"])
    assert mrv.audit_bundle(tmp_path / "p.zip").passed


def test_an_import_that_stored_no_layout_and_reads_otherwise_today_is_named_and_is_no_fault():
    check = checked(misread, "DELETE FROM import_layouts")
    read, unchecked = map(str, check.notes)
    assert (check.faults, "0 originals" in read, unchecked.endswith("I1 fuel.csv.")) == ([], True, True)


def dropped_beside_others(db, folder):
    """A month and a sample are dropped, while a record of that month and a sample of that day say otherwise."""
    mrv.add_project(db, settings())
    mrv.record(db, "p", "diesel", "2019-03", 30)
    take(db, folder / "fuel.csv", FUEL, FUEL.replace("2019-03,3", "2019-03,30"))
    take(db, folder / "first.csv", SAMPLE.format("S1"))
    later = SAMPLE.format("S2") + "|2019-05-11,S3,50,50"
    take(db, folder / "later.csv", later.replace("60,40", "61,39"), later)


def test_another_figure_for_the_same_day_or_month_does_not_excuse_a_dropped_one():
    assert codes(checked(dropped_beside_others).faults) == ["originals.not_stored"] * 2


def tickets(db, folder):
    mrv.add_project(db, settings())
    take(db, folder / "tickets.csv", TICKETS)


@pytest.mark.parametrize(
    ("statements", "rows"),
    [
        ([], []),
        (["UPDATE tickets SET net = 1"], [2, 3, 4]),
        (["UPDATE tickets SET gross = 0 WHERE id = 2"], [3]),
        (["UPDATE ticket_totals SET day = '2019-01-20' WHERE first_id = 3"], [4]),
    ],
)
def test_each_ticket_is_held_against_its_row_once(statements, rows):
    assert [str(fault.message) for fault in checked(tickets, *statements).faults] == [
        f"the ticket stored for row {row} is not what that row of the original gives." for row in rows
    ]
