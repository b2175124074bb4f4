"""Which figures are shown, and in what order."""

from collections.abc import Mapping, Sequence

from methodologies.core.outline import Line, Outline, YearlyCondition
from methodologies.core.result import YearResult
from methodologies.core.text import Text
from methodologies.tools.incineration.outcome import MEASURED
from methodologies.tools.incineration.wording import report_text, say

#: The first sheet leaves the parts of the project emissions to each year's own.
_WORKBOOK = (
    "BE", "one_percent_applied", "PE", "LE", "ER", "fossil_energy_share", "fossil_energy_ok",
    "deficit_in", "excess_in", "deficit_out", "issuable",
)  # fmt: skip


def outline_of(baseline: Sequence[Line], methods: Mapping[str, Text], identity: Sequence[str]) -> Outline:
    fossil_limit = YearlyCondition(
        "fossil_energy_ok",
        measure="fossil_energy_share",
        text=report_text("conditions.fossil"),
        heading=report_text("fossil.heading"),
        failure=say.entries["fossil_limit"],
    )
    return Outline(
        baseline=baseline,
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
        workbook=(*(line.symbol for line in baseline), *_WORKBOOK),
        methods=methods,
        identity=identity,
    )


def _is_measured(year: YearResult) -> bool:
    return not year.summary["one_percent_applied"]


def _remarks(year: YearResult) -> list[Text]:
    return [] if _is_measured(year) else [say("remark.one_percent", year=year.number)]
