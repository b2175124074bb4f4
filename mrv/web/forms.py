"""Forms: reading what was typed, and showing it again with a refusal's problems beside their fields."""

import inspect
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any

from flask import flash, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Text
from mrv.store.engine import DatabaseFault
from mrv.web.errors import fault_for_users
from mrv.web.wording import say, without_commands

Page = Callable[..., Any]


def typed(name: str) -> str:
    """A browser ends a line with CR LF."""
    return request.form.get(name, "").replace("\r\n", "\n").strip()


def ticked(name: str) -> bool:
    return bool(request.form.get(name))


def lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def by_label(text: str) -> dict[str, str]:
    """Each line is LABEL=VALUE, or a value with no label."""
    pairs = (line.replace("＝", "=").rpartition("=") for line in lines_of(text))
    return {label.strip(): value.strip() for label, _, value in pairs}


def number_of(text: str) -> int | float | None:
    """A plain number, in full-width digits too. None if it is not one."""
    text = unicodedata.normalize("NFKC", text).strip()
    if re.fullmatch(r"[+-]?\d{1,15}", text):
        return int(text)
    return float(text) if re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", text) else None


def whole_number(name: str) -> int:
    """Its thousands may be set apart, as the pages show them."""
    if not isinstance(number := number_of(re.sub(r"[,，](?=\d{3}\b)", "", typed(name))), int):
        raise Refusal(Problem(say("form.not_whole"), field=name))
    return number


def typed_years() -> range:
    return range(whole_number("first"), whole_number("last") + 1)


@dataclass
class Rejection:
    """A refusal on its way into a page. Fields claim their problems, and the page's summary shows the rest."""

    refusal: Refusal
    claimed: dict[str, tuple[str, str]] = field(default_factory=dict)

    def claim(self, name: str, anchor: str, label: Text | str) -> list[str]:
        messages = [without_commands(problem.message) for problem in self.refusal.problems if problem.field == name]
        if messages:
            self.claimed[name] = anchor, str(label).removesuffix(" *")
        return messages

    @property
    def unclaimed(self) -> list[str]:
        rest = [problem.text for problem in self.refusal.problems if problem.field not in self.claimed]
        return [without_commands(text) for text in rest]


@dataclass(frozen=True)
class Form:
    """One of a page's forms, known by the address that it posts to. `prefix` keeps its fields' ids apart."""

    action: str
    prefix: str = ""
    is_sent: bool | None = None

    def sent_as(self, action: str) -> "Form":
        """For one of several forms that post to one address, each with an `action` of its own."""
        return self.sent_if(request.form.get("action") == action)

    def sent_if(self, is_sent: bool) -> "Form":
        return replace(self, is_sent=is_sent)

    @property
    def was_sent(self) -> bool:
        if self.is_sent is not None:
            return self.is_sent
        return request.method == "POST" and self.action == url_for(request.endpoint or "", **request.view_args or {})

    def id(self, name: str) -> str:
        return re.sub(r"\W+", "-", f"{self.prefix} {name}").strip("-")

    def value(self, name: str, default: object = "") -> str:
        return request.form.get(name, "") if self.was_sent else "" if default is None else str(default)

    def seen(self, latest: int) -> str:
        """The last event that the user knows of. While a form comes back, that moves only once they are told why."""
        rejection: Rejection | None = g.get("rejection")
        codes = [problem.message.code for problem in rejection.refusal.problems] if rejection else []
        return str(latest) if any(code.endswith("changed_meanwhile") for code in codes) else self.value("seen", latest)

    def problems(self, name: str, label: Text | str) -> list[str]:
        rejection: Rejection | None = g.get("rejection")
        return rejection.claim(name, self.id(name), label) if rejection and self.was_sent else []


def done(message: Text, address: str) -> ResponseReturnValue:
    flash(str(message), "good")
    return redirect(address, 303)


def posted_from(page: Page) -> Callable[[Page], Page]:
    """For a view that takes a form of `page`. If it refuses, the page comes back with the problems and the input.

    If it returns a `Text`, the browser goes back to the page, which shows that.
    """
    endpoint = f"{page.__module__.rpartition('.')[2]}.{page.__name__}"
    parameters = inspect.signature(page).parameters

    def decorate(view: Page) -> Page:
        @wraps(view)
        def guarded(**arguments: Any) -> Any:
            own = {name: value for name, value in arguments.items() if name in parameters}
            g.page = url_for(endpoint, **own)
            try:
                outcome = view(**arguments)
            except Refusal as refusal:
                is_fault = isinstance(refusal, DatabaseFault)
                g.rejection = Rejection(fault_for_users(refusal) if is_fault else refusal)
                g.pop("snapshot", None)
                return page(**own), 503 if is_fault else 422
            return done(outcome, g.page) if isinstance(outcome, Text) else outcome

        return guarded

    return decorate
