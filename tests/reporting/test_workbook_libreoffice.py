"""Change a workbook's inputs, recalculate it in LibreOffice, and get what `mrv calc` gives for the same change."""

import io
import subprocess

import openpyxl
import pytest

import mrv
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import load_calculation
from mrv.ingest.typed import record_sample
from mrv.reporting.workbook import render_workbook
from tests.support import load_case, program

FIGURES = ("BE_CH4", "BE_EC", "BE", "PE", "ER", "fossil_energy_share", "deficit_in", "deficit_out", "issuable")


class Trial:
    """Each change is made twice: in the workbook, and in the project that the workbook was written from."""

    def __init__(self, db, case, language="en"):
        self.db, self.project, self.language, self.what_if = db, load_case(db, case), language, {}

    def write(self):
        calculation = load_calculation(self.db, self.project)
        with mrv.speaking(self.language):
            self.book = openpyxl.load_workbook(io.BytesIO(render_workbook(calculation, len(calculation.result.years))))
        self.before = calculation.result.as_dict()["years"]
        return self

    def cell(self, name):
        ((sheet, address),) = self.book.defined_names[name].destinations
        return self.book[sheet][address]

    def month(self, reading, month):
        sheet, label = self.book.worksheets[2], getattr(READINGS[reading].label, self.language)
        column = next(cell.column for cell in sheet[3] if cell.value.partition("\n")[0] == label)
        return sheet.cell(next(row[0].row for row in sheet if row[1].value == month), column)

    def set(self, symbol, value, *names):
        self.what_if[symbol] = value
        for name in names or [symbol.replace(".", "_")]:
            self.cell(name).value = value

    def correct(self, reading, month, value):
        self.month(reading, month).value = value
        mrv.record(self.db, self.project, reading, month, value, reason="a trial")

    def recalculated(self, name):
        return self.cell(name).value


def parameters_and_a_sample(db):
    trial = Trial(db, "by-type", "zh").write()
    for symbol, value in {"GWP_CH4": 28, "k.food": 0.4, "F": 0.55, "OX": 0.05, "phi": 0.9, "FFC.plastics": 0.8}.items():
        trial.set(symbol, value)
    for symbol, value in {"TDL": 0.06, "f": 0.1}.items():
        trial.set(symbol, value, *(f"{symbol}_Y{year}" for year in range(1, 5)))
    first = trial.book["样品"][4]
    for cell, share in zip(first[4:15], [70, 20, 0, 0, 0, 0, 0, 10, 0, 0, 0], strict=True):
        cell.value = share
    shares = {"food": 70, "paper": 20, "plastics": 10}
    record_sample(db, trial.project, first[1].value, first[2].value, shares, reason="a trial")
    return trial


def a_year_turns_negative(db):
    trial = Trial(db, "fossil-limit").write()
    trial.correct("electricity_purchased", "2021-05", 300_000)
    return trial


def a_year_fails_the_fossil_check(db):
    trial = Trial(db, "fossil-limit").write()
    trial.correct("diesel", "2021-05", 12_000)
    return trial


def the_one_percent_rule_is_lost(db):
    trial = Trial(db, "one-percent").write()
    trial.correct("diesel", "2019-05", 900)
    return trial


def a_shared_month_on_an_uncalibrated_meter(db):
    trial = Trial(db, "mid-month")
    for meter, reading in {"M1": "electricity_exported", "M2": "methane_flared"}.items():
        mrv.add_meter(db, trial.project, meter, reading, 2, start="2021-07-01", end="2021-08-31")
    trial.write().correct("electricity_exported", "2021-07", 9000)
    trial.correct("methane_flared", "2021-08", 5)
    for month in ("2021_07", "2021_08"):
        trial.cell(f"error_electricity_exported_{month}").value = 0.05
    mrv.add_meter(db, trial.project, "M1", "electricity_exported", 5, start="2021-07-01", end="2021-08-31", reason="x")
    return trial


def wastewater(db):
    trial = Trial(db, "carryover").write()
    trial.correct("cod", "2018-10", 20_000)
    trial.correct("methane_flared", "2019-09", 2000)
    return trial


def _issued(db, years):
    trial = Trial(db, "fossil-limit")
    for year in range(1, years + 1):
        mrv.submit(db, trial.project, year)
        mrv.verify(db.as_user("verifier"), trial.project, year)
        if mrv.calculate(db, trial.project).years[year - 1].issuable:
            mrv.issue(db, trial.project, year, f"CD-{year}")
    mrv.reopen(db, trial.project, 1, "a wrong meter reading")
    trial.write().correct("electricity_exported", "2019-03", 6000)
    return trial


def a_restatement(db):
    return _issued(db, 1)


def a_restatement_with_no_year_left(db):
    return _issued(db, 4)


def inputs_are_cleared(db):
    trial = Trial(db, "fossil-limit").write()
    trial.month("diesel", "2021-05").value = None
    trial.cell("TDL_Y4").value = None
    return trial


CHANGES = [
    parameters_and_a_sample,
    a_year_turns_negative,
    a_year_fails_the_fossil_check,
    the_one_percent_rule_is_lost,
    a_shared_month_on_an_uncalibrated_meter,
    wastewater,
    a_restatement,
    a_restatement_with_no_year_left,
]


@pytest.fixture(scope="module")
def trials(tmp_path_factory):
    """LibreOffice starts once for all. openpyxl saves no values, so it has to work out every formula."""
    office, folder, made = program("soffice", "libreoffice"), tmp_path_factory.mktemp("workbooks"), {}
    for change in [*CHANGES, inputs_are_cleared]:
        with mrv.Database(folder / f"{change.__name__}.db", user="owner") as db:
            trial = made[change] = change(db)
            trial.result = mrv.calculate(db, trial.project, trial.what_if)
        trial.after = trial.result.as_dict()["years"]
        trial.book.save(folder / f"{change.__name__}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        office,
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder / "out",
        *folder.glob("*.xlsx"),
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    for change, trial in made.items():
        trial.book = openpyxl.load_workbook(folder / "out" / f"{change.__name__}.xlsx", data_only=True)
    return made


@pytest.mark.parametrize("change", CHANGES)
def test_gives_what_calc_gives(trials, change):
    trial = trials[change]
    assert trial.after != trial.before
    for year in trial.after:
        for symbol in FIGURES:
            assert trial.recalculated(f"{symbol}_Y{year['year']}") == pytest.approx(year[symbol], abs=2e-6), symbol


def test_a_negative_year_carries_its_deficit(trials):
    trial = trials[a_year_turns_negative]
    assert trial.before[2]["ER"] > 0 > trial.recalculated("ER_Y3")
    assert trial.recalculated("deficit_in_Y4") > 0


def test_a_year_that_fails_the_check_issues_nothing(trials):
    trial = trials[a_year_fails_the_fossil_check]
    assert trial.before[2]["issuable"] > 0
    assert trial.recalculated("ER_Y3") > 0
    assert trial.recalculated("fossil_energy_ok_Y3") == trial.recalculated("issuable_Y3") == 0


def test_without_the_one_percent_rule_measured_emissions_count(trials):
    trial = trials[the_one_percent_rule_is_lost]
    assert trial.before[1]["one_percent_applied"]
    assert trial.recalculated("one_percent_applied_Y2") == 0
    assert trial.recalculated("PE_Y2") == trial.recalculated("PE_measured_Y2")


def test_an_uncalibrated_month_is_shared_and_then_lowered(trials):
    trial = trials[a_shared_month_on_an_uncalibrated_meter]
    assert trial.recalculated("lowered_electricity_exported_2021_07_24") == pytest.approx(9000 * 8 / 31 * 0.95)


def test_an_excess_is_repaid_or_becomes_a_liability(trials):
    repaid, owed = trials[a_restatement], trials[a_restatement_with_no_year_left]
    excess = repaid.before[0]["issuable"] - repaid.after[0]["issuable"]
    assert repaid.recalculated("excess_Y1") == repaid.recalculated("excess_in_Y2") == excess > 0
    assert owed.recalculated("liability_Y4") == owed.result.liability.value > 0


def test_a_cleared_input_makes_unknown_what_needs_it_and_nothing_else(trials):
    trial = trials[inputs_are_cleared]
    assert {trial.recalculated(name) for name in ("PE_Y3", "issuable_Y3", "BE_Y4", "issuable_Y4")} == {"#N/A"}
    assert trial.recalculated("BE_Y3") == pytest.approx(trial.before[2]["BE"])
    assert trial.recalculated("issuable_Y1") == trial.before[0]["issuable"]
