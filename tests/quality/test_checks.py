"""`mrv check`: clean cases raise no false alarm, and each planted fault is found and placed."""

import csv
import io
import json
from collections import Counter
from datetime import date
from itertools import product

import pytest

import mrv
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import load_calculation
from mrv.ingest.typed import record_sample
from mrv.quality import run_checks
from mrv.quality.flag import thresholds
from mrv.quality.outliers import usual_level
from mrv.review.frozen import year_calculation
from tests.support import CASES, PLANT, case_settings, load_case


def check(db, project, year=None):
    return run_checks(db, load_calculation(db, project), year)


def found(db, project, code=None, year=None):
    """The doubts of one code, or all that are not about evidence, in the order of time."""
    flags = sorted(check(db, project, year), key=lambda d: (d.year or 99, d.period.start if d.period else date.min))
    return [d for d in flags if (d.code == code if code else not d.is_about_evidence)]


def places(flags):
    return [(flag.code, flag.year, str(flag.period)) for flag in flags]


@pytest.fixture
def altered(lite, tmp_path):
    """A case, some of whose months are multiplied: ``{("diesel", "2019"): 10}`` takes every month of that year."""

    def load(case, factors, **settings):
        rows = list(csv.DictReader(io.StringIO((CASES / case / "monthly.csv").read_text(encoding="utf-8"))))
        for (reading, months), factor in factors.items():
            column = next(name for name in rows[0] if name.startswith(f"{reading} ("))
            for row in (row for row in rows if row["month"].startswith(months) and row[column]):
                row[column] = "" if factor is None else f"{float(row[column]) * factor:.6f}"
        lines = [",".join(rows[0]), *(",".join(row.values()) for row in rows)]
        (tmp_path / "monthly.csv").write_text("\n".join(lines), encoding="utf-8")
        project = mrv.add_project(lite, case_settings(case, **settings)).id
        mrv.import_files(lite, project, [tmp_path / "monthly.csv", CASES / case / "samples.csv"])
        return project

    return load


@pytest.fixture
def plant(lite):
    project = mrv.add_project(lite, PLANT / "clean" / "project.toml").id
    mrv.import_files(lite, project, [PLANT / "clean" / "monthly.csv", PLANT / "clean" / "samples.csv"])
    return project


@pytest.fixture
def document(tmp_path):
    (path := tmp_path / "invoice.pdf").write_bytes(b"a made-up invoice")
    return path


def ticket_file(folder, rows):
    lines = ["ticket,time,vehicle,cargo,gross (kg),tare (kg),net (kg)", *rows]
    (path := folder / "tickets.csv").write_text("\n".join(lines), encoding="utf-8")
    return path


@pytest.mark.parametrize("case", ["by-type", "carryover", "mid-month"])
def test_a_clean_case_raises_no_alarm(lite, case):
    assert found(lite, load_case(lite, case)) == []


def test_a_plants_own_files_agree_with_one_another(lite):
    project = mrv.add_project(lite, PLANT / "clean" / "project.toml").id
    mrv.import_files(lite, project, [p for p in sorted(PLANT.glob("*.*")) if not p.name.startswith(("bad", "README"))])
    assert found(lite, project) == []


def test_the_artificial_cases_raise_only_what_is_odd_about_them(lite):
    assert places(found(lite, load_case(lite, "fossil-limit"))) == [
        ("unit_slip", 2, "2020-01-01/2020-12-31"),
        ("fossil_carbon_low", None, "None"),
    ]
    assert {(d.code, d.year) for d in found(lite, load_case(lite, "one-percent"))} == {
        ("unit_slip", 1), ("fed_far_below_received", 1), ("kwh_per_tonne", 1), ("not_burnt", 1),
        ("one_percent_exceeded", 2), ("one_percent_exceeded", 3),
    }  # fmt: skip
    # Its design figures have 3 % plastics, one mix for every year, and no own use.
    odd = {"few_samples", "ineligible", "mix_impossible", "copied_samples", "own_use_low"}
    assert {d.code for d in found(lite, load_case(lite, "soc-son"))} == odd


@pytest.mark.parametrize("factor", [10, 1000, 0.1, 0.001])
def test_a_slip_of_unit_is_found_in_a_first_a_middle_and_a_last_month(lite, altered, factor):
    outliers = [("waste_received", "2017-07"), ("cod", "2018-10"), ("electricity_exported", "2021-06")]
    flags = found(lite, altered("carryover", dict.fromkeys(outliers, factor)), "unit_slip")
    assert [(d.year, str(d.period)) for d in flags] == [(1, "2017-07"), (2, "2018-10"), (4, "2021-06")]


@pytest.mark.parametrize("factor", [10, 1000, 0.001])
def test_a_slip_in_an_erratic_reading_is_found(lite, altered, factor):
    outliers = [("diesel", "2019-01"), ("diesel", "2019-11"), ("electricity_purchased", "2020-01")]
    flags = found(lite, altered("by-type", dict.fromkeys(outliers, factor)))
    assert [(d.code, str(d.period)) for d in flags] == [("unit_slip", month) for _, month in outliers]


def test_how_many_planted_slips_are_found(lite):
    """The table in docs/checks.md: each month of three clean cases in turn, times each factor."""
    planted, caught = Counter(), Counter()
    for case in ("by-type", "carryover", "mid-month"):
        for name, figures in load_calculation(lite, load_case(lite, case)).monitoring.readings.items():
            levels = [figure.value for figure in figures.values() if figure.value]
            for (at, level), factor in product(enumerate(levels), (10, 0.1, 1000, 0.001)):
                key = READINGS[name].is_steady, factor
                planted[key] += 1
                caught[key] += bool(usual_level(name, [*levels[:at], level * factor, *levels[at + 1 :]], at))
    assert set(planted.values()) == {613, 376}
    assert planted - caught == {(False, 10): 376 - 312, (False, 0.1): 376 - 114}


def test_a_tenth_is_found_in_a_fuel_that_is_steady_at_this_plant(lite, altered):
    (flag,) = found(lite, altered("soc-son", {("diesel", "2020-05"): 0.1}), "unit_slip")
    assert flag.text.en.startswith("2020-05: Diesel is 10 t, about 1/10 of the usual 100 t.")
    assert f"See {flag.records[0]}: monthly.csv, G18" in flag.text.en
    assert flag.text.zh.startswith("2020-05：柴油为 10 t，约为通常水平 100 t 的 1/10")


def test_a_year_in_the_wrong_unit_is_one_doubt(lite, altered):
    (flag,) = found(lite, altered("by-type", {("electricity_exported", "2021"): 0.1}))
    assert (flag.code, flag.year, len(flag.records)) == ("unit_slip", 3, 12)


def test_a_plant_that_trebles_is_no_slip_and_hides_none(lite, altered):
    trebled = {("waste_received", year): 3 for year in ("2021", "2022")}
    project = altered("by-type", trebled | {("waste_received", "2022-06"): 0.1})
    assert [str(flag.period) for flag in found(lite, project, "unit_slip")] == ["2022-06"]


def test_a_slip_on_one_day_is_found_and_an_outage_is_not(lite):
    project = mrv.add_project(lite, case_settings("by-type")).id
    for day, value in enumerate([600, 610, 20, 590, 6000, 0, 605, 600], 1):
        mrv.record(lite, project, "electricity_generated", f"2019-01-{day:02}", value)
    assert places(found(lite, project, "unit_slip")) == [("unit_slip", 1, "2019-01-05")]
    (flag,) = found(lite, project, "missing_days")
    assert "lacks 2019-01-09, 2019-01-10," in flag.text.en
    assert "23 in all" in flag.text.en


def test_a_zero_is_doubted_only_while_the_plant_runs(lite, altered):
    shut = {(name, "2018-02"): 0 for name in ("waste_fed", "electricity_generated", "electricity_exported")}
    assert places(found(lite, altered("carryover", shut | {("cod", "2018-04"): 0}), "zero")) == [("zero", 1, "2018-04")]


def test_missing_months_are_named(lite, altered):
    project = altered("by-type", {("diesel", "2020-03"): None, ("diesel", "2020-04"): None})
    (flag,) = found(lite, project)
    assert (flag.code, flag.year, flag.text.en) == ("missing", 2, "Year 2 lacks: Diesel: 2020-03 to 2020-04.")
    assert found(lite, project, year=1) == []


def test_export_above_generation(lite, plant):
    mrv.record(lite, plant, "electricity_exported", "2019-03", "18555.66", reason="equal")
    assert [flag.code for flag in found(lite, plant)] == ["own_use_low"]
    (ref,) = mrv.record(lite, plant, "electricity_exported", "2019-03", "18600", reason="above").replaced
    (flag,) = found(lite, plant)
    assert (flag.code, flag.records[0]) == ("export_above_generation", ref)
    assert "is 18,600 MWh, but Electricity generated is only 18,555.66 MWh" in flag.text.en


@pytest.mark.parametrize(("factor", "code"), [(0.78, "fed_above_received"), (1.3, "fed_far_below_received")])
def test_fed_against_received_is_judged_over_a_year(lite, altered, factor, code):
    project = altered("by-type", {("waste_received", "2020"): factor, ("waste_received", "2021-05"): factor})
    assert places(found(lite, project, code)) == [(code, 2, "2020-01-01/2020-12-31")]


@pytest.mark.parametrize(("fed", "rate"), [(20_000, "927.78"), (130_000, "142.74")])
def test_generation_per_tonne(lite, plant, fed, rate):
    mrv.record(lite, plant, "waste_fed", "2019-03", fed, reason="a trial")
    (flag,) = found(lite, plant, "kwh_per_tonne")
    assert f"is {rate} kWh/t" in flag.text.en


def test_more_methane_flared_than_the_wastewater_makes(lite, altered):
    project = altered("carryover", {("methane_flared", "2019"): 2, ("methane_flared", "2020-0"): 2})
    assert 3 in [flag.year for flag in found(lite, project, "flared_above_made")]
    assert found(lite, project, year=1) == []


def test_more_methane_burnt_than_the_digester_produced(lite, altered):
    project = altered("mid-month", {("methane_flared", "2020-09"): 1.5, ("methane_used", "2022"): 2})
    mrv.record(lite, project, "methane_unburnt", "2020-10", 60)
    assert places(found(lite, project)) == [
        ("flared_above_made", 1, "2020-09"),
        ("unburnt_above_flared", 1, "2020-10"),
        ("flared_above_made", 2, "2021-07-01/2022-07-31"),
        ("flared_above_made", 3, "2022-07-01/2023-03-31"),
    ]


def test_a_month_that_two_years_share_is_listed_in_each_but_once_in_all(lite, altered):
    project = altered("mid-month", {("waste_received", "2021-07"): 10})
    assert [[d.year for d in found(lite, project, "unit_slip", year)] for year in (None, 1, 2, 3)] == [
        [1],
        [1],
        [2],
        [],
    ]


@pytest.mark.parametrize(("settled", "count"), [("16392.97", 0), ("16393", 1), ("16069.98", 0), ("16069", 1)])
def test_kinds_of_record_more_than_one_per_cent_apart(lite, plant, settled, count):
    mrv.record(lite, plant, "electricity_exported", "2019-01", settled, settlement=True)
    flags = found(lite, plant)
    assert places(flags) == [("kinds_differ", 1, "2019-01")] * count
    assert all("monthly report 16,230.67 MWh" in d.text.en and len(d.records) == 2 for d in flags)


def test_some_days_of_a_month_count_against_its_report_only_by_being_higher(lite, plant):
    mrv.record(lite, plant, "diesel", "2019-01-01", 5)
    assert found(lite, plant) == []
    mrv.record(lite, plant, "diesel", "2019-01-02", 7)
    assert places(found(lite, plant)) == [("kinds_differ", 1, "2019-01")]


TICKETS = [
    "001,2019-02-01 08:00:00,川A1,生活垃圾,30000,12000,18000",
    "002,2019-02-01 08:04:00,川A1,生活垃圾,30020,12000,18020",
    "003,2019-02-01 08:05:00,川A2,生活垃圾,30000,12000,19000",
    "004,2019-02-01 08:11:00,川A2,生活垃圾,30000,12000,18000",
]


def test_tickets(db, tmp_path):
    project = load_case(db, "by-type")
    mrv.import_files(db, project, ticket_file(tmp_path, TICKETS))
    flags = {flag.code: flag for flag in found(db, project)}
    assert "No. 003 at 2019-02-01 08:05:00: 30,000 − 12,000 = 18,000 kg, but net 19,000 kg (tickets.csv, row 4)" in (
        flags["ticket_weights"].text.en
    )
    assert "5 minutes: 1. 川A1: No. 001" in flags["weighed_twice"].text.en
    assert "tickets 73.02 t (I3 tickets.csv); monthly report 54,016.84 t" in flags["tickets_differ"].text.en
    assert flags["weighed_twice"].records == flags["ticket_weights"].records == ("I3",)
    assert found(db, project, year=2) == []
    mrv.withdraw(db, project, "I3", "a trial")
    assert found(db, project) == []


def test_many_doubtful_tickets_are_counted_and_a_few_quoted(lite, plant, tmp_path):
    rows = [f"{n},2019-02-01 08:{n:02}:00,川A{n},生活垃圾,30000,12000,19000" for n in range(1, 26)]
    mrv.import_files(lite, plant, ticket_file(tmp_path, rows))
    (flag,) = found(lite, plant, "ticket_weights")
    assert "net: 25. The first 10:" in flag.text.en
    assert flag.text.en.count("No. ") == 10


def test_a_submitted_year_keeps_the_list_that_it_had(lite, tmp_path, document):
    project = load_case(lite, "by-type")
    mrv.import_files(lite, project, ticket_file(tmp_path, TICKETS))
    mrv.record(lite, project, "pretreatment_temperature", "2019-04", 320)
    before = check(lite, project, 1)
    mrv.submit(lite, project, 1)
    frozen = year_calculation(lite, project, 1)
    mrv.return_year(lite.as_user("verifier"), project, 1, "the tickets")
    mrv.withdraw(lite, project, "I3", "a trial")
    mrv.add_evidence(lite, project, document, ["I1"])
    assert {"too_hot", "weighed_twice"} <= {flag.code for flag in before}
    assert run_checks(lite, frozen, 1) == before != check(lite, project, 1)


def test_few_and_reused_samples(lite):
    project = mrv.add_project(lite, case_settings("by-type", reuse_samples=True)).id
    for month in (1, 4, 7):
        record_sample(lite, project, date(2019, month, 1), "", {"food": 100})
    assert [flag.records for flag in found(lite, project, "few_samples", 1)] == [("S1", "S2", "S3")]
    record_sample(lite, project, date(2019, 10, 1), "", {"food": 100})
    assert found(lite, project, "few_samples") == []
    assert [flag.year for flag in found(lite, project, "reused_samples")] == [2, 3, 4]
    assert found(lite, project, "no_evidence_record", 2)[0].records == ("S1", "S2", "S3", "S4")


def test_an_uncalibrated_stretch_is_listed_in_each_year_that_it_touches(lite):
    project = load_case(lite, "by-type")
    mrv.add_meter(lite, project, "M1", "electricity_exported", "0.5")
    mrv.calibrate(lite, project, "M1", "2018-11-01", "2019-10-31")
    mrv.calibrate(lite, project, "M1", "2020-02-01", "2023-01-31", error="0.8")
    first, second = found(lite, project, "uncalibrated")
    assert (first.code, first.period) == ("uncalibrated", Period(date(2019, 11, 1), date(2019, 12, 31)))
    assert (second.year, str(second.period), len(first.records), len(second.records)) == (2, "2020-01", 2, 1)
    assert "0.8 %" in first.text.en
    assert "attached: M1." in found(lite, project, "no_evidence_meter")[0].text.en


def test_an_estimate_is_listed_until_it_is_corrected(lite, plant):
    (ref,) = mrv.record(lite, plant, "diesel", "2019-04", 12, estimated=True, reason="a broken gauge").replaced
    (flag,) = found(lite, plant)
    assert (flag.code, flag.text.en) == ("estimated", f"Diesel is estimated, not measured: 12 t in 2019-04 ({ref}).")
    mrv.record(lite, plant, "diesel", "2019-04", 11, reason="the invoice")
    assert found(lite, plant) == []


def test_evidence_clears_the_list_one_kind_at_a_time(lite, document):
    project = load_case(lite, "carryover")
    (typed,) = mrv.record(lite, project, "diesel", "2017-08", 11, reason="an invoice").replaced
    subjects = {
        "import": ["I1", "I2"],
        "record": [typed],
        "parameter": ["parameter:FFC_waste", "parameter:TDL"],
        "setting": ["setting:landfill"],
        "declaration": [f"declaration:{key}" for key in case_settings("carryover")["declarations"]],
    }
    for done, names in enumerate(subjects.values()):
        flags = check(lite, project)
        assert [flag.code for flag in flags] == [f"no_evidence_{kind}" for kind in list(subjects)[done:]]
        assert all(name.rpartition(":")[2] in flags[0].as_dict()["text"] for name in names)
        mrv.add_evidence(lite, project, document, names)
    assert check(lite, project) == []


def test_a_year_asks_for_evidence_only_of_what_it_uses(lite, document):
    project = load_case(lite, "carryover")
    assert "TDL" not in found(lite, project, "no_evidence_parameter", 1)[0].text.en
    mrv.add_evidence(lite, project, document, [f"S{number}" for number in range(1, 10)])
    assert found(lite, project, "no_evidence_import", 1)[0].records == ("I1",)
    assert found(lite, project, "no_evidence_import", 2)[0].records == ("I1", "I2")


def test_what_lacks_evidence_is_named_in_words_and_keyed_only_for_the_command(lite, cli):
    project = load_case(lite, "carryover")
    (flag,) = found(lite, project, "no_evidence_setting")
    assert flag.text.zh.endswith("：“基准线填埋场类型”。")
    assert "“基准线填埋场类型”（landfill）" in cli("check", project, lang="zh").stdout


def test_a_parameter_that_no_equation_reads_needs_no_evidence(lite):
    unread = {"name": "FFC_waste", "value": 0.1, "source": "made up"}
    assert found(lite, load_case(lite, "by-type", parameters=[unread]), "no_evidence_parameter") == []


def test_every_threshold_gives_its_reason():
    assert all(entry["reason"] for entry in thresholds().values())


def test_the_command_warns_and_exits_0(lite, altered, cli):
    project = altered("by-type", {("waste_fed", "2020-03"): 1000})
    assert "[Possibly the wrong unit] 2020-03: Waste fed is " in cli("check", project).stdout
    assert "【疑似单位有误】2020-03：入炉垃圾量为 " in cli("check", project, "--year", 2, lang="zh").stdout
    assert "slip" not in cli("check", project, "--year", 1).stdout
    listed = cli.json("check", project, "--year", 2)["checks"]
    assert listed == json.loads(json.dumps([flag.as_dict() for flag in check(lite, project, 2)]))
    assert (listed[0]["code"], listed[0]["year"], listed[0]["period"]) == ("unit_slip", 2, "2020-03")
    assert "1 to 4" in cli("check", project, "--year", 9, code=1).stderr
