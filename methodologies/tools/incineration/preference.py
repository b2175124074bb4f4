"""Which of a month's records counts."""

from collections.abc import Collection

from methodologies.core.project import Project
from methodologies.core.protocol import Preference
from methodologies.tools.incineration.year import FUELS

_EARN_CREDITS = {"waste_received", "electricity_exported", "electricity_generated", "heat_generated", "methane_used"}


def preferred(project: Project, reading: str, also_earning: Collection[str] = ()) -> Preference:
    """Invoices and the monthly report of waste fed come first. Otherwise the figure that gives fewer credits counts."""
    whole = reading.partition(".")[0]
    if whole == "electricity_purchased" or whole in FUELS:
        return "settlement", "higher"
    if whole == "waste_fed":
        return "month", "higher"
    # Flared methane is subtracted from what the wastewater makes, except where all of it is flared.
    subtracted = whole == "methane_flared" and project.settings["wastewater"] != "fully_flared"
    return "", "lower" if whole in {*_EARN_CREDITS, *also_earning} or subtracted else "higher"
