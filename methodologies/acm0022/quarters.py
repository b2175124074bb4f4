"""The runs of three months in which samples and stack measurements are due."""

from methodologies.periods import Period


def quarters(year: Period) -> list[Period]:
    """Three calendar months each, from the year's first. A 13th month, cut by the year's end, joins the fourth."""
    months = year.months()
    runs = [months[0:3], months[3:6], months[6:9], months[9:]]
    return [Period(run[0].start, run[-1].end) for run in runs if run]
