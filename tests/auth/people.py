"""Two projects with no data, and a few people, as a step for `prepared`."""

import mrv
from mrv.auth.users import add_user, grant
from tests.plant import settings

PASSWORD = "a test's password"


def people(db, _folder):
    """In project p, "owner" and "viewer" have those roles. "admin" has none, and nobody has one in q."""
    for project in ("p", "q"):
        mrv.add_project(db, settings(id=project))
    add_user(db, "admin", PASSWORD, admin=True)
    for name in ("owner", "viewer"):
        add_user(db, name, PASSWORD)
        grant(db, name, "p", name)
