"""Adding a project, and changing its settings."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import PARAMETERS, Project
from methodologies.core.registry import read_project
from methodologies.core.settings import at_key
from methodologies.core.text import Catalog, joined
from mrv.ingest.locks import load_lock
from mrv.readers.formats.toml_file import read_toml
from mrv.store.chain import Change, canonical
from mrv.store.database import Database
from mrv.store.events import load_events
from mrv.store.projects import add_settings, load_settings, project_ids, settings_history
from mrv.store.steps import load_issuances

say = Catalog("mrv.ingest", "ingest")


def add_project(db: Database, source: str | Path | Mapping[str, Any], *, reason: str = "") -> Project:
    """Store a project from its file, or from a table with the same keys. Changing a stored one needs a `reason`."""
    project = checked_project(source)
    save_project(db, project, reason)
    return project


def checked_project(source: str | Path | Mapping[str, Any]) -> Project:
    if isinstance(source, Mapping):
        return read_project(source)
    table = read_toml(Path(source))
    try:
        return read_project(table)
    except Refusal as refusal:
        raise Refusal(*(p.within(str(source)) for p in refusal.problems), advice=say("project.not_stored")) from None


def save_project(db: Database, project: Project, reason: str = "") -> list[str] | None:
    """Returns the keys that changed, or None if the project is new."""
    new = json.loads(canonical(dict(project.settings)))
    with db.change(project.id, "project", reason) as change:
        versions = list(settings_history(change.session, project.id).values())
        if not versions:
            add_settings(change, new)
            return None
        # Reading it again fills in any default that a later version has added.
        old = json.loads(canonical(dict(read_project(versions[-1]).settings)))
        changed = [key for key in {**old, **new} if old.get(key) != new.get(key)]
        if "methodology" in changed:
            # Its history, its records and its submissions are all in that methodology's terms.
            raise Refusal(at_key("methodology", say("project.keeps_methodology", key=old["methodology"])))
        if changed:
            if not change.reason:
                raise Refusal(Problem(say("project.needs_reason", id=project.id, keys=joined(changed)), field="reason"))
            if problems := [*_locked(change, project, old, new), *_after_issuance(change, project, old, new)]:
                raise Refusal(*problems)
            change.detail["changes"] = {key: [old.get(key), new.get(key)] for key in changed}
            add_settings(change, new)
        return changed


def stored_project(db: Database, project: str) -> Project:
    """Its settings as they stand."""
    with db.reading() as session:
        return read_project(load_settings(session, project))


def list_projects(db: Database) -> list[str]:
    with db.reading() as session:
        return project_ids(session)


def _locked(change: Change, project: Project, old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Problem]:
    """A submitted year locks every setting, but for plans and for parameters that only later years use."""
    lock = load_lock(change.session, project.id)
    if not lock.steps:
        return
    for setting in project.declared.values():
        if setting.key != PARAMETERS and not setting.planning and old.get(setting.key) != new.get(setting.key):
            yield Problem(lock.explain(lock.steps[0], setting.label), setting.key, setting.key)
    before, after = old.get(PARAMETERS, []), new.get(PARAMETERS, [])
    differing = [entry for entry in before + after if (entry in before) != (entry in after)]
    holders = {
        entry["name"]: step
        for entry in differing
        for step in reversed(lock.steps)
        if entry.get("year", 0) <= step.year and entry.get("calendar_year", 0) <= step.last_day.year
    }
    for name, step in holders.items():
        yield Problem(lock.explain(step, name), PARAMETERS, PARAMETERS)


def _after_issuance(
    change: Change, project: Project, old: Mapping[str, Any], new: Mapping[str, Any]
) -> Iterator[Problem]:
    """An issuance belongs to a numbered year, so that year must stay where it is, even when it is reopened."""
    issued = load_issuances(change.session, project.id, load_events(change.session, project.id))
    years = read_project(old).years
    for year in issued:
        if years[year - 1] not in project.years:
            key = "crediting_start" if old["crediting_start"] != new["crediting_start"] else "crediting_end"
            yield Problem(say("project.issued_year", year=year, period=years[year - 1].period), key, key)
            return
