"""The forecast and the uncertainty run. The project's page fetches each in brief, once it is shown itself."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from flask import Blueprint, render_template, request

from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import Project
from methodologies.vocabulary import WASTE_TYPES
from mrv.calculation.calculation import Calculation
from mrv.web.fleet_charts import for_each_screen
from mrv.web.forms import by_label
from mrv.web.site import calculation

if TYPE_CHECKING:
    from mrv.reporting.outlook.sections import Section

routes = Blueprint("outlook", __name__, url_prefix="/projects/<project>")


@routes.get("/forecast")
def forecast_page(project: str) -> str:
    from mrv.outlook.forecasting import forecast_of
    from mrv.reporting.outlook.sections import forecast_section

    return _page(lambda now, assume: forecast_section(now.project, forecast_of(now, assume=assume)))


@routes.get("/uncertainty")
def uncertainty_page(project: str) -> str:
    from mrv.outlook.simulation import uncertainty_of
    from mrv.reporting.outlook.sections import uncertainty_section

    return _page(lambda now, assume: uncertainty_section(uncertainty_of(now, assume=assume)))


def _page(work_out: Callable[[Calculation, dict[str, str]], "Section"]) -> str:
    """A plant with too little to go on is no error: the page says what it would take."""
    now, assume = calculation(), request.args.get("assume", "")
    problems: tuple[Problem, ...] = ()
    try:
        outlook = work_out(now, _by_name(now.project, assume))
    except Refusal as refusal:
        outlook, problems = None, refusal.problems
    template = "parts/outlook_brief.html" if request.args.get("brief") else "outlook.html"
    return render_template(template, outlook=outlook, problems=problems, assume=assume, for_each_screen=for_each_screen)


def _by_name(project: Project, assume: str) -> dict[str, str]:
    """Each line may begin with an assumption's name, or with its label in Chinese. A share may go by its waste type."""
    from mrv.outlook.given import labels_of

    labels = [*labels_of(project).items(), *WASTE_TYPES.items()]
    names = {label.zh: name for name, label in labels}
    return {names.get(given, given): value for given, value in by_label(assume).items()}
