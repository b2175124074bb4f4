"""Web pages and XML spreadsheets, from their bytes to their records."""

from fuzz.harnesses.common import TABLE_WORDS, TABLES, check_file, words

_SPREADSHEET = "urn:schemas-microsoft-com:office:spreadsheet"


def _tagged(table: str, row: str, cell: str) -> str:
    return "".join(row.format("".join(map(cell.format, line.split(",")))) for line in table.splitlines())


def _html(table: str) -> str:
    return f"<html><p>made up</p><table>{_tagged(table, '<tr>{}', '<td>{}')}</table>"


def _xml(table: str) -> str:
    rows = _tagged(table, "<Row>{}</Row>", "<Cell><Data>{}</Data></Cell>")
    sheet = f'<Worksheet ss:Name="a"><Table>{rows}</Table></Worksheet>'
    return f'<?xml version="1.0"?><Workbook xmlns="{_SPREADSHEET}" xmlns:ss="{_SPREADSHEET}">{sheet}</Workbook>'


SEEDS = [
    text.encode("utf-8")
    for text in (
        *map(_html, TABLES[:6]),
        _html(TABLES[1]).replace("<td>", '<td colspan="4">', 1).replace("<td>6", '<td rowspan=2 x:num="6.04">6'),
        _html(TABLES[5]).replace("<td>8000", "<td><s>8000</s>"),
        _xml(TABLES[0]),
        _xml(TABLES[3]).replace("<Cell>", '<Cell ss:MergeAcross="4">', 1).replace("<Row>", '<Row ss:Index="2">', 1),
    )
]
WORDS = [
    *TABLE_WORDS,
    *words("<td> <tr> <th> <br> <table> </table> <div> <caption>"),
    *words("<!-- --> <?x?> <![CDATA[ &#0; &#xd800; &amp; <Row/> <Cell/>"),
    *("<td colspan=3>", "<td rowspan=3>", '<Cell ss:Index="9"/>', '<Cell ss:MergeDown="2"/>', '<Row ss:Index="99"/>'),
    *('<Worksheet ss:Name="a"/>', '<!DOCTYPE a [<!ENTITY e "1">]>', "&e;", "<meta charset=big5>"),
]


def check(data: bytes) -> None:
    check_file(data)
