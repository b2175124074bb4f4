import pytest

from mrv.ingest.projects import add_project
from tests.readers.truths import RECENT_PLANT
from tests.support import PLANT


@pytest.fixture
def project(db):
    return add_project(db, PLANT / "clean" / "project.toml").id


@pytest.fixture
def recent(lite):
    """The id of a project for the years of the made-up plant files, in the database that `lite` and `cli` use."""
    return add_project(lite, RECENT_PLANT).id


@pytest.fixture
def plant(cli):
    """The command line, with the project of the plant files added."""
    cli("project", "add", PLANT / "clean" / "project.toml")
    return cli
