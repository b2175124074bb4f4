"""The walk of docs/tutorial.md, from an empty database to an issuance, by what a person sees in Chromium.

The clerk reads Chinese or English, so each of their labels is given in both. The verifier reads English.
"""

import re
import tomllib
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from playwright.sync_api import expect

from tests.web.browsing import Visitor, serving

PASSWORD = "made-up password"
SETTINGS = {
    "id": ("项目编号 *", "Project ID *"),
    "name": ("项目名称 *", "Project name *"),
    "owner": ("项目业主 *", "Project owner *"),
    "city": ("所在城市 *", "City *"),
    "commissioned": ("建成投产日期 *", "Commissioned *"),
    "crediting_start": ("计入期开始日期 *", "Crediting starts *"),
    "crediting_end": ("计入期结束日期 *", "Crediting ends *"),
}
CHOICES = {
    "furnace": ("焚烧炉类型 *", "Furnace *"),
    "operation": ("运行方式 *", "Operation *"),
    "landfill": ("基准线填埋场类型", "Baseline landfill"),
    "baseline_tonnage": ("基准线垃圾量", "Baseline tonnage"),
    "fossil_carbon": ("化石碳计算方法 *", "Fossil carbon *"),
    "wastewater": ("废水处理方式 *", "Wastewater treatment *"),
    "flare": ("火炬类型", "Flare"),
    "digester": ("消化器类型", "Digester"),
}


@dataclass(frozen=True)
class Plant:
    """A made-up plant with four years of data, and what its pages must show."""

    folder: Path
    credits: str
    #: For June 2021: the tonnes of waste received, and the place and the text of the electricity exported.
    received: str
    exported_at: str
    exported: str

    @property
    def settings(self):
        return tomllib.loads((self.folder / "project.toml").read_text(encoding="utf-8"))

    @property
    def files(self):
        return sorted(file for file in self.folder.iterdir() if file.suffix in (".csv", ".xlsx"))


def demo_plant(folder):
    """The folder is one that `mrv demo` wrote."""
    return Plant(folder, "185,109", received="57134.99", exported_at="电量结算单.csv, C60:F60", exported="16771690")


class Newcomer(Visitor):
    def __init__(self, browser, language, **options):
        super().__init__(browser, locale={"zh": "zh-CN", "en": "en-GB"}[language], **options)
        self.language = language
        self.has_read = []
        self.page.set_default_timeout(120_000)

    def click(self, role, name):
        self.page.get_by_role(role, name=name, exact=True).first.wait_for()
        self.has_read.append(self.page.locator("body").inner_text())
        super().click(role, name)

    def reads(self, chinese, english):
        return chinese if self.language == "zh" else english

    def field(self, chinese, english):
        return self.page.get_by_label(self.reads(chinese, english), exact=True)

    def press(self, chinese, english):
        self.click("button", self.reads(chinese, english))

    def follow(self, chinese, english):
        self.click("link", self.reads(chinese, english))

    def looks_at(self, scene):
        """A moment that is worth a picture. `tests.web.pictures` takes one here."""


def choose_a_name(person, name):
    person.field("用户名", "User name").fill(name)
    person.field("密码", "Password").fill(PASSWORD)
    person.field("再次输入密码", "Password again").fill(PASSWORD)


def become_the_administrator(clerk, link):
    clerk.page.goto(link)
    choose_a_name(clerk, "clerk")
    clerk.press("创建账户", "Create the account")


def create_the_project(clerk, plant):
    names = {
        "id": "tutorial",
        "name": clerk.reads("虚构电厂", "Made-up plant"),
        "owner": clerk.reads("虚构公司", "Made-up company"),
        "city": clerk.reads("成都市", "Chengdu"),
    }
    settings = plant.settings | names
    clerk.follow("新建项目", "New project")
    for key, labels in SETTINGS.items():
        clerk.field(*labels).fill(str(settings[key]))
    for key, labels in CHOICES.items():
        clerk.field(*labels).first.select_option(settings.get(key, ""))
    clerk.field("柴油", "Diesel").first.check()
    for declaration in clerk.page.locator("#declarations").get_by_role("checkbox").all():
        declaration.check()
    clerk.click("heading", clerk.reads("依据", "Sources"))
    for key in ("landfill", "baseline_tonnage"):
        clerk.field(*CHOICES[key]).last.fill(clerk.reads("虚构的文件", "Made-up document"))
    clerk.press("创建项目", "Create the project")
    clerk.sees(clerk.reads("首次提交前的步骤", "Steps to the first submission"))
    clerk.looks_at("first-steps")


def import_the_files(clerk, plant):
    clerk.follow("导入第一批运行数据", "Import the plant's first data")
    clerk.field("上传文件", "Upload files").set_input_files(plant.files)
    clerk.press("读取文件", "Read the files")
    monthly_report = clerk.page.locator("section", has_text=clerk.reads("入炉垃圾量", "Waste fed"))
    monthly_report.wait_for()
    clerk.sees(plant.credits)
    clerk.looks_at("import-preview")
    monthly_report.get_by_role("link", name=clerk.reads("查看表格", "Show the sheet")).click()
    clerk.looks_at("import-grid")
    clerk.follow("返回导入", "Back to the import")
    clerk.press("确认导入", "Confirm the import")
    clerk.go(clerk.reads("概览", "Overview"))
    clerk.sees(plant.credits)
    clerk.looks_at("overview")


def type_the_waste_received(clerk, tonnes, reason):
    clerk.field("入厂垃圾量", "Waste received").fill(tonnes)
    clerk.field("更正原因（更正时必填）", "Reason, if this is a correction").first.fill(reason)
    clerk.press("保存", "Save")


def make_a_slip_and_correct_it(clerk, plant):
    flag = clerk.page.get_by_role("link", name=clerk.reads("疑似单位有误", "Possibly the wrong unit"))
    clerk.click("link", "2021-06")
    ten_times = f"{Decimal(plant.received).scaleb(1):f}"
    type_the_waste_received(clerk, ten_times, clerk.reads("试填一个错数", "Trying a slip"))
    expect(flag).to_be_visible(timeout=30_000)
    expect(clerk.page.locator(".notice.warn", has_text=plant.credits)).to_have_count(1)
    clerk.looks_at("slip")
    type_the_waste_received(clerk, plant.received, clerk.reads("小数点错位", "The decimal point was wrong"))
    clerk.sees(plant.credits)
    expect(flag).to_have_count(0)


def invite_a_verifier(clerk):
    clerk.go(clerk.reads("概览", "Overview"))
    clerk.follow("邀请核查方", "Invite a verifier")
    clerk.field("受邀人", "For whom").fill(clerk.reads("虚构的核查机构", "Made-up verifier"))
    clerk.field("角色", "Role").select_option(label=clerk.reads("核查方", "Verifier"))
    clerk.press("生成邀请链接", "Make the link")
    return clerk.page.get_by_text(re.compile("^http://")).inner_text()


def submit_the_years(clerk, plant):
    clerk.go(clerk.reads("多年度合并办理", "Years together"))
    clerk.press("提交所选年度", "Submit these years")
    clerk.sees(f"{plant.credits} tCO2e")
    clerk.sees(clerk.reads("没有待处理的重大疑点", "No major flag is open"))
    clerk.sees(clerk.reads("已邀请核查方，对方尚未接受", "A verifier is invited, but has not accepted yet"))
    clerk.looks_at("submit")
    clerk.press("确认提交", "Confirm and submit")
    clerk.sees(clerk.reads("已提交第 1 至 4 年", "Submitted years 1 to 4"))


def accept_the_invitation(verifier, link):
    verifier.page.goto(link)
    choose_a_name(verifier, "verifier")
    verifier.click("button", "Create the account and join")
    verifier.sees("Your role: Verifier")


def trace_a_figure_to_its_cell(verifier, plant):
    verifier.go("Year 3")
    verifier.page.get_by_role("row", name="Grid power displaced").get_by_role("link").click()
    verifier.looks_at("equation")
    verifier.click("link", "Electricity exported (2021)")
    verifier.click("link", "Electricity exported 2021-06")
    verifier.click("link", plant.exported_at)
    expect(verifier.page.locator("td.marked").last).to_have_text(plant.exported, timeout=30_000)
    verifier.looks_at("cell")
    verifier.page.go_back()


def raise_a_finding(verifier):
    verifier.click("link", "Raise a finding")
    verifier.fill({"Kind": ["Clarification request"], "What you found": "Please attach the statement for this month."})
    verifier.click("button", "Raise a finding")
    verifier.sees("Finding 1 is raised")


def reply_with_a_document(clerk, document):
    clerk.follow("项目", "Projects")
    clerk.follow("答复第 3 年的核查发现", "Answer the findings on year 3")
    clerk.field("答复内容", "Your answer").fill(clerk.reads("结算单见附件。", "The statement is attached."))
    clerk.field("上传附件", "Attach documents").set_input_files(document)
    clerk.press("答复", "Reply")
    clerk.sees(f"E1 {document.name}")


def verify_the_years(verifier, plant, document):
    verifier.go("Findings")
    verifier.sees(f"E1 {document.name}")
    verifier.looks_at("finding")
    verifier.click("button", "Close the finding")
    verifier.go("Years together")
    verifier.click("button", "Verify these years")
    verifier.sees(f"{plant.credits} tCO2e")
    verifier.fill({"Your opinion, for the report (optional)": "The figures agree with the records."})
    verifier.click("button", "Confirm and verify")
    verifier.sees(f"Verified years 1 to 4, with {plant.credits} t issuable")


def download_the_reports(verifier, folder):
    verifier.go("Year 3")
    for kind in ("Monitoring", "Verification"):
        with verifier.page.expect_download() as download:
            verifier.click("link", f"{kind} report PDF")
        download.value.save_as(folder / f"{kind.lower()}.pdf")


def record_the_issuance(administrator, plant):
    """In English. The last button is for all the years that have credits, whether that is one or several."""
    if administrator.language == "zh":
        administrator.click("link", "English")
    administrator.click("link", "Issuance")
    last_button = administrator.page.get_by_role("button", name="Record").last
    administrator.click("button", last_button.inner_text())
    administrator.sees(f"{plant.credits} tCO2e")
    administrator.fill({"The authority's reference": "MADE-UP-001"})
    administrator.click("button", "Confirm the issuance")
    administrator.sees("No verified year is waiting to be issued")
    administrator.sees(plant.credits)


def walk(clerk, verifier, plant, folder):
    """Leaves tutorial.db, monitoring.pdf and verification.pdf in the folder."""
    statement = plant.folder / plant.exported_at.partition(",")[0]
    with serving(folder / "tutorial.db", first_link=True) as first_link:
        become_the_administrator(clerk, first_link)
        create_the_project(clerk, plant)
        import_the_files(clerk, plant)
        make_a_slip_and_correct_it(clerk, plant)
        invitation = invite_a_verifier(clerk)
        submit_the_years(clerk, plant)
        accept_the_invitation(verifier, invitation)
        trace_a_figure_to_its_cell(verifier, plant)
        raise_a_finding(verifier)
        reply_with_a_document(clerk, statement)
        verify_the_years(verifier, plant, statement)
        download_the_reports(verifier, folder)
        record_the_issuance(clerk, plant)
    assert clerk.complaints + verifier.complaints == []
