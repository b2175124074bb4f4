"""The calculation workbook, read with openpyxl and recalculated with ironcalc."""

import io
import json
import re
import zipfile

import ironcalc
import openpyxl
import pytest

import mrv
from methodologies.core.term import OPERATIONS, Term, choose, exp, floor, less, maximum, minimum, rounded, total
from mrv.calculation.calculation import load_calculation
from mrv.ingest.typed import record_sample
from mrv.reporting.workbook import render_workbook
from mrv.reporting.workbook.addresses import Address, defined_names
from mrv.reporting.workbook.formulas import Formulas
from mrv.review.frozen import year_calculation
from tests.support import CASES, PLANT, case_settings, load_case

EXPECTED = sorted(path.parent.name for path in CASES.glob("*/expected.json"))
HEADLINES = ("BE_CH4", "BE_EC", "BE", "PE", "LE", "ER", "fossil_energy_share", "deficit_in", "deficit_out", "issuable")
HOSTILE = "=1+1 <b>&#$@"


class Workbook:
    """One file three ways: its formulas, the values written with them, and ironcalc's own results."""

    def __init__(self, calculation, folder, year=None, language="en"):
        with mrv.speaking(language):
            self.data = render_workbook(calculation, year or len(calculation.result.years))
        (path := folder / "workbook.xlsx").write_bytes(self.data)
        self.formulas = openpyxl.load_workbook(path)
        self.written = openpyxl.load_workbook(path, data_only=True)
        self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self.model.evaluate()

    def cell(self, name):
        ((sheet, address),) = self.formulas.defined_names[name].destinations
        return self.formulas[sheet][address]

    def cells(self):
        return [cell for sheet in self.formulas for row in sheet.iter_rows() for cell in row if cell.value is not None]

    def inputs(self):
        marked = [cell for cell in self.cells() if cell.fill.fgColor.rgb == "FFFFF8D6"]
        return [cell for cell in marked if cell.parent is not self.formulas.worksheets[0]]

    def value(self, cell):
        return self.model.get_cell_value(*self._place(cell))

    def stored(self, cell):
        return self.written[cell.parent.title][cell.coordinate].value

    def enter(self, cell, text):
        self.model.set_user_input(*self._place(cell), text) if text else self.model.clear_cell_contents(
            *self._place(cell)
        )
        self.model.evaluate()

    def beside(self, label, offset=1):
        cell = next(row[0] for row in self.formulas.worksheets[0].iter_rows() if row[0].value == label)
        return cell.offset(0, offset)

    def row_of(self, sheet, month):
        headings = [cell.value.partition("\n")[0] for cell in self.formulas[sheet][3]]
        return dict(zip(headings, next(row for row in self.formulas[sheet] if row[1].value == month), strict=True))

    def assert_written_as_recalculated(self):
        for cell in (cell for cell in self.cells() if cell.data_type == "f"):
            value = self.value(cell)
            assert self.stored(cell) == (pytest.approx(value, abs=2e-6) if type(value) is float else value), cell

    def _place(self, cell):
        return self.formulas.sheetnames.index(cell.parent.title), cell.row, cell.column


@pytest.fixture
def opened(lite, tmp_path):
    return lambda project, **options: Workbook(load_calculation(lite, project), tmp_path, **options)


@pytest.mark.parametrize(("case", "language"), [*((case, "en") for case in EXPECTED), ("mid-month", "zh")])
def test_recalculates_to_the_cases_answers(lite, opened, case, language):
    book = opened(load_case(lite, case), language=language)
    for year in json.loads((CASES / case / "expected.json").read_text(encoding="utf-8"))["years"]:
        for symbol in HEADLINES:
            assert book.value(book.cell(f"{symbol}_Y{year['year']}")) == pytest.approx(year[symbol], abs=2e-6)
    book.assert_written_as_recalculated()
    formulas = [cell.value for cell in book.cells() if cell.data_type == "f"]
    functions = {name for formula in formulas for name in re.findall(r"([\w.]+)\(", formula)}
    assert functions <= {"SUM", "IF", "EXP", "MAX", "MIN", "INT", "ROUND", "COUNT", "NA", "ISNUMBER"}
    assert all(cell.data_type == "n" for cell in book.inputs())


def test_the_published_plant_comes_out_with_its_own_parameters(lite, opened):
    book = opened(load_case(lite, "soc-son"))
    values = {"GWP_CH4": "28", "GWP_N2O": "265", "k_food": "0.4", "k_paper": "0.07", "k_textiles": "0.07"}
    for name, value in values.items():
        book.enter(book.cell(name), value)
    for year in json.loads((CASES / "soc-son" / "published.json").read_text(encoding="utf-8"))["years"]:
        assert book.value(book.cell(f"BE_CH4_Y{year['year']}")) == pytest.approx(year["BE_CH4"], abs=1)
    assert book.value(book.beside("Inputs changed since the export")) == len(values)


def test_a_row_reads_like_the_methodology(lite, opened):
    book = opened(load_case(lite, "carryover"), year=2)
    cell = book.cell("BE_EC_Y2")
    formula = "(EC_BL_2018_Y2 * EF_grid_2018 + EC_BL_2019_Y2 * EF_grid_2019) * (1 - TDL_Y2)"
    assert [other.value for other in cell.parent[cell.row]] == [
        "(5)", "BEEC,y", "Grid power displaced", f"=IF(H{cell.row}, {formula}, NA())", "tCO2e", "BE_EC_Y2", formula,
        "=COUNT(EF_grid_2018, EF_grid_2019, TDL_Y2) = 3",
    ]  # fmt: skip
    assert book.cell("ER_Y2").offset(0, 3).value == "BE_Y2 - PE_Y2 - LE_Y2"
    assert book.cell("Q_waste_Y2").offset(0, 3).value == "SUM(Monthly!D16:D27)"
    assert (book.cell("TDL_Y2").value, book.cell("TDL_Y2").offset(0, 3).value) == (
        0.0562,
        "Project settings: made-up test value",
    )
    order = ["W_total", "W_food", "BE_CH4", "BE_EC", "BE", "PE_EC", "PE_FC", "PE_ww", "PE", "ER", "balance", "issuable"]
    rows = [book.cell(f"{symbol}_Y2").row for symbol in order]
    assert rows == sorted(rows)


def test_covers_the_years_up_to_the_one_asked_for(lite, opened):
    book = opened(load_case(lite, "by-type"), year=2)
    assert book.formulas.sheetnames == ["Summary", "Parameters", "Monthly", "Samples", "Year 1", "Year 2", "Origins"]
    assert [row[1].value for row in book.formulas["Monthly"]][-1] == "2020-12"
    assert not [name for name in book.formulas.defined_names if name.endswith("_Y3")]
    with pytest.raises(mrv.Refusal, match="5"):
        opened("by-type", year=5)


def test_a_mean_of_samples_is_one_range_though_the_points_alternate(lite, opened):
    book = opened(load_case(lite, "mid-month"), year=1)
    assert book.cell("P_gate_food_Y1").offset(0, 3).value == "SUM(Samples!E4:E7) / Z_gate_Y1 / 100"
    assert book.cell("P_furnace_food_Y1").offset(0, 3).value == "SUM(Samples!E8:E11) / Z_furnace_Y1 / 100"


def test_every_input_shows_its_origin(lite, opened):
    book = opened(load_case(lite, "by-type"), year=1)
    listed = {row[0].hyperlink.location: row[5].value for row in book.formulas["Origins"].iter_rows(min_row=4)}
    assert {place.replace("'", "") for place in listed} == {f"{c.parent.title}!{c.coordinate}" for c in book.inputs()}
    cell = book.row_of("Monthly", "2019-03")["Electricity exported"]
    prompt = next(rule.prompt for rule in cell.parent.data_validations.dataValidation if cell.coordinate in rule.sqref)
    assert prompt == listed[f"Monthly!{cell.coordinate}"]
    assert prompt.endswith("monthly.csv, E4")


@pytest.mark.parametrize("typed", ["", "n/a"])
def test_no_input_that_is_cleared_counts_as_zero(lite, opened, typed):
    project = load_case(lite, "mid-month")
    mrv.add_meter(lite, project, "M1", "electricity_exported", "0.5", end="2020-09-30")
    book = opened(project, year=1)
    inputs = [cell for cell in book.inputs() if cell.parent.title != "Samples" or cell.row in (4, 11)]
    assert len(inputs) > 150
    for cell in inputs:
        book.enter(cell, typed)
        assert book.value(book.cell("issuable_Y1")) == "#N/A", cell
        assert book.value(book.beside("Inputs changed since the export")) == 1
        book.enter(cell, repr(cell.value))


def test_an_unknown_is_written_as_unknown(lite, opened):
    book = opened(mrv.add_project(lite, case_settings("carryover", parameters=None)).id, year=1)
    for name in ("FFC_waste_Y1", "Q_waste_Y1", "BE_Y1", "PE_Y1", "ER_Y1", "deficit_out_Y1"):
        assert book.stored(book.cell(name)) == "#N/A"
    assert book.stored(book.beside("Emission reduction", 3)) == "#N/A"
    assert book.stored(book.cell("issuable_Y1")) == 0
    book.assert_written_as_recalculated()


def test_an_incomplete_year_is_marked_and_its_gaps_shown(lite, opened):
    plant = PLANT / "clean"
    project = mrv.add_project(lite, case_settings("by-type")).id
    mrv.import_files(lite, project, [plant / "monthly.csv", plant / "samples.csv"])
    mrv.record(lite, project, "waste_fed", "2020-01-01", "1400")
    assert "PROVISIONAL" not in opened(project, year=1).formulas["Summary"]["A2"].value
    book = opened(project, year=2)
    assert book.formulas["Summary"]["A2"].value.startswith("PROVISIONAL")
    assert book.formulas["Year 2"]["A1"].value.endswith("(provisional)")
    january = book.row_of("Monthly", "2020-01")
    assert (january["Diesel"].value, january["Waste fed"].value) == ("missing", 1400)
    assert january["Waste fed"].font.color.rgb == january["Diesel"].font.color.rgb == "FFB3261E"
    book.assert_written_as_recalculated()


def test_a_cut_month_kept_by_day_has_a_row_for_each_part(lite, opened):
    project = load_case(lite, "mid-month")
    for day in range(1, 32):
        mrv.record(lite, project, "electricity_exported", f"2021-07-{day:02}", "500")
    book = opened(project, year=2)
    assert book.row_of("Monthly", "2021-07-01/2021-07-23")["Electricity exported"].value == 23 * 500
    assert book.row_of("Monthly", "2021-07-24/2021-07-31")["Electricity exported"].value == 8 * 500
    assert book.row_of("Monthly", "2021-07")["Electricity exported"].value is None
    book.assert_written_as_recalculated()


def test_a_submitted_year_shows_its_frozen_state(lite, tmp_path):
    project = load_case(lite, "carryover")
    mrv.submit(lite, project, 1)
    calculation = year_calculation(lite, project, 1)
    mrv.record(lite, project, "diesel", "2020-01", "99", reason="an invoice")
    book = Workbook(year_calculation(lite, project, 1), tmp_path, year=1)
    assert book.data == Workbook(calculation, tmp_path, year=1).data
    assert (
        book.beside(f"Audit hash at submission (event {calculation.snapshot.head.number})").value
        == calculation.snapshot.head.hash
    )
    assert book.beside("Data").value == "As submitted for year 1"
    assert book.beside("Software").value == f"waste-mrv {mrv.__version__}"
    book.assert_written_as_recalculated()


@pytest.mark.parametrize("words", [HOSTILE, "<r>a & b</r>", "{=A1}", "https://example.org", "长" * 300])
def test_users_text_stays_text(lite, opened, words):
    own = [{"name": "TDL", "value": 0.05, "source": words}]
    project = load_case(lite, "by-type", name=words, owner=words, parameters=own)
    record_sample(lite, project, "2019-02-01", words, {"food": 100}, source=words)
    book = opened(project, year=1)
    cells = [cell for cell in book.cells() if words in str(cell.value)]
    assert {cell.parent.title for cell in cells} == {"Summary", "Parameters", "Samples", "Origins"}
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}
    assert book.beside("Project name").value == book.value(book.beside("Project name")) == words
    assert b"TargetMode" not in b"".join(map((parts := zipfile.ZipFile(io.BytesIO(book.data))).read, parts.namelist()))


def test_names_neither_collide_nor_pass_for_cells():
    symbols = ["f", "F", "k.food", "CH4", "r", "R2C3", "GWP_CH4"]
    terms = [*(Term(1, symbol) for symbol in symbols), Term(1, "TDL", year=2), Term(1, "error.cod", at="2019-03")]
    expected = ["f", "F_", "k_food", "CH4_", "r_", "R2C3_", "GWP_CH4", "TDL_Y2", "error_cod_2019_03"]
    assert list(defined_names(terms).values()) == expected


def test_every_operation_has_its_formula():
    a, b, c = (Term(1, symbol) for symbol in "abc")
    cells = {a: Address("Data", 0, 1), b: Address("Data", 1, 1), c: Address("My sheet", 5, 2)}
    examples = {
        "Data!B1": a.named("same", ""),
        "Data!B1 + 0.5": a + 0.5,
        "Data!B1 - (Data!B2 - 1E-09)": a - (b - 1e-9),
        "2 * SUM(Data!B1:B2, 'My sheet'!C6)": 2 * total([a, b, c]),
        "Data!B1 / (Data!B2 * 3)": a / (b * 3),
        "-(Data!B1 + 1)": -(a + 1),
        "SUM(Data!B2, Data!B1)": total([b, a]),
        "EXP(-Data!B1 * 2)": exp(-a * 2),
        "MAX(Data!B1, 0)": maximum(a, 0),
        "MIN(Data!B1, 0)": minimum(a, 0),
        "INT(Data!B1)": floor(a),
        "ROUND(Data!B1, 6)": rounded(a, 6),
        "IF(Data!B1 < 2, 1, 0)": less(a, 2),
        "IF(Data!B1, 2, NA())": choose(a, 2, Term(None)),
    }
    assert {term.operation for term in examples.values()} == set(OPERATIONS)
    assert [Formulas("Other", cells, {}).write(term) for term in examples.values()] == list(examples)
