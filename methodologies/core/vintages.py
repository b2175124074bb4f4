"""Registries issue by calendar year. A crediting year's tonnes are split among the calendar years that it touches."""

from datetime import date

from methodologies.periods import Period


def split_by_days(tonnes: int, period: Period) -> dict[int, int]:
    """Whole tonnes by calendar year, which add up to `tonnes`.

    Each share is rounded down. A tonne that is left goes to the largest remainder, and in a tie to the earlier year.
    """
    years = range(period.start.year, period.end.year + 1)
    parts = {year: period.overlap(Period(date(year, 1, 1), date(year, 12, 31))) for year in years}
    days = {year: part.days for year, part in parts.items() if part}
    shares = {year: tonnes * count // period.days for year, count in days.items()}
    by_remainder = sorted(days, key=lambda year: -(tonnes * days[year] % period.days))
    for year in by_remainder[: tonnes - sum(shares.values())]:
        shares[year] += 1
    return shares
