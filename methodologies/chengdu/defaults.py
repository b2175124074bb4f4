"""The methodology's default values, and the rest that the shared calculation asks of it."""

from collections.abc import Mapping

from methodologies.chengdu.wording import GLOSSARY, say
from methodologies.tools.defaults import Default
from methodologies.tools.incineration.rules import Rules

_EQUATIONS = {"anaerobic": 14, "partly_flared": 14, "fully_flared": 14, "digester": 14, "slip": 15, "ER": 16}

RULES = Rules("chengdu-energy-03", "methodologies.chengdu", say, GLOSSARY, _EQUATIONS)


def defaults() -> Mapping[str, Default]:
    return RULES.defaults
