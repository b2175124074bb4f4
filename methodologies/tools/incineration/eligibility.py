"""The conditions of applicability that both methodologies have."""

from collections.abc import Iterator

from methodologies.core.project import DECLARATIONS, Project
from methodologies.core.result import Condition
from methodologies.core.text import Text
from methodologies.tools.incineration.wording import say


def dates_in_words(project: Project) -> Text:
    return say("condition.dates", commissioned=project.settings["commissioned"], start=project.crediting.start)


def furnace_and_declarations(project: Project) -> Iterator[Condition]:
    furnace = project.settings["furnace"]
    label = project.declared["furnace"].choices[furnace]
    yield Condition("furnace", say("condition.furnace"), label, furnace != "other")
    for field in project.declared[DECLARATIONS].fields:
        yield _declared(field.key, field.label, project.declarations.get(field.key))


def _declared(key: str, text: Text, answer: bool | None) -> Condition:
    finding = {True: "declared", False: "denied", None: "undeclared"}[answer]
    return Condition(key, text, say(f"condition.{finding}"), answer is True)
