"""What a year needs, and what of that it lacks. Missing is never zero."""

from collections.abc import Iterator
from dataclasses import dataclass

from methodologies.core.outcome import missing_months
from methodologies.core.result import Gap
from methodologies.tools.incineration.treatments import NEEDS
from methodologies.tools.incineration.wording import say
from methodologies.tools.incineration.year import Year
from methodologies.vocabulary import READINGS


@dataclass(frozen=True, slots=True)
class Completeness:
    """The readings that every month `needs`, and all that is `missing`."""

    needs: tuple[str, ...]
    missing: tuple[Gap, ...]


def completeness(year: Year, *, measured: bool) -> Completeness:
    """Unless its project emissions are `measured`, a year needs only what the baseline and the 50 % check read."""
    settings, data = year.context.settings, year.context.data
    wanted = {*year.readings(measured=measured), "electricity_generated", "electricity_exported", *settings["fuels"]}
    if measured:
        wanted |= {"waste_fed", "electricity_purchased", *NEEDS[settings["wastewater"]]}
    needs = tuple(name for name in READINGS if name in wanted)
    return Completeness(needs, (*missing_months(data, needs), *_yearly_gaps(year, needs, measured)))


def _yearly_gaps(year: Year, needs: tuple[str, ...], measured: bool) -> Iterator[Gap]:
    c = year.context
    by_type = c.settings["fossil_carbon"] == "by_type"
    if "wastewater" in needs and not c.data.has("cod"):
        yield Gap("cod", say("gap.cod"))
    mixes = [year.baseline_reading, *(["waste_fed"] if measured and by_type else [])]
    if not all(year.mixes[reading].is_known for reading in mixes):
        yield Gap("samples", say("gap.samples"))
    yield from year.gaps(measured=measured)
    if measured and c.settings["fossil_carbon"] == "unsorted":
        yield from year.lacking_parameters("FFC_waste")
