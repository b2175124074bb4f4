"""Readings that must square with one another."""

from collections.abc import Iterator

from methodologies.core.flags import amount
from methodologies.vocabulary import READINGS
from mrv.quality.flag import Flag, limit, say
from mrv.quality.scope import Pair, Scope, runs, sum_of

#: A reading, and the one of which it is a part.
_PARTS = {
    "export_above_generation": ("electricity_exported", "electricity_generated"),
    "flared_above_made": ("methane_flared", "methane_produced"),
    "unburnt_above_flared": ("methane_unburnt", "methane_flared"),
}
_KWH_PER_MWH = 1000


def excesses(scope: Scope) -> Iterator[Flag]:
    for code, names in _PARTS.items():
        part, whole = (READINGS[name] for name in names)
        for run in runs(scope.pairs(*names), lambda pair: pair[0].value > pair[1].value):
            parts, wholes = zip(*run, strict=True)
            figures = {"value": amount(sum_of(parts), part.unit), "most": amount(sum_of(wholes), whole.unit)}
            yield scope.about(code, say("excess", part=part.label, whole=whole.label, **figures), parts, wholes)


def fed_against_received(scope: Scope) -> Iterator[Flag]:
    pairs = scope.pairs("waste_fed", "waste_received")
    if len(pairs) < limit("balance_months"):
        return
    fed, received = zip(*pairs, strict=True)
    figures = {"fed": amount(sum_of(fed), "t"), "received": amount(sum_of(received), "t")}
    if round(sum_of(fed) - sum_of(received), 6) > 0:
        yield scope.about("fed_above_received", say("fed_above_received", **figures), fed, received)
    elif sum_of(fed) < (least := limit("least_fed")) * sum_of(received):
        finding = say("fed_far_below_received", share=sum_of(fed) / sum_of(received), least=least, **figures)
        yield scope.about("fed_far_below_received", finding, fed, received)


def generation_per_tonne(scope: Scope) -> Iterator[Flag]:
    least, most = limit("least_kwh_per_tonne"), limit("most_kwh_per_tonne")

    def side(pair: Pair) -> int:
        generated, fed = pair[0].value * _KWH_PER_MWH, pair[1].value
        return (generated > most * fed) - (generated < least * fed) if fed else 0

    for run in runs(scope.pairs("electricity_generated", "waste_fed"), side):
        generated, fed = zip(*run, strict=True)
        figures = {"generated": amount(sum_of(generated), "MWh"), "fed": amount(sum_of(fed), "t")}
        rate = amount(sum_of(generated) * _KWH_PER_MWH / sum_of(fed))
        finding = say("kwh_per_tonne", rate=rate, least=least, most=most, **figures)
        yield scope.about("kwh_per_tonne", finding, generated, fed)
