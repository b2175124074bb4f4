"""How bad input is reported: every problem at once, each with its place, its cause and the way out."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches

from methodologies.core.text import CLAUSE, Catalog, Text, joined

say = Catalog("methodologies.core", "common")


@dataclass(frozen=True, slots=True)
class Problem:
    """One thing wrong. `field` names the key or argument at fault, so that a form can point at it."""

    message: Text
    place: Text | str = ""
    field: str = ""

    @property
    def text(self) -> Text:
        return say("placed", place=self.place, message=self.message) if self.place else self.message

    def within(self, outer: Text | str) -> "Problem":
        """The same problem, its place prefixed with the file that holds it."""
        return replace(self, place=joined([outer, self.place] if self.place else [outer], CLAUSE))

    def __str__(self) -> str:
        return str(self.text)


class Refusal(Exception):
    """The request was not carried out, and nothing was changed. `advice` closes the list of problems."""

    def __init__(self, *problems: Problem | Text, advice: Text | None = None) -> None:
        super().__init__()
        self.problems = tuple(p if isinstance(p, Problem) else Problem(p) for p in problems)
        self.advice = advice

    def __str__(self) -> str:
        return "\n".join(map(str, [*self.problems, *([self.advice] if self.advice else [])]))


def suggest(wrong: str, known: Iterable[str], otherwise: Iterable[str] = ()) -> Text:
    """The way out of an unknown name: the nearest known one, or else those `otherwise` listed, or all."""
    names = {name.casefold(): name for name in known}
    nearest = get_close_matches(wrong.casefold(), names, n=1)
    if nearest:
        return say("did_you_mean", name=names[nearest[0]])
    return say("known_names", names=joined(otherwise or names.values()))
