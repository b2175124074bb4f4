import pytest
from lxml import etree

from mrv.reporting.charts.plots import Series, bar_chart, horizontal_bar_chart, line_chart

CHARTS = [bar_chart, line_chart, horizontal_bar_chart]


def shapes(svg, tag, **attributes):
    found = etree.fromstring(svg).iterfind(f"{{*}}{tag}")
    return [shape for shape in found if all(shape.get(name) == value for name, value in attributes.items())]


def box(svg, colour):
    (bar,) = shapes(svg, "rect", fill=colour)
    return [float(bar.get(name)) for name in ("x", "y", "width", "height")]


def height_of(svg, tick):
    return next(float(text.get("y")) - 4 for text in shapes(svg, "text") if text.text == tick)


def test_a_stack_piles_up_from_zero_and_its_negatives_hang_below():
    series = [Series("", [value], "one", colour=name) for name, value in (("red", 300), ("blue", 100), ("green", -200))]
    svg = bar_chart("t", ["a"], series)
    for colour, top, bottom in (("red", "300", "0"), ("blue", "400", "300"), ("green", "0", "-200")):
        _, y, _, height = box(svg, colour)
        assert (y, y + height) == pytest.approx((height_of(svg, top), height_of(svg, bottom)), abs=0.2)
    assert box(svg, "red")[0] == box(svg, "green")[0]


def test_series_of_no_stack_stand_side_by_side():
    svg = bar_chart("t", ["a"], [Series("", [1], colour="red"), Series("", [2], colour="blue")])
    x, _, width, height = box(svg, "red")
    assert x + width <= box(svg, "blue")[0]
    assert box(svg, "blue")[3] == pytest.approx(2 * height, abs=0.2)


def test_a_tornado_reaches_both_ways_from_zero():
    series = [Series("", [-50], "s", colour="red"), Series("", [100], "s", colour="blue")]
    svg = horizontal_bar_chart("t", ["a"], series)
    (x, _, left, _), (zero, _, right, _) = box(svg, "red"), box(svg, "blue")
    assert (x + left, right) == pytest.approx((zero, 2 * left), abs=0.2)


def test_an_unknown_is_marked_and_breaks_a_line():
    series = [Series("", [1, 2, None, 3, 4])]
    assert len(shapes(line_chart("t", "abcde", series), "polyline")) == 2
    bars = bar_chart("t", "abcde", series)
    assert len(shapes(bars, "rect")) == 4
    assert [text.text for text in shapes(bars, "text")].count("—") == 1


@pytest.mark.parametrize("chart", CHARTS)
def test_names_stay_text_and_no_style_is_needed(chart):
    name = '<b>"&\x07'
    svg = etree.fromstring(chart(name, [name], [Series(name, [1])], name))
    assert svg.get("aria-label") == svg.findtext("{*}title") == '<b>"& '
    assert not svg.xpath("//@style | //*[local-name() = 'style' or local-name() = 'b']")


@pytest.mark.parametrize("chart", CHARTS)
@pytest.mark.parametrize("values", [[], [0], [None], [-1e-5], [3e9, -1]])
def test_every_label_is_within_the_picture(chart, values):
    svg = chart("t", ["a"] * len(values), [Series("s", values)], "t")
    height = float(etree.fromstring(svg).get("height"))
    assert all(0 <= float(t.get("x")) <= 640 and 0 < float(t.get("y")) <= height for t in shapes(svg, "text"))
