"""Findings with their month and documents, comparisons, and evidence shown in the page."""

import io

import pytest
import typst
from PIL import Image

import mrv
from tests.web.browsing import Person, serving
from tests.web.support import HOME, PASSWORD, PROJECT, upload

GREEN = (0, 160, 0)
SVG = b'<svg xmlns="http://www.w3.org/2000/svg"><text>made up</text></svg>'


def picture(format):
    Image.new("RGB", (300, 200), GREEN).save(stream := io.BytesIO(), format)
    return stream.getvalue()


def green_pdf():
    return typst.compile(b"#set page(fill: rgb(0, 160, 0))\nA made-up invoice")


def attach(db, folder, name, content):
    (folder / name).write_bytes(content)
    return mrv.add_evidence(db, PROJECT, folder / name, ["R1"])[0]


def test_a_finding_keeps_the_month_of_the_page_that_it_was_raised_from(owner, verifier):
    figure = verifier.open(f"{HOME}/years/2/figures/diesel?at=2018-08")
    page = figure.click("Raise a finding").press("Raise a finding", text="Too <b>low</b>.")
    assert [title[:14] for title in page.click("Diesel").texts("//h1")] == ["Diesel 2018-08"]
    assert "Too <b>low</b>." in owner.open(f"{HOME}/findings").click("2018-08").text
    form = verifier.open(f"{HOME}/months/2019-09").click("Raise a finding")
    assert (form.value("year"), form.value("month")) == ("3", "2019-09")
    assert "not a month of year 1" in form.press("Raise a finding", text="Why?", year="1").problem("month")


def test_a_finding_on_a_group_of_terms_is_named_in_the_page_and_the_report(verifier, plant):
    mrv.submit(plant, PROJECT, 1)
    mrv.add_finding(plant.as_user("verifier"), PROJECT, 1, "CL", "Why?", "D_jx.food")
    for address in ("findings", "years/1/report?format=html&kind=verification"):
        assert "(Food)" in verifier.open(f"{HOME}/{address}").response.text


def test_a_reply_and_a_closing_note_take_documents(owner, verifier, plant):
    mrv.add_finding(plant.as_user("verifier"), PROJECT, 1, "CL", "Show the invoice.")
    scan = b"%PDF-" + bytes(1_500_000)
    files = [upload("发票.pdf", scan), upload("note.txt", "made up")]
    page = owner.open(f"{HOME}/findings").press("Reply", text="Here.", file=files)
    assert (page.click("E1 发票.pdf").response.data, page.click("E2").response.data) == (scan, b"made up")
    assert page.click("View").click("A reply to CL 1").path == f"{HOME}/findings"
    refused = verifier.open(f"{HOME}/findings").press("Close the finding", text="Seen.", evidence="E7")
    assert ("no evidence E7" in refused.problem("evidence"), "Seen." in refused.text) == (True, True)
    assert "E3 visit.txt" in refused.press("Close the finding", evidence="", file=upload("visit.txt", "seen")).text
    assert "A reply to CL 1" in owner.open(f"{HOME}/evidence").text


def test_a_comparison_leads_with_what_who_and_why(verifier, plant):
    mrv.submit(plant, PROJECT, 1)
    mrv.return_year(plant.as_user("verifier"), PROJECT, 1, "See CAR 1")
    mrv.record(plant.as_user("li"), PROJECT, "diesel", "2017-07", 25.67, reason="A <missed> invoice")
    mrv.submit(plant, PROJECT, 1)
    returned, corrected = verifier.open(f"{HOME}/years/1/compare").texts("//main/section[1]/ol/li")
    assert "Reason: See CAR 1 verifier" in returned
    assert all(part in corrected for part in ("Diesel 2017-07: 15.67 t", "→ 25.67 t", "A <missed> invoice li"))


@pytest.mark.parametrize("format", ["png", "jpeg", "gif", "webp", "bmp"])
def test_a_picture_is_known_by_its_content_whatever_its_name(verifier, plant, tmp_path, format):
    attach(plant, tmp_path, "scan.html", content := picture(format))
    (source,) = verifier.open(f"{HOME}/evidence").click("View").tree.xpath("//main//img/@src")
    answer = verifier.open(source).response
    assert (answer.mimetype, answer.data) == (f"image/{format}", content)
    assert answer.headers["X-Content-Type-Options"] == "nosniff"
    assert {"default-src 'none'", "sandbox"} <= set(answer.headers["Content-Security-Policy"].split("; "))
    assert verifier.open(f"{HOME}/evidence/E1").response.headers["Content-Disposition"].startswith("attachment")


def test_anything_else_is_only_a_download_whatever_its_name(verifier, plant, tmp_path):
    others = {"a.svg": SVG, "b.png": SVG + b" ", "c.pdf": b"<html>%PDF-1.4", "d.jpg": b"BMW invoices, made up"}
    for name, content in others.items():
        address = f"{HOME}/evidence/{attach(plant, tmp_path, name, content)}"
        page, answer = verifier.open(f"{address}/view"), verifier.open(f"{address}/shown").response
        assert "download it to read it" in page.text and not page.tree.xpath("//main//img | //iframe")
        assert (answer.mimetype, answer.headers["Content-Disposition"][:10]) == (
            "application/octet-stream",
            "attachment",
        )
    assert [verifier.open(f"{HOME}/evidence/E9/{rest}").status for rest in ("view", "shown")] == [404, 404]


def test_chromium_shows_a_picture_and_a_pdf_in_the_page(browser, plant, tmp_path):
    """Both are green all over, so a screenshot tells whether they are drawn."""

    def is_drawn(page):
        page.wait_for_timeout(200)
        shot = Image.open(io.BytesIO(page.locator(".document").screenshot())).convert("RGB")
        return {colour: count for count, colour in shot.getcolors(2**24)}.get(GREEN, 0) > 50_000

    refs = [attach(plant, tmp_path, name, content) for name, content in (("a", picture("png")), ("b", green_pdf()))]
    with serving(plant.name) as address:
        verifier = Person(browser, address, "verifier", PASSWORD, locale="en-GB")
        for ref in refs:
            verifier.page.goto(f"{address.rstrip('/')}{HOME}/evidence/{ref}/view")
            assert any(is_drawn(verifier.page) for _ in range(100)), ref
    assert verifier.complaints == []
