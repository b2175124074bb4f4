"""Meters and their calibrations. Only a form with a reason can replace what is stored."""

from flask import Blueprint, render_template

from methodologies.core.text import Text
from mrv.calculation.calibration import lapses
from mrv.ingest.meters import add_meter, calibrate, withdraw_calibration
from mrv.web.conflicts import unless_changed
from mrv.web.forms import posted_from, typed
from mrv.web.site import database, snapshot
from mrv.web.wording import say

routes = Blueprint("meters", __name__, url_prefix="/projects/<project>/meters")


@routes.get("")
def page(project: str) -> str:
    calibrations = [f"{each.period.start} {meter.name}" for meter in snapshot().meters for each in meter.calibrations]
    return render_template("meters.html", lapses=lapses(snapshot()), calibrations=calibrations)


@routes.post("")
@posted_from(page)
def save(project: str) -> Text:
    details = {name: typed(name) for name in ("name", "reading", "max_error", "start", "end", "reason")}
    db = unless_changed(project, "meter") if details["reason"] else database()
    add_meter(db, project, **details)
    return say("form.saved")


@routes.post("/calibrate")
@posted_from(page)
def add_calibration(project: str) -> Text:
    details = {name: typed(name) for name in ("meter", "start", "end", "error", "certificate", "reason")}
    db = unless_changed(project, "calibrate", "uncalibrate") if details["reason"] else database()
    calibrate(db, project, **details)
    return say("form.saved")


@routes.post("/withdraw")
@posted_from(page)
def drop_calibration(project: str) -> Text:
    start, _, meter = typed("calibration").partition(" ")
    withdraw_calibration(database(), project, meter, start, typed("reason"))
    return say("form.saved")
