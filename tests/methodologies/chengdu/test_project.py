"""The project file and what-ifs."""

import subprocess
import sys
from datetime import date

import pytest

from methodologies.core.problems import Refusal
from methodologies.core.registry import find_methodology, read_project
from mrv.calculation.calculation import calculate as calculate_stored
from tests.plant import calculate, settings
from tests.support import CASES, load_case


def own(name, value, **more):
    return {"parameters": [{"name": name, "value": value, "source": "made up", **more}]}


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"furnance": "grate"}, "furnance", "Did you mean furnace?"),
        ({"furnace": "gasifier"}, "furnace", "not one of the choices: grate"),
        ({"name": " "}, "name", "required"),
        ({"name": "a\x00b"}, "name", "control characters"),
        ({"id": "../p"}, "id", "cannot be an ID"),
        ({"methodology": "chengdu-energy-3"}, "methodology", "Did you mean chengdu-energy-03?"),
        ({"methodology": None}, "methodology", "required"),
        ({"commissioned": "1/2/2016"}, "commissioned", "not a date"),
        ({"crediting_end": date(2023, 1, 1)}, "crediting_end", "End it by 2022-12-31"),
        ({"crediting_end": date(2018, 1, 1)}, "crediting_end", "before the start"),
        ({"fuels": ["petrol"]}, "fuels", "not one of the choices"),
        ({"fuels": "diesel"}, "fuels", "not a list"),
        ({"one_percent_rule": "false"}, "one_percent_rule", "neither true nor false"),
        ({"declarations": True}, "declarations", "must be a table"),
        (
            {"wastewater": "fully_flared"},
            "flare",
            "required when the wastewater treatment is “Anaerobic, methane fully flared”",
        ),
        ({"sources": {}}, "sources.landfill", "needs a source"),
        ({"baseline_tonnage": "received", "sources": {"landfill": "x"}}, "sources.baseline_tonnage", "needs a source"),
        ({"parameters": {"name": "TDL"}}, "parameters", "[[parameters]]"),
        (own("GWP_CH4", 28), "parameters[1].name", "not one of the choices"),
        (own("TDL", 5.6), "parameters[1].value", "as a fraction"),
        (own("TDL", -0.1), "parameters[1].value", "out of range"),
        (own("TDL", float("nan")), "parameters[1].value", "finite"),
        (own("TDL", float("inf")), "parameters[1].value", "finite"),
        (own("TDL", True), "parameters[1].value", "not a number"),
        (own("TDL", 0.05, source=""), "parameters[1].source", "required"),
        (own("TDL", 0.05, year=2), "parameters[1].year", "no year 2"),
        (own("TDL", 0.05, calendar_year=2019), "parameters[1].calendar_year", "not set per calendar year"),
        (own("TDL", 0.05, rank="e"), "parameters[1].rank", "a, b, c, d."),
        (own("f", 0.2, rank="a"), "parameters[1].rank", "no order of sources"),
        (own("EF_grid", 0.6), "parameters[1].calendar_year", "Give calendar_year"),
        (own("EF_grid", 0.9, calendar_year=2019), "parameters[1].calendar_year", "fixes 2019 at 0.57205"),
        (own("EF_purchased", 0.5), "parameters[1].value", "only be raised"),
        (own("EF_N2O", 50e-6), "parameters[1].value", "only be raised"),
        ({"parameters": own("TDL", 0.05)["parameters"] * 2}, "parameters[2].name", "entry 1 sets"),
    ],
)
def test_a_wrong_setting_is_refused_with_its_key(changes, field, cause):
    with pytest.raises(Refusal) as refusal:
        read_project(settings(**changes))
    (problem,) = refusal.value.problems
    assert problem.field == field
    assert cause in problem.message.en


def test_an_upward_only_parameter_may_repeat_the_default():
    assert read_project(settings(**own("EF_N2O", 6.05e-5))).settings["parameters"][0]["value"] == 6.05e-5


def test_every_wrong_what_if_is_named():
    wrong = {"GWP_CH5": 1, "k.food": "fast", "OX": 10, "wastewater": "digester", "DOC.nappies": 0.24, "furnace": "x"}
    with pytest.raises(Refusal) as refusal:
        calculate(what_if=wrong)
    fields = [problem.field for problem in refusal.value.problems]
    assert fields == ["GWP_CH5", "k.food", "OX", "furnace", "flare", "digester", "DOC.nappies"]


def test_a_what_if_may_change_a_choice_and_is_labelled():
    result = calculate(what_if={"fossil_carbon": "unsorted", "FFC_waste": "0.1"})
    assert result.years[0].summary["PE_COM_CO2"] == pytest.approx(12_000 * 0.1 * 44 / 12)
    assert result.years[0].find("FFC_waste")[0].source.kind == "what_if"
    assert result.as_dict()["what_if"] == {"fossil_carbon": "unsorted", "FFC_waste": 0.1}


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir() if path.is_dir()))
def test_every_term_has_a_label_and_either_a_source_or_a_derivation(lite, case):
    result = calculate_stored(lite, load_case(lite, case))
    glossary = find_methodology(result.methodology).GLOSSARY
    for year in result.years:
        terms = year.terms()
        assert len({(term.symbol, term.at) for term in terms}) == len(terms)
        assert all(bool(term.source) != bool(term.operation) and glossary.label(term.symbol).zh for term in terms)


def test_the_methodology_needs_no_database_and_no_other_library():
    code = "import sys, methodologies.chengdu; print({'mrv', 'sqlalchemy', 'pandas', 'numpy'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"
