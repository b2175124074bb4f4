"""The Jinja environment of every report. Templates run in a sandbox, since a user may bring their own."""

import traceback
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from pathlib import Path
from types import ModuleType
from typing import Any

from jinja2 import BaseLoader, ChoiceLoader, PrefixLoader, StrictUndefined, TemplateNotFound, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text, joined, language
from mrv.reporting.document.chapters import chapters_of
from mrv.reporting.document.finishing import finished
from mrv.reporting.document.lettering import printable
from mrv.reporting.document.reading import parsed, words
from mrv.reporting.numbers import UNKNOWN, fixed, percent, precise
from mrv.reporting.own_templates import OWN_WORDING, Folder, Wording, check_folder
from mrv.version import VERSION

say = Catalog("mrv.reporting", "template")


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """`Text.fill` is `str.format` by another name, and from a module everything can be reached."""
        if isinstance(value, ModuleType) or (isinstance(obj, Text) and callable(value)):
            return False
        return super().is_safe_attribute(obj, attr, value)


def render_template(name: str, context: Mapping[str, Any], folder: Path | None = None, package: str = "") -> str:
    """A template of reports/ as one finished HTML file, in the current language.

    The templates and wording in a methodology's `package` take the place of those of the same name. So in turn do
    the files in a user's `folder`, and a fault in them is refused.
    Templates have ``say`` (the catalog in reports/, unless `context` brings another), ``language``, ``version``,
    ``fragment(name, context)`` for another template with names of its own, ``chapters(name, context, prefix)`` for
    another whole report's chapters, and the filters
    ``fixed``, ``percent``, ``precise``, ``joined`` and ``reworded``.
    """
    if folder is None:
        return finished(_shipped(language(), package).get_template(name).render(context))
    check_folder(folder, sorted([OWN_WORDING, *_ours(package).list_templates()]))
    try:
        page = finished(_environment(folder, package).get_template(name).render(context))
    except Refusal:
        raise
    except Exception as error:  # A template's expression can raise anything.
        raise Refusal(_fault(error, folder), advice=say("advice")) from error
    if not words(parsed(page).find("body")):
        raise Refusal(Problem(say("blank"), str(folder), "template"), advice=say("advice"))
    return page


@cache
def _shipped(_language: str, package: str) -> ImmutableSandboxedEnvironment:
    """One for each language and methodology, so that a server compiles our templates once."""
    return _environment(None, package)


def _environment(folder: Path | None, package: str) -> ImmutableSandboxedEnvironment:
    """Ours can always be reached as ``builtin/NAME``, so that a user's template may extend the one it replaces."""
    ours, wording = _ours(package), Wording(package, folder)
    loaders: list[BaseLoader] = [*([Folder(folder)] if folder else []), ours, PrefixLoader({"builtin": ours})]
    made = _Sandbox(
        loader=ChoiceLoader(loaders),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    made.filters.update(fixed=fixed, percent=percent, precise=precise, joined=joined, css_string=_css_string)
    made.filters["reworded"] = wording.reworded
    made.globals.update(
        say=lambda key, /, **values: wording.entries[key].fill(**values), language=language(), version=VERSION
    )
    made.globals["fragment"] = lambda name, context: Markup(made.get_template(name).render(context))
    made.globals["chapters"] = lambda name, context, prefix: chapters_of(
        made.get_template(name).render(context), str(prefix)
    )
    return made


def _ours(package: str) -> ChoiceLoader:
    own = [files(package).joinpath("templates")] if package else []
    return ChoiceLoader([Folder(Path(str(folder))) for folder in [*own, files("mrv.reports")]])


def _shown(value: Any) -> Any:
    if value is None:
        return UNKNOWN
    return value if isinstance(value, Markup) else printable(str(value))


def _css_string(value: object) -> Markup:
    """Any text as a CSS string, which cannot end the string or the style sheet."""
    text = value.unescape() if isinstance(value, Markup) else str(value)
    escaped = "".join(c if c.isalnum() or c == " " else f"\\{ord(c):06x} " for c in " ".join(printable(text).split()))
    return Markup(f'"{escaped}"')


def _fault(error: Exception, folder: Path) -> Problem:
    """Placed at the last line of the user's templates that was reached."""
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, TemplateSyntaxError):
        places.append((error.filename or "", error.lineno))
    own = [say("line", file=file, line=line) for file, line in places if Path(file).is_relative_to(folder)]
    place = own[-1] if own else str(folder)
    if isinstance(error, TemplateNotFound):
        return Problem(say("not_found", name=error.name), place, "template")
    detail = error.message if isinstance(error, TemplateSyntaxError) else str(error)
    return Problem(say("broken", detail=detail or type(error).__name__), place, "template")
