import pytest

from tests.auth.people import people
from tests.prepared import prepared


@pytest.fixture
def accounts():
    with prepared(people) as db:
        yield db
