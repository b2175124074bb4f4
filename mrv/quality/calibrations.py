"""Calibrations that are on record, but that do not show the meter to be right."""

from collections.abc import Iterator
from decimal import Decimal

from methodologies.periods import Period, twelve_months
from mrv.calculation.calculation import Calculation
from mrv.quality.flag import Doubt, limit, say
from mrv.quality.plant import Plant
from mrv.records import plain
from mrv.store.meters import Calibration, Meter


def failed(calculation: Calculation) -> Iterator[Doubt]:
    """The meter went wrong at some time since the calibration before, and nothing says that it was then mended."""
    for meter in calculation.snapshot.meters:
        since = calculation.project.crediting.start
        for calibration in meter.calibrations:
            error, start = abs(calibration.error or Decimal()), calibration.period.start
            if error > meter.max_error:
                period = Period(min(since, start), calibration.period.end)
                yield from _doubt(calculation, "calibration_failed", meter, calibration, period, error)
            since = start


def overlong(calculation: Calculation) -> Iterator[Doubt]:
    for meter in calculation.snapshot.meters:
        for calibration in meter.calibrations:
            period = calibration.period
            if period.end > twelve_months(period.start, int(limit("calibration_years"))).end:
                yield from _doubt(calculation, "calibration_long", meter, calibration, period, meter.max_error)


def _doubt(
    calculation: Calculation, code: str, meter: Meter, calibration: Calibration, period: Period, error: Decimal
) -> Iterator[Doubt]:
    """The readings of `period` may be off by `error` per cent, either way."""
    crediting, valid = calculation.project.crediting, calibration.period
    in_service = Period(meter.first_day or crediting.start, meter.last_day or crediting.end).overlap(crediting)
    affected = in_service and in_service.overlap(period)
    if not affected:
        return
    plant, share = Plant(calculation.monitoring), float(error) / 100
    names = [name for name in calculation.monitoring.readings if meter.reading in (name, name.partition(".")[0])]
    cautious = tuple(plant.scaled(names, {affected: factor}) for factor in (max(1 - share, 0), 1 + share))
    figures = {"start": valid.start, "end": valid.end, "error": plain(error), "most": plain(meter.max_error)}
    text = say(code, meter=meter.name, years=int(limit("calibration_years")), **figures)
    yield Doubt(code, None, affected, text, (), f"{meter.name} {valid.start}", str(list(figures.values())), cautious)
