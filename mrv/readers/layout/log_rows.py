"""What one row of a log amounts to: methane sent to a flare (CDM TOOL08), or heat put into steam (IAPWS-IF97)."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from methodologies.core.text import Catalog, joined
from mrv.readers.cells import Cell, is_blank, number, percentage, shown
from mrv.readers.layout.page import Page
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.labels import IGNORE, mentions
from mrv.readers.vocabulary.units import METHANE_DENSITY, Unit, find_unit, split_unit, unit_names

say = Catalog("mrv.readers", "logs")
say_of_cells = Catalog("mrv.readers", "cells")

_ATMOSPHERE = Decimal("0.101325")
_ZERO_CELSIUS = Decimal("273.15")
_CRITICAL_PRESSURE = 22.064
#: Gauges of saturated steam may read this many degrees below its boiling point.
_SATURATED_WITHIN = 3.0
_GAS_FLOWS = ("normal_volume_rate", "normal_volume", "volume_rate", "volume")
_STEAM_FLOWS = ("mass_rate", "mass")
#: What the unit of each column may measure.
MEASURES = {
    "gas_flow": _GAS_FLOWS,
    "steam_flow": _STEAM_FLOWS,
    "flow": (*_GAS_FLOWS, *_STEAM_FLOWS),
    "pressure": ("pressure", "gauge_pressure"),
    "feedwater_pressure": ("pressure", "gauge_pressure"),
    "temperature": ("temperature",),
    "feedwater": ("temperature",),
    "methane": ("share",),
    "moisture": ("share",),
}


#: What a row amounts to, by reading and in its own unit.
Flows = dict[str, Decimal]
Row = list[Cell]


class Column(NamedTuple):
    """`at` is its place in a row."""

    at: int
    headings: list[Cell]
    unit: str

    @property
    def heading(self) -> Cell:
        return self.headings[-1]


def log_kind(roles: Collection[str]) -> str:
    """``flare``, ``steam``, or nothing if these columns are too few for either."""
    if "methane" in roles and {"flow", "gas_flow"} & set(roles):
        return "flare"
    has_state = {"pressure", "temperature"} <= set(roles)
    return "steam" if has_state and ("steam_flow" in roles or {"flow", "feedwater"} <= set(roles)) else ""


@dataclass(frozen=True)
class Gauges:
    """The columns of one flare or boiler. `gives` has the unit of each reading, and `working` how it comes about.

    A row's `flows` are for each hour if `is_rate`, otherwise for the row's interval.
    """

    kind: str
    label: str
    gives: dict[str, str]
    working: dict[str, str]
    columns: dict[str, int]
    flows: Callable[[Row], Flows | None]
    is_rate: bool


class _Blank(Exception):
    """The row lacks a cell that it needs, or has one that cannot be read."""


class _Meter:
    """Reads the cells of a log's rows in t, m³, MPa absolute, °C and fractions."""

    def __init__(self, page: Page, columns: dict[str, Column], flows: tuple[str, ...]) -> None:
        self.page = page
        self.columns = {role: column.at for role, column in columns.items()}
        self.headings = {role: column.headings for role, column in columns.items()}
        self.units: dict[str, Unit] = {}
        self.is_usable = True
        for role, measures in (MEASURES | {"flow": flows}).items():
            if role in columns and role not in ("gas_flow", "steam_flow"):
                self._find_unit(role, columns[role].unit, measures)

    def _find_unit(self, role: str, text: str, measures: tuple[str, ...]) -> None:
        labels = (split_unit(cell.text)[0] for cell in reversed(self.headings[role]))
        label, usual = shown(next(filter(None, labels), role)), unit_names(*measures)
        if not text:
            self.refuse(role, Unreadable(say_of_cells("no_unit", label=label, units=joined(usual[:4]))))
        elif (unit := find_unit(text)) is None or unit.measure not in measures:
            self.refuse(role, Unreadable(say("wrong_unit", label=label, unit=shown(text), units=joined(usual))))
        else:
            self.units[role] = unit

    def refuse(self, role: str, error: Unreadable) -> None:
        self.page.refuse(self.headings[role][-1], error.cause, "unit")
        self.is_usable = False

    def mentions(self, role: str, word: str) -> bool:
        return mentions(word, *(cell.text for cell in self.headings[role]))

    def fault(self, row: Row, role: str, error: Unreadable) -> _Blank:
        cause = say("about", label=shown(self.headings[role][-1].text), cause=error.cause)
        self.page.refuse(row[self.columns[role]], cause)
        return _Blank()

    def value(self, row: Row, role: str) -> Decimal:
        text = row[self.columns[role]].text
        if is_blank(text):
            if role == "flow" and self.page.blank_is_zero:
                return Decimal(0)
            raise _Blank
        try:
            if self.units[role].measure != "share":
                return number(text, self.page.style, signed=role != "flow") * self.units[role].size
            share, has_sign = percentage(text, self.page.style)
            fraction = share * (1 if has_sign else self.units[role].size) / 100
            if fraction > 1:
                raise Unreadable(say("over_whole", text=shown(text)))
            return fraction
        except Unreadable as error:
            raise self.fault(row, role, error) from None

    def pressure(self, row: Row, role: str, gauge_below: Decimal) -> Decimal:
        """A pressure that is marked neither way is a gauge's only where it is too low to be absolute."""
        value = self.value(row, role)
        is_gauge = self.units[role].measure == "gauge_pressure" or self.mentions(role, "gauge")
        return (
            value + _ATMOSPHERE if is_gauge or (value < gauge_below and not self.mentions(role, "absolute")) else value
        )

    def gauges(
        self, kind: str, gives: dict[str, tuple[str, str]], amounts: Callable[[Row, Decimal], list[Decimal]]
    ) -> Gauges | None:
        def flows(row: Row) -> Flows | None:
            try:
                flow = self.value(row, "flow")
                found = amounts(row, flow) if flow else [Decimal(0)] * len(gives)
            except _Blank:
                return None
            return dict(zip(gives, found, strict=False))

        if not self.is_usable:
            return None
        label = " ".join(cell.text for cell in self.headings["flow"])
        units, working = ({name: each[side] for name, each in gives.items()} for side in (0, 1))
        return Gauges(kind, label, units, working, self.columns, flows, self.units["flow"].measure.endswith("_rate"))


def flare_gauges(page: Page, columns: dict[str, Column]) -> Gauges | None:
    columns = columns | {"flow": columns.get("gas_flow") or columns["flow"]}
    stated = "".join(cell.text for cell in columns["flow"].headings)
    unit = find_unit(columns["flow"].unit)
    is_normal = mentions("normal", stated) or not (unit and unit.measure.startswith("volume"))
    needed = {role: each for role, each in columns.items() if not is_normal or role not in ("pressure", "temperature")}
    meter = _Meter(page, needed, _GAS_FLOWS)
    if "flame" not in columns and page.table.rule.means != "methane_flared":
        meter.refuse("flow", Unreadable(say("not_a_flare")))
    elif "flame" not in columns:
        page.notes.warn(page.sheet.origin, say("no_flame"))
    is_actual = (
        "flow" in meter.units and meter.units["flow"].measure.startswith("volume") and not mentions("normal", stated)
    )
    if is_actual and not {"pressure", "temperature"} <= set(needed):
        meter.refuse("flow", Unreadable(say("not_normal", label=shown(split_unit(stated)[0]))))

    def amounts(row: Row, flow: Decimal) -> list[Decimal]:
        if is_actual:
            pressure, kelvin = (
                meter.pressure(row, "pressure", _ATMOSPHERE / 2),
                _ZERO_CELSIUS + meter.value(row, "temperature"),
            )
            if not (0 < pressure < 2 and 200 < kelvin < 400):
                raise meter.fault(row, "temperature", Unreadable(say("no_such_gas")))
            flow *= pressure / _ATMOSPHERE * _ZERO_CELSIUS / kelvin
        if "moisture" in columns and not mentions("dry", stated):
            flow *= 1 - meter.value(row, "moisture")
        methane = flow * meter.value(row, "methane") * METHANE_DENSITY
        return [methane, Decimal(0) if _is_lit(meter, row) else methane] if "flame" in columns else [methane]

    working = f"V × φ(CH4) × {METHANE_DENSITY.scaleb(3).normalize()} kg/Nm3"
    names = ["methane_flared", "methane_unburnt"] if "flame" in columns else ["methane_flared"]
    return meter.gauges("flare", dict.fromkeys(names, ("t", working)), amounts)


def _is_lit(meter: _Meter, row: Row) -> bool:
    cell = row[meter.columns["flame"]]
    flame = meter.page.table.values.get(cell.text)
    if is_blank(cell.text) or flame == IGNORE:
        raise _Blank
    if flame not in ("lit", "out"):
        meter.page.ask(cell, cell.text, "flames")
        raise meter.fault(row, "flame", Unreadable(say("unknown_flame", text=shown(cell.text))))
    return flame == "lit"


def steam_gauges(page: Page, columns: dict[str, Column]) -> Gauges | None:
    columns = columns | {"flow": columns.get("steam_flow") or columns["flow"]}
    meter = _Meter(page, columns, _STEAM_FLOWS)
    if "feedwater" not in columns:
        meter.refuse("flow", Unreadable(say("lacks.feedwater")))

    def amounts(row: Row, flow: Decimal) -> list[Decimal]:
        pressure = float(meter.pressure(row, "pressure", Decimal(0)))
        feed = (
            float(meter.pressure(row, "feedwater_pressure", Decimal(0)))
            if "feedwater_pressure" in columns
            else pressure
        )
        enthalpies = []
        for role, state, at in (("temperature", _steam, pressure), ("feedwater", _water, feed)):
            try:
                enthalpies.append(Decimal(f"{state(at, float(meter.value(row, role))):.6f}"))
            except Unreadable as error:
                raise meter.fault(row, role, error) from None
        return [flow * (enthalpies[0] - enthalpies[1]) / 1000]

    return meter.gauges("steam", {"heat_generated": ("GJ", "m × (h(p, T) − h(p, T₀))")}, amounts)


def _boiling_point(pressure: float, temperature: float) -> float:
    import seuif97

    if not (0.001 <= pressure < _CRITICAL_PRESSURE and 0 < temperature <= 800):
        raise Unreadable(say("no_such_state", pressure=f"{pressure:g}", temperature=f"{temperature:g}"))
    return float(seuif97.px2t(pressure, 1))


def _steam(pressure: float, temperature: float) -> float:
    """In kJ/kg."""
    import seuif97

    boiling = _boiling_point(pressure, temperature)
    if temperature < boiling - _SATURATED_WITHIN:
        raise Unreadable(
            say("not_steam", temperature=f"{temperature:g}", pressure=f"{pressure:g}", boiling=f"{boiling:.1f}")
        )
    return float(seuif97.pt2h(pressure, temperature) if temperature > boiling + 0.001 else seuif97.px2h(pressure, 1))


def _water(pressure: float, temperature: float) -> float:
    """In kJ/kg."""
    import seuif97

    boiling = _boiling_point(pressure, temperature)
    if temperature > boiling - 0.001:
        raise Unreadable(
            say("not_water", temperature=f"{temperature:g}", pressure=f"{pressure:g}", boiling=f"{boiling:.1f}")
        )
    return float(seuif97.pt2h(pressure, temperature))
