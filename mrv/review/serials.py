"""A registry's serial ranges. Those of an issuance hold one number for each tonne, and no number is used twice."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text
from mrv.store.steps import recorded_serials

say = Catalog("mrv.review", "serials")

_FORMS = [
    re.compile(form)
    for form in (
        # Verra: a batch, the first and the last number, and then the programme, project and vintage.
        r"\d{1,18}-(?P<first>\d{1,18})-(?P<last>\d{1,18})-(?P<series>VC[SU]-.+)",
        r"(?P<series>(?:.*\D)?)(?P<first>\d{1,18})(?:\.\.|~|-)(?P=series)(?P<last>\d{1,18})",
        r"(?P<series>(?:.*\D)?)(?P<first>\d{1,18})(?:\.\.|~|-)(?P<last>\d{1,18})",
    )
]
_LONGEST = 200


@dataclass(frozen=True, slots=True)
class SerialRange:
    """From `first` to `last` inclusive, among the numbers of one `series`."""

    text: str
    series: str
    first: int
    last: int

    def overlaps(self, other: "SerialRange") -> bool:
        return self.series == other.series and self.first <= other.last and other.first <= self.last


def read_range(text: str) -> SerialRange | None:
    """Case, spaces, full-width forms and the series' punctuation do not matter."""
    plain = re.sub("[–—]", "-", "".join(unicodedata.normalize("NFKC", text).upper().split()))
    if len(plain) > _LONGEST or not plain.isprintable():
        return None
    found = next(filter(None, (form.fullmatch(plain) for form in _FORMS)), None)
    if found is None or int(found["last"]) < int(found["first"]):
        return None
    series = "-".join(re.findall(r"[^\W_]+", found["series"]))
    return SerialRange(text, series, int(found["first"]), int(found["last"]))


def serial_problems(session: Session, project: str, serials: Sequence[str], tonnes: int) -> list[Problem]:
    """An issuance need not record any."""
    read = {text: read_range(text) for text in serials}
    ranges = [one for text in serials if (one := read[text])]
    causes = [say("unreadable", text=text) for text, one in read.items() if one is None]
    if ranges and not causes:
        causes += _overlaps(session, project, ranges)
        count = sum(one.last - one.first + 1 for one in ranges)
        if count != tonnes:
            causes.append(say("other_count", count=count, tonnes=tonnes))
    return [Problem(cause, field="serials") for cause in causes]


def _overlaps(session: Session, project: str, ranges: Sequence[SerialRange]) -> Iterator[Text]:
    """Another project is not named, since the user may have no role in it."""
    taken = [(owner, one) for owner, text in recorded_serials(session) if (one := read_range(text))]
    for position, one in enumerate(ranges):
        for owner, other in [*taken, *((project, earlier) for earlier in ranges[:position])]:
            if one.overlaps(other):
                yield say("overlap" if owner == project else "overlap_elsewhere", text=one.text, other=other.text)
                break
