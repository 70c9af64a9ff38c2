"""From a study's inputs to its plan and its method."""

from dataclasses import replace
from operator import attrgetter

from fastfrag.errors import at_place
from fastfrag.solvers.survey import Survey
from fastfrag.study.keys.study import Study
from fastfrag.study.methods.base import Method
from fastfrag.study.methods.registry import FOR_RECORDS, METHODS
from fastfrag.study.plan.build import blind_spots, make_plan, overstated_verticals
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.plan import Plan


def planned(inputs: Inputs, survey: Survey) -> tuple[Plan, Method]:
    """The plan with all its warnings, and the method with its own part of it."""
    study, warnings = inputs.loaded.study, [*inputs.warnings, *survey.warnings]
    kind = METHODS[study.analysis.method]
    if inputs.records is not None and kind.samples:
        warnings.append(
            f"Records have no probability model for the {kind.name} method to sample, so they are "
            f"analysed as a {FOR_RECORDS.name}"
        )
        kind = FOR_RECORDS
    with at_place(inputs.loaded.source):
        plan = make_plan(inputs, survey, kind.name, kind.samples, warnings)
        later = blind_spots(plan)
        if kind.samples:
            later += overstated_verticals(plan)
        method = kind(plan, inputs, later)
    warnings += [f"The {kind.name} method here does not use {x}" for x in _unused(study, method)]
    return replace(plan, warnings=tuple(dict.fromkeys(warnings + later))), method


def _unused(study: Study, method: Method) -> list[str]:
    """The study's settings that would change the answer under another method."""
    others = [kind for kind in reversed(METHODS.values()) if not isinstance(method, kind)]
    unused = [setting for kind in others for setting in kind.own_settings(study)]
    table, reads = study.uncertainty, method.reads
    alone = "one-at-a-time" in table.compare
    if study.loss and "[loss]" not in reads:
        unused.append("[loss]")
    if table.groups and not alone:
        unused.append("uncertainty.groups without one-at-a-time")
    if table.alone_under != "all-motions" and not (alone and "uncertainty.alone_under" in reads):
        unused.append("uncertainty.alone_under")
    # A method that samples has warned already that it compares nothing.
    if "capacities" in table.compare and not (method.samples or "uncertainty.compare" in reads):
        unused.append('uncertainty.compare = "capacities"')
    keys = "motions.event_rate", "analysis.target_cov", "analysis.demand_model", "sensitivity.sobol"
    for key in keys:
        if attrgetter(key)(study) and key not in reads:
            unused.append(key)
    return unused
