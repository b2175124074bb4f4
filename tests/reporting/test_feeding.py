"""`mrv explain` for a record."""

import mrv
from tests.plant import settings, stored_plant


def ref_of(cli, reading, period):
    readings = cli.json("records", "p", "--reading", reading)["readings"]
    return next(each["ref"] for each in readings if each["period"] == period)


def fed(cli, ref, year=1):
    return [term["symbol"] for term in cli.json("explain", "p", "--year", year, ref)["terms"]]


def test_it_lists_exactly_the_figures_that_move_with_the_record(cli, lite):
    stored_plant(lite)
    symbols = fed(cli, ref_of(cli, "electricity_purchased", "2019-03").lower())
    assert symbols[:5] == ["electricity_purchased", "E_purchased", "PE_EC", "PE", "ER"]
    assert "issuable" in symbols and not {"BE", "PE_FC"} & set(symbols)
    assert {"BE_CH4", "PE_COM_CO2"} <= set(fed(cli, "S1"))


def test_waste_of_an_earlier_year_feeds_the_baseline_of_a_later_one(cli, lite):
    stored_plant(lite, settings(2))
    terms = cli.json("explain", "p", "--year", 2, ref_of(cli, "waste_fed", "2019-03"))["terms"]
    own = {term["symbol"] for term in terms if term["year"] == 2}
    assert "BE_CH4" in own and "PE" not in own


def test_a_record_that_feeds_nothing_says_why(cli, lite):
    stored_plant(lite, settings(2))
    old = ref_of(cli, "diesel", "2019-03")
    (new,) = mrv.record(lite, "p", "diesel", "2019-03", 2, reason="Misread").replaced
    mrv.record(lite, "p", "diesel", "2019-03", 3, settlement=True)
    answers = {old: "superseded", new: "another kind of record", ref_of(cli, "diesel", "2020-03"): "none of that year"}
    for ref, why in answers.items():
        assert why in cli("explain", "p", "--year", 1, ref).output
    assert "no record R9999" in cli("explain", "p", "--year", 1, "R9999", code=1).output
