"""The `mrv` command: its global options, its list of commands, and how a refusal ends it."""

import atexit
import gc
import locale
import logging
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import click

from methodologies.core.problems import Refusal
from methodologies.core.text import LANGUAGES, speaking
from mrv.cli.click_wording import translate_click
from mrv.cli.framework import Group, say
from mrv.cli.terminal import tolerate_any_encoding, warn
from mrv.version import VERSION

#: The commands of each module, which is imported only when one of them is run.
MODULES = {
    "demo": ("demo",),
    "project": ("project",),
    "imports": ("import", "record", "imports", "withdraw", "tickets"),
    "layouts": ("layout",),
    "gaps": ("gap",),
    "records": ("records", "history"),
    "check": ("check",),
    "flags": ("flag",),
    "calc": ("calc", "explain"),
    "report": ("report",),
    "review": ("status", "submit", "recall", "return", "verify", "issue", "reopen", "compare"),
    "findings": ("finding",),
    "evidence": ("evidence", "spot-check"),
    "meters": ("meter",),
    "audit": ("export", "audit"),
    "outlook": ("forecast", "uncertainty"),
    "estimate": ("estimate",),
    "serve": ("serve", "user"),
    "db": ("db",),
}
_GLOBAL_OPTIONS = ("--db", "--lang", "--user")


class Root(Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for names in MODULES.values() for name in names]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = next((module for module, names in MODULES.items() if cmd_name in names), None)
        found = vars(import_module(f"mrv.cli.{module}")).values() if module else ()
        return next((item for item in found if isinstance(item, click.Command) and item.name == cmd_name), None)

    def main(self, args: Sequence[str] | None = None, *more: Any, **settings: Any) -> Any:
        """The language is settled first, since help and usage errors need it too."""
        given, _ = _split_global_options(sys.argv[1:] if args is None else args)
        chosen = given.get("--lang") or os.environ.get("MRV_LANG", "")
        translate_click()
        # `mrv.cli.file_names` does it for file names alone.
        settings["windows_expand_args"] = False
        with speaking(chosen if chosen in LANGUAGES else system_language()):
            return super().main(args, *more, **settings)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        given, rest = _split_global_options(args)
        return super().parse_args(ctx, [f"{name}={value}" for name, value in given.items()] + rest)

    def invoke(self, ctx: click.Context) -> Any:
        handler = _Warnings()
        logging.getLogger("mrv").addHandler(handler)
        try:
            return super().invoke(ctx)
        except Refusal as refusal:
            warn(refusal)
        except UnicodeEncodeError:
            warn(say("undecodable"))
        except BrokenPipeError:
            raise
        except OSError as error:
            warn(say("system_error", detail=error))
        finally:
            logging.getLogger("mrv").removeHandler(handler)
        raise click.exceptions.Exit(1)


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        warn(self.format(record))


def system_language() -> str:
    variables = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    # Windows sets none of those, and calls the locale "Chinese (Simplified)_China".
    name = next(filter(None, variables), None) or locale.setlocale(locale.LC_CTYPE)
    return "zh" if name.lower().startswith(("zh", "chinese")) else "en"


def _split_global_options(args: Sequence[str]) -> tuple[dict[str, str], list[str]]:
    """They may stand after the command as well as before it."""
    given: dict[str, str] = {}
    rest, pending = [], list(args)
    while pending and pending[0] != "--":
        name, sign, value = (argument := pending.pop(0)).partition("=")
        if name in _GLOBAL_OPTIONS and (sign or pending):
            given[name] = value if sign else pending.pop(0)
        else:
            rest.append(argument)
    return given, rest + pending


@click.group("mrv", cls=Root, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.option("--db", envvar="MRV_DB", default="mrv.db", metavar="PATH|URL")
@click.option("--lang", envvar="MRV_LANG", type=click.Choice(LANGUAGES))
@click.option("--user", envvar="MRV_USER", metavar="NAME")
@click.version_option(VERSION, prog_name="waste-mrv")
def cli(**_options: object) -> None:
    """Commands read these options through `mrv.cli.framework.database`."""


def main() -> None:
    # Loading the libraries makes many objects and no garbage, so Python need not look for some so often.
    gc.set_threshold(200_000)
    # Nor need it look through them all once more on its way out.
    atexit.register(gc.freeze)
    tolerate_any_encoding()
    cli(prog_name="mrv")
