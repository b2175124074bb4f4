"""Setting up the demo: its files, its database and its users."""

import tomllib
from importlib.resources import files
from pathlib import Path

from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import Project
from methodologies.core.registry import DEFAULT_METHODOLOGY, find_methodology, read_project
from methodologies.core.text import Catalog
from mrv.auth.passwords import new_password
from mrv.auth.users import add_user, grant, list_users, set_password
from mrv.demo.files import PROJECT_FILE, plant_files, project_file
from mrv.ingest.imports import import_files
from mrv.ingest.meters import add_meter, calibrate
from mrv.ingest.projects import add_project, list_projects
from mrv.output import write_bytes
from mrv.store.database import Database
from mrv.store.snapshot import load_snapshot

say = Catalog("mrv.demo", "demo")

DATABASE = "mrv.db"
_ROLES = {"owner": "owner", "verifier": "verifier", "admin": None}


def set_up(db: Database, folder: Path, key: str = DEFAULT_METHODOLOGY) -> Project:
    """Write and import the plant's files. A demo that is there already is kept, with whatever was done in it."""
    shipped = shipped_files(key)
    settings = shipped.pop(PROJECT_FILE) if shipped else project_file()
    project = read_project(tomllib.loads(settings.decode("utf-8")))
    if (folder / DATABASE).exists() and (stored := list_projects(db)):
        with db.reading() as session:
            snapshot = load_snapshot(session, stored[0])
        if stored != [project.id] or snapshot.project.name != project.name:
            raise Refusal(Problem(say("not_a_demo"), db.name))
        if snapshot.imports:
            return snapshot.project
    data = shipped or plant_files(project.crediting)
    contents = {PROJECT_FILE: settings, **data}
    # A demo that was interrupted may have left its own files.
    if not (folder / DATABASE).exists() and (taken := [name for name in contents if (folder / name).exists()]):
        raise Refusal(*(Problem(say("file_exists"), str(folder / name)) for name in taken))
    for name, content in contents.items():
        if not (folder / name).exists():
            write_bytes(folder / name, content)
    add_project(db, project.settings)
    add_meter(db, project.id, "M1", "electricity_exported", "0.2")
    calibrate(db, project.id, "M1", project.crediting.start, project.crediting.end, certificate="虚构 made up")
    import_files(db, project.id, [folder / name for name in data])
    return project


def shipped_files(key: str) -> dict[str, bytes]:
    """A methodology keeps its made-up plant in its ``demo/`` folder. The default's files are generated instead."""
    if key == DEFAULT_METHODOLOGY:
        return {}
    folder = files(find_methodology(key).PACKAGE).joinpath("demo")
    if not folder.is_dir():
        raise Refusal(say("no_demo", key=key))
    return {file.name: file.read_bytes() for file in sorted(folder.iterdir(), key=lambda file: file.name)}


def new_passwords(db: Database, project: str) -> dict[str, str]:
    """Make the demo's users, or give them new passwords: the old ones are stored only as hashes."""
    known = {user.name for user in list_users(db)}
    passwords = {name: new_password() for name in _ROLES}
    for name, role in _ROLES.items():
        if name in known:
            set_password(db, name, passwords[name])
        else:
            add_user(db, name, passwords[name], admin=role is None)
        if role:
            grant(db, name, project, role)
    return passwords
