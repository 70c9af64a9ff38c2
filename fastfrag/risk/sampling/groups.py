"""The risk of each of several structures that share one pool, surrogate and correction."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from fastfrag.arrays import Booleans, Floats
from fastfrag.fragility.curve import NotIdentifiableError
from fastfrag.fragility.weighted import linearised_fit, rate_leverage
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.sampling.pool import Event
from fastfrag.risk.sampling.surrogate import SurrogateRisk

_TILTS = 30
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

    A group's corrected samples are also too noisy to fit a fragility to. So the surrogate is first
    `_tilted` to agree with all the draws together, and a group's own draws only move it from there.
    """

    def __init__(self, risk: SurrogateRisk, event: Event, groups: Sequence[Booleans]) -> None:
        self._groups, self._intensity = groups, risk.pool.measures[:, 0]
        self._weights, correction = risk.pool.weights.values, risk.correction(event)
        self._predicted = _tilted(
            correction.after, correction.values, self._weights, self._intensity
        )
        self._changes = correction.values - self._predicted
        self._variances = correction.expected_variances.copy()
        seen = float(correction.covariance(self._weights[None])[0, 0])
        self._variances *= max(seen / max(float(self._weights**2 @ self._variances), 1e-300), 1.0)
        self._least = _LEAST_RELATIVE_ERROR * np.sqrt(len(groups) / risk.rows.size)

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
        rate, leverage = rate_leverage(fit, hazard.annual_rate)
        terms = leverage * (self._predicted[rows] - fit.curve)
        return self._estimate(rows, rate, terms, leverage)

    def _estimate(
        self, rows: Booleans, value: float, terms: Floats, leverage: Floats
    ) -> GroupEstimate:
        error = max(float(np.sqrt(leverage**2 @ self._variances[rows])), self._least * value)
        change = float(leverage @ self._changes[rows])
        return GroupEstimate(value, float(np.linalg.norm(terms)), change, error)


def _tilted(predicted: Floats, corrected: Floats, weights: Floats, intensity: Floats) -> Floats:
    """The predicted chances, with a line in ln intensity added to their logits.

    The line gives them the two weighted sums of the ``corrected`` ones that decide a fragility.
    Where no line does, as when hardly any draw reaches the state, they stay as they are.
    """
    design, line = np.column_stack([np.ones(intensity.size), np.log(intensity)]), np.zeros(2)
    logits = logit(predicted)
    for _ in range(_TILTS):
        tilted = expit(logits + design @ line)
        slope = (design.T * (weights * tilted * (1 - tilted))) @ design
        if not np.linalg.cond(slope) < 1e10:
            break
        step = np.linalg.solve(slope, (weights * (corrected - tilted)) @ design)
        if np.abs(step).max() < 1e-8:
            return np.asarray(tilted)
        line += step / max(1.0, np.abs(step).max())
    return predicted
