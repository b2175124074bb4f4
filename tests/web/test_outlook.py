"""What the pages of the forecast make of a figure that may be a slip."""

import mrv
from mrv.auth.users import grant
from tests.outlook.support import DESIGN
from tests.support import case_settings
from tests.web.support import HOME, PROJECT

WARNING = "//*[@class='notice warn']"


def designed(db, **figures):
    mrv.withdraw(db, PROJECT, "I1", "test")
    own = case_settings(PROJECT, wastewater="aerobic", fuels=["diesel"], design=DESIGN | figures)
    mrv.add_project(db, own, reason="test")


def test_a_caution_stands_out_once_on_each_page_and_in_brief(owner, plant):
    designed(plant, waste_received=24_000)
    for page in ("forecast", "uncertainty", "forecast?brief=1"):
        shown = owner.open(f"{HOME}/{page}")
        assert "is 50 % of" in shown.texts(WARNING)[0]
        assert shown.response.text.count("CAUTION") == 1


def test_an_impossible_design_is_not_called_too_little_data(owner, plant):
    designed(plant, waste_fed=30)
    assert "No plant can run like that" in owner.open(f"{HOME}/forecast?brief=1").texts(WARNING)[0]


def test_an_assumption_may_be_given_by_its_chinese_label(owner, plant):
    designed(plant)
    by_label, by_name = (
        owner.open(f"{HOME}/forecast", query_string={"assume": lines})
        for lines in ("柴油＝12.3\n假设数量的负荷系数=0.9", "diesel=12.3\nload=0.9")
    )
    assert by_label.rows == by_name.rows and any("diesel 12.3" in row for row in by_label.rows)


def test_a_missing_mix_is_asked_for_in_the_chinese_words_that_give_it(owner, plant):
    grant(plant, "owner", "neighbour", "owner")
    page = owner.open("/projects/neighbour/forecast?lang=zh")
    assert "厨余、纸类、塑料" in page.text
    answered = page.press("重新计算", assume="厨余=60\n纸类=20\n塑料=20").text
    assert "厨余、纸类、塑料" not in answered and "没有这项假设" not in answered
