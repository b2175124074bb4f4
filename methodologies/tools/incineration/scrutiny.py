"""The settings that both methodologies have, held against the plant's records."""

from collections.abc import Iterator
from statistics import fmean

from methodologies.core.flags import Cautious, OwnFlag, StandIn, amount
from methodologies.core.inputs import Inputs, YearInputs
from methodologies.core.project import Project
from methodologies.core.result import Result
from methodologies.core.text import Catalog, joined
from methodologies.monitoring import Mix, Monitoring
from methodologies.tools.incineration.rules import Rules
from methodologies.vocabulary import READINGS

say = Catalog("methodologies.tools.incineration", "scrutiny")

#: The condition that co-fired waste bears on.
FRESH_WASTE = "fresh_waste_only"

#: The default carbon contents are of dry matter, but option 1 applies them to wet tonnes. Moisture may therefore put a
#: measured value up to 40 % below what they imply.
LEAST_OF_IMPLIED = 0.6
#: In mg/L. Leachate this strong goes through an anaerobic stage or a holding pond before any aerobic one.
MOST_AEROBIC_COD = 10_000

_METHANE = ("methane_produced", "methane_flared", "methane_used")


def shared_flags(rules: Rules, project: Project, monitoring: Monitoring, result: Result) -> Iterator[OwnFlag]:
    inputs = Inputs(monitoring)
    years = [YearInputs(inputs, year) for year in project.years]
    yield from _fossil_carbon(rules, project, years, result)
    yield from _treatment(project, years)


def shared_stand_in(parameter: str) -> StandIn | None:
    if parameter != "FFC_waste":
        return None
    return StandIn(say("stand_in.samples"), Cautious({"fossil_carbon": "by_type"}))


def _fossil_carbon(rules: Rules, project: Project, years: list[YearInputs], result: Result) -> Iterator[OwnFlag]:
    """Under option 2 the samples still say how much fossil carbon the waste holds."""
    settings, cases, refs = project.settings, [], list[str]()
    for data, year in zip(years, result.years, strict=True):
        own = year.term("FFC_waste")
        mixes = [each.mix for each in data.samples(settings["crediting_start"], reuse=settings["reuse_samples"])]
        mixes = [mix for mix in mixes if mix.stands_for("furnace")] or mixes
        if own is None or own.value is None or not mixes:
            continue
        implied = fmean(_fossil_content(rules, mix) for mix in mixes)
        if own.value < LEAST_OF_IMPLIED * implied:
            cases.append(say("fossil_carbon.case", year=year.number, own=own.value, implied=amount(implied)))
            refs += [ref for mix in mixes for ref in mix.source.records]
    if cases:
        text, by_type = say("fossil_carbon.text", cases=joined(cases)), Cautious({"fossil_carbon": "by_type"})
        yield OwnFlag("fossil_carbon_low", text, (), say("fossil_carbon.title"), by_type, tuple(refs))


def _fossil_content(rules: Rules, mix: Mix) -> float:
    """In tC/t, by the defaults of option 1."""
    carbon, fossil = rules.defaults["FCC"], rules.defaults["FFC"]
    return sum(share / 100 * (carbon.at(j) or 0) * (fossil.at(j) or 0) for j, share in mix.shares.items())


def _treatment(project: Project, years: list[YearInputs]) -> Iterator[OwnFlag]:
    """Two treatments read few records or none, so the others can show that they are not the plant's."""
    chosen = project.settings["wastewater"]
    peaks = {
        name: max((float(month) for data in years for month in data.monthly(name).values()), default=0)
        for name in (*_METHANE, "wastewater", "cod")
    }
    has_methane = any(peaks[name] for name in _METHANE)
    is_strong = peaks["wastewater"] > 0 and peaks["cod"] > MOST_AEROBIC_COD
    if chosen not in ("aerobic", "fully_flared"):
        return
    if peaks["methane_produced"]:
        shown, readings = "digester", _METHANE
    elif is_strong:
        shown, readings = "partly_flared" if has_methane else "anaerobic", ("wastewater", "cod", "methane_flared")
    elif chosen == "aerobic" and has_methane:
        shown, readings = "fully_flared", _METHANE
    else:
        return
    # Equipment that the project does not name is taken to be the leakiest, and methane with no record as vented.
    equipment = {"flare": project.settings.get("flare", "open"), "digester": project.settings.get("digester", "other")}
    months = [month.whole_month for month in project.crediting.months()]
    vented = {name: dict.fromkeys(months, 0.0) for name in _METHANE[1:] if not peaks[name]}
    choices, kept = project.declared["wastewater"].choices, tuple(name for name in readings if peaks[name])
    labels = joined(READINGS[name].label for name in kept)
    text = say("treatment.text", chosen=choices[chosen], readings=labels, shown=choices[shown])
    cautious = Cautious({"wastewater": shown, **equipment}, vented)
    yield OwnFlag("treatment_against_records", text, kept, say("treatment.title"), cautious)
