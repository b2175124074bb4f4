"""Four years of made-up daily reports, a sheet of 60 rows for each day, and a plant that has no readings yet.

python -m benchmarks.daily_reports FILE.xlsx DATABASE
"""

import random
import sys
from collections import defaultdict
from datetime import date, timedelta

import xlsxwriter

from benchmarks.plants import store_plants

DAYS = 1461
FIRST_DAY = date(2019, 1, 1)
#: Each row's label, unit and usual daily figure. A whole is the sum of the parts that are listed before it.
READINGS = [
    ("入厂垃圾量", "吨", 1800),
    *((f"{line}#炉入炉量", "吨", 500) for line in (1, 2, 3)),
    ("入炉量合计", "吨", 0),
    *((f"{line}#机发电量", "万kWh", 32) for line in (1, 2)),
    ("发电量合计", "万kWh", 0),
    ("上网电量", "万kWh", 54),
    ("外购电量", "kWh", 60),
    ("柴油耗量", "kg", 400),
    ("天然气耗量", "Nm³", 3000),
    ("渗滤液处理量", "m³", 320),
    ("渗滤液进水COD", "mg/L", 47000),
]
OF_EACH_LINE = {"蒸汽量": "吨", "运行小时": "小时", "炉膛温度": "℃", "炉渣量": "吨", "飞灰量": "吨", "烟气量": "万Nm³"}
SUPPLIES = ["消石灰", "活性炭", "氨水", "尿素", "螯合剂", "水泥", "盐酸", "液碱", "阻垢剂", "除盐水", "工业水", "中水"]
OTHERS = [
    *((f"{line}#炉{label}", unit, 100) for label, unit in OF_EACH_LINE.items() for line in (1, 2, 3)),
    *((f"{supply}{what}", "吨", 9) for supply in SUPPLIES for what in ("耗量", "库存")),
]


def write(file: str) -> None:
    chance, book = random.Random(1), xlsxwriter.Workbook(file)
    so_far: dict[object, float] = defaultdict(float)
    for day in (FIRST_DAY + timedelta(days) for days in range(DAYS)):
        sheet = book.add_worksheet(day.isoformat())
        sheet.merge_range("A1:G1", "示例焚烧发电厂生产日报")
        sheet.write("A2", f"日期：{day.year}年{day.month}月{day.day}日")
        sheet.write_row("A3", ["序号", "项目", "单位", "本日", "月累计", "年累计", "备注"])
        parts = 0.0
        for number, (label, unit, usual) in enumerate([*READINGS, *OTHERS], 1):
            value = round(usual * chance.uniform(0.9, 1.1) or parts, 2)
            parts = parts + value if "#" in label else 0
            totals = [(label, day.year, day.month), (label, day.year)]
            for total in totals:
                so_far[total] += value
            sheet.write_row(number + 2, 0, [number, label, unit, value, *(round(so_far[total], 2) for total in totals)])
        sheet.write_row("A60", ["制表：甲", None, None, "审核：乙"])
    book.close()


if __name__ == "__main__":
    write(sys.argv[1])
    store_plants(sys.argv[2], 1, 1, [], with_readings=False)
