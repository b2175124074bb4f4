"""A whole project, and beside it the result on the waste fed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from methodologies.chengdu.defaults import RULES
from methodologies.chengdu.eligibility import conditions
from methodologies.chengdu.wording import say
from methodologies.chengdu.year import ChengduYear
from methodologies.core.inputs import Inputs
from methodologies.core.problems import Refusal
from methodologies.core.project import Project
from methodologies.core.result import Comparison, Result
from methodologies.monitoring import Monitoring
from methodologies.tools.incineration.calculation import crediting_result
from methodologies.tools.incineration.what_if import read_what_if
from methodologies.tools.what_if import WhatIf


def calculate(project: Project, monitoring: Monitoring, what_if: Mapping[str, Any] | None = None) -> Result:
    """Every crediting year. `what_if` replaces choices or parameters by name, for this result alone."""
    supposed = read_what_if(RULES, project, what_if or {})
    if problems := list(monitoring.problems(project.years)):
        raise Refusal(*problems)
    inputs = Inputs(monitoring)
    result = _calculate(project, inputs, monitoring, supposed)
    if supposed.applied_to(project).settings["baseline_tonnage"] == "fed":
        return result
    on_waste_fed = replace(supposed, choices={**supposed.choices, "baseline_tonnage": "fed"})
    other = _calculate(project, inputs, replace(monitoring, issued={}, repaid={}), on_waste_fed)
    comparison = Comparison(say("under_fed"), tuple(year.summary for year in other.years))
    return replace(result, comparisons=(comparison,))


def _calculate(project: Project, inputs: Inputs, monitoring: Monitoring, supposed: WhatIf) -> Result:
    project = supposed.applied_to(project)
    return crediting_result(RULES, ChengduYear, project, monitoring, inputs, supposed, conditions(project))
