"""The conditions of sections 3 and 5.2. The 50 % limit on fossil energy is checked year by year."""

import re
import unicodedata
from datetime import date

from methodologies.chengdu.wording import say
from methodologies.core.project import Project
from methodologies.core.result import Condition
from methodologies.core.text import Text
from methodologies.tools.incineration.eligibility import dates_in_words, furnace_and_declarations

LAST_COMMISSIONING = date(2018, 12, 31)

_CHENGDU = re.compile(r"^(中国)?(四川省?)?成都(市|$|.+[区县市]$)|\bchengdu\b(?! (north |south )?(road|street))")


def conditions(project: Project) -> tuple[Condition, ...]:
    settings = project.settings
    city, commissioned, start = settings["city"], settings["commissioned"], settings["crediting_start"]
    plain_city = re.sub(r"(?<![a-z])\s|\s(?![a-z])", "", unicodedata.normalize("NFKC", city).casefold())
    return (
        Condition("city", say("condition.city"), Text.of(city), bool(_CHENGDU.search(plain_city))),
        Condition(
            "commissioned",
            say("condition.commissioned", last=LAST_COMMISSIONING),
            dates_in_words(project),
            commissioned <= min(LAST_COMMISSIONING, start),
        ),
        *furnace_and_declarations(project),
    )
