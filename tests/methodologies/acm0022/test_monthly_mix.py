"""The monthly model: which samples give a month its mix, and what a year hands on."""

from datetime import date
from math import exp

from pytest import approx

from methodologies.core.term import Source
from methodologies.core.text import Text
from methodologies.monitoring import Mix
from tests.methodologies.acm0022.plant import result


def sample(month, day, food, **more):
    return Mix(date(2021, month, day), {"food": food, "other": 100 - food}, **more)


def food_by_month(*samples):
    """In per cent, from January to April."""
    year = result(samples=samples, decay_model="monthly", crediting_end=date(2021, 4, 30)).years[0]
    return [100 * year.find(f"P_u.2021-0{month}.food")[0].value for month in range(1, 5)]


def test_a_sample_of_a_months_last_day_counts_in_that_month():
    assert food_by_month(sample(1, 5, 20), sample(2, 28, 60)) == approx([20, 40, 40, 40])


def test_gate_samples_count_only_where_there_are_no_others():
    gate = sample(1, 5, 80, point="gate")
    assert food_by_month(gate, sample(2, 5, 20, point="furnace")) == approx([20] * 4)
    assert food_by_month(gate) == approx([80] * 4)


def test_a_forecasts_assumed_mix_stands_for_the_months_after_the_last_real_sample():
    assumed = sample(4, 30, 70, source=Source("assumption", Text.of("made up")))
    assert food_by_month(sample(1, 5, 20), sample(2, 1, 40), assumed) == approx([20, 30, 70, 70])


def test_a_full_year_hands_on_the_carbon_that_has_not_decayed_and_is_no_short_year():
    year = result(samples=[sample(1, 5, 100)], decay_model="monthly", crediting_end=date(2021, 12, 31)).years[0]
    left = sum(10_000 * 0.15 * exp(-0.4 * months / 12) for months in range(1, 13))
    assert year.figures["C_end"].value == approx(left)
    assert "short_year" not in [text.code for text in year.interpretations]
