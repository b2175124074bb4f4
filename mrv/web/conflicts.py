"""What was stored after a form was shown, for the changes that `mrv.ingest` does not compare by itself."""

from collections.abc import Callable, Sequence

from sqlalchemy.orm import Session

from methodologies.core.problems import Refusal
from methodologies.core.text import Text
from mrv.reporting.history import history_of
from mrv.store.database import Database
from mrv.store.snapshot import ProjectSnapshot, load_snapshot
from mrv.web.forms import whole_number
from mrv.web.site import database
from mrv.web.wording import say


def unseen_changes(snapshot: ProjectSnapshot, *actions: str) -> list[Text]:
    """A warning for each event with one of these actions that is newer than the form's `seen`."""
    seen = whole_number("seen")
    unseen = [each for each in history_of(snapshot) if each.event.action in actions and each.event.number > seen]
    return [say("form.changed_meanwhile", user=each.event.user, what=each.text) for each in unseen]


def unless(project: str, objections: Callable[[ProjectSnapshot], Sequence[Text]]) -> Database:
    """The database, refusing a change if there are objections to the project as it stands once its lock is held."""

    def condition(session: Session) -> None:
        if found := objections(load_snapshot(session, project)):
            raise Refusal(*found)

    return database().provided(condition)


def unless_changed(project: str, *actions: str) -> Database:
    return unless(project, lambda snapshot: unseen_changes(snapshot, *actions))
