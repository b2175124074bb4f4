"""What every template can use."""

from collections.abc import Container
from dataclasses import dataclass
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from flask import Flask, g, request, url_for
from jinja2 import StrictUndefined
from markupsafe import Markup

from methodologies.core.glossary import SymbolKind
from methodologies.core.project import PARAMETERS
from methodologies.core.protocol import Methodology
from methodologies.core.text import Text, language
from methodologies.vocabulary import READINGS, WASTE_TYPES
from mrv.auth.users import role_label
from mrv.calculation.months import kind_label
from mrv.ingest.import_summary import kind_of
from mrv.quality.flag import note_heading
from mrv.records import plain
from mrv.reporting.numbers import fixed, percent, places_of, precise
from mrv.store.records import status_label
from mrv.store.steps import state_label
from mrv.version import VERSION
from mrv.web.access import may
from mrv.web.forms import Form, typed
from mrv.web.keys import with_key, without_keys, written_symbol
from mrv.web.local_time import moment
from mrv.web.request_limits import MOST_FILES
from mrv.web.site import site, snapshot
from mrv.web.wording import say, with_controls, without_commands

PAGE_SIZE = 100


@dataclass(frozen=True)
class Paging:
    """The page of `total` items that ``?page=`` asks for, or the nearest that there is."""

    total: int

    @property
    def last(self) -> int:
        return max(1, -(-self.total // PAGE_SIZE))

    @property
    def number(self) -> int:
        return min(max(request.args.get("page", 1, int), 1), self.last)

    @property
    def span(self) -> slice:
        return slice((self.number - 1) * PAGE_SIZE, self.number * PAGE_SIZE)


def furnish(app: Flask) -> None:
    jinja = app.jinja_env
    jinja.undefined, jinja.trim_blocks, jinja.lstrip_blocks = StrictUndefined, True, True
    jinja.globals |= {"READINGS": READINGS, "WASTE_TYPES": WASTE_TYPES, "VERSION": VERSION, "PARAMETERS": PARAMETERS}
    jinja.globals |= {f.__name__: f for f in (may, language, snapshot, site, form, here, subject_address)}
    jinja.globals |= {f.__name__: f for f in (year_names, reading_names, own_readings)}
    jinja.globals |= {f.__name__: f for f in (own_methodology, places_of, is_percentage)}
    jinja.globals["say"] = say
    jinja.globals["MOST_FILES"] = MOST_FILES
    jinja.filters |= {f.__name__: f for f in (as_symbol, after_figure, with_key, without_keys)}
    labels = (kind_of, kind_label, note_heading, role_label, state_label, status_label, with_controls, without_commands)
    jinja.filters |= {f.__name__: f for f in (fixed, percent, precise, plain, grouped, moment, lines, typed, *labels)}


def form(endpoint: str, prefix: str = "", **arguments: Any) -> Form:
    return Form(url_for(endpoint, **arguments), prefix)


def here(**changes: object) -> str:
    """This page's address, with some of its query changed. After a refused form, that is the form's page."""
    path = g.get("page") or ("" if request.method == "GET" else url_for("home.projects"))
    return f"{path}?{urlencode(request.args.to_dict() | changes)}"


def subject_address(subject: str) -> str:
    """The page of a record, an import, or whatever else evidence may back."""
    if subject.startswith("flag:"):
        return url_for("flags.page", flag=subject.removeprefix("flag:"))
    if subject.startswith("finding:"):
        return url_for("findings.page", _anchor=subject.replace(":", "-"))
    if ":" in subject:
        return url_for("meters.page" if subject.startswith("meter:") else "settings.page")
    if subject.startswith("G"):
        return url_for("gaps.page")
    return url_for("imports.one" if subject.startswith("I") else "records.record", ref=subject)


def year_names() -> dict[int, Text]:
    return {year.number: say("year.name", year=year.number) for year in snapshot().project.years}


def own_methodology() -> Methodology:
    """That of the project whose page this is."""
    return snapshot().project.methodology


def own_readings() -> Container[str]:
    return own_methodology().READING_NAMES


def is_percentage(symbol: str) -> bool:
    return own_methodology().GLOSSARY.kind(symbol) is SymbolKind.PERCENTAGE


def as_symbol(name: str) -> Markup:
    return written_symbol(own_methodology().GLOSSARY, name)


def reading_names(among: Container[str] | None = None) -> dict[str, Text]:
    """By default, those that the project may record."""
    wanted = own_readings() if among is None else among
    return {name: quantity.label for name, quantity in READINGS.items() if name in wanted}


def after_figure(unit: str) -> str:
    """A unit that begins with a number would run into the figure before it: 5.51 × 10^4 Nm3."""
    return f"× {unit}" if unit.startswith("10^") else unit


def grouped(value: Decimal) -> str:
    """Every digit, with thousands set apart."""
    return f"{Decimal(plain(value)):,f}"


def lines(option: str | list[str] | dict[str, str]) -> str:
    """An option of an import, as its form takes it."""
    if isinstance(option, dict):
        option = [f"{label}={value}" if label else value for label, value in option.items()]
    return option if isinstance(option, str) else "\n".join(option)
