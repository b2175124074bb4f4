"""A site with two projects and a user for each role."""

import shutil

import pytest
from jinja2 import FileSystemBytecodeCache

import mrv
from mrv.auth.users import add_user, grant
from mrv.web.app import create_app
from tests.support import case_settings, load_case
from tests.web.support import PASSWORD, PROJECT, Visitor


@pytest.fixture(scope="session")
def plant_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("web") / "mrv.db"
    with mrv.Database(path, "setup") as db:
        load_case(db, PROJECT)
        mrv.add_project(db, case_settings("mid-month", id="neighbour", name="The neighbour's plant"))
        for name in ("owner", "verifier", "viewer", "stranger", "admin"):
            add_user(db, name, PASSWORD, admin=name == "admin")
        for role in ("owner", "verifier", "viewer"):
            grant(db, role, PROJECT, role)
        grant(db, "stranger", "neighbour", "owner")
    return path


@pytest.fixture
def plant(plant_file, tmp_path):
    """In the file that `cli` uses."""
    with mrv.Database(shutil.copy(plant_file, tmp_path / "mrv.db"), "setup") as db:
        yield db


@pytest.fixture(scope="session")
def compiled_templates(tmp_path_factory):
    return FileSystemBytecodeCache(str(tmp_path_factory.mktemp("templates")))


@pytest.fixture
def app(plant, compiled_templates):
    made = create_app(plant, upload_megabytes=2)
    made.jinja_env.bytecode_cache = compiled_templates
    yield made
    made.extensions["mrv"].staging.close()


@pytest.fixture
def api(app, plant):
    """The owner's program. Each answer that it gets is held against the API's description."""
    from tests.web.programs import program

    return program(app, plant, "owner")


@pytest.fixture
def owner(app):
    return Visitor(app, "owner")


@pytest.fixture
def verifier(app):
    return Visitor(app, "verifier")


@pytest.fixture
def admin(app):
    return Visitor(app, "admin")
