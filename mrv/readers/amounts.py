"""A number with something written beside it in its cell: ``10.74（烘炉）``, ``48300千瓦时``, ``约120``."""

import re
from functools import lru_cache
from typing import NamedTuple

from mrv.readers.cells import is_figure
from mrv.readers.vocabulary.script import Pattern
from mrv.readers.vocabulary.units import find_unit

_REMARKED = re.compile(
    r"(?P<about>[约≈])? ?(?P<digits>[+-]?[\d,.]*\d%?) ?(?P<unit>[^()]*?) ?(?:\((?P<remark>[^()]+)\))?\*?"
)
#: A remark that may change the size of the number, and so cannot be passed over.
_SCALE = Pattern(r"^[十百千万亿]+.{0,3}$|^[x×*] ?\d|^[a-z]{1,3}$|thousand|million")
#: A remark that makes the number something other than its row's and column's figure.
_OTHER_FIGURE = Pattern(
    r"[累合总]计|计划(?!检修|停)|预[计算测]|目标|同期|[去上][年月]|含[^税]|plan(?!t|ned )|ytd|cumulative|total"
)
_ESTIMATE = Pattern(r"估|约|推算|暂定|estimat|approx")
_VOID = Pattern(r"作废|无效|void|cancel")


class Amount(NamedTuple):
    digits: str
    unit: str = ""
    remark: str = ""

    @property
    def is_estimate(self) -> bool:
        return bool(self.remark and _ESTIMATE.search(self.remark))

    @property
    def is_void(self) -> bool:
        return bool(self.remark and _VOID.search(self.remark))


def amount_of(text: str) -> Amount:
    """Text that is no such thing is all `digits`, for `mrv.readers.cells.number` to read or refuse."""
    return Amount(text) if text[-1:].isdigit() and text[0].isdigit() and text.isascii() else _taken_apart(text)


def is_amount(text: str) -> bool:
    return is_figure(text) or is_figure(amount_of(text).digits)


@lru_cache(maxsize=2**12)
def _taken_apart(text: str) -> Amount:
    found = _REMARKED.fullmatch(text) if len(text) < 80 else None
    if not found:
        return Amount(text)
    unit, remark = found["unit"], (found["remark"] or "").strip()
    if not unit and find_unit(remark):
        unit, remark = remark, ""
    if (unit and not find_unit(unit)) or _SCALE.search(remark) or _OTHER_FIGURE.search(remark):
        return Amount(text)
    return Amount(found["digits"], unit, (found["about"] or "") + remark)
