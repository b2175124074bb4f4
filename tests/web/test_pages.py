"""What holds for every page: its links work, it is in one language, its fields have labels, and text stays text."""

import pytest
from jinja2 import nodes

import mrv
from methodologies.core.text import Catalog, speaking
from mrv.auth.tokens import add_token
from mrv.auth.users import grant
from mrv.web.wording import say, with_controls, without_commands
from tests.support import case_settings, load_case, ticket_file
from tests.web.crawling import check, crawl
from tests.web.support import HOME, Visitor

#: Were it ever taken for HTML, a page would have an element of this name.
MARKED = "\"'></textarea><marked>{{7*7}}{x}"


@pytest.fixture
def busy(plant, tmp_path):
    """A project with some of everything, and a user's text wherever there can be any."""
    project = load_case(
        plant,
        "mid-month",
        name=MARKED,
        description=MARKED,
        baseline_tonnage="received",
        sources=dict.fromkeys(("landfill", "baseline_tonnage"), MARKED),
    )
    first = case_settings("mid-month")["crediting_start"]
    month = f"{first.year + 1}-01"
    mrv.import_files(plant, project, [ticket_file(tmp_path / "a&b.csv", day=f"{month}-05")])
    mrv.add_meter(plant, project, MARKED, "electricity_exported", "0.5")
    mrv.calibrate(plant, project, MARKED, first, f"{month}-31", certificate=MARKED)
    mrv.add_evidence(plant, project, tmp_path / "a&b.csv", ["R1", f"meter:{MARKED}"], note=MARKED)
    mrv.submit(plant, project, 1)
    mrv.add_finding(plant.as_user("verifier"), project, 1, "CL", MARKED, "BE")
    mrv.return_year(plant, project, 1, MARKED)
    mrv.record(plant, project, "waste_fed", month, 40_000, source=MARKED, reason=MARKED, estimated=True)
    mrv.submit(plant, project, 1)
    add_token(plant, "owner", MARKED)
    for role in ("owner", "verifier"):
        grant(plant, role, project, role)
    return f"/projects/{project}"


@pytest.mark.parametrize(
    ("who", "language", "avoiding"), [("owner", "zh", "^$"), ("verifier", "en", "figures/(?!BE$)")]
)
def test_every_page_of_a_project(app, busy, who, language, avoiding):
    visitor = Visitor(app, who)
    visitor.open(f"/?lang={language}")
    pages = list(crawl(visitor, f"{busy}/years/1", f"{busy}/months/2022-06", "/", avoiding=avoiding))
    for page in pages:
        check(page, language)
    assert len(pages) > 25 and MARKED in next(page for page in pages if page.path == f"{busy}/findings").text


@pytest.mark.parametrize("who", ["stranger", "admin"])
def test_every_page_of_an_empty_project_and_of_the_administrator(app, who):
    pages = list(crawl(Visitor(app, who), "/", avoiding="figures/(?![BP]E|issuable)"))
    for page in pages:
        check(page, "en")
    assert len(pages) > 8


@pytest.mark.parametrize(
    "rest",
    [
        "years/9",
        "years/1/figures/none",
        "years/1/figures/BE?of=9",
        "months/2019-13",
        "months/1999-01",
        "records/R0",
        "imports/I9",
    ],
)
def test_what_a_project_lacks_is_not_found(owner, rest):
    assert owner.open(f"{HOME}/{rest}").status == 404


def test_odd_queries_do_no_harm(owner):
    huge = "9" * 30
    addresses = [
        f"records?page={huge}",
        f"tickets?page={huge}&from=x&month=y",
        "history?page=-1",
        "years/1/spot-check?size=-1",
    ]
    assert {owner.open(f"{HOME}/{address}").status for address in addresses} == {200}
    addresses = [f"checks?year={huge}", "years/1/compare", "years/1/report?format=exe", "records?reading=x"]
    assert {owner.open(f"{HOME}/{address}").status for address in addresses} == {422}


def test_the_language_is_the_browsers_until_one_is_chosen(app):
    visitor = Visitor(app)
    assert visitor.open("/login", headers={"Accept-Language": "fr, en;q=0.5, zh-CN;q=0.8"}).texts("//h1") == ["登录"]
    assert visitor.open("/login").texts("//h1") == ["Sign in"]
    visitor.open("/login?lang=zh")
    assert visitor.open("/login", headers={"Accept-Language": "en"}).texts("//h1") == ["登录"]


def test_every_key_that_a_template_names_exists(app):
    jinja, keys = app.jinja_env, set()
    for name in jinja.list_templates():
        calls = jinja.parse(jinja.loader.get_source(jinja, name)[0]).find_all(nodes.Call)
        for key in (call.args[0] for call in calls if getattr(call.node, "name", "") == "say"):
            options = [key.expr1, key.expr2] if isinstance(key, nodes.CondExpr) else [key]
            keys |= {option.value for option in options if isinstance(option, nodes.Const)}
    assert len(keys) > 200 and keys <= set(say.entries)


def test_asides_on_the_command_line_are_left_out():
    assert (
        without_commands("Give a reason (--reason). Close it: `mrv finding close p 1`.") == "Give a reason. Close it."
    )
    assert without_commands("请先重开该年度（`mrv reopen p --year 1`）。") == "请先重开该年度。"


def test_commands_and_flags_become_pages_and_controls():
    with speaking("zh"):
        assert without_commands("均已计入，可用 `mrv check` 查看。") == "均已计入，可用“数据检查”页面查看。"
        assert with_controls('没有单位。请用 --unit "电量=…" 指定。') == "没有单位。请在表格中点击其表头，选择单位。"
        assert with_controls("请加 --partial 导入。") == "请加“仅含部分磅单”导入。"


def test_the_way_to_replace_data_is_told_in_the_previews_controls():
    way_out = Catalog("mrv.ingest", "import")("way_out")
    assert with_controls(way_out).startswith('To replace it, tick "Replace stored data that differs", give a reason')
    with speaking("zh"):
        assert with_controls(way_out) == "如需替换，请勾选“替换不一致的已有数据”，填写原因后重新读取。"
