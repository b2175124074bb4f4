"""Charts as self-contained inline SVG, for reports and web pages.

They use presentation attributes only, so they also render in typst and under a strict content security policy.
An unknown value (None) is marked as unknown, and never drawn as zero.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from mrv.reporting.charts.canvas import GRID, HEIGHT, INK, WIDTH, Canvas, Label, Scale, colour, text_width
from mrv.reporting.numbers import UNKNOWN

_ROW, _LINE, _MOST_LINES = 24, 13, 3
#: Categories that each have fewer pixels than this are taken to be short labels.
_NAME_ROOM = 80
#: What a line may not break within: a Latin word or a number, with its punctuation. Any other character stands alone.
_WORD = re.compile(r"(?:[!-\u024f]+|.)[，；：、）]?\s*")


@dataclass(frozen=True, slots=True)
class Series:
    """One value for each category. Bars of one `stack` stand on each other, the negative ones below the axis.

    `dashed` is for a line, and `colour` replaces the palette's. A series with no name is not in the legend.
    """

    name: Label
    values: Sequence[float | None]
    stack: str = ""
    dashed: bool = False
    colour: str = ""


@dataclass(frozen=True, slots=True)
class _Bar:
    """A bar of series number `series`, in place number `slot` of its category."""

    series: int
    category: int
    slot: int
    start: float
    value: float | None

    @property
    def end(self) -> float:
        return self.start + (self.value or 0)


def bar_chart(
    title: Label, categories: Sequence[Label], series: Sequence[Series], unit: Label = "", *, across: int = WIDTH
) -> Markup:
    """Upright bars: side by side within a category, or stacked where series share a `stack`.

    A phone needs fewer pixels `across`, or the lettering shrinks with the chart.
    """
    bars, slots = _bars(series)
    canvas, top = _begin(title, series, unit, lines=False, across=across)
    scale, left, step = _upright_axes(canvas, top, categories, [bar.end for bar in bars])
    width = min(step * 0.76 / slots, 46)
    for bar in bars:
        x = left + step * (bar.category + 0.5) + width * (bar.slot - slots / 2)
        if bar.value is not None:
            low, high = sorted((scale(bar.start), scale(bar.end)))
            canvas.box(x + width * 0.04, low, width * 0.92, high - low, _colour(series, bar.series))
        elif _is_alone(bar, bars):
            canvas.text(x + width / 2, scale(0) - 5, UNKNOWN, "middle")
    canvas.line(left, scale(0), across, scale(0), INK)
    return canvas.svg(HEIGHT)


def line_chart(title: Label, categories: Sequence[Label], series: Sequence[Series], unit: Label = "") -> Markup:
    """Lines over evenly spaced categories. A line breaks at an unknown value."""
    canvas, top = _begin(title, series, unit, lines=True)
    values = [value for one in series for value in one.values if value is not None]
    scale, left, step = _upright_axes(canvas, top, categories, values)
    canvas.line(left, scale(0), WIDTH, scale(0), INK)
    for number, one in enumerate(series):
        points = [None if v is None else (left + step * (i + 0.5), scale(v)) for i, v in enumerate(one.values)]
        for run in _runs(points):
            canvas.polyline(run, _colour(series, number), dashed=one.dashed, dots=step > 14 or len(run) == 1)
    return canvas.svg(HEIGHT)


def horizontal_bar_chart(
    title: Label, categories: Sequence[Label], series: Sequence[Series], unit: Label = "", *, across: int = WIDTH
) -> Markup:
    """A row for each category, which suits long names. Two series in one `stack` make a tornado."""
    bars, slots = _bars(series)
    canvas, top = _begin(title, series, "", lines=False, across=across)
    ends = [bar.end for bar in bars]
    tick_width = max(text_width(label) for _, label in Scale.over(ends, 0, 1, steps=4).ticks())
    room = min(max(map(text_width, categories), default=0) + 1, across * 0.46)
    left, right = max(room + 10, tick_width / 2), across - max(34, tick_width / 2)
    names = [_wrapped(category, room) for category in categories]
    row = max(_ROW, 12 * slots + 8, _LINE * max(map(len, names), default=0) + 6)
    bottom = top + row * len(categories)
    scale = Scale.over(ends, left, right, steps=4)
    every = int((tick_width + 4) // (scale(scale.step) - scale(0))) + 1
    for number, (tick, label) in enumerate(scale.ticks(), scale.first):
        canvas.line(scale(tick), top, scale(tick), bottom, GRID)
        if number % every == 0:
            canvas.text(scale(tick), bottom + 16, label, "middle")
    for number, lines in enumerate(names):
        first = top + row * (number + 0.5) + 4 - _LINE * (len(lines) - 1) / 2
        for at, line in enumerate(lines):
            canvas.text(left - 8, first + _LINE * at, line, "end", room=room)
    height = (row - 8) / slots
    for bar in bars:
        y = top + row * bar.category + 4 + height * bar.slot
        if bar.value is not None:
            low, high = sorted((scale(bar.start), scale(bar.end)))
            canvas.box(low, y, high - low, height, _colour(series, bar.series))
        elif _is_alone(bar, bars):
            canvas.text(scale(0) + 5, y + height / 2 + 4, UNKNOWN)
    canvas.line(scale(0), top, scale(0), bottom, INK)
    canvas.text((left + right) / 2, bottom + 33, unit, "middle")
    return canvas.svg(bottom + 40)


def _wrapped(label: Label, room: float) -> list[str]:
    """The last line takes all that is left, to be shortened if it must."""
    lines = [""]
    for word in _WORD.findall(str(label)):
        if lines[-1] and len(lines) < _MOST_LINES and text_width((lines[-1] + word).rstrip()) > room:
            lines.append("")
        lines[-1] += word
    return [line.rstrip() for line in lines]


def _colour(series: Sequence[Series], number: int) -> str:
    return series[number].colour or colour(number)


def _bars(series: Sequence[Series]) -> tuple[list[_Bar], int]:
    """Every bar, and how many stand side by side."""
    slots: dict[str | int, int] = {}
    reached: dict[tuple[int, int, bool], float] = {}
    bars = []
    for number, one in enumerate(series):
        slot = slots.setdefault(one.stack or number, len(slots))
        for category, value in enumerate(one.values):
            pile = category, slot, (value or 0) < 0
            bars.append(_Bar(number, category, slot, reached.get(pile, 0), value))
            reached[pile] = bars[-1].end
    return bars, len(slots) or 1


def _is_alone(bar: _Bar, bars: Sequence[_Bar]) -> bool:
    """Whether nothing is drawn in this bar's place."""
    return all(other.value is None for other in bars if (other.category, other.slot) == (bar.category, bar.slot))


def _runs(points: Sequence[tuple[float, float] | None]) -> Iterator[list[tuple[float, float]]]:
    run: list[tuple[float, float]] = []
    for point in [*points, None]:
        if point:
            run.append(point)
        elif run:
            yield run
            run = []


def _begin(
    title: Label, series: Sequence[Series], unit: Label, *, lines: bool, across: int = WIDTH
) -> tuple[Canvas, float]:
    """A canvas with the legend and the unit, and the height at which the plot begins below them."""
    canvas, x, y = Canvas(title, across), 0.0, 0.0
    for number, one in enumerate(series):
        if not str(one.name):
            continue
        width = min(text_width(one.name), across - 26) + 26
        if not y or x + width > across:
            x, y = 0, y + 18
        if lines:
            canvas.polyline([(x, y - 9), (x + 18, y - 9)], _colour(series, number), dashed=one.dashed, dots=False)
        else:
            canvas.box(x + 6, y - 15, 12, 12, _colour(series, number))
        canvas.text(x + 23, y - 5, one.name, room=across - 26)
        x += width + 14
    if str(unit):
        y += 18
        canvas.text(0, y - 3, unit)
    return canvas, y + 12


def _upright_axes(
    canvas: Canvas, top: float, categories: Sequence[Label], values: Sequence[float]
) -> tuple[Scale, float, float]:
    """Draws the grid and the labels. Returns the scale, the plot's left edge and a category's width."""
    scale = Scale.over(values, HEIGHT - 26, top, steps=5)
    left = max(text_width(label) for _, label in scale.ticks()) + 12
    for tick, label in scale.ticks():
        canvas.line(left, scale(tick), canvas.width, scale(tick), GRID)
        canvas.text(left - 7, scale(tick) + 4, label, "end")
    step = (canvas.width - left) / (len(categories) or 1)
    widest = max(map(text_width, categories), default=0) + 8
    # Short labels, such as years, may be thinned out. A name is shortened instead, since each one matters.
    every = int(widest // step) + 1 if len(categories) > canvas.width // _NAME_ROOM else 1
    for number in range(every // 2, len(categories), every):
        x, category = left + step * (number + 0.5), categories[number]
        if every == 1 or text_width(category) / 2 <= min(x, canvas.width - x):
            canvas.text(x, HEIGHT - 8, category, "middle", room=step * every - 4)
    return scale, left, step
