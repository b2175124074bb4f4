"""What an owner does: settings, months, samples, files and meters."""

import re
from decimal import Decimal

import pytest
from werkzeug.datastructures import FileStorage

import mrv
from mrv.auth.users import find_user, grant
from mrv.calculation.calculation import load_calculation
from mrv.web.uploads import KEPT_SECONDS, Staging
from tests.support import CASES, PLANT, case_settings
from tests.web.support import HOME, PROJECT, Visitor, upload

MARCH = f"{HOME}/months/2019-03"
NEW = {
    key: value if isinstance(value, list) else str(value)
    for key, value in case_settings(PROJECT, landfill=None, declarations=None, sources=None, parameters=None).items()
}


def snapshot(db, project=PROJECT):
    return load_calculation(db, project).snapshot


def current(db, name, period="2019-03"):
    readings = [r.data for r in snapshot(db).readings if r.status == "current"]
    return [reading.value for reading in readings if (reading.name, str(reading.period)) == (name, period)]


def test_the_project_form_shows_every_problem_beside_its_field_and_keeps_the_input(owner, plant):
    row = {"parameters[2].name": "TDL", "parameters[2].value": "5", "parameters[2].source": "grid company"}
    typed = (
        NEW | row | {"id": "second", "landfill": "managed", "crediting_end": "2030-01-01", "declarations.lawful": "1"}
    )
    page = owner.open("/new-project").press("Create the project", typed)
    assert "2021-06-30" in page.problem("crediting_end") and page.problem("sources.landfill").endswith(
        "supports it here."
    )
    assert "0.05" in page.problem("parameters[1].value")
    assert (page.value("name"), set(page.value("fuels"))) == (NEW["name"], {"diesel", "natural_gas"})
    page = page.press("More rows")
    mended = {"crediting_end": "2021-06-30", "sources.landfill": "permit", "parameters[1].value": "０.０５"}
    assert page.press("Create the project", mended).path == "/projects/second"
    settings = snapshot(plant, "second").project.settings
    assert settings["parameters"] == [{"name": "TDL", "value": 0.05, "source": "grid company"}]
    assert (settings["declarations"], find_user(plant, "owner").roles["second"]) == ({"lawful": True}, "owner")


@pytest.mark.parametrize("taken", [PROJECT, PROJECT.upper()])
def test_creating_a_project_never_takes_over_another(app, plant, taken):
    page = Visitor(app, "stranger").open("/new-project").press("Create the project", NEW | {"id": taken})
    assert page.problem("id") == "This ID is not available. Choose another."
    assert find_user(plant, "stranger").roles == {"neighbour": "owner"}


@pytest.mark.parametrize("case", sorted(folder.name for folder in CASES.iterdir()))
def test_saving_the_settings_as_they_came_changes_nothing(case, owner, plant):
    mrv.add_project(plant, case_settings(case, id="same", address="line 1\nline 2"))
    grant(plant, "owner", "same", "owner")
    assert "nothing changed" in owner.open("/projects/same/settings/edit").press("Save", reason="none").text


def test_changing_the_settings_needs_a_reason_and_keeps_the_id(owner, plant):
    form = owner.open(f"{HOME}/settings/edit")
    assert form.press("Save", furnace="hearth").problem("reason").endswith("give a reason.")
    form.press("Save", id="neighbour", furnace="hearth", reason="rebuilt")
    assert (snapshot(plant).project.settings["furnace"], snapshot(plant).head.reason) == ("hearth", "rebuilt")
    assert snapshot(plant, "neighbour").head.number == 1
    stale = form.press("Save", city="成都", reason="shorter")
    assert (stale.status, "Hearth" in stale.texts("//*[@role='alert']")[0]) == (422, True)


def test_settings_stored_just_before_the_lock_is_taken_are_not_overwritten(owner, plant, monkeypatch):
    form, change = owner.open(f"{HOME}/settings/edit"), mrv.Database.change

    def overtaken(db, *args):
        monkeypatch.undo()
        mrv.add_project(plant, case_settings(PROJECT, furnace="hearth"), reason="rebuilt")
        return change(db, *args)

    monkeypatch.setattr(mrv.Database, "change", overtaken)
    assert form.press("Save", city="成都", reason="shorter").status == 422
    assert snapshot(plant).project.settings["furnace"] == "hearth"


def test_a_month_is_typed_in_the_plants_units(owner, plant):
    typed = {"waste_fed": "many", "electricity_exported": "1,563.2", "electricity_exported:unit": "万kWh"}
    page = owner.open(MARCH).press("Save", typed, reason="settled")
    assert "many" in page.problem("waste_fed")
    assert (page.value("electricity_exported"), page.value("electricity_exported:unit")) == ("1,563.2", "万kWh")
    assert "give a reason" in page.press("Save", waste_fed="", reason="").problem("electricity_exported")
    page = page.press("Save", {"waste_fed": "", "diesel": "2000", "diesel:unit": "L", "diesel:density": "0.85"})
    assert "0 new, 2 corrected" in page.text and "1,563.2 万kWh" in page.text
    assert (current(plant, "electricity_exported"), current(plant, "diesel")) == ([15632], [Decimal("1.7")])
    assert owner.open(f"{HOME}/months/2019-04").value("electricity_exported:unit") == "万kWh"


def test_two_people_editing_one_month_get_a_conflict(app, owner, plant):
    grant(plant, "viewer", PROJECT, "owner")
    mine, theirs = owner.open(MARCH), Visitor(app, "viewer").open(MARCH)
    theirs.press("Save", diesel="7", reason="invoice")
    mine = mine.press("Save", diesel="8 or so", reason="log book").press("Save", diesel="8")
    assert "was set to 7 t by viewer" in mine.problem("diesel") and current(plant, "diesel") == [7]
    mine.press("Save")
    assert current(plant, "diesel") == [8]


def test_a_missing_parameter_leads_to_its_form(owner, plant):
    mrv.add_project(plant, case_settings(PROJECT, parameters=None), reason="test")
    form = owner.open(f"{HOME}/years/1").click("Give parameters")
    assert form.tree.xpath("//details[@open]//*[@name='parameters[1].name']")


def test_a_submitted_year_locks_a_form_that_was_open(owner, plant):
    form = owner.open(f"{HOME}/months/2018-03")
    mrv.submit(plant, PROJECT, 1)
    problem = form.press("Save", diesel="1", reason="late").problem("diesel")
    assert problem.endswith(
        "The verifier unlocks it by returning the year. Until it has a finding, the owner can recall it."
    )
    assert not owner.open(form.path).tree.xpath("//main//form")


def test_a_day_is_typed_and_corrected(owner, plant):
    page = owner.open(MARCH).press("Save the day", period="2019-03-05", reading="heat_generated", value="2", unit="TJ")
    assert "◐" in next(row for row in owner.open(HOME).rows if row.startswith("Heat generated"))
    form = page.click(snapshot(plant).readings[-1].ref).click("Correct")
    form.press("Save the day", value="3", unit="TJ", reason="misread")
    assert current(plant, "heat_generated", "2019-03-05") == [3000]


def test_a_record_that_was_entered_by_mistake_is_withdrawn(owner, plant):
    page = owner.open(MARCH).press("Save", gasoline="3").click("3 t")
    assert page.press("Withdraw").problem("reason")
    assert "wrong row" in page.press("Withdraw", reason="wrong row").text and current(plant, "gasoline") == []


def test_a_sample_is_typed_and_corrected(owner, plant):
    page = owner.open(f"{HOME}/samples").press("Save", day="2021-06-30", name="X1", food="60", other="32")
    assert "92" in page.texts("//*[@id='shares']//*[@class='problem']")[0]
    form = page.press("Save", other="40").click(snapshot(plant).samples[-1].ref).click("Correct")
    form.press("Save", food="59", paper="1", reason="laboratory")
    old, new = snapshot(plant).samples[-2:]
    assert (old.status, new.data.shares) == ("superseded", {"food": 59, "paper": 1, "other": 40})


def test_an_upload_is_mapped_previewed_and_only_then_stored(owner, plant):
    before = snapshot(plant).head
    page = owner.open(f"{HOME}/imports").press("Read the files", file=upload("月报.csv", "月份,三号表\n2019-03,5\n"))
    assert page.status == 422 and "--" not in page.text
    page = page.click("三号表").press("Apply", means="heat_generated", unit="GJ").click("Back to the import")
    assert any(row.startswith("三号表 Heat generated GJ") for row in page.rows)
    owner.open(page.path + "/files/0?at=B1").press("Apply", unit="TJ")
    changed = page.press("Confirm the import")
    assert "check the result again" in changed.text and snapshot(plant).head == before
    assert changed.press("Confirm the import").path == f"{HOME}/imports"
    assert current(plant, "heat_generated") == [5000]
    assert (snapshot(plant).imports[-1].name, snapshot(plant).head.user) == ("月报.csv", "owner")
    assert "imported already" in changed.press("Confirm the import").text


def test_a_bad_file_shows_every_cell(owner):
    bad = upload("bad-cells.xlsx", (PLANT / "bad-cells.xlsx").read_bytes())
    page = owner.open(f"{HOME}/imports").press("Read the files", file=bad)
    assert all(cell in page.text for cell in ("E4", "G6", "J7")) and "Confirm the import" not in page.text
    assert owner.open(f"{HOME}/imports").press("Read the files").problem("file") == "Choose a file."


def test_an_import_replaces_with_a_reason_and_is_withdrawn(owner, plant):
    content, old = "month,diesel (t)\n2019-03,99\n", current(plant, "diesel")
    page = owner.open(f"{HOME}/imports").press("Read the files", file=upload("new.csv", content))
    page = page.press("Read again", replace="1", reason="invoice").press("Confirm the import").click("new.csv")
    assert (current(plant, "diesel"), page.click("Download the original").response.text) == ([99], content)
    page.press("Withdraw", reason="wrong plant")
    assert current(plant, "diesel") == old


def test_an_import_does_not_replace_what_came_in_after_its_preview(owner, plant):
    page = owner.open(f"{HOME}/imports").press("Read the files", file=upload("a.csv", "month,diesel (t)\n2019-03,99\n"))
    page = page.press("Read again", replace="1", reason="new report")
    owner.open(MARCH).press("Save", diesel="7", reason="invoice")
    page = page.press("Confirm the import")
    assert "owner saved a change" in page.text and current(plant, "diesel") == [7]
    page.press("Confirm the import")
    assert current(plant, "diesel") == [99]


def test_a_figure_that_does_not_count_says_so(owner):
    """Of two figures for a fuel, the higher counts."""
    assert "does not count" not in owner.open(MARCH).press("Save", diesel="900", kind="settlement").text
    page = owner.open(MARCH).press("Save", diesel="7", reason="misread")
    assert "Diesel: your figure is saved, but it does not count" in page.text
    assert any(" 7 t monthly report not counted" in row for row in page.rows)


def test_a_small_figure_is_not_shown_as_zero(owner):
    for month, tonnes in (("01", "1200"), ("02", "0.4"), ("03", "0.004"), ("04", "0")):
        owner.open(f"{HOME}/months/2019-{month}").press("Save", diesel=tonnes, reason="test")
    figures = [" ".join(re.findall(r"[\d,.]+", row)) for row in owner.open(f"{HOME}/years/2").rows]
    assert any(" 1,200 0.40 0.004 0 " in row for row in figures)


def test_evidence_asks_for_its_subject_in_the_forms_own_words(owner):
    form = owner.open(f"{HOME}/evidence")
    assert form.press("Attach a document", file=upload("a.txt", "x")).problem("subject").startswith("Choose what")
    assert "R9999" in form.press("Attach a document", file=upload("a.txt", "x"), records="r1 r9999").problem("records")


def test_a_returned_year_waits_for_its_owner(owner, plant):
    mrv.submit(plant, PROJECT, 1)
    assert "Waiting for you" not in owner.open("/").text
    mrv.return_year(plant, PROJECT, 1, "see the invoice")
    assert owner.open("/").click("Correct and submit again").path == f"{HOME}/years/1"


def test_two_people_changing_one_meter_get_a_conflict(owner, plant):
    form = owner.open(f"{HOME}/meters")
    meter = {"name": "M1", "reading": "diesel", "reason": "data sheet"}
    form.press("Save the meter", meter, max_error="2")
    form = form.press("Save the meter", meter, max_error="1")
    assert "owner saved a change" in form.text and snapshot(plant).meters[0].max_error == 2
    form.press("Save the meter")
    assert snapshot(plant).meters[0].max_error == 1


def test_an_upload_waits_only_for_its_user_and_not_for_ever():
    now = [0]
    staging = Staging(lambda: now[0])
    keys = [staging.keep("owner", "p", [FileStorage(*upload("a.csv", "x"))]) for _ in range(6)]
    (file,) = staging.batch("owner", "p", keys[-1]).files
    assert staging.batch("other", "p", keys[-1]) is staging.batch("owner", "q", keys[-1]) is None
    assert staging.batch("owner", "p", keys[0]) is None
    now[0] = KEPT_SECONDS + 1
    assert (staging.batch("owner", "p", keys[-1]), file.source.path.exists()) == (None, False)
    staging.close()


def test_meters_are_kept(owner):
    page = owner.open(f"{HOME}/meters").press(
        "Save the meter", name="关口 1", reading="electricity_exported", max_error="x"
    )
    assert page.problem("max_error")
    page = page.press("Save the meter", max_error="0.2")
    page = page.press("Save the calibration", start="2017-07-01", end="2020-06-30")
    assert "2020-07-01 – 2021-06-30 uncalibrated, adjusted by 0.2 %" in page.text
    assert "2017-07-01 – 2021-06-30 uncalibrated" in page.press("Withdraw", reason="mistake").text
