"""The typeset equations are read back as arithmetic: what a verifier would get from the printed figures."""

import math
import re

import pytest
from lxml import etree

import mrv
from methodologies.chengdu.wording import GLOSSARY
from methodologies.core.term import Term, exp, maximum
from mrv.reporting.annual.mathml import Figures
from mrv.reporting.annual.workings import workings_of
from mrv.reporting.document.mathematics import Node, broken
from mrv.reporting.report import render_report
from tests.reporting.pages import squeezed, tree
from tests.support import load_case

SIGNS = {"×": "*", "−": "-", ";": ",", "⌊": "floor(", "⌋": ")", "≥": ">=", "=": " = ", "⇒": " = "}
YEARS = [
    ("by-type", 3),
    ("carryover", 2),
    ("fossil-limit", 2),
    ("one-percent", 1),
    ("one-percent", 2),
    ("mid-month", 3),
]


def linear(element):
    parts = [linear(child) for child in element]
    shapes = {"mfrac": "(({})/({}))", "msup": "{}**({})", "msub": "{}_{}", "munder": "{}_{} "}
    if element.tag in shapes:
        return shapes[element.tag].format(*parts)
    if element.tag == "mn":
        return element.text.replace(",", "")
    return "".join(parts) if len(element) else SIGNS.get(element.text, element.text or "")


def worth(arithmetic):
    return eval(arithmetic, {"floor": math.floor, "e": math.e})


def equations(page):
    return [
        " ".join("".join(map(linear, block.xpath("p[not(@class = 'note')]/math"))).split()) for block in blocks(page)
    ]


def blocks(page):
    return tree(page).find_class("equation")


@pytest.mark.parametrize(("case", "year"), YEARS)
def test_the_printed_figures_give_the_printed_result(lite, case, year):
    checked = 0
    for equation in equations(render_report(lite, load_case(lite, case), year, "html")):
        *_, figures, result = ["", *equation.split(" = ")]
        if re.fullmatch(r"([-+*/(),.\d]|max|min|round|floor)+", figures) and not figures.isdigit():
            assert worth(figures) == pytest.approx(float(result.split()[0]), rel=2e-6, abs=2e-3), equation
            checked += 1
    assert checked >= 14


@pytest.mark.parametrize(("case", "year"), YEARS)
def test_every_numbered_equation_of_the_year_is_shown(lite, case, year):
    project = load_case(lite, case)
    headings = " ".join(h.text_content() for h in tree(render_report(lite, project, year, "html")).iter("h4"))
    used = {term.equation for term in mrv.calculate(lite, project).years[year - 1].terms() if term.equation}
    assert set(map(int, re.findall(r"equation \((\d+)\)", headings))) == used >= {1, 2, 3, 4, 5, 6, 13, 16}


def test_general_forms_are_the_methodologys(lite):
    shown = equations(render_report(lite, load_case(lite, "by-type"), 2, "html"))
    for start in (
        "ER_y = BE_y-PE_y-LE_y = ",
        "D_y = ∑_x ∑_j D_j,x,y = ",
        "D_j,x,y = W_j,x*DOC_j*e**(-k_j*(y-x))*(1-e**(-k_j))",
        "PE_COM,CO_2,y = EFF_COM,y*((44)/(12))*∑_j Q_j,y*FCC_j*FFC_j = ",
        "DF_in,y = DF_out,y-1 = ",
    ):
        assert any(equation.startswith(start) for equation in shown), start


def test_the_tables_of_summands_add_up(lite):
    year = mrv.calculate(lite, load_case(lite, "mid-month")).years[2]
    tables = [t for group in workings_of(year, GLOSSARY).values() for w in group for t in w.tables if t.total]
    assert [len(table.rows) for table in tables] == [3 * 5, 11]
    for table in tables:
        summands = [float(figures[-1].replace(",", "")) for _, figures in table.rows]
        assert sum(summands) == pytest.approx(float(table.total.replace(",", "")), abs=0.01)


def test_a_long_sum_has_its_table_once(lite):
    fuels = ["diesel", "gasoline", "kerosene", "lpg"]
    project = load_case(lite, "by-type", fuels=fuels)
    for fuel in fuels[1:]:
        mrv.record(lite, project, fuel, "2019-01", "1", unit="t")
    workings = workings_of(mrv.calculate(lite, project).years[0], GLOSSARY)
    assert [len(table.rows) for table in workings["PE_FC"][0].tables] == [4]
    assert not workings["PE"][0].tables


def test_a_failed_comparison_is_not_printed_as_true(lite):
    page = render_report(lite, load_case(lite, "fossil-limit"), 2, "html")
    (verdict,) = [line for line in tree(page).iter("math") if "⇒" in line.text_content()]
    comparison, _, outcome = linear(verdict).split(" = ")
    assert ">=" in comparison
    assert worth(comparison)
    assert outcome == "0"


def test_equations_hold_no_chinese(lite):
    """In a DOCX they could not use the embedded font."""
    with mrv.speaking("zh"):
        page = tree(render_report(lite, load_case(lite, "carryover"), 1, "html"))
    assert not re.search("[\u3000-\u9fff]", "".join(page.xpath("//math//text()")))


def test_brackets_keep_the_meaning():
    a, b, c = (Term(value, "v") for value in (-2.5, 3, 7))
    for term in (b - a, b - (c - a), b * (a + c) / (c / b), -a * exp(-(a + b)), a / b / c, maximum(a, -b) * a):
        assert worth(linear(etree.fromstring(f"<r>{Figures().write(term)}</r>"))) == pytest.approx(term.value)


def test_a_long_line_breaks_and_loses_nothing():
    row = Figures().write(sum(2 * (Term(1_000_000.5, "v") - n) for n in range(12)))
    lines = [etree.fromstring(f"<math>{line}</math>") for line in broken(row, 30)]
    assert len(lines) > 3
    assert all(Node.of(line).width <= 30 for line in lines)
    assert "".join(squeezed(linear(line)) for line in lines) == linear(etree.fromstring(f"<r>{row}</r>"))
