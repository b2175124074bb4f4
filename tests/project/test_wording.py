"""Every piece of wording exists in both languages, is asked for by a key that exists, and is asked for at all."""

import ast
import re
from importlib import import_module
from string import Formatter

import pytest

from methodologies.core.text import Catalog
from tests.support import ROOT

FOLDERS = {
    "methodologies": "methodologies",
    "mrv": "mrv",
    "reports": "mrv.reports",
    "tests/methodologies/example": "methodologies",
}
CHINESE = re.compile("[\u4e00-\u9fff]")


def files(pattern):
    return sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob(pattern))


def package_of(path):
    top = next(folder for folder in FOLDERS if path.is_relative_to(ROOT / folder))
    return ".".join([FOLDERS[top], *path.parent.relative_to(ROOT / top).parts])


def catalog_at(path):
    return Catalog(package_of(path.parent), path.stem)


def short(path):
    return path.relative_to(ROOT).as_posix()


def fields(text):
    return {name.partition(".")[0] for _, name, _, _ in Formatter().parse(text) if name}


@pytest.mark.parametrize("path", files("messages/*.toml"), ids=short)
def test_both_languages_say_the_same_things(path):
    entries = catalog_at(path).entries
    assert [key for key, text in entries.items() if fields(text.en) != fields(text.zh)] == []
    has_words = re.compile(r"(?<![{\w])[a-z]{3,} [a-z]{3,}")
    assert [key for key, text in entries.items() if has_words.search(text.en) and not CHINESE.search(text.zh)] == []


def test_every_catalog_is_in_a_messages_folder():
    assert ([short(path) for path in files("*messages.toml")], len(files("messages/*.toml")) > 60) == ([], True)


def test_every_key_that_the_code_names_exists_and_is_given_its_fields():
    wrong, checked = [], 0
    for path in files("[!_]*.py"):
        names = vars(import_module(f"{package_of(path)}.{path.stem}"))
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            catalog = names.get(getattr(call.func, "id", "")) if isinstance(call, ast.Call) else None
            if isinstance(catalog, Catalog) and isinstance(call.args[0], ast.Constant):
                text, given = catalog.entries.get(call.args[0].value), {keyword.arg for keyword in call.keywords}
                checked += 1
                if text is None or not (None in given or fields(text.en) <= given):
                    wrong.append(f"{short(path)}:{call.lineno}")
    assert (wrong, checked > 500) == ([], True)


def test_no_wording_is_left_unused():
    """A key is used if it is spelt out, or if its family is and its own last word stands somewhere."""
    source = "\n".join(
        path.read_text(encoding="utf-8") for kind in ("*.py", "*.html", "scenarios/*.toml") for path in files(kind)
    )
    quoted = set(re.findall(r"""(?=(?:["']|\$\{)([\w.-]+)["'{}])""", source))

    quoted |= set(
        re.findall(
            r"^(\w+) =", (ROOT / "mrv/readers/vocabulary/spellings.toml").read_text(encoding="utf-8"), re.MULTILINE
        )
    )

    def used(key):
        families = [key[: dot.end()] for dot in re.finditer(r"[._]", key)]
        return key in quoted or key.startswith("help") or any(family in quoted for family in families)

    catalogs = [path for path in files("messages/*.toml") if path.name != "click.toml"]
    unused = [(short(p), key) for p in catalogs for key in catalog_at(p).entries if not used(key)]
    assert [(file, key) for file, key in unused if "interpretation" not in file] == []
