"""Labels, captions and densities, from which units are taken."""

from decimal import Decimal

from fuzz.harnesses.common import AWKWARD, cells_in, words
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.units import caption_units, checked_density, conversion, find_unit, split_unit, units_of

SEEDS = [
    text.encode("utf-8")
    for text in (
        "上网电量（万kWh）",
        "发电量万度\n入炉吨数",
        "diesel [10^4 t, dry]\npressure (kPa(g))",
        "单位：吨、万kWh 电量:MWh",
        "Waste (million t per day); units: '000 kg",
        "生产月报（设计 1200 t/d）",
        "0.84\n840 kg/m³",
        "10⁴Nm³",
    )
]
WORDS = [
    *words("t kg 吨 万 千 亿 kWh m³ Nm3 10^4 10⁴ × 每 per in 单位 unit 设计 [ ] 【 】 、 _ 量 g/cm3"),
    " ",
    *AWKWARD,
]


def check(data: bytes) -> None:
    for text in cells_in(data):
        label, unit = split_unit(text)
        assert find_unit(unit) if unit else label == text
        stated = caption_units(text)
        assert len(stated) == 1 or all(map(find_unit, stated)), "an unknown unit must stand alone"
        for name in ("waste_fed", "electricity_exported", "diesel", "natural_gas"):
            _check_conversion(name, unit or text)
        _check_density(text)


def _check_density(text: str) -> None:
    try:
        density = checked_density(text)
    except Unreadable:
        return
    assert Decimal("0.4") <= density <= Decimal("1.2")
    assert checked_density(str(density)) == density


def _check_conversion(name: str, text: str) -> None:
    try:
        factor = conversion(name, text)
    except Unreadable:
        return
    unit = find_unit(text)
    assert unit and unit.name in units_of(name)
    assert factor.is_finite() and factor > 0 and factor == conversion(name, unit.name)
