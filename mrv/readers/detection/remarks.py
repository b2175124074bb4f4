"""What a remark or a status says of its line: that it is a total, void, an estimate, or a question."""

from collections import Counter
from collections.abc import Sequence

from mrv.readers.detection.readings import Axis
from mrv.readers.layout.lines import Line
from mrv.readers.layout.model import Heading, Rule, Use
from mrv.readers.vocabulary.labels import Labels, Tag, mentions, pattern


def remark_rules(axis: Axis, labels: Labels, headers: Sequence[str]) -> dict[str, Rule]:
    """By the remark's text. `headers` are the table's own."""
    lines = [sense.line for sense in axis.senses]
    per_date = Counter(line.date.stamp for line in lines if not line.is_empty)
    has_invoices = any(Heading.INVOICE in line.about for line in lines)
    rules = {}
    for line in lines:
        is_added = per_date[line.date.stamp] > 1 or has_invoices or mentions("ledger", *headers)
        for note in line.notes:
            tag = labels.tag(note.text)
            rule = _of_standing(tag, labels, is_added) or _of_sums(tag, line, axis)
            if not rule and has_invoices and per_date[line.date.stamp] > 1 and note != line.about.get(Heading.INVOICE):
                rule = _of_invoice(tag, labels, has_statuses=mentions("status_heading", *headers))
            if rule:
                rules[note.text] = rule
    return rules


def _of_standing(tag: Tag, labels: Labels, is_added: bool) -> Rule | None:
    """Whether the line counts at all. One that `is_added` to others could repeat them."""
    status = labels.find("statuses", tag.text)
    if tag.ignored:
        return Rule(use=Use.SKIP, why="ignored")
    if status == "void" or pattern("void_remark").fullmatch(tag.text):
        return Rule(use=Use.SKIP, why="void")
    may_be_void = pattern("void").search(tag.text) or mentions("reversal", tag.text)
    if may_be_void and is_added and not status and not mentions("about_another", tag.text):
        return Rule(use=Use.ASK, why="remark")
    if mentions("estimate", tag.text):
        return Rule(estimated=True, rank=int(mentions("provisional", tag.text)))
    return Rule(use=Use.SKIP, why="plan") if mentions("plan_remark", tag.text) else None


def _of_invoice(tag: Tag, labels: Labels, *, has_statuses: bool) -> Rule | None:
    """Among the invoices of one period. That for the subsidy bills the same energy again."""
    if mentions("subsidy", tag.text):
        return Rule(rank=1)
    is_known = labels.guess("statuses", tag.text) or mentions("settled_status", tag.text)
    could_be_status = has_statuses and len(tag.text) <= 4 and not any(map(str.isdigit, tag.text))
    return Rule(use=Use.ASK, why="remark") if could_be_status and tag.rest and not is_known else None


def _of_sums(tag: Tag, line: Line, axis: Axis) -> Rule | None:
    is_undated = not line.date.stamp or line.date.is_carried
    if line.date.precision > 1 and not is_undated and mentions("part_of_year", tag.text):
        return None  # 第一季度 beside 1月 only groups the months.
    if (tag.is_sum and not tag.asides) or (is_undated and _is_a_total(tag, line, axis)):
        return Rule(use=Use.RUNNING if "running" in tag.sums else Use.TOTAL)
    if is_undated and not line.words and not tag.rest and (tag.asides or tag.words.names("use")):
        return Rule(use=Use.SKIP, why=next(iter(tag.asides), "opening"))
    return None


def _is_a_total(tag: Tag, line: Line, axis: Axis) -> bool:
    """Of a line with no date of its own: by a word of its note, or because it adds up the lines before it."""
    if mentions("ticket_total", tag.text):
        return True
    before = [
        s.line for s in axis.senses if s.line.index < line.index and s.line.date.stamp and not s.line.date.is_carried
    ]
    is_last = line is axis.senses[-1].line
    return is_last and len(before) > 2 and axis.numbers.add_up(before, line)
