"""A year's tonnes by calendar year, and the registry's serial ranges."""

from datetime import date, timedelta
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mrv
from methodologies.core.vintages import split_by_days
from methodologies.periods import Period
from mrv.review.serials import read_range
from tests.support import CASES, case_settings, load_case

CASE = "soc-son-acm0022"


def test_tonnes_are_split_by_days():
    # 184 and 182 days of 366 are 502.7 and 497.3 t.
    assert split_by_days(1000, Period(date(2019, 7, 1), date(2020, 6, 30))) == {2019: 503, 2020: 497}
    assert split_by_days(1, Period(date(2019, 12, 31), date(2020, 1, 1))) == {2019: 1, 2020: 0}


@given(st.integers(0, 10**8), st.dates(date(2010, 1, 1), date(2040, 1, 1)), st.integers(0, 365))
def test_the_split_adds_up_and_is_within_a_tonne(tonnes, start, more):
    period = Period(start, start + timedelta(more))
    shares = split_by_days(tonnes, period)
    days = (min(period.end, date(start.year, 12, 31)) - start).days + 1
    assert sum(shares.values()) == tonnes and abs(shares[start.year] - tonnes * days / period.days) < 1


def test_chengdu_has_vintages_in_json_and_in_both_reports(lite, cli):
    project = load_case(lite, "carryover")
    year = next(year for year in cli.json("calc", project)["years"] if year["issuable"])
    assert list(year["vintages"]) == [year["start"][:4], year["end"][:4]]
    assert sum(year["vintages"].values()) == year["issuable"]
    for kind in ("monitoring", "verification"):
        cli("report", project, "--year", year["year"], "--kind", kind, "-o", "report.html")
        page = Path("report.html").read_text(encoding="utf-8")
        assert [tonnes for tonnes in year["vintages"].values() if f"{tonnes:,}" not in page] == []


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("1001-2000", ("", 1001, 2000)),
        ("vcu-2021-1001 – 2000", ("VCU-2021", 1001, 2000)),
        ("ＣＤ０１００１～ＣＤ０２０００", ("CD", 1001, 2000)),
        ("VN-5-1001..VN-5-2000", ("VN-5", 1001, 2000)),
        ("VN-5-1001-VN-5-2000", ("VN-5", 1001, 2000)),
        (
            "77-1001-2000-VCS-VCU-1-VER-VN-13-9-01012021-31122021-0",
            ("VCS-VCU-1-VER-VN-13-9-01012021-31122021-0", 1001, 2000),
        ),
    ],
)
def test_the_forms_of_a_range(text, read):
    found = read_range(text)
    assert (found.series, found.first, found.last) == read


def verified(db, cli, project, years):
    mrv.add_project(db, case_settings(CASE, id=project))
    mrv.import_files(db, project, [CASES / CASE / "monthly.csv", CASES / CASE / "samples.csv"])
    for year in years:
        cli("submit", project, "--year", year)
        cli("verify", project, "--year", year, user="verifier")


def test_serial_ranges_match_the_tonnes_and_never_overlap(db, cli_on_both):
    cli = cli_on_both

    def issue(project, year, *ranges, code=0):
        serials = [word for text in ranges for word in ("--serials", text)]
        serials += ["--reason", "a trial of the same plant twice"]
        return cli(
            "issue", project, "--year", year, "--reference", project, "--tonnes", 100, *serials, code=code
        ).output

    verified(db, cli, "first", (1, 2))
    assert "hold 99 numbers, but 100" in issue("first", 1, "A-1-99", code=1)
    assert "is not a range" in issue("first", 1, "A-100-1", code=1)
    assert "A-50-99 overlaps A-1-50" in issue("first", 1, "A-1-50", "A-50-99", code=1)
    issue("first", 1, "A-1-60", "B-1-40")
    assert "overlaps A-1-60" in issue("first", 2, "a 60-159", code=1)
    issue("first", 2, "A-61-160")
    cli("report", "first", "--year", 1, "-o", "report.html")
    assert "A-1-60, B-1-40" in Path("report.html").read_text(encoding="utf-8")
    verified(db, cli, "second", (1,))
    refused = issue("second", 1, "B-40-139", code=1)
    assert "recorded for another project" in refused and "B-1-40" not in refused
    cli("audit", "first")
