"""What is worked out for one day's sheet is used again for the next. That must never hide what is different on it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.readers.files import as_xlsx, figures, read, rows_of

FORM = """
    某厂生产日报
    日期：2021年3月{day}日,,,天气：晴
    序号,项目,单位,本日,月累计,备注
    1,入厂垃圾量,吨,18{day:02d},90000,
    2,入炉量,吨,15{day:02d}.5,90000,
    3,发电量,万kWh,6{day}.25,9000,
    4,炉渣量,吨,3{day:02d},9000,
    5,柴油耗量,kg,0,9000,
    制表：甲,,,审核：乙
"""
#: Each is a row, a column, and what a clerk typed there on one day.
CHANGES = [
    (0, 0, "某厂生产计划"),
    (1, 3, "天气：雨"),
    (2, 3, "计划"),
    (3, 1, "飞灰量"),
    (3, 3, ""),
    (3, 5, "作废"),
    (4, 3, "/"),
    (4, 3, "约1500"),
    (4, 5, "1#炉检修"),
    (4, 5, "估算"),
    (5, 2, "MWh"),
    (5, 3, "#REF!"),
    (6, 1, "渗滤液处理量"),
    (6, 3, ""),
    (6, 3, "-"),
    (6, 5, "外运2车"),
    (7, 2, "吨"),
    (7, 3, "400"),
    (8, 3, "审核：丙"),
    (8, 3, "本表作废"),
]


def sheet(day, changes=()):
    rows = [row + [""] * (6 - len(row)) for row in rows_of(FORM.format(day=day))]
    for row, column, text in changes:
        rows[row][column] = text
    return {f"3月{day}日": rows}


def outcome(sheets):
    """The readings, and the places that are refused."""
    content = read(as_xlsx(sheets))
    return set(content.readings), {origin for origin in content.notes.places.values() if origin.sheet}


def assert_read_as_if_alone(days):
    alone = [outcome(day) for day in days]
    readings, refused = outcome({name: rows for day in days for name, rows in day.items()})
    assert readings == set().union(*(each for each, _ in alone))
    assert refused == set().union(*(each for _, each in alone))


def test_each_day_has_its_own_figures_and_units():
    found = figures(as_xlsx(sheet(1) | sheet(2, [(5, 2, "MWh")]) | sheet(3)))
    assert [each for each in found if "generated" in each] == [
        "electricity_generated 2021-03-01 612.5",
        "electricity_generated 2021-03-02 62.25",
        "electricity_generated 2021-03-03 632.5",
    ]


@pytest.mark.parametrize("change", CHANGES, ids=str)
def test_a_day_that_differs_is_read_as_if_it_stood_alone(change):
    assert_read_as_if_alone([sheet(1), sheet(2, [change]), sheet(3)])


@settings(max_examples=40)
@given(st.lists(st.lists(st.sampled_from(CHANGES), max_size=2), min_size=3, max_size=6))
def test_days_that_differ_at_random_are_each_read_as_if_alone(changes):
    assert_read_as_if_alone([sheet(day, own) for day, own in enumerate(changes, 1)])
