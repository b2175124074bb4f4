"""`mrv report`, and a user's own templates."""

import base64
import io
import zipfile
from pathlib import Path

import pypdf
import pytest

import mrv
from mrv.reporting.charts.plots import bar_chart
from mrv.reporting.document.model import Picture
from mrv.reporting.document.typesetter import to_png
from tests.reporting.pages import expected, text_of
from tests.support import case_settings, load_case

OWN = '{% extends "base.html" %}{% block content %}<p>本厂 {{ year.summary.ER | fixed }}</p>{% endblock %}'


@pytest.fixture
def report(lite, cli):
    project = load_case(lite, "by-type")
    return lambda output, *more, year=1, **options: cli(
        "report", project, "--year", year, "-o", output, *more, **options
    )


def folder_with(name, text, encoding="utf-8"):
    Path("own").mkdir(exist_ok=True)
    Path("own", name).write_bytes(text.encode(encoding))
    return "--template", "own"


def test_the_extension_picks_the_format(report):
    assert "报告.HTML" in report("新文件夹/报告.HTML", "--kind", "verification", lang="zh").stdout
    assert "核查报告" in text_of(Path("新文件夹/报告.HTML").read_bytes())
    report("r.xlsx")
    with zipfile.ZipFile("r.xlsx") as archive:
        assert "xl/workbook.xml" in archive.namelist()


@pytest.mark.parametrize(
    ("arguments", "year", "words"),
    [
        (["r.txt"], 1, ".html, .pdf, .docx, .xlsx"),
        (["r.pdf"], 9, "9"),
        (["r.xlsx", "--kind", "verification"], 1, "--kind does not apply"),
        (["r.pdf", "--kind", "verification", "--annex"], 1, "Leave out --annex"),
        (["r.pdf", "--template", "absent"], 1, "not a folder"),
        (["r.pdf", "--template", "."], 1, "monitoring.html"),
    ],
)
def test_a_wrong_request_is_refused(report, arguments, year, words):
    assert words in report(*arguments, year=year, code=1).stderr
    assert not list(Path().glob("r.*"))


@pytest.mark.parametrize(("format", "encoding"), [("html", "gb18030"), ("pdf", "utf-8-sig"), ("docx", "utf-16")])
def test_one_template_governs_every_format(report, format, encoding):
    report(f"r.{format}", *folder_with("monitoring.html", OWN, encoding))
    text = text_of(Path(f"r.{format}").read_bytes(), format)
    assert f"本厂{expected('by-type', 1)['ER']:,.2f}" in text
    assert "Contents" not in text


def test_a_template_may_extend_ours_with_a_logo_and_reword_it(report):
    logo = base64.b64encode(to_png(Picture(bar_chart("t", [], []).encode(), "", 20))).decode()
    cover = f'{{% block cover %}}<img src="data:image/png;base64,{logo}" width="80">{{{{ super() }}}}{{% endblock %}}'
    folder_with("verification.html", '{% extends "builtin/verification.html" %}' + cover)
    report(
        "r.pdf",
        "--kind",
        "verification",
        *folder_with("messages.toml", 'year.en = "No. {number}"\nsign.seal.en = "Chop"'),
    )
    pdf = Path("r.pdf").read_bytes()
    assert "Chop" in text_of(pdf, "pdf")
    assert "/XObject" in pypdf.PdfReader(io.BytesIO(pdf)).pages[0]["/Resources"]


def test_what_moved_into_the_methodologys_folder_can_still_be_replaced_and_reworded(report):
    """Each file, key and macro is one that release 0.1.0 had in reports/."""
    wording = 'cover.scheme.en = "Our scheme"\nconditions.fossil.en = "Our limit"\nmethod.fuel.en = "Our invoices"'
    folder_with("monitoring_crediting.html", '<p>Our ledger</p>{% include "builtin/monitoring_crediting.html" %}')
    folder_with(
        "monitoring_quality.html",
        '{% import "sections.html" as s with context %}<p>Our {{ doubts[0].title }}</p>{{ s.doubts_table() }}',
    )
    report("r.html", *folder_with("messages.toml", wording))
    page = Path("r.html").read_text(encoding="utf-8")
    wanted = ("Our scheme", "Our limit", "Our invoices", "Our ledger", "The carryover ledger", "Our No evidence")
    assert [words for words in wanted if words not in page] == []


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("{% if %}", "monitoring.html, line 2"),
        ("{{ yaer }}", "monitoring.html, line 2: the template cannot be used ('yaer' is undefined)"),
        ("{{ 1 / 0 }}", "line 2"),
        ('{% include "../mrv.db" %}', "no template called ../mrv.db"),
        ('{% include "monitoring.html" %}', "cannot be used"),
        ("{{ year.__class__ }}", "unsafe"),
        ("{{ methodology.fill() }}", "unsafe"),
        ("{{ project.clear() }}", "unsafe"),
        ('<img src="logo.png" width="80">', "data:image/png"),
        ("<svg></svg><svg viewBox='0 0 0 0' width='0'></svg>", "cannot be typeset"),
    ],
)
def test_a_broken_template_is_refused_and_the_old_file_stays(report, fault, words):
    Path("r.pdf").write_bytes(b"old")
    assert words in report("r.pdf", *folder_with("monitoring.html", f"<p>fine</p>\n{fault}"), code=1).stderr
    assert Path("r.pdf").read_bytes() == b"old"


def test_an_empty_template_is_refused(report):
    assert "no text" in report("r.html", *folder_with("monitoring.html", ""), code=1).stderr


def test_an_incomplete_year_stays_marked_under_an_own_template(lite, cli):
    project = mrv.add_project(lite, case_settings("by-type")).id
    said = cli("report", project, "--year", 1, "-o", "r.html", *folder_with("monitoring.html", OWN)).stderr
    assert "marked provisional" in said
    assert text_of(Path("r.html").read_bytes()) == "PROVISIONAL本厂—"


def test_faults_in_own_wording_are_listed_together(report):
    wording = 'contnets.en = "x"\nfooter.en = "{head.__class__}"\ntotal.fr = "x"'
    said = report("r.html", *folder_with("messages.toml", wording), code=1).stderr
    assert all(words in said for words in ("contents", "Allowed here: {head}", "fr is not wording"))
