"""What tests share besides fixtures."""

import atexit
import os
import shutil
import sys
import tempfile
import tomllib
from contextlib import contextmanager
from pathlib import Path

import pytest
from sqlalchemy import create_engine, text

from mrv.store.engine import url_of

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
CASES = DATA / "cases"


def _in_this_locale(folder):
    """Git writes file names in UTF-8. Where the system reads them otherwise, this is a copy with its own spelling."""
    if sys.getfilesystemencoding() == "utf-8":
        return folder
    copy = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, copy)
    for path in filter(Path.is_file, folder.rglob("*")):
        target = copy / os.fsencode(path.relative_to(folder)).decode("utf-8")
        target.parent.mkdir(exist_ok=True)
        shutil.copy(path, target)
    return copy


PLANT = _in_this_locale(DATA / "plant-files")


def absent(what):
    """Skip for want of a program, except in CI, which must have them all."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def program(*names):
    """The path of the first of these programs that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or absent(names[0])


def require_utf8_paths():
    """Playwright's driver, and a Python under another locale, find nothing that is installed under a path in GBK."""
    if any(os.fsencode(path) != str(path).encode("utf-8", "replace") for path in (ROOT, sys.prefix)):
        absent("a checkout and a venv whose paths are ASCII or UTF-8")


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    require_utf8_paths()
    executable = program("chromium", "chromium-browser", "google-chrome")
    quiet = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        yield (browser := playwright.chromium.launch(executable_path=executable, args=quiet))
        browser.close()


def case_settings(case, **changes):
    """A case's project file as a table. A change to None removes the key."""
    settings = tomllib.loads((CASES / case / "project.toml").read_text(encoding="utf-8")) | changes
    return {key: value for key, value in settings.items() if value is not None}


def load_case(db, case, **changes):
    """Store a case's project and data. Returns the project's id."""
    import mrv

    project = mrv.add_project(db, case_settings(case, **changes)).id
    mrv.import_files(db, project, [CASES / case / "monthly.csv", CASES / case / "samples.csv"])
    return project


def sql(location, *statements):
    """Run SQL behind the application's back. Returns the last statement's rows."""
    engine = create_engine(url_of(location))
    try:
        with engine.begin() as connection:
            results = [connection.execute(text(statement)) for statement in statements]
            return [tuple(row) for row in results[-1]] if results[-1].returns_rows else None
    finally:
        engine.dispose()


def older_database(location):
    """Make a database of the first revision that holds project "p". Returns its result."""
    import mrv
    from mrv.store.copying import reflected
    from mrv.store.schema import migrate
    from tests.plant import stored_plant

    with tempfile.TemporaryDirectory() as folder, mrv.Database(Path(folder) / "new.db", "owner") as new:
        result = mrv.calculate(new, stored_plant(new)).as_dict()
        engine = create_engine(url_of(location))
        with new.reading() as session, engine.begin() as old:
            migrate(old, "0001_records")
            for table in reflected(old).sorted_tables:
                rows = [dict(row) for row in session.execute(table.select()).mappings()]
                if rows and table.name != "alembic_version":
                    old.execute(table.insert(), rows)
        engine.dispose()
    return result


def ticket_file(path, count=6, day="2019-01-05", first=1):
    """Clean tickets of 10 t each, ten minutes apart."""
    rows = [
        f"{n:04},{day} {n // 6 % 24:02}:{n % 6}0:00,川A{n:05},生活垃圾,22000,12000,10000"
        for n in range(first, first + count)
    ]
    path.write_text("\n".join(["ticket,time,vehicle,cargo,gross (kg),tare (kg),net (kg)", *rows]), encoding="utf-8")
    return path


def every_command(command, path=()):
    """Each command and group under this one, with the words that call it."""
    yield path, command
    for name in command.list_commands(None) if hasattr(command, "list_commands") else ():
        yield from every_command(command.get_command(None, name), (*path, name))
