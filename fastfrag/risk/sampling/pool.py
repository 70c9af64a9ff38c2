"""Weighted samples that stand for the prior, and the sampling error of a probability over them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.risk.sampling.levels import Levels
from fastfrag.uncertainty.vectors import Vectors


class Moments(NamedTuple):
    """A probability, its variance, and the probability of what it is conditional on."""

    value: float
    variance: float
    basis: float


@dataclass(frozen=True, eq=False)
class Weights:
    """Importance weights: the mean of ``values`` times a quantity is that quantity's prior mean.

    The samples are independent, unless they are those of subset simulation's ``levels``.
    """

    values: Floats
    levels: Levels | None = None

    def moments(self, hits: Floats, predicted: Floats, given: Booleans | None = None) -> Moments:
        """The weighted share of ``hits``, with its variance.

        The hits are 0 or 1, or unbiased stand-ins for that. ``predicted`` are their chances, or the
        hits themselves where those are known. The share is equation (2) of Sonwani et al. (2021).
        With ``given`` it is the share among those samples, by Bayes' rule as in their equation (5).
        """
        inside = np.ones(hits.size) if given is None else given.astype(np.float64)
        weights = self.values * inside
        basis = 1.0 if given is None else float(weights.mean())
        value = float(weights @ hits) / hits.size / basis
        centre = 0.0 if given is None else value  # a ratio's error is that of hits - value
        if self.levels is None:
            squares = float(weights**2 @ (hits * (1 - 2 * centre) + centre**2)) / hits.size
            variance = max(squares - (value - centre) ** 2, 0.0) / hits.size
        else:
            variance = self.levels.variance(inside * (predicted - centre))
            # The hits scatter about their chances, by more than those say if they are wrong.
            scatter = predicted * (1 - predicted), hits * (1 - 2 * predicted) + predicted**2
            variance += max(float(weights**2 @ each) for each in scatter) / hits.size**2
        return Moments(value, variance / basis**2, basis)


@dataclass(frozen=True, eq=False)
class Pool:
    """Samples with their weights, and their `SampleFeatures.measures`."""

    vectors: Vectors
    weights: Weights
    measures: Floats

    def distinct(self, values: Floats) -> tuple[Integers, Floats]:
        """The first row of each sample, which a chain may repeat, and its weight times value."""
        _, first, which = np.unique(self.vectors.indices, return_index=True, return_inverse=True)
        return first, np.bincount(which, self.weights.values * values).astype(np.float64)


@dataclass(frozen=True)
class Event:
    """A limit state, with its thresholds times ``exp(log_factor)``, or else the state ``also``."""

    state: int
    failed_exceed: bool = True
    log_factor: float = 0.0
    also: int | None = None

    @property
    def terms(self) -> list[tuple[int, float]]:
        """Each state with its factor."""
        return [(self.state, self.log_factor), *([] if self.also is None else [(self.also, 0.0)])]


def effective_size(weights: Floats) -> float:
    """Kish's effective sample size: the number of equal weights that would be as precise."""
    return float(weights.sum() ** 2 / (weights @ weights)) if weights.any() else 0.0


def tail_index(weights: Floats) -> float:
    """Hill's estimate of k, where the share of weights above w falls as ``w^(-1/k)``.

    From 0.5 their variance is infinite, and a sample mostly lacks the weights that matter. It is 0
    with under ten weights above zero.
    """
    ordered = np.sort(weights[weights > 0])
    if ordered.size < 10:
        return 0.0
    count = max(int(min(ordered.size / 5, 3 * ordered.size**0.5)), 5)
    return float(np.log(ordered[-count:] / ordered[-count - 1]).mean())
