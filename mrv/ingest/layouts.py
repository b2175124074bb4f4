"""The layouts that a project remembers, and the one that each import was read with."""

import json
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.ingest.withdrawal import find_import, list_imports
from mrv.readers.detection.reuse import undated
from mrv.readers.layout.model import Layout, Place
from mrv.readers.layout.stored import as_data, from_data
from mrv.store.chain import Change
from mrv.store.database import Database
from mrv.store.events import Event, entries, load_events
from mrv.store.import_models import ImportLayoutRow, LayoutRow
from mrv.store.projects import load_settings

say = Catalog("mrv.ingest", "import")


@dataclass(frozen=True, slots=True)
class Remembered:
    """A layout that a person confirmed, cited as ``L2``."""

    name: str
    layout: Layout
    event: Event

    @property
    def means(self) -> list[str]:
        """The readings, waste types and columns that it reads."""
        rules = (rule for t in self.layout.tables for rule in (t.rule, *t.rows.values(), *t.columns.values()))
        return list(dict.fromkeys(rule.means for rule in rules if rule.means))

    def as_dict(self) -> dict[str, Any]:
        about = {"name": self.name, "file": self.layout.file, "user": self.event.user, "at": self.event.at}
        return {**about, "means": self.means, "layout": as_data(self.layout)}


def as_json(layout: Layout) -> str:
    return json.dumps(as_data(layout), ensure_ascii=False, separators=(",", ":"))


def load_layouts(session: Session, project: str) -> list[Remembered]:
    """The latest first."""
    rows = {row.name: row for row in entries(session, LayoutRow, project)}
    events = load_events(session, project) if rows else {}
    standing = sorted((row for row in rows.values() if row.content), key=lambda row: -row.id)
    return [Remembered(row.name, from_data(json.loads(row.content)), events[row.event]) for row in standing]


def load_import_layout(session: Session, project: str, import_id: int) -> Layout | None:
    """None for an import by release 0.1.0, which had no layouts."""
    content = session.scalar(select(ImportLayoutRow.content).filter_by(project=project, import_id=import_id))
    return None if content is None else from_data(json.loads(content))


def layout_of_import(db: Database, project: str, ref: str) -> Layout:
    imported = find_import(list_imports(db, project), ref).imported
    with db.reading() as session:
        layout = load_import_layout(session, project, imported.id)
    if layout is None:
        raise Refusal(say("has_no_layout", ref=imported.ref))
    return layout


def list_layouts(db: Database, project: str) -> list[Remembered]:
    with db.reading() as session:
        load_settings(session, project)
        return sorted(load_layouts(session, project), key=lambda each: int(each.name[1:]))


def find_layout(layouts: list[Remembered], name: str) -> Remembered:
    wanted = "L" + name.strip().upper().removeprefix("L")
    found = next((each for each in layouts if each.name == wanted), None)
    if found is None:
        raise Refusal(Problem(say("no_such_layout", name=name), field="name"))
    return found


def remove_layout(db: Database, project: str, name: str) -> str:
    """Later files are detected afresh. What was imported with it keeps its own copy. Returns its name."""
    with db.change(project, "layout") as change:
        load_settings(change.session, project)
        found = find_layout(load_layouts(change.session, project), name)
        change.add(LayoutRow(name=found.name, content=None))
        change.detail.update(name=found.name)
    return found.name


def remember_layouts(change: Change, layouts: list[Layout]) -> list[str]:
    """Each takes the place of one for the same tables. Returns the names of those that are new or changed."""
    known = {_signature(each.layout): (each.name, each.layout) for each in load_layouts(change.session, change.project)}
    taken = set(change.session.scalars(select(LayoutRow.name).filter_by(project=change.project)))
    names = []
    for signature, layout in {_signature(each): _for_later_files(each) for each in layouts if each.tables}.items():
        name, earlier = known.get(signature, (f"L{len(taken) + 1}", None))
        if earlier is None or _rules(earlier) != _rules(layout):
            change.add(LayoutRow(name=name, content=as_json(layout)))
            taken.add(name)
            names.append(name)
    return names


def _for_later_files(layout: Layout) -> Layout:
    """Periods, corrected cells and blanks read as zero are true of one file only."""
    tables = (replace(table, places=(Place(table.places[0].sheet, table.places[0].cells),)) for table in layout.tables)
    return Layout(tuple(tables), file=layout.file)


def _signature(layout: Layout) -> object:
    def labels(rules: Any) -> frozenset[str]:
        return frozenset(label for label, rule in rules.items() if rule.means)

    return frozenset(
        (undated(table.title), table.rule.means, frozenset(table.columns), labels(table.rows))
        for table in layout.tables
    )


def _rules(layout: Layout) -> list[object]:
    return [replace(table, places=(), title="") for table in layout.tables]
