"""The wording of the pages, and the language of a request."""

import re
from collections.abc import Callable
from functools import cached_property
from importlib.resources import files

from werkzeug import Request

from methodologies.core.text import LANGUAGES, Catalog, Text
from mrv.web.keys import without_keys

LANGUAGE_COOKIE = "mrv_lang"

_ASIDE = re.compile(r" ?[(（](?:`mrv [^`]*`|--[a-z-]+)[)）]|(?:: |：)`mrv [^`]*`| with --density|用 --density ")
#: The title of the page that does a command's job.
_PAGES = {"check": "checks.title", "finding": "findings.title", "imports": "imports.title", "records": "records.title"}
_COMMAND = re.compile(rf"`mrv ({'|'.join(_PAGES)})\b[^`]*`")
_REPLACING = re.compile(r'import with --replace --reason "…"|请加上 --replace --reason "…" 重新导入')
_OPTION = re.compile(r'--(encoding|reason|replace|partial|blank-is-zero)\b(?: "…")?')
#: A whole sentence, or an aside in brackets, about an option that the grid replaces with a click.
_BY_CLICKING = r"--(map|unit|density|sheet|period)\b"
_CLICKED_SENTENCE = re.compile(rf"(?:(?<=\. )|(?<=。))(?:(?!\. )[^。])*?{_BY_CLICKING}.*")
_CLICKED_ASIDE = re.compile(rf" ?[(（][^(（]*{_BY_CLICKING}[^)）]*[)）]")
_COMMAND_ASIDE = re.compile(r" ?[(（]`mrv [^`]*`[)）]")
_LAYOUT = re.compile(r" or in a layout \(--write-layout\)|或版式文件（--write-layout）")
#: Chinese sets a space around Latin text, and none around the Chinese that takes its place.
_GAP = re.compile(r"(?<=[\u4e00-\u9fff”]) (?=“)|(?:(?<=[”）])|(?<=”页面)) (?=[\u4e00-\u9fff])")


class _Folder(Catalog):
    """Every catalog of a folder as one, since a template draws on several."""

    @cached_property
    def entries(self) -> dict[str, Text]:
        folder = files(self.package).joinpath("messages")
        names = [file.name.removesuffix(".toml") for file in folder.iterdir() if file.name.endswith(".toml")]
        return {key: text for name in names for key, text in Catalog(self.package, name).entries.items()}


say = _Folder("mrv.web", "*")


def language_of(request: Request, default: str) -> str:
    """The one that was chosen with ``?lang=``, now or earlier, or else the browser's."""
    accepted = (tag.lower().partition("-")[0] for tag in request.accept_languages.values())
    wishes = [request.args.get("lang"), request.cookies.get(LANGUAGE_COOKIE), *accepted]
    return next((wish for wish in wishes if wish in LANGUAGES), default)


def without_commands(message: Text | str) -> str:
    """A message without its asides on the command line and its keys, and with pages named in place of commands."""
    text = _ASIDE.sub("", without_keys(message))
    return _reworded(_COMMAND, lambda found: say("nav.page", title=say(_PAGES[found[1]])), text)


def with_controls(message: Text | str) -> str:
    """A message about an import, which names a click or a control of the preview in place of each option."""

    def control(found: re.Match[str]) -> Text:
        return say("options.named", option=say(f"options.{found[1].replace('-', '_')}"))

    text = _LAYOUT.sub("", _COMMAND_ASIDE.sub("", str(message)))
    text = _REPLACING.sub(str(say("options.replacing", option=say("options.replace"))), text)
    text = _CLICKED_SENTENCE.sub(lambda found: str(say(f"options.clicked.{found[1]}")), text)
    return _reworded(_OPTION, control, _CLICKED_ASIDE.sub("", text))


def _reworded(pattern: re.Pattern[str], words: Callable[[re.Match[str]], Text], text: str) -> str:
    text, count = pattern.subn(lambda found: str(words(found)), text)
    return _GAP.sub("", text) if count else text
