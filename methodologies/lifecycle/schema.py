"""The keys of a lifecycle scenario, and the rules between them."""

from collections.abc import Iterator

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, joined
from methodologies.estimation.parameters import defaults
from methodologies.estimation.plausibility import parameter_unit_errors, parameters_of
from methodologies.estimation.scenario import Given
from methodologies.estimation.schema import (
    CLIMATE,
    SITE,
    choice,
    fault,
    heading,
    in_order,
    key,
    mix,
    mix_adds_up,
    needs,
    number,
    table,
    together,
    treatment,
    year,
)
from methodologies.lifecycle import recovery
from methodologies.lifecycle.energy import ENERGY_KEYS

say = Catalog("methodologies.lifecycle", "lifecycle")

_FUELS = defaults("methodologies.lifecycle")["EF_fuel"].rows
_MATERIALS = defaults("methodologies.lifecycle")["recycling_saving"].rows
_FLEETS = {"diesel": "diesel_l", "natural_gas": "natural_gas_kg", "electric": "electricity_kwh"}
_WASTE = number("waste_t")
_ENERGY = [number(name, required=False) for name in ENERGY_KEYS]
_EFFICIENCY = number("efficiency_percent", required=False)
_OWN_USE = number("own_use_percent")
_COMPOST = ("compost_t", "compost_used_percent")
_OWN_RECYCLING = ("yield_percent", "virgin_kg_per_t")
_PLASTIC_FUEL = (number("product_t"), *_ENERGY, number("used_percent"), number("upstream_kg_per_t"))

_TREATMENTS = (
    treatment("landfill", _WASTE, SITE, *_ENERGY, mix()),
    treatment(
        "landfill_gas",
        _WASTE,
        *_ENERGY,
        year("first_year", label="first_deposit"),
        year("last_year", label="last_deposit"),
        year("collection_first_year"),
        year("collection_last_year"),
        number("collection_percent"),
        choice("use", ("flare", "power", "heat")),
        number("efficiency_percent", label="gas_efficiency"),
        choice("replaces", _FUELS, required=False),
        mix(),
    ),
    treatment("composting", _WASTE, *_ENERGY, *map(number, _COMPOST)),
    treatment(
        "digestion",
        _WASTE,
        *_ENERGY,
        number("biogas_m3_per_t", maximum=1000),
        number("methane_percent"),
        choice("use", ("power", "heat")),
        _EFFICIENCY,
        choice("replaces", _FUELS, default="lpg"),
    ),
    treatment(
        "mbt",
        _WASTE,
        number("organic_percent"),
        *_ENERGY,
        *(number(name, required=False) for name in _COMPOST),
        table("rdf", *_PLASTIC_FUEL),
        table("oil", *_PLASTIC_FUEL),
    ),
    treatment(
        "recycling",
        *(
            table(material, _WASTE, *_ENERGY, *(number(name, required=False) for name in _OWN_RECYCLING))
            for material in _MATERIALS
        ),
    ),
    treatment(
        "incineration",
        _WASTE,
        choice("furnace", ("stoker", "fluidised_bed")),
        choice("operation", ("continuous", "semi_continuous", "batch")),
        *_ENERGY,
        number("heating_value_mj_per_kg", maximum=50, required=False),
        table("power", _EFFICIENCY, number("generated_kwh", required=False), _OWN_USE),
        table("heat", _EFFICIENCY, number("generated_mj", required=False), _OWN_USE, choice("replaces", _FUELS)),
        mix(),
    ),
    treatment("open_burning", _WASTE, mix()),
)
_TRANSPORT = treatment("transport", *(table(fleet, _WASTE, number(used)) for fleet, used in _FLEETS.items()))

SETTINGS = (
    *heading("lifecycle"),
    CLIMATE,
    mix(),
    key("scenario", "tables", fields=(key("name", "text"), mix(), _TRANSPORT, *_TREATMENTS)),
)


def rules(city: Given) -> Iterator[Problem]:
    p = parameters_of("lifecycle", city)
    yield from parameter_unit_errors(p)
    yield from mix_adds_up(city)
    cases = city.tables("scenario")
    if not cases:
        yield fault(city, "scenario", say("no_scenario"))
    names = [case.get("name") for case in cases]
    for position, case in enumerate(cases):
        if names[position] in names[:position]:
            yield fault(case, "name", say("same_name", name=names[position]))
        yield from _case(case, city)
        yield from recovery.biogas_faults(case.table("digestion"), p)


def _case(case: Given, city: Given) -> Iterator[Problem]:
    yield from mix_adds_up(case)
    yield from _any_of(case, [setting.key for setting in _TREATMENTS])
    for setting in (_TRANSPORT, *_TREATMENTS):
        if setting.key not in case:
            continue
        given, keys = case.table(setting.key), [field.key for field in setting.fields]
        if "mix" in keys and "mix" not in given and "mix" not in case:
            yield from needs(city, "mix", because=setting.key)
        if "waste_t" not in keys:
            yield from _any_of(given, keys)
        if ENERGY_KEYS[0] in keys:
            yield from _energy(given)
        yield from mix_adds_up(given)
        if setting.key in _RULES:
            yield from _RULES[setting.key](given)
    if "landfill_gas" in case:
        yield from needs(city, "climate", because="landfill_gas")


def _any_of(given: Given, names: list[str]) -> Iterator[Problem]:
    if not any(name in given for name in names):
        yield fault(given, "", say("empty", names=joined(names)))


def _energy(given: Given) -> Iterator[Problem]:
    if not any(name in given for name in ENERGY_KEYS):
        yield fault(given, "", say("no_energy", names=joined(ENERGY_KEYS)))


def _landfill_gas(given: Given) -> Iterator[Problem]:
    yield from in_order(given, "first_year", "last_year")
    yield from in_order(given, "collection_first_year", "collection_last_year")
    yield from in_order(given, "first_year", "collection_last_year")
    yield from recovery.generator_faults(given)
    if given.get("use") == "heat":
        yield from needs(given, "replaces", because='use = "heat"')


def _digestion(given: Given) -> Iterator[Problem]:
    yield from recovery.generator_faults(given)
    if given.get("use") == "power":
        yield from needs(given, "efficiency_percent", because='use = "power"')


def _products(given: Given) -> Iterator[Problem]:
    yield from together(given, *_COMPOST)
    fuels = [given.table(name) for name in ("rdf", "oil") if name in given]
    for fuel in fuels:
        yield from _energy(fuel)
    made = given.get("compost_t", 0) + sum(fuel.get("product_t", 0) for fuel in fuels)
    if made > given.get("waste_t", made):
        yield fault(given, "waste_t", say("more_than_waste", made=made, waste=given["waste_t"]))


def _recycling(given: Given) -> Iterator[Problem]:
    for material in map(given.table, given):
        if own := [name for name in material if name != "waste_t"]:
            yield from needs(material, *_OWN_RECYCLING, because=own[0])
            yield from _energy(material)


def _incineration(given: Given) -> Iterator[Problem]:
    for name, (metered, _) in recovery.METERED.items():
        output = given.table(name)
        if name in given and (metered in output) == ("efficiency_percent" in output):
            yield fault(output, "", say("one_of", one="efficiency_percent", other=metered))
        elif "efficiency_percent" in output:
            yield from needs(given, "heating_value_mj_per_kg", because="efficiency_percent")
    yield from recovery.furnace_faults(given)


_RULES = {
    "landfill_gas": _landfill_gas,
    "composting": _products,
    "digestion": _digestion,
    "mbt": _products,
    "recycling": _recycling,
    "incineration": _incineration,
}
