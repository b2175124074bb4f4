"""The numbers by which a verifier finds each figure's equation in the methodology's text."""

from datetime import date

from tests import plant
from tests.methodologies.acm0022 import plant as acm

HALF_A_YEAR = {"crediting_end": date(2021, 6, 30)}
STACK = {"stack_gas": 1, "stack_fossil_carbon": 1, "stack_n2o": 1, "stack_ch4": 1}


def cited(result):
    """By symbol without its qualifiers: the number of an equation, or a tool's name and number."""
    return {
        term.symbol.partition(".")[0]: term.equation or (term.citation.document, term.citation.equation)
        for term in result.years[0].terms()
        if term.equation or term.citation
    }


def test_chengdus():
    project = plant.settings(crediting_end=date(2019, 6, 30), wastewater="fully_flared", flare="open")
    baseline = {"BE": 1, "BE_CH4": 2, "D": 2, "D_jx": 2, "t": 2, "W": 3, "BE_EN": 4, "BE_EC": 5}
    emissions = {"PE": 6, "PE_EC": 7, "PE_FC": 8, "EF": 8, "PE_COM": 9, "PE_COM_CO2": 10, "Q": 11, "PE_COM_CH4_N2O": 13}
    wastewater = {"PE_ww": 14, "PE_ww_literal": 14, "slip": 15}
    assert cited(plant.calculate(project, methane_flared=1)) == baseline | emissions | wastewater | {"ER": 16}
    assert cited(plant.calculate(plant.settings(fossil_carbon="unsorted")))["PE_COM_CO2"] == 12


def test_acm0022s():
    heat = {"heat_supplied": 1}
    own = {"BE": 1, "BE_HG": 14, "PE_COM_CO2": 22, "Q": 23}
    tools = {"BE_CH4": ("TOOL04", 1), "BE_EC": ("TOOL05", 2), "PE_EC": ("TOOL05", 1), "PE_FC": ("TOOL03", 1)}
    assert cited(acm.result(heat, energy_baseline="grid_and_heat", **acm.HEAT, **HALF_A_YEAR)) == own | tools
    other = cited(acm.result(heat, energy_baseline="cogeneration", fossil_carbon="unsorted", **acm.HEAT, **HALF_A_YEAR))
    assert (other["BE_CG"], other["PE_COM_CO2"]) == (15, 24)
    measured = cited(acm.result(STACK, fossil_carbon="stack_gas", stack_gases="measured", **HALF_A_YEAR))
    assert (measured["PE_COM_CO2"], measured["PE_COM_CH4_N2O"]) == (25, 26)
