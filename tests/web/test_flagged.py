"""Flags beside the figures that they are about, and the figure that counts in a month."""

import pytest

import mrv
from mrv.auth.users import grant
from mrv.review.flags import accept_answer, answer_flag, unsettled
from tests.support import case_settings, load_case, ticket_file
from tests.web.crawling import check
from tests.web.programs import API
from tests.web.support import HOME, PROJECT, upload

JUNE, YEAR = f"{HOME}/months/2018-06", f"{HOME}/years/1"
NOT_BURNT, SLIP = "Received but not burnt", "Check the unit and the decimal point"


@pytest.fixture
def saved(owner):
    """The page after June's 55,915.18 t were typed ten times too high."""
    return owner.open(JUNE).press("Save", waste_received="559151.8", reason="ledger")


def beside(page, field):
    return " ".join(page.texts(f"//tr[.//input[@name='{field}']]/following-sibling::tr[1][@class='its-flags']"))


def marked(page):
    """The row, month and mark of each flagged cell of a grid."""
    cells = page.tree.xpath("//table[contains(@class, 'grid')]//td[.//*[@role='img']]")
    return {
        (cell.xpath("string(../th)").split(" t")[0], cell.xpath("a/@title")[0][:7], cell.xpath(".//@aria-label")[0])
        for cell in cells
    }


def counted(page, label):
    return page.texts(f"//table[@class='counted']//tr[starts-with(td, '{label}')]")


def test_a_flag_stands_beside_its_field_on_saving_and_on_later_visits(saved, owner):
    for page in (saved, owner.open(JUNE)):
        assert NOT_BURNT in beside(page, "waste_received") and SLIP in beside(page, "waste_received")
        assert NOT_BURNT in beside(page, "waste_fed") and not beside(page, "diesel")
    assert not beside(owner.open(f"{HOME}/months/2018-05"), "waste_received")
    assert not beside(saved.press("Save", waste_received="55915.18", reason="a slip"), "waste_received")


def test_a_slip_that_earns_nothing_is_shown_too(owner):
    page = owner.open(JUNE).press("Save", electricity_purchased="12710", reason="in kWh by mistake")
    assert SLIP in beside(page, "electricity_purchased")
    assert marked(owner.open(YEAR)) == {("Electricity purchased MWh", "2018-06", "minor flag")}


@pytest.mark.parametrize(("received", "is_flagged"), [("559151.8", True), ("55915.18", False), ("90000", False)])
def test_a_slip_in_a_new_plants_very_first_month_is_shown(owner, plant, received, is_flagged):
    mrv.add_project(plant, case_settings(PROJECT, id="new", name="A new plant"))
    grant(plant, "owner", "new", "owner")
    page = owner.open("/projects/new/months/2018-06").press("Save", waste_received=received, waste_fed="44000")
    assert (NOT_BURNT in beside(page, "waste_received")) == is_flagged


def test_a_slip_that_earns_nothing_is_told_to_a_program_and_in_the_terminal(api, cli):
    slip = {"reading": "waste_fed", "period": "2018-06", "value": 445_903.9, "unit": "t"}
    effect = api.post(f"{API}/readings", json={"readings": [slip], "reason": "ledger"}).json["effect"]
    assert ("unit_slip", "2018-06") in [(flag["code"], flag["period"]) for flag in effect["minor_flags"]]
    assert SLIP in cli("record", PROJECT, "waste_fed", "2019-06", "445903.9", "--reason", "ledger").stdout


def test_the_grids_mark_the_month_and_not_the_whole_year(saved, owner, verifier):
    june = {("Waste received", "2018-06", "major flag"), ("Waste fed", "2018-06", "major flag")}
    assert [marked(visitor.open(address)) for visitor in (owner, verifier) for address in (HOME, YEAR)] == [june] * 4
    assert "Far less fed than received" in owner.open(f"{HOME}/months/2018-05").text


def test_a_doubtful_sample_is_flagged_where_samples_are_typed(owner):
    form = owner.open(f"{HOME}/samples?correct=S1")
    assert "Flags on the samples" not in form.text
    form.press("Save", day="2018-06-02", name="a copy of S1")
    for address in (f"{HOME}/samples", JUNE):
        assert "Flags on the samples" in owner.open(address).text
    assert ("Samples", "2018-06") in {cell[:2] for cell in marked(owner.open(HOME))}


def test_a_sound_plant_has_no_mark_until_a_figure_goes_wrong(owner, plant):
    assert marked(owner.open(HOME)) == set() and "No major flag is open" in owner.open(YEAR).text
    mrv.record(plant, PROJECT, "electricity_purchased", "2018-06", 12_710, reason="in kWh by mistake")
    assert marked(owner.open(HOME)) == {("Electricity purchased", "2018-06", "minor flag")}


def test_the_verifier_sees_the_frozen_flags_until_they_are_settled(saved, verifier, plant, tmp_path):
    mrv.submit(plant, PROJECT, 1)
    assert NOT_BURNT in counted(verifier.open(JUNE), "Waste received")[0]
    assert "not settled: 2" in verifier.open(YEAR).text
    for flag in unsettled(plant, PROJECT, [1]):
        answer_flag(plant, PROJECT, flag.id, "A stockpile", files=[ticket_file(tmp_path / "log.csv")])
        accept_answer(plant.as_user("verifier"), PROJECT, flag.id)
    page = verifier.open(YEAR)
    assert "No major flag is open" in page.text and marked(page) == {("Waste received", "2018-06", "minor flag")}
    assert "Accepted" in counted(verifier.open(JUNE), "Waste received")[0]


def test_an_imports_preview_shows_major_and_minor_flags(owner):
    text = "month,waste_received (t),electricity_purchased (MWh)\n2018-06,559151.8,12710\n"
    preview = owner.open(f"{HOME}/imports").press("Read the files", file=upload("june.csv", text))
    page = preview.press("Read again", replace="1", reason="the ledger")
    assert NOT_BURNT in page.text and "Electricity purchased is 12,710 MWh" in page.text


@pytest.mark.parametrize(
    ("reading", "label", "settled", "expected"),
    [
        ("electricity_exported", "Electricity exported", 16_000, "16,000 MWh The lowest complete figure counts"),
        ("electricity_exported", "Electricity exported", 17_000, "16,166.5 MWh The lowest complete figure counts"),
        ("electricity_exported", "Electricity exported", 16_166.5, "16,166.5 MWh All kinds of record agree"),
        ("electricity_purchased", "Electricity purchased", 10, "10 MWh For this reading, one kind of record always"),
        ("wastewater", "Wastewater", 12_000, "12,000 m3 The highest figure counts"),
    ],
)
def test_a_month_says_which_of_two_records_counts(verifier, plant, reading, label, settled, expected):
    mrv.record(plant, PROJECT, reading, "2018-06", settled, settlement=True)
    row = counted(verifier.open(JUNE), label)[0]
    assert expected in row and "Not counted" in row


def test_a_month_tells_of_days_meters_gaps_and_what_is_missing(verifier, plant):
    mrv.record(plant, PROJECT, "electricity_exported", "2018-06-03", 500)
    mrv.add_meter(plant, PROJECT, "M1", "electricity_exported", 0.5)
    mrv.add_gap(plant, PROJECT, "2018-06", readings=["diesel"], reason="Lost")
    page = verifier.open(JUNE)
    (exported,) = counted(page, "Electricity exported")
    assert "16,166.5 MWh Only one kind of record covers the whole month: monthly report" in exported
    assert "daily report, 500 MWh (not the whole month)" in exported and "by 0.5 %" in exported
    assert "44,590.39 t There is only one kind of record" in counted(page, "Waste fed")[0]
    assert "— t Gap G1 is declared" in counted(page, "Diesel")[0]
    mrv.withdraw(plant, PROJECT, "I1", "test")
    page = verifier.open(JUNE)
    assert "— t There is no record yet" in counted(page, "Waste fed")[0]
    assert "Some days are still missing" in counted(page, "Electricity exported")[0]


def test_a_month_that_two_years_share_and_a_month_of_tickets(owner, plant, tmp_path):
    load_case(plant, "mid-month")
    grant(plant, "owner", "mid-month", "viewer")
    year = mrv.calculate(plant, "mid-month").years[0].period
    rows = counted(owner.open(f"/projects/mid-month/months/{year.end:%Y-%m}"), "Waste fed")
    assert len(rows) == 1 and "only the share of its own days" in rows[0]
    mrv.import_files(plant, PROJECT, [ticket_file(tmp_path / "tickets.csv", 20)])
    (row,) = counted(owner.open(f"{HOME}/months/2019-01"), "Waste received")
    assert "200 t The lowest complete figure counts" in row and "tickets: 20 in all" in row


@pytest.mark.parametrize("language", ["en", "zh"])
def test_flagged_pages_are_sound_in_both_languages(saved, owner, verifier, language):
    for visitor, address in ((owner, JUNE), (verifier, JUNE), (owner, YEAR)):
        page = visitor.open(f"{address}?lang={language}")
        assert page.tree.xpath("//ul[@class='flags']")
        check(page, language)
