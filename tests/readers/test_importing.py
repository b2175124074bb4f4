"""Importing into a project: the plant files, overlaps, conflicts and withdrawals."""

import csv
import hashlib
import zipfile
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest
from sqlalchemy import text

from methodologies.core.problems import Refusal
from mrv.ingest.imports import import_files
from mrv.ingest.withdrawal import list_imports, withdraw, write_original
from mrv.readers.formats import delimited, opening, zips
from mrv.readers.tickets import spool
from mrv.store.snapshot import load_snapshot
from mrv.store.tickets import TicketFilter, all_tickets, find_tickets, ticket_doubts, ticket_faults
from tests.readers.files import as_csv, as_xlsx, rows_of
from tests.support import PLANT

HEADER = "ticket,time,vehicle,cargo,gross (kg),tare (kg),net (kg)|"
FIRST = "001,2019-01-01 08:00:41,A1,MSW,22000,14000,8000|002,2019-01-01 23:58:10,A2,MSW,21000,14000,7000"


def clean(name):
    with (PLANT / "clean" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


on_sqlite = pytest.mark.parametrize("db_url", ["sqlite"], indirect=True)
MONTHLY = {(h.split()[0], row["month"]): Decimal(v) for row in clean("monthly.csv") for h, v in row.items() if "(" in h}


@pytest.fixture
def load(db, project, tmp_path):
    """Imports tables, given in the short form, as 1.csv, 2.csv…"""
    count = iter(range(1, 100))

    def load(*tables, **options):
        paths = [tmp_path / f"{next(count)}.csv" for _ in tables]
        for path, table in zip(paths, tables, strict=True):
            path.write_bytes(as_csv(rows_of(table)))
        return import_files(db, project, paths, **options)

    return load


def dossier(db, project):
    with db.reading() as session:
        return load_snapshot(session, project)


def by_month(db, project):
    totals = Counter()
    for record in dossier(db, project).readings:
        if record.status == "current":
            totals[record.data.name, str(record.data.period.whole_month)] += record.data.value
    return dict(totals)


def weighed_kg(db, project):
    """By the daily totals, which must agree with the tickets."""
    total = sum(day.grams for day in dossier(db, project).ticket_days) // 1000
    with db.reading() as session:
        assert list(ticket_faults(session, project)) == []
        assert sum(ticket.net for ticket in all_tickets(session, project) if ticket.counts) == total
    return total


@pytest.mark.parametrize(
    ("file", "wanted"),
    [
        ("生产月报-2019.xlsx", lambda name, month: True),
        ("生产日报-2019-01.xlsx", lambda name, month: month == "2019-01"),
        ("电量结算单.csv", lambda name, month: name in ("electricity_exported", "electricity_purchased")),
    ],
)
@on_sqlite
def test_the_plants_reports(db, project, file, wanted):
    summary = import_files(db, project, [PLANT / file])
    assert by_month(db, project) == {key: value for key, value in MONTHLY.items() if wanted(*key)}
    assert summary.files[0].warnings == ()


def test_the_plants_samples(db, project):
    import_files(db, project, [PLANT / "组分检测.xlsx"])
    stored = [(str(r.data.day), r.data.name, dict(r.data.shares)) for r in dossier(db, project).samples]
    rows = clean("samples.csv")
    assert stored == [
        (r["date"], r["sample"], {h.split()[0]: Decimal(v) for h, v in r.items() if "%" in h}) for r in rows
    ]


def test_the_plants_tickets(db, project, monkeypatch):
    monkeypatch.setattr(spool, "BATCH", 1000)
    (file,) = import_files(db, project, [PLANT / "地磅明细-2019-01.csv"]).files
    assert weighed_kg(db, project) == MONTHLY["waste_received", "2019-01"] * 1000
    assert file.warnings == ()
    with db.reading() as session:
        (void,) = find_tickets(session, project, TicketFilter(number="1369")).tickets
        assert (void.number, void.kind, void.row, void.net, str(void.time)) == (
            "00001369",
            "void",
            1372,
            13540,
            "2019-01-09 23:43:57",
        )
        others = find_tickets(session, project, TicketFilter(counted=False), offset=60)
        assert (others.total, len(others.tickets), others.has_more) == (3 + 20 + 23 + 19, 5, False)
        page = find_tickets(session, project, TicketFilter(date(2019, 1, 1), date(2019, 1, 1)), offset=2, limit=2)
        assert ([ticket.number for ticket in page.tickets], page.has_more) == (["00000003", "00000004"], True)
        assert find_tickets(session, project, TicketFilter(vehicle="%")).tickets == []


@pytest.mark.parametrize(
    ("file", "named"),
    [
        ("bad-cells.xlsx", ["E4", "#DIV/0!", "G6", "J7"]),
        ("bad-no-unit.csv", ["上网电量", "--unit"]),
        ("bad-sum.csv", ["92 %"]),
    ],
)
@on_sqlite
def test_a_bad_file_keeps_the_good_ones_out_too(db, project, file, named):
    with pytest.raises(Refusal) as refusal:
        import_files(db, project, [PLANT / "电量结算单.csv", PLANT / file, PLANT / "地磅明细-2019-01.csv"])
    assert [word for word in named if word not in str(refusal.value)] == []
    assert (len(dossier(db, project).events), weighed_kg(db, project)) == (1, 0)


def test_the_same_data_again_and_a_dry_run_store_nothing(db, project, load):
    tables = HEADER + FIRST, "month,diesel (t)|2019-01,5"
    assert (load(*tables, dry_run=True).added, len(dossier(db, project).events)) == (3, 1)
    assert load(*tables).added == 3
    again = load(HEADER + FIRST, "月份,柴油(kg)|2019年1月,5000")
    assert (again.added, again.unchanged, len(dossier(db, project).events)) == (0, 3, 2)


def test_another_value_conflicts_until_it_is_replaced(db, project, load):
    load("month,diesel (t)|2019-01,5")
    with pytest.raises(Refusal, match=r"2\.csv, B2: Diesel for 2019-01 is 6 t, but record R1 .* --replace"):
        load("month,diesel (t)|2019-01,6")
    with pytest.raises(Refusal, match="give a reason"):
        load("month,diesel (t)|2019-01,6", replace=True)
    assert load("month,diesel (t)|2019-01,6", replace=True, reason="invoice").replaced == 1
    assert by_month(db, project) == {("diesel", "2019-01"): 6}


@pytest.mark.parametrize(
    ("later", "extra_kg"),
    [
        ("1,2019/1/1 8:00,A1,MSW,22000,14000,8000|2,2019/1/1 23:58,A2,MSW,21000,14000,7000", 0),  # Saved by Excel.
        ("002,2019-01-02 00:09:00,A2,MSW,21000,14000,7000", 0),  # With the time out.
        ("2.01901E+13,2019/1/1 8:01,A1,MSW,22000,14000,8000", 0),
        (",2019-01-01 08:00:41,A1,MSW,22000,14000,8000", 0),
        ("001,2019-01-01,A1,MSW,22000,14000,8000", 0),
        ("001,2019-01-02 08:00:41,A1,MSW,22000,14000,8000", 8000),  # Numbers restart daily.
        ("001,2019-01-01 08:03:00,B7,MSW,20000,14000,6000", 6000),  # A second scale.
        ("003,2019-01-01 12:00:00,A1,MSW,20000,14000,6000|003,2019-01-01 12:00:00,A1,MSW,20000,14000,6000", 6000),
    ],
)
@pytest.mark.parametrize("together", [False, True])
@on_sqlite
def test_overlapping_exports_count_each_ticket_once(db, project, load, later, extra_kg, together):
    for tables in [(FIRST, later)] if together else [(FIRST,), (later,)]:
        load(*(HEADER + table for table in tables))
    assert weighed_kg(db, project) == 15000 + extra_kg


@pytest.mark.parametrize(
    ("later", "left_kg"),
    [("1,2019-01-01 08:00,A1,MSW,21500,14000,7500", 14500), ("001,2019-01-01 08:00:41,A1,作废,22000,14000,8000", 7000)],
)
def test_a_changed_ticket_conflicts_until_it_is_replaced(db, project, load, later, left_kg):
    load(HEADER + FIRST)
    with pytest.raises(Refusal, match=r"2\.csv, row 2: Ticket .* but import I1 \(1\.csv, row 2\) has 8000 kg"):
        load(HEADER + later)
    summary = load(HEADER + later, replace=True, reason="scale error")
    assert (summary.added, summary.replaced, weighed_kg(db, project)) == (0, 1, left_kg)
    assert load(HEADER + later).unchanged == 1
    with pytest.raises(Refusal, match="Withdraw I2 first"):
        withdraw(db, project, "I1", "wrong file")
    withdraw(db, project, "I2", "the first was right")
    assert weighed_kg(db, project) == 15000


def test_the_order_of_tickets_changes_nothing(db, project, load, monkeypatch):
    monkeypatch.setattr(delimited, "CHUNK_ROWS", 4)
    monkeypatch.setattr(spool, "BATCH", 2)
    times = [f"2019-01-0{day} {clock}" for clock in ("23:58:00", "00:01:00", "12:00:00") for day in (3, 1, 2)]
    rows = [f"{n},{time},A1,MSW,3000,2000,1000" for n, time in enumerate(times, 1)]
    load(HEADER + "|".join([*rows, rows[0]]))
    assert weighed_kg(db, project) == 9000
    with db.reading() as session:
        assert [str(ticket.time) for ticket in all_tickets(session, project)] == sorted(times)
        assert ticket_doubts(session, project)["twice"].count == 2


def test_a_ticket_twice_in_one_file_is_reported(load):
    (file,) = load(HEADER + FIRST + "|" + FIRST).files
    assert (file.added, [warning.message.code for warning in file.warnings]) == (2, ["doubt.repeated"])


def test_one_file_may_not_contradict_itself(load):
    with pytest.raises(Refusal, match="Keep the right one"):
        load(HEADER + FIRST + "|001,2019-01-01 08:00:41,A1,MSW,21500,14000,7500", replace=True, reason="either")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (HEADER + FIRST, HEADER + FIRST + "|003,2019-01-02 08:00:00,A1,MSW,3000,2000,1000"),
        ("month,waste_received (kg)|2019-01,15000", "month,waste_received (kg)|2019-01,15000|2019-02,1000"),
    ],
)
def test_withdrawing_names_the_file_to_import_again(db, project, load, tmp_path, first, second):
    def counted_kg():
        return weighed_kg(db, project) + sum(by_month(db, project).values()) * 1000

    load(first), load(second)
    done = withdraw(db, project, "i1", "test run")
    assert ([each.name for each in done.import_again], counted_kg()) == (["2.csv"], 1000)
    import_files(db, project, write_original(db, project, "I2", tmp_path / "again.csv"))
    assert counted_kg() == 16000
    assert [bool(each.imported.withdrawal) for each in list_imports(db, project)] == [True, False, False]
    for ref, reason, expected in [("I1", "again", "already"), ("I9", "any", "no import I9"), ("I2", " ", "a reason")]:
        with pytest.raises(Refusal, match=expected):
            withdraw(db, project, ref, reason)


def test_the_original_is_kept(db, project, tmp_path):
    original = PLANT / "生产月报-2019.xlsx"
    import_files(db, project, original)
    assert list_imports(db, project)[0].imported.sha256 == hashlib.sha256(original.read_bytes()).hexdigest()
    assert write_original(db, project, "I1", tmp_path).read_bytes() == original.read_bytes()
    with pytest.raises(Refusal, match="exists already"):
        write_original(db, project, "I1", tmp_path)


def test_the_project_remembers_a_mapping(db, project, load):
    table = HEADER + "1,2019-01-0{} 08:00,A1,三号料,3000,2000,1000"
    with pytest.raises(Refusal) as refusal:
        load(table.format(1))
    assert [each.label for each in refusal.value.unknown] == ["三号料"]
    load(table.format(1), map={"三号料": "waste"})
    load(table.format(2))
    assert weighed_kg(db, project) == 2000
    for mapping, expected in [({"炉渣": "waste"}, "never count"), ({"甲": "waste_fedd"}, "Did you mean waste_fed")]:
        with pytest.raises(Refusal, match=expected):
            load(table.format(3), map=mapping)


def test_doubts_are_noted_at_import_and_across_imports(db, project, load):
    def doubts():
        with db.reading() as session:
            found = ticket_doubts(session, project)
        return {name: [[str(t.place) for t in case] for case in each.examples] for name, each in found.items()}

    load(HEADER + FIRST)
    load(HEADER + "7,2019-01-02 00:03:10,A2,MSW,21000,14000,6900|8,2019-01-01 08:05:42,A1,MSW,3000,2000,1000")
    assert doubts() == {"weights": [["2.csv, row 2"]], "twice": [["1.csv, row 3", "2.csv, row 2"]]}
    withdraw(db, project, "I1", "wrong file")
    load(HEADER + "7,2019-01-02 00:03:10,A2,MSW,21000,14000,7000", replace=True, reason="typing slip")
    assert doubts() == {"weights": [], "twice": []}


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("UPDATE tickets SET net = net + 1000 WHERE id = 2", "ticket 002 (row 3"),
        ("UPDATE tickets SET kind = 'waste' WHERE id = 3", "ticket 003 (row 4"),
        ("UPDATE tickets SET tare = -1 WHERE id = 3", "2019-01-02 in import I1: a ticket was altered"),
        ("UPDATE tickets SET vehicle = 'B1' WHERE id = 1", "2019-01-01 in import I1: a ticket was altered"),
        ("DELETE FROM tickets WHERE id = 3", "1 of them were deleted"),
        ("UPDATE ticket_totals SET grams = grams + 1", "not what its tickets add up to"),
        ("DELETE FROM ticket_totals WHERE id = 2", "ticket 003 (stored as no. 3) does not come from any import"),
        (
            """INSERT INTO tickets SELECT project, 9, 7, sheet, "row", '099', "time", vehicle, cargo, kind, gross, tare,
            net, checksum FROM tickets WHERE id = 1""",
            "I7: ticket 099",
        ),
    ],
)
@on_sqlite
def test_altered_tickets_are_found(db, project, load, statement, expected):
    load(HEADER + FIRST + "|003,2019-01-02 08:00:00,A1,slag,,,1000")
    assert weighed_kg(db, project) == 15000
    with db.reading() as session:
        session.execute(text(statement))
        assert expected in "\n".join(map(str, ticket_faults(session, project)))


def test_a_submitted_year_is_locked(db, project, load):
    from mrv import submit

    import_files(db, project, [PLANT / "clean" / "monthly.csv", PLANT / "clean" / "samples.csv"])
    submit(db, project, 1)
    with pytest.raises(Refusal, match=r"1\.csv, row 2: Ticket 001 of 2019-01-01 is locked"):
        load(HEADER + FIRST)
    with pytest.raises(Refusal, match=r"Import I1 \(monthly\.csv\) is locked"):
        withdraw(db, project, "I1", "second thoughts")


@on_sqlite
def test_files_that_cannot_be_read(db, project, tmp_path, monkeypatch):
    monkeypatch.setattr(opening, "TEXT_BYTES", 2**20)
    monkeypatch.setattr(zips, "UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(tmp_path / "padded.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2**21)
    contents = {"long.csv": b"0" * 2**21, "cut.xlsx": as_xlsx("a,b")[:900], "scan.xls": b"%PDF-1.4"}
    contents["far.xlsx"] = as_xlsx([["a"]] + [[]] * 9000 + [[""] * 9000 + ["b"]])
    for name, content in contents.items():
        (tmp_path / name).write_bytes(content)
    with pytest.raises(Refusal) as refusal:
        import_files(db, project, [tmp_path / name for name in ["padded.xlsx", *contents, "absent.csv"]])
    codes = [
        "unpacks_too_large",
        "too_large",
        "damaged",
        "damaged_pdf",
        "too_many_cells",
        "file.missing",
    ]
    assert [problem.message.code for problem in refusal.value.problems] == codes


@pytest.mark.parametrize("order", [list, reversed])
@pytest.mark.parametrize("in_one_book", [False, True])
def test_a_ledger_with_only_dates_repeats_the_exports_tickets(db, project, load, tmp_path, order, in_one_book):
    export = HEADER + FIRST + "|003,2019-01-01 12:00:00,A1,MSW,22000,14000,8000"
    ledger = "date,vehicle,cargo,net (kg)|2019-01-01,A1,MSW,8000|2019-01-01,A1,MSW,8000|2019-01-02,A2,MSW,7000"
    tables = list(order([export, ledger]))
    (book := tmp_path / "both.xlsx").write_bytes(as_xlsx(dict(zip("ab", tables, strict=True))))
    summary = import_files(db, project, book) if in_one_book else load(*tables)
    assert (summary.added, summary.unchanged) == (4, 2)
