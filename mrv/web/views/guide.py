"""The user guide, task by task."""

import re

from flask import Blueprint, render_template
from markupsafe import Markup, escape

from mrv.web.wording import say

routes = Blueprint("guide", __name__)

#: The tasks of each kind of reader, in the order in which they come up.
TASKS = {
    "everyone": ("join", "trace", "words"),
    "clerk": ("create", "invite", "upload", "type", "evidence", "correct", "flags", "submit", "answer", "nothing"),
    "verifier": ("begin", "examine", "finding", "decide"),
    "administrator": ("users", "issue"),
}

#: The guide names a page or a button as ``[[its.key]]``, so that it always uses the words on the screen.
_LABEL = re.compile(r"\[\[([\w.]+)\]\]")


@routes.get("/guide")
def page() -> str:
    return render_template("guide.html", tasks=TASKS, steps_of=_steps_of)


def _steps_of(task: str) -> list[Markup]:
    """One for each line of the task's text."""

    def label(found: re.Match[str]) -> str:
        return Markup("<b>{}</b>").format(say(found[1]))

    return [Markup(_LABEL.sub(label, escape(line))) for line in str(say(f"guide.{task}.steps")).splitlines()]
