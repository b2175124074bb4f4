"""The checks that only this methodology asks for."""

from collections.abc import Iterator

from methodologies.acm0022.declared import say
from methodologies.acm0022.quarters import quarters
from methodologies.core.flags import OwnFlag
from methodologies.core.inputs import YearInputs
from methodologies.core.result import YearResult
from methodologies.core.text import joined
from methodologies.tools.incineration.flags import flags as methane_flags

#: Table 24.
SAMPLES_A_QUARTER = 3


def flags(year: YearResult, data: YearInputs) -> Iterator[OwnFlag]:
    yield from methane_flags(year, data)
    if year.find("P"):
        yield from _sparse_samples(year, data)


def _sparse_samples(year: YearResult, data: YearInputs) -> Iterator[OwnFlag]:
    """A quarter that a short last year cuts needs a sample for each of its months."""
    own = [sample.mix for sample in data.samples_so_far() if sample.mix.day in year.period]
    counted = [mix for mix in own if mix.stands_for("furnace")] or own
    counts = {quarter: sum(mix.day in quarter for mix in counted) for quarter in quarters(year.period)}
    sparse = [
        say("samples.count", first=quarter.start, last=quarter.end, count=count)
        for quarter, count in counts.items()
        if count < min(SAMPLES_A_QUARTER, len(quarter.months()))
    ]
    if sparse:
        text = say("samples.sparse", quarters=joined(sparse))
        yield OwnFlag("sparse_samples", text, title=say("samples.title"), is_major=True)
