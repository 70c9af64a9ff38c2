"""The bootstrap over whole recordings, and the intervals that follow from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

from fastfrag.arrays import Floats, Integers
from fastfrag.threads import chunks
from fastfrag.uncertainty.estimate import Estimate

#: Plausible curves behind each interval.
DRAWS = 2000
LEAST_RECORDINGS = 4
_MOST_GROUPS = 400  # more recordings are resampled in bundles
_TAIL = 0.01  # further out, a few nearly flat resamples would decide an interval
_VALUES_AT_A_TIME = 2_000_000


@dataclass(frozen=True)
class Replicates:
    """The layout of a quantity's replicates, from which its interval follows.

    Replicate 0 is the estimate. `DRAWS` plausible values follow, and then, if they are resamples
    of ``groups`` recordings, the values with each recording left out.
    """

    groups: int = 0
    bias_corrected: bool = True

    def interval(self, values: Floats) -> Estimate:
        """Efron's (1987) BCa interval, widened to hold the jackknife's with Student's t.

        Either alone covers too seldom with a few dozen recordings. Give a quantity whose error is
        nearly normal, such as a logarithm. Replicates that are NaN are left out.
        """
        value, draws, left_out = float(values[0]), values[1 : 1 + DRAWS], values[1 + DRAWS :]
        draws, left_out = draws[~np.isnan(draws)], left_out[np.isfinite(left_out)]
        bias = acceleration = 0.0
        if self.bias_corrected:
            below = np.mean(draws < value) + 0.5 * np.mean(draws == value)
            bias = float(np.clip(ndtri(below), -0.6, 0.6))
        if left_out.size and np.ptp(left_out) > 0:
            influence = (left_out.mean() - left_out) / np.ptp(left_out)
            acceleration = float(np.sum(influence**3) / (6 * np.sum(influence**2) ** 1.5))
        z = bias + ndtri(np.array([0.025, 0.975]))
        shares = ndtr(bias + z / np.maximum(1 - acceleration * z, 0.2))
        shares = np.clip(shares, _TAIL, 1 - _TAIL)
        low, high = np.quantile(draws, shares, method="inverted_cdf").tolist()
        if left_out.size == self.groups > 0:
            centre = value + (self.groups - 1) * (value - float(left_out.mean()))
            quantile = stdtrit(self.groups - 1, 0.975)
            half = float(quantile * left_out.std() * (self.groups - 1) ** 0.5)
            low, high = min(low, centre - half), max(high, centre + half)
        return Estimate(value, min(low, value), max(high, value))


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """Resamples in which all the analyses of a recording are drawn together.

    The components of a recording, and its analyses at other intensities, are not independent.
    """

    _group: Integers
    _counts: Floats

    @classmethod
    def over(cls, recordings: Integers, rng: np.random.Generator) -> Self:
        """The resamples of ``recordings``, which numbers each analysis's source."""
        group = np.unique(recordings, return_inverse=True)[1]
        size = int(group.max()) + 1
        if size > _MOST_GROUPS:
            group, size = rng.permutation(size)[group] % _MOST_GROUPS, _MOST_GROUPS
        drawn = rng.multinomial(size, np.full(size, 1 / size), DRAWS)
        return cls(group, np.vstack([np.ones(size), drawn, 1 - np.eye(size)]))

    @property
    def replicates(self) -> Replicates:
        """The layout of the rows that `each` returns."""
        return Replicates(self._counts.shape[1])

    def each(self, fit: Callable[[Floats], Floats]) -> Floats:
        """The stacked results of ``fit``, which takes counts: replicates by analyses.

        A count says how often an analysis enters a replicate.
        """
        parts = chunks(len(self._counts), 1 + _VALUES_AT_A_TIME // self._group.size)
        return np.concatenate([fit(self._counts[part][:, self._group]) for part in parts])
