"""Invoices of one month add up, and none counts twice."""

import pytest

import mrv
from tests.plant import stored_plant


def diesel(db):
    return mrv.calculate(db, "p").years[0].find("FG.diesel")[0].value


def typed(db, value, invoice, **more):
    return mrv.record(db, "p", "diesel", "2019-03", value, invoice=invoice, **more)


@pytest.fixture
def invoices(lite, tmp_path):
    """Imports a file that has these amounts by invoice number."""
    stored_plant(lite)

    def run(amounts, column="柴油(t)", **options):
        path = tmp_path / f"发票{'-'.join(amounts)}.csv"
        lines = [f"月份,发票号码,{column}", *(f"2019-03,{number},{value}" for number, value in amounts.items())]
        path.write_text("\n".join(lines), encoding="utf-8")
        return mrv.import_files(lite, "p", [path], **options)

    return run


def test_typed_invoices_add_up_and_each_is_corrected_and_withdrawn_alone(db, cli_on_both):
    stored_plant(db)
    (first,) = typed(db, 10, "0412").added
    assert "10 + 7 = 17 t" in cli_on_both("record", "p", "diesel", "2019-03", 7, "--invoice", "0413").output
    assert (typed(db, 10, "412").unchanged, diesel(db)) == (1, 17)
    with pytest.raises(mrv.Refusal, match="give a reason"):
        typed(db, 8, "0413")
    typed(db, 8, "0413", reason="Misread")
    assert diesel(db) == 18
    source = cli_on_both("explain", "p", "--year", 1, "diesel").output
    assert "invoice 0412" in source and "invoice 0413" in source
    mrv.withdraw_record(db, "p", first, "Another plant's")
    assert (diesel(db), mrv.audit(db).passed) == (8, True)


def test_a_figure_with_no_number_is_the_whole_month(lite):
    mrv.record(lite, stored_plant(lite), "diesel", "2019-03", 10, settlement=True)
    with pytest.raises(mrv.Refusal, match="second invoice"):
        typed(lite, 10, "B")
    typed(lite, 10, "A", reason="Numbered")
    typed(lite, 10, "B")
    assert diesel(lite) == 20
    mrv.record(lite, "p", "diesel", "2019-03", 25, settlement=True, reason="The supplier's statement")
    assert diesel(lite) == 25


def test_invoices_in_separate_files_add_up_and_a_list_of_both_adds_nothing(lite, invoices):
    invoices({"1001": 10})
    invoices({"1002": 7})
    assert diesel(lite) == 17
    invoices({"1001": 10, "1002": 7})
    assert (diesel(lite), mrv.audit(lite, originals=True).passed) == (17, True)
    with pytest.raises(mrv.Refusal, match=r"10 t \+ 7 t"):
        invoices({"1001": 10, "1002": 7, "1003": 1})
    invoices({"1001": 10, "1002": 7, "1003": 1}, replace=True, reason="The full list")
    assert diesel(lite) == 18
    with pytest.raises(mrv.Refusal, match="together"):
        typed(lite, 9, "1001", reason="Misread")


def test_an_invoice_that_may_have_been_issued_again_is_not_added(invoices):
    invoices({"1001": 400}, "上网电量(MWh)")
    with pytest.raises(mrv.Refusal, match="may count twice"):
        invoices({"1002": 400}, "上网电量(MWh)")
    with pytest.raises(mrv.Refusal, match="withdraw that record first"):
        invoices({"1002": 390}, "上网电量(MWh)", replace=True, reason="Issued again")
