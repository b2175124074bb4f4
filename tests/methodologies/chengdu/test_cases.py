"""The cases, whose answers come from a separate calculation, through the command line."""

import json

import pytest

from methodologies.chengdu import baseline
from methodologies.core.term import Term
from tests.support import CASES

WITH_ANSWERS = sorted(path.parent.name for path in CASES.glob("*/expected.json"))
SOC_SON = ["GWP_CH4=28", "GWP_N2O=265", "k.food=0.4", "k.paper=0.07", "k.textiles=0.07"]


def calc(cli, case, *options):
    cli("project", "add", CASES / case / "project.toml")
    cli("import", case, CASES / case / "monthly.csv", CASES / case / "samples.csv")
    return cli.json("calc", case, *options)


@pytest.mark.parametrize("case", WITH_ANSWERS)
def test_a_case_gives_its_expected_figures(cli_on_both, case):
    expected = json.loads((CASES / case / "expected.json").read_text(encoding="utf-8"))
    result = calc(cli_on_both, case)
    assert list(result) == ["project", "methodology", "eligible", "years"]
    assert result["eligible"] is expected["eligible"]
    assert [sum(year.pop("vintages").values()) for year in result["years"]] == [
        y["issuable"] for y in expected["years"]
    ]
    assert result["years"] == [pytest.approx(year, abs=2e-6) for year in expected["years"]]


def test_soc_son_gives_its_published_figures_within_a_tonne(cli):
    published = json.loads((CASES / "soc-son" / "published.json").read_text(encoding="utf-8"))["years"]
    result = calc(cli, "soc-son", *(word for setting in SOC_SON for word in ("--set", setting)))
    assert [{key: year[key] for key in published[0]} for year in result["years"]] == [
        pytest.approx(year, abs=1) for year in published
    ]
    assert result["what_if"]["k.food"] == 0.4
    assert not result["eligible"]
    assert [year["issuable"] for year in result["years"]] == [0, 0, 0, 0]
    assert "what_if" not in cli.json("calc", "soc-son")


@pytest.mark.parametrize(("year", "published"), [(5, 746_778), (6, 790_258), (7, 821_308)])
def test_equation_2_gives_soc_sons_later_years(year, published):
    types = [("food", 0.519, 0.15, 0.4), ("paper", 0.027, 0.40, 0.07), ("textiles", 0.016, 0.24, 0.07)]
    decayed = [
        baseline.decayed_in_year(name, Term(1_460_000 * share), Term(doc), Term(k), Term(year), Term(x), None)
        for x in range(1, year + 1)
        for name, share, doc, k in types
    ]
    factors = map(Term, (0.85, 0, 28, 0.1, 0.5, 0.5, 1))
    assert baseline.landfill_methane(*factors, decayed).value == pytest.approx(published, abs=1)
