"""A figure keeps its real span, and is shared among months by days."""

from pathlib import Path

import pytest

from tests.readers.files import as_csv, figures, rows_of


@pytest.mark.parametrize(
    "table",
    [
        "期间,上网电量(MWh)|2021-01-26至2021-02-25,3100",
        "2021年|月份,上网电量(MWh)|2月(1.26-2.25),3100",
        "2021年|统计周期为上月26日至本月25日|月份,上网电量(MWh)|2月,3100",
        "2021年2月报表|统计期间：2021.1.26-2021.2.25|项目,本月|上网电量(MWh),3100",
        "起始日期,截止日期,上网电量(MWh)|2021-01-26,2021-02-25,3100",
    ],
)
def test_a_month_from_the_26th_keeps_its_span(table):
    assert figures(table) == ["electricity_exported 2021-01-26/2021-02-25 3100"]


def load(cli, project, *rows, code=0):
    Path("a.csv").write_bytes(as_csv(rows_of("|".join(["期间,上网电量(MWh)", *rows]))))
    return cli("import", project, "a.csv", code=code)


def test_spans_that_overlap_are_refused_across_imports_too(cli, recent):
    load(cli, recent, "2021-01-26至2021-02-25,3100")
    assert "2021-02-20 to 2021-02-25" in load(cli, recent, "2021-02-20至2021-03-19,3100", code=1).stderr
    assert "overlaps" in load(cli, recent, "2021-02,3100", code=1).stderr
    load(cli, recent, "2021-02-26至2021-03-25,2800")
