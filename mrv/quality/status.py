"""Where each flag stands: open, answered, accepted, or made a finding."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from methodologies.core.text import Text
from mrv.quality.flag import Flag, Severity, Status, say
from mrv.store.flag_notes import Act, FlagNote
from mrv.store.snapshot import ProjectSnapshot


def with_status(flags: Iterable[Flag], snapshot: ProjectSnapshot) -> list[Flag]:
    """The gravest first, and among those the most tonnes."""
    return sorted((_standing(flag, snapshot) for flag in flags), key=_rank)


def grouped(flags: Sequence[Flag]) -> list[tuple[Text, list[Flag]]]:
    """By severity, with a heading. Within one, flags of a kind stand together, the kind with most tonnes first."""
    groups = []
    for severity in Severity:
        kinds: dict[Text, list[Flag]] = {}
        for flag in (flag for flag in flags if flag.severity == severity):
            kinds.setdefault(flag.title, []).append(flag)
        ordered = sorted(kinds.values(), key=lambda kind: -sum(flag.tonnes_at_stake or 0 for flag in kind))
        if ordered:
            listed = [flag for kind in ordered for flag in kind]
            groups.append((say("group", severity=listed[0].severity_label, count=len(listed)), listed))
    return groups


def _standing(flag: Flag, snapshot: ProjectSnapshot) -> Flag:
    """An answer lapses when the data under it changes, or when a document that it cites is withdrawn."""
    said = [note for note in snapshot.flag_notes if note.flag == flag.id]
    notes = tuple(note for note in said if note.basis == flag.basis)
    cited = next((note.evidence for note in reversed(notes) if note.act == Act.ANSWER), ())
    is_backed = set(cited) <= {evidence.ref for evidence in snapshot.evidence}
    if notes and (is_backed or notes[-1].act == Act.FINDING):
        return replace(flag, status=_status(notes[-1], snapshot), notes=notes, lapsed=None)
    lapsed = next((note for note in reversed(said) if note.act == Act.ANSWER), None)
    return replace(flag, status=Status.OPEN, notes=(), lapsed=lapsed)


def _status(last: FlagNote, snapshot: ProjectSnapshot) -> Status:
    if last.act == Act.FINDING:
        is_open = any(finding.number == last.finding and finding.is_open for finding in snapshot.findings)
        return Status.FINDING if is_open else Status.CLOSED
    return Status.ACCEPTED if last.act == Act.ACCEPT else Status.ANSWERED


def _rank(flag: Flag) -> tuple[int, bool, float]:
    return list(Severity).index(Severity(flag.severity)), flag.tonnes_at_stake is None, -(flag.tonnes_at_stake or 0)
