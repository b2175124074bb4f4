"""The annex as a browser prints it."""

from lxml import html

from mrv.calculation.calculation import load_calculation
from mrv.reporting.outlook.sections import annex_context
from mrv.reporting.templates import render_template
from tests.outlook.support import stored
from tests.reporting.pages import printed_pages
from tests.support import ROOT


def test_a_long_table_s_head_is_never_alone_at_the_foot_of_a_page(lite, tmp_path):
    annex = html.fromstring(render_template("outlook_annex.html", annex_context(load_calculation(lite, stored(lite)))))
    table = annex.findall(".//table")[-1]
    table.attrib.clear()
    table.find("caption").text, table.find("tbody/tr/td").text = "HEAD", "FIRST"
    rooms = (f"<div style='break-before: page; height: {height}mm'></div>" for height in range(222, 250, 2))
    body = "".join(room + html.tostring(table, encoding="unicode") for room in rooms)
    style = (ROOT / "reports/style.css").read_text(encoding="utf-8")
    pages = printed_pages(f"<!DOCTYPE html><meta charset=utf-8><style>{style}</style>{body}".encode(), tmp_path)
    assert ["FIRST" in page for page in pages if "HEAD" in page] == [True] * 14
