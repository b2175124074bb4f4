"""Many users at once, many tickets, and a database that fails."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from threading import Barrier

import pytest
from sqlalchemy import Engine, event

import mrv
from mrv.auth import users
from mrv.auth.passwords import hashed
from mrv.calculation.calculation import load_calculation
from mrv.web.app import create_app
from tests.support import case_settings, ticket_file
from tests.web.support import HOME, PASSWORD, PROJECT, Visitor


def test_twenty_users_write_together(db, monkeypatch):
    """Each types a month of their own, and then all type the same one from forms that they opened beforehand."""
    stored = hashed(PASSWORD)
    monkeypatch.setattr(users, "hashed", lambda _: stored)
    mrv.add_project(db, case_settings(PROJECT))
    for number in range(20):
        users.grant(db, users.add_user(db, f"user{number}", PASSWORD), PROJECT, "owner")
    app, together = create_app(db), Barrier(20, timeout=120)

    def work(number):
        visitor = Visitor(app, f"user{number}")
        months = (f"{2018 + number // 12}-{number % 12 + 1:02}", "2020-06")
        forms = [visitor.open(f"{HOME}/months/{month}") for month in months]
        together.wait()
        return [form.press("Save", diesel=str(number), reason="test").status for form in forms]

    with ThreadPoolExecutor(20) as pool:
        own, shared = zip(*pool.map(work, range(20)), strict=True)
    assert (own, sorted(shared)) == ((200,) * 20, [200] + [422] * 19)
    readings = load_calculation(db, PROJECT).snapshot.readings
    assert len(readings) == 21
    assert all(r.status == "current" and r.event.user == f"user{r.data.value}" for r in readings)
    assert mrv.audit(db).passed


@contextmanager
def statements():
    seen = []

    def note(_connection, _cursor, statement, *_rest):
        seen.append(statement)

    event.listen(Engine, "before_cursor_execute", note)
    try:
        yield seen
    finally:
        event.remove(Engine, "before_cursor_execute", note)


def test_only_the_tickets_own_page_reads_tickets(owner, plant, tmp_path):
    mrv.import_files(plant, PROJECT, [ticket_file(tmp_path / "tickets.csv")])

    def reads_tickets(address):
        with statements() as seen:
            assert owner.open(address).status == 200
        return any("FROM tickets" in statement for statement in seen)

    pages = ["/", *(HOME + rest for rest in ("", "/years/2", "/months/2019-01", "/imports", "/forecast", "/tickets"))]
    assert [page for page in pages if reads_tickets(page)] == [f"{HOME}/tickets"]


def test_a_locked_database_keeps_the_form(plant, monkeypatch):
    monkeypatch.setattr("mrv.store.engine.WAIT_SECONDS", 0.05)
    with mrv.Database(plant.name) as db, closing(sqlite3.connect(plant.name)) as other:
        form = Visitor(create_app(db), "owner").open(f"{HOME}/months/2019-03")
        other.execute("BEGIN IMMEDIATE")
        page = form.press("Save", diesel="7", reason="invoice")
        assert (page.status, "database is busy" in page.text, page.value("diesel")) == (503, True, "7")
        other.rollback()
        assert "1 corrected" in page.press("Save").text


@pytest.mark.parametrize("address", [HOME, "/login", "/api/v1/projects"])
def test_a_damaged_database_is_a_plain_page(owner, plant, tmp_path, caplog, address):
    plant.close()
    (tmp_path / "mrv.db").write_bytes(b"not a database" * 1000)
    page = owner.open(address, headers={"Authorization": "Bearer any"})
    assert (page.status, "cannot be used just now" in page.response.text) == (503, True)
    assert "mrv.db" in caplog.text and "mrv.db" not in page.response.text and "Traceback" not in caplog.text
