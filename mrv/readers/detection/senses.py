"""What the label of one row or column says, by its words and by what the table is about."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from mrv.readers.detection.topics import FUEL_THINGS, POWER_ACTIONS, WASTE_THINGS, Topic
from mrv.readers.layout.lines import Line
from mrv.readers.layout.model import Parts, Rule, Use
from mrv.readers.vocabulary.labels import Labels, Tag, key, mentions, pattern

#: The uses of a line that holds an amount of a reading.
AMOUNTS = (Use.COUNT, Use.TOTAL, Use.BILLED)
#: The reasons to set a figure aside that also hold for whatever stands under such a heading.
_INHERITED = ("plan", "comparison", "extreme", "outlet", "reactive", "check_meter", "subset", "dry", "mean", "stock")
_USES = {use.value: use for use in Use} | {"settled": Use.BILLED}
#: Of the figures for leachate, the one that was treated counts.
_LEACHATE_RANKS = {"treated": 0, "inlet": 1, "received": 1, "": 2, "produced": 3}


@dataclass(frozen=True)
class Context:
    """`across` are the things that the other axis names. `roles` are the headings' own, by their row or column."""

    labels: Labels
    topic: Topic
    across: frozenset[str] = frozenset()
    roles: Mapping[int, str] = field(default_factory=dict)
    is_rows: bool = True
    is_ledger: bool = False


@dataclass
class Sense:
    """A line's `rule` so far. `rest` is what its label has that is not understood, and `group` the same of the
    labels over it. `span` is ``month`` or ``day`` where it says so."""

    line: Line
    rule: Rule = field(default_factory=Rule)
    things: frozenset[str] = frozenset()
    actions: frozenset[str] = frozenset()
    sums: frozenset[str] = frozenset()
    rest: str = ""
    group: str = ""
    span: str = ""
    is_exact: bool = False
    has_unknown_words: bool = False

    @property
    def is_open(self) -> bool:
        """Whether its figures are still to be read."""
        return self.rule.use not in (Use.SKIP, Use.ASK)

    def change(self, **changes: object) -> None:
        self.rule = replace(self.rule, **changes)  # type: ignore[arg-type]

    def skip(self, why: str) -> None:
        self.rule = Rule(use=Use.SKIP, why=why)

    def add_part(self, level: str, name: str) -> None:
        self.change(parts=tuple((dict(self.rule.parts) | {level: name}).items()))


def sense_of(line: Line, context: Context) -> Sense:
    tags = [context.labels.tag(cell.text) for cell in line.words]
    core = max((at for at, tag in enumerate(tags) if tag.is_subject), default=0)
    sense = Sense(line, Rule(unit=_unit(line, tags), parts=_parts(line, tags, context), multiplier=_multiplier(tags)))
    sense.things = frozenset(next((tag.things for tag in reversed(tags) if tag.things), ()))
    sense.actions = frozenset(next((tag.actions for tag in reversed(tags) if tag.actions), ()))
    sense.sums = _sums(tags, core)
    sense.span = next((name for tag in reversed(tags) for name in tag.words.names("span")), "")
    unexplained = [_rest(line, at, tag, context) for at, tag in enumerate(tags)]
    sense.rest, sense.group = "".join(unexplained[core:]), "".join([*unexplained[:core], *(t.remark for t in tags)])
    section = context.labels.tag(line.section.text) if line.section else Tag("")
    sense.has_unknown_words = any(tag.rest for tag in tags[core:])
    if why := _aside(tags, core, section, sense):
        sense.skip(why)
        return sense
    _name(sense, tags[core] if tags else Tag(""), context)
    if sense.is_open:
        _use(sense, tags, section, context)
    return sense


def _sums(tags: Sequence[Tag], core: int) -> frozenset[str]:
    """合计 over 进厂量 makes it a total. 本年 over 本月 only says which year's month it is."""
    sums = frozenset(name for at, tag in enumerate(tags) if at >= core or not tag.rest for name in tag.sums)
    is_one_month = bool(tags) and key(tags[-1].label) in ("本月", "当月") and _only_groups(tags)
    return sums - {"running"} if is_one_month else sums


def _unit(line: Line, tags: Sequence[Tag]) -> str:
    """The innermost. A multiplier's own unit is not that of the energy."""
    stated = (tag.unit for tag in reversed(tags) if tag.unit and "multiplier" not in tag.words.names("use"))
    return line.unit or next(stated, "")


def _multiplier(tags: Sequence[Tag]) -> Decimal | None:
    found = next(filter(None, (pattern("multiplier").search(tag.text) for tag in tags)), None)
    return Decimal(found[1].replace(",", "")) if found else None


def _role(line: Line, at: int, context: Context) -> str:
    cell = line.words[at]
    return context.roles.get(cell.column if context.is_rows else cell.row, "")


def _is_named_part(line: Line, at: int, tag: Tag, context: Context) -> bool:
    """Under a heading such as 来源单位 or 表号, any name is that of a part."""
    is_plain_name = bool(tag.rest or tag.words.parts) and not tag.is_sum and not tag.name
    return _role(line, at, context) in ("part", "meter", "place", "source") and is_plain_name


def _rest(line: Line, at: int, tag: Tag, context: Context) -> str:
    is_remark = line.words[at] in line.remarks or (context.is_ledger and context.is_rows and bool(line.date.stamp))
    return "" if is_remark or _is_named_part(line, at, tag, context) else tag.rest


def _parts(line: Line, tags: Sequence[Tag], context: Context) -> Parts:
    parts: dict[str, str] = {}
    section = context.labels.tag(line.section.text) if line.section else Tag("")
    if not section.rest or len(section.label) < 12:
        parts |= {level: name for level, name in section.words.parts if level in ("phase", "line")}
    for at, tag in enumerate(tags):
        own = [part for part in tag.words.parts if not tag.rest or part[0] in ("phase", "line")]
        role = _role(line, at, context)
        if _is_named_part(line, at, tag, context) and (tag.rest or (role == "meter" and not own)):
            own = [({"part": "line", "source": "place"}.get(role, role), key(tag.label).lstrip("0"))]
        if "whole" in tag.sums:
            parts = {}
        for level, name in own:
            parts[level] = f"{parts[level]} {name}" if level in parts and level in ("place", "meter") else name
    return tuple(parts.items())


def _aside(tags: Sequence[Tag], core: int, section: Tag, sense: Sense) -> str:
    """Why its figures are no reading, if they are none."""
    if any(tag.ignored for tag in tags):
        return "ignored"
    if any(mentions("column_numbers", tag.text) for tag in tags):
        return "code"
    if any(tag.is_mapped and tag.name for tag in tags[core:]):
        tags, core = [tag for tag in tags if not tag.is_mapped], core
    is_part = dict(sense.rule.parts).keys() & {"place", "meter"}
    own = [
        name for tag in tags[core:] if not (is_part and tag.rest) or "check_meter" in tag.asides for name in tag.asides
    ]
    outer = [tag for tag in (*tags[:core], section) if not tag.rest and not (tag.is_subject and tag is section)]
    inherited = [name for tag in outer for name in tag.asides if name in _INHERITED]
    if section.text and mentions("not_actual", section.text) and "running" not in section.sums:
        inherited.append("plan")
    # 占比 heads the very figures of a sample, but those of no reading.
    shares = ["rate" for tag in tags if tag.role == "value" and "rate" in tag.words.names("aside")]
    found = [*own, *inherited, *shares]
    if sense.actions & POWER_ACTIONS.keys():  # 发电机出口
        found = [name for name in found if name != "outlet"]
    if "cod" in sense.things or any(tag.name == "cod" for tag in tags):
        found = [name for name in found if name != "mean"]
    if sense.sums & {"total"} and not sense.things:  # 合计/平均
        found = [name for name in found if name != "mean"]
    if any("difference" in tag.words.names("use") for tag in tags):
        found.append("comparison")
    return next(iter(found), "")


def _name(sense: Sense, core: Tag, context: Context) -> None:
    """Give it the reading that it names. It stays without one where the other axis, or the title, says what it is."""
    is_cargo = bool(sense.things - WASTE_THINGS - {"other_waste", "power"}) and not sense.actions & {
        "used",
        "treated",
        "produced",
    }
    if context.topic.is_weighed and context.is_rows and is_cargo and not core.is_mapped:
        sense.skip("other_waste")
        return
    is_whole_label = (core.actions or not sense.actions) and (core.things or not sense.things)
    if core.name and (
        core.is_mapped
        or (is_whole_label and not sense.things & {"leachate", "cod"} and not _is_of_stock(sense, context))
    ):
        sense.is_exact = True
        sense.change(means=core.name)
        return
    sense.is_exact = bool(core.name)
    things = sense.things or _implied_things(sense, context)
    if "other" in things or ("other_waste" in things and "municipal" not in things):
        sense.skip("other" if "other" in things else "other_waste")
    elif "other_waste" in things:
        sense.change(use=Use.ASK, why="mixed")
    elif "cod" in things:
        sense.change(means="cod", rank=int("inlet" not in sense.actions))
    elif things & FUEL_THINGS.keys() or "fuel" in things:
        _name_fuel(sense, things)
    elif "power" in things:
        _name_power(sense, context)
    elif things & {"leachate", "water"}:
        _name_leachate(sense, things, context)
    elif things & WASTE_THINGS:
        _name_waste(sense, context)


def _is_of_stock(sense: Sense, context: Context) -> bool:
    """In a fuel's ledger, 进厂量 and 购入 are deliveries."""
    is_of_fuel = bool(sense.things & FUEL_THINGS.keys()) or (not sense.things and _is_about_fuel(context))
    return is_of_fuel and bool(sense.actions & {"stored", "received", "purchased"})


def _is_about_fuel(context: Context) -> bool:
    return context.topic.subject == "fuel" or bool(
        context.across & FUEL_THINGS.keys() and not context.across & WASTE_THINGS
    )


def _implied_things(sense: Sense, context: Context) -> frozenset[str]:
    """For a label that says only what was done."""
    actions, subject = sense.actions, context.topic.subject
    if not actions:
        return frozenset()
    if actions & {"generated", "exported", "forward", "reverse"}:
        return frozenset({"power"})
    if _is_about_fuel(context):
        return frozenset({"fuel"})
    if subject == "leachate" or context.across & {"leachate", "cod"} or "inlet" in actions:
        return frozenset({"water"}) if not actions & {"used", "fed"} else frozenset({"other"})
    if subject == "other":
        return frozenset({"other"})
    if "purchased" in actions or (subject == "power" and actions & {"used", "stored"}):
        return frozenset({"power"})
    return frozenset(
        {"waste"} if actions & {"received", "fed", "treated", "stored"} else () if context.across else {"other"}
    )


def _name_fuel(sense: Sense, things: frozenset[str]) -> None:
    fuels = {FUEL_THINGS[thing] for thing in things & FUEL_THINGS.keys()}
    if len(fuels) > 1:
        sense.change(use=Use.ASK)
        return
    is_delivery = bool(sense.actions & {"stored", "received", "purchased"}) and "used" not in sense.actions
    sense.change(means=min(fuels, default=""), **({"use": Use.STOCK_IN} if is_delivery else {}))


def _name_power(sense: Sense, context: Context) -> None:
    directions = dict(context.topic.directions)
    actions = (
        {directions.get(action, action) for action in sense.actions}
        if not sense.actions & POWER_ACTIONS.keys()
        else set(sense.actions)
    )
    if "stored" in actions:
        actions.add("purchased")
    ways = [way for way in POWER_ACTIONS if way in actions]
    if ways[:2] == ["exported", "purchased"]:
        sense.change(use=Use.ASK)
    elif ways:
        sense.change(means=POWER_ACTIONS[ways[0]])
    elif (
        "used" in actions and context.topic.means != POWER_ACTIONS["purchased"] and "power" not in context.across
    ) or (context.topic.subject not in ("power", "") and "power" not in context.across):
        sense.skip("other")


def _name_leachate(sense: Sense, things: frozenset[str], context: Context) -> None:
    action = next((action for action in _LEACHATE_RANKS if action in sense.actions), "")
    is_known = "leachate" in things or context.topic.subject == "leachate" or bool(context.across & {"leachate", "cod"})
    if not is_known and action != "inlet":
        sense.skip("other")
    elif "cod" in context.across or (context.across & {"leachate", "water"} and "leachate" not in things):
        sense.change(rank=_LEACHATE_RANKS[action])
    else:
        sense.change(means="wastewater", rank=_LEACHATE_RANKS[action])


def _name_waste(sense: Sense, context: Context) -> None:
    is_received, is_fed = bool(sense.actions & {"received", "stored"}), "fed" in sense.actions
    is_of_furnace = "line" in dict(sense.rule.parts) and any("炉" in key(cell.text) for cell in sense.line.words)
    if is_fed or (is_of_furnace and not is_received):
        sense.change(means="waste_fed")
    elif is_received:
        sense.change(means="waste_received")
    elif "produced" in sense.actions:
        sense.skip("other")


def _use(sense: Sense, tags: Sequence[Tag], section: Tag, context: Context) -> None:
    uses = [_USES[name] for tag in tags for name in (*tag.words.names("use"), tag.role) if name in _USES]
    own = next((use for use in reversed(uses) if use != Use.BILLED), None)
    is_finely_dated = sense.line.date.precision > 1
    if own:
        sense.change(use=own)
    elif sense.rule.use != Use.COUNT:
        return
    elif "running" in sense.sums | set(section.sums if section.is_sum else ()) and not (
        is_finely_dated and _only_groups(tags)
    ):
        sense.change(use=Use.RUNNING)
    elif sense.sums & {"total", "subtotal"} and not (Use.BILLED in uses and sense.rule.means):
        sense.change(use=Use.TOTAL)
    elif uses and (
        sense.rule.means.startswith("electricity") or (not sense.rule.means and context.topic.subject != "waste")
    ):
        sense.change(use=Use.BILLED)
    elif uses:
        sense.change(rank=sense.rule.rank + 1)


def _only_groups(tags: Sequence[Tag]) -> bool:
    """一季度 over 1月 only groups the months."""
    return not any(mentions("cumulative", tag.text) for tag in tags)
