"""Keeping meters and their calibrations. Values may come as text, as a form or a command line has them."""

from collections.abc import Callable, Sequence
from dataclasses import astuple, replace
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import partial
from typing import Any, TypeVar
from unicodedata import normalize

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.settings import Setting, check_value
from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from mrv.ingest.amending import amending
from mrv.ingest.locks import load_lock
from mrv.ingest.projects import stored_project
from mrv.records import plain
from mrv.store.chain import Change
from mrv.store.database import Database
from mrv.store.events import load_events
from mrv.store.meters import Calibration, Meter, load_meters
from mrv.store.review_models import CalibrationRow, MeterRow

say = Catalog("mrv.ingest", "evidence")

T = TypeVar("T")
_LARGEST_ERROR = 50


def add_meter(
    db: Database,
    project: str,
    name: str,
    reading: str,
    max_error: str | float,
    *,
    start: str | date | None = None,
    end: str | date | None = None,
    reason: str = "",
) -> None:
    """`max_error` is in per cent, and `start` and `end` bound its service. Changing a meter needs a `reason`."""
    form, offered = _Form(), stored_project(db, project).methodology.READING_NAMES
    new = Meter(
        form.take("name", _name, name),
        form.take("reading", partial(_reading, offered), reading),
        form.take("max_error", _permissible, max_error),
        form.take("start", _day, start) if start else None,
        form.take("end", _day, end) if end else None,
        (),
    )
    form.finish(new.first_day, new.last_day)
    with amending(db, project, "meter", reason) as change:
        old = _meters(change).get(new.name)
        if old and astuple(old)[:-1] == astuple(new)[:-1]:
            return
        if old and not change.reason:
            raise Refusal(Problem(say("meter.exists", name=new.name), field="reason"))
        service = {"first_day": new.first_day, "last_day": new.last_day}
        change.add(MeterRow(name=new.name, reading=new.reading, max_error=new.max_error, **service))
        change.detail = {"meter": new.name, "reading": new.reading, "max_error": plain(new.max_error)}


def calibrate(
    db: Database,
    project: str,
    meter: str,
    start: str | date,
    end: str | date,
    *,
    error: str | float | None = None,
    certificate: str = "",
    reason: str = "",
) -> None:
    """A calibration that is valid from `start` to `end`, and the `error` that it found, in per cent.

    Changing the one with the same start needs a `reason`.
    """
    form = _Form()
    first, last = form.take("start", _day, start), form.take("end", _day, end)
    found = None if error is None or error == "" else form.take("error", _per_cent, error)
    form.finish(first, last)
    new = Calibration(Period(first, last), found, certificate.strip())
    with amending(db, project, "calibrate", reason) as change:
        old = _calibration(change, meter, first)
        if old and old != new and not change.reason:
            raise Refusal(Problem(say("meter.calibrated", name=meter, start=first), field="reason"))
        # Its end alone may move, for a later year's sake: `amending` sees to it that no locked figure does.
        if old and replace(old, period=new.period) != new:
            _require_unlocked(change, meter, first)
        if old != new:
            _add(change, meter, new, withdrawn=False)


def withdraw_calibration(db: Database, project: str, meter: str, start: str | date, reason: str) -> None:
    """Take back a calibration that was entered by mistake."""
    form = _Form()
    first = form.take("start", _day, start)
    form.finish()
    with amending(db, project, "uncalibrate", reason) as change:
        old = _calibration(change, meter, first)
        if old is None:
            raise Refusal(Problem(say("meter.no_calibration", name=meter, start=first), field="start"))
        if not change.reason:
            raise Refusal(Problem(say("meter.needs_reason"), field="reason"))
        _require_unlocked(change, meter, first)
        _add(change, meter, old, withdrawn=True)


def _require_unlocked(change: Change, meter: str, first: date) -> None:
    what = say("meter.a_calibration", name=meter, start=first)
    if locked := load_lock(change.session, change.project).against(first, what):
        raise Refusal(locked)


def _meters(change: Change) -> dict[str, Meter]:
    meters = load_meters(change.session, change.project, load_events(change.session, change.project))
    return {meter.name: meter for meter in meters}


def _calibration(change: Change, meter: str, first: date) -> Calibration | None:
    meters = _meters(change)
    if meter not in meters:
        way_out = suggest(meter, meters) if meters else say("meter.none")
        raise Refusal(Problem(say("meter.unknown", name=meter, way_out=way_out), field="meter"))
    return next((found for found in meters[meter].calibrations if found.period.start == first), None)


def _add(change: Change, meter: str, calibration: Calibration, *, withdrawn: bool) -> None:
    period, found = calibration.period, {"error": calibration.error, "certificate": calibration.certificate}
    change.add(CalibrationRow(meter=meter, first_day=period.start, last_day=period.end, withdrawn=withdrawn, **found))
    change.detail = {"meter": meter, "start": period.start, "end": period.end}


class _Form:
    """Gathers the problems of several fields, to refuse them all at once."""

    def __init__(self) -> None:
        self._problems: list[Problem] = []

    def take(self, field: str, parse: Callable[[Any], T], given: object) -> T | Any:
        try:
            return parse(given)
        except Refusal as refusal:
            self._problems += [Problem(p.message, say(f"field.{field}"), field) for p in refusal.problems]
            return None

    def finish(self, first: date | None = None, last: date | None = None) -> None:
        if first and last and last < first:
            self._problems.append(Problem(say("meter.ends_first", start=first, end=last), say("field.end"), "end"))
        if self._problems:
            raise Refusal(*self._problems)


def _name(given: str) -> str:
    if not given.strip():
        raise Refusal(say("meter.no_name"))
    return str(check_value(given, Setting("name", "text", Text.of(""))))


def _reading(offered: Sequence[str], given: str) -> str:
    if given not in offered:
        raise Refusal(say("meter.no_reading", reading=given, way_out=suggest(given, offered)))
    return given


def _day(given: str | date) -> date:
    day: date = check_value(given, Setting("day", "date", Text.of("")))
    return day


def _per_cent(given: object) -> Decimal:
    try:
        value = Decimal(normalize("NFKC", str(given)).strip("±% "))
    except InvalidOperation:
        value = Decimal("NaN")
    if not value.is_finite() or abs(value) > _LARGEST_ERROR:
        raise Refusal(say("meter.not_per_cent", value=given, most=_LARGEST_ERROR))
    return value


def _permissible(given: object) -> Decimal:
    if (value := _per_cent(given)) <= 0:
        raise Refusal(say("meter.not_positive", value=given))
    return value
