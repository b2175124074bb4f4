"""A year that has begun, and a plant whose record is older than its crediting period."""

from datetime import date

import pytest
from pytest import approx

import mrv
from methodologies.periods import Period
from mrv.outlook.forecasting import forecast
from mrv.outlook.simulation import uncertainty
from tests import plant
from tests.outlook.support import DESIGN, GRID, STACK, by_name, food_methane, only, reduction, sample, stored

HALF = {"food": 50, "glass": 50}
LATER = {"crediting_start": date(2020, 1, 1), "crediting_end": date(2020, 12, 31)}


def food_share(year, days_recorded, months_recorded):
    """What a year's baseline says of its mix, the plant having gone on at its daily rate."""
    months = months_recorded * 365 / days_recorded
    return (year.BE - GRID * 400 * months) / food_methane(1_000 * months)


@pytest.mark.parametrize(
    ("until", "days", "more", "weight"),
    [("2019-01-31", 31, 0, 11 / 12), ("2019-06-30", 181, 2, 1 / 2), ("2019-11-30", 334, 3, 1 / 5)],
)
def test_the_rest_of_a_year_has_an_assumed_mix_beside_its_samples(lite, until, days, more, weight):
    samples = [sample(f"2019-0{month + 2}-01", HALF) for month in range(more)]
    project = stored(lite, years=1, until=until, mix=HALF, more=samples)
    food = by_name(forecast(lite, project).assumptions)["food"]
    assert (food.value, food.origin, food.years) == (50, "record", (1,))
    result = forecast(lite, project, assume={"food": 80})
    assert food_share(result.own.years[0], days, int(until[5:7])) == approx(0.5 * (1 - weight) + 0.8 * weight)
    assert not any("These assumptions have no effect" in note for note in result.as_dict()["notes"])


def test_only_the_samples_still_to_come_vary_with_the_assumptions(lite):
    """Half of the year's mix is held. In the other half, glass of 50 ± 25 leaves food 50/125 to 50/75."""
    project = stored(lite, years=1, until="2019-06-30", mix=HALF, uncertainty=only({"mix.glass": 50}))
    found, tonnes = uncertainty(lite, project).assumptions_only.total.ER, 6_000 * 365 / 181
    changes = [food_methane(tonnes) * (food - 0.5) / 2 for food in (50 / 125, 50 / 75)]
    assert [found.low - found.calculated, found.high - found.calculated] == approx(changes, rel=0.07)


def test_a_year_whose_waste_is_all_on_record_keeps_its_samples(lite):
    project = stored(lite, years=1, mix=HALF, monthly={"diesel": None}, design={"diesel": 0})
    assert {one.name for one in forecast(lite, project).assumptions} == {"diesel", "load"}


def test_a_sample_of_one_point_still_counts_at_the_other(lite):
    project = stored(lite, years=1, until="2019-06-30", mix=None, more=[sample("2019-03-01", HALF, "gate")])
    (year,) = forecast(lite, project, assume={"furnace.food": 80}).own.years
    assert food_share(year, 181, 6) == approx((0.5 + 0.8) / 2)


def test_one_value_of_cod_does_not_settle_the_year(lite):
    own = {"monthly": {"wastewater": 310}, "wastewater": "anaerobic", "uncertainty": only({"cod": 20})}
    project = stored(
        lite, years=1, until="2019-01-31", more=[plant.reading("cod", Period.month(2019, 1), 10_000)], **own
    )
    (year,) = forecast(lite, project, assume={"cod": 40_000}).own.years
    tonnes_of_cod = 310 * 0.01 + 3_340 * 0.04
    assert approx(STACK * 1_000 * 365 / 31 + tonnes_of_cod * 0.25 * 0.8 * 25) == year.PE
    found = uncertainty(lite, project).assumptions_only.total.ER
    assert found.high - found.calculated == approx(0.2 * 3_340 * 0.01 * 0.25 * 0.8 * 25, rel=0.07)


def test_the_year_before_the_crediting_period_is_the_record_and_earns_nothing(lite):
    result = forecast(lite, stored(lite, design=DESIGN | {"waste_fed": 11_000}, **LATER))
    assert [year.ER for year in result.own.years] == approx([reduction(12_000, 4_800)])
    assert str(by_name(result.assumptions)["waste_fed"].source) == "Record of 2019-01 to 2019-12 (365 d)"
    assert "of which 0 are already issuable" in str(result.verdict[0])


def test_the_latest_twelve_months_reach_across_the_start_of_crediting(lite):
    dates = {"crediting_start": date(2019, 7, 15), "crediting_end": date(2020, 7, 14)}
    fed = by_name(forecast(lite, stored(lite, **dates)).assumptions)["waste_fed"]
    # 195 of the days are in a year of 365, and 170 in one of 366.
    assert fed.value == approx(12_000 / (195 / 365 + 170 / 366))


def test_earlier_days_and_tonnages_by_type_count_too(lite):
    days = [plant.reading("diesel", Period.day(date(2019, 12, day)), 0.1, "day") for day in range(1, 11)]
    monthly = {"diesel": None, "waste_fed.food": 750, "waste_fed.glass": 250}
    found = by_name(forecast(lite, stored(lite, mix=None, monthly=monthly, more=days, **LATER)).assumptions)
    assert (found["diesel"].value, found["food"].value) == approx((36.5, 75))


def test_earlier_tickets_count_too(lite, tmp_path):
    rows = [f"{day},2019-01-{day:02} 08:00,A1,生活垃圾,50000,10000,40000" for day in range(1, 11)]
    file = tmp_path / "tickets.csv"
    file.write_text("\n".join(["ticket,time,vehicle,cargo,gross (kg),tare (kg),net (kg)", *rows]), encoding="utf-8")
    mrv.import_files(lite, stored(lite, until=None, design=DESIGN, **LATER), [file])
    assert by_name(forecast(lite, "p").assumptions)["waste_received"].value == approx(40 * 365)
