"""When a project's kept result may stand in for a new one."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from mrv.fleet.kept import Shelf, folder_of, running_software
from mrv.store.database import Database
from mrv.store.integrity import check_rows
from mrv.store.models import ChainRow
from mrv.store.projects import project_ids


class Keeper:
    """One snapshot of a database, and the results that are kept for it.

    `heads` has the last hash of each project's chain. Rows that were altered by hand leave it as it was, so their
    result would outlast a restored backup. It is not kept, and the project is noted among the `altered`.
    """

    def __init__(self, session: Session, folder: Path) -> None:
        self.session = session
        chains = {row.project: row.head for row in session.execute(select(ChainRow.project, ChainRow.head))}
        self.heads: dict[str, str] = {project: chains.get(project, "") for project in project_ids(session)}
        self.altered: set[str] = set()
        self._folder = folder
        self._software = running_software()
        self._shelves: dict[str, Shelf] = {}

    def result(self, kind: str, project: str, work_out: Callable[[], object], besides: str = "") -> Any:
        """What `work_out` gives, as JSON has it. It may depend on the project's own records and on `besides`."""
        shelf, basis = self.shelf(kind), f"{self.heads.get(project)} {besides}"
        value = shelf.get(project, basis)
        if value is None:
            value = json.loads(json.dumps(work_out(), default=str))
            if check_rows(self.session, project).faults:
                self.altered.add(project)
            else:
                shelf.put(project, basis, value)
        return value

    def shelf(self, kind: str) -> Shelf:
        if kind not in self._shelves:
            self._shelves[kind] = Shelf(self._folder / f"{kind}.kept", self._software)
        return self._shelves[kind]

    def save(self) -> None:
        for shelf in self._shelves.values():
            shelf.save()


@contextmanager
def keeping(db: Database) -> Iterator[Keeper]:
    """What the block works out is saved when it ends, even if it is interrupted."""
    with db.reading() as session:
        keeper = Keeper(session, folder_of(db))
        try:
            yield keeper
        finally:
            keeper.save()
