"""Batches of readings and of samples: from the entries of a request to stored records."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.settings import at_key
from mrv.ingest.batches import StoredBatch, record_batch
from mrv.ingest.saving import subject_of
from mrv.ingest.typed import Names, Remarks, load_names, read_figure, read_sample, require_samples
from mrv.readers.cells import text_of
from mrv.records import Reading, Sample, are_rivals
from mrv.store.database import Database
from mrv.web.api.checking import Checked, as_text
from mrv.web.api.request_schemas import OF_EACH_READING
from mrv.web.wording import say


def store_readings(db: Database, project: str, sent: Checked) -> StoredBatch:
    names, batch, faulty = load_names(db, project), sent.data, sent.faulty_places()
    problems = [*sent.problems]
    entries = dict(sent.entries("readings"))
    have_periods = any(_is_given(entry.get("period")) for entry in entries.values())
    if not (have_periods or _is_given(batch.get("period")) or any(place.endswith("period") for place in faulty)):
        problems.append(at_key("period", say("api.missing")))
        faulty.add("period")
    readings: dict[str, Reading | Sample] = {}
    for place, entry in entries.items():
        try:
            reading = _reading(names, batch | {key: value for key, value in entry.items() if _is_given(value)})
        except Refusal as refusal:
            problems += _placed_in_reading(refusal, place, entry, batch, faulty)
        else:
            if faulty.isdisjoint([place, *OF_EACH_READING]):
                readings[place] = reading
    # Release 0.1.0, in which a call had one period, laid a reading that is given twice to the whole list.
    problems += [p if have_periods else replace(p, field="readings") for p in _take_out_repeats(readings)]
    return record_batch(db, project, readings, as_text(batch.get("reason")), problems)


def store_samples(db: Database, project: str, sent: Checked) -> StoredBatch:
    require_samples(db, project)
    problems, faulty = [*sent.problems], sent.faulty_places()
    samples: dict[str, Reading | Sample] = {}
    for place, entry in sent.entries("samples"):
        shares = {waste: as_text(share) for waste, share in (entry.get("shares") or {}).items()}
        day, name, point = (as_text(entry.get(key)) for key in ("date", "sample", "point"))
        try:
            sample = read_sample(day, name, shares, point, as_text(entry.get("source") or sent.data.get("source")))
        except Refusal as refusal:
            keys = {"day": "date", **{waste: f"shares.{waste}" for waste in shares}}
            placed = (replace(p, field=f"{place}.{keys.get(p.field, p.field)}") for p in refusal.problems)
            problems += [problem for problem in placed if problem.field not in faulty]
        else:
            if place not in faulty:
                samples[place] = sample
    problems += _take_out_repeats(samples)
    return record_batch(db, project, samples, as_text(sent.data.get("reason")), problems)


def _is_given(value: Any) -> bool:
    return as_text(value) != ""


def _reading(names: Names, given: dict[str, Any]) -> Reading:
    reading, period, value, unit, density, source, invoice = (
        as_text(given.get(key)) for key in ("reading", "period", "value", "unit", "density", "source", "invoice")
    )
    remarks = Remarks(source, bool(given.get("estimated")), bool(given.get("settlement")), invoice)
    # With no unit at all, `read_figure` would take the reading's own.
    return read_figure(names, reading, period, value, unit if text_of(unit) else "?", density, remarks)


def _placed_in_reading(
    refusal: Refusal, place: str, entry: dict[str, Any], batch: dict[str, Any], faulty: set[str]
) -> Iterator[Problem]:
    """Without those that only follow from a key that is already refused."""
    for problem in refusal.problems:
        own = f"{place}.{problem.field}"
        if own in faulty or (problem.field == "unit" and f"{place}.density" in faulty):
            continue
        if problem.field != "period":
            yield replace(problem, field=place)
        elif _is_given(entry.get("period")):
            yield replace(problem, field=own)
        elif _is_given(batch.get("period")):
            yield replace(problem, field="period")
        elif "period" not in faulty:
            yield at_key(own, say("api.missing"))


def _take_out_repeats(entries: dict[str, Reading | Sample]) -> list[Problem]:
    """Even two that agree are refused: their sender may expect them to add up."""
    problems = []
    met: dict[object, list[str]] = {}
    for place, entry in list(entries.items()):
        same_key = met.setdefault(entry.key, [])
        if first := next((other for other in same_key if are_rivals(entries[other], entry)), None):
            problems.append(at_key(place, say("api.twice", what=subject_of(entry), first=first)))
            del entries[place]
        else:
            same_key.append(place)
    return problems
