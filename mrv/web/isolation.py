"""The one way for a view to read a user's file: in a worker, where no file can take the server down."""

import logging
from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import language
from mrv.web.site import site, user
from mrv.web.wording import say
from mrv.web.workers.limits import Limits
from mrv.web.workers.pool import POOL
from mrv.web.workers.protocol import Job, Raised
from mrv.web.workers.worker import GivenUp

log = logging.getLogger("mrv")

P = ParamSpec("P")
T = TypeVar("T")


class Stopped(Refusal):
    """The worker crashed, or went over a limit. `file` names the one that it was at, if that is known."""

    def __init__(self, problem: Problem, file: str) -> None:
        super().__init__(problem)
        self.file = file


def isolated(work: Callable[P, T], /, *args: P.args, **keywords: P.kwargs) -> T:
    """Call `work` in a worker: ``isolated(import_files, database(), project, paths, dry_run=True)``.

    It returns what `work` returns, and raises the `Refusal` that `work` raises. It may also raise `Stopped` or `Busy`,
    which are refusals too. `work` is a module's own function, and has no request. Its arguments and its result are
    pickled. A `Database` may be among the arguments, if any condition that it has can be pickled.
    """
    limits = site().limits
    try:
        with POOL.lent_to(user().name) as worker:
            answer = worker.do(Job(work, args, keywords, language(), limits))
    except GivenUp as given_up:
        log.warning("A worker was stopped at %r, sent by %r: %s", given_up.file, user().name, given_up)
        raise Stopped(_explained(given_up, limits), given_up.file) from None
    if isinstance(answer, Raised):
        raise answer.error
    return cast(T, answer.value)


def _explained(given_up: GivenUp, limits: Limits) -> Problem:
    if given_up.may_have_stored:
        return Problem(say("worker.outcome_unknown"))
    family = "at_file" if given_up.file else "at_no_file"
    message = say(f"worker.{family}.{given_up.cause}", seconds=limits.seconds, megabytes=limits.megabytes)
    return Problem(message, given_up.file)
