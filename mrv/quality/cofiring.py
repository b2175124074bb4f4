"""Aged waste, sludge, and industrial and medical waste that the plant's files show beside its fresh waste."""

from collections.abc import Iterator

from methodologies.core.text import SEMICOLON, joined
from methodologies.vocabulary import TONNAGES
from mrv.calculation.calculation import Calculation
from mrv.quality.flag import Doubt, Severity, once, say, span, when
from mrv.quality.methodology import scrutiny_of
from mrv.quality.plant import Plant
from mrv.quality.unread import place_of, size_of, unread_lines
from mrv.readers.vocabulary.materials import cofired_kind

CODE = "cofired"

_QUOTED = 12


def cofired(calculation: Calculation) -> Iterator[Doubt]:
    """Where the methodology admits only fresh waste, the whole reduction is at stake; elsewhere, those months'."""
    cases, refs, months = [], [], set()
    for imported, line, amounts in unread_lines(calculation):
        if kind := cofired_kind(line.label):
            facts = {"label": line.label, "size": size_of(line, amounts), "when": when(span(amounts))}
            cases.append(say("cofired.case", kind=say(f"cofired.kind.{kind}"), place=place_of(imported, line), **facts))
            refs.append(imported.ref)
            months |= set(amounts)
    crediting = calculation.project.crediting
    for imported in calculation.snapshot.imports:
        # Only release 0.1.0 stored such a mapping, and counted the waste.
        for label, meaning in () if imported.withdrawal else imported.options.get("map", {}).items():
            if meaning in ("waste", *TONNAGES) and cofired_kind(label) and imported.ref not in refs:
                cases.append(say("cofired.mapped", label=label, ref=imported.ref))
                refs.append(imported.ref)
                months.add(crediting)
    if not cases:
        return
    listed = joined(cases[:_QUOTED], SEMICOLON)
    text = say("cofired.text", cases=say("and_more", names=listed, count=len(cases)) if cases[_QUOTED:] else listed)
    nothing = Plant(calculation.monitoring).without([crediting] if fresh_waste_condition(calculation) else months)
    yield Doubt(CODE, None, span(months), text, once(refs), cautious=(nothing,), severity=Severity.MAJOR)


def fresh_waste_condition(calculation: Calculation) -> str:
    """The key of the condition that co-firing bears on, if the methodology has one."""
    scrutiny = scrutiny_of(calculation.project)
    return scrutiny.FRESH_WASTE if scrutiny else ""
