"""The conditions of sections 3 and 5.2. The 50 % limit on fossil energy is checked year by year, in crediting.py."""

import re
import unicodedata
from collections.abc import Mapping
from datetime import date
from typing import Any

from methodologies.chengdu.project import setting
from methodologies.chengdu.wording import say
from methodologies.core.result import Condition
from methodologies.core.text import Text

LAST_COMMISSIONING = date(2018, 12, 31)

_CHENGDU = re.compile(r"^(中国)?(四川省?)?成都(市|$|.+[区县市]$)|\bchengdu\b(?! (north |south )?(road|street))")


def conditions(settings: Mapping[str, Any]) -> tuple[Condition, ...]:
    city, commissioned, start = settings["city"], settings["commissioned"], settings["crediting_start"]
    plain_city = re.sub(r"(?<![a-z])\s|\s(?![a-z])", "", unicodedata.normalize("NFKC", city).casefold())
    furnace = settings["furnace"]
    return (
        Condition("city", say("condition.city"), Text.of(city), bool(_CHENGDU.search(plain_city))),
        Condition(
            "commissioned",
            say("condition.commissioned", last=LAST_COMMISSIONING),
            say("condition.dates", commissioned=commissioned, start=start),
            commissioned <= min(LAST_COMMISSIONING, start),
        ),
        Condition("furnace", say("condition.furnace"), setting("furnace").choices[furnace], furnace != "other"),
        *(_declared(s.key, s.label, settings["declarations"].get(s.key)) for s in setting("declarations").fields),
    )


def _declared(key: str, text: Text, answer: bool | None) -> Condition:
    finding = {True: "declared", False: "denied", None: "undeclared"}[answer]
    return Condition(key, text, say(f"condition.{finding}"), answer is True)
