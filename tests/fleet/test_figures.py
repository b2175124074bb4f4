"""Totals, figures per tonne and the order of steps."""

from datetime import date

import pytest

import mrv
from mrv.auth.invitations import invite
from mrv.auth.users import add_user, grant
from mrv.fleet.plant import per_tonne
from mrv.fleet.steps import next_step, steps_of
from mrv.fleet.totals import STATES, caveats, totals_of
from tests.fleet.support import TODAY, add_plant, brief
from tests.plant import accept, months, settings
from tests.support import load_case


def tonnes(db, *projects, today=TODAY):
    totals = totals_of([brief(db, project) for project in projects], today)
    return [totals.tonnes(state) for state in STATES]


def test_a_year_counts_in_one_total_and_what_was_issued_stands_when_it_is_reopened(lite):
    """The case's years give 0, 0, 53,190 and 111,441 t."""
    project = load_case(lite, "carryover")
    assert tonnes(lite, project) == [164_631, 0, 0, 0]
    for year in (1, 2, 3):
        accept(lite, year, project)
    mrv.submit(lite, project, 4)
    assert tonnes(lite, project) == [0, 111_441, 53_190, 0]
    mrv.issue(lite, project, 3, "A", 50_000)
    assert tonnes(lite, project) == [0, 111_441, 0, 50_000]
    mrv.reopen(lite, project, 3, "a correction")
    assert tonnes(lite, project) == [111_441, 0, 0, 50_000]
    # Year 3 has 184 of its 366 days in 2019, and year 4 has 184 of its 365 in 2020.
    by_year = totals_of([brief(lite, project)], TODAY).by_calendar_year()
    assert [by_year[year] for year in (2019, 2020, 2021)] == [
        {"verified": 0, "issued": 25_137},
        {"draft": 56_178, "issued": 24_863},
        {"draft": 55_263},
    ]


def test_an_incomplete_year_and_those_after_it_are_left_out_and_are_never_zero(lite):
    no_march_2020 = {month: 0 for month in months() if str(month) != "2020-03"}
    add_plant(lite, "a", years=3, monthly={"diesel": no_march_2020})
    mrv.add_project(lite, settings(2, id="empty"))
    first = mrv.calculate(lite, "a").years[0].issuable
    assert first > 0 and [year.tonnes for year in brief(lite, "a").years] == [first, None, None]
    assert (tonnes(lite, "a", "empty"), tonnes(lite, "empty")) == ([first, 0, 0, 0], [None, 0, 0, 0])
    assert tonnes(lite, "empty", today=date(2018, 1, 1)) == [None, 0, 0, 0]
    plants = [brief(lite, "a"), brief(lite, "empty")]
    assert "(years: 4; plants: 2)" in caveats(plants, TODAY)[0].en
    assert "(years: 1; plants: 1)" in caveats(plants, date(2019, 6, 1))[0].en


def test_a_liability_is_told_beside_the_totals(lite):
    add_plant(lite, "a")
    issued = accept(lite, 1, "a")
    mrv.issue(lite, "a", 1, "A")
    mrv.reopen(lite, "a", 1, "typo")
    mrv.record(lite, "a", "electricity_exported", "2019-03", 100, reason="typo")
    excess = issued - mrv.calculate(lite, "a").years[0].issuable
    assert caveats([brief(lite, "a")], TODAY)[0].en.startswith(f"{excess} tCO2e were issued in excess")


def test_per_tonne_is_weighted_by_the_waste(lite):
    add_plant(lite, "small")
    add_plant(lite, "large", 3, monthly={"electricity_generated": 1800})
    small, large = (brief(lite, project).years for project in ("small", "large"))
    assert [per_tonne(years, "generated") for years in (small, large, [*small, *large])] == [500, 600, 575]
    reduction = mrv.calculate(lite, "small").years[0].reduction.value
    assert (per_tonne(small, "exported"), per_tonne(small, "reduction")) == (400, pytest.approx(reduction / 12_000))


def test_per_tonne_never_sets_an_amount_against_the_waste_of_other_months(lite):
    add_plant(lite, "a", monthly={"waste_fed": dict.fromkeys(months(last="2019-11-30"), 1000)})
    assert [per_tonne(brief(lite, "a").years, measure) for measure in ("generated", "reduction")] == [500, None]
    mrv.add_gap(lite, "a", "2019-12", "lost", readings=["waste_fed"])
    (year,) = brief(lite, "a").years
    assert (year.tonnes is not None, per_tonne([year], "generated"), per_tonne([year], "reduction")) == (
        True,
        500,
        None,
    )


def test_a_month_that_two_years_share_is_missing_once(lite):
    mrv.add_project(lite, settings(id="a", crediting_start=date(2019, 1, 16), crediting_end=date(2020, 3, 31)))
    assert brief(lite, "a").months_due(TODAY) == 15


def upcoming(db, project, role="owner", today=TODAY):
    step = next_step(steps_of(brief(db, project), today), role)
    return step and (step.key, step.year, step.progress)


def test_a_running_year_asks_only_for_what_is_due(lite):
    add_plant(lite, "a", monthly={"diesel": dict.fromkeys(months(last="2019-09-30"), 0)})
    add_user(lite, "v", "a long password")
    grant(lite, "v", "a", "verifier")
    steps = {day: steps_of(brief(lite, "a"), date(2019, *day))[1] for day in [(10, 31), (11, 1)]}
    assert [(step.key, str(step.month), step.progress) for step in steps.values()] == [
        ("months", "2019-10", "later"),
        ("months", "2019-10", "open"),
    ]


def test_a_complete_year_cannot_be_submitted_before_it_is_over(lite):
    add_plant(lite, "a")
    last = [steps_of(brief(lite, "a"), day)[-1] for day in (date(2019, 12, 31), date(2020, 1, 1))]
    assert [(step.key, step.progress) for step in last] == [("submit", "later"), ("submit", "open")]


def test_a_project_that_is_not_eligible_starts_with_its_settings(lite):
    add_plant(lite, "a", declarations={})
    assert upcoming(lite, "a") == ("settings", 1, "open")


def test_each_role_is_given_its_own_turn_in_review(lite):
    add_plant(lite, "a")
    verifier = lite.as_user("v")
    mrv.submit(lite, "a", 1)
    assert upcoming(lite, "a") == ("invite", 1, "open")
    add_user(lite, "owner", "a long password")
    grant(lite, "owner", "a", "owner")
    invite(lite, "a", "verifier", "V")
    assert [step.progress for step in steps_of(brief(lite, "a"), TODAY) if step.key == "invite"] == ["later"]
    add_user(lite, "v", "a long password")
    grant(lite, "v", "a", "verifier")
    assert upcoming(lite, "a") == upcoming(lite, "a", "verifier") == ("verify", 1, "open")
    mrv.add_finding(verifier, "a", 1, "CL", "Why?")
    assert upcoming(lite, "a") == ("answer", 1, "open")
    mrv.reply_to_finding(lite, "a", 1, "Because.")
    assert upcoming(lite, "a") == upcoming(lite, "a", "verifier") == ("close", 1, "open")
    mrv.reply_to_finding(verifier, "a", 1, "And?")
    assert upcoming(lite, "a") == ("answer", 1, "open")
    mrv.close_finding(verifier, "a", 1)
    mrv.verify(verifier, "a", 1)
    assert upcoming(lite, "a") == ("issue", 1, "open")
    mrv.issue(lite, "a", 1, "A")
    assert upcoming(lite, "a") is None


def test_totals_that_hold_one_plant_twice_say_so(lite):
    plants = [add_plant(lite, "a"), add_plant(lite, "copy"), add_plant(lite, "other", 2)]
    a, copy, other = (brief(lite, project) for project in plants)
    (caveat,) = caveats([a, copy, other], TODAY)
    assert "count one plant twice" in caveat.en and caveat.en.endswith(": a, copy.")
    assert caveats([a, other], TODAY) == []
