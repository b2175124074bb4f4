"""The units and densities of figures that have none: from the table's captions, or else from the user."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal

from methodologies.core.text import Catalog
from mrv.readers.cells import shown
from mrv.readers.detection.captions import Captions
from mrv.readers.detection.topics import POWER_ACTIONS
from mrv.readers.notes import Unreadable
from mrv.readers.options import EVERY, Options
from mrv.readers.vocabulary.labels import key, pattern
from mrv.readers.vocabulary.script import simplified
from mrv.readers.vocabulary.units import LIQUID_FUELS, find_unit, fits, split_unit, stated_density, units_of
from mrv.readers.vocabulary.words import title_words

say = Catalog("mrv.readers", "cells")

_UNIT_CAPTION_PIECES = re.compile(r"^.*?单位:|单位|[,;。、:()\s]|均?[为是以按]|计量?(?=[,;。、]|$)")
#: The words for a reading, other than its own name, that a caption may give a unit to.
_SUBJECTS = {
    "waste_received": {"waste", "municipal", "received"},
    "waste_fed": {"waste", "municipal", "fed"},
    "diesel": {"diesel", "oil"},
    "wastewater": {"leachate"},
    **{name: {"power", action} for action, name in POWER_ACTIONS.items()},
}


def unit_for(names: Iterable[str], written: str, captions: Captions, usual: Iterable[str], options: Options) -> str:
    """The unit of what goes by `names`, the first being its label: as written, or as a caption or the user says.

    `usual` are the units that it could be in. One that the file states is never overruled. Empty if nothing tells.
    """
    names, measures = list(names), {unit.measure for unit in map(find_unit, usual) if unit}

    def fitting(text: str) -> bool:
        return (unit := find_unit(text)) is not None and unit.measure in measures

    # A caption with a scale that we do not know may apply to any of its units.
    known = captions.units if all(map(find_unit, captions.units)) else []
    captioned = {find_unit(unit): unit for unit in known if fitting(unit)}
    stated = written or (next(iter(captioned.values())) if len(captioned) == 1 else "")
    given = next(filter(None, (options.units.get(key(name)) for name in names if key(name))), "")
    if given and fitting(stated) and find_unit(given) != find_unit(stated):
        raise Unreadable(say("unit_disagrees", label=shown(names[0]), stated=stated, given=given))
    return given or stated or next(filter(fitting, [options.units.get(EVERY, "")]), "")


def unit_by_subject(name: str, captions: Captions) -> str:
    """From a caption that gives each thing its own: 单位：垃圾 万吨；电量为万度；柴油以吨计."""
    found = set()
    for text in filter(pattern("unit_caption").search, captions.texts):
        subject = ""
        for piece in filter(None, _UNIT_CAPTION_PIECES.split(simplified(text))):
            label, unit = split_unit(piece)
            subject += label
            if unit:
                words = title_words(key(subject))
                is_named = {*words.names("thing"), *words.names("action")} & _SUBJECTS.get(name, {name})
                found |= {unit} if is_named and fits(name, unit) and not re.search(r"\d$", subject) else set()
                subject = ""
    return found.pop() if len(found) == 1 else ""


def usual_units(name: str, captions: Captions) -> list[str]:
    """Where a caption lists 吨 and m³, the tonnes are the waste's and the fuel's, and the cubic metres the water's."""
    every = units_of(name, with_density=True)
    own = find_unit(every[0])
    alike = [text for text in every if own and (unit := find_unit(text)) and unit.measure == own.measure]
    is_stated = any(find_unit(text) in map(find_unit, alike) for text in captions.units)
    has_litres = any((unit := find_unit(text)) and unit.name == "L" for text in captions.units)
    return alike if is_stated and not (name in LIQUID_FUELS and has_litres) else every


def densities_for(labels: Mapping[str, list[str]], captions: Captions, options: Options) -> dict[str, Decimal]:
    """By fuel, in kg/L. `labels` are those under which each reading stands."""
    found = {match[1] or match[2] for text in captions.texts if (match := pattern("density").search(text))}
    stated = Decimal(found.pop()) if len(found) == 1 else None
    fuels = [name for name in labels if name in LIQUID_FUELS]
    densities = {}
    for name in fuels:
        given = next(filter(None, (options.densities.get(key(each)) for each in [*labels[name], name, EVERY])), None)
        if stated and len(fuels) == 1 and not given:
            with suppress(Unreadable):
                given = stated_density(stated)
        if given:
            densities[name] = given
    return densities
