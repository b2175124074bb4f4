"""Figures that are low because something is absent: a blank read as 0, a furnace or a fuel that stops appearing."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median

from methodologies.core.flags import Cautious
from methodologies.core.text import Text
from methodologies.periods import Period
from methodologies.vocabulary import FUELS, READINGS
from mrv.calculation.calculation import Calculation
from mrv.calculation.figures import record_text
from mrv.quality.flag import Doubt, limit, say, some, span
from mrv.quality.plant import FED, Plant
from mrv.records import Reading
from mrv.store.records import Record


def zeroed_blanks(calculation: Calculation) -> Iterator[Doubt]:
    """A figure keeps what was typed in each of its cells, so a blank shows as an empty part."""
    for name, records in _imported(calculation).items():
        zeroed = [record for record in records if any(_is_blank(part) for part in _parts(record))]
        if zeroed:
            finding = say("zeroed_blanks", label=READINGS[name].label, count=len(zeroed))
            yield _against_usual(calculation, "zeroed_blanks", finding, zeroed)


def lines_gone(calculation: Calculation) -> Iterator[Doubt]:
    """A figure that is the sum of fewer furnaces or meters than it was before."""
    for name, records in _imported(calculation).items():
        most: dict[str, int] = defaultdict(int)
        short = []
        for record in records if READINGS[name].is_steady and READINGS[name].over_time == "sum" else ():
            count, kind = len(_parts(record)), record.data.kind
            if count < most[kind]:
                short.append(record)
            elif count <= limit("most_lines"):
                most[kind] = count
        if short:
            counts = {"now": len(_parts(short[0])), "before": most[short[0].data.kind]}
            finding = say("line_gone", label=READINGS[name].label, **counts)
            yield _against_usual(calculation, "line_gone", finding, short, is_routine=True)


def fuels_gone(calculation: Calculation) -> Iterator[Doubt]:
    """A fuel that the project does not list needs no record each month, so its months can go missing unnoticed."""
    plant = Plant(calculation.monitoring)
    needed = {name for year in calculation.result.years for name in year.needs}
    running = {figure.period.whole_month for figure in plant.series(FED) if figure.value}
    for name in FUELS:
        series = plant.series(name)
        if name in needed or name not in calculation.project.methodology.READING_NAMES or not series:
            continue
        recorded = {period.whole_month for period in calculation.monitoring.readings[name]}
        absent = sorted(month for month in running - recorded if month > min(recorded))
        usual = median(figure.value for figure in series)
        if absent and usual and len(recorded) >= limit("balance_months"):
            text = say("fuel_gone", label=READINGS[name].label, months=some([str(month) for month in absent]))
            refs = tuple(ref for figure in series for ref in figure.source.records)
            cautious = Cautious(readings={name: dict.fromkeys(absent, usual)})
            yield Doubt("fuel_gone", None, span(absent), text, refs, name, str(list(map(str, absent))), (cautious,))


def _imported(calculation: Calculation) -> dict[str, list[Record[Reading]]]:
    """The imported readings that count, by name and then by date."""
    plant, found = Plant(calculation.monitoring), defaultdict(list)
    counted = {ref for name in calculation.monitoring.readings for f in plant.series(name) for ref in f.source.records}
    for record in sorted(calculation.snapshot.readings, key=lambda record: record.data.period):
        if record.ref in counted and record.import_ref:
            found[record.data.name].append(record)
    return found


def _parts(record: Record[Reading]) -> list[str]:
    return record.data.typed.split(" + ")


def _is_blank(part: str) -> bool:
    """Where the parts have different units, a blank one is its unit alone, after a space."""
    return not part or part.startswith(" ")


def _against_usual(
    calculation: Calculation, code: str, finding: Text, records: list[Record[Reading]], *, is_routine: bool = False
) -> Doubt:
    plant, name = Plant(calculation.monitoring), records[0].data.name
    months: set[Period] = {record.data.period.whole_month for record in records}
    raised = {figure: max(value, figure.value) for figure, value in plant.usual_values(name, months).items()}
    text = say("placed", when=some(sorted(map(str, months))), finding=finding, places=record_text(records[0]))
    refs, cautious = tuple(record.ref for record in records), (plant.changed(raised),) if raised else ()
    return Doubt(code, None, span(months), text, refs, name, cautious=cautious, is_routine=is_routine)
