"""The statements that a refusal tells an administrator to run, and that docs/database.md gives, are enough."""

import re
import uuid

import pytest
from sqlalchemy import make_url

import mrv
from tests.plant import settings, stored_plant
from tests.support import ROOT, sql


@pytest.fixture
def role(postgres_url):
    """Makes a role with every right on the database itself, and gives a `Database` that connects as it."""
    server, names = make_url(postgres_url), []

    def new():
        names.append(name := f"mrv_test_{uuid.uuid4().hex}")
        sql(postgres_url, f"CREATE ROLE {name} LOGIN PASSWORD 'made-up'")
        sql(postgres_url, f"GRANT ALL ON DATABASE {server.database} TO {name}")
        url = server.set(username=name, password="made-up")
        return mrv.Database(url.render_as_string(hide_password=False), name)

    # As every new database is since PostgreSQL 15.
    sql(postgres_url, "REVOKE CREATE ON SCHEMA public FROM PUBLIC")
    yield new
    for name in names:
        sql(postgres_url, f"DROP OWNED BY {name} CASCADE", f"DROP ROLE {name}")


def advice(db, case):
    with pytest.raises(mrv.Refusal, match="does not let this role") as refusal:
        mrv.list_projects(db)
    statement = re.search(rf"{case}: (GRANT .*);", str(refusal.value))[1]
    assert statement.partition(" TO ")[0].replace("that_role", "mrv") in (ROOT / "docs/database.md").read_text("utf-8")
    return statement


@pytest.mark.parametrize("revoked", ["CREATE", "ALL"])
def test_for_a_new_database(postgres_url, role, revoked):
    sql(postgres_url, f"REVOKE {revoked} ON SCHEMA public FROM PUBLIC")
    with role() as db:
        sql(postgres_url, advice(db, "For a new database"))
        assert mrv.submit(db, stored_plant(db), 1) == 1


def test_for_a_second_role_to_read_and_then_to_write(postgres_url, role, tmp_path):
    with role() as first, role() as second:
        sql(postgres_url, advice(first, "For a new database"))
        stored_plant(first)
        to_read, to_write = advice(second, "Only to read them"), advice(second, "created the tables")
        sql(postgres_url, to_read)
        assert mrv.audit(second) == mrv.audit(first)
        second.backup(tmp_path / "a.bak")
        with pytest.raises(mrv.Refusal, match="does not let this role"):
            mrv.add_project(second, settings(id="q"))
        sql(postgres_url, to_write.replace("that_role", first.user))
        mrv.add_project(second, settings(id="q"))
        assert mrv.list_projects(first) == ["p", "q"]
