"""The options of an import: checking what the user gave, and the mappings that a project remembers."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Catalog
from methodologies.periods import Period
from methodologies.vocabulary import TONNAGES
from mrv.readers.cells import text_of
from mrv.readers.dates import period_from, period_text
from mrv.readers.notes import Unreadable
from mrv.readers.options import EVERY, Options
from mrv.readers.vocabulary.labels import IGNORE, Labels, key, meanings, spellings
from mrv.readers.vocabulary.materials import is_only_cofired
from mrv.readers.vocabulary.units import checked_density, find_unit, split_unit
from mrv.store.chain import Change
from mrv.store.import_models import MappingRow

say = Catalog("mrv.ingest", "import")

#: One value for every label, or values by label.
ByLabel = str | float | Decimal | Mapping[str, Any] | None

#: Where one word has several meanings, a cargo's comes first: nothing else is mapped as often.
_SECTIONS = (
    "readings",
    "cargoes",
    "waste_types",
    "statuses",
    "points",
    "flames",
    "ticket_headings",
    "log_headings",
    "sample_headings",
    "headings",
    "cell_words",
)


def checked_options(
    remembered: Mapping[str, str],
    *,
    blank_is_zero: bool,
    unit: ByLabel,
    density: ByLabel,
    mappings: Mapping[str, str],
    encoding: str | None,
    sheets: Iterable[str],
    period: str | Period | None = None,
) -> Options:
    """`mappings` have been through `checked_mappings`."""
    problems = [
        Problem(say("unknown_unit", unit=text), field="unit")
        for text in _by_label(unit).values()
        if not find_unit(text)
    ]
    densities = {}
    for label, text in _by_label(density).items():
        try:
            densities[label] = checked_density(text)
        except Unreadable as error:
            problems.append(Problem(error.cause, field="density"))
    try:
        supplied = period_from(str(period)) if period else None
    except Unreadable as error:
        problems.append(Problem(error.cause, field="period"))
    if problems:
        raise Refusal(*problems)
    mapped = {
        key(label): IGNORE if is_kept_apart(label, meaning) else meaning
        for label, meaning in [*remembered.items(), *mappings.items()]
    }
    chosen, now = tuple(filter(None, sheets)), frozenset(map(key, mappings))
    return Options(
        blank_is_zero, _by_label(unit), densities, mapped, encoding or None, chosen, supplied, mapped_now=now
    )


def is_kept_apart(label: str, meaning: str) -> bool:
    """Co-fired waste never counts as fresh waste, whatever it is mapped to."""
    return meaning.partition(".")[0] in ("waste", *TONNAGES) and is_only_cofired(label)


def checked_mappings(given: Mapping[str, str]) -> dict[str, str]:
    """Each label without its unit, and each meaning by its canonical name."""
    known = {name: name for section in _SECTIONS for name in spellings(section).values()} | {IGNORE: IGNORE}
    built_in, mappings, problems = Labels({}), {}, []
    for text, said in given.items():
        label, wanted = split_unit(text_of(text))[0] or text_of(text), text_of(said)
        spelt = (spellings(section).get(key(wanted)) for section in _SECTIONS)
        meaning = known.get(wanted) or next(filter(None, spelt), None)
        never_waste = (
            built_in.find("cargoes", label) in ("slag", "fly_ash", "leachate")
            or built_in.find("statuses", label) == "void"
        )
        if meaning is None or not key(label):
            problems.append(say("unknown_meaning", label=text, meaning=said, way_out=_nearest(wanted, known)))
        elif never_waste and meaning in ("waste", "waste_received", "valid"):
            problems.append(say("never_waste", label=label))
        else:
            mappings[label] = meaning
    if problems:
        raise Refusal(*(Problem(problem, field="map") for problem in problems))
    return mappings


def _nearest(wanted: str, known: Iterable[str]) -> Any:
    way_out = suggest(wanted, known)
    usual = [name for name, _ in meanings("readings", "cargoes", "waste_types") if "." not in name]
    return way_out if way_out.code == "did_you_mean" else suggest("", usual)


def _by_label(given: ByLabel) -> dict[str, str]:
    pairs = given.items() if isinstance(given, Mapping) else [(EVERY, given)] if given is not None else []
    return {key(split_unit(text_of(label))[0]): text for label, value in pairs if (text := text_of(value))}


def load_mappings(session: Session, project: str) -> dict[str, str]:
    """What the project's labels and cargoes mean, as it last said."""
    rows = session.scalars(select(MappingRow).filter_by(project=project).order_by(MappingRow.id))
    return dict({key(row.label): (row.label, row.meaning) for row in rows}.values())


def remember(change: Change, mappings: Mapping[str, str]) -> dict[str, str]:
    """Returns those that are new."""
    known = {key(label): meaning for label, meaning in load_mappings(change.session, change.project).items()}
    new = {label: meaning for label, meaning in mappings.items() if known.get(key(label)) != meaning}
    for label, meaning in new.items():
        change.add(MappingRow(label=label, meaning=meaning))
    return new


def as_stored(options: Options) -> dict[str, Any]:
    """What the user said, beside the layout that came of it."""
    stated = {
        "blank_is_zero": options.blank_is_zero,
        "unit": dict(options.units),
        "density": {label: str(value) for label, value in options.densities.items()},
        "map": dict(options.mapped),
        "encoding": options.encoding,
        "sheet": list(options.sheets),
        "period": options.period and period_text(options.period),
    }
    return {name: value for name, value in stated.items() if value}


def from_stored(stated: Mapping[str, Any]) -> Options:
    """The options of an import that stored no layout."""
    densities = {key(label): Decimal(value) for label, value in stated.get("density", {}).items()}
    units, mapped = ({key(label): value for label, value in stated.get(name, {}).items()} for name in ("unit", "map"))
    sheets = tuple(stated.get("sheet", ()))
    return Options(stated.get("blank_is_zero", False), units, densities, mapped, stated.get("encoding"), sheets)
