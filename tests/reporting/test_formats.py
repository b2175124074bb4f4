"""PDF and DOCX say what the HTML says, on any machine."""

import io
import re
import subprocess
import uuid

import pypdf
import pytest
from fontTools.ttLib import TTFont
from lxml import etree

import mrv
from mrv.reporting.document.pdf import to_pdf
from mrv.reporting.document.word import to_docx
from mrv.reporting.report import render_report
from tests.reporting.pages import MATH, WORD, part, pdf_pages, printed_pages, squeezed, text_of, tree, word_text
from tests.support import CASES, case_settings, program

NAME = "=1+1 <b>&#$@"
MARK = "暂定·数据不完整"


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """A year that lacks its last months, in Chinese."""
    folder = tmp_path_factory.mktemp("formats")
    lines = (CASES / "mid-month" / "monthly.csv").read_text(encoding="utf-8").splitlines()
    (folder / "月报.csv").write_text("\n".join(lines[:10]), encoding="utf-8")
    with mrv.Database(folder / "mrv.db", user="owner") as db, mrv.speaking("zh"):
        project = mrv.add_project(db, case_settings("mid-month", name=NAME, owner='"]#panic() \\ </style>')).id
        mrv.import_files(db, project, [folder / "月报.csv", CASES / "mid-month" / "samples.csv"])
        return {format: render_report(db, project, 1, format) for format in ("html", "pdf", "docx")}


def page_of(body):
    return f"<html lang='en'><head><title>t</title></head><body>{body}</body></html>"


@pytest.mark.parametrize("format", ["html", "pdf", "docx"])
def test_a_users_text_stays_text(reports, format):
    text = text_of(reports[format], format)
    assert squeezed(NAME) in text
    assert '"]#panic()\\</style>' in text


def test_the_docx_has_the_htmls_text_in_order(reports):
    pieces = tree(reports["html"]).xpath("//main//text()[not(ancestor::svg | parent::mo)]")
    text, position = text_of(reports["docx"], "docx"), 0
    for piece in map(squeezed, pieces):
        assert piece in text[position:]
        position = text.index(piece, position) + len(piece)
    assert position == len(text) > 10_000


def test_the_pdf_has_every_word_and_figure_of_the_html(reports):
    pieces = tree(reports["html"]).xpath("//main//text()[not(ancestor::svg | parent::mo | parent::mi)]")
    text = text_of(reports["pdf"], "pdf")
    # What breaks across pages has a footer and a running head in its middle.
    text = re.sub(f"校验哈希值[0-9a-f]{{64}}\\d+/{len(pdf_pages(reports['pdf']))}", "", text)
    text = text.replace(squeezed(tree(reports["html"]).findtext("head/title")) + MARK, "")
    assert len(pieces) > 2000
    assert [piece for piece in pieces if squeezed(piece) not in text] == []


def test_the_pdf_marks_every_page_and_its_contents_point_to_the_right_ones(reports):
    pages = pdf_pages(reports["pdf"])
    assert all(MARK in page and f"{number}/{len(pages)}" in page for number, page in enumerate(pages, 1))
    number = int(re.search(r"声明与签章\.*(\d+?)附录", pages[1])[1])
    assert "经办人(签字)" in pages[number - 1]


def test_the_pdf_embeds_only_our_own_fonts(reports):
    pages = pypdf.PdfReader(io.BytesIO(reports["pdf"])).pages
    fonts = {font.get_object()["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values()}
    assert {re.search(r"\+([A-Za-z]+)", font)[1] for font in fonts} == {"NotoSansSC", "NewCMMath", "DejaVuSansMono"}
    assert [round(size) for size in pages[0].mediabox[2:]] == [595, 842]


def test_the_docx_has_real_equations_and_its_charts(reports):
    document, page = etree.fromstring(part(reports["docx"], "word/document.xml")), tree(reports["html"])
    lines = page.xpath("//*[@class = 'equation']/p[not(@class = 'note')]")
    assert len(document.xpath("//m:oMathPara", namespaces=MATH)) == len(lines) > 40
    assert len(document.xpath("//m:f", namespaces=MATH)) == len(page.xpath("//mfrac"))
    assert len(document.xpath("//w:drawing", namespaces=WORD)) == 2
    assert MARK in squeezed(word_text(reports["docx"], "word/header1.xml"))


def test_the_docx_does_not_call_its_figures_chinese(reports):
    """Or LibreOffice breaks 139.00 into 139.0 and 0 at the end of a line."""
    styles = etree.fromstring(part(reports["docx"], "word/styles.xml"))
    assert styles.xpath("//w:lang/@w:val | //w:lang/@w:eastAsia", namespaces=WORD) == ["en-GB", "zh-CN"]


def test_the_docx_embeds_a_truetype_font_with_all_its_chinese(reports):
    (key,) = etree.fromstring(part(reports["docx"], "word/fontTable.xml")).xpath("//@w:fontKey", namespaces=WORD)
    stored = bytearray(part(reports["docx"], "word/fonts/font1.odttf"))
    for position in range(32):
        stored[position] ^= uuid.UUID(key).bytes[15 - position % 16]
    font = TTFont(io.BytesIO(stored))
    chinese = set(re.findall("[\u3000-\uffef]", word_text(reports["docx"]) + MARK))
    assert len(chinese) > 400
    assert all(font["glyf"][font.getBestCmap()[ord(character)]].numberOfContours for character in chinese)


def test_libreoffice_sets_the_chinese_in_the_embedded_font_and_marks_every_page(reports, tmp_path):
    (tmp_path / "r.docx").write_bytes(reports["docx"])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "pdf", "r.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    fonts = set()

    def note(text, _matrix, _text_matrix, font, _size):
        if re.search("[\u4e00-\u9fff]", text):
            fonts.add(font["/BaseFont"].partition("+")[2])

    pages = [squeezed(page.extract_text(visitor_text=note)) for page in pypdf.PdfReader(tmp_path / "r.pdf").pages]
    assert fonts == {"NotoSansSC"}
    assert all(MARK in page and "¿" not in page for page in pages)


def test_a_browser_marks_every_printed_page(reports, tmp_path):
    pages = printed_pages(reports["html"], tmp_path)
    assert len(pages) > 10
    assert all(squeezed(NAME) in page for page in pages)
    # Without a Chinese font the characters are boxes, but the dot between them still shows, beside the title's.
    assert all(page.count("·") >= 3 for page in pages)


def test_a_character_that_no_font_has_is_named_in_the_pdf(caplog):
    assert "Sóc Sơn [U+1F600]".replace(" ", "") in text_of(to_pdf(page_of("<p>Sóc Sơn 😀</p>")), "pdf")
    assert "😀" in caplog.text


def test_what_is_too_long_to_keep_together_is_not_cut_off():
    lines = "<br>".join(f"line{number}." for number in range(150))
    pdf = to_pdf(
        page_of(f"<section class='together'><table class='together'><tr><td>{lines}</td></tr></table></section>")
    )
    assert len(pdf_pages(pdf)) >= 3
    assert "line149." in pdf_pages(pdf)[-1]


@pytest.mark.parametrize(("format", "convert"), [("pdf", to_pdf), ("docx", to_docx)])
def test_html_outside_the_vocabulary_keeps_its_text(format, convert):
    body = (
        "loose<dl><dt>term</dt><dd><i>slanted</i></dd></dl><!-- no --><script>no</script><h5>small</h5><table></table>"
        "<table><tr><td colspan='x'><p>one</p><p>two</p></td><td colspan='2'>wide<tr></tr><tr><td>short</table>"
        "<ul><li>outer<ul><li>inner</ul></ul><math><msqrt><mn>2</mn></msqrt><mfrac><mn>3</mn></mfrac></math>"
    )
    assert "loosetermslantedsmallonetwowideshort•outerinner23" in text_of(convert(page_of(body)), format)
