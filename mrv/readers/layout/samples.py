"""Laboratory sheets of waste composition: a sample to a row, to a column, or to a run of rows."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from methodologies.vocabulary import MIX_TOLERANCE, POINTS, WASTE_TYPES
from mrv.readers.captions import Captions, captions_of
from mrv.readers.cells import Cell, cell_range, is_blank, is_figure, percentage, shown
from mrv.readers.dates import Stamp, stamps_of
from mrv.readers.notes import ReadAs, Unreadable
from mrv.readers.page import Page
from mrv.readers.tables import Row, Table
from mrv.readers.vocabulary.labels import IGNORE, mentions
from mrv.readers.vocabulary.units import caption_units, find_unit, split_unit
from mrv.records import Sample, plain

say = Catalog("mrv.readers", "samples")


def mix_fault(name: str, shares: Mapping[str, Decimal]) -> Text | None:
    """What is wrong with a sample's shares, in per cent, if they do not add up."""
    total = sum(shares.values(), Decimal(0))
    if abs(total - 100) <= Decimal(str(MIX_TOLERANCE)):
        return None
    return say("bad_sum", name=shown(name), total=plain(total), tolerance=MIX_TOLERANCE)


def is_dry_basis(*captions: str) -> bool:
    """Whether the captions of a table of shares say that all of them are of dry weight."""
    return mentions("dry", *captions) and not mentions("wet", *captions)


def as_laboratory_sheet(page: Page, table: Table) -> Table | None:
    """The table with a sample to each row, if it is one of samples."""

    def types(line: Row) -> int:
        return len({page.labels.waste_type(cell.text) for cell in line if not is_figure(cell.text)} - {"", IGNORE})

    labels = [cell.text for row in table.header for cell in row] + [cell.text for row in table.body for cell in row[:3]]
    if any(page.labels.tag(text).name for text in labels if not page.labels.find("points", text)):
        return None
    if any(types(row) > 1 or (types(row) and "%" in "".join(cell.text for cell in row)) for row in table.header):
        return table
    columns = table.turned(0).body
    listing = next((at for at, column in enumerate(columns) if types(column) > 1), None)
    if listing is None:
        return None
    if _is_long(page, table):
        return _pivoted(page, table, columns[listing][-1].column - table.header[0][0].column)

    def is_heading(at: int, column: Row) -> bool:
        has_shares = any(is_figure(cell.text) for cell in column) and _role(page, column[0].text) != "aside"
        return at == listing or (not has_shares and (at < listing or any(find_unit(cell.text) for cell in column)))

    header = [column for at, column in enumerate(columns) if is_heading(at, column)]
    return replace(table, header=header, body=[column for column in columns if column not in header])


def _role(page: Page, text: str) -> str:
    label = split_unit(text)[0].split(":")[0]
    return page.labels.find("sample_headings", label) or page.labels.tag(label).role


def _is_long(page: Page, table: Table) -> bool:
    """With a column of dates, and a row for each share."""
    return any(
        _role(page, cell.text) in ("date", "tested") and any(stamps_of([row[at].text for row in table.body], "date"))
        for at, cell in enumerate(table.header[-1])
    )


def _pivoted(page: Page, table: Table, listing: int) -> Table | None:
    headings = table.header[-1]
    roles = [_role(page, cell.text) for cell in headings]
    naming = [
        at for at, role in enumerate(roles) if role in ("date", "tested", "sample", "sample_name", "point", "source")
    ]
    value = next((at for at, cell in enumerate(headings) if roles[at] == "value" or "%" in cell.text), None)
    if value is None or not 0 <= listing < len(headings):
        return None
    kinds = {row[listing].text: row[listing] for row in reversed(table.body)}
    samples: dict[tuple[str, ...], tuple[Row, dict[str, Cell]]] = {}
    for row in table.body:
        own = [row[at] for at in naming]
        _, shares = samples.setdefault(tuple(cell.text for cell in own), (own, {}))
        if shares.setdefault(row[listing].text, row[value]) != row[value]:
            page.refuse(row[listing], say("share_twice", label=shown(row[listing].text)))
    body = [[*own, *(shares.get(kind, own[0]._replace(text="")) for kind in kinds)] for own, shares in samples.values()]
    header = [*(headings[at] for at in naming), *kinds.values()]
    return replace(table, header=[header], body=body, captions=[*table.captions, headings[value].text])


@dataclass
class _Columns:
    roles: dict[str, int] = field(default_factory=dict)
    shares: dict[int, tuple[Cell, str]] = field(default_factory=dict)
    unknown: list[Cell] = field(default_factory=list)
    in_percent: bool = False


def read_samples(page: Page, table: Table) -> list[Sample]:
    captions = captions_of(page, table)
    if is_dry_basis(*captions.about[:-1]):
        page.notes.leave_out(page.sheet.origin, shown(next(filter(None, captions.about))), say("dry_basis"))
        return []
    columns = _columns(page, table, captions)
    rows = [row for row in table.body if _is_sample(page, row, columns)]
    dated = columns.roles.get("date", columns.roles.get("tested", 0))
    samples, on_day = [], Counter[date]()
    for row, stamp in zip(rows, stamps_of([row[dated].text for row in rows], "period"), strict=True):
        own = {role: row[at] for role, at in columns.roles.items() if not is_blank(row[at].text)}
        day = _day(page, row[dated], stamp, captions, has_column=bool({"date", "tested"} & set(columns.roles)))
        on_day[day or date.min] += 1
        unnamed = f"{day or row[dated].text}" + (f" #{on_day[day]}" if day and on_day[day] > 1 else "")
        name = next((own[role].text for role in ("sample", "sample_name") if role in own), unnamed)
        if name == unnamed and stamp is None and not is_figure(row[0].text):
            name = row[0].text or name
        point, mix = _point(page, own.get("point"), captions), _mix(page, row, columns, name)
        if day and mix and point is not None:
            origin = page.sheet.at(cell_range(cell for cell in row if cell.text))
            samples.append(
                Sample(day, name, mix[0], point, origin, own["source"].text if "source" in own else "", mix[1])
            )
    if samples:
        period = Period(min(sample.day for sample in samples), max(sample.day for sample in samples))
        for heading, waste in columns.shares.values():
            label = split_unit(heading.text)[0]
            page.notes.read.append(ReadAs(label, waste, WASTE_TYPES[waste], "%", "sample", len(samples), period))
    return samples


def _columns(page: Page, table: Table, captions: Captions) -> _Columns:
    columns = _Columns(in_percent=any(unit == "%" for text in captions.texts for unit in caption_units(text)))
    for at in range(len(table.header[0])):
        above = table.above(at)
        if not above or (at and above == table.above(at - 1)):
            continue
        units = [unit for cell in above if (unit := split_unit(cell.text)[1])]
        wastes = [(cell, waste) for cell in above if (waste := page.labels.waste_type(cell.text))]
        role = next((role for cell in reversed(above) if (role := _role(page, cell.text))), "")
        heading = next((cell for cell in reversed(above) if not find_unit(cell.text)), above[-1])
        tag = page.labels.tag(heading.text)
        if mentions("dry", *(cell.text for cell in above)):
            page.leave_out(heading, heading.text, say("dry_basis"))
        elif wastes and wastes[-1][1] != IGNORE and not tag.total:
            columns.shares[at] = wastes[-1]
            columns.in_percent |= "%" in units
            if foreign := [unit for unit in units if (found := find_unit(unit)) and found.measure != "share"]:
                page.refuse(heading, say("not_a_share", label=shown(heading.text), unit=foreign[0]))
        elif role and role != "value":
            columns.roles.setdefault("date" if role in ("period", "month") else role, at)
        elif tag.qualifies or wastes:
            page.leave_out(heading, heading.text, say("total" if tag.total else "no_category"))
        elif any(is_figure(row[at].text) for row in table.body):
            columns.unknown.append(heading)
            page.leave_out(heading, tag.label, say("unknown_category"))
            page.ask(heading, tag.label, "waste_types")
    return columns


def _is_sample(page: Page, row: Row, columns: _Columns) -> bool:
    """Not a footer, and not the mean of the others."""
    shares = [row[at].text for at in columns.shares]
    is_dated = any(stamps_of([row[at].text for role, at in columns.roles.items() if role == "date"]))
    if not any(map(is_figure, shares)) and not (is_dated and not all(map(is_blank, shares))):
        return False
    if dry := next((cell for cell in row if len(cell.text) < 12 and mentions("dry", cell.text)), None):
        page.leave_out(dry, dry.text, say("dry_basis"))
        return False
    naming = [row[0], *(row[at] for role, at in columns.roles.items() if role in ("date", "sample", "item"))]
    summing = next((cell for cell in naming if (tag := page.labels.tag(cell.text)).other or tag.total), None)
    if summing and not is_dated:
        page.leave_out(summing, summing.text, say("no_sample"))
    return is_dated or not summing


def _day(page: Page, cell: Cell, stamp: Stamp | Text | None, captions: Captions, has_column: bool) -> date | None:
    if stamp is None and not has_column and captions.when.day:
        stamp = captions.when
    try:
        if not isinstance(stamp, Stamp):
            raise Unreadable(stamp or say("no_date", text=shown(cell.text)))
        if not stamp.year and captions.doubt:
            raise Unreadable(captions.doubt)
        period = stamp.within(captions.when).period
    except Unreadable as error:
        page.refuse(cell, error.cause)
        return None
    if period.days > 1:
        page.notes.warn(page.sheet.origin, say("month_only"))
    return period.start


def _point(page: Page, cell: Cell | None, captions: Captions) -> str | None:
    if cell is None:
        titled = [point for point in POINTS if mentions(point, *captions.about[:-1])]
        return titled[0] if len(titled) == 1 else ""
    if not (point := page.labels.find("points", cell.text)):
        page.refuse(cell, say("unknown_point", text=shown(cell.text)), "map")
        page.ask(cell, cell.text, "points")
    return "" if point in ("any_point", IGNORE) else point or None


def _mix(page: Page, row: Row, columns: _Columns, name: str) -> tuple[dict[str, Decimal], dict[str, str]] | None:
    """The shares in per cent by waste type, and their cells."""
    shares: dict[str, Decimal] = defaultdict(Decimal)
    cells: dict[str, list[Cell]] = defaultdict(list)
    in_percent, is_sound = columns.in_percent, True
    for at, (heading, waste) in columns.shares.items():
        if is_blank(row[at].text) or any(row[at] in own for own in cells.values()):
            continue
        try:
            share, has_sign = percentage(row[at].text, page.style)
        except Unreadable as error:
            page.refuse(row[at], say("about", label=shown(heading.text), name=shown(name), cause=error.cause))
            is_sound = False
            continue
        shares[waste] += share
        cells[waste].append(row[at])
        in_percent |= has_sign
    if not in_percent and sum(shares.values()) < 2:  # With no unit, the sum tells fractions from per cent.
        shares = {waste: Decimal(plain(share * 100)) for waste, share in shares.items()}
    if is_sound and (fault := mix_fault(name, shares)):
        if columns.unknown:
            fault = say("with_unknown", fault=fault, label=shown(split_unit(columns.unknown[0].text)[0]))
        page.notes.refuse(page.sheet.at(cell_range(cell for cell in row if cell.text)), fault)
        is_sound = False
    addresses = {waste: " + ".join(cell.address for cell in own) for waste, own in cells.items()}
    return (dict(shares), addresses) if is_sound else None
