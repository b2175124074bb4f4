"""What was stored after a form was shown, for the changes that `mrv.ingest` does not compare by itself."""

from collections.abc import Callable, Sequence
from functools import partial

from sqlalchemy.orm import Session

from methodologies.core.problems import Refusal
from methodologies.core.text import Text
from mrv.reporting.history import history_of
from mrv.store.database import Database
from mrv.store.snapshot import ProjectSnapshot, load_snapshot
from mrv.web.forms import whole_number
from mrv.web.site import database
from mrv.web.wording import say

Objections = Callable[[ProjectSnapshot], Sequence[Text]]


def unseen_changes(snapshot: ProjectSnapshot, *actions: str) -> list[Text]:
    """A warning for each event with one of these actions that is newer than the form's `seen`."""
    return _changes_after(whole_number("seen"), actions, snapshot)


def unless(project: str, objections: Objections) -> Database:
    """The database, refusing a change if there are objections to the project as it stands once its lock is held."""
    return database().provided(partial(_refuse_if, project, objections))


def unless_changed(project: str, *actions: str) -> Database:
    """Its condition needs no request and can be pickled, so it holds in a worker too."""
    return unless(project, partial(_changes_after, whole_number("seen"), actions))


def _changes_after(seen: int, actions: Sequence[str], snapshot: ProjectSnapshot) -> list[Text]:
    unseen = [each for each in history_of(snapshot) if each.event.action in actions and each.event.number > seen]
    return [say("form.changed_meanwhile", user=each.event.user, what=each.text) for each in unseen]


def _refuse_if(project: str, objections: Objections, session: Session) -> None:
    if found := objections(load_snapshot(session, project)):
        raise Refusal(*found)
