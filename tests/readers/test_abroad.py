"""Files of plants outside China: time zones, short tons and Windows-1252."""

import pytest

import mrv
from mrv.calculation.calculation import load_calculation
from mrv.readers.dates import Stamp, stamp_of
from mrv.readers.formats.encoding import decode, find_encoding
from tests.readers.files import figures, problems, read
from tests.support import case_settings

ZONES = ["+08:00", "+07:00", "+0530", "-05:00", "-0300", "Z", " UTC", " GMT+1", " CET", " EDT", ".250-08:00", " +02"]


@pytest.mark.parametrize("zone", ZONES)
def test_a_time_is_the_plants_own_in_any_zone(zone):
    assert stamp_of(f"2019-03-31T23:30:00{zone}") == Stamp(2019, 3, 31, 23 * 3600 + 1800)


def test_the_end_of_a_shift_is_not_a_zone():
    assert stamp_of("2019-03-05 08:00-12:00") is None
    assert stamp_of("2019-03-05T08:00-12:00") == Stamp(2019, 3, 5, 8 * 3600)


def flare_log(day, hours):
    rows = (f"{day}T{hour:02}:00:00{zone},100,0.5,1" for hour, zone in hours)
    return "|".join(["time,flow (Nm3/h),CH4 fraction,flame", *rows])


@pytest.mark.parametrize(("summer", "winter"), [("-04:00", "-05:00"), ("+02:00", "+01:00")])
def test_the_days_on_which_the_clocks_change(summer, winter):
    """An hour is 100 Nm3 × 50 % × 0.716 kg/m3 = 35.8 kg."""
    spring = [(0, winter), (1, winter), *((hour, summer) for hour in range(3, 24))]
    autumn = [(0, summer), (1, summer), *((hour, winter) for hour in range(1, 24))]
    assert figures(flare_log("2019-03-10", spring))[0] == "methane_flared 2019-03-10 0.8234"
    assert figures(flare_log("2019-11-03", autumn))[0] == "methane_flared 2019-11-03 0.895"
    short = read(flare_log("2019-11-03", autumn[:9] + autumn[10:]))
    assert not short.readings and "24 complete rows where 25 are due" in str(short.notes.warnings[0])


@pytest.mark.parametrize("unit", ["short tons", "US tons", "short ton"])
def test_short_tons(unit):
    assert figures(f"month,waste fed ({unit})|2019-01,1000") == ["waste_fed 2019-01 907.18474"]
    assert figures(f"Unit: {unit}|month,waste fed|2019-01,1000") == ["waste_fed 2019-01 907.18474"]


def test_a_scale_before_short_tons_is_not_dropped():
    assert problems("month,waste fed (thousand short tons)|2019-01,50")


WESTERN = ["Déchets reçus", "temperature (°C)", "wastewater (m³)", "Müll, Größe", "São João, produção", "5 € – “a”"]
CHINESE = [("川A12345", "gb18030"), ("net (吨)", "gb18030"), ("進廠量,車號", "gb18030"), ("日期,淨重(公噸)", "cp950")]


@pytest.mark.parametrize(("text", "codec"), [*((text, "cp1252") for text in WESTERN), *CHINESE])
def test_a_code_page_is_told_by_its_text(text, codec):
    assert decode(text.encode(codec)) == text


@pytest.mark.parametrize(("text", "codec"), [("Müll", "cp1252"), ("川A12345", "gb18030")])
def test_the_first_such_text_may_come_late(text, codec):
    assert find_encoding(lambda: [b"1,2\n" * 5000, text.encode(codec)]) == codec


def test_an_american_weighbridge(lite, tmp_path):
    project = mrv.add_project(lite, case_settings("soc-son-acm0022")).id
    rows = [f"{n},2019-01-31T23:{n}0:00-05:00,Peña {n},MSW,30,10,20" for n in range(1, 4)]
    header = "ticket,time,vehicle,cargo,gross (short tons),tare (short tons),net (short tons)"
    (file := tmp_path / "tickets.csv").write_bytes("\r\n".join([header, *rows]).encode("cp1252"))
    mrv.import_files(lite, project, [file])
    ((month, figure),) = load_calculation(lite, project).monitoring.readings["waste_received"].items()
    assert (str(month), figure.value) == ("2019-01", pytest.approx(60 * 0.90718474, abs=0.002))
