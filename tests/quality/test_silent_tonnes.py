"""Each wrong input that earns credits raises a major flag, whose tonnes are near what the input gained."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pytest

import mrv
from methodologies.periods import Period
from mrv.calculation.calculation import load_calculation
from mrv.ingest.typed import record_sample
from mrv.quality import run_checks
from tests.quality.plants import demo_data, demo_settings, load, write_table
from tests.support import ticket_file

JUNE = Period.month(2020, 6)


@dataclass
class Trial:
    """A plant like the demo's. A test alters `settings`, `months` or `samples`, and then calls `load`."""

    db: mrv.Database
    folder: Path
    settings: dict
    months: dict
    samples: dict

    def load(self, **options):
        return load(self.db, self.folder, self.settings, self.months, self.samples, **options)

    def reduction(self):
        """Of the data as it is now altered, in a database of its own."""
        folder = self.folder / f"apart{len(list(self.folder.iterdir()))}"
        folder.mkdir()
        with mrv.Database(folder / "mrv.db", "owner") as db:
            return reduction(db, load(db, folder, self.settings, self.months, self.samples))

    def flags(self, code=None):
        flags = run_checks(self.db, load_calculation(self.db, "demo"))
        return [flag for flag in flags if (flag.code == code if code else flag.severity == "major")]

    def stakes(self):
        """The tonnes of the major flags, by code."""
        flags = self.flags()
        return {f.code: sum(g.tonnes_at_stake or 0 for g in flags if g.code == f.code) for f in flags}

    def gain(self, honest):
        return reduction(self.db, "demo") - honest


def reduction(db, project):
    return sum(year.reduction.value for year in mrv.calculate(db, project).years)


def own(name, value, **when):
    return {"name": name, "value": value, "source": "made up", **when}


@pytest.fixture
def trial(lite, tmp_path):
    return Trial(lite, tmp_path, demo_settings(), *demo_data())


@pytest.mark.parametrize("heading", ["other", "rubber_leather"])
def test_plastics_under_another_heading(trial, heading):
    honest = trial.reduction()
    for mix in trial.samples.values():
        mix[heading] = round(mix.get(heading, 0) + mix.pop("plastics"), 2)
    trial.load()
    assert trial.stakes() == {"mix_impossible": pytest.approx(trial.gain(honest), rel=0.12)}


@pytest.mark.parametrize(
    ("years", "kept", "code"), [([2021], 0.6, "mix_unlike_other_years"), (range(2019, 2023), 0.55, "mix_too_lean")]
)
def test_some_of_the_plastics_under_other(trial, years, kept, code):
    honest = trial.reduction()
    for mix in (mix for day, mix in trial.samples.items() if day.year in years):
        moved = round(mix["plastics"] * (1 - kept), 2)
        mix.update(plastics=round(mix["plastics"] - moved, 2), other=round(mix["other"] + moved, 2))
    trial.load()
    assert trial.stakes() == {code: pytest.approx(trial.gain(honest), rel=0.2)}


def test_fossil_carbon_far_below_the_samples(trial):
    honest = trial.reduction()
    trial.settings |= {"fossil_carbon": "unsorted", "parameters": [own("FFC_waste", 0.03)]}
    trial.load()
    assert trial.stakes() == {"fossil_carbon_low": pytest.approx(trial.gain(honest))}


def test_the_operating_margin_as_the_grid_factor(trial):
    trial.settings |= {"crediting_start": date(2021, 1, 1), "crediting_end": date(2024, 12, 31)}
    trial.months, trial.samples = demo_data(trial.settings)
    trial.settings["parameters"] = [own("EF_grid", 0.8587, calendar_year=year) for year in (2023, 2024)]
    trial.load()
    exported = sum(row["electricity_exported"] for month, row in trial.months.items() if month.start.year > 2022)
    assert trial.stakes() == {"grid_factor_high": pytest.approx(exported * (0.8587 - 0.57205) * 0.97)}


def test_own_parameters_that_gain_over_their_defaults(trial):
    honest = trial.reduction()
    trial.settings["parameters"] = [own("EFF_COM", 0.9), own("TDL", 0.01), own("MCF_ww", 0.5)]
    trial.load()
    assert trial.stakes() == {"own_parameter": pytest.approx(trial.gain(honest))}
    assert ["EFF_COM" in flag.text.en for flag in trial.flags("own_parameter")] == [True, False]


@pytest.mark.parametrize("mapping", [{}, {"原煤": "ignore"}])
def test_coal_left_out(trial, mapping):
    for row in trial.months.values():
        row["原煤(t)"] = 1000
    trial.load(map=mapping)
    assert trial.stakes() == {"left_out": pytest.approx(48_000 * 19.570 * 0.02618 * 0.93 * 44 / 12)}
    mrv.import_files(trial.db, "demo", trial.folder / "monthly.csv", map={"原煤": "bituminous_coal"})
    assert trial.flags("left_out") == []


def test_coal_in_a_row_of_a_report_is_added_up_without_its_total(trial):
    trial.load()
    rows = [
        "2019年生产月报",
        "项目,单位,1月,2月,合计",
        "产热量,GJ,10,10,20",
        "原煤,吨,1000,2000,3000",
        "标煤,吨,5,5,10",
    ]
    (path := trial.folder / "report.csv").write_text("\n".join(rows), encoding="utf-8")
    mrv.import_files(trial.db, "demo", path)
    (flag,) = trial.flags("left_out")
    assert ('"原煤" (3,000 吨)' in flag.text.en, flag.severity) == (True, "major")


def test_coal_in_a_file_that_adds_no_record_is_noted_once(trial):
    trial.load()
    trial.months[JUNE]["原煤(t)"] = 3000
    path = write_table(trial.folder / "again.csv", "month", trial.months)
    assert [mrv.import_files(trial.db, "demo", path).files[0].ref for _ in range(2)] == ["I3", None]
    assert (list(trial.stakes()), mrv.audit(trial.db, "demo", originals=True).faults) == (["left_out"], ())


def by_furnace(months, third):
    for month, row in months.items():
        fed = round(row.pop("waste_fed") / 3, 2)
        is_out = date(2020, 1, 1) <= month.start <= date(2020, 6, 1)
        row |= {"1#炉入炉量(t)": fed, "2#炉入炉量(t)": fed, "3#炉入炉量(t)": third if is_out else fed}


def test_one_furnace_blank_for_six_months(trial):
    honest = trial.reduction()
    by_furnace(trial.months, "")
    trial.load(blank_is_zero=True)
    stakes, gain = trial.stakes(), pytest.approx(trial.gain(honest), rel=0.06)
    assert (stakes["zeroed_blanks"], stakes["generation_high"]) == (gain, gain)


def test_a_furnace_that_disappears_from_the_report(trial):
    honest = trial.reduction()
    by_furnace(trial.months, "")
    later = {month: trial.months.pop(month) for month in list(trial.months) if month.start.year == 2020}
    trial.load()
    for name, half in (("a", list(later)[:6]), ("b", list(later)[6:])):
        rows = {month: {key: value for key, value in later[month].items() if value != ""} for month in half}
        mrv.import_files(trial.db, "demo", write_table(trial.folder / f"{name}.csv", "month", rows))
    assert trial.stakes()["line_gone"] == pytest.approx(trial.gain(honest), rel=0.06)


def test_a_fuel_that_disappears(trial):
    for row in list(trial.months.values())[:36]:
        row["bituminous_coal"] = 1000
    trial.load()
    assert trial.stakes() == {"fuel_gone": pytest.approx(12_000 * 19.570 * 0.02618 * 0.93 * 44 / 12)}


def test_aerobic_treatment_beside_a_digesters_records(trial):
    honest = trial.reduction()
    trial.settings["wastewater"] = "aerobic"
    trial.load()
    assert trial.stakes() == {"treatment_against_records": pytest.approx(trial.gain(honest))}


def test_a_month_with_waste_received_and_none_burnt(trial):
    honest = trial.reduction()
    trial.months[JUNE] |= {"waste_fed": 0, "electricity_generated": 0, "electricity_exported": 0}
    trial.load()
    (flag,) = trial.flags()
    assert (flag.code, flag.period) == ("not_burnt", JUNE)
    assert 0 < trial.gain(honest) < flag.tonnes_at_stake


@pytest.mark.parametrize(
    ("factors", "when", "code"),
    [
        ({"electricity_exported": 1.17}, "2020-0", "own_use_low"),
        ({"electricity_generated": 1.4, "electricity_exported": 1.4}, "2020-06", "generation_high"),
        ({"electricity_generated": 1.2, "electricity_exported": 1.2}, "2020", "year_apart"),
        ({"waste_received": 1.12}, "2020", "year_apart"),
        (
            {"waste_received": 1.5, "waste_fed": 1.5, "electricity_generated": 1.5, "electricity_exported": 1.5},
            "2020-06",
            "peak",
        ),
    ],
)
def test_readings_that_were_inflated(trial, factors, when, code):
    honest = trial.reduction()
    for row in (row for month, row in trial.months.items() if str(month).startswith(when)):
        row.update({name: round(row[name] * factor, 2) for name, factor in factors.items()})
    trial.load()
    assert trial.stakes()[code] >= 0.85 * trial.gain(honest) > 0


def test_a_declared_gap_is_a_way_out_of_a_doubtful_month(trial, cli):
    trial.months[JUNE] |= {"waste_fed": 0, "electricity_generated": 0, "electricity_exported": 0, "污泥(t)": 10}
    trial.load()
    cli("gap", "add", "demo", "2020-06", "--reason", "The records were lost")
    assert trial.stakes() == {"cofired": pytest.approx(reduction(trial.db, "demo"), abs=0.01)}


def test_a_little_in_every_other_month_adds_up(trial):
    for row in list(trial.months.values())[12:24:2]:
        row["electricity_exported"] = round(row["electricity_generated"] * 0.915, 2)
    trial.load()
    (flag,) = trial.flags()
    assert flag.text.en.startswith("2020-01, 2020-03, 2020-05, 2020-07, 2020-09, 2020-11: The export leaves 8.")


def test_the_samples_richest_in_plastics_withdrawn(trial):
    honest = reduction(trial.db, trial.load())
    samples = load_calculation(trial.db, "demo").snapshot.samples
    for record in sorted(samples, key=lambda record: -record.data.shares["plastics"])[:8]:
        mrv.withdraw_record(trial.db, "demo", record.ref, "an outlier")
    assert trial.stakes() == {"withdrawn": pytest.approx(trial.gain(honest), abs=0.01)}


def test_a_correction_that_gains_is_flagged_but_mending_a_slip_is_not(trial):
    true = trial.months[JUNE]["waste_fed"]
    trial.months[JUNE]["waste_fed"] = round(true * 1000)
    trial.load()
    mrv.record(trial.db, "demo", "waste_fed", "2020-06", str(true), reason="it was in kg")
    assert trial.flags() == []
    honest = reduction(trial.db, "demo")
    mrv.record(trial.db, "demo", "waste_fed", "2020-06", str(true - 7000), reason="a second look")
    assert trial.stakes() == {"corrected": pytest.approx(trial.gain(honest), abs=0.01)}


def test_an_overridden_cell(trial):
    honest, fed = trial.reduction(), trial.months[JUNE]["waste_fed"]
    mrv.add_project(trial.db, trial.settings)
    monthly, layout = write_table(trial.folder / "monthly.csv", "month", trial.months), trial.folder / "layout.toml"
    mrv.import_files(trial.db, "demo", write_table(trial.folder / "s.csv", "date", trial.samples, lambda _: "%"))
    mrv.import_files(trial.db, "demo", monthly, dry_run=True, write_layout=layout)
    with layout.open("a", encoding="utf-8") as file:
        file.write(f'\n[[cell]]\nsheet = ""\ncell = "C19"\nvalue = "{fed - 7000:.2f}"\nreason = "made up"\n')
    mrv.import_files(trial.db, "demo", monthly, layout=layout)
    assert trial.stakes() == {"overridden": pytest.approx(trial.gain(honest), abs=0.01)}


def test_samples_that_are_copies(trial):
    leanest = min(trial.samples.values(), key=lambda mix: mix["plastics"])
    trial.samples |= {day: leanest for day in trial.samples if day.year == 2021}
    trial.load()
    assert [flag.year for flag in trial.flags() if flag.code == "copied_samples"] == [3]


def test_samples_from_one_day(trial):
    own = [trial.samples.pop(day) for day in list(trial.samples) if day.year == 2021]
    trial.load()
    for number, mix in enumerate(sorted(own, key=lambda mix: mix["plastics"])[:4]):
        record_sample(trial.db, "demo", date(2021, 7, 1), f"A{number}", mix)
    assert list(trial.stakes()) == ["samples_of_one_day"]


@pytest.mark.parametrize("label", ["陈腐垃圾", "市政污泥", "一般工业固废", "医疗废物", "sludge"])
@pytest.mark.parametrize("meaning", [None, "waste_received"])
def test_cofiring_in_a_report_puts_everything_at_stake(trial, label, meaning):
    honest = trial.reduction()
    trial.months[JUNE][f"{label}(t)"] = 3000
    trial.load(map={label: meaning} if meaning else {})
    assert trial.gain(honest) == 0
    assert trial.stakes() == {"cofired": pytest.approx(honest, abs=0.01)}
    assert f'"{label}", 3,000 t in 2020-06' in trial.flags()[0].text.en


def test_cofired_tickets_mapped_to_waste_do_not_count_and_stand_under_the_condition(trial, cli):
    trial.load()
    path = ticket_file(trial.folder / "tickets.csv")
    path.write_text(path.read_text(encoding="utf-8").replace("生活垃圾", "陈腐垃圾", 2), encoding="utf-8")
    done = cli("import", "demo", path, "--map", "陈腐垃圾=waste", "--partial")
    assert "is not counted whatever it is mapped to" in done.stderr
    assert "A major flag arises" in done.stdout
    assert sum(day.loads for day in load_calculation(trial.db, "demo").snapshot.ticket_days) == 4
    cli("report", "demo", "--year", 1, "-o", "report.html")
    row = (
        Path("report.html")
        .read_text(encoding="utf-8")
        .partition("treats only the fresh waste")[2]
        .partition("</tr>")[0]
    )
    assert ("20 t in 2019-01" in row, "See flag" in row) == (True, True)


@pytest.mark.parametrize("label", ["污泥产生量(t)", "污泥浓度(mg/L)", "掺烧比例(%)", "工业水(t)", "标煤(t)"])
def test_what_only_sounds_like_fuel_or_cofiring(trial, label):
    trial.months[JUNE][label] = 3000
    trial.load()
    assert [flag.code for flag in trial.flags("cofired") + trial.flags("left_out")] == []


def test_a_month_entered_before_it_is_over(lite):
    year = date.today().year + 1
    grid = [own("EF_grid", 0.5, calendar_year=year)]
    mrv.add_project(
        lite, demo_settings(crediting_start=date(year, 1, 1), crediting_end=date(year, 12, 31), parameters=grid)
    )
    (ref,) = mrv.record(lite, "demo", "electricity_exported", f"{year}-06", 15_000).added
    flags = run_checks(lite, load_calculation(lite, "demo"))
    assert [flag.records for flag in flags if flag.code == "dated_ahead"] == [(ref,)]


def test_a_calibration_that_failed_and_one_that_runs_for_decades(trial):
    trial.load()
    mrv.add_meter(trial.db, "demo", "M1", "electricity_exported", "0.2")
    mrv.calibrate(trial.db, "demo", "M1", "2019-01-01", "2059-01-01", error="5")
    baseline = sum(row["electricity_exported"] for row in trial.months.values()) * 0.57205 * 0.97
    assert trial.stakes() == {"calibration_failed": pytest.approx(0.05 * baseline)}
    assert trial.flags("calibration_long")[0].tonnes_at_stake == pytest.approx(0.002 * baseline, abs=0.01)


def test_a_verifier_who_entered_the_data(trial, cli):
    trial.load()
    mrv.submit(trial.db.as_user("manager"), "demo", 1)
    assert "owner acted as verifier, and also entered data" in cli("verify", "demo", "--year", 1).stdout
    assert [(flag.code, flag.year) for flag in trial.flags()] == [("not_independent", 1)]


def test_twenty_tickets_say_what_they_displace_unless_marked_partial(trial, cli):
    before = mrv.calculate(trial.db, trial.load()).issuable
    path, month = ticket_file(trial.folder / "tickets.csv", 20), trial.months[Period.month(2019, 1)]
    preview = cli("import", "demo", path, "--dry-run").stdout
    assert f"now counts as 200 t (tickets), in place of {month['waste_received']:,} t" in preview
    assert "--partial" in preview
    effect = cli.json("import", "demo", path)["effect"]
    assert effect["issuable"] == {"before": before, "after": mrv.calculate(trial.db, "demo").issuable}
    assert effect["issuable"]["after"] < before - 10_000
    assert f"to {before:,} t" in cli("withdraw", "demo", "I3", "--reason", "some only").stdout
    assert f"stay at {before:,} t" in cli("import", "demo", path, "--partial").stdout


def test_an_import_names_a_slip_that_only_costs_credits(trial, cli):
    trial.load()
    path = trial.folder / "purchased.csv"
    path.write_text("month,electricity_purchased (MWh)\n2020-06,12710\n", encoding="utf-8")
    said = cli("import", "demo", path, "--replace", "--reason", "in kWh by mistake").stdout
    assert "A minor flag arises: F" in said and "A major flag arises" not in said


def test_an_import_names_three_minor_flags_and_counts_the_rest(trial, cli):
    trial.load()
    path = trial.folder / "bills.csv"
    slips = "".join(f"2020-{month:02},1\n" for month in (1, 3, 5, 7, 9))
    path.write_text(f"month,electricity_exported (MWh)\n{slips}", encoding="utf-8")
    arguments = "import", "demo", path, "--replace", "--reason", "slips"
    count = len(cli.json(*arguments, "--dry-run")["effect"]["minor_flags"])
    said = cli(*arguments).stdout
    assert said.count("A minor flag arises") == 3 and f"Further minor flags that arise: {count - 3}." in said


def test_a_correction_says_what_it_gains_and_which_flags_arise(trial, cli):
    before = mrv.calculate(trial.db, trial.load()).issuable
    said = cli("record", "demo", "waste_fed", "2020-06", 20_000, "--reason", "a trial").stdout
    assert f"from {before:,} t to {mrv.calculate(trial.db, 'demo').issuable:,} t" in said
    assert "A major flag arises: F" in said
