"""Which of this methodology's figures are shown, and in what order."""

from dataclasses import replace
from functools import cache

from methodologies.acm0022.declared import READING_NAMES, report_text, say
from methodologies.acm0022.year import AcmYear
from methodologies.core.outline import Line, Outline
from methodologies.core.result import YearResult
from methodologies.core.text import Text
from methodologies.tools.incineration.outline import outline_of
from methodologies.tools.incineration.year import FUELS

#: The readings whose measurement a report describes, by the start of their names.
_METHODS = {
    "waste_fed": "weighed",
    "electricity": "metered",
    "heat": "metered",
    "wastewater": "metered",
    "methane": "metered",
    "stack_gas": "metered",
    "stack_ch4": "quarterly",
    "stack_n2o": "quarterly",
    "stack_fossil_carbon": "analysed",
    "cod": "analysed",
    **dict.fromkeys(FUELS, "fuel"),
}


@cache
def outline() -> Outline:
    methods = {
        name: report_text(f"method.{method}")
        for name in READING_NAMES
        for start, method in _METHODS.items()
        if name.startswith(start)
    }
    shared = outline_of([_where_present(symbol) for symbol in AcmYear.BASELINE_PARTS], methods, ["country"])
    return replace(shared, remarks=lambda year: [*_compliance(year), *shared.remarks(year)])


def _where_present(symbol: str) -> Line:
    return Line(symbol, only_if=lambda year: symbol in year.figures)


def _compliance(year: YearResult) -> list[Text]:
    rate = year.find("RATE_compliance")[0].value
    return [say("remark.compliance", year=year.number, rate=rate)] if rate else []
