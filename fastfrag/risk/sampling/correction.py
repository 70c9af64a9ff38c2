"""The corrected estimator: a surrogate's risk, plus its error as measured by the solver.

A pool of N samples has weights w and predicted probabilities p. Of these, n are drawn with known
chances q and analysed, giving y = 0 or 1. The estimate

    mean over the pool of  w p   +   mean over the draws of  w (y - p) / (N q)

is unbiased whatever p is. Its interval comes from the scatter of the draws, so it is too narrow
when the surrogate misses a failure mode that few draws meet, or none. A fragility that is fitted to
the corrected samples is not linear in them, and a poor surrogate can bias it.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import ndtr, stdtrit

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.risk.sampling.pool import Weights
from fastfrag.uncertainty.estimate import Estimate

_WIDENING = 2.0  # of the predicted spread, so that an overconfident surrogate is still checked
_EQUAL_SHARE = 0.25  # of the effort, the same for every state
_MOST_NEED = 4.0  # so that a very rare state does not starve the others
_DEFENSIVE_SHARE = 0.05  # of the chances, in proportion to the weights alone


def state_shares(weights: Floats, scores: Floats, served: Booleans | bool = True) -> Floats:
    """Each state's share of the effort, so that those ``served`` get like relative errors."""
    probability = np.maximum(weights @ ndtr(scores), 1e-300)
    need = (
        np.minimum((weights @ _indicator_std(scores)) / probability, _MOST_NEED) ** 2 * served
        + 1e-18
    )
    return np.asarray(_EQUAL_SHARE / need.size + (1 - _EQUAL_SHARE) * need / need.sum())


def draw_chances(weights: Floats, scores: Floats) -> Floats:
    """Each sample's chance to be analysed.

    ``scores`` is samples by limit states: the predicted log ratio over its standard deviation.
    """
    densities = weights[:, None] * (_indicator_std(scores) + 1e-100)
    # No number of draws resolves a state that not one of the samples is expected to reach.
    shares = state_shares(weights, scores, ndtr(scores).sum(axis=0) >= 1)
    mixed = (densities / densities.sum(axis=0)) @ shares
    return np.asarray((1 - _DEFENSIVE_SHARE) * mixed + _DEFENSIVE_SHARE * weights / weights.sum())


def _indicator_std(scores: Floats) -> Floats:
    """The standard deviation of each sample's 0 or 1, under the widened prediction."""
    return np.asarray(np.sqrt(ndtr(scores / _WIDENING) * ndtr(-scores / _WIDENING)))


def expected_variance(weights: Floats, chances: Floats, predicted: Floats) -> float:
    """The variance of a correction by one draw, were the surrogate's probabilities right."""
    spread = weights**2 * predicted * (1 - predicted) / np.maximum(chances, 1e-300)
    return float(spread.sum()) / weights.size**2


@dataclass(frozen=True, eq=False)
class Correction:
    """A pool's weights, and the ``draws`` from it, with replacement, for analysis."""

    weights: Weights
    chances: Floats
    draws: Integers

    @classmethod
    def draw(cls, weights: Weights, chances: Floats, size: int, rng: np.random.Generator) -> Self:
        """Make ``size`` draws. A larger size starts with the same ones."""
        draws = np.searchsorted(np.cumsum(chances[:-1]), rng.random(size), side="right")
        return cls(weights, chances, draws)

    @cached_property
    def chosen(self) -> Integers:
        """The distinct samples that were drawn, in the pool's order."""
        return np.unique(self.draws)

    def corrected(self, predicted: Floats, exceeded: Booleans) -> Floats:
        """An unbiased stand-in for every sample's 0 or 1. ``exceeded`` is for those chosen."""
        values = predicted.copy()
        np.add.at(values, self.draws, self._errors(predicted, exceeded))
        return values

    def moments(
        self, predicted: Floats, exceeded: Booleans, given: Booleans | None = None
    ) -> tuple[float, float, float]:
        """The probability, its variance from both samplings, and its degrees of freedom."""
        values, draws = self.corrected(predicted, exceeded), self.draws
        value, variance, basis = self.weights.moments(values, predicted, given)
        terms = self.weights.values[draws] * self._errors(predicted, exceeded)
        terms *= (1.0 if given is None else given[draws]) / (values.size * basis)
        squares = (terms - terms.mean()) ** 2 * draws.size / (draws.size - 1)
        variance += float(squares.sum())
        if given is not None:
            # Few draws may have fallen among them, and show less scatter than there is.
            expected = expected_variance(self.weights.values * given, self.chances, predicted)
            variance += max(expected / (draws.size * basis**2) - float(squares.sum()), 0.0)
        # A few large terms make the variance itself uncertain: Satterthwaite's degrees of freedom.
        variance_of_variance = draws.size * float(squares.var())
        freedom = 2 * variance**2 / variance_of_variance if variance_of_variance > 0 else np.inf
        return value, variance, float(np.clip(freedom, 4, max(draws.size - 1, 4)))

    def estimate(
        self, predicted: Floats, exceeded: Booleans, given: Booleans | None = None
    ) -> Estimate:
        """The probability with its interval, among all samples or among those ``given``."""
        value, variance, freedom = self.moments(predicted, exceeded, given)
        half_width = float(stdtrit(freedom, 0.975)) * np.sqrt(variance)
        low, high = value - half_width, value + half_width
        return Estimate(*np.clip([value, low, high], 0.0, 1.0).tolist())

    def _errors(self, predicted: Floats, exceeded: Booleans) -> Floats:
        """The surrogate's error at each draw, over how often that sample was expected."""
        seen = exceeded[np.searchsorted(self.chosen, self.draws)]
        expected = self.draws.size * self.chances[self.draws]
        return np.asarray((seen - predicted[self.draws]) / expected)
