"""Every kind of page that links lead to, as each role and in both languages.

No list of pages is kept here, so a new page is checked as soon as something links to it.
"""

import re
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from urllib.parse import urlsplit

import lxml.html
import pytest

import mrv
from methodologies.core.text import LANGUAGES
from mrv.auth.users import grant
from mrv.web.app import create_app
from tests.support import load_case
from tests.web.support import HOME, PROJECT, Page, Visitor
from tests.web.tour import ROLES, furnish, starts, tour

DESKTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 800}
#: The browser's requests are all answered from within the test, so nothing listens here.
ORIGIN = "http://localhost"

#: Of a table's rows that have the same elements and classes, axe is left one. Most of its time would go on the rest.
SERIOUS = """async () => {
  for (const body of document.querySelectorAll("tbody")) {
    const seen = new Set();
    for (const row of [...body.rows]) {
      const sorts = [row, ...row.querySelectorAll("*")].map((each) => each.tagName + each.getAttribute("class"));
      const shape = [...new Set(sorts)].join();
      seen.has(shape) ? row.remove() : seen.add(shape);
    }
  }
  const found = await axe.run({ resultTypes: ["violations"], preload: false });
  return found.violations
    .filter((rule) => ["serious", "critical"].includes(rule.impact))
    .map((rule) => `${rule.id}: ${rule.nodes[0].html.slice(0, 150)} ${rule.nodes[0].any[0]?.message ?? ""}`);
}"""
OFF_SCREEN = "boxes => boxes.filter((box) => box.getBoundingClientRect().right > innerWidth).length"

#: A word with an underscore or a dot that begins in lower case or ends in a word, or a line of a project file.
RAW_KEY = re.compile(
    r"(?<![\w.])(?:[a-z]+_[a-z_0-9]+|[A-Za-z]\w*\.(?!csv|xlsx?|docx?|pdf|zip|json)[a-z_]{3,})"
    r'|[a-z]+ = "|\[[a-z]+\]|--[a-z]+|`mrv',
    re.ASCII,
)


@pytest.fixture(scope="module")
def toured(tmp_path_factory, compiled_templates):
    folder = tmp_path_factory.mktemp("tour")
    with mrv.Database(folder / "mrv.db", "setup") as db:
        furnish(db, folder)
        app = create_app(db)
        app.jinja_env.bytecode_cache = compiled_templates
        yield app
        app.extensions["mrv"].staging.close()


def visitor_in(language, app, who):
    visitor = Visitor(app, who)
    visitor.client.set_cookie("mrv_lang", language)
    visitor.client.set_cookie("mrv_zone", "Asia%2FKathmandu")
    return visitor


def shapes(page):
    """Each sort of element on the page: its tag, its classes, and those of its parent."""

    def sort(element):
        return element.tag, element.get("class"), element.get("action")

    return {(page.path, sort(element), sort(element.getparent())) for element in page.tree.xpath("//body//*")}


@pytest.fixture(scope="module")
def pages(toured, tmp_path_factory):
    """Gives the pages in a language, which it fetches once."""
    with mrv.Database(tmp_path_factory.mktemp("empty") / "mrv.db", "setup") as empty:
        new = create_app(empty)

        @cache
        def in_language(language):
            nobody, owner = visitor_in(language, new, None), visitor_in(language, toured, "owner")
            first_start = [nobody.open("/login"), nobody.open(f"/setup/{new.extensions['mrv'].setup_secret}")]
            mistakes = [owner.open("/nowhere"), refused(owner, f"{HOME}/months/2020-01", diesel="x")]
            linked = list(of_every_role(toured, language))
            assert len(linked) > 50
            return first_start + mistakes + linked

        yield in_language


def of_every_role(app, language):
    """A page is left out if it shows a role no sort of element that it did not show an earlier role."""
    seen = set()
    for who in ROLES:
        for page in tour(app, visitor_in(language, app, who), starts(app, who)):
            if not shapes(page) <= seen:
                seen |= shapes(page)
                yield page


def refused(visitor, address, **typed):
    """The page after its main form came back with problems."""
    form = visitor.open(address)
    page = form.press(form.texts("//main//form//button[@class='primary']")[0], typed)
    assert page.status == 422
    return page


@dataclass
class Window:
    """Shows a page that the tour has fetched, with all that is folded away opened."""

    tab: object
    page: Page | None = None

    @classmethod
    def of(cls, browser, size):
        window = cls(browser.new_context(viewport=size).new_page())
        window.tab.context.route("**/*", window.answer)
        return window

    def answer(self, route):
        address, response = urlsplit(route.request.url), self.page.response
        if address.path != "/shown":
            response = self.page.visitor.open(address.path, query_string=address.query).response
        route.fulfill(status=response.status_code, headers=dict(response.headers), body=response.data)

    def show(self, page):
        self.page = page
        self.tab.goto(f"{ORIGIN}/shown")
        self.tab.wait_for_selector("[data-load][aria-busy]", state="detached")
        self.tab.locator("details").evaluate_all("all => all.forEach((each) => (each.open = true))")
        self.tab.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        return self.tab


@pytest.mark.parametrize(("language", "size"), [("en", DESKTOP), ("zh", PHONE)], ids=["en-desktop", "zh-phone"])
def test_axe_finds_nothing_serious(pages, browser, language, size):
    # Importing the package would read this file in the locale's encoding.
    axe = distribution("axe-playwright-python").locate_file("axe_playwright_python/axe.min.js")
    window = Window.of(browser, size)
    window.tab.add_init_script(axe.read_text(encoding="utf-8"))
    faults = [f"{page.path}: {fault}" for page in pages(language) for fault in window.show(page).evaluate(SERIOUS)]
    assert not faults, "\n".join(faults)
    window.tab.evaluate("document.querySelector('main').append(document.createElement('input'))")
    assert [fault.partition(":")[0] for fault in window.tab.evaluate(SERIOUS)] == ["label"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_page_scrolls_sideways_on_a_phone(pages, browser, language):
    window = Window.of(browser, PHONE)
    widths = []
    for page in pages(language):
        tab = window.show(page)
        # Only the grid of months and a user's own sheet may scroll within their cards.
        cells_off_screen = tab.locator("table:not(.grid, .sheet *) td").evaluate_all(OFF_SCREEN)
        widths.append((page.path, tab.evaluate("document.documentElement.scrollWidth"), cells_off_screen))
    assert [(path, width) for path, width, _ in widths if width > PHONE["width"]] == []
    assert [path for path, _, cells_off_screen in widths if cells_off_screen] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_on_a_phone_the_units_and_the_credits_are_in_view(toured, browser, language):
    window, owner = Window.of(browser, PHONE), visitor_in(language, toured, "owner")
    units = window.show(owner.open(f"{HOME}/months/2020-01")).locator("select[name$=':unit']")
    assert units.evaluate_all(OFF_SCREEN) == 0 and min(unit.bounding_box()["width"] for unit in units.all()) > 100
    for address in (HOME, f"{HOME}/years/3"):
        credits = window.show(owner.open(address)).locator("a[href$='/figures/issuable']:visible")
        assert credits.count() > 1 and credits.evaluate_all(OFF_SCREEN) == 0


@pytest.mark.parametrize(("language", "button"), [("en", "Confirm the import"), ("zh", "确认导入")])
def test_the_guide_is_one_click_from_every_page_and_names_the_real_buttons(pages, language, button):
    assert [page.path for page in pages(language) if not page.tree.xpath("//header//a[@href='/guide']")] == []
    guide = next(page for page in pages(language) if page.path == "/guide")
    assert button in guide.texts("//*[@id='upload']//b") and "[[" not in guide.text


def words_of(page):
    """All that the page shows, but for the cells of a user's own file and the secrets of links."""
    tree = lxml.html.fromstring(page.response.text)
    shown = tree.xpath("//body//text()[not(ancestor::*[@class='sheet' or @class='secret'])]")
    return "\n".join([*shown, *tree.xpath("//@title | //@aria-label | //@placeholder | //@alt")])


def raw_keys(pages):
    return sorted({(page.path, key) for page in pages for key in RAW_KEY.findall(words_of(page))})


def test_chinese_pages_show_no_raw_keys(pages, toured):
    assert raw_keys(pages("zh")) == []
    in_english = visitor_in("en", toured, "owner").open(f"{HOME}/uncertainty")
    assert {"k.food", "waste_fed"} <= {key for _, key in raw_keys([in_english])}


def test_nor_do_the_pages_of_each_figure_and_of_another_methodology(toured):
    def family(_endpoint, arguments, _query):
        return arguments["symbol"].partition(".")[0]

    owner, folder = visitor_in("zh", toured, "owner"), f"{HOME}/years/3/figures/"
    figures = list(tour(toured, owner, [f"{folder}issuable"], kind_of=family, within=folder))
    assert len(figures) > 50 and raw_keys(figures) == []
    db = toured.extensions["mrv"].db
    grant(db, "admin", other := load_case(db, "soc-son-acm0022"), "owner")
    home = f"/projects/{other}"
    assert raw_keys(tour(toured, visitor_in("zh", toured, "admin"), [home], within=home)) == []


def test_nor_does_a_refused_form_of_settings(toured):
    owner = visitor_in("zh", toured, "owner")
    mistakes = {"wastewater": "digester", "uncertainty[1].name": "k.food", "parameters[1].name": "EF_grid"}
    forms = ("/new-project", "/new-project?methodology=acm0022", f"{HOME}/settings/edit")
    pages = [refused(owner, address, **mistakes) for address in forms]
    assert all("厌氧" in page.problem("digester") for page in pages) and raw_keys(pages) == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_refused_choice_does_not_list_the_keys_of_a_project_file(toured, language):
    typed = {"wastewater": "digester", "energy_baseline": "cogeneration", "parameters[1].name": "EF_OM"}
    page = refused(visitor_in(language, toured, "owner"), "/new-project?methodology=acm0022", **typed)
    for name, key in {"flare": "enclosed_low", "cement": "metered", "crediting_period": "first"}.items():
        assert page.problem(name) and key not in page.problem(name)


def test_two_parameters_that_clash_are_named_in_chinese(toured):
    typed = {"parameters[1].name": "w_C.diesel", "parameters[2].name": "EF_CO2.diesel"}
    page = refused(visitor_in("zh", toured, "owner"), "/new-project?methodology=acm0022", **typed)
    assert page.problem("parameters[1].name").count("柴油") == 2 and raw_keys([page]) == []


def test_a_problem_with_a_whole_section_of_settings_names_it_in_words(toured):
    design = {"design.source": "虚构的可研报告", "design.food": "50"}
    page = refused(visitor_in("zh", toured, "owner"), f"{HOME}/settings/edit", **design)
    assert [line.partition("：")[0] for line in page.texts("//*[@role='alert']//li")] == ["设计值"]


def test_the_summary_of_a_refused_form_says_which_field_it_means(toured):
    mistakes = {"name": "", "sources.landfill": "", "uncertainty[1].name": "k.food", "uncertainty[1].percent": "5"}
    page = refused(visitor_in("en", toured, "owner"), f"{HOME}/settings/edit", **mistakes)
    assert page.texts("//*[@role='alert']//li") == [
        "Check: Project name",
        "Check: Baseline landfill (Sources)",
        "Check: Source (Own uncertainty ranges, row 1)",
    ]


def test_the_chinese_history_says_in_words_what_a_document_backs(plant, owner, tmp_path):
    (tmp_path / "批复.txt").write_text("made up", encoding="utf-8")
    mrv.add_evidence(plant, PROJECT, tmp_path / "批复.txt", ["setting:landfill"])
    assert "批复.txt，证明对象：基准线填埋场类型" in owner.open(f"{HOME}/history?lang=zh").text


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_time_is_in_the_readers_zone(pages, language):
    """The times on a weighbridge's tickets have seconds and no zone. They are the plant's own."""
    time = r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(?::\d\d)?( UTC\S*|\+00:00)"
    assert {zone for page in pages(language) for zone in re.findall(time, words_of(page))} == {" UTC+5:45"}
