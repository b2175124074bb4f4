"""The pieces from which each estimator declares the keys of its scenario, and their checking."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import fsum
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.settings import Kind, Setting, at_key, check_table
from methodologies.core.text import Catalog, Text
from methodologies.estimation.parameters import CLIMATES, SITES, defaults
from methodologies.estimation.scenario import Given, treatment_label, unit_of
from methodologies.vocabulary import MIX_TOLERANCE, WASTE_TYPES

say = Catalog("methodologies.estimation", "schema")
common = Catalog("methodologies.core", "common")

#: More than any country's waste, people or power, and small enough that no product of amounts overflows.
LARGEST = 10**12
FIRST_YEAR, LAST_YEAR = 1950, 2200


def key(name: str, kind: Kind, *, required: bool = True, **attributes: Any) -> Setting:
    """A key with a default is never required. Its `label` is a text, or a name in the catalog if not its own."""
    label = attributes.pop("label", name)
    label = say(f"key.{label}") if isinstance(label, str) else label
    return Setting(name, kind, label, required=required and "default" not in attributes, **attributes)


def number(name: str, *, maximum: float = LARGEST, **attributes: Any) -> Setting:
    unit = attributes.pop("unit", unit_of(name))
    return key(name, "number", unit=unit, maximum=100 if unit == "%" else maximum, **attributes)


def year(name: str, **attributes: Any) -> Setting:
    return key(name, "integer", minimum=FIRST_YEAR, maximum=LAST_YEAR, **attributes)


def choice(name: str, names: Iterable[str], **attributes: Any) -> Setting:
    return key(name, "choice", choices={option: say(f"key.{option}") for option in names}, **attributes)


def table(name: str, *fields: Setting, required: bool = False, **attributes: Any) -> Setting:
    return key(name, "table", fields=fields, required=required, **attributes)


def treatment(name: str, *fields: Setting, required: bool = False) -> Setting:
    return table(name, *fields, required=required, label=treatment_label(name))


def mix(*, required: bool = False) -> Setting:
    shares = [number(kind, label=label, unit="%", required=False) for kind, label in WASTE_TYPES.items()]
    return table("mix", *shares, required=required)


SITE = choice("site", SITES)
CLIMATE = choice("climate", CLIMATES, required=False)


def heading(estimator: str) -> tuple[Setting, ...]:
    """The keys at the top of every scenario."""
    return (
        choice("estimator", [estimator], default=estimator),
        key("name", "text"),
        key("note", "text", required=False),
        table("parameters", *_parameters(f"methodologies.{estimator}")),
    )


def _parameters(package: str) -> Iterator[Setting]:
    for name, default in defaults(package).items():
        limits: dict[str, Any] = {"minimum": default.minimum, "maximum": min(default.maximum, LARGEST)}
        parts = [number(q, label=WASTE_TYPES.get(q, q), required=False, **limits) for q in default.rows]
        if parts:
            yield table(name, *parts, label=default.label)
        else:
            yield number(name, label=default.label, required=False, **limits)


def check(
    scenario: Mapping[str, Any], settings: Sequence[Setting], rules: Callable[[Given], Iterable[Problem]]
) -> Given:
    """Each key by itself, then the `rules` between keys.

    The rules see only the valid keys, so what they say of a key or table that is already at fault is dropped.
    """
    values, problems = check_table(scenario, settings)
    given = Given(values)
    between = [rule for rule in rules(given) if not any(_overlap(rule.field, p.field) for p in problems)]
    if problems or between:
        raise Refusal(*problems, *dict.fromkeys(between))
    return given


def _overlap(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    return long == short or long.startswith((f"{short}.", f"{short}["))


def fault(given: Given, name: str, message: Text) -> Problem:
    """A problem with one key of a table, or with no `name`, with the table itself."""
    return at_key((given.path + name).rstrip("."), message)


def needs(given: Given, *names: str, because: str) -> Iterator[Problem]:
    """Keys that the setting `because` makes necessary."""
    return (fault(given, name, say("needed", because=because)) for name in names if name not in given)


def together(given: Given, *names: str) -> Iterator[Problem]:
    """Keys that are given all or not at all."""
    if present := [name for name in names if name in given]:
        yield from needs(given, *names, because=present[0])


def in_order(given: Given, first: str, last: str) -> Iterator[Problem]:
    if first in given and last in given and given[last] < given[first]:
        yield fault(given, last, say("before", year=given[last], other=first, first=given[first]))


def mix_adds_up(given: Given) -> Iterator[Problem]:
    if "mix" in given and abs((whole := fsum(given["mix"].values())) - 100) > MIX_TOLERANCE + 1e-9:
        yield fault(given, "mix", common("monitoring.mix_sum", total=whole, tolerance=MIX_TOLERANCE))
