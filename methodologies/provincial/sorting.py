"""A year's waste, burnt and landfilled, before and after recyclables are sorted out of it."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from methodologies.core.term import Term, total
from methodologies.core.text import Catalog, Text
from methodologies.estimation.mixed_waste import KG_PER_TONNE, Mix, degradable_carbon, landfill_methane
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.plausibility import parameter_warnings, parameters_of
from methodologies.estimation.scenario import Estimate, Given, background
from methodologies.estimation.schema import check
from methodologies.provincial.schema import SETTINGS, rules
from methodologies.tools.combustion import carbon_dioxide, fossil_carbon
from methodologies.tools.decay import methane_emitted

say = Catalog("methodologies.provincial", "provincial")

#: The types whose summed share the paper takes as the fossil fraction. Its ash and brick are `other`.
FOSSIL = ("plastics", "textiles", "metal", "glass", "other")
DAYS = 365


@dataclass(frozen=True, slots=True)
class Stream:
    """The waste that goes to treatment in a year, in t, and its emissions, in tCO2e."""

    waste: Term
    mix: Mix
    fossil_fraction: Term
    doc: Term
    incineration: Term
    landfill: Term

    @property
    def emissions(self) -> Term:
        return self.incineration + self.landfill


@dataclass(frozen=True, slots=True, kw_only=True)
class Provincial(Estimate):
    before: Stream
    after: Stream


def estimate(scenario: Mapping[str, Any]) -> Provincial:
    """Run a scenario, laid out as its TOML file is. Raises `Refusal` with all that is wrong in it."""
    given = check(scenario, SETTINGS, rules)
    p = parameters_of("provincial", given)
    generation, sorting, mix = given.table("generation"), given.table("sorting"), given.mix()
    waste = generation.term("waste_t") if "waste_t" in generation else generated(generation)
    recovery, recyclable = sorting.share("recovery_percent"), sorting["recyclable"]
    left = waste * (1 - recovery * _share_of(recyclable, mix))
    before = _stream(waste, mix, "doc_before_tc_per_t", given, p)
    after = _stream(left, sorted_mix(mix, recyclable, recovery), "doc_after_tc_per_t", given, p)
    figures = [generated(generation), before.emissions, after.emissions]
    return Provincial(before=before, after=after, **background(given, figures, _notes(given, before, after, p)))


def generated(given: Given) -> Term:
    """Tonnes a year, from the population, its urban share and the kg per head and day."""
    people = given.term("population") * given.share("urban_percent")
    return people * given.term("waste_kg_per_head_day") * DAYS / KG_PER_TONNE


def sorted_mix(mix: Mix, recyclable: Collection[str], recovery: Term) -> Mix:
    """The recyclable shares fall by the recovery rate, and the others are scaled up to fill the whole."""
    others = _share_of([kind for kind in mix if kind not in recyclable], mix)
    scale = (1 - _share_of(recyclable, mix) * (1 - recovery)) / others
    return {kind: share * (1 - recovery if kind in recyclable else scale) for kind, share in mix.items()}


def _share_of(kinds: Collection[str], mix: Mix) -> Term:
    return total(share for kind, share in mix.items() if kind in kinds)


def _stream(waste: Term, mix: Mix, doc_key: str, given: Given, p: Parameters) -> Stream:
    """Sections 2.1 and 2.2. By mass balance, a landfill's methane all counts in the year of deposit."""
    site, fossil = given.table("landfill"), _share_of(FOSSIL, mix)
    burnt = waste * given.table("incineration").share("share_percent")
    incineration = carbon_dioxide(fossil_carbon(burnt, p["CCW"], fossil), p["EF"])
    doc = site.term(doc_key) if doc_key in site else degradable_carbon(mix, p)
    methane = landfill_methane(waste * site.share("share_percent") * doc, site["site"], p)
    recovered = methane * site.share("methane_recovered_percent")
    landfill = methane_emitted(methane, recovered, p["OX", site["site"]]) * p["GWP_CH4"]
    return Stream(waste, mix, fossil, doc, incineration, landfill)


def _notes(given: Given, before: Stream, after: Stream, p: Parameters) -> Iterator[Text]:
    generation, site = given.table("generation"), given.table("landfill")
    yield from parameter_warnings(p)
    if "waste_t" in generation and "population" in generation:
        yield say("note.tonnage", given=float(before.waste), derived=float(generated(generation)))
    if "doc_before_tc_per_t" in site:
        derived = [float(degradable_carbon(stream.mix, p)) for stream in (before, after)]
        yield say("note.doc", before=derived[0], after=derived[1])
    if (rest := 100 - site["share_percent"] - given["incineration"]["share_percent"]) > 1e-9:
        yield say("note.other_treatment", rest=rest)
    yield say("note.fossil_fraction")
    yield say("note.sorted_mix")
