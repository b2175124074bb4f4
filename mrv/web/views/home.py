"""A user's plants: their credits, what each lacks and needs next, and how they compare."""

from dataclasses import dataclass
from datetime import date
from io import BytesIO
from typing import Any

from flask import Blueprint, Response, render_template, request, send_file, url_for

from methodologies.core.text import Text, language
from mrv.fleet.listing import GROUPS, Row, matching, ordered, row_of
from mrv.fleet.loading import load_fleet
from mrv.fleet.plant import PER_TONNE, PlantBrief, per_tonne
from mrv.fleet.plant import say as fleet_say
from mrv.fleet.totals import STATES, caveats, omissions, totals_of
from mrv.reporting.fleet import render_fleet
from mrv.web.fleet_charts import Bars, credit_charts
from mrv.web.next_steps import step_address
from mrv.web.site import database, user
from mrv.web.templating import Paging

routes = Blueprint("home", __name__)

_CHOICES = ("q", "only", "sort", "order")


@dataclass(frozen=True)
class _Selection:
    """The `rows` that the address asks for. `groups` counts each group among the plants that the search found."""

    rows: list[Row]
    groups: dict[str, int]
    omissions: list[Text]
    today: date

    @property
    def plants(self) -> list[PlantBrief]:
        return [row.plant for row in self.rows]

    @property
    def caveats(self) -> list[Text]:
        return [*self.omissions, *caveats(self.plants, self.today)]


@routes.get("/")
def projects() -> str:
    chosen = _selection()
    totals = totals_of(chosen.plants, chosen.today)
    columns = {"STATES": STATES, "sortable": ("name", *STATES, "missing", "flags")}
    return _page("home.html", chosen, totals=totals, charts=credit_charts(totals), step_address=step_address, **columns)


@routes.get("/per-tonne")
def side_by_side() -> str:
    chosen = _selection()
    years = [year for plant in chosen.plants for year in plant.years]
    return _page(
        "per_tonne.html",
        chosen,
        PER_TONNE=PER_TONNE,
        sortable=("name", *PER_TONNE),
        overall={measure: per_tonne(years, measure) for measure in PER_TONNE},
        bars={measure: Bars.of(chosen.rows, measure) for measure in PER_TONNE},
    )


@routes.get("/plants.xlsx")
def export() -> Response:
    chosen = _selection()
    content = BytesIO(render_fleet(chosen.rows, chosen.caveats, chosen.today))
    return send_file(content, "application/octet-stream", True, f"plants-{chosen.today}-{language()}.xlsx")


def _selection() -> _Selection:
    roles, today, asked = user().roles, date.today(), request.args
    fleet = load_fleet(database(), roles)
    found = matching((row_of(plant, roles[plant.id], today) for plant in fleet.plants), asked.get("q", ""))
    groups = {name: sum(map(belongs, found)) for name, belongs in GROUPS.items()}
    if asked.get("only") in GROUPS:
        found = list(filter(GROUPS[asked["only"]], found))
    rows = ordered(found, asked.get("sort", "name"), descending=asked.get("order") == "desc")
    return _Selection(rows, groups, omissions([row.plant for row in rows], fleet), today)


def _page(template: str, chosen: _Selection, **values: Any) -> str:
    paging = Paging(len(chosen.rows))
    return render_template(template, chosen=chosen, paging=paging, fleet_say=fleet_say, listed=_listed, **values)


def _listed(endpoint: str, **changes: str | None) -> str:
    """That page with the same search, group and order, but for the `changes`."""
    choices: dict[str, Any] = {name: request.args.get(name) or None for name in _CHOICES}
    choices.update(changes)
    return url_for(endpoint, **choices)
