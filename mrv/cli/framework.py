"""Click in two languages, and the options that many commands share.

Help comes from the catalog that a command is declared with: ``help.calc`` for the command, whose first sentence
is its summary, and ``help.calc.depth`` for its option ``--depth``. An option with no entry of its own takes the
shared ``option.depth`` of this package's ``messages/common.toml``.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from methodologies.core.registry import DEFAULT_METHODOLOGY
from methodologies.core.text import Catalog, Text, packaged_toml
from mrv.cli.file_names import FileName, located

if TYPE_CHECKING:
    from mrv.store.database import Database

say = Catalog("mrv.cli", "common")

PATH = FileName(wildcards=False)
FILE_TO_READ = FileName(wildcards=True)

project_argument = click.argument("project")
year_option = click.option("--year", type=int, required=True, metavar="N")
json_option = click.option("--json", "as_json", is_flag=True)
reason_option = click.option("--reason", default="", metavar="TEXT")
output_option = click.option("-o", "--output", type=PATH, required=True, metavar="FILE")


@cache
def examples() -> dict[str, str]:
    """The names that a help text may quote as its `{fields}`."""
    return packaged_toml("mrv.demo", "examples.toml") | {"default_methodology": DEFAULT_METHODOLOGY}


class Command(click.Command):
    """Takes its help from `catalog` when it is shown, in the language of that moment."""

    catalog: Catalog = say
    key = "help"

    def help_text(self, option: click.Option | None = None) -> Text:
        if option is None:
            return self.catalog(self.key, **examples())
        name = max(option.opts, key=len).lstrip("-").replace("-", "_")
        own = f"{self.key}.{name}"
        name = "years" if option.name == "years" else name
        return self.catalog(own, **examples()) if own in self.catalog.entries else say(f"option.{name}", **examples())

    def get_short_help_str(self, limit: int = 45) -> str:
        return str(self.help_text()).partition("\n")[0]

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        # \b keeps click from rewrapping an example.
        self.help = str(self.help_text()).replace("\n\n  ", "\n\n\b\n  ")
        for option in self.get_params(ctx):
            if isinstance(option, click.Option):
                option.help = str(self.help_text(option))
        super().format_help(ctx, formatter)


class Group(Command, click.Group):
    def verb(self, name: str, **settings: Any) -> Callable[[Callable[..., None]], Command]:
        """Declare a command of this group."""

        def register(function: Callable[..., None]) -> Command:
            made = command(name, self.catalog, **settings)(function)
            made.key = f"{self.key}.{name}"
            self.add_command(made)
            return made

        return register


def command(name: str, catalog: Catalog, **settings: Any) -> Callable[[Callable[..., None]], Command]:
    """Declare a command. `settings` go to click."""

    def declare(function: Callable[..., None]) -> Command:
        made = click.command(name, cls=Command, **settings)(function)
        made.catalog, made.key = catalog, f"help.{name}"
        return made

    return declare


def group(name: str, catalog: Catalog) -> Group:
    made = Group(name)
    made.catalog, made.key = catalog, f"help.{name}"
    return made


def database(location: str | Path | None = None) -> "Database":
    """The database that --db names, or another, in the name of --user. It is closed when the command ends."""
    from mrv.store.database import Database

    context = click.get_current_context()
    given = context.find_root().params
    named = given["db"] if "://" in given["db"] else located(given["db"])
    return context.with_resource(Database(location or named, given["user"]))


def assignments(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """The callback of an option that is repeated as NAME=VALUE."""
    pairs = [item.partition("=") for item in given]
    if wrong := [name for name, sign, _ in pairs if not sign]:
        raise click.BadParameter(str(say("not_assignment", given=wrong[0])))
    return {name.strip(): value.strip() for name, _, value in pairs}


def _run_of_years(_context: click.Context, _option: click.Parameter, given: str) -> range:
    found = re.fullmatch(r"([+-]?[0-9]{1,18})(?: *[-–~] *([0-9]{1,18}))?", unicodedata.normalize("NFKC", given).strip())
    years = range(int(found[1]), int(found[2] or found[1]) + 1) if found else None
    if not years:
        raise click.BadParameter(str(say("not_years", given=given)))
    return years


years_option = click.option("--year", "years", required=True, metavar="N|N-M", callback=_run_of_years)
what_if_option = click.option("--set", "what_if", multiple=True, metavar="NAME=VALUE", callback=assignments)
