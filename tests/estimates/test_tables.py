"""A scenario's tables in CSV and Excel files."""

import openpyxl
import pytest
from pytest import approx

from methodologies.core.problems import Refusal
from mrv.estimates import example, run
from mrv.estimates.tables import read_mix, read_tonnage

MIX = {"food": 60.5, "paper": 9.5, "other": 30}
TONNAGE = [{"year": 2019, "landfill_t": 15000}, {"year": 2020, "landfill_t": 12500, "incineration_t": 30000}]


@pytest.fixture
def csv(tmp_path):
    def write(text, encoding="utf-8"):
        (path := tmp_path / "table.csv").write_text(text, encoding=encoding)
        return path

    return write


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def refusal(read, path, sheet=""):
    with pytest.raises(Refusal) as refused:
        read(path, sheet)
    return str(refused.value)


@pytest.mark.parametrize(
    "text",
    [
        "food (%),paper (%),other (%)\n60.5,9.5,30\n",
        "type;share\nFood;60,5\nPaper;9,5\nOther;30\n",
        "垃圾组分调查\n\n序号,组分,比例（%）\n1,厨余类,60.5%\n2,纸类,9.5%\n3,灰土,20%\n4,砖瓦,10%\n,合计,100%\n",
        "share,type\n60.5,food\n9.5,paper\n30,other\n",
        "date,food,paper,other\n2020-05-01,0.605,0.095,0.3\n",
    ],
)
def test_a_mix_in_the_shapes_that_people_keep(csv, text):
    assert read_mix(csv(text, "gb18030"), "")[0] == approx(MIX)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("food,60\npaper,30\n", "B1:B2: the shares add up to 90"),
        ("food,100\npaper,\n", "B2: the share of Paper is blank"),
        ("food,60\npaper,30\nplastcs,10\n", "A3: “plastcs” is not known"),
        ("food,60,50\npaper,40,50\n", "2 sets of figures"),
        ("food,110\npaper,-10\n", "B2: "),
        ("a,b\n1,2\n", "no mix was found"),
    ],
)
def test_a_wrong_mix(csv, text, words):
    assert words in refusal(read_mix, csv(text))


@pytest.mark.parametrize(
    "text",
    [
        "year,landfill (t),incineration (t)\n2019,15000,\n2020,12500,30000\n",
        "year,landfill_t,incineration_t\n2019,15000,-\n2020,12500,30000\ntotal,27500,30000\n",
        "年份,卫生填埋量（万吨/年）,焚烧处理量（万吨）,合计（万吨）\n2019年,1.5,,1.5\n2020年,1.25,3,4.25\n注：虚构数据\n",
        "历年处理量\n单位：万吨\n项目,2019,2020\n填埋,1.5,1.25\n焚烧,,3\n",
        "year,landfill,incineration\n,kt,t\n2019,15,\n2020,12.5,30000\n",
        "指标,单位,2019年,2020年\n填埋,万吨,1.5,1.25\n焚烧,吨,,30000\n",
    ],
)
def test_tonnage_in_the_shapes_that_people_keep(csv, text):
    assert read_tonnage(csv(text, "utf-16"), "")[0] == TONNAGE


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("year,landfill\n2020,5\n", "B1: “landfill” has no unit"),
        ("year,landfill (t/day)\n2020,5\n", "not a year's tonnage"),
        ("year,填埋（吨/月）\n2020,5\n", "not a year's tonnage"),
        ("year,landfill (t)\n2020,5\n2020,6\n", "A3: 2020 is given twice"),
        ("year,landfill (t)\n2019,5\nyear,landfill (kt)\n2020,6\n", "B3: the sheet has a second set"),
        ("year,landfill (t)\n2020,5\n21,6\n", "A3: “21” is not a year"),
        ("year,landfill (t)\n2020,#REF!\n", "B2: "),
        ("year,landfill (t)\n2020,1,500\n", "C2: 500 has no heading"),
        ("year,landfill (t),incinaration (t)\n2020,1,2\n", "Did you mean incineration?"),
        ("year,landfill (t),填埋（吨）\n2020,1,2\n", "C1: Landfill is given twice"),
    ],
)
def test_wrong_tonnage(csv, text, words):
    assert words in refusal(read_tonnage, csv(text))


def test_one_treatment_with_its_years_across(csv):
    rows, _ = read_tonnage(csv("year,2019,2020\nlandfill (kt),2,3\n"), "")
    assert rows == [{"year": 2019, "landfill_t": 2000}, {"year": 2020, "landfill_t": 3000}]


def test_a_workbook_may_hold_both_tables(tmp_path):
    tonnage = [["年份", "填埋（万吨）", "焚烧（万吨）", "堆肥（万吨）"], [2020, 7771.5, 14607.6, 1073.2]]
    mix = [["厨余", 0.56], ["纸类", 0.11], ["塑料", 0.19], ["织物", 0.03], ["竹木", 0], ["其他", 0.11]]
    path = str(workbook(tmp_path / "data.xlsx", 处理量=tonnage, 组分=mix))
    scenario = example("china-2020") | {"tonnage": path, "mix": {"file": path, "sheet": "组分"}}
    del scenario["forecast"]
    result = run(scenario)
    assert result.years[0].balance.net.value == approx(5.988e7, rel=5e-4)
    assert "sheet 处理量" in " ".join(note.en for note in result.notes)


def test_a_sheet_is_never_guessed(tmp_path):
    path = workbook(tmp_path / "mix.xlsx", old=[["food", 100]], new=[["food", 40], ["paper", 60]])
    assert "more than one sheet could be meant: old, new" in refusal(read_mix, path)
    assert "Did you mean new?" in refusal(read_mix, path, "nwe")
    assert read_mix(path, "new")[0] == {"food": 40, "paper": 60}


def test_a_missing_file_is_told_together_with_the_other_problems(tmp_path):
    scenario = example("zhejiang-2022") | {"mix": str(tmp_path / "absent.csv"), "sorting": {}}
    with pytest.raises(Refusal) as refused:
        run(scenario)
    assert [problem.message.code for problem in refused.value.problems] == ["setting.missing", "no_file"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("组分,干基（%）\n厨余,30\n塑料,70\n", "干基"),
        ("干基组分（%）\n厨余,塑料\n30,70\n", "干基组分"),
        ("type,dry basis (%)\nfood,30\nplastics,70\n", "dry basis (%)"),
        ("type,% dry\nfood,30\nplastics,70\n", "% dry"),
        ("厨余,30\n塑料,70\n注：按干重计\n", "按干重计"),
        (",厨余,塑料\n湿基,,\n干基,30,70\n", "干基"),
        ("干基组分\n厨余,塑料\n30,70\n注：湿基数据另见附表\n", "干基组分"),
    ],
)
def test_a_mix_on_a_dry_basis_is_refused(csv, text, words):
    message = refusal(read_mix, csv(text))
    assert "on a dry basis" in message
    assert words in message


def test_a_sheets_name_may_say_dry_and_the_shares_own_heading_outweighs_it(tmp_path):
    rows = [["厨余", 30], ["塑料", 70]]
    path = workbook(tmp_path / "mix.xlsx", 干基=rows, 由干基换算=[["组分", "湿基（%）", "干基（%）"], *rows])
    assert "on a dry basis" in refusal(read_mix, path, "干基")
    assert read_mix(path, "由干基换算")[0] == {"food": 30, "plastics": 70}


def test_the_iges_manuals_labels(csv):
    text = "厨余垃圾,40\n园艺垃圾,10\n纸制品,20\n皮革/橡胶,5\n木屑和稻草,7\n一次性尿布,2\n"
    shares = {"food": 40, "garden": 10, "paper": 20, "rubber_leather": 5, "wood": 7, "nappies": 2, "textiles": 16}
    assert read_mix(csv(text + "纺织垃圾,16\n"), "")[0] == shares
    assert "“有害垃圾” is not known" in refusal(read_mix, csv(text + "有害垃圾,16\n"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("年份,填埋（万吨）,焚烧（万吨）\n2019,1,\n2020,2,\n", "C1: Incineration is named, but is blank"),
        ("年份,填埋（万吨）,厌氧消化（万吨）\n2019,1,—\n合计,1,0\n", "C1: Anaerobic digestion is named"),
        ("指标,单位,2019,2020\n填埋,吨,1,2\n堆肥,吨,,\n", "A3: Composting is named"),
    ],
)
def test_a_treatment_that_is_blank_in_every_year_is_not_zero(csv, text, words):
    assert words in refusal(read_tonnage, csv(text))


def test_a_treatment_of_zeros_is_kept(csv):
    rows, _ = read_tonnage(csv("year,landfill (t),incineration (t)\n2020,5,0\n"), "")
    assert rows == [{"year": 2020, "landfill_t": 5, "incineration_t": 0}]
