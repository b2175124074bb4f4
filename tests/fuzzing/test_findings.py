"""What fuzzing has found, each with others of its kind."""

import io
import zipfile
from decimal import Decimal

import pytest

import mrv
from mrv.readers.cells import number
from mrv.readers.dates import Stamp, stamps_of
from mrv.readers.layout.toml_text import read_layout
from mrv.readers.notes import Unreadable
from mrv.readers.options import Options
from mrv.readers.reader import read_file
from tests.readers.files import figures, problems


@pytest.mark.parametrize(
    ("line", "month"),
    [(["2021.1", "Feb-21"], 1), (["Sep-21", "2021.1"], 10), (["13/09/2021", "01/09/2021", "2021.1", "2021.11"], 10)],
)
def test_the_neighbours_of_2021_1_are_read_as_the_rest_of_their_line_is(line, month):
    assert stamps_of(line, "month")[line.index("2021.1")] == Stamp(2021, month)


@pytest.mark.parametrize("written", ["1,234E+03", "1.234E+03"])
def test_the_mark_before_an_exponent_is_a_decimal_one(written):
    assert figures(f"月份;入炉量(t)\n2021-01;{written}\n".encode()) == ["waste_fed 2021-01 1234"]


@pytest.mark.parametrize(("text", "style"), [("1,234E+03", "point"), ("1,234E+03", "unsure"), ("1.234e3", "comma")])
def test_a_number_with_an_exponent_has_no_thousands(text, style):
    with pytest.raises(Unreadable):
        number(text, style)
    assert number(text, "point" if "." in text else "comma") == Decimal(1234)


def zipped(name, method=zipfile.ZIP_STORED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        archive.writestr(name, "{}" * 50)
    return data.getvalue()


def with_byte(data, index, byte):
    return data[:index] + bytes([byte]) + data[index + 1 :]


#: Where the compressed bytes of a first member with a name of 13 letters begin, and a few more.
IN_THE_STREAM = 30 + 13 + 4
DAMAGED = {
    "a name that is not UTF-8": zipped("月.csv").replace("月".encode(), b"\xff\xff\xff"),
    "a member before the start": with_byte(zipped("manifest.json"), -4, 1),
    "bzip2": with_byte(zipped("manifest.json", zipfile.ZIP_BZIP2), IN_THE_STREAM, 255),
    "LZMA": with_byte(zipped("manifest.json", zipfile.ZIP_LZMA), IN_THE_STREAM, 255),
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_a_damaged_bundle_is_refused(tmp_path, damage):
    (tmp_path / "bundle.zip").write_bytes(DAMAGED[damage])
    with pytest.raises(mrv.Refusal, match="not a zip file that can be read"):
        mrv.audit_bundle(tmp_path / "bundle.zip")


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_damaged_zip_of_tables_is_refused(method):
    assert "damaged" in problems(with_byte(zipped("a-monthly.csv", method), IN_THE_STREAM, 255))


@pytest.mark.parametrize("cells", ["D1:E2", "A5:B6"])
def test_a_layout_whose_headings_would_move_off_the_sheet_is_no_trap(cells, tmp_path):
    """Its headings stand above or left of its cells, and this file's table starts at A1."""
    layout = tmp_path / "layout.toml"
    layout.write_text(
        f'format = 1\n[[table]]\nkind = "readings"\nplaces = [{{ cells = "{cells}" }}]\n'
        '[table.headings]\n1 = "label"\nA = "month"\n',
        encoding="utf-8",
    )
    options = Options(layout=read_layout(layout))
    content = read_file("fuel.csv", io.BytesIO(b"month,diesel (t)\n2019-01,7"), options)
    assert [(each.name, each.value) for each in content.readings] == [("diesel", 7)]
