"""What a year needs, and what of that it lacks. Missing is never zero."""

from collections.abc import Iterator
from dataclasses import dataclass

from methodologies.chengdu.treatments import NEEDS
from methodologies.chengdu.wording import GLOSSARY, say
from methodologies.chengdu.year import Year
from methodologies.core.outcome import missing_months
from methodologies.core.result import Gap
from methodologies.core.text import joined
from methodologies.vocabulary import READINGS


@dataclass(frozen=True, slots=True)
class Completeness:
    """The readings that every month `needs`, and all that is `missing`."""

    needs: tuple[str, ...]
    missing: tuple[Gap, ...]


def completeness(year: Year, *, measured: bool) -> Completeness:
    """Unless its project emissions are `measured`, a year needs only what the baseline and the 50 % check read."""
    settings, data = year.context.settings, year.context.data
    wanted = {year.baseline_reading, "electricity_generated", "electricity_exported", *settings["fuels"]}
    if measured:
        wanted |= {"waste_received", "waste_fed", "electricity_purchased", *NEEDS[settings["wastewater"]]}
    needs = tuple(name for name in READINGS if name in wanted)
    return Completeness(needs, (*missing_months(data, needs), *_yearly_gaps(year, needs, measured)))


def _yearly_gaps(year: Year, needs: tuple[str, ...], measured: bool) -> Iterator[Gap]:
    c, period = year.context, year.context.data.year.period
    by_type = c.settings["fossil_carbon"] == "by_type"
    if "wastewater" in needs and not c.data.has("cod"):
        yield Gap("cod", say("gap.cod"))
    mixes = [year.baseline_reading, *(["waste_fed"] if measured and by_type else [])]
    if not all(year.mixes[reading].is_known for reading in mixes):
        yield Gap("samples", say("gap.samples"))
    years = tuple(str(y) for y in range(period.start.year, period.end.year + 1) if c[f"EF_grid.{y}"].value is None)
    if years:
        yield Gap("EF_grid", say("gap.grid_factor", years=joined(years)), years)
    if measured and not by_type and c["FFC_waste"].value is None:
        yield Gap("FFC_waste", say("gap.parameter", symbol="FFC_waste", label=GLOSSARY.label("FFC_waste")))
