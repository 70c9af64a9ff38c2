"""Training a study's demand model on the analyses that its method has run."""

import re
from dataclasses import replace

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import some
from fastfrag.prediction.demand_regression import DemandRegression
from fastfrag.prediction.parameters import Parameter, inputs_of
from fastfrag.prediction.storage import Contents
from fastfrag.prediction.training import LEAST_RECORDINGS, Examples, groups_of
from fastfrag.results import DemandModelSummary, DemandValidation
from fastfrag.study.methods.base import Method
from fastfrag.study.plan.build import ignores_verticals
from fastfrag.study.plan.plan import Plan
from fastfrag.study.session.features import feature_set
from fastfrag.study.session.session import Analysed, Session

_HEADLINE = re.compile(r"(peak_drift|residual_drift)(_[xy])?|floor_acceleration(_[xy])?_g")
#: Synthetic motions cannot show how records differ from them. On 15 horizontals from agencies'
#: files, this factor on the spread was the most that any demand of three structures needed.
_SYNTHETIC_MARGIN = 1.2


def wants_demand_model(plan: Plan, method: Method) -> bool:
    """Whether a single study of this plan writes a demand model."""
    asked = plan.study.analysis.demand_model
    if asked is None:
        return method.trains_surrogate
    return asked and "analysis.demand_model" in method.reads


def examples_for(session: Session) -> Examples:
    """An empty set of examples, whose features leave out a vertical that has no effect."""
    features = feature_set(session)
    if ignores_verticals(session.plan):
        features = replace(features, vertical_period=None)
    return Examples(features)


def trained_demand_model(session: Session) -> Contents | None:
    """The model of the session's examples; None, with a warning, if they are too few."""
    if session.examples is None:
        return None
    plan, examples = session.plan, session.examples.kept()
    if lacking := list(dict.fromkeys(session.examples.lacking)):
        session.warn(f"The demand model leaves out motions without a vertical: {some(lacking)}")
    analysed, groups = [session.analysed[each.number] for each in examples], groups_of(examples)
    stopped = np.array([each.outcome.status != "ok" for each in analysed], dtype=bool)
    demands, unfit = {}, []
    for name in _demand_names(plan):
        values = np.array([each.outcome.demands.get(name, np.nan) for each in analysed])
        finished = np.unique(groups[np.isfinite(values) & ~stopped])
        in_both_halves = np.unique(finished % 2).size == 2
        if finished.size >= LEAST_RECORDINGS and in_both_halves and not (values < 0).any():
            demands[name] = values
        else:
            unfit.append(name)
    if unfit:
        session.warn(
            (
                f"The demand model leaves out {some(unfit)}"
                if demands
                else "No demand model is saved"
            )
            + f", since a demand must never be negative, and needs {LEAST_RECORDINGS} recordings "
            "with analyses that ran to their end"
        )
    if not demands:
        return None
    parameters, drawn = _parameters(plan, analysed)
    inputs = np.hstack([[each.features for each in examples], inputs_of(parameters, drawn)])
    collapsed = np.array([each.outcome.status == "collapsed" for each in analysed])
    name = "peak_drift" if "peak_drift" in demands else next(iter(demands))
    # A function may tell of a collapse and give no demands. It then lies beyond all that stood.
    demands[name][collapsed & np.isnan(demands[name])] = np.nanmax(demands[name][~stopped])
    collapse = _collapse(plan, name, demands[name][collapsed])
    regression = DemandRegression.fitted(inputs, demands, stopped, groups, collapse)
    if plan.study.motions.records is None:
        regression = regression.widened(_SYNTHETIC_MARGIN)
    counts = len(examples), int(groups.max()) + 1
    return Contents(plan.title, *counts, session.examples.features, parameters, regression)


def summary_of(contents: Contents) -> DemandModelSummary:
    """What the results say of a model."""
    keys = DemandValidation.model_fields
    return DemandModelSummary(
        analyses=contents.analyses,
        recordings=contents.recordings,
        parameters=list(dict.fromkeys(each.variable for each in contents.parameters)),
        demands={
            each.name: DemandValidation(**{key: getattr(each, key) for key in keys})
            for each in contents.regression.demands
        },
    )


def _demand_names(plan: Plan) -> list[str]:
    named = {name for state in plan.states.values() for name, _ in state.thresholds}
    return [name for name in plan.survey.demands if name in named or _HEADLINE.fullmatch(name)]


def _parameters(plan: Plan, analysed: list[Analysed]) -> tuple[tuple[Parameter, ...], Floats]:
    """The structure's parameters, and their values by analysis. Capacities change no demand."""
    structure, parameters, columns = plan.study.structure, [], []
    for variable in structure.variables:
        for name, default in zip(variable.headings, variable.held().tolist(), strict=True):
            values = [each.drawn[name] for each in analysed]
            unit = structure.unit_of(variable.name)
            parameters.append(
                Parameter(name, variable.name, unit, default, min(values), max(values))
            )
            columns.append(values)
    return tuple(parameters), np.reshape(columns, (len(columns), len(analysed))).T


def _collapse(plan: Plan, name: str, reached: Floats) -> tuple[str, float] | None:
    """The demand, and its value, at which an analysis ends. The collapses ``reached`` these.

    A function that runs its own analysis may end it sooner than the study would, or by another
    demand. The median at which its collapses ended then stands for that.
    """
    limits = [plan.study.analysis.stop_drift] if name == "peak_drift" else []
    if reached.size:
        limits.append(float(np.median(reached)))
    return (name, min(limits)) if limits else None
