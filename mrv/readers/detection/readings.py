"""The rules of a table of readings: each line's sense, settled against its neighbours and the table's arithmetic."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from methodologies.vocabulary import FUELS
from mrv.readers.detection.arithmetic import Numbers
from mrv.readers.detection.parts import settle_parts
from mrv.readers.detection.senses import AMOUNTS, Sense
from mrv.readers.detection.topics import WASTE_THINGS, Topic
from mrv.readers.layout.model import Rule, Use
from mrv.readers.vocabulary.labels import mentions
from mrv.readers.vocabulary.units import find_unit, fits

_REGISTERS = (Use.PREVIOUS, Use.CURRENT, Use.REGISTER)
_STOCKS = (Use.STOCK_START, Use.STOCK_IN, Use.STOCK_END)


@dataclass
class Axis:
    """The rows or the columns of a table."""

    senses: list[Sense]
    numbers: Numbers

    @property
    def names(self) -> set[str]:
        return {sense.rule.means for sense in self.senses if sense.is_open} - {""}

    @property
    def is_dated(self) -> bool:
        return any(sense.line.date.stamp for sense in self.senses)

    def runs(self) -> Iterator[list[Sense]]:
        """Its lines by date, since a long table repeats its labels for each."""
        by_date: dict[object, list[Sense]] = defaultdict(list)
        for sense in self.senses:
            by_date[sense.line.date.stamp].append(sense)
        return iter(by_date.values())


def settle(rows: Axis, columns: Axis, topic: Topic, *, is_daily: bool) -> str:
    """Complete the senses of both axes. Returns the reading of figures whose lines name none."""
    for axis, other in ((rows, columns), (columns, rows)):
        _place_treated_waste(axis, other, topic)
        _find_bare_registers(axis)
        _find_rising_registers(axis, other, topic)
        _open_the_book(axis, other)
    for axis, other in ((rows, columns), (columns, rows)):
        if not other.names:
            _inherit(axis)
    named = rows.names | columns.names
    means = topic.means if named <= {topic.means} else ""
    for axis, other in ((rows, columns), (columns, rows)):
        _check_units(axis, other.names | {means} - {""}, is_daily)
        _check_units_across(axis, other)
        _check_spans(axis, other, is_daily)
        _check_directions(axis)
        _ask_which_plant(axis, other)
        for run in axis.runs():
            settle_parts(run, axis.numbers)
        _pass_remarks(axis, other)
        _doubt_bare_rivals(axis)
        if means:
            _doubt_a_short_sum(axis)
    if not means and not named:
        _ask_what_it_is(rows, columns)
    return means


def _ask_which_plant(axis: Axis, other: Axis) -> None:
    """A group's report has a line for each of its plants. Only waste received comes from several firms."""
    plants = [s for s in axis.senses if mentions("plant_name", s.line.bare_label) and not (s.sums or s.rule.means)]
    plants = [s for s in plants if s.has_unknown_words or s.rule.why == "ignored" or "place" in dict(s.rule.parts)]
    if len({s.line.label for s in plants}) < 2 or not other.names & {"waste_fed", "electricity_generated"}:
        return
    own = [sense for sense in plants if sense.rule.why != "ignored"]
    is_chosen = len({sense.line.label for sense in own}) == 1
    for sense in own:
        sense.rule, sense.rest = Rule() if is_chosen else Rule(use=Use.ASK), ""
    for sense in axis.senses:
        if sense.rule.use == Use.TOTAL:
            sense.skip("other")


def _pass_remarks(axis: Axis, other: Axis) -> None:
    """Where each date has one line, and the other axis names the readings, unknown words beside it are a remark."""
    dated = [sense for sense in axis.senses if sense.line.date.precision > 1 and not sense.line.date.is_carried]
    if other.names and not axis.names and len({sense.line.date.stamp for sense in dated}) == len(dated) > 2:
        split = {sense.line.date.stamp for sense in axis.senses if sense.line.date.is_carried and sense.rest}
        for sense in dated:
            is_unknown = sense.rule.use == Use.ASK and not sense.things
            is_beside_the_point = sense.rule.why == "other_waste" and all("electricity" in name for name in other.names)
            if (is_unknown or is_beside_the_point) and sense.line.date.stamp not in split:
                sense.rule = Rule()


def _doubt_bare_rivals(axis: Axis) -> None:
    """Beside a line that names a reading exactly, or with its unit, a vaguer one may be something else."""
    for run in axis.runs():
        counted = [sense for sense in run if sense.rule.use == Use.COUNT and sense.rule.means]
        for sense in (each for each in counted if not each.is_exact and "municipal" not in each.things):
            rule = sense.rule
            rivals = [s for s in counted if (s.rule.means, s.rule.parts) == (rule.means, rule.parts) and s is not sense]
            if any((s.rule.unit and not rule.unit) or (s.is_exact and s.rule.rank == rule.rank) for s in rivals):
                sense.change(use=Use.ASK, means="")


def _doubt_a_short_sum(axis: Axis) -> None:
    """Where sources are added up for want of a total, a line that is not understood may be one more of them."""
    amounts = [sense for sense in axis.senses if sense.rule.use in AMOUNTS and not sense.line.is_empty]
    if amounts and all(
        "place" in dict(sense.rule.parts) for sense in amounts if sense.line.date.stamp or not axis.is_dated
    ):
        for sense in axis.senses:
            if sense.rule.use == Use.ASK and not sense.rule.why and axis.numbers.has_any(sense.line):
                sense.change(why="maybe_part")


def _ask_what_it_is(rows: Axis, columns: Axis) -> None:
    """Nothing names a reading, so the question goes to the labels that come nearest."""
    if any(sense.rule.use == Use.ASK and sense.actions for sense in (*rows.senses, *columns.senses)):
        return
    amounts = [s for s in (*rows.senses, *columns.senses) if s.rule.use in (Use.COUNT, Use.BILLED) and s.line.label]
    directed = [sense for sense in amounts if sense.actions]
    for sense in directed or [sense for sense in amounts if sense.things]:
        sense.change(use=Use.ASK, means="")


def _find_bare_registers(axis: Axis) -> None:
    """Beside a multiplier, 上期 and 本期 are a meter's registers."""
    uses = {sense.rule.use for sense in axis.senses}
    if Use.MULTIPLIER in uses and not uses & set(_REGISTERS):
        for earlier, later in pairwise(axis.senses):
            if earlier.rule.why == "comparison" and later.rule.use == Use.COUNT and not later.things:
                earlier.rule = replace(later.rule, use=Use.PREVIOUS)
                later.change(use=Use.CURRENT)


def _find_rising_registers(axis: Axis, other: Axis, topic: Topic) -> None:
    """Figures that never fall are a meter's registers if the title says so. With only a multiplier, they may be."""
    uses = {sense.rule.use for sense in (*axis.senses, *other.senses)}
    if not other.is_dated or uses & set(_REGISTERS) or not (topic.speaks_of_registers or Use.MULTIPLIER in uses):
        return
    # A few amounts may rise by chance.
    enough = 2 if topic.speaks_of_registers and Use.MULTIPLIER in uses else 6
    counted = [sense for sense in axis.senses if sense.rule.use == Use.COUNT]
    rising = [sense for sense in counted if axis.numbers.only_rises(sense.line, enough)]
    for sense in counted if rising else ():
        # Beside them, a meter that stood still or was changed is no amount either, unless its label says so.
        if sense in rising or not mentions("amount", sense.line.label):
            is_certain = topic.speaks_of_registers and axis.numbers.never_falls(sense.line)
            sense.change(use=Use.REGISTER if is_certain else Use.ASK)


def _place_treated_waste(axis: Axis, other: Axis, topic: Topic) -> None:
    """垃圾处理量 is the tonnage that the table has no other word for, or the one that its title names."""
    named = (axis.names | other.names) & {"waste_received", "waste_fed"}
    for sense in axis.senses:
        is_of_waste = sense.things <= WASTE_THINGS and (sense.things or topic.subject in ("waste", ""))
        if sense.is_open and not sense.rule.means and "treated" in sense.actions and is_of_waste and not other.names:
            if topic.means.startswith("waste_") and not axis.names - {topic.means}:
                sense.change(means=topic.means, rank=1)
            elif len(named) == 1:
                sense.change(means=({"waste_received", "waste_fed"} - named).pop())
                sense.rest = sense.rest or sense.line.label[:1]
            else:
                sense.change(use=Use.ASK, means="")


def _open_the_book(axis: Axis, other: Axis) -> None:
    """An undated line such as 上月底数 or 上年结转 holds what the meter or the stock stood at before."""
    for sense in axis.senses:
        is_undated = axis.is_dated and (not sense.line.date.stamp or sense.line.date.is_carried)
        is_opening = sense.rule.use in (*_REGISTERS, Use.STOCK_START) or sense.rule.why == "comparison"
        if is_undated and is_opening and any(each.rule.use in (*_REGISTERS, *_STOCKS) for each in other.senses):
            sense.change(use=Use.OPENING, why="")


def _inherit(axis: Axis) -> None:
    """其中:一期 and 累计 speak of the line before them. Bare registers are those of the reading after them."""
    before = last = None
    for at, sense in enumerate(axis.senses):
        rule = sense.rule
        is_bare = sense.is_open and not rule.means and sense.things <= {"power", *WASTE_THINGS}
        if rule.use in (*_REGISTERS, *_STOCKS) and is_bare:
            named = [
                each for each in (*axis.senses[at:], *reversed(axis.senses[:at])) if each.is_open and each.rule.means
            ]
            if named and sense.line.words[:-1] in ([], named[0].line.words[:-1]):
                sense.change(means=named[0].rule.means, parts=rule.parts or named[0].rule.parts)
        elif is_bare and before and before.is_open and _is_another_meter(sense, before):
            sense.change(use=Use.ASK)
        elif is_bare and before and _continues(sense, before, last):
            if before.is_open:
                sense.change(means=before.rule.means, unit=rule.unit or before.rule.unit, rank=before.rule.rank)
            else:
                sense.rule = before.rule
        elif sense.things or sense.actions or rule.means or (sense.rest and not sense.line.date.stamp):
            before = sense if rule.means or sense.things - {"other_waste", "power", *WASTE_THINGS} else None
        last = sense


def _is_another_meter(sense: Sense, before: Sense) -> bool:
    """After 2#发电机, a meter or a power line with a name of its own is no further generator."""
    own, earlier = dict(sense.rule.parts).keys(), dict(before.rule.parts).keys()
    is_named = bool(own & {"meter", "place"}) and sense.rule.use == Use.COUNT and "among" not in sense.sums
    return is_named and "line" in earlier and own.isdisjoint(earlier)


def _continues(sense: Sense, before: Sense, last: Sense | None) -> bool:
    if sense.line.date.stamp != before.line.date.stamp:
        return False
    if sense.rule.use == Use.TOTAL:
        return bool(last and last.rule.parts)
    return bool(sense.rule.parts or sense.rule.use == Use.RUNNING or "among" in sense.sums)


def _check_units(axis: Axis, across: set[str], is_daily: bool) -> None:
    """Beside 柴油 in t, 柴油 in 元 is its cost. An unfit unit is refused where nothing else could be meant."""
    for sense in axis.senses:
        base, _, per = sense.rule.unit.partition("/")
        if is_daily and per in ("d", "日", "天") and find_unit(base):
            sense.change(unit=base)
    proper = {
        s.rule.means for s in axis.senses if s.rule.means and (not s.rule.unit or fits(s.rule.means, s.rule.unit))
    }
    for sense in axis.senses:
        rule, unit = sense.rule, find_unit(sense.rule.unit)
        names = {rule.means} - {""} or across
        if rule.use in (Use.MULTIPLIER, Use.DENSITY) or not rule.unit or not sense.is_open:
            continue
        if any(fits(name, rule.unit) for name in names):
            if unit and unit.measure == "volume" and names <= set(FUELS) - {"natural_gas"}:
                sense.change(rank=rule.rank + 1)  # A mass needs no density.
            continue
        is_rate_or_price = unit.measure in ("other", "share") if unit else "/" in rule.unit
        if is_rate_or_price or (unit and names and (rule.means in proper or not sense.is_exact)):
            sense.skip("other")


def _check_units_across(axis: Axis, other: Axis) -> None:
    """In a table of kWh, 渗滤液站 is a meter of the power that the leachate station uses."""
    units = {s.rule.unit for s in other.senses if s.rule.use in AMOUNTS and not s.line.is_section}
    if units and all(map(find_unit, units)):
        fitting = {name for name in axis.names if any(fits(name, unit) for unit in units)}
        for sense in axis.senses:
            if (
                sense.rule.means
                and sense.rule.means not in fitting
                and not sense.rule.unit
                and (fitting or not sense.is_exact)
            ):
                sense.skip("other")


def _check_spans(axis: Axis, other: Axis, is_daily: bool) -> None:
    """本月 beside a day's figure is the month so far, and 本日 in a table of months is one day's."""
    plain = {
        (s.rule.means, s.rule.parts)
        for s in axis.senses
        if s.rule.use in AMOUNTS and not (is_daily and s.span == "month")
    }
    for sense in axis.senses:
        rule, is_in_dates = sense.rule, axis.is_dated and not sense.line.date.stamp
        if is_in_dates or sense.line.date.is_carried:
            if rule.use == Use.COUNT and sense.span and not sense.rest:
                sense.change(use=Use.TOTAL)
        elif sense.span == "month" and is_daily and rule.use in AMOUNTS and sense.line.date.precision != 2:
            sense.change(use=Use.RUNNING)
        elif sense.span == "day" and not is_daily and rule.use in (*AMOUNTS, Use.RUNNING):
            sense.skip("one_day")
        elif rule.use == Use.RUNNING and (rule.means, rule.parts) not in plain:
            # A control system's 给料量累计 is that day's, and 本月累计 in a monthly report is that month's.
            is_own_period = mentions("day_so_far" if is_daily else "month_so_far", sense.line.label)
            if is_own_period or (other.is_dated and not axis.numbers.is_running(sense.line)):
                sense.change(use=Use.COUNT)


def _check_directions(axis: Axis) -> None:
    """正向 and 反向 depend on how the meter is wired. A title can tell what one alone is, but not which of two."""
    unsaid = [s for s in axis.senses if s.is_open and not s.rule.means and s.actions & {"forward", "reverse"}]
    if len({sense.actions & {"forward", "reverse"} for sense in unsaid}) > 1:
        for sense in unsaid:
            sense.change(use=Use.ASK, means="")
