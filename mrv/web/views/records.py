"""A project's readings and samples, and where each one came from."""

from datetime import date
from typing import Any

from flask import Blueprint, abort, render_template, request

from methodologies.core.text import Text
from mrv.calculation.listing import list_records
from mrv.ingest.record_withdrawal import withdraw_record
from mrv.records import Sample, are_rivals
from mrv.store.records import Record
from mrv.web.effects import tell_latest
from mrv.web.evidence import evidence_for, records_of
from mrv.web.forms import posted_from, typed
from mrv.web.site import calculation, database, snapshot
from mrv.web.templating import Paging

routes = Blueprint("records", __name__, url_prefix="/projects/<project>/records")


@routes.get("")
def listing(project: str) -> str:
    year, reading = request.args.get("year", type=int), request.args.get("reading", "")
    found = list_records(calculation(), year, reading, everything=bool(request.args.get("all")))
    names = {record.data.name for record in snapshot().readings}
    months = [part.whole_month for part in snapshot().project.crediting.months()]
    latest = max((record.data.period.end for record in snapshot().readings), default=date.min)
    next_month = next((month for month in months if month.start > latest), months[-1])
    paging = Paging(len(found.readings))
    return render_template("records.html", listing=found, paging=paging, names=names, next_month=next_month)


@routes.get("/<ref>")
def record(project: str, ref: str) -> str:
    (found,) = records_of(snapshot(), [ref]) or abort(404)
    every: list[Record[Any]] = [*snapshot().readings, *snapshot().samples]
    versions = [other for other in every if other.data.key == found.data.key and are_rivals(other.data, found.data)]
    day = found.data.day if isinstance(found.data, Sample) else found.data.period.end
    year = next((year.number for year in snapshot().project.years if day in year.period), None)
    evidence = evidence_for(snapshot(), [ref])
    return render_template("record.html", record=found, versions=versions, year=year, evidence=evidence)


@routes.post("/<ref>/withdraw")
@posted_from(record)
def withdraw(project: str, ref: str) -> Text:
    outcome = withdraw_record(database(), project, ref, typed("reason"))
    tell_latest(project)
    return outcome
