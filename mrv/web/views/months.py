"""One month's readings, and typing them."""

import re
from dataclasses import dataclass

from flask import Blueprint, abort, flash, render_template, request

from methodologies.core.text import Text, joined
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.calculation.listing import list_records, uncounted
from mrv.ingest.typed import Recorded, record, record_month, units_of
from mrv.readers.vocabulary.units import LIQUID_FUELS, conversion, find_unit
from mrv.records import Reading
from mrv.reporting.numbers import precise
from mrv.store.records import Record
from mrv.web.counted import counted_in
from mrv.web.effects import tell_latest
from mrv.web.flagged import SAMPLES, WHOLE_YEAR, flags_of_month
from mrv.web.forms import posted_from, ticked, typed, whole_number
from mrv.web.site import calculation, database, snapshot
from mrv.web.templating import after_figure
from mrv.web.wording import say

routes = Blueprint("months", __name__, url_prefix="/projects/<project>/months/<month>")


@dataclass(frozen=True)
class Row:
    """A reading's line in the form. `unit` is the one in which the plant last gave it."""

    name: str
    stored: list[Record[Reading]]
    units: list[str]
    unit: str
    is_needed: bool
    is_usual: bool

    def shown(self, reading: Reading) -> str:
        """In the unit that the form offers, so that a figure can be copied from beside its field."""
        unit = self.unit if self.unit in units_of(self.name) else READINGS[self.name].unit
        return f"{precise(float(reading.value / conversion(self.name, unit)))} {after_figure(unit)}"

    @property
    def takes_density(self) -> bool:
        return self.name in LIQUID_FUELS


@routes.get("")
def page(project: str, month: str) -> str:
    now, period = calculation(), month_of(month) or abort(404)
    years = [year for year in now.result.years if year.period.overlap(period)] or abort(404)
    listing = list_records(now)
    records = [each for each in listing.readings if each.data.period.overlap(period)]
    needs = {name for year in years for name in year.needs}
    kind = request.values.get("kind", "month")
    this_kind_last = sorted((each.data for each in snapshot().readings), key=lambda reading: reading.kind == kind)
    last_units = {reading.name: reading.typed_unit for reading in this_kind_last}
    months = [part.whole_month for part in now.project.crediting.months()]
    return render_template(
        "month.html",
        month=period,
        year=years[0],
        is_locked=all(snapshot().state(year.number) != "draft" for year in years),
        neighbours=[*[m for m in months if m < period][-1:], *[m for m in months if m > period][:1]],
        rows=[
            _row(name, records, last_units.get(name), name in needs) for name in now.project.methodology.READING_NAMES
        ],
        records=records,
        counted=listing.counted,
        figures=counted_in(now, period),
        flags=flags_of_month(now, [year.number for year in years], period),
        SAMPLES=SAMPLES,
        WHOLE_YEAR=WHOLE_YEAR,
    )


@routes.post("")
@posted_from(page)
def save(project: str, month: str) -> Text:
    names = snapshot().project.methodology.READING_NAMES
    recorded = record_month(
        database(),
        project,
        month,
        {name: typed(name) for name in names},
        units={name: typed(f"{name}:unit") for name in names},
        densities={name: typed(f"{name}:density") for name in names},
        source=typed("source"),
        reason=typed("reason"),
        estimated=ticked("estimated"),
        settlement=typed("kind") == "settlement",
        invoice=typed("invoice"),
        seen=whole_number("seen"),
    )
    _warn_if_not_counted(recorded)
    return outcome(recorded)


@routes.post("/day")
@posted_from(page)
def save_day(project: str, month: str) -> Text:
    recorded = record(
        database(),
        project,
        typed("reading"),
        typed("period"),
        typed("value"),
        unit=typed("unit"),
        density=typed("density"),
        source=typed("source"),
        reason=typed("reason"),
        estimated=ticked("estimated"),
        seen=whole_number("seen"),
    )
    _warn_if_not_counted(recorded)
    return outcome(recorded)


def outcome(recorded: Recorded) -> Text:
    if not (recorded.added or recorded.replaced):
        return say("form.unchanged")
    tell_latest(snapshot().project.id)
    return say("month.recorded", added=len(recorded.added), replaced=len(recorded.replaced))


def month_of(text: str) -> Period | None:
    found = re.fullmatch(r"([12][0-9]{3})-(0[1-9]|1[0-2])", text)
    return Period.month(int(found[1]), int(found[2])) if found else None


def _warn_if_not_counted(recorded: Recorded) -> None:
    """Whoever corrects a figure expects the result to follow, but another kind of record may be the one that counts."""
    idle = uncounted(database(), snapshot().project.id, recorded.added + recorded.replaced)
    if labels := [READINGS[reading.name].label for reading in idle]:
        flash(str(say("month.not_counted", readings=joined(labels))), "warn")


def _row(name: str, records: list[Record[Reading]], last_unit: str | None, is_needed: bool) -> Row:
    units, known = units_of(name, with_density=True), find_unit(last_unit or "")
    unit = known.name if known and known.name in units else units[0]
    stored = [each for each in records if each.data.name == name]
    return Row(name, stored, units, unit, is_needed, is_needed or last_unit is not None)
