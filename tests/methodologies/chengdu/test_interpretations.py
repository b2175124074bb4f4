"""A year lists the readings of the methodology's text that its figures rest on, and no others."""

from datetime import date

import pytest

from methodologies.monitoring import Mix
from tests.plant import calculate, settings

#: Those that depend on a plant's data.
OPTIONAL = {"short_year", "mean_of_samples", "reused_samples", "sampling_points", "weighed_by_type", "without_heat"}
OPTIONAL |= {"constant_flame"}
FLARE = {"wastewater": "fully_flared", "flare": "open"}


def food(year, **more):
    return Mix(date(year, 6, 1), {"food": 100}, **more)


@pytest.mark.parametrize(
    ("choices", "data", "expected"),
    [
        ({}, {}, {"mean_of_samples"}),
        ({}, {"heat_generated": None}, {"mean_of_samples", "without_heat"}),
        ({}, {"samples": [], "waste_fed.food": 1000}, {"weighed_by_type"}),
        ({}, {"samples": [food(2019), food(2019, point="furnace")]}, {"mean_of_samples", "sampling_points"}),
        ({"reuse_samples": True}, {"samples": [food(2018)]}, {"mean_of_samples", "reused_samples"}),
        ({"crediting_end": date(2019, 6, 30)}, {}, {"mean_of_samples", "short_year"}),
        (FLARE, {"methane_flared": 1}, {"mean_of_samples", "constant_flame"}),
        (FLARE, {"methane_flared": 1, "methane_unburnt": 0}, {"mean_of_samples"}),
    ],
)
def test_an_interpretation_is_listed_only_where_it_was_used(choices, data, expected):
    year = calculate(settings(**choices), **{"heat_generated": 1} | data).years[0]
    assert {text.code for text in year.interpretations} & OPTIONAL == expected
