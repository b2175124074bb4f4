"""The demo plant's files, in the shapes, labels and units that Chinese plants keep them in."""

import csv
import io
from collections.abc import Mapping, Sequence
from datetime import date
from importlib.resources import files
from random import Random

import xlsxwriter

from methodologies.periods import Period
from methodologies.vocabulary import READINGS, WASTE_TYPES
from mrv.demo import plant

PROJECT_FILE = "project.toml"

Rows = Sequence[Sequence[object]]
Months = Mapping[Period, Mapping[str, float]]

_PLANT = "示例垃圾焚烧发电厂（虚构数据）"
#: A unit other than the vocabulary's, and how many of it make one of those.
_UNITS = {
    "electricity_generated": ("万kWh", 0.1),
    "electricity_exported": ("万kWh", 0.1),
    "electricity_purchased": ("kWh", 1000),
}
_CATEGORIES = {"food": "厨余类", "plastics": "橡塑类", "textiles": "纺织类", "wood": "木竹类", "other": "其他"}
_MULTIPLIER = 100_000


def project_file() -> bytes:
    return files("mrv.demo").joinpath(PROJECT_FILE).read_bytes()


def plant_files(crediting: Period) -> dict[str, bytes]:
    chance = Random(2019)
    months = plant.monthly_readings(crediting, chance)
    first = next(iter(months))
    return {
        "生产月报.xlsx": _workbook({f"{m.start.year}年{m.start.month}月": _report(m, months) for m in months}),
        "电量结算单.csv": _csv(_settlements(months), "utf-8-sig"),
        "组分检测.xlsx": _workbook({"检测结果": _laboratory(plant.samples(crediting, chance))}),
        f"地磅明细-{first}.csv": _csv(_tickets(plant.loads(first, months[first]["waste_received"], chance)), "gb18030"),
        "柴油台账.xlsx": _workbook({f"{y}年": _fuel_ledger(y, months) for y in sorted({m.start.year for m in months})}),
    }


def _report(month: Period, months: Months) -> Rows:
    """A form for one month, with the comparisons, running totals and other figures that such forms have."""
    so_far = [_indicators(months[m]) for m in months if m.start.year == month.start.year and m.start <= month.start]
    before = [_indicators(months[m]) for m in months if m.start < month.start][-1:]
    rows: list[Sequence[object]] = [
        [f"{_PLANT}生产月报"],
        ["填报部门：生产技术部", None, None, f"统计月份：{month.start.year}年{month.start.month}月"],
        ["序号", "指标名称", "单位", "本月", "上月", "年累计"],
    ]
    for number, (label, unit) in enumerate(so_far[-1], 1):
        own = [indicators[label, unit] for indicators in so_far]
        last_month = before[0][label, unit] if before else "/"
        rows.append([number, label, unit, own[-1], last_month, "/" if unit == "%" else round(sum(own), 3)])
    return [*rows, ["制表：示例", None, None, "审核：示例"]]


def _indicators(readings: Mapping[str, float]) -> dict[tuple[str, str], float]:
    """By label and unit. The diesel has a ledger of its own."""
    indicators = {}
    for name in (name for name in readings if name != "diesel"):
        unit, factor = _UNITS.get(name, ("吨", 1))
        indicators[READINGS[name].label.zh, unit] = whole = round(readings[name] * factor, 3)
        if name == "waste_fed":
            indicators["其中：1#炉", unit] = first = round(whole * 0.51, 2)
            indicators["2#炉", unit] = round(whole - first, 2)
    own_use = 1 - readings["electricity_exported"] / readings["electricity_generated"]
    return indicators | {
        ("综合厂用电率", "%"): round(100 * own_use, 2),
        ("炉渣产生量", "吨"): round(readings["waste_fed"] * 0.21, 2),
    }


def _fuel_ledger(year: int, months: Months) -> Rows:
    """In kg. A tanker fills the store whenever it would fall below 10 t."""
    rows: list[Sequence[object]] = [
        [f"{_PLANT}{year}年0#柴油收发存台账"],
        ["单位：千克"],
        ["月份", "期初库存", "本月购入", "本月耗用", "期末库存"],
    ]
    stock = 30_000
    for month, readings in months.items():
        used = round(readings["diesel"] * 1000)
        bought = 30_000 if stock - used < 10_000 else 0
        if month.start.year == year:
            rows.append([f"{month.start.month}月", stock, bought, used, stock + bought - used])
        stock += bought - used
    return rows


def _settlements(months: Months) -> Rows:
    rows: list[Sequence[object]] = [["结算月份", "计量项目", "上期示数", "本期示数", "倍率", "抄见电量(kWh)"]]
    registers = {"electricity_exported": 1200.0, "electricity_purchased": 3.0}
    for month, readings in months.items():
        for name, before in registers.items():
            kwh = round(readings[name] * 1000)
            registers[name] = round(before + kwh / _MULTIPLIER, 4)
            rows.append([f"{month.start:%Y%m}", READINGS[name].label.zh, before, registers[name], _MULTIPLIER, kwh])
    return rows


def _laboratory(mixes: Mapping[date, Mapping[str, float]]) -> Rows:
    labels = [_CATEGORIES.get(waste, WASTE_TYPES[waste].zh) for waste in next(iter(mixes.values()))]
    rows = [[f"Y{day:%y%m}", f"{day.year}年{day.month}月{day.day}日", *mix.values()] for day, mix in mixes.items()]
    return [[f"{_PLANT}生活垃圾物理组成检测结果（湿基，%）"], ["样品编号", "采样日期", *labels], *rows]


def _tickets(loads: Sequence[plant.Load]) -> Rows:
    rows = [
        [f"{n:08}", f"示例{load.truck:03}", "生活垃圾", load.tare + load.net, load.tare, load.net, load.time]
        for n, load in enumerate(loads, 1)
    ]
    return [
        [f"{_PLANT}地磅称重明细"],
        ["单位：kg"],
        ["流水号", "车号", "货名", "毛重", "皮重", "净重", "毛重时间"],
        *rows,
        ["合计", f"{len(rows)}车", "", "", "", sum(load.net for load in loads), ""],
    ]


def _csv(rows: Rows, encoding: str) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode(encoding)


def _workbook(sheets: Mapping[str, Rows]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 1, 16)
            sheet.set_column(2, max(map(len, rows)), 11)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()
