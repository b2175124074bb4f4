"""Made-up weighbridge exports of any size, and the plain pandas imports that `mrv import` is timed against.

python benchmarks/tickets.py make 400000 tickets.csv     (or tickets.xlsx)
python benchmarks/tickets.py baseline tickets.csv plain.db
"""

import random
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path

HEADER = ("ticket", "time", "vehicle", "cargo", "gross (kg)", "tare (kg)", "net (kg)")
START = datetime(2019, 1, 1)
FOUR_YEARS = timedelta(days=1461)
CARGOES = ("生活垃圾",) * 12 + ("其他垃圾",) * 6 + ("炉渣", "渗滤液")

Row = tuple[str, datetime, str, str, int, int, int]


def made_up(count: int, start: datetime = START, span: timedelta = FOUR_YEARS) -> Iterator[Row]:
    """Tickets spread evenly over `span`, the same on every run. The fleet grows with the traffic."""
    chance, step = random.Random(count), span.total_seconds() / count
    fleet = [f"测试{number:05d}" for number in range(max(60, int(86_400 / step / 2)))]
    for index in range(count):
        tare, net = chance.randrange(8_000, 14_000, 10), chance.randrange(4_000, 15_000, 10)
        time = start + timedelta(seconds=int(index * step))
        yield f"{index + 1:08d}", time, fleet[index % len(fleet)], chance.choice(CARGOES), tare + net, tare, net


def write_csv(path: Path, count: int) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(HEADER) + "\n")
        file.writelines(",".join(map(str, row)) + "\n" for row in made_up(count))


def write_xlsx(path: Path, count: int) -> None:
    """As Excel saves it: with shared strings, and times as numbers."""
    import xlsxwriter

    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm:ss"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for number, row in enumerate(made_up(count), 1):
            sheet.write_row(number, 0, row)


def baseline(path: Path, database: Path) -> None:
    """What a plain script does: no checks, no origins, no hashes."""
    import pandas as pd

    table = pd.read_excel(path, engine="calamine") if path.suffix == ".xlsx" else pd.read_csv(path)
    with closing(sqlite3.connect(database)) as connection:
        table.to_sql("tickets", connection, index=False)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["make", size, name]:
            (write_xlsx if name.endswith(".xlsx") else write_csv)(Path(name), int(size))
        case ["baseline", name, target]:
            baseline(Path(name), Path(target))
        case _:
            sys.exit(__doc__)
