"""What an import did, or would do."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text, joined
from mrv.calculation.months import kind_label
from mrv.ingest.effect import Effect
from mrv.readers.layout.model import Layout
from mrv.readers.notes import LeftOut, ReadAs, Unknown
from mrv.records import Origin

say = Catalog("mrv.ingest", "import")


@dataclass(frozen=True, slots=True)
class FileSummary:
    """`ref` cites the import, as ``I2``; it is None if the file added nothing, or in a dry run.

    `added`, `replaced` and `unchanged` count readings, samples and tickets together. `layouts` are the remembered ones
    that it was read with. It has `problems` only in an `ImportRefusal`, and `places` gives their cells.
    """

    name: str
    ref: str | None
    read: tuple[ReadAs, ...]
    left_out: tuple[LeftOut, ...]
    warnings: tuple[Problem, ...]
    unknown: tuple[Unknown, ...]
    added: int
    replaced: int
    unchanged: int
    layouts: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()
    places: Mapping[Problem, Origin] = field(default_factory=dict)
    first_sheet: str = ""
    layout: Layout = field(default_factory=Layout)

    def as_dict(self) -> dict[str, Any]:
        read = [
            {
                **{name: getattr(each, name) for name in ("label", "name", "unit", "kind", "count")},
                "start": str(each.period.start),
                "end": str(each.period.end),
                "total": None if each.total is None else float(each.total),
                "total_unit": each.total_unit,
            }
            for each in self.read
        ]
        return {
            "file": self.name,
            "import": self.ref,
            **{name: getattr(self, name) for name in ("added", "replaced", "unchanged")},
            "read": read,
            "left_out": [
                {"label": e.label, "why": str(e.why), "place": str(e.place), "count": e.count} for e in self.left_out
            ],
            "unknown": [{"label": each.label, "what": each.what, "place": str(each.place)} for each in self.unknown],
            "warnings": [str(warning) for warning in self.warnings],
            "layouts": list(self.layouts),
        }


class WrittenLayout(NamedTuple):
    """Whose layout was written, and where."""

    file: str
    path: Path


@dataclass(frozen=True, slots=True)
class ImportSummary:
    """`mapped` holds the mappings that the project did not know before, and `remembered` names such layouts.

    `passed_over` are the files of a folder that are of no kind that holds tables.
    """

    project: str
    dry_run: bool
    files: tuple[FileSummary, ...]
    mapped: Mapping[str, str]
    remembered: tuple[str, ...] = ()
    written: WrittenLayout | None = None
    passed_over: tuple[str, ...] = ()
    effect: Effect | None = None

    @property
    def added(self) -> int:
        return sum(file.added for file in self.files)

    @property
    def replaced(self) -> int:
        return sum(file.replaced for file in self.files)

    @property
    def unchanged(self) -> int:
        return sum(file.unchanged for file in self.files)

    @property
    def unknown(self) -> tuple[Unknown, ...]:
        """The labels that were left out because nothing is known of them, each once."""
        return distinct([each for file in self.files for each in file.unknown])

    @property
    def outcome(self) -> Text:
        """In one sentence."""
        key = "dry_run" if self.dry_run else "stored" if self.added or self.replaced else "nothing_new"
        return say(
            f"outcome.{key}", added=f"{self.added:,}", replaced=f"{self.replaced:,}", unchanged=f"{self.unchanged:,}"
        )

    def as_dict(self) -> dict[str, Any]:
        counts = {name: getattr(self, name) for name in ("project", "dry_run", "added", "replaced", "unchanged")}
        counts |= {"remembered": list(self.remembered), "passed_over": list(self.passed_over)}
        counts["effect"] = self.effect and self.effect.as_dict()
        return {**counts, "mapped": dict(self.mapped), "files": [file.as_dict() for file in self.files]}


class ImportRefusal(Refusal):
    """Files that cannot be imported as they are. Mapping some of `unknown` may be the way out."""

    def __init__(
        self, problems: list[Problem], files: tuple[FileSummary, ...] = (), written: WrittenLayout | None = None
    ) -> None:
        way_out = say("layout_written", file=written.file, path=written.path) if written else say("way_through")
        super().__init__(*dict.fromkeys(problems), advice=joined([say("not_imported"), way_out], Text(" ", "")))
        self.files = files
        self.unknown = distinct([each for file in files for each in file.unknown])


def distinct(unknown: list[Unknown]) -> tuple[Unknown, ...]:
    first: dict[tuple[str, str], Unknown] = {}
    return tuple(each for each in unknown if first.setdefault((each.what, each.label), each) is each)


def kind_of(read: ReadAs) -> Text:
    """How the figures were kept: by month, by day, on tickets…"""
    return say("kind.sample") if read.kind == "sample" else kind_label(read.kind)
