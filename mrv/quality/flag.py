"""One item of the list, and what every check words it with."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from methodologies.core.text import Catalog, Text, joined, packaged_toml
from methodologies.periods import Period

say = Catalog("mrv.quality", "quality")

_MOST_NAMED = 12


@dataclass(frozen=True, slots=True)
class Flag:
    """`code` is stable, and `text` stands on its own. `records` holds references such as ``R12`` and ``I2``.

    `keyed` is the text with the keys that `mrv evidence add` takes, where it names things that have them. `own_title`
    is the title that a methodology gives to a code of its own.
    """

    code: str
    year: int | None
    period: Period | None
    text: Text
    records: tuple[str, ...] = ()
    keyed: Text | None = None
    own_title: Text | None = None

    @property
    def title(self) -> Text:
        """A few words for all flags of this code."""
        if self.is_about_evidence:
            return say("title.no_evidence")
        return self.own_title or say.entries.get(f"title.{self.code}", say("title.result"))

    @property
    def is_about_evidence(self) -> bool:
        return self.code.startswith("no_evidence_")

    def as_dict(self) -> dict[str, Any]:
        period, text = self.period and str(self.period), str(self.keyed or self.text)
        return {"code": self.code, "year": self.year, "period": period, "text": text, "records": self.records}


@cache
def thresholds() -> dict[str, Any]:
    return packaged_toml("mrv.quality", "thresholds.toml")


def limit(name: str) -> float:
    return float(thresholds()[name]["value"])


def some(names: Sequence[Text | str]) -> Text:
    """The first few, and how many more there are."""
    named = joined(names[:_MOST_NAMED])
    return say("and_more", names=named, count=len(names)) if names[_MOST_NAMED:] else named


def when(period: Period) -> Text | str:
    """A month, or the first and last of several."""
    first, last = period.whole_month, Period.day(period.end).whole_month
    return str(period) if first == last else say("months", first=first, last=last)


def once(refs: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(refs))
