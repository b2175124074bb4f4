"""When a meter was not calibrated, and by how much its readings may then be off."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from methodologies.core.text import Catalog, Text
from methodologies.periods import DAY, Period
from mrv.records import plain
from mrv.store.meters import Meter
from mrv.store.snapshot import ProjectSnapshot

say = Catalog("mrv.calculation", "calculation")


@dataclass(frozen=True, slots=True)
class Lapse:
    """A stretch of the crediting period that no calibration of `meter` covers. `error` is in per cent."""

    meter: Meter
    period: Period
    error: Decimal

    @property
    def text(self) -> Text:
        key = "lapse.measured" if self.error > self.meter.max_error else "lapse.permissible"
        return say(key, meter=self.meter.name, start=self.period.start, end=self.period.end, error=plain(self.error))

    def affects(self, reading: str) -> bool:
        """A scale that weighs the waste also weighs each type of it."""
        return self.meter.reading in (reading, reading.partition(".")[0])


def lapses(snapshot: ProjectSnapshot) -> list[Lapse]:
    return [lapse for meter in snapshot.meters for lapse in _lapses_of(meter, snapshot.project.crediting)]


def lapses_in(snapshot: ProjectSnapshot, period: Period) -> list[Lapse]:
    """Also those in the rest of a month that `period` cuts, since a monthly figure moves whole."""
    months = Period(period.whole_month.start, Period.day(period.end).whole_month.end)
    return [lapse for lapse in lapses(snapshot) if lapse.period.overlap(months)]


def _lapses_of(meter: Meter, crediting: Period) -> Iterator[Lapse]:
    """The error is the maximum permissible, or what the calibration that ended the lapse found, if larger."""
    start = max(meter.first_day or crediting.start, crediting.start)
    end = min(meter.last_day or crediting.end, crediting.end)
    for calibration in meter.calibrations:
        if start <= (last := min(calibration.period.start - DAY, end)):
            yield Lapse(meter, Period(start, last), max(meter.max_error, abs(calibration.error or Decimal())))
        start = max(start, calibration.period.end + DAY)
    if start <= end:
        yield Lapse(meter, Period(start, end), meter.max_error)
