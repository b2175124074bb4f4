"""`mrv` and the shared templates name none of a methodology's own symbols or settings."""

import re

import pytest

from methodologies.acm0022.declared import GLOSSARY as ACM0022
from methodologies.core.glossary import Glossary
from tests.methodologies.chengdu_names import ANYWHERE, NAMES
from tests.support import ROOT

#: The demo is a plant in Chengdu. The estimators have their own parameters, some with the same IPCC symbols.
EXEMPT = ("mrv/demo/", "mrv/estimates/", "mrv/reporting/estimates/")
#: These deal in units, cells and SVG, where "t" and "x" are no symbols, and never see a result or a project file.
NO_RESULTS = ("mrv/readers/", "mrv/reporting/document/", "mrv/reporting/charts/")
#: A key of wording is an ordinary word, and so is "days" as the name of one of its fields.
_NO_LOOKUP = re.compile(r"""say\(f?["'][\w.]+|"days":""")

_WORDS = "|".join(sorted(name for name in NAMES if len(name) > 1))
_ALL = "|".join(sorted(NAMES))
#: A plain word in quotes; or any name, even a letter, where a figure or a setting is looked up.
_AS_A_KEY = re.compile(
    rf"""["']({_WORDS})(?:\.\w*)?["']"""
    rf"""|\b(?:figures|summary|settings|terms|project)(?:\.|\[["']|\.get\(["'])({_ALL})\b"""
    rf"""|\b(?:find|term|label|symbol|worked)\(["']({_ALL})["'.]"""
)


def names_in(path, text):
    found = set(ANYWHERE.findall(text))
    if path.endswith((".py", ".html")) and not path.startswith(NO_RESULTS):
        found |= {name for groups in _AS_A_KEY.findall(_NO_LOOKUP.sub("", text)) for name in groups if name}
    # In the API's schemas, this word is OpenAPI's own.
    return found - {"description"} if path.startswith("mrv/web/api/") else found


def test_no_file_names_one():
    files = [
        file
        for folder in ("mrv", "reports")
        for kind in ("py", "html", "toml", "js", "css", "typ")
        for file in (ROOT / folder).rglob(f"*.{kind}")
    ]
    texts = {file.relative_to(ROOT).as_posix(): file.read_text(encoding="utf-8") for file in files}
    found = {
        (path, name) for path, text in texts.items() if not path.startswith(EXEMPT) for name in names_in(path, text)
    }
    assert len(texts) > 250
    assert found == set()


def test_no_file_names_acm0022_or_its_symbols():
    own = {*ACM0022.symbols(), "energy_baseline", "decay_model", "stack_gases"} - set(Glossary().symbols())
    named = re.compile(rf"\b(?:{'|'.join(name for name in own if '_' in name)}|(?i:acm0022))\b")
    files = [
        file
        for kind in ("py", "html", "toml")
        for top in ("mrv", "reports")
        for file in (ROOT / top).rglob(f"*.{kind}")
    ]
    texts = {file.relative_to(ROOT).as_posix(): file.read_text(encoding="utf-8") for file in files}
    assert [path for path, text in texts.items() if not path.startswith(EXEMPT) and named.search(text)] == []


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ('_COLUMNS = ("BE", "deficit_out")', "deficit_out"),
        ("{{ year.summary.one_percent_applied }}", "one_percent_applied"),
        ('for key in ("name", "city")', "city"),
        ("{{ project.landfill }}", "landfill"),
        ('year.find("k.food")', "k"),
        ('year.figures["D"]', "D"),
        ("如TDL等", "TDL"),
        ("the Central China grid", "Central China"),
    ],
)
def test_a_name_would_be_noticed(line, name):
    assert names_in("mrv/cli/calc.py", line) == {name}
