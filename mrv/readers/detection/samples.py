"""The rules of a laboratory's table: wet basis over dry, per cent over kilograms, samples over their mean."""

from collections.abc import Sequence
from decimal import Decimal

from mrv.readers.detection.arithmetic import Numbers
from mrv.readers.grid import Grid
from mrv.readers.layout.lines import Line, Lines
from mrv.readers.layout.model import Heading, Rule, Use
from mrv.readers.vocabulary.labels import IGNORE, Labels, Tag, mentions
from mrv.readers.vocabulary.units import find_unit

#: Weighed cargoes may be called 厨余 or 其他 too, but only a sample is sorted into these.
_SORTED_OUT = frozenset({"paper", "plastics", "textiles", "glass"})
#: A longer note may speak of dry weight without being the basis of its line.
_LONGEST_BASIS = 10


def holds_samples(lines: Lines, labels: Labels) -> bool:
    if any(
        labels.tag(cell.text).name and not labels.find("points", cell.text) for line in lines.all for cell in line.words
    ):
        return False
    for axis in (lines.rows, lines.columns):
        types = {_waste_type(line, labels) for line in axis} - {"", IGNORE}
        has_shares = any("%" in line.label for line in axis if _waste_type(line, labels))
        if (len(types) > 1 and types & _SORTED_OUT) or (
            types and has_shares and len(types) * 2 >= len({line.label for line in axis})
        ):
            return True
    return False


def is_dry_basis(*captions: str) -> bool:
    """Whether the captions of a table of shares say that all of them are of dry weight."""
    return mentions("dry", *captions) and not mentions("wet", *captions)


def sample_rules(grid: Grid, lines: Lines, labels: Labels) -> tuple[list[Rule], list[Rule]]:
    """For each row, and for each column."""
    counts = [sum(bool(_waste_type(line, labels)) for line in axis) for axis in (lines.rows, lines.columns)]
    types_run_down = counts[0] > counts[1]
    listed, across = (lines.rows, lines.columns) if types_run_down else (lines.columns, lines.rows)
    type_rules = _without_masses([_type_rule(line, labels) for line in listed])
    shares = [line for line, rule in zip(listed, type_rules, strict=True) if rule.means]
    numbers = Numbers(grid, shares, is_rows=not types_run_down)
    sample_rules = _chosen(across, [_sample_rule(line, labels) for line in across], numbers)
    return (type_rules, sample_rules) if types_run_down else (sample_rules, type_rules)


def _waste_type(line: Line, labels: Labels) -> str:
    """By its innermost label that is more than a unit or a basis."""
    for cell in reversed(line.words):
        if waste := labels.waste_type(cell.text):
            return waste
        if (tag := labels.tag(cell.text)).label and not mentions("share", tag.label):
            break
    return ""


def _unit(line: Line, tags: Sequence[Tag]) -> str:
    return line.unit or next((tag.unit for tag in reversed(tags) if tag.unit), "")


def _basis(line: Line, tags: Sequence[Tag]) -> str:
    """Why it is no share of wet weight, if its labels say so."""
    notes = [cell for cell in line.notes if len(cell.text) < _LONGEST_BASIS]
    texts = [tag.text for tag in tags] + [cell.text for cell in notes] + ([line.section.text] if line.section else [])
    if any(is_dry_basis(text) for text in texts):
        return "dry"
    return "other" if any(mentions("not_a_share", tag.label) for tag in tags) else ""


def _type_rule(line: Line, labels: Labels) -> Rule:
    tags = [labels.tag(cell.text) for cell in line.words]
    waste, unit = _waste_type(line, labels), _unit(line, tags)
    if waste == IGNORE or any(tag.ignored for tag in tags):
        return Rule(use=Use.SKIP, why="ignored")
    if why := _basis(
        line,
        tags[-1:] if not waste else [t for t in tags if not mentions("composition", t.label) or is_dry_basis(t.text)],
    ):
        return Rule(use=Use.SKIP, why=why)
    if waste:
        is_within_another = len(tags) > 0 and "among" in tags[-1].sums
        return Rule(use=Use.SKIP, why="in_the_whole") if is_within_another else Rule(waste, unit)
    if tags and {"total", "subtotal"} & set(tags[-1].sums):
        is_whole = "total" in tags[-1].sums
        return Rule(unit=unit, use=Use.TOTAL) if is_whole else Rule(use=Use.SKIP, why="subtotal")
    found = find_unit(unit)
    is_other = bool(tags) and bool(tags[-1].asides or "other" in tags[-1].things)
    if is_other or (unit and (not found or found.measure not in ("share", "mass"))) or not tags:
        return Rule(use=Use.SKIP, why="other")
    return Rule(use=Use.ASK)


def _is_mass(rule: Rule) -> bool:
    unit = find_unit(rule.unit)
    return unit is not None and unit.measure == "mass"


def _without_masses(rules: list[Rule]) -> list[Rule]:
    has_shares = any(rule.means and not _is_mass(rule) for rule in rules)
    return [Rule(use=Use.SKIP, why="rival") if has_shares and _is_mass(rule) else rule for rule in rules]


def _sample_rule(line: Line, labels: Labels) -> Rule:
    tags = [labels.tag(cell.text) for cell in line.words]
    naming = [
        *tags,
        *(
            labels.tag(cell.text)
            for cell in (line.notes if not line.date.stamp or line.date.is_carried else line.notes[-1:])
        ),
    ]
    asides = {name for tag in naming if not tag.rest for name in tag.asides} - {"rate", "code"}
    if any(tag.ignored for tag in tags):
        return Rule(use=Use.SKIP, why="ignored")
    if why := _basis(line, tags):
        return Rule(use=Use.SKIP, why=why)
    if any(len(tag.label) < _LONGEST_BASIS and mentions("no_sample", tag.label) for tag in naming):
        return Rule(use=Use.SKIP, why="no_sample")
    if asides & {"mean", "extreme", "plan", "comparison"} or (
        any(tag.is_sum for tag in naming) and not line.date.stamp
    ):
        return Rule(use=Use.SKIP, why="mean" if "mean" in asides else "no_sample")
    names = [
        tag.label for tag in tags if tag.label and not tag.role and not tag.is_sum and not mentions("share", tag.label)
    ]
    return Rule(unit=_unit(line, tags), parts=(("place", " ".join(names)),) if names else ())


def _says_wet(line: Line) -> bool:
    return mentions("wet", *(cell.text for cell in (*line.words, *line.notes, line.section) if cell))


def _chosen(lines: Sequence[Line], rules: list[Rule], numbers: Numbers) -> list[Rule]:
    """Of the lines that may be samples, those whose shares make a whole."""
    sums = [sum((value for value in numbers.along(line) if value), Decimal(0)) for line in lines]
    is_whole = [abs(total - 100) < 5 or abs(total - 1) < Decimal("0.05") for total in sums]
    counted = [at for at, rule in enumerate(rules) if rule.use == Use.COUNT and sums[at]]
    shares = [
        at for at in counted if not _is_mass(rules[at]) and not mentions("mass", lines[at].label) and is_whole[at]
    ]
    for at in counted if shares else ():
        is_own_sample = bool(lines[at].date.stamp or Heading.SAMPLE in lines[at].about)
        if _is_mass(rules[at]) or mentions("mass", lines[at].label):
            rules[at] = Rule(use=Use.SKIP, why="rival")
        elif not is_whole[at] and not is_own_sample and rules[at].parts and abs(sums[at] - 100) > 25:
            rules[at] = Rule(use=Use.ASK)
    wet = {lines[at].date.stamp for at in shares if _says_wet(lines[at])}
    for at in shares:  # Beside a line that says that it is of wet weight, one that does not is of something else.
        if lines[at].date.stamp in wet and not _says_wet(lines[at]):
            rules[at] = Rule(use=Use.ASK)
    means = [at for at, rule in enumerate(rules) if rule.why == "mean" and is_whole[at]]
    are_repeats = bool(shares) and all(mentions("repeat", lines[at].label) for at in shares)
    if len(means) == 1 and (not counted or are_repeats):
        rules = [Rule(use=Use.SKIP, why="in_the_whole") if at in shares else rule for at, rule in enumerate(rules)]
        rules[means[0]] = Rule()
    return rules
