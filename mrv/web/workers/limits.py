"""How much time and memory one job may take."""

import os
import re
from dataclasses import dataclass

from methodologies.core.problems import Refusal
from mrv.web.wording import say


@dataclass(frozen=True)
class Limits:
    seconds: int
    megabytes: int


def configured_limits() -> Limits:
    return Limits(_from_environment("MRV_READ_SECONDS", 300), _from_environment("MRV_READ_MEGABYTES", 2048))


def _from_environment(name: str, default: int) -> int:
    given = os.environ.get(name, "").strip() or str(default)
    if not re.fullmatch("[1-9][0-9]{0,5}", given):
        raise Refusal(say("worker.bad_limit", name=name, given=given, default=default))
    return int(given)
