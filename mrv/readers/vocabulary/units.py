"""Units as plants spell them, and exact conversion into the unit in which each reading is stored."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache

from methodologies.core.text import Catalog, joined, packaged_toml
from methodologies.vocabulary import READINGS
from mrv.readers.cells import number, shown
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.script import simplified

say = Catalog("mrv.readers", "cells")

#: Tonnes in a cubic metre of methane at 0 °C and 101,325 Pa (CDM TOOL08).
METHANE_DENSITY = Decimal("0.000716")
_GJ_PER_KWH = Decimal("0.0036")
LIQUID_FUELS = ("crude_oil", "fuel_oil", "gasoline", "diesel", "kerosene", "other_oil", "lpg")
#: In kg/L: from liquefied petroleum gas to heavy fuel oil, with a margin.
_DENSITIES = (Decimal("0.4"), Decimal("1.2"))
_DENSITY_UNITS = {"": 1, "kgl": 1, "gml": 1, "gcm3": 1, "tm3": 1, "kgm3": 1000, "gl": 1000}

_BRACKETED = re.compile(r"[(\[【]((?:[^()\[\]【】]|\([aAgG]\))*)[)\]】]")
_UNIT_WORD = r"(?:计量单位|重量单位|单位|units?)\s*(?::|为|is\b)?\s*"
_SCALE = (
    r"[x×*]?\s*(?:[十百千万萬亿億兆]+|(?:thousand|million|billion)s?|(?<![\d.])(?:10(?:0+|\^?[2-9²³⁴⁶⁸])|1e\d|'?000s?))"
)
_SCALES = re.compile(f"(?i){_SCALE}$")
_RATE = re.compile(f"(?i)/|每|per\\b|an?\\s|[x×*]\\s*\\d|(?:in )?{_SCALE}$")
_CAPACITY = re.compile(r"(?i)(?:设计|规模|能力|额定|处理量|design|capacity)[^()\d]{0,8}[\d,. ]+[^\s(),;]*")
_QUALIFIER = re.compile("(?i)(?!(?:in|and|are|metric)$)[a-z.]+")


@dataclass(frozen=True, slots=True)
class Unit:
    """`size` is in the first unit of its `measure`."""

    name: str
    measure: str
    size: Decimal


@lru_cache(maxsize=2**14)
def _key(text: str) -> str:
    text = re.sub("10([³⁴⁶⁸])", r"10^\1", text)
    text = re.sub(r"[\s.·•⋅*×]|(?<=w)-(?=h)", "", unicodedata.normalize("NFKC", simplified(text)).casefold())
    return re.sub(r"^(?:x?10\^?4|x?10000|1e4)(?=\D)", "10^4", text.replace("m^3", "m3"))


@cache
def _units() -> dict[str, Unit]:
    return {
        _key(spelling): Unit(name, measure, Decimal(row["size"]))
        for measure, table in packaged_toml("mrv.readers.vocabulary", "units.toml").items()
        for name, row in table.items()
        for spelling in [name, *row["also"]]
        if spelling != "-"
    }


def find_unit(text: str) -> Unit | None:
    return _units().get(_key(text))


def unit_names(*measures: str) -> list[str]:
    units = dict.fromkeys(_units().values())
    return [unit.name for measure in measures for unit in units if unit.measure == measure]


@lru_cache(maxsize=2**14)
def split_unit(text: str) -> tuple[str, str]:
    """A label without its unit, and the unit: from ``a (t)``, ``a [t]``, ``a/t``, ``a_t`` or ``发电量万度``."""
    if find_unit(text):
        return "", text
    if found := re.search("(吨|公斤|立方|升)数$", simplified(text)):
        return text, found[1]
    for bracket in reversed(list(_BRACKETED.finditer(text))):
        pieces = [_without_unit_word(piece) for piece in re.split("[,;、]", bracket[1])]
        if unit := next(filter(find_unit, pieces), None):
            kept = "".join(f"({piece})" for piece in pieces if piece != unit)
            return (text[: bracket.start()] + kept + text[bracket.end() :]).strip(), unit
    for cut in range(max(1, len(text) - 14), len(text)):
        before, unit = text[cut - 1], text[cut:].strip()
        is_apart = before in " /,_:量重" or (not before.isascii() and unit[:1].isascii())
        if is_apart and find_unit(unit) and not re.search(f"(?i)(?:{_SCALE}|10\\S*)\\s*$", text[:cut]):
            return text[:cut].rstrip(" /,_:"), unit
    return text, ""


def _without_unit_word(text: str) -> str:
    return re.sub(f"(?i)^{_UNIT_WORD}", "", simplified(text).strip())


def caption_units(text: str) -> list[str]:
    """The units that a title or a line such as ``单位：吨、万kWh`` states. 单位 also means the reporting firm.

    Where a unit has a scale or a rate that we do not know (``million t``, ``t per day``), that phrase is all that is
    returned, and `find_unit` does not know it.
    """
    text = re.sub(r"(?<=\d)[, ](?=000)", "", _CAPACITY.sub("", simplified(text)))
    lines = [found[1] for found in (*re.finditer(f"(?i){_UNIT_WORD}([^()]+)", text), *_BRACKETED.finditer(text))]
    phrases = [_without_unit_word(one) for line in lines for one in re.split("[,;、。，；]", line)]
    phrases += [
        found[1] for found in re.finditer(r"(?<!单位):\s*([^\s,;、。:()]+)", text) if find_unit(found[1])
    ]  # 电量:万kWh
    units = [unit for phrase in phrases for unit in _units_in(phrase.split())]
    if units and (scales := [phrase for phrase in phrases if re.fullmatch(f"(?i)(?:in )?{_SCALE}", phrase)]):
        return [f"{units[0]} ({scales[0]})"]
    return [unit for unit in units if not find_unit(unit)][:1] or units


def _units_in(words: list[str]) -> Iterator[str]:
    """Each longest run of words that is a unit, or the whole phrase where a word beside it changes its meaning."""
    start, before = 0, ""
    while start < len(words):
        end = next((end for end in range(len(words), start, -1) if find_unit(" ".join(words[start:end]))), start + 1)
        label, unit = split_unit(" ".join(words[start:end]))
        before, after = label or before, " ".join(words[end:])
        is_qualified = not label and unit != "%" and _QUALIFIER.fullmatch(before)
        if unit and (_SCALES.search(before) or _RATE.match(after) or is_qualified):
            yield " ".join(words)
        # A figure before it makes a quantity, and another unit a rate: 1800 t, 元/t.
        elif unit and not before[-1:].isdigit() and not find_unit(label):
            yield unit
        start, before = end, "" if unit else words[start]


def _factors(name: str) -> dict[str, Decimal | None]:
    """For each measure that a reading may come in, the factor into its own. None stands for a density."""
    factors: dict[str, Decimal | None] = {_units()[_key(READINGS[name].unit)].measure: Decimal(1)}
    if name in LIQUID_FUELS:
        factors["volume"] = None
    elif name.startswith("methane_"):
        factors["normal_volume"] = METHANE_DENSITY
    elif READINGS[name].unit == "GJ":
        factors["energy"] = _GJ_PER_KWH
    elif name == "natural_gas":
        # A billed m³ holds a little less than a normal one, so this errs toward more fuel.
        factors["volume"] = Decimal(1)
    elif name == "wastewater":
        # Leachate is a little denser than water, so this errs toward more wastewater.
        factors["mass"] = Decimal(1)
    return factors


def units_of(name: str, *, with_density: bool = False) -> list[str]:
    """The units that a reading accepts, its own first. A fuel's volumes are among them only `with_density`."""
    measures = [measure for measure, factor in _factors(name).items() if factor or with_density]
    return list(dict.fromkeys([READINGS[name].unit, *unit_names(*measures)]))


def fits(name: str, text: str) -> bool:
    unit = find_unit(text)
    return unit is not None and unit.measure in _factors(name)


@lru_cache(maxsize=2**10)
def conversion(name: str, text: str, density: Decimal | None = None) -> Decimal:
    """What to multiply a figure in this unit by."""
    unit, quantity = find_unit(text), READINGS[name]
    if unit is None or not fits(name, text):
        raise Unreadable(say("wrong_unit", label=quantity.label, unit=shown(text), units=joined(units_of(name))))
    factor = _factors(name)[unit.measure] or density
    if factor is None:
        raise Unreadable(say("no_density", label=quantity.label, unit=text, name=name))
    return unit.size * factor / _units()[_key(quantity.unit)].size


def checked_density(text: str) -> Decimal:
    """In kg/L, unless it names its unit."""
    digits = text[: len(text) - len(text.lstrip("0123456789."))]
    divisor = _DENSITY_UNITS.get(_key(text[len(digits) :]).replace("/", ""))
    if not digits or not divisor or not _DENSITIES[0] <= number(digits) / divisor <= _DENSITIES[1]:
        raise Unreadable(say("bad_density", text=text))
    return number(digits) / divisor


def stated_density(density: Decimal) -> Decimal:
    """In kg/L. A fuel's density is near 0.8 in kg/L and near 800 in kg/m³, so its size tells which it is in."""
    return checked_density(f"{density:f}kg/m3" if density > 100 else f"{density:f}")
