"""A workbook that asks to be calculated on opening stores 0 both for a true 0 and for a result that it lacks."""

import io

import pytest
import xlsxwriter

from tests.readers.files import figures, problems

HEADER = ["month", "1#炉柴油(t)", "2#炉柴油(t)", "柴油合计(t)"]


def workbook(*sheets, hide_a_row=False):
    """A formula is a pair of its text and its stored result. A hidden row makes the reader parse the whole sheet."""
    book = xlsxwriter.Workbook(data := io.BytesIO())
    for rows in sheets:
        sheet = book.add_worksheet()
        sheet.set_row(0, options={"hidden": hide_a_row})
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if isinstance(cell, tuple):
                    sheet.write_formula(r, c, cell[0], None, cell[1])
                else:
                    sheet.write(r, c, cell)
    book.close()
    return data.getvalue()


@pytest.fixture(params=[False, True], ids=["searched", "parsed"])
def saved(request):
    return lambda *sheets: workbook(*sheets, hide_a_row=request.param)


@pytest.mark.parametrize("formula", ["=SUM(B{0}:C{0})", "=IF($B{0}<0,0,$B{0}+C{0})"])
def test_a_zero_counts_where_the_formula_has_a_result_in_another_row(saved, formula):
    rows = [HEADER, ["2021-01", 0, 0, (formula.format(2), 0)], ["2021-02", 1, 2, (formula.format(3), 3)]]
    assert figures(saved(rows)) == ["diesel 2021-01 0", "diesel 2021-02 3"]


def test_a_zero_counts_where_the_formula_has_a_result_in_another_column(saved):
    rows = [["item", "2021-01", "2021-02"], ["1#炉柴油(t)", 0, 4], ["柴油合计(t)", ("=B2", 0), ("=C2", 4)]]
    assert figures(saved(rows)) == ["diesel 2021-01 0", "diesel 2021-02 4"]


def test_a_zero_counts_where_the_formula_has_a_result_on_another_sheet(saved):
    january, february = ["2021-01", 0, 0, ("=B2+C2", 0)], ["2021-02", 1, 2, ("=B2+C2", 3)]
    assert figures(saved([HEADER, january], [HEADER, february])) == ["diesel 2021-01 0", "diesel 2021-02 3"]


def test_formulas_that_were_never_calculated_are_refused(saved):
    found = problems(saved([HEADER, ["2021-01", 5, 6, ("=B2+C2", 0)], ["2021-02", 1, 2, ("=B3+C3", 0)]]))
    assert "=B2+C2 has no stored result" in found
    assert "=B3+C3 has no stored result" in found


def test_the_result_of_another_formula_vouches_for_nothing(saved):
    rows = [HEADER, ["2021-01", 5, ("=B2*2", 10), ("=B2+C2", 0)], ["2021-02", 1, ("=B3*2", 2), ("=B3+C3", 0)]]
    assert "=B2+C2 has no stored result" in problems(saved(rows))
