"""The keys of a provincial scenario, and the rules between them."""

from collections.abc import Iterator

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, joined
from methodologies.estimation.plausibility import parameter_unit_errors, parameters_of
from methodologies.estimation.scenario import Given
from methodologies.estimation.schema import (
    SITE,
    fault,
    heading,
    key,
    mix,
    mix_adds_up,
    number,
    table,
    together,
    treatment,
)
from methodologies.vocabulary import WASTE_TYPES

say = Catalog("methodologies.provincial", "provincial")

#: The types that the paper's sorting recovers.
RECYCLABLE = ("paper", "textiles", "rubber_leather", "plastics", "metal", "glass")

_PER_HEAD = {"population": 10**10, "urban_percent": 100, "waste_kg_per_head_day": 10}
_DOC = ("doc_before_tc_per_t", "doc_after_tc_per_t")

SETTINGS = (
    *heading("provincial"),
    table(
        "generation",
        *(number(name, maximum=most, required=False) for name, most in _PER_HEAD.items()),
        number("waste_t", required=False),
        required=True,
    ),
    mix(required=True),
    table(
        "sorting",
        number("recovery_percent"),
        key("recyclable", "choices", choices=WASTE_TYPES, default=RECYCLABLE),
        required=True,
    ),
    treatment("incineration", number("share_percent"), required=True),
    treatment(
        "landfill",
        number("share_percent"),
        SITE,
        number("methane_recovered_percent"),
        *(number(name, maximum=1, required=False) for name in _DOC),
        required=True,
    ),
)


def rules(given: Given) -> Iterator[Problem]:
    generation, landfill, shares = given.table("generation"), given.table("landfill"), given.table("mix")
    yield from parameter_unit_errors(parameters_of("provincial", given))
    yield from mix_adds_up(given)
    yield from together(generation, *_PER_HEAD)
    yield from together(landfill, *_DOC)
    if not generation.values:
        yield fault(generation, "", say("no_tonnage", names=joined(_PER_HEAD)))
    treated = landfill.get("share_percent", 0) + given.table("incineration").get("share_percent", 0)
    if treated > 100 + 1e-9:
        yield fault(landfill, "share_percent", say("over_treated", total=treated))
    recyclable = given.table("sorting").get("recyclable", ())
    if not any(shares[kind] for kind in shares if kind not in recyclable):
        yield fault(shares, "", say("all_recyclable"))
