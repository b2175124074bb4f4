"""Creating a project, and showing and changing its settings."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import DECLARATIONS, Project
from methodologies.core.protocol import Methodology
from methodologies.core.registry import DEFAULT_METHODOLOGY, find_methodology, known_methodologies
from methodologies.core.text import Text
from mrv.auth.users import grant
from mrv.ingest.projects import checked_project, list_projects, save_project
from mrv.reporting.settings import in_words, settings_in_words
from mrv.store.engine import DatabaseFault
from mrv.web.conflicts import unless_changed
from mrv.web.forms import done, posted_from, ticked, typed
from mrv.web.settings_form import typed_settings
from mrv.web.site import calculation, database, snapshot, user
from mrv.web.wording import say

routes = Blueprint("settings", __name__)

#: A message's last sentence, where it lists the keys that a project file takes. The form's own list offers the choices.
_CHOICES = re.compile(r" Choose one of: .*|可选：.*")


@routes.get("/new-project")
def new() -> str:
    methodology = _chosen_methodology()
    return _form(methodology, {s.key: s.default for s in methodology.settings() if s.default is not None}, None)


@routes.post("/new-project")
@posted_from(new)
def create() -> ResponseReturnValue:
    if ticked("more"):
        return new()
    project = _typed_project(_chosen_methodology(), {})
    if not _save_new(project):
        raise Refusal(Problem(say("settings.id_taken"), field="id"))
    grant(database(), user().name, project.id, "owner", action="create")
    return done(say("settings.created"), url_for("project.summary", project=project.id))


@routes.get("/projects/<project>/settings")
def page(project: str) -> str:
    # The declarations stand among the conditions.
    settings = [
        (setting, words) for setting, words in settings_in_words(snapshot().project) if setting.key != DECLARATIONS
    ]
    conditions = calculation().result.conditions
    return render_template("settings.html", settings=settings, conditions=conditions, in_words=in_words)


@routes.get("/projects/<project>/settings/edit")
def edit(project: str) -> str:
    stored = snapshot().project
    return _form(stored.methodology, stored.settings, stored)


@routes.post("/projects/<project>/settings/edit")
@posted_from(edit)
def save(project: str) -> ResponseReturnValue:
    if ticked("more"):
        return edit(project)
    stored = snapshot().project
    edited = _typed_project(stored.methodology, stored.settings)
    changed = save_project(unless_changed(project, "project"), edited, typed("reason"))
    return done(say("form.saved" if changed else "form.unchanged"), url_for("settings.page"))


def _chosen_methodology() -> Methodology:
    return find_methodology(request.values.get("methodology") or DEFAULT_METHODOLOGY)


def _typed_project(methodology: Methodology, stored: Mapping[str, Any]) -> Project:
    """A stored project keeps its id, whatever the form says."""
    fixed = {"methodology": methodology.KEY} | ({"id": stored["id"]} if stored else {})
    try:
        return checked_project(typed_settings(methodology.settings(), stored) | fixed)
    except Refusal as refusal:
        problems = (_for_the_form(problem, methodology) for problem in refusal.problems)
        raise Refusal(*problems, advice=refusal.advice) from None


def _for_the_form(problem: Problem, methodology: Methodology) -> Problem:
    """The methodology names a place by its key, and says how to write a source into a project file."""
    lacks_source = problem.message.code == "project.needs_source"
    message = say("settings.needs_source") if lacks_source else _without_choices(problem.message)
    return replace(problem, message=message, place=_place_in_words(problem, methodology))


def _without_choices(message: Text) -> Text:
    return replace(message, en=_CHOICES.sub("", message.en), zh=_CHOICES.sub("", message.zh))


def _place_in_words(problem: Problem, methodology: Methodology) -> Text | str:
    """For a problem that is with a whole section or row, and so stands above the form instead of beside a field."""
    labels = {setting.key: setting.label for setting in methodology.settings()}
    found = re.match(r"(?P<key>\w+)(?:\[(?P<row>\d+)\])?", problem.field)
    if not found or found["key"] not in labels:
        return problem.place
    label = labels[found["key"]]
    return say("settings.row", label=label, number=found["row"]) if found["row"] else label


def _save_new(project: Project) -> bool:
    """False if the id is taken. Nothing more may be said of that project, which is someone else's."""
    if project.id.casefold() in map(str.casefold, list_projects(database())):
        return False
    try:
        # With no reason, this cannot change a project that another user has stored since.
        return save_project(database(), project) is None
    except DatabaseFault:
        raise
    except Refusal:
        return False


def _form(methodology: Methodology, values: Mapping[str, Any], stored: Project | None) -> str:
    if request.method == "POST":
        values = typed_settings(methodology.settings(), {})
    others = [other for other in known_methodologies().values() if other is not methodology]
    return render_template("settings_form.html", methodology=methodology, others=others, values=values, stored=stored)
