"""Whether a national scenario's figures per tonne are ones that waste can give."""

from collections.abc import Iterator

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text
from methodologies.estimation import mixed_waste
from methodologies.estimation.mixed_waste import KG_PER_TONNE
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.plausibility import Replacement, unusual
from methodologies.estimation.scenario import Given
from methodologies.estimation.schema import fault
from methodologies.national.factors import TONNE
from methodologies.tools.electricity import MJ_PER_KWH

say = Catalog("methodologies.national", "national")

#: Usual kWh from a tonne. They only prompt a note.
POWER = {"landfill": (5, 300), "incineration": (50, 1000), "digestion": (20, 500)}


def faults(given: Given, p: Parameters) -> Iterator[Problem]:
    """Of a scenario whose keys are all valid."""
    for factor in _own_factors(given, p):
        yield from factor.unit_errors()
    if "power" in (site := given.table("landfill")):
        yield from _landfill_power(site, p)


def warnings(given: Given, p: Parameters) -> Iterator[Text]:
    for factor in _own_factors(given, p):
        yield from factor.warnings()
    for table, treatment in (
        (given.table("landfill").table("power"), "landfill"),
        (given.table("incineration"), "incineration"),
        (given.table("digestion"), "digestion"),
        (given.table("zero_landfill"), "incineration"),
    ):
        yield from unusual(table.term("power_kwh_per_t"), *POWER[treatment])


def _own_factors(given: Given, p: Parameters) -> Iterator[Replacement]:
    for name, default in (("composting", mixed_waste.composting_gases), ("digestion", mixed_waste.digester_leakage)):
        if "direct_kg_per_t" in given.table(name):
            own = given.table(name).term("direct_kg_per_t")
            yield Replacement(own, float(default(TONNE, p)), Text.of(own.unit))


def _landfill_power(site: Given, p: Parameters) -> Iterator[Problem]:
    """No more electricity than there is energy in the methane recovered, over the waste's whole life."""
    carbon, power = mixed_waste.degradable_carbon(site.mix(), p), site.table("power")
    methane = mixed_waste.landfill_methane(KG_PER_TONNE * carbon, site["site"], p)
    held = float(methane * site.share("methane_recovered_percent") * p["NCV_CH4"] / MJ_PER_KWH)
    used = float(power.term("power_kwh_per_t") * power.share("used_percent"))
    if used > held:
        yield fault(power, "power_kwh_per_t", say("over_methane", used=used, held=held))
