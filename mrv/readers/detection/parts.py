"""Which lines of a table are parts of which total, which are other cargoes, and which are still a question."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from mrv.readers.detection.arithmetic import Numbers
from mrv.readers.detection.senses import AMOUNTS, Sense
from mrv.readers.detection.topics import WASTE_THINGS
from mrv.readers.layout.model import Use
from mrv.readers.vocabulary.labels import key

#: A label that names a reading is believed with this many characters that are not understood, if it has no rival.
_FEW_CHARACTERS = 4


def settle_parts(run: Sequence[Sense], numbers: Numbers) -> None:
    """Among the rows, or the columns, of one date."""
    _drop_parts_of_parts(run)
    _find_parts(run, numbers)
    _doubt_unknown_cargoes(run)
    _keep_municipal(run)
    _drop_subtotals(run)
    _doubt_the_rest(run)


def _drop_parts_of_parts(run: Sequence[Sense]) -> None:
    """其中:尖 after 峰 is within it."""
    for before, sense in pairwise(run):
        levels = dict(sense.rule.parts).keys()
        is_alike = before.rule.means in ("", sense.rule.means) or not sense.rule.means
        if "among" in sense.sums - before.sums and levels and levels == dict(before.rule.parts).keys() and is_alike:
            sense.skip("in_the_whole")


def _is_summand(sense: Sense) -> bool:
    return (sense.rule.use in (Use.COUNT, Use.BILLED) or sense.rule.why == "other_waste") and not sense.line.is_empty


def _find_parts(run: Sequence[Sense], numbers: Numbers) -> None:
    """Lines that add up to a total are its parts, whatever they are called."""
    for at, total in enumerate(run):
        if total.rule.use not in AMOUNTS or not (total.sums & {"total", "subtotal", "whole"} or total.rule.means):
            continue
        for neighbours in (run[:at][::-1], run[at + 1 :]):
            parts = [s for s in neighbours if _is_summand(s) and s.rule.means in ("", total.rule.means)]
            if not any(s.rest or s.group or s.things & {"other_waste", *WASTE_THINGS} for s in parts):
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
            not (others or any("among" in kind.sums and not kind.rule.parts for kind in kinds))
            or sense in kinds
            or sense.rule.use not in AMOUNTS
            or sense.rule.means not in ("", "waste_received", "waste_fed")
        ):
            continue
        if "municipal" in sense.things and sense.rule.use == Use.TOTAL:
            continue
        has_own_kind = any(kind.rule.means in ("", sense.rule.means) for kind in (*kinds, *their_totals))
        lists_others = any("among" in s.sums for s in run[at + 1 : at + 2]) and any(
            s in others for s in run[at + 1 : at + 4]
        )
        # Among named cargoes, a line with no name stands for them all.
        is_whole = sense.rule.use == Use.TOTAL or not (sense.line.words or sense.line.is_empty)
        if "mixed" in sense.sums or (lists_others and not sense.rule.parts) or (has_own_kind and is_whole):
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
            claims[sense.rule.means, sense.rule.parts, sense.rule.use in AMOUNTS or sense.rule.use].append(sense)
    for sense in run:
        if not sense.is_open or not (sense.rest or sense.group or "among" in sense.sums):
            continue
        rule = sense.rule
        rivals = [s for s in claims[rule.means, rule.parts, rule.use in AMOUNTS or rule.use] if s is not sense]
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
