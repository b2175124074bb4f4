"""What a methodology adds to the list of `mrv check`. A flag changes no figure."""

from dataclasses import dataclass
from decimal import Decimal

from methodologies.core.text import Text


@dataclass(frozen=True, slots=True)
class OwnFlag:
    """Something in one year that a verifier would ask about, and that only its methodology can tell.

    `code` is stable. `readings` names those whose months and cells the flag should point to. `title` is a few
    words for all flags of the code, and may be left out where `mrv` raises that code too.
    """

    code: str
    text: Text
    readings: tuple[str, ...] = ()
    title: Text | None = None


def amount(value: float | Decimal, unit: str = "") -> str:
    """Two decimals, or as many as a small figure needs to show three digits."""
    digits = f"{value:,.2f}" if abs(float(value)) >= 1 else f"{Decimal(f'{value:.3g}'):f}"
    return f"{digits.rstrip('0').rstrip('.') if '.' in digits else digits} {unit}".rstrip()
