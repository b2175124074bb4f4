"""A project's settings, as stored."""

import json
from collections.abc import Mapping
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from methodologies.core.problems import Refusal, suggest
from methodologies.core.text import Catalog
from mrv.store.chain import Change, canonical
from mrv.store.events import entries
from mrv.store.models import SettingsRow

say = Catalog("mrv.store", "store")


def project_ids(session: Session) -> list[str]:
    return sorted(session.scalars(select(SettingsRow.project).distinct()))


def settings_history(session: Session, project: str) -> dict[int, dict[str, Any]]:
    """Each version of the project file, by the event that stored it, with dates as ISO text."""
    return {row.event: json.loads(row.content) for row in entries(session, SettingsRow, project)}


def load_settings(session: Session, project: str, as_of: int | None = None) -> dict[str, Any]:
    """The latest version, or the one that stood after event `as_of`. An unknown project is refused."""
    versions = [s for event, s in settings_history(session, project).items() if as_of is None or event <= as_of]
    if not versions:
        known = project_ids(session)
        way_out = suggest(project, known) if known else say("no_projects")
        database = session.info["database"]
        raise Refusal(say("unknown_project", project=project, database=database, way_out=way_out))
    return versions[-1]


def add_settings(change: Change, settings: Mapping[str, Any]) -> None:
    change.add(SettingsRow(content=canonical(settings)))
