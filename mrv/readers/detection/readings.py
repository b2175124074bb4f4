"""The rules of a table of readings: each line's sense, settled against its neighbours and the table's arithmetic."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from methodologies.vocabulary import FUELS
from mrv.readers.detection.arithmetic import Numbers
from mrv.readers.detection.senses import Sense
from mrv.readers.detection.topics import WASTE_THINGS, Topic
from mrv.readers.layout.model import Rule, Use
from mrv.readers.vocabulary.labels import key, mentions
from mrv.readers.vocabulary.units import find_unit, fits

_AMOUNTS = (Use.COUNT, Use.TOTAL, Use.BILLED)
_REGISTERS = (Use.PREVIOUS, Use.CURRENT, Use.REGISTER)
_STOCKS = (Use.STOCK_START, Use.STOCK_IN, Use.STOCK_END)
#: A label that names a reading is believed with this many characters that are not understood, if it has no rival.
_FEW_CHARACTERS = 4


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
        for run in axis.runs():
            _find_parts(run, axis.numbers)
            _doubt_unknown_cargoes(run)
            _keep_municipal(run)
            _drop_subtotals(run)
            _doubt_the_rest(run)
        _pass_remarks(axis, other)
        _doubt_bare_rivals(axis)
        if means:
            _doubt_a_short_sum(axis)
    if not means and not named:
        _ask_what_it_is(rows, columns)
    return means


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
    """Beside a line that names a reading with its unit, a vaguer one with no unit is something else."""
    stated = {(s.rule.means, s.rule.parts) for s in axis.senses if s.rule.use == Use.COUNT and s.rule.unit}
    for sense in axis.senses:
        is_vague = sense.rule.use == Use.COUNT and sense.rule.means and not (sense.rule.unit or sense.is_exact)
        if is_vague and (sense.rule.means, sense.rule.parts) in stated:
            sense.change(use=Use.ASK, means="")


def _doubt_a_short_sum(axis: Axis) -> None:
    """Where sources are added up for want of a total, a line that is not understood may be one more of them."""
    amounts = [sense for sense in axis.senses if sense.rule.use in _AMOUNTS and not sense.line.is_empty]
    if amounts and all(
        "place" in dict(sense.rule.parts) for sense in amounts if sense.line.date.stamp or not axis.is_dated
    ):
        for sense in axis.senses:
            if sense.rule.use == Use.ASK and not sense.rule.why and axis.numbers.has_any(sense.line):
                sense.change(why="maybe_part")


def _ask_what_it_is(rows: Axis, columns: Axis) -> None:
    """Nothing names a reading, so the question goes to the labels that come nearest."""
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
        elif is_bare and before and _continues(sense, before, last):
            if before.is_open:
                sense.change(means=before.rule.means, unit=rule.unit or before.rule.unit, rank=before.rule.rank)
            else:
                sense.rule = before.rule
        elif sense.things or sense.actions or rule.means or (sense.rest and not sense.line.date.stamp):
            before = sense if rule.means or sense.things - {"other_waste", "power", *WASTE_THINGS} else None
        last = sense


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
    units = {s.rule.unit for s in other.senses if s.rule.use in _AMOUNTS and not s.line.is_section}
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
        if s.rule.use in _AMOUNTS and not (is_daily and s.span == "month")
    }
    for sense in axis.senses:
        rule, is_in_dates = sense.rule, axis.is_dated and not sense.line.date.stamp
        if is_in_dates or sense.line.date.is_carried:
            if rule.use == Use.COUNT and sense.span and not sense.rest:
                sense.change(use=Use.TOTAL)
        elif sense.span == "month" and is_daily and rule.use in _AMOUNTS and sense.line.date.precision != 2:
            sense.change(use=Use.RUNNING)
        elif sense.span == "day" and not is_daily and rule.use in (*_AMOUNTS, Use.RUNNING):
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


def _is_summand(sense: Sense) -> bool:
    return (sense.rule.use in (Use.COUNT, Use.BILLED) or sense.rule.why == "other_waste") and not sense.line.is_empty


def _find_parts(run: Sequence[Sense], numbers: Numbers) -> None:
    """Lines that add up to a total are its parts, whatever they are called."""
    for at, total in enumerate(run):
        if total.rule.use not in _AMOUNTS or not (total.sums & {"total", "subtotal", "whole"} or total.rule.means):
            continue
        for neighbours in (run[:at][::-1], run[at + 1 :]):
            parts = [s for s in neighbours if _is_summand(s) and s.rule.means in ("", total.rule.means)]
            if not any(s.rest or s.group or s.things & WASTE_THINGS for s in parts):
                continue
            sizes = range(len(parts), int(total.rule.use != Use.TOTAL), -1) if len(parts) < 20 else [len(parts)]
            size = next((n for n in sizes if numbers.add_up([s.line for s in parts[:n]], total.line)), 0)
            for sense in parts[:size]:
                if sense.is_open and (sense.rest or not sense.rule.parts):
                    sense.add_part("place", key(sense.line.label))
                    sense.change(means=total.rule.means or sense.rule.means, unit=sense.rule.unit or total.rule.unit)
                    sense.rest = ""
            if any(sense.rule.why == "other_waste" for sense in parts[:size]):
                total.sums |= {"mixed"}


def _doubt_unknown_cargoes(run: Sequence[Sense]) -> None:
    """In a list of cargoes, one that is not known to be waste is not counted as waste, though it adds up with them."""
    is_list = any(s.rule.why == "other_waste" for s in run) and any("municipal" in s.things for s in run)
    for sense in run if is_list else ():
        is_unknown = sense.has_unknown_words and not sense.things and sense.rule.use == Use.COUNT
        if is_unknown and sense.rule.means in ("", "waste_received"):
            sense.change(use=Use.ASK, means="", why="unknown")


def _keep_municipal(run: Sequence[Sense]) -> None:
    """生活垃圾 counts, and not a total that includes sludge or industrial waste."""
    others = [s for s in run if s.rule.why == "other_waste"]
    kinds = [s for s in run if s.rule.use == Use.COUNT and "municipal" in s.things]
    their_totals = [s for s in run if s.rule.use == Use.TOTAL and "municipal" in s.things]
    for sense in kinds:
        siblings = [s for s in kinds if (s.rule.means, s.rule.parts) == (sense.rule.means, sense.rule.parts)]
        if len({s.line.label for s in siblings}) > 1 and not sense.actions - {"received", "fed"}:
            sense.group = sense.group or sense.line.label
    for sense in [s for s in kinds if s.group == s.line.label]:
        sense.add_part("place", key(sense.line.label))
    for at, sense in enumerate(run):
        if (
            not others
            or sense in kinds
            or sense.rule.use not in _AMOUNTS
            or sense.rule.means not in ("", "waste_received", "waste_fed")
        ):
            continue
        if "municipal" in sense.things and sense.rule.use == Use.TOTAL:
            continue
        has_own_kind = any(kind.rule.means in ("", sense.rule.means) for kind in (*kinds, *their_totals))
        lists_others = any("among" in s.sums for s in run[at + 1 : at + 2]) and any(
            s in others for s in run[at + 1 : at + 4]
        )
        if (
            "mixed" in sense.sums
            or (lists_others and not sense.rule.parts)
            or (has_own_kind and sense.rule.use == Use.TOTAL)
        ):
            has_rest = has_own_kind or any(s.rule.parts and s.is_open for s in run)
            sense.change(use=Use.SKIP if has_rest else Use.ASK, why="mixed", means="")
        elif has_own_kind and sense.rule.means and not sense.rule.parts:
            sense.change(rank=sense.rule.rank + 1)


def _drop_subtotals(run: Sequence[Sense]) -> None:
    """A subtotal is neither the whole nor one more part."""
    totals = [s for s in run if s.rule.use == Use.TOTAL]
    for sense in totals:
        rule = sense.rule
        peers = [s for s in totals if s is not sense and (s.rule.means, s.rule.parts) == (rule.means, rule.parts)]
        has_places = sum("place" in dict(s.rule.parts) for s in run if s.rule.use == Use.COUNT) > 0
        is_of_a_place = ("place" in dict(rule.parts) or bool(sense.rest)) and has_places
        is_undated_axis = bool(sense.line.date.stamp) or not any(s.line.date.stamp for s in run)
        if is_of_a_place or ("subtotal" in sense.sums and peers and has_places and is_undated_axis):
            sense.sums |= {"dropped"}
    for sense in totals:
        if "dropped" in sense.sums:
            sense.skip("subtotal")


def _doubt_the_rest(run: Sequence[Sense]) -> None:
    """What is still not understood becomes a question, unless it plainly names a reading and has no rival."""
    claims: dict[object, list[Sense]] = defaultdict(list)
    for sense in run:
        if sense.is_open and sense.rule.means:
            claims[sense.rule.means, sense.rule.parts, sense.rule.use in _AMOUNTS or sense.rule.use].append(sense)
    for sense in run:
        if not sense.is_open or not (sense.rest or sense.group or "among" in sense.sums):
            continue
        rule = sense.rule
        rivals = [s for s in claims[rule.means, rule.parts, rule.use in _AMOUNTS or rule.use] if s is not sense]
        if sense.rest:
            is_clear = bool(rule.means and sense.things and len(sense.rest) <= _FEW_CHARACTERS and not rivals)
            is_doubtful = not is_clear and not (rule.means and len(sense.rest) == 1 and not rivals)
        else:
            is_doubtful = (
                not rule.parts
                and any(s.rule.rank == rule.rank and s.group != sense.group and not s.rest for s in rivals)
                and bool(sense.group)
                and any(not s.group for s in rivals)
            )
        if is_doubtful:
            sense.change(use=Use.ASK, means="")
        elif "among" in sense.sums and not rule.parts and rivals and "municipal" not in sense.things:
            sense.add_part("place", key(sense.line.label))
