"""The check that only the wastewater's figures allow: whether more methane was burnt than was made."""

from collections.abc import Iterator

from methodologies.core.flags import Cautious, OwnFlag, amount
from methodologies.core.inputs import YearInputs
from methodologies.core.result import YearResult
from methodologies.tools.incineration.wording import say

#: Methane produced, flared and used pass three gas meters and analysers, each good to a few per cent.
GAS_METER_TOLERANCE = 0.05

_BURNT = ("methane_flared", "methane_used")


def flags(year: YearResult, data: YearInputs) -> Iterator[OwnFlag]:
    """Over the year, against what the wastewater can make, or what the digester was measured to produce."""
    lacking = {gap.item for gap in year.missing}
    from_wastewater, from_digester = year.term("G_CH4"), year.term("Q_CH4")
    if from_wastewater and "wastewater" not in lacking:
        key, made, tolerance = "methane.wastewater", from_wastewater.value, 0.0
    elif from_digester and "methane_produced" not in lacking:
        key, made, tolerance = "methane.digester", from_digester.value, GAS_METER_TOLERANCE
    else:
        return
    burnt = sum(float(month) for name in _BURNT for month in data.monthly(name).values())
    if made is not None and burnt > made * (1 + tolerance):
        # What was burnt is the least that was made, so the reading that gives the methane is raised to match it.
        name, factor = "wastewater" if key == "methane.wastewater" else "methane_produced", burnt / made if made else 1
        raised = {part: float(month) * factor for part, month in data.monthly(name).items()}
        text = say(key, burnt=amount(burnt, "t"), made=amount(made, "t"))
        yield OwnFlag("flared_above_made", text, _BURNT, cautious=Cautious(readings={name: raised}))
