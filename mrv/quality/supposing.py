"""The figures that would count if some records stood in place of those that do."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from methodologies.core.flags import Cautious
from methodologies.monitoring import Figure
from mrv.calculation.calculation import Calculation
from mrv.calculation.figures import monitoring_of
from mrv.records import Reading, are_rivals
from mrv.store.records import Record


def with_records(calculation: Calculation, records: Sequence[Record[Any]]) -> Cautious:
    """Each of `records` counts, in place of any current one for the same thing."""
    snapshot, by_key = calculation.snapshot, defaultdict(list)
    for record in records:
        by_key[record.data.key].append(record.data)
    restored = [replace(record, status="current") for record in records]
    readings = [
        r for r in snapshot.readings if not any(are_rivals(r.data, data) for data in by_key.get(r.data.key, ()))
    ]
    samples = [r for r in snapshot.samples if r.data.key not in by_key]
    readings += [record for record in restored if isinstance(record.data, Reading)]
    samples += [record for record in restored if not isinstance(record.data, Reading)]
    supposed = monitoring_of(replace(snapshot, readings=readings, samples=samples))
    values = {
        name: {period: figure.value if isinstance(figure, Figure) else figure for period, figure in figures.items()}
        for name, figures in supposed.readings.items()
    }
    return Cautious(readings=values, samples=supposed.samples)
