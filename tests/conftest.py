"""Fixtures for every area: the two databases, and the command line."""

import json
import os
import uuid
from dataclasses import dataclass

import pytest
from click.testing import CliRunner
from hypothesis import settings
from sqlalchemy import create_engine

from mrv.store.database import Database
from mrv.store.engine import url_of
from tests.support import absent, chromium

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def kept_apart(tmp_path_factory):
    """Kept results stay out of the caches of whoever runs the tests."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MRV_KEPT", str(tmp_path_factory.mktemp("kept")))
        yield


@pytest.fixture
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def postgres_url():
    """A new, empty database on the server that MRV_TEST_POSTGRES names."""
    server = os.environ.get("MRV_TEST_POSTGRES") or absent("PostgreSQL (set MRV_TEST_POSTGRES to its URL)")
    name = f"mrv_test_{uuid.uuid4().hex}"
    engine = create_engine(url_of(server), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
        yield engine.url.set(database=name).render_as_string(hide_password=False)
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()


@pytest.fixture(params=["sqlite", "postgresql"])
def db_url(request, tmp_path):
    """Runs a test on both databases."""
    return str(tmp_path / "mrv.db") if request.param == "sqlite" else request.getfixturevalue("postgres_url")


@pytest.fixture
def db(db_url):
    with Database(db_url, user="owner") as database:
        yield database


@pytest.fixture
def lite(tmp_path):
    """SQLite alone, for tests that are not about the store. `cli` uses the same file."""
    with Database(tmp_path / "mrv.db", user="owner") as database:
        yield database


@dataclass
class Cli:
    """Runs `mrv` in this process. A traceback, or another exit code than `code`, fails the test."""

    database: str

    def __call__(self, *args, code=0, user="owner", lang="en", input=None):
        from mrv.cli.main import cli

        options = ["--db", self.database, "--user", user, "--lang", lang]
        result = CliRunner().invoke(cli, [*options, *map(str, args)], input=input, catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    def json(self, *args, **options):
        return json.loads(self(*args, "--json", **options).stdout)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """The command line on SQLite, in an empty working folder."""
    monkeypatch.chdir(tmp_path)
    return Cli(str(tmp_path / "mrv.db"))


@pytest.fixture
def cli_on_both(db_url, tmp_path, monkeypatch):
    """The command line on the same database as `db`."""
    monkeypatch.chdir(tmp_path)
    return Cli(db_url)
