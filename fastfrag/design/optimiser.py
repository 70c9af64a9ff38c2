"""Optimising by a risk model, refining it near the optimum, and verifying the design."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.design.evidence import ANNUAL_LOSS, REACH, Link, Reading
from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.risk_model import RiskModel
from fastfrag.design.search import Search
from fastfrag.errors import SolverError
from fastfrag.results import Design, Interval, Optimisation, Verification

#: The margins, in the model's standard errors, whose best designs get more analyses.
_REFINED = (0.0, 1.0, -1.0, 2.0, -2.0, 3.0)
REFINED_DESIGNS = len(_REFINED)
_FRONT_POINTS = 60


def optimise(
    table: OptimiseTable,
    search: Search,
    model: RiskModel,
    learn: Callable[[Floats], RiskModel],
    verify: Callable[[dict[str, Any], int], Mapping[str, Interval] | None],
    study_error: Callable[[str], float],
) -> tuple[Optimisation, RiskModel]:
    """``learn`` adds analyses of some designs, and ``verify`` runs a study on fresh samples.

    That gives None for a design that turns out impossible. ``study_error`` is the relative error
    that it is expected to have in an output.
    """
    outputs = list(
        dict.fromkeys([*table.limits, *[ANNUAL_LOSS] * (table.objective == "life-cycle-cost")])
    )
    model = _showing(learn(_near_optimum(search, _showing(model, outputs))), outputs)
    tried, done = list[list[float]](), list[Verification]()
    # The first attempt is a little bold, since a failure costs one study and a margin costs steel.
    shift = {name: 1.5 * study_error(name) * (table.accept == "interval") for name in table.limits}

    def described(design: Floats) -> Design:
        risks = {}
        for name in outputs:
            low, high = model.interval(design[None], name)
            risks[name] = Interval(value=model(design[None], name)[0], low=low[0], high=high[0])
        cost = float(search.costs(design[None])[0])
        return Design(settings=table.space.settings(design), cost=cost, predicted=risks)

    while len(tried) < table.attempts:
        ranked = search.ranked(model, (len(done) + 1) / 2, shift)
        design = next((each for each in ranked if each.tolist() not in tried), None)
        # Once the safest design that there is has failed, no other is worth a study.
        if design is None or (done and search.excess(model, design[None], -REACH, {})[0] > 0):
            break
        tried.append(design.tolist())
        chosen = described(design)
        if (found := verify(chosen.settings, len(done))) is None:
            continue
        found = {name: found[name] for name in outputs if name in found}
        passed = len(found) == len(outputs) and _holds(table, found)
        done.append(Verification(**dict(chosen), verified=found, passed=passed))
        if passed or len(found) < len(outputs):
            break
        trust = min(len(done) / 2, 1.0)
        shift = {n: _shift(table, n, chosen.predicted[n], x, trust) for n, x in found.items()}
    if not done:
        raise SolverError("none of the best designs can be analysed; narrow the variables' ranges")
    front = search.front(model, outputs[0])
    shown = front[np.unique(np.linspace(0, len(front) - 1, _FRONT_POINTS).round().astype(int))]
    last, boldest = done[-1], search.ranked(model, 0.0, {})[:1]
    within = search.excess(model, boldest, 0.0, {})[0] <= 0
    saving = (
        1 - search.objective(model, boldest)[0] / search.objective(model, np.array(tried[-1:]))[0]
    )
    found_best = Optimisation(
        objective=table.objective,
        limits=table.limits,
        accept=table.accept,
        feasible=last.passed,
        design=last.settings if last.passed else None,
        value=_value(table, last) if last.passed else None,
        saving=float(saving) if last.passed and within and 0 < saving < 1 else 0.0,
        verifications=done,
        front=list(map(described, shown)),
    )
    return found_best, model


def _showing(model: RiskModel, outputs: list[str]) -> RiskModel:
    for name in (name for name in outputs if name not in model.outputs):
        cause = next(text for text in model.warnings if text.startswith(f"{name}:"))
        raise SolverError(f"{cause}; narrow the variables' ranges, or give the study more analyses")
    return model


def _near_optimum(search: Search, model: RiskModel) -> Floats:
    """The best design under each margin, and the runners-up where those are the same."""
    rankings = [search.ranked(model, errors, {}, evolve=errors in (0, 2)) for errors in _REFINED]
    best = np.vstack([*(ranking[:1] for ranking in rankings), rankings[1][:REFINED_DESIGNS]])
    return np.array(list(dict.fromkeys(map(tuple, best.tolist())))[:REFINED_DESIGNS])


def _holds(table: OptimiseTable, found: Mapping[str, Interval]) -> bool:
    judged = {name: x.high if table.accept == "interval" else x.value for name, x in found.items()}
    return all(judged[name] <= limit for name, limit in table.limits.items())


def _shift(
    table: OptimiseTable, name: str, predicted: Interval, found: Interval, trust: float
) -> float:
    """Room for a verification's interval, and for a share of what it found the model to miss."""
    link, error = Link.of(name), Reading.of(found).error * (table.accept == "interval")
    if found.value <= 0:
        return 0.0
    expected, seen, high = link.forward(
        np.array([predicted.value, found.value, found.value + REACH * error])
    )
    return float(high - seen + trust * max(seen - expected, 0.0))


def _value(table: OptimiseTable, design: Verification) -> Interval:
    loss = design.verified[ANNUAL_LOSS] if table.objective == "life-cycle-cost" else None
    ends = dict(loss) if loss else dict.fromkeys(Interval.model_fields, 0.0)
    return Interval(**{end: design.cost + table.annuity * x for end, x in ends.items()})
