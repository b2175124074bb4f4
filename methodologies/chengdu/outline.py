"""Which of this methodology's figures are shown, and in what order."""

from functools import cache

from methodologies.chengdu.outcome import MEASURED
from methodologies.chengdu.readings import FUELS, READING_NAMES
from methodologies.chengdu.wording import report_text, say
from methodologies.core.outline import Line, Outline, YearlyCondition
from methodologies.core.result import YearResult
from methodologies.core.text import Text

#: The first sheet leaves the parts of the project emissions to each year's own.
_WORKBOOK = (
    "BE_CH4", "BE_EC", "BE", "one_percent_applied", "PE", "LE", "ER", "fossil_energy_share", "fossil_energy_ok",
    "deficit_in", "excess_in", "deficit_out", "issuable",
)  # fmt: skip


@cache
def outline() -> Outline:
    fossil_limit = YearlyCondition(
        "fossil_energy_ok",
        measure="fossil_energy_share",
        text=report_text("conditions.fossil"),
        heading=report_text("fossil.heading"),
        failure=say.entries["fossil_limit"],
    )
    return Outline(
        baseline=[Line("BE_CH4"), Line("BE_EC")],
        emissions=[Line(symbol, only_if=_is_measured) for symbol in MEASURED],
        conditions=[fossil_limit],
        ledger=[
            Line("ER_counted", only_if=lambda year: fossil_limit.is_met(year) is False),
            Line("deficit_in"),
            Line("excess_in", only_if=lambda year: year.excess_in > 0, is_part=True),
            Line("deficit_out"),
        ],
        ledger_heading=say("ledger_heading"),
        deficit="deficit_out",
        remarks=_remarks,
        workbook=_WORKBOOK,
        methods={name: _method(name) for name in READING_NAMES},
        identity=["city"],
    )


def _is_measured(year: YearResult) -> bool:
    return not year.summary["one_percent_applied"]


def _remarks(year: YearResult) -> list[Text]:
    return [] if _is_measured(year) else [say("remark.one_percent", year=year.number)]


def _method(reading: str) -> Text:
    """Section 6.1 asks the same of every fuel, of every flow of methane, and of a tonnage's parts."""
    if reading in FUELS:
        return report_text("method.fuel")
    if reading.startswith("methane"):
        return report_text("method.methane")
    return report_text(f"method.{reading.partition('.')[0]}")
