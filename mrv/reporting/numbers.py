"""How figures are shown. Nothing that is calculated is ever rounded here."""

from decimal import Decimal

from methodologies.core.result import ISSUABLE, ISSUED
from methodologies.core.text import language

#: What stands for a figure that is unknown. It is never shown as 0.
UNKNOWN = "—"


def fixed(value: float | Decimal | None, places: int = 2) -> str:
    """For columns of figures: ``-75,421.38``."""
    return UNKNOWN if value is None else f"{value:z,.{places}f}"


def percent(fraction: float | None, places: int = 2) -> str:
    """Chinese sets no space before the sign."""
    space = "" if language() == "zh" else " "
    return UNKNOWN if fraction is None else f"{fraction * 100:z,.{places}f}{space}%"


def precise(value: float | None) -> str:
    """For a figure that someone will recompute with: 3 decimals or 7 digits, whichever says more, and no exponent."""
    if value is None:
        return UNKNOWN
    digits = f"{value:z,.3f}" if abs(value) >= 10_000 else f"{Decimal(f'{value:.7g}'):z,f}"
    return digits.rstrip("0").rstrip(".") if "." in digits else digits


def places_of(symbol: str) -> int:
    """The decimals with which a figure in tCO2e is shown. Credits are whole tonnes."""
    return 0 if symbol in (ISSUABLE, ISSUED) else 2
