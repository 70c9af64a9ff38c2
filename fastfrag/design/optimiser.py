"""Optimising by a risk model, refining it near the optimum, and verifying the design."""

from collections.abc import Mapping
from typing import Any, Protocol

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.design.evidence import ANNUAL_LOSS, Z_95, Link, OutputEstimate
from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.risk_model import RiskModel
from fastfrag.design.search import Search
from fastfrag.errors import SolverError
from fastfrag.results import Design, Optimisation, Verification
from fastfrag.uncertainty.estimate import Estimate

#: The margins, in the model's standard errors, whose best designs get more analyses.
_REFINED = (0.0, 1.0, -1.0, 2.0, -2.0, 3.0)
REFINED_DESIGNS = len(_REFINED)
_FRONT_POINTS = 60
_WORTHWHILE = 0.01  # the saving for which a verification is made larger


class Trials(Protocol):
    """The analyses that an optimisation asks for. ``effort`` is the most that `verify` takes."""

    effort: int

    def learn(self, designs: Floats) -> RiskModel:
        """Analyse more designs, and fit a model to all."""

    def study_error(self, output: str) -> float:
        """The relative standard error to expect of a verification of the usual size."""

    def verify(self, settings: dict[str, Any], effort: int) -> Mapping[str, Estimate] | None:
        """The estimates of a study ``effort`` times the usual size, on fresh samples.

        They are None if the study cannot be run.
        """


def optimise(
    table: OptimiseTable, search: Search, model: RiskModel, trials: Trials
) -> tuple[Optimisation, RiskModel]:
    """The outcome of the optimisation, and the risk model as refined near the optimum."""
    outputs = _outputs(table)
    _check_outputs(model, outputs)
    model = trials.learn(_near_optimum(search, model))
    _check_outputs(model, outputs)
    attempts = _Attempts(table, search, model, trials)
    for _ in range(table.attempts):
        if not attempts.next():
            break
    if not attempts.done:
        raise SolverError("none of the best designs can be analysed; narrow the variables' ranges")
    last, front = attempts.done[-1], search.front(model, outputs[0])
    shown = front[np.unique(np.linspace(0, len(front) - 1, _FRONT_POINTS).round().astype(int))]
    boldest = search.ranked(model, 0.0, {})[:1]
    within = last.passed and search.excess(model, boldest, 0.0, {})[0] <= 0
    found = Optimisation(
        objective=table.objective,
        limits=table.limits,
        accept=table.accept,
        feasible=last.passed,
        design=last.settings if last.passed else None,
        value=_value(table, last) if last.passed else None,
        saving=attempts.saving(boldest[0], attempts.last) if within else 0.0,
        verifications=attempts.done,
        front=list(map(attempts.described, shown)),
    )
    return found, model


class _Attempts:
    """The verifications of designs in turn, each with the margins that the failures call for."""

    def __init__(
        self, table: OptimiseTable, search: Search, model: RiskModel, trials: Trials
    ) -> None:
        self._table, self._search, self._model = table, search, model
        self._outputs, self._trials = _outputs(table), trials
        self.done, self.last = list[Verification](), np.empty(0)
        #: The designs that were tried, and those of them that a larger study could still pass.
        self._tried, self._open = list[list[float]](), list[list[float]]()
        #: On the links' scales: a verification's standard error, and what the model is too low by.
        self._errors = {name: trials.study_error(name) for name in table.limits}
        self._misses = dict.fromkeys(table.limits, 0.0)
        #: Whether the last study was too small to give every risk, and a larger one might.
        self._undetermined = False

    def next(self) -> bool:
        """Make an attempt, and say whether another is called for."""
        design, effort = (self.last, self._trials.effort) if self._undetermined else self._chosen()
        if design is None:
            return False
        self._tried.append(design.tolist())
        self._open = [each for each in self._open if each != design.tolist()]
        chosen, limits = self.described(design), self._table.limits
        if (every := self._trials.verify(chosen.settings, effort)) is None:
            return True
        found = {name: every[name] for name in self._outputs if name in every}
        whole, interval = len(found) == len(self._outputs), self._table.accept == "interval"
        tops = {name: x.high if interval else x.value for name, x in found.items()}
        passed = whole and all(tops[name] <= limit for name, limit in limits.items())
        self.done.append(Verification(**dict(chosen), verified=found, effort=effort, passed=passed))
        self.last = design
        self._undetermined = not whole and effort < self._trials.effort
        if passed or not whole:
            return self._undetermined
        if effort == 1 and all(found[name].low <= limit for name, limit in limits.items()):
            self._open.append(design.tolist())
        for name in limits:
            value, error = OutputEstimate.of(found[name])[:2]
            values = np.array([chosen.predicted[name].value, value, value + error])
            expected, seen, above = Link.of(name).forward(values).tolist()
            self._errors[name] = (above - seen) * effort**0.5
            self._misses[name] = min(len(self.done) / 2, 1.0) * max(seen - expected, 0.0)
        return True

    def described(self, design: Floats) -> Design:
        """The design with its settings, its cost and the risks that the model predicts."""
        model, row, risks = self._model, design[None], {}
        for name in self._outputs:
            low, high = model.interval(row, name)
            risks[name] = Estimate(float(model(row, name)[0]), float(low[0]), float(high[0]))
        cost = float(self._search.costs(row)[0])
        return Design(settings=self._table.space.settings(design), cost=cost, predicted=risks)

    def saving(self, design: Floats, other: Floats) -> float:
        """The share of the other's objective that the design saves."""
        own, others = self._search.objective(self._model, np.array([design, other])).tolist()
        return max(others - own, 0.0) / max(abs(others), 1e-300)

    def _chosen(self) -> tuple[Floats | None, int]:
        """The best design that a usual study should pass, or a cheaper one that a larger might."""
        search, model, effort = self._search, self._model, self._trials.effort
        # The first attempt is a little bold, since a failure costs a study and a margin steel.
        margin = 0.0
        if self._table.accept == "interval":
            margin = Z_95 if self.done else 1.5

        def shift(size: float) -> dict[str, float]:
            return {name: size * error + self._misses[name] for name, error in self._errors.items()}

        ranked = search.ranked(model, (len(self.done) + 1) / 2, shift(margin))
        safe = next((x for x in ranked if x.tolist() not in self._tried), None)
        # Once the safest design that there is has failed, no other is worth a study.
        if safe is not None and self.done and search.excess(model, safe[None], -Z_95, {})[0] > 0:
            safe = None
        if effort > 1 and margin:
            near = shift(1.5 / effort**0.5)
            ranked = search.ranked(model, 0.0, near)
            closed = [tried for tried in self._tried if tried not in self._open]
            bold = next((x for x in ranked if x.tolist() not in closed), None)
            if bold is not None and search.excess(model, bold[None], 0.0, near)[0] <= 0:
                if safe is None or search.excess(model, safe[None], 0.0, near)[0] > 0:
                    return bold, effort
                if self.saving(bold, safe) > _WORTHWHILE:
                    return bold, effort
        return safe, 1


def _outputs(table: OptimiseTable) -> list[str]:
    """The outputs that the limits and the objective need."""
    if table.objective == "life-cycle-cost" and ANNUAL_LOSS not in table.limits:
        return [*table.limits, ANNUAL_LOSS]
    return list(table.limits)


def _check_outputs(model: RiskModel, outputs: list[str]) -> None:
    if missing := [name for name in outputs if name not in model.outputs]:
        raise SolverError(
            f"{missing[0]}: too many designs give no estimate, so the risk model leaves it out; "
            "narrow the variables' ranges, or give the study more analyses"
        )


def _near_optimum(search: Search, model: RiskModel) -> Floats:
    """The best design under each margin, and the runners-up where those are the same."""
    rankings = [search.ranked(model, errors, {}, evolve=errors in (0, 2)) for errors in _REFINED]
    best = np.vstack([*(ranking[:1] for ranking in rankings), rankings[1][:REFINED_DESIGNS]])
    return np.array(list(dict.fromkeys(map(tuple, best.tolist())))[:REFINED_DESIGNS])


def _value(table: OptimiseTable, design: Verification) -> Estimate:
    loss = design.verified[ANNUAL_LOSS] if table.objective == "life-cycle-cost" else None
    return Estimate(*(design.cost + table.annuity * end for end in loss or (0.0, 0.0, 0.0)))
