"""A figure has its unit and its heading, and can be read on a phone."""

from mrv.auth.users import grant
from tests.support import load_case
from tests.web.support import HOME


def test_an_own_parameter_has_its_unit(plant, owner):
    grant(plant, "owner", other := load_case(plant, "soc-son-acm0022"), "owner")
    form = owner.open(f"/projects/{other}/settings/edit")
    assert form.texts("//*[@name='parameters[1].name']/option[@value='NCV.diesel']")[0].endswith("GJ/t")
    assert "tC/t" in owner.open(f"{HOME}/settings").texts("//td/span[@class='unit']")


def test_a_share_of_a_sample_has_its_unit(owner):
    assert "54.62%" in owner.open(f"{HOME}/samples").texts("//td")


def test_a_unit_that_begins_with_a_number_is_set_apart_from_its_figure(owner):
    rows = "\n".join(owner.open(f"{HOME}/months/2020-01").rows)
    assert rows.count("5.51 × 10^4 Nm3") == 3 and "5.51 10^4" not in rows
