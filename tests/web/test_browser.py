"""`mrv serve` as a process, and real Chromium: both people, from an empty database to a verified year."""

import json
import socket
import urllib.request

from playwright.sync_api import expect

import mrv
from tests.support import CASES, case_settings
from tests.web.browsing import Person, serving
from tests.web.support import PASSWORD

CASE = CASES / "carryover"
FIRST_YEAR = json.loads((CASE / "expected.json").read_text(encoding="utf-8"))["years"][0]


def create_the_project(owner):
    settings = case_settings("carryover")
    owner.click("link", "新建项目")
    owner.fill({"项目编号 *": "plant", "项目名称 *": "虚构电厂", "项目业主 *": "虚构公司", "所在城市 *": "成都市"})
    for key in ("commissioned", "crediting_start", "crediting_end"):
        owner.page.locator(f"#{key}").fill(str(settings[key]))
    for key in ("furnace", "operation", "landfill", "fossil_carbon", "wastewater", "flare"):
        owner.page.locator(f"#{key}").select_option(settings[key])
    for box in [
        *owner.page.locator("[name^='declarations.']").all(),
        *map(owner.page.get_by_label, ("柴油", "天然气")),
    ]:
        box.first.check()
    owner.click("heading", "项目自定参数")
    owner.fill({"参数": ["FFC_waste · 入炉垃圾化石碳含量 · tC/t"], "数值": "0.1", "来源": "虚构的检测报告"})
    owner.click("button", "创建项目")
    owner.sees("未保存任何内容")
    owner.page.locator("[name='sources.landfill'][aria-invalid]").fill("虚构的环评批复")
    owner.page.keyboard.press("Enter")
    owner.sees("项目已创建")


def enter_the_data(owner, folder):
    """The file lacks the first month's diesel, and calls the flared methane by a name of the plant's own."""
    text = (CASE / "monthly.csv").read_text(encoding="utf-8").replace(",15.67,", ",,", 1)
    (folder / "月报.csv").write_text(text.replace("methane_flared", "三号表"), encoding="gb18030")
    owner.click("link", "上传文件")
    owner.page.get_by_label("上传文件").set_input_files([folder / "月报.csv", CASE / "samples.csv"])
    owner.click("button", "读取文件")
    owner.click("link", "三号表")
    owner.fill({"识别为": ["甲烷送火炬量"]})
    owner.click("button", "应用")
    owner.click("link", "返回导入")
    owner.sees("甲烷送火炬量")
    owner.click("button", "确认导入")
    owner.sees("I2")
    owner.go("概览")
    expect(owner.page.locator("[data-load]").first).to_contain_text("tCO2e", timeout=30_000)
    owner.page.locator(".grid td.missing a").click()
    owner.fill({"柴油": "1567", "柴油的单位": ["kg"]})
    owner.click("button", "保存")
    owner.sees("新增 1 条")
    submit(owner)


def submit(owner):
    owner.go("第 1 年")
    owner.click("button", "提交核查")
    owner.click("button", "确认提交")
    owner.sees("第 1 年已提交")


def raise_a_finding(verifier):
    verifier.page.reload()
    verifier.click("link", "Review year 1")
    verifier.page.get_by_role("row", name="Emissions from fossil fuel").get_by_role("link").click()
    verifier.click("link", "Fuel burnt (Diesel)")
    verifier.click("link", "Diesel 2017-08")
    verifier.sees("月报.csv, G3")
    verifier.click("link", "Raise a finding")
    verifier.fill({"What you found": "July is a tenth of the invoice."})
    verifier.click("button", "Raise a finding")
    verifier.sees("Finding 1 is raised")
    verifier.go("Year 1")
    verifier.page.get_by_text("Return it to the owner").click()
    verifier.fill({"Reason": "See the finding."})
    verifier.click("button", "Return this year")
    verifier.sees("Back in draft")


def correct_the_month(owner, folder):
    owner.go("概览")
    owner.click("link", "2017-07")
    owner.fill({"柴油": "15670", "柴油的单位": ["kg"], "更正原因（更正时必填）": "少录一位"})
    owner.click("button", "保存")
    owner.sees("更正 1 条")
    owner.click("link", "15,670 kg")
    owner.click("link", "上传证据")
    (folder / "发票.txt").write_text("made up", encoding="utf-8")
    owner.page.get_by_label("文件").set_input_files(folder / "发票.txt")
    owner.click("button", "上传证据")
    owner.sees("编号 E1")
    owner.go("核查发现")
    owner.fill({"答复内容": "已更正，发票见 E1。"})
    owner.click("button", "答复")
    owner.sees("已答复")
    submit(owner)


def verify_the_year(verifier):
    verifier.go("Findings")
    verifier.click("button", "Close the finding")
    verifier.sees("Finding 1 is closed")
    verifier.go("Year 1")
    verifier.click("link", "Compare submissions")
    verifier.sees("+14.103")
    verifier.go("Year 1")
    verifier.click("button", "Verify this year")
    verifier.click("button", "Confirm and verify")
    verifier.sees("Year 1 is verified")
    verifier.sees(f"{FIRST_YEAR['ER']:,.2f}")
    with verifier.page.expect_download() as download:
        verifier.click("link", "Verifier's bundle")
    return download.value.path()


def invite_the_verifier(owner):
    owner.go("项目成员")
    owner.fill({"受邀人": "王某，虚构核查机构", "角色": ["核查方"]})
    owner.click("button", "生成邀请链接")
    owner.sees("UTC+8")
    link = owner.page.locator(".secret").inner_text()
    owner.go("概览")
    return link


def test_from_an_empty_database_to_a_verified_year(cli, browser, tmp_path):
    """The owner works in Chinese. The verifier works in English, and without JavaScript."""
    with serving(cli.database, first_link=True) as link:
        owner = Person(browser, link, "owner", PASSWORD, locale="zh-CN", timezone_id="Asia/Shanghai")
        create_the_project(owner)
        link = invite_the_verifier(owner)
        verifier = Person(browser, link, "verifier", PASSWORD, locale="en-GB", java_script_enabled=False)
        verifier.click("link", "Projects")
        enter_the_data(owner, tmp_path)
        raise_a_finding(verifier)
        correct_the_month(owner, tmp_path)
        assert mrv.audit_bundle(verify_the_year(verifier)).passed
    assert owner.complaints + verifier.complaints == []
    assert cli.json("status", "plant")["years"][0]["state"] == "verified"
    cli("audit")


def test_behind_a_proxy_the_cookie_is_for_https_only(cli):
    with serving(cli.database, "--https-proxy", "127.0.0.1") as address:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(address + "login") as answer:
            assert "; Secure" in answer.headers["Set-Cookie"] and b"no accounts yet" in answer.read()


def test_a_port_in_use_is_a_plain_message(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Cannot listen on 127.0.0.1" in cli("serve", "--port", taken.getsockname()[1], code=1).stderr
