"""Units that a caption states for a whole table."""

import pytest

from mrv.readers.vocabulary.units import caption_units, find_unit


def read(caption):
    return [unit.name if unit else "?" for unit in map(find_unit, caption_units(caption))]


@pytest.mark.parametrize(
    ("caption", "expected"),
    [
        ("单位:吨、万kWh", ["t", "万kWh"]),
        ("单位:吨 万 kWh", ["t", "万kWh"]),
        ("单位:万 t", ["万吨"]),
        ("单位:万 吨 制表人:某某", ["万吨"]),
        ("单位:10⁴ t", ["万吨"]),
        ("单位:kWh ×10000", ["?"]),
        ("Unit: 10,000 tons", ["万吨"]),
        ("Waste treated (10 000 tons)", ["万吨"]),
        ("Unit: thousand tonnes", ["kt"]),
        ("Weights (in metric tons)", ["t"]),
        ("单位:垃圾量 吨,发电量 万度", ["t", "万kWh"]),
        ("单位:万兴公司 重量单位:吨 2019年", ["t"]),
        ("Composition (wet basis %)", ["%"]),
        ("单位:t、kWh(万)", ["?"]),
        ("单位:某公司", []),
        ("单位:元/t", []),
        ("二期(设计 1800 t)", []),
    ],
)
def test_a_unit_is_read_whole(caption, expected):
    assert read(caption) == expected


@pytest.mark.parametrize(
    "phrase",
    [
        "million t",
        "百万 吨",
        "十万t",
        "'000 t",
        "10^5 t",
        "dry tons",
        "tonnes per day",
        "吨 / 车",
        "t (thousands)",
        "万(kWh)",
    ],
)
def test_an_unknown_scale_or_rate_is_never_dropped(phrase):
    assert read(f"Unit: {phrase}") in ([], ["?"])
    assert read(f"Unit: {phrase}, MWh") in (["MWh"], ["?"])
