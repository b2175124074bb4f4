"""No number in a table vanishes, and none counts twice. The tables are made up at random, from a fixed seed."""

import io
from collections import Counter
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from mrv.readers.notes import Fate, Spot
from mrv.readers.options import Options
from mrv.readers.reader import read_again, read_file
from tests.readers.files import as_csv, turned

READINGS = {
    "入炉量(t)": "waste_fed",
    "进厂垃圾量(吨)": "waste_received",
    "发电量(MWh)": "electricity_generated",
    "上网电量(MWh)": "electricity_exported",
    "柴油消耗(t)": "diesel",
}
OTHERS = ["炉渣(t)", "厂用电率(%)", "计划发电量(MWh)", "去年同期入炉量(t)", "甲乙丙(t)", "金额(元)", "运行小时"]
PARTS = [[], ["一期", "二期"], ["1#炉", "2#炉", "3#炉"], ["峰", "平", "谷"]]
SPELLINGS = ["2021-{:02d}", "2021年{}月", "{}月"]


@st.composite
def tables(draw):
    """Rows of text, and the value of each reading in each month. Every number of an ordinary cell is different."""
    months = range(1, draw(st.integers(2, 6)) + 1)
    numbers = iter(draw(st.permutations(range(1001, 1001 + 37 * 200, 37))))
    columns, truth = [], {}
    for label in draw(st.lists(st.sampled_from([*READINGS, *OTHERS]), min_size=1, max_size=6, unique=True)):
        parts = draw(st.sampled_from(PARTS)) if label in READINGS else []
        own = [(part + label, [next(numbers) for _ in months]) for part in parts or [""]]
        whole = [sum(values) for values in zip(*(values for _, values in own), strict=True)]
        if parts and draw(st.booleans()):
            own.insert(draw(st.sampled_from([0, len(own)])), (draw(st.sampled_from(["全厂", "合计"])) + label, whole))
        if label in READINGS and draw(st.booleans()):
            own.append(("累计" + label, [sum(whole[:month]) for month in months]))
        columns += own
        truth |= {(READINGS[label], month): whole[month - 1] for month in months if label in READINGS}
    spelling = draw(st.sampled_from(SPELLINGS))
    rows = [["月份", *(label for label, _ in columns)]]
    rows += [[spelling.format(month), *(str(values[month - 1]) for _, values in columns)] for month in months]
    if draw(st.booleans()):
        total = ["合计", *("" if "累计" in label else str(sum(values)) for label, values in columns)]
        rows.insert(draw(st.sampled_from([1, len(rows)])), total)
    rows = turned(rows) if draw(st.booleans()) else rows
    return [["某厂2021年生产月报"], *rows, ["制表：甲"]], truth


def read_watched(rows):
    return read_file("file", io.BytesIO(as_csv(rows)), Options(), watched={"": range(len(rows))})


def numbers_of(rows):
    cells = ((Spot("", r, c), text) for r, row in enumerate(rows) for c, text in enumerate(row))
    return {spot: Decimal(text) for spot, text in cells if text.isdecimal()}


def assert_each_number_is_accounted_for(rows, content):
    numbers, fates = numbers_of(rows), content.notes.fates
    assert numbers.keys() <= fates.keys()
    assert all(why for spot, (fate, why) in fates.items() if fate == Fate.LEFT_OUT and spot in numbers)
    counted = sum(value for spot, value in numbers.items() if fates[spot][0] == Fate.COUNTED)
    assert counted == sum(reading.value for reading in content.readings)
    cells = Counter(cell for reading in content.readings for cell in reading.origin.cell.split(" + "))
    assert set(cells.values()) <= {1}


@settings(max_examples=150)
@given(tables())
def test_a_table_gives_each_figure_once(made):
    rows, truth = made
    content = read_watched(rows)
    assert bool(content.notes.problems) == (not truth)
    assert {(each.name, each.period.start.month): each.value for each in content.readings} == truth
    assert_each_number_is_accounted_for(rows, content)
    assert read_again("file", io.BytesIO(as_csv(rows)), content.layout).readings == content.readings


@settings(max_examples=150)
@given(tables(), st.data())
def test_a_table_that_was_tampered_with_still_accounts_for_every_number(made, data):
    """Cells are blanked or overwritten anywhere, headers too, and stray numbers are typed beside the table."""
    rows = [[*row, *[""] * (max(map(len, made[0])) + 2 - len(row))] for row in made[0]]
    places = st.tuples(st.integers(0, len(rows) - 1), st.integers(0, len(rows[0]) - 1))
    texts = st.sampled_from(["", "/", "77777", "合计", "备注", "入炉量(t)", "其中"])
    for (row, column), text in data.draw(st.dictionaries(places, texts, min_size=1, max_size=4)).items():
        rows[row][column] = text
    content = read_watched(rows)
    if content.notes.problems:
        assert numbers_of(rows).keys() <= content.notes.fates.keys()
    else:
        assert_each_number_is_accounted_for(rows, content)
