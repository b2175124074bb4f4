"""A scenario's mix and tonnage, read from CSV or Excel into what its TOML would have held."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from methodologies.core.problems import Refusal, suggest
from methodologies.core.text import Catalog, joined, packaged_toml
from methodologies.estimation.scenario import treatment_label
from methodologies.estimation.schema import FIRST_YEAR, LAST_YEAR
from methodologies.national.schema import TREATMENTS, blank_tonnage
from methodologies.vocabulary import MIX_TOLERANCE, WASTE_TYPES
from mrv.estimates.kinds import say
from mrv.estimates.labelled import Labelled, Line, find_labelled
from mrv.readers.cells import Cell, cell_range, is_blank, is_figure, number, percentage, shown
from mrv.readers.detection.samples import is_dry_basis
from mrv.readers.notes import Notes, Unreadable
from mrv.readers.vocabulary.labels import Labels, key, mentions
from mrv.readers.vocabulary.units import caption_units, find_unit, split_unit, unit_names
from mrv.records import Origin

common = Catalog("methodologies.core", "common")

_LABELS = Labels({})
_SPELLINGS = packaged_toml("mrv.estimates", "spellings.toml")


def read_mix(path: Path, sheet: str) -> tuple[dict[str, float], Origin]:
    """Percentages by waste type. Shares that add up to 1 are fractions, as Excel holds a cell shown in %."""
    table = find_labelled(path, sheet, _LABELS.waste_type, say("no_mix"))
    kinds = {n: kind for n, label in enumerate(table.labels) if (kind := _LABELS.waste_type(label.text))}
    lines = [line for line in table.lines if any(is_figure(line[n].text) for n in kinds)]
    notes, shares = Notes(), defaultdict[str, Decimal](Decimal)
    if len(lines) != 1:
        notes.refuse(table.sheet.origin, say("several_mixes", count=len(lines)) if lines else say("no_mix"))
        raise Refusal(*notes.problems)
    if dry := _dry_basis(table, lines[0], path):
        notes.refuse(table.sheet.origin, say("dry_basis", text=shown(dry)))
        raise Refusal(*notes.problems)
    _check_other_labels(table, lines, kinds, WASTE_TYPES, notes)
    cells = [lines[0][n] for n in kinds]
    for cell, kind in zip(cells, kinds.values(), strict=True):
        with _reading(cell, table, notes):
            if is_blank(cell.text):
                raise Unreadable(say("blank_share", label=WASTE_TYPES[kind]))
            shares[kind] += percentage(cell.text, table.style)[0]
    whole = float(sum(shares.values()))
    scale = 100 if whole < 2 and not any(cell.text.endswith("%") for cell in cells) else 1
    if not notes.problems and abs(whole * scale - 100) > MIX_TOLERANCE + 1e-9:
        message = common("monitoring.mix_sum", total=whole * scale, tolerance=MIX_TOLERANCE)
        notes.refuse(table.sheet.at(cell_range(cells)), message)
    if notes.problems:
        raise Refusal(*notes.problems)
    return {kind: float(share * scale) for kind, share in shares.items()}, table.sheet.origin


def read_tonnage(path: Path, sheet: str) -> tuple[list[dict[str, float]], Origin]:
    """A row for each year, in tonnes. A blank cell is left out of its row, and so stays unknown.

    A treatment that is blank throughout is refused, since without it the totals would look whole.
    """
    table = find_labelled(path, sheet, _treatment, say("no_tonnage"))
    notes = Notes()
    names = _treatment_places(table, notes)
    at_year = _year_place(table, names)
    lines = [
        line
        for line in table.lines
        if _year(line[at_year].text)
        or (any(is_figure(line[n].text) for n in names) and not _is_total(line[at_year].text))
    ]
    _check_other_labels(table, lines, {**names, at_year: "year"}, TREATMENTS, notes)
    sizes, style = _tonnes_per_unit(table, names, notes), table.style
    rows: dict[int, dict[str, float]] = {}
    for line in lines:
        row: dict[str, float] = {}
        with _reading(line[at_year], table, notes):
            row["year"] = year = _new_year(line[at_year].text, rows)
            rows[year] = row
        for n in (n for n in names if not is_blank(line[n].text)):
            with _reading(line[n], table, notes):
                row[f"{names[n]}_t"] = float(number(line[n].text, style) * sizes.get(n, 0))
    for n in (n for n in names if lines and all(is_blank(line[n].text) for line in lines)):
        notes.refuse(table.sheet.at(table.labels[n].address), blank_tonnage(names[n]))
    if notes.problems:
        raise Refusal(*notes.problems)
    return list(rows.values()), table.sheet.origin


READERS: Mapping[str, Callable[[Path, str], tuple[Any, Origin]]] = {"mix": read_mix, "tonnage": read_tonnage}


@contextmanager
def _reading(cell: Cell, table: Labelled, notes: Notes) -> Iterator[None]:
    try:
        yield
    except Unreadable as fault:
        notes.refuse(table.sheet.at(cell.address), fault.cause)


def _dry_basis(table: Labelled, shares: Line, path: Path) -> str:
    """The words that put the shares on a dry basis, if any do. Their own heading outweighs all others."""
    own = [cell.text for cell in shares]
    captions = () if mentions("wet", *own) else (*table.texts, table.sheet.origin.sheet, path.stem)
    return next((text for text in own if mentions("dry", text)), "") or next(filter(is_dry_basis, captions), "")


def _check_other_labels(
    table: Labelled, lines: list[Line], known: Mapping[int, str], names: Iterable[str], notes: Notes
) -> None:
    """Figures under any other label would be lost, unless it marks a total, a serial number or the like."""
    for n, label in enumerate(table.labels):
        figures = [line[n] for line in lines if is_figure(line[n].text)]
        if n in known or not figures:
            continue
        bare = split_unit(label.text)[0]
        if not label.text:
            notes.refuse(table.sheet.at(figures[0].address), say("no_label", text=shown(figures[0].text)))
        elif not (_is_total(bare) or _LABELS.find("headings", bare) or _LABELS.find("sample_headings", bare)):
            message = say("unknown_label", label=shown(label.text), way_out=suggest(bare, names))
            notes.refuse(table.sheet.at(label.address), message)


@cache
def _treatment_spellings() -> dict[str, str]:
    return {
        key(text): name
        for name in TREATMENTS
        for text in (name, treatment_label(name).en, treatment_label(name).zh, *_SPELLINGS["treatments"][name])
    }


def _label_and_unit(text: str) -> tuple[str, str]:
    """A unit in brackets that is not known stays a unit, to be refused as one."""
    text = re.sub(_SPELLINGS["per_year"], "", text)
    label, unit = split_unit(text)
    bracketed = re.fullmatch(r"(.+?)\s*[(\[](.+)[)\]]", text)
    return (bracketed[1], bracketed[2]) if bracketed and not unit else (label, unit)


def _treatment(text: str) -> str:
    return _treatment_spellings().get(re.sub(_SPELLINGS["ending"], "", key(_label_and_unit(text)[0])), "")


def _treatment_places(table: Labelled, notes: Notes) -> dict[int, str]:
    names: dict[int, str] = {}
    for n, label in enumerate(table.labels):
        if name := _treatment(label.text):
            if name in names.values():
                notes.refuse(table.sheet.at(label.address), say("label_twice", label=treatment_label(name)))
            names[n] = name
    return names


def _year(text: str) -> int | None:
    found = re.fullmatch(_SPELLINGS["year"], text)
    return int(found[1]) if found and FIRST_YEAR <= int(found[1]) <= LAST_YEAR else None


def _new_year(text: str, taken: Mapping[int, object]) -> int:
    year = _year(text)
    if year is None:
        raise Unreadable(say("not_year", text=shown(text)))
    if year in taken:
        raise Unreadable(say("year_twice", year=year))
    return year


def _year_place(table: Labelled, treatments: Mapping[int, str]) -> int:
    """Where the label says so, or else the first place that holds a year."""
    places = [n for n in range(len(table.labels)) if n not in treatments]
    headed = [n for n in places if _LABELS.find("headings", table.labels[n].text) == "year"]
    found = headed or [n for n in places if any(_year(line[n].text) for line in table.lines)]
    if not found:
        notes = Notes()
        notes.refuse(table.sheet.origin, say("no_tonnage"))
        raise Refusal(*notes.problems)
    return found[0]


def _tonnes_per_unit(table: Labelled, treatments: Mapping[int, str], notes: Notes) -> dict[int, Decimal]:
    """A unit stands in the label, or in the cell after it, or once for all in a caption."""
    others = [re.sub(_SPELLINGS["per_year"], "", text) for text in table.texts if not _treatment(text)]
    captions = {unit for text in others if not _is_total(text) for unit in caption_units(text)}
    sizes = {}
    for n in treatments:
        label = table.labels[n]
        after = _label_and_unit(table.lines[0][n].text) if table.lines else ("", "")
        text = _label_and_unit(label.text)[1] or (after[1] if not after[0] else "")
        text = text or (next(iter(captions)) if len(captions) == 1 else "")
        unit = find_unit(text)
        if unit and unit.measure == "mass" and not re.search(_SPELLINGS["per_month"], text):
            sizes[n] = unit.size
        else:
            units = joined(unit_names("mass"))
            message = say("wrong_unit" if text else "no_unit", label=shown(label.text), unit=shown(text), units=units)
            notes.refuse(table.sheet.at(label.address), message)
    return sizes


def _is_total(text: str) -> bool:
    return bool(re.search(_SPELLINGS["total"], key(text)))
