"""Chart labels as Chromium sets them in a wide font: none is cut off, and none runs into another."""

from itertools import combinations

import pytest
from lxml import etree

from mrv.estimates import EXAMPLES, example, run
from mrv.reporting.charts.plots import Series, bar_chart, horizontal_bar_chart, line_chart
from mrv.reporting.estimates.charts import charts

LONG = [f"Share of degradable carbon that decomposes, in the year {year}" for year in (2019, 2020)]
BOXES = """svgs => svgs.map(svg => [...svg.querySelectorAll("text")].map(text => {
    const box = text.getBBox();
    return [text.textContent, box.x, box.x + box.width, Number(text.getAttribute("y"))];
}))"""


def awkward_charts():
    for low, high in ((0, 1e8), (-3e9, 2e9), (-1e-5, 1e-5)):
        series = [Series(name, [low, high]) for name in LONG]
        yield from (horizontal_bar_chart("t", names, series) for names in (LONG, "ab"))
        yield bar_chart("t", LONG, series)
    for count in range(9, 60, 3):
        yield line_chart("t", [f"2019-{n:02}" for n in range(count)], [Series("", [1e8] * count)])


def test_no_label_is_cut_off_or_overlaps_in_a_wide_font(browser):
    svgs = [*awkward_charts(), *(chart.svg for name in EXAMPLES for chart in charts(run(example(name))))]
    page = browser.new_page()
    page.set_content("<style>svg { font-family: 'DejaVu Sans', Verdana }</style>" + "".join(svgs))
    pictures = page.eval_on_selector_all("svg", BOXES)
    assert len(pictures) == len(svgs)
    assert [text for labels in pictures for text, left, right, _ in labels if left < -1 or right > 641] == []
    assert [
        (a[0], b[0])
        for labels in pictures
        for a, b in combinations(labels, 2)
        if abs(a[3] - b[3]) < 11 and a[1] < b[2] and b[1] < a[2]
    ] == []


@pytest.mark.parametrize("name", [LONG[0], "可降解有机碳的分解比例（厨余垃圾、纸类、纺织物和木竹），2019 年"])
def test_a_long_name_is_wrapped_whole(name):
    svg = etree.fromstring(horizontal_bar_chart("t", [name], [Series("", [1])]))
    lines = [text.text for text in svg.iterfind("{*}text[@text-anchor='end']")]
    assert len(lines) == 2
    assert "".join(lines).replace(" ", "") == name.replace(" ", "")
