"""What charts are drawn with: SVG shapes, a palette, and a scale with round ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from markupsafe import Markup, escape

from methodologies.core.text import Text
from mrv.reporting.document.lettering import em_width, printable, scripted
from mrv.reporting.numbers import fixed

Label: TypeAlias = Text | str

WIDTH, HEIGHT = 640, 255
INK, GRID = "#46525c", "#dfe4e8"
#: Neighbours differ in lightness too, so that they can be told apart in grey print.
PALETTE = ("#1f5c73", "#d9903f", "#7fb3a3", "#8c4a52", "#a9b6c2", "#5d7f3a", "#e3c77d", "#66588f", "#c9ddd6", "#333b42")

_SIZE = 11.5
#: The reader's machine chooses the font, and a fallback such as DejaVu Sans is up to this much wider than ours.
_WIDE_FONT = 1.2
_SHIFTS = {"sub": "-2", "sup": "4"}
_FONTS = "'Noto Sans SC', 'Noto Sans CJK SC', 'Microsoft YaHei', 'PingFang SC', sans-serif"


def colour(number: int) -> str:
    return PALETTE[number % len(PALETTE)]


def text_width(label: Label) -> float:
    """The room that a label needs in any font."""
    return em_width(str(label)) * _SIZE * _WIDE_FONT


@dataclass(frozen=True, slots=True)
class Scale:
    """From `first` steps to `last` steps of size `step`, laid between two coordinates. It always holds zero."""

    first: int
    last: int
    step: float
    start: float
    end: float

    @classmethod
    def over(cls, values: Sequence[float], start: float, end: float, steps: int) -> "Scale":
        low, high = min([0, *values]), max([0, *values])
        rough = (high - low) / steps or 1
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * 0.8)
        first = math.floor(low / step)
        return cls(first, max(math.ceil(high / step), first + 1), step, start, end)

    def __call__(self, value: float) -> float:
        return self.start + (value / self.step - self.first) / (self.last - self.first) * (self.end - self.start)

    def ticks(self) -> list[tuple[float, str]]:
        places = max(0, -math.floor(math.log10(self.step)))
        return [(n * self.step, fixed(n * self.step, places)) for n in range(self.first, self.last + 1)]


class Canvas:
    """Collects shapes. `title` is what a screen reader says."""

    def __init__(self, title: Label, width: int = WIDTH) -> None:
        self.width = width
        self._title = printable(str(title))
        self._shapes = [_element("title", self._title)]

    def box(self, x: float, y: float, width: float, height: float, fill: str) -> None:
        self._shapes.append(_element("rect", x=x, y=y, width=width, height=height, fill=fill))

    def line(self, x1: float, y1: float, x2: float, y2: float, stroke: str) -> None:
        self._shapes.append(_element("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke))

    def polyline(self, points: Sequence[tuple[float, float]], stroke: str, *, dashed: bool, dots: bool) -> None:
        path, dashes = " ".join(f"{x:.1f},{y:.1f}" for x, y in points), "6 4" if dashed else "none"
        self._shapes.append(
            _element("polyline", points=path, fill="none", stroke=stroke, stroke_width=2, stroke_dasharray=dashes)
        )
        self._shapes.extend(_element("circle", cx=x, cy=y, r=3, fill=stroke) for x, y in points if dots)

    def text(self, x: float, y: float, label: Label, anchor: str = "start", room: float = WIDTH) -> None:
        """A label wider than `room` is shortened."""
        words = printable(str(label))
        while len(words) > 1 and text_width(words) > room:
            words = words[:-2] + "…"
        self._shapes.append(_element("text", _with_scripts(words), x=x, y=y, text_anchor=anchor))

    def svg(self, height: float) -> Markup:
        size = {"viewBox": f"0 0 {self.width} {height:.0f}", "width": self.width, "height": round(height)}
        lettering = {"font_family": _FONTS, "font_size": _SIZE, "fill": INK}
        meaning = {"xmlns": "http://www.w3.org/2000/svg", "class": "chart", "role": "img", "aria_label": self._title}
        return _element("svg", Markup().join(self._shapes), **meaning, **size, **lettering)


def _with_scripts(words: str) -> Markup:
    return Markup().join(
        escape(plain) + (_element("tspan", digit, baseline_shift=_SHIFTS[tag], font_size="8.5") if tag else "")
        for plain, tag, digit in scripted(words)
    )


def _element(tag: str, content: str = "", /, **attributes: object) -> Markup:
    pairs = Markup().join(
        Markup(' {}="{}"').format(name.replace("_", "-"), f"{value:.1f}" if isinstance(value, float) else value)
        for name, value in attributes.items()
    )
    return Markup("<{0}{1}>{2}</{0}>").format(tag, pairs, content)
