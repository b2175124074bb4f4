"""What a result rests on: each choice and own parameter, with the tonnes that it gains over the default."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from methodologies.core.flags import Cautious, StandIn, without_parameter
from methodologies.core.settings import Setting
from methodologies.core.text import SEMICOLON, Text, joined
from mrv.calculation.calculation import Calculation
from mrv.quality.flag import once, say
from mrv.quality.methodology import own_values, stand_in_for
from mrv.quality.stakes import gain_over


@dataclass(frozen=True, slots=True)
class Reliance:
    """`tonnes` is the gain in the whole period's reduction, or None where there is nothing to calculate `against`.

    It is frozen with a submission, so its fields may be added to but never renamed.
    """

    kind: str
    key: str
    label: Text
    value: Text
    against: Text
    source: str
    tonnes: float | None

    def as_dict(self) -> dict[str, Any]:
        words = {name: str(getattr(self, name)) for name in ("label", "value", "against")}
        return {"kind": self.kind, "key": self.key, **words, "source": self.source or None, "tonnes": self.tonnes}


def rests_on(calculation: Calculation) -> list[Reliance]:
    """The largest gain first."""
    found = [*_choices(calculation), *_parameters(calculation)]
    return sorted(found, key=lambda each: (each.tonnes is None, -(each.tonnes or 0)))


def headings() -> tuple[Text, list[Text]]:
    """The list's title, and its columns: `label`, `value`, `against`, `tonnes` and `source`."""
    return say("rests.title"), [say(f"rests.{name}") for name in ("item", "value", "against", "gain", "source")]


def _choices(calculation: Calculation) -> Iterator[Reliance]:
    project = calculation.project
    for key, setting in project.declared.items():
        value = project.settings.get(key)
        if setting.kind not in ("choice", "flag") or setting.planning or value is None or key == "methodology":
            continue
        if setting.default is None:
            against, tonnes = say("against.nothing"), None
        else:
            against = _in_words(setting, setting.default)
            tonnes = 0.0 if value == setting.default else _tonnes(calculation, Cautious({key: setting.default}))
        source = project.sources.get(key, "")
        yield Reliance("setting", key, setting.label, _in_words(setting, value), against, source, tonnes)


def _parameters(calculation: Calculation) -> Iterator[Reliance]:
    project = calculation.project
    for name in once(entry["name"] for entry in project.own_parameters):
        default = StandIn(say("against.default"), without_parameter(project, name))
        other = stand_in_for(project, name) or default
        tonnes = _tonnes(calculation, other.cautious)
        against = say("against.nothing") if tonnes is None and other is default else other.label
        sources = once(entry["source"] for entry in project.own_parameters if entry["name"] == name)
        label = say("parameter", label=calculation.glossary.label(name), symbol=name)
        yield Reliance(
            "parameter", name, label, own_values(project, name), against, joined(sources, SEMICOLON).en, tonnes
        )


def _tonnes(calculation: Calculation, instead: Cautious) -> float | None:
    gain = gain_over(calculation, instead)
    return gain.tonnes if gain else None


def _in_words(setting: Setting, value: Any) -> Text:
    return setting.choices[value] if setting.kind == "choice" else say("yes" if value else "no")
