"""The keys and the checks that every methodology's project file has."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from methodologies.core.planning import design_fields
from methodologies.core.problems import Problem
from methodologies.core.project import SOURCES
from methodologies.core.settings import Setting, at_key, declared
from methodologies.core.text import Catalog, packaged_toml
from methodologies.periods import twelve_months

say = Catalog("methodologies.core", "common")

_ID = re.compile(r"\w[\w.-]{0,63}")


def load_settings(package: str, readings: Sequence[str], *, sampled: bool, shared: str = "") -> dict[str, Setting]:
    """The common settings and those of the package's ``settings.toml``, by key.

    The common ones come first and the plans last, unless the package's file lists them elsewhere. What it says of
    a common one replaces that attribute alone, and so it is with a key that it takes from the `shared` package.
    """
    common, own = packaged_toml("methodologies.core", "settings.toml"), packaged_toml(package, "settings.toml")
    first = [key for key, row in common.items() if key not in own and not row.get("planning")]
    borrowed = packaged_toml(shared, "settings.toml") if shared else {}
    rows = {key: common.get(key, {}) | borrowed.get(key, {}) | own.get(key, {}) for key in [*first, *own, *common]}
    settings = {setting.key: setting for setting in declared(rows)}
    design = settings["design"]
    settings["design"] = replace(design, fields=(*design.fields, *design_fields(readings, sampled=sampled)))
    return settings


def common_problems(values: Mapping[str, Any], key: str, most_years: int) -> Iterator[Problem]:
    """What is wrong with the id, the methodology's `key` or the crediting period, among the values that passed."""
    if "id" in values and not _ID.fullmatch(values["id"]):
        yield at_key("id", say("project.bad_id", id=values["id"]))
    if values.get("methodology", key) != key:
        yield at_key("methodology", say("project.other_methodology", key=key))
    start, end = values.get("crediting_start"), values.get("crediting_end")
    if not (start and end):
        return
    latest = twelve_months(start, most_years).end
    if end < start:
        yield at_key("crediting_end", say("project.ends_first", start=start, end=end))
    elif end > latest:
        yield at_key("crediting_end", say("project.too_long", end=end, most=most_years, latest=latest))


def unsourced_choices(
    values: Mapping[str, Any], need_a_source: Mapping[str, Sequence[str]], wording: Catalog = say
) -> Iterator[Problem]:
    """`need_a_source` has, for some settings, the choices that earn more. A methodology may give its own `wording`."""
    for key, choices in need_a_source.items():
        if values.get(key) in choices and key not in values[SOURCES]:
            yield at_key(f"{SOURCES}.{key}", wording("project.needs_source", key=key, choice=values[key]))
