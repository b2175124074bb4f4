"""The limits on an upload, each with its own message, and the progress that is shown while the user waits."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import date, timedelta

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

import mrv
from methodologies.core.text import Text
from mrv.auth.users import grant
from mrv.progress import Step, announce, watching
from mrv.web.activity import Activity
from mrv.web.views import downloads, imports
from tests.readers.truths import RECENT_PLANT
from tests.support import ticket_file
from tests.web.browsing import Person
from tests.web.support import PASSWORD, PROJECT, upload

HOME = "/projects/recent"


@pytest.fixture(autouse=True)
def recent(plant):
    mrv.add_project(plant, RECENT_PLANT)
    for role in ("owner", "verifier"):
        grant(plant, role, "recent", role)


def daily(count):
    days = [date(2019, 1, 1) + timedelta(number) for number in range(count)]
    return [(f"{day}.csv", f"日期,入炉量(t)\n{day},5\n") for day in days]


def send(owner, files):
    return owner.open(f"{HOME}/imports").press("Read the files", file=[upload(*file) for file in files])


class Gate:
    """Holds up a view at one of its steps, until it is opened."""

    def __init__(self, monkeypatch, module, name):
        self.reached, self.opened, self.calls = threading.Event(), threading.Event(), 0
        work = getattr(module, name)

        def held(*args, **keywords):
            self.calls += 1
            announce(Step(Text("Reading file 4 of 12", "正在读取第 4 个文件"), 3, 12))
            self.reached.set()
            assert self.opened.wait(120)
            return work(*args, **keywords)

        monkeypatch.setattr(module, name, held)


def test_four_years_of_daily_files_are_imported_at_once(owner):
    preview = send(owner, daily(1461))
    assert "1,461 new records" in preview.text
    assert "1,461" in preview.press("Confirm the import").texts('//*[@role="status"]')[-1]


def test_a_long_preview_leads_with_the_files_that_need_a_look(owner):
    files = [(f"{day}.csv", f"日期,入炉量(t)\n2021-03-{day:02},5\n") for day in range(1, 26)]
    preview = send(owner, [*files, ("odd.csv", "日期,入炉量(t)\n2021-04-01,五\n")])
    assert preview.texts("//form/section//h2") == ["odd.csv"]
    assert len(preview.texts("//details//section//h2")) == 25
    assert "25 new records" in preview.press("Set aside").text


def test_each_limit_has_its_own_message(owner):
    month, evidence = owner.open(f"/projects/{PROJECT}/months/2019-03"), owner.open(f"{HOME}/evidence")
    refused = {
        "5,000 files": send(owner, [("a", "x")] * 5001),
        "2 MB that can be sent": send(owner, [("a.csv", "x" * 2**21)]),
        "1 MB of text": month.press("Save", source="x" * 2**20),
        "500 kB of text": evidence.press("Attach a document", file=upload("a.pdf", "x"), note="x" * 600_000),
    }
    for limit, page in refused.items():
        assert (page.status, [each for each in refused if each in page.text]) == (413, [limit])


def test_an_import_and_a_report_announce_their_steps(plant, tmp_path):
    (name, text), steps = daily(1)[0], []
    (tmp_path / name).write_text(text, encoding="utf-8")
    with watching(steps.append):
        mrv.import_files(plant, "recent", [tmp_path / name, ticket_file(tmp_path / "t.csv")], dry_run=True)
        mrv.write_report(plant, PROJECT, 1, tmp_path / "report.html")
    counted = [(step.file, step.done, step.total) for step in steps if step.file]
    assert counted == [(name, 0, 2), ("t.csv", 1, 2)] * 2
    assert any(step.is_part and "t.csv" in str(step.what) for step in steps)
    assert [str(step.what) for step in steps[-2:]] == ["Calculating year 1", "Writing the report"]


@pytest.mark.parametrize(("files", "shown"), [((3, 12), (3, 12)), ((0, 0), (500, 900))])
def test_the_bar_counts_files_if_there_are_several_and_else_rows(files, shown):
    activity = Activity()
    with activity.following("owner", "/a"):
        announce(Step(Text.of("a file"), *files))
        announce(Step(Text.of("its rows"), 500, 900, is_part=True))
        assert activity.step("owner", "/a") == Step(Text.of("its rows"), *shown, is_part=not files[1])
    assert activity.step("owner", "/a") is None


def test_only_its_user_sees_an_imports_progress_and_it_is_confirmed_once(app, owner, verifier, monkeypatch):
    preview = send(owner, daily(1))
    gate, tab = Gate(monkeypatch, imports, "isolated"), type(owner)(app, "owner")

    def step(visitor, lang="en"):
        return visitor.client.get("/progress", query_string={"of": preview.path, "lang": lang}).json["step"]

    with ThreadPoolExecutor(1) as thread:
        confirming = thread.submit(preview.press, "Confirm the import")
        try:
            assert gate.reached.wait(120)
            assert step(tab, "zh") == {"what": "正在读取第 4 个文件", "done": 3, "total": 12}
            assert (step(verifier), step(tab)["what"]) == (None, "Reading file 4 of 12")
            form = {"csrf_token": tab.csrf_token, "confirm": preview.tree.xpath("//*[@name='confirm']/@value")[0]}
            assert "already being imported" in tab.open(preview.path, method="POST", data=form).text
        finally:
            gate.opened.set()
    assert ("I1" in confirming.result().text, gate.calls, step(tab)) == (True, 1, None)


@contextmanager
def served(app):
    """In this process, so that a view can be held up."""
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}/"
    finally:
        server.shutdown()


#: Playwright cannot look into a page that is being left, so the page itself clicks twice and reports its panel.
_CLICK_AND_REPORT = """control => {
  const panel = document.getElementById("progress");
  const look = setInterval(() => {
    if (panel.hidden || !panel.querySelector("progress").value) return;
    clearInterval(look);
    control.click();
    const shown = `panel: ${panel.querySelector("span").textContent}, ${panel.querySelector("progress").value}`;
    setTimeout(() => console.info(shown), 500);
  }, 50);
  setTimeout(() => control.click());
}"""


def test_the_browser_shows_progress_and_sends_nothing_twice(app, browser, monkeypatch, tmp_path):
    def held_up(gate, control):
        with page.expect_console_message(lambda line: line.text.startswith("panel"), timeout=120_000) as shown:
            control.evaluate(_CLICK_AND_REPORT)
        gate.opened.set()
        return shown.value.text, gate.calls

    once = ("panel: Reading file 4 of 12, 0.25", 1)
    with served(app) as address:
        person = Person(browser, address, "owner", PASSWORD)
        page = person.page
        page.goto(f"{address}{HOME[1:]}/imports")
        (tmp_path / "a.csv").write_text(daily(1)[0][1], encoding="utf-8")
        page.get_by_label("Upload files").set_input_files(tmp_path / "a.csv")
        for button, outcome in (("Read the files", "1 new"), ("Confirm the import", "I1")):
            assert held_up(Gate(monkeypatch, imports, "isolated"), page.get_by_role("button", name=button)) == once
            person.sees(outcome)

        page.goto(f"{address}{HOME[1:]}/evidence")
        page.locator("input[type=file]").set_input_files(tmp_path / "a.csv")
        page.locator("[name=records]").fill("R999")
        person.click("button", "Attach a document")
        expect(page.get_by_role("alert")).to_be_focused(timeout=60_000)
        expect(page.locator("[name=records]")).to_have_attribute("aria-invalid", "true")

        page.goto(f"{address}projects/{PROJECT}/years/1")
        with page.expect_download(timeout=120_000):
            link = page.locator("a[href*='format=html']").first
            assert held_up(Gate(monkeypatch, downloads, "render_report"), link) == once
        expect(page.locator("#progress")).to_be_hidden(timeout=60_000)
        assert [line for line in person.complaints if not line.startswith("panel")] == []
