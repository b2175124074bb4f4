import pytest

from mrv.ingest.projects import add_project
from tests.support import PLANT


@pytest.fixture
def project(db):
    return add_project(db, PLANT / "clean" / "project.toml").id


@pytest.fixture
def plant(cli):
    """The command line, with the project of the plant files added."""
    cli("project", "add", PLANT / "clean" / "project.toml")
    return cli
