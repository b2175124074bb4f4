"""Readings that must square with one another."""

from collections.abc import Iterator

from methodologies.core.flags import amount
from methodologies.vocabulary import READINGS
from mrv.quality.flag import Doubt, limit, say
from mrv.quality.plant import FED, GENERATED, KWH_PER_MWH, RECEIVED, Pair, sum_of
from mrv.quality.scope import Scope, runs

#: A reading, and the one of which it is a part.
_PARTS = {
    "export_above_generation": ("electricity_exported", "electricity_generated"),
    "flared_above_made": ("methane_flared", "methane_produced"),
    "unburnt_above_flared": ("methane_unburnt", "methane_flared"),
}


def excesses(scope: Scope) -> Iterator[Doubt]:
    for code, names in _PARTS.items():
        part, whole = (READINGS[name] for name in names)
        for run in runs(scope.pairs(*names), lambda pair: pair[0].value > pair[1].value):
            parts, wholes = zip(*run, strict=True)
            figures = {"value": amount(sum_of(parts), part.unit), "most": amount(sum_of(wholes), whole.unit)}
            finding = say("excess", part=part.label, whole=whole.label, **figures)
            cautious = scope.plant.either_way(parts, wholes, min(scope.plant.usual_ratio(*names) or 1, 1))
            yield scope.about(code, finding, parts, wholes, cautious=cautious)


def fed_against_received(scope: Scope) -> Iterator[Doubt]:
    pairs = scope.pairs(FED, RECEIVED)
    if len(pairs) < limit("balance_months"):
        return
    fed, received = zip(*pairs, strict=True)
    figures = {"fed": amount(sum_of(fed), "t"), "received": amount(sum_of(received), "t")}
    usual = _usual_or_typical(scope, (FED, RECEIVED), limit("least_fed"), 1, limit("typical_fed"))
    cautious = scope.plant.either_way(fed, received, usual)
    if round(sum_of(fed) - sum_of(received), 6) > 0:
        yield scope.about("fed_above_received", say("fed_above_received", **figures), fed, received, cautious=cautious)
    elif sum_of(fed) < (least := limit("least_fed")) * sum_of(received):
        finding = say("fed_far_below_received", share=sum_of(fed) / sum_of(received), least=least, **figures)
        yield scope.about("fed_far_below_received", finding, fed, received, cautious=cautious)


def generation_per_tonne(scope: Scope) -> Iterator[Doubt]:
    least, most = limit("least_kwh_per_tonne"), limit("most_kwh_per_tonne")

    def side(pair: Pair) -> int:
        generated, fed = pair[0].value * KWH_PER_MWH, pair[1].value
        return (generated > most * fed) - (generated < least * fed) if fed else 0

    for run in runs(scope.pairs(GENERATED, FED), side):
        generated, fed = zip(*run, strict=True)
        figures = {"generated": amount(sum_of(generated), "MWh"), "fed": amount(sum_of(fed), "t")}
        rate = amount(sum_of(generated) * KWH_PER_MWH / sum_of(fed))
        finding = say("kwh_per_tonne", rate=rate, least=least, most=most, **figures)
        bounds = (rate / KWH_PER_MWH for rate in (least, most, limit("typical_kwh_per_tonne")))
        cautious = scope.plant.either_way(generated, fed, _usual_or_typical(scope, (GENERATED, FED), *bounds))
        yield scope.about("kwh_per_tonne", finding, generated, fed, cautious=cautious)


def _usual_or_typical(scope: Scope, names: tuple[str, str], least: float, most: float, typical: float) -> float:
    """The plant's own ratio of two readings, unless that is out of bounds too."""
    usual = scope.plant.usual_ratio(*names)
    return usual if usual and least <= usual <= most else typical
