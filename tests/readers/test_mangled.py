"""Whatever is done to a table, the readers give a result or a clear refusal."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.readers.files import SAVED, as_csv, as_xls, figures, read, rows_of, turned
from tests.readers.test_logs import FLARES
from tests.readers.test_reports import SETTLEMENTS, SHAPES, TITLED, TWO_MONTHS
from tests.readers.test_samples import ONE_WAY, SHEETS
from tests.readers.test_tickets import EXPORTS
from tests.support import PLANT

TABLES = [rows_of(t) for each in (SHAPES, TITLED, SETTLEMENTS, SHEETS, ONE_WAY, FLARES, EXPORTS) for t in each.values()]
ODD = [
    "",
    "-1",
    "0",
    "1e400",
    "nan",
    "#REF!",
    "=A1",
    "合计",
    "{x}",
    '"',
    "2019-02-30",
    "9999-12-31",
    "24:00",
    "1,2",
    "٣",
    "\n",
]
CELLS = st.sampled_from(ODD + sorted({cell for rows in TABLES for row in rows[:4] for cell in row}))
PLACES = st.integers(0, 40)


def mangled(rows, changes):
    rows = [list(row) for row in rows]
    for how, r, c, text in changes:
        row = rows[r % len(rows)]
        at = c % (len(row) + 1)
        if how == "turn":
            rows = turned(rows) or rows
        elif how == "copy":
            rows.insert(c % len(rows), list(row))
        elif how == "drop" and len(rows) > 1:
            rows.remove(row)
        else:
            row[at : at + (how != "insert")] = [text] * (how != "cut")
    return rows


def check(data):
    content = read(data)
    if content.tickets:
        assert all((batch["net"] >= 0).all() for batch in content.tickets.batches())
    content.close()
    assert content.readings or content.samples or content.tickets or content.notes.problems
    assert all(reading.value.is_finite() and reading.value >= 0 for reading in content.readings)
    assert all(abs(sum(sample.shares.values()) - 100) <= 0.5 for sample in content.samples)
    assert all(problem.place or problem.message.code == "more_problems" for problem in content.notes.problems)


@settings(max_examples=300)
@given(
    st.sampled_from(TABLES),
    st.lists(
        st.tuples(st.sampled_from(["set", "set", "insert", "cut", "copy", "drop", "turn"]), PLACES, PLACES, CELLS),
        max_size=4,
    ),
    st.sampled_from(["csv", "gb18030-semicolon", "html"]),
)
def test_mangled_tables(rows, changes, saved):
    check(SAVED[saved](mangled(rows, changes)))


@pytest.mark.parametrize("name", ["xlsx", "xls", "html", "tickets"])
@given(st.lists(st.tuples(st.integers(0, 2**16), st.binary(max_size=4), st.integers(0, 4)), min_size=1, max_size=3))
def test_mangled_bytes(name, changes):
    saved = {"xls": as_xls(TABLES[0]), "html": SAVED["html"](TABLES[0]), "tickets": as_csv(rows_of(EXPORTS["clean"]))}
    data = bytearray(saved.get(name) or (PLANT / "生产月报-2019.xlsx").read_bytes())
    for at, new, size in changes:
        data[at % len(data) : at % len(data) + size] = new
    check(bytes(data))


@given(st.permutations(range(4)), st.permutations(range(4)))
def test_the_order_of_rows_and_columns_changes_nothing(down, across):
    header, *body = rows_of(SHAPES["long"])
    assert figures(as_csv([[row[at] for at in across] for row in [header, *(body[at] for at in down)]])) == TWO_MONTHS
