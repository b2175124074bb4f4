"""Telling the user what a change did to the credits, and which major flags arose."""

from collections.abc import Iterable

from flask import flash

from mrv.ingest.effect import Effect, latest_effect
from mrv.review.flags import unsettled
from mrv.web.decisions import was_confirmed
from mrv.web.site import database
from mrv.web.wording import say, with_controls


def tell(effect: Effect | None) -> None:
    if effect:
        # A gain that comes with a warning may be a slip, so it must not look like good news.
        flash(str(effect.credits), "warn" if effect.warnings else "good")
        for warning in effect.warnings:
            flash(with_controls(warning), "warn")


def tell_latest(project: str) -> None:
    tell(latest_effect(database(), project))


def tell_unsettled(project: str, years: Iterable[int]) -> None:
    """To a program that skipped the confirmation page. A person has just read them there."""
    if was_confirmed():
        return
    for flag in unsettled(database(), project, years):
        flash(str(say("flag.still_open", status=flag.status_label, flag=flag.line)), "warn")
