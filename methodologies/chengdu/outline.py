"""Which of this methodology's figures are shown, and in what order."""

from functools import cache

from methodologies.chengdu.readings import READING_NAMES
from methodologies.chengdu.wording import report_text
from methodologies.core.outline import Line, Outline
from methodologies.core.text import Text
from methodologies.tools.incineration.outline import outline_of
from methodologies.tools.incineration.year import FUELS


@cache
def outline() -> Outline:
    return outline_of([Line("BE_CH4"), Line("BE_EC")], {name: _method(name) for name in READING_NAMES}, ["city"])


def _method(reading: str) -> Text:
    """Section 6.1 asks the same of every fuel, of every flow of methane, and of a tonnage's parts."""
    if reading in FUELS:
        return report_text("method.fuel")
    if reading.startswith("methane"):
        return report_text("method.methane")
    return report_text(f"method.{reading.partition('.')[0]}")
