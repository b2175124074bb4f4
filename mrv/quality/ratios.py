"""Tonnages, generation, own use and export, held against each other in the plant's other months and years.

Where a little in each of many months would add up, the year's months make one flag even if they are not consecutive.
"""

from collections.abc import Iterator
from statistics import median, median_high

from methodologies.core.flags import amount
from methodologies.vocabulary import READINGS
from mrv.quality.flag import Doubt, limit, say
from mrv.quality.plant import EXPORTED, FED, GENERATED, KWH_PER_MWH, LOAD, PURCHASED, RECEIVED, Counted, Pair, sum_of
from mrv.quality.scope import Scope, runs


def generation_against_other_months(scope: Scope) -> Iterator[Doubt]:
    """Too much power for the waste: the waste fed is understated, or the generation overstated."""
    usual = scope.plant.usual_ratio(GENERATED, FED)
    if not usual:
        return

    def is_high(pair: Pair) -> bool:
        rate = pair[0].value / pair[1].value if pair[1].value else 0
        return usual * (1 + limit("month_apart")) < rate <= limit("most_kwh_per_tonne") / KWH_PER_MWH

    if run := list(filter(is_high, scope.pairs(GENERATED, FED))):
        generated, fed = zip(*run, strict=True)
        rates = {"rate": amount(sum_of(generated) / sum_of(fed) * KWH_PER_MWH), "usual": amount(usual * KWH_PER_MWH)}
        cautious = scope.plant.either_way(generated, fed, usual)
        yield scope.about("generation_high", say("generation_high", **rates), generated, fed, cautious=cautious)


def unburnt_waste(scope: Scope) -> Iterator[Doubt]:
    """Waste that was received, and that neither this month nor those beside it burnt."""
    usual, pairs = scope.plant.usual_ratio(FED, RECEIVED), scope.plant.pairs(FED, RECEIVED)
    if not usual:
        return
    bunker = limit("bunker_days") * median(fed.value / fed.period.days for fed, _ in pairs)
    shortfalls = {fed: usual * received.value - fed.value for fed, received in pairs}

    def is_low(pair: Pair) -> bool:
        return pair[0].value < usual * pair[1].value * (1 - limit("fed_short"))

    for run in runs(scope.pairs(FED, RECEIVED), is_low):
        fed, received = zip(*run, strict=True)
        order = list(shortfalls)
        beside = order[max(order.index(fed[0]) - 1, 0) : order.index(fed[-1]) + 2]
        caught_up = sum(min(shortfalls[month], 0) for month in beside)
        if sum(shortfalls[month] for month in fed) + caught_up > bunker:
            figures = {"fed": amount(sum_of(fed), "t"), "received": amount(sum_of(received), "t"), "usual": usual}
            cautious = scope.plant.either_way(fed, received, usual)
            yield scope.about("not_burnt", say("not_burnt", **figures), fed, received, cautious=cautious)


def unburnt_in_first_months(scope: Scope) -> Iterator[Doubt]:
    """A new plant has no usual share yet, but a slip of ten in its waste received still shows against the waste fed."""
    if scope.plant.usual_ratio(FED, RECEIVED):
        return

    def is_far_below(pair: Pair) -> bool:
        return 0 < pair[0].value * limit("slip_factor") <= pair[1].value

    for run in runs(scope.pairs(FED, RECEIVED), is_far_below):
        fed, received = zip(*run, strict=True)
        figures = {"fed": amount(sum_of(fed), "t"), "received": amount(sum_of(received), "t")}
        finding = say("not_burnt_at_first", typical=limit("typical_fed"), **figures)
        cautious = scope.plant.either_way(fed, received, limit("typical_fed"))
        yield scope.about("not_burnt", finding, fed, received, cautious=cautious)


def own_use(scope: Scope) -> Iterator[Doubt]:
    """What the plant uses itself is what it generates and buys, less what it exports."""
    plant = scope.plant
    bought = {figure.period.whole_month: figure for figure in plant.series(PURCHASED)}

    def share(pair: Pair) -> float:
        exported, generated = pair
        purchase = bought.get(exported.period.whole_month)
        purchased = purchase.value * exported.period.days / purchase.period.days if purchase else 0
        return (generated.value - exported.value + purchased) / generated.value

    shares = [share(pair) for pair in plant.pairs(EXPORTED, GENERATED) if pair[1].value]
    usual = median(shares) if shares else 0
    least = max(limit("least_own_use"), usual - limit("own_use_apart") if usual < limit("most_own_use") else 0)
    expected = usual if limit("least_own_use") <= usual < limit("most_own_use") else limit("typical_own_use")

    def is_low(pair: Pair) -> bool:
        return 0 < pair[0].value <= pair[1].value and share(pair) < least

    if run := list(filter(is_low, scope.pairs(EXPORTED, GENERATED))):
        exported, generated = zip(*run, strict=True)
        found = sum(share(pair) * pair[1].value for pair in run) / sum_of(generated)
        lowered = plant.changed({pair[0]: pair[0].value - (expected - share(pair)) * pair[1].value for pair in run})
        finding = say("own_use_low", share=found, usual=expected)
        yield scope.about("own_use_low", finding, exported, generated, cautious=[lowered])


def peaks(scope: Scope) -> Iterator[Doubt]:
    """A month whose figures square with each other, but that is far above what the plant otherwise takes in."""
    series = [figure for figure in scope.series(RECEIVED) if figure.value]
    if len(series) <= limit("neighbours"):
        return

    def times_usual(figure: Counted) -> float:
        nearest = sorted(series, key=lambda other: abs(other.period.start - figure.period.start))
        rates = [other.value / other.period.days for other in nearest[: 2 * int(limit("neighbours")) + 1]]
        return rates[0] / median_high(rates)

    def is_peak(figure: Counted) -> bool:
        return bool(figure.value) and limit("peak_month") < times_usual(figure) < limit("slip_factor")

    for run in runs(scope.own(RECEIVED), is_peak):
        factors = {figure.period: 1 / times_usual(figure) for figure in run}
        times = sum_of(run) / sum(figure.value * factors[figure.period] for figure in run)
        alone, together = (scope.plant.scaled(names, factors) for names in ([RECEIVED], LOAD))
        finding = say("peak", received=amount(sum_of(run), "t"), times=amount(times))
        yield scope.about("peak", finding, run, cautious=[alone, together])


def against_other_years(scope: Scope) -> Iterator[Doubt]:
    """A shift too small to show in any one month still shows over a year. Months with a flag of their own stay out."""
    for names, apart in (((GENERATED, FED), "year_generation_apart"), ((FED, RECEIVED), "year_fed_apart")):
        usual_month = scope.plant.usual_ratio(*names) or 0
        ordinary = [
            pair
            for pair in scope.plant.pairs(*names)
            if abs(pair[0].value - usual_month * pair[1].value) < limit("month_apart") * usual_month * pair[1].value
        ]
        own = [pair for pair in ordinary if scope.touches(pair[0].period)]
        others = [pair for pair in ordinary if not scope.touches(pair[0].period)]
        if min(len(own), len(others)) < limit("seasons_months"):
            continue
        found, usual = _ratio(own), _ratio(others)
        if abs(found / usual - 1) > limit(apart):
            parts, wholes = zip(*own, strict=True)
            labels = {"part": READINGS[names[0]].label, "whole": READINGS[names[1]].label}
            finding = say("year_apart", found=amount(found), usual=amount(usual), **labels)
            cautious = scope.plant.either_way(parts, wholes, usual)
            yield scope.about("year_apart", finding, parts, wholes, cautious=cautious, is_routine=True)


def _ratio(pairs: list[Pair]) -> float:
    parts, wholes = zip(*pairs, strict=True)
    return sum_of(parts) / sum_of(wholes)
