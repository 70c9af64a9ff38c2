"""The risk of each of several structures that share one pool, surrogate and correction."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.fragility.curve import NotIdentifiableError
from fastfrag.fragility.weighted import linearised_fit
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.sampling.pool import Event
from fastfrag.risk.sampling.surrogate import SurrogateRisk

_STEP = 1e-4
_LEAST_RELATIVE_ERROR = 0.1  # of a surrogate's figure, for a correction by all the draws


class GroupEstimate(NamedTuple):
    """The surrogate's figure and the change that corrects it, each with its standard error."""

    value: float
    error: float
    change: float
    change_error: float


class GroupRisks:
    """One event, in each of some ``groups`` of the pool's samples.

    A group has too few draws to show its own scatter. It gets the scatter that the surrogate
    expects, times the factor by which all the draws together exceed that.
    """

    def __init__(self, risk: SurrogateRisk, event: Event, groups: Sequence[Booleans]) -> None:
        self._groups, self._intensity = groups, risk.pool.measures[:, 0]
        self._weights, self._predicted = risk.pool.weights.values, risk.predicted(event)
        self._changes = risk.exceedances(event) - self._predicted
        expected = risk.correction.draws.size * risk.correction.chances
        self._variances = self._predicted * (1 - self._predicted) / np.maximum(expected, 1e-300)
        seen, hoped = (float(self._weights**2 @ x) for x in (self._changes**2, self._variances))
        self._variances *= max(seen / max(hoped, 1e-300), 1.0)
        self._least = _LEAST_RELATIVE_ERROR * np.sqrt(len(groups) / risk.correction.draws.size)

    def probability(self, group: int) -> GroupEstimate:
        """The event's probability in one earthquake, for one group."""
        rows = self._groups[group]
        leverage = self._weights[rows] / rows.sum()
        terms = leverage * self._predicted[rows]
        return self._estimate(rows, float(terms.sum()), terms - terms.mean(), leverage)

    def annual_rate(self, group: int, hazard: HazardCurve) -> GroupEstimate | None:
        """A group's annual rate through a lognormal fragility; None if its samples give none."""
        rows = self._groups[group]
        try:
            fit = linearised_fit(self._intensity[rows], self._predicted[rows], self._weights[rows])
        except NotIdentifiableError:
            return None
        rate, *moved = hazard.annual_rate(*np.exp(fit.logs + _STEP * np.eye(3, 2, -1)).T)
        leverage = (np.array(moved) - rate) / _STEP @ fit.leverage
        terms = leverage * (self._predicted[rows] - fit.curve)
        return self._estimate(rows, float(rate), terms, leverage)

    def _estimate(
        self, rows: Booleans, value: float, terms: Floats, leverage: Floats
    ) -> GroupEstimate:
        error = max(float(np.sqrt(leverage**2 @ self._variances[rows])), self._least * value)
        change = float(leverage @ self._changes[rows])
        return GroupEstimate(value, float(np.linalg.norm(terms)), change, error)
