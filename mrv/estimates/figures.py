"""An estimate as plain data, for JSON. A key ends in its unit, emissions are CO2e, and unknown is None."""

from typing import Any

from methodologies.core.term import Term
from methodologies.estimation.scenario import Balance, saving
from methodologies.lifecycle import Lifecycle
from methodologies.lifecycle.pathway import Pathway
from methodologies.national import National
from methodologies.national.series import Year
from methodologies.provincial import Provincial
from methodologies.provincial.sorting import Stream
from mrv.estimates.kinds import Result


def as_json(result: Result) -> dict[str, Any]:
    match result:
        case Lifecycle():
            figures = _lifecycle(result)
        case National():
            figures = _national(result)
        case Provincial():
            figures = _provincial(result)
    return {
        "estimator": result.estimator,
        "name": result.name,
        **figures,
        "notes": [str(note) for note in result.notes],
        "parameters": {term.symbol.removeprefix("parameters."): _parameter(term) for term in result.parameters},
        "inputs": result.scenario,
    }


def _parameter(term: Term) -> dict[str, Any]:
    source = str(term.source.text) if term.source else None
    return {"value": term.value, "unit": term.unit, "source": source}


def _emissions(balance: Balance, unit: str) -> dict[str, Any]:
    return {f"{name}_{unit}": getattr(balance, name).value for name in ("direct", "avoided", "net")}


def _saving(before: Term, after: Term, unit: str) -> dict[str, Any]:
    amount, percent = saving(before, after)
    return {f"saving_{unit}": amount.value, "saving_percent": percent.value}


def _lifecycle(result: Lifecycle) -> dict[str, Any]:
    def monthly(balance: Balance) -> dict[str, Any]:
        per_tonne = _emissions(balance.per_tonne, "kg_per_t")
        return {"waste_t": balance.waste.value, **_emissions(balance, "kg"), **per_tonne}

    def pathway(found: Pathway) -> dict[str, Any]:
        return monthly(found.balance) | {
            "direct_parts_kg": {name: term.value for name, term in found.emitted.items()},
            "avoided_parts_kg": {name: term.value for name, term in found.avoided.items()},
        }

    scenarios = [
        {
            "name": system.name,
            "pathways": {name: pathway(found) for name, found in system.treatments.items()},
            "system": monthly(system.balance) | _saving(result.scenarios[0].balance.net, system.balance.net, "kg"),
            "transport": pathway(system.transport) if system.transport else None,
            "net_with_transport_kg": system.net_with_transport.value,
        }
        for system in result.scenarios
    ]
    return {"scenarios": scenarios}


def _national(result: National) -> dict[str, Any]:
    def yearly(balance: Balance) -> dict[str, Any]:
        return {"waste_t": balance.waste.value, **_emissions(balance, "t")}

    def year(found: Year) -> dict[str, Any]:
        treatments = {name: yearly(balance) for name, balance in found.treatments.items()}
        return {"year": found.year, "forecast": found.is_forecast, **yearly(found.balance), "treatments": treatments}

    return {
        "factors": {name: _emissions(factor, "t_per_t") for name, factor in result.factors.items()},
        "years": [year(found) for found in result.years],
        "fits": {
            name: {"years": list(fit.years), "coefficients": list(fit.coefficients), "r_squared": fit.r_squared}
            for name, fit in result.fits.items()
        },
        "zero_landfill": [
            year(changed) | _saving(usual.balance.net, changed.balance.net, "t") for usual, changed in result.compared
        ],
    }


def _provincial(result: Provincial) -> dict[str, Any]:
    def stream(found: Stream) -> dict[str, Any]:
        return {
            "waste_t": found.waste.value,
            "mix_percent": {kind: (100 * share).value for kind, share in found.mix.items()},
            "fossil_percent": (100 * found.fossil_fraction).value,
            "doc_tc_per_t": found.doc.value,
            "incineration_t": found.incineration.value,
            "landfill_t": found.landfill.value,
            "total_t": found.emissions.value,
        }

    before, after = result.before, result.after
    return {"before": stream(before), "after": stream(after), **_saving(before.emissions, after.emissions, "t")}
