"""Charts for pages: the credits of each calendar year, and a bar beside each figure per tonne."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from markupsafe import Markup

from mrv.fleet.listing import Row
from mrv.fleet.plant import say as shared
from mrv.fleet.totals import STATES, Totals
from mrv.reporting.charts.canvas import WIDTH
from mrv.reporting.charts.plots import Series, bar_chart
from mrv.web.wording import say

_PHONE_WIDTH = 330
#: As the tags of the states have them, and ever darker toward issuance.
_COLOURS = {"draft": "#c9d1d8", "submitted": "#7fb0c8", "verified": "#5aa383", "issued": "#1b4f3a"}


def credit_charts(totals: Totals) -> dict[str, Markup]:
    """There is none while no year has any credits."""
    years = totals.by_calendar_year()
    if not any(tonnes for found in years.values() for tonnes in found.values()):
        return {}
    series = [
        Series(
            shared(f"heading.{state}"), [found.get(state) for found in years.values()], "all", colour=_COLOURS[state]
        )
        for state in reversed(STATES)
    ]
    return for_each_screen(partial(bar_chart, say("fleet.chart"), [str(year) for year in years], series, "tCO2e"))


def for_each_screen(draw: Callable[..., Markup]) -> dict[str, Markup]:
    """A chart for a wide screen and for a narrow one. The style sheet shows one of the two."""
    widths = {"wide": WIDTH, "narrow": _PHONE_WIDTH}
    return {screen: draw(across=width) for screen, width in widths.items()}


@dataclass(frozen=True)
class Bars:
    """Bars on one scale, from `low` to `high`, which always holds zero."""

    low: float
    high: float

    @classmethod
    def of(cls, rows: Sequence[Row], measure: str) -> "Bars":
        values = [0, *(value for row in rows if (value := row.figures[measure]) is not None)]
        return cls(min(values), max(values))

    def span(self, value: float) -> tuple[str, str]:
        """Where a bar starts and how long it is, in per cent of the room."""
        whole = self.high - self.low or 1
        return f"{(min(value, 0) - self.low) / whole:.1%}", f"{abs(value) / whole:.1%}"
