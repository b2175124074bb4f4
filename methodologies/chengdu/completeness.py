"""What a year needs, and what of that it lacks. Missing is never zero."""

from collections.abc import Iterator
from dataclasses import dataclass

from methodologies.chengdu.treatments import NEEDS
from methodologies.chengdu.wording import GLOSSARY, say
from methodologies.chengdu.year import Year
from methodologies.core.result import Gap
from methodologies.core.text import Text, joined
from methodologies.periods import DAY, Period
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
    gaps = [_months_gap(name, months) for name in needs if (months := data.lacking(name))]
    return Completeness(needs, (*gaps, *_yearly_gaps(year, needs, measured)))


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


def _months_gap(name: str, parts: list[Period]) -> Gap:
    months = tuple(str(part.whole_month) for part in parts)
    return Gap(name, say("gap.months", label=READINGS[name].label, months=_runs(parts)), months)


def _runs(parts: list[Period]) -> Text:
    """Months that follow one another, as the first and the last."""
    runs: list[list[Period]] = []
    for part in parts:
        if runs and runs[-1][-1].end + DAY == part.start:
            runs[-1].append(part)
        else:
            runs.append([part])
    return joined(
        say("gap.run", first=run[0].whole_month, last=run[-1].whole_month) if run[1:] else str(run[0].whole_month)
        for run in runs
    )
