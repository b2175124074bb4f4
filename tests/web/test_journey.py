"""From an empty database to an issuance in Chromium: a clerk in Chinese, a verifier in English, and the tutorial."""

import json
import re

import pytest
from pypdf import PdfReader

import mrv
from tests.support import CASES, ROOT
from tests.web.journey import Newcomer, Plant, walk
from tests.web.pictures import PICTURES, take_pictures, write_the_demo

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    return write_the_demo(tmp_path_factory.mktemp("journey") / "mrv-demo")


def text_of(report):
    return " ".join(page.extract_text() for page in PdfReader(report).pages)


def pictures_in(folder, pattern):
    return sorted(path.name for path in folder.glob(pattern))


def test_a_case_with_right_answers_comes_out_at_them(browser, tmp_path):
    years = json.loads((CASES / "by-type" / "expected.json").read_text(encoding="utf-8"))["years"]
    credits = f"{sum(year['issuable'] for year in years):,}"
    plant = Plant(CASES / "by-type", credits, received="59544.95", exported_at="monthly.csv, E31", exported="17618.95")
    clerk = Newcomer(browser, "zh")
    walk(clerk, Newcomer(browser, "en"), plant, tmp_path)

    shown = " ".join(clerk.has_read)
    assert [year["year"] for year in years if f"{year['ER']:,.2f}" not in shown] == []
    for report in ("monitoring.pdf", "verification.pdf"):
        assert f"{years[2]['ER']:,.2f}" in text_of(tmp_path / report)
    with mrv.Database(tmp_path / "tutorial.db") as db:
        assert mrv.audit(db, "tutorial").passed


def test_the_demos_files_in_chinese_give_the_guides_pictures(browser, demo, tmp_path):
    take_pictures(browser, demo, "zh", tmp_path, tmp_path)
    assert pictures_in(tmp_path, "*.png") == pictures_in(PICTURES, "zh-*.png")


def test_the_tutorial_names_what_the_pages_show(browser, demo, tmp_path):
    shown = " ".join(take_pictures(browser, demo, "en", tmp_path, tmp_path).split())
    labels = re.findall(r"\*\*(.+?)\*\*", " ".join(TUTORIAL.split()))
    figures = re.findall(r"\d+(?:,\d{3})+(?:\.\d+)?", TUTORIAL)
    assert len(labels) > 40 and len(figures) > 5
    assert [quoted for quoted in labels + figures if quoted not in shown] == []
    assert "The figures agree with the records." in text_of(tmp_path / "verification.pdf")
    assert pictures_in(tmp_path, "*.png") == pictures_in(PICTURES, "[!z]*.png")
