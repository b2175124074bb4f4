"""A quantity in a title, such as the plant's design capacity, is not the table's unit."""

import pytest

from tests.readers.files import figures, problems

TITLES = pytest.mark.parametrize(
    "title", ["(设计 10000 t)", "（设计10000吨）", "(设计 10,000 t)", "(设计 1万吨)", "(design 10000 t)"]
)


@TITLES
def test_it_scales_no_figure(title):
    assert figures(f"2019年月报{title}|月份,入炉量(t)|1月,44164") == ["waste_fed 2019-01 44164"]
    assert figures(f"2019年月报{title}|单位：吨|月份,入炉量|1月,44164") == ["waste_fed 2019-01 44164"]


@TITLES
def test_it_gives_no_unit_to_a_column_without_one(title):
    assert "has no unit" in problems(f"2019年月报{title}|月份,入炉量|1月,44164")
