"""The corrected estimator: a surrogate's risk, plus its error as measured by the solver.

A pool of N samples has weights w. Before each batch, the surrogate that has learnt from all earlier
analyses gives each sample a probability p, which is its known 0 or 1 if it has been analysed. The
batch is drawn with the known probabilities pi, and its analyses give y = 0 or 1. The estimate

    (sum over the pool of  w p   +   sum over the batch of  w (y - p) / pi) / N

is unbiased whatever p is. So is the batches' average, since each one's share in it is fixed before
it is drawn. This is the active inference of Zrnic and Candes (2024). Its interval can still be too
narrow, when the surrogate misses a failure mode that no draw meets.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.risk.sampling.pool import Weights
from fastfrag.risk.sampling.predictor import Prediction
from fastfrag.uncertainty.estimate import Estimate


def inclusion_probabilities(chances: Floats, size: int) -> Floats:
    """Probabilities in proportion to the chances that add up to ``size``, with none above 1."""
    if size >= np.count_nonzero(chances):
        return (chances > 0).astype(np.float64)
    certain = np.zeros(chances.size, dtype=bool)
    while True:
        scaled = chances * (size - certain.sum()) / chances[~certain].sum()
        if not (over := (scaled > 1) & ~certain).any():
            return np.where(certain, 1.0, scaled)
        certain |= over


def systematic_draw(inclusion: Floats, order: Integers, rng: np.random.Generator) -> Integers:
    """Distinct rows, each with its probability of ``inclusion``, evenly spaced along an order."""
    ends = np.cumsum(inclusion[order])
    size = round(float(ends[-1]))
    places = np.searchsorted(ends, (rng.random() + np.arange(size)) * ends[-1] / size, "right")
    return np.asarray(order[np.unique(np.minimum(places, order.size - 1))])


@dataclass(frozen=True, eq=False)
class Batch:
    """Samples that were drawn together, by their ``rows`` in the pool, in the order of the draw.

    Attributes
    ----------
    prediction
        That of the whole pool, before they were analysed.
    inclusion
        Each sample's probability of being among them; 0 if its result was known.
    share
        The batch's share in the estimate.
    """

    prediction: Prediction
    inclusion: Floats
    rows: Integers
    share: float


@dataclass(frozen=True, eq=False)
class Correction:
    """One event in a pool, as its batches measure it.

    Attributes
    ----------
    before
        For each batch, each sample's probability of being in the event, as it was then known.
    after
        The same once all the batches have been analysed, and so 0 or 1 in their rows.
    noise
        The variance of each sample's 0 or 1 that is then left.
    """

    weights: Weights
    batches: Sequence[Batch]
    before: Sequence[Floats]
    after: Floats
    noise: Floats

    @cached_property
    def values(self) -> Floats:
        """An unbiased stand-in for every sample's 0 or 1."""
        values = np.zeros(self.after.size)
        for batch, predicted, errors in zip(self.batches, self.before, self._errors, strict=True):
            values += batch.share * predicted
            values[batch.rows] += batch.share * errors
        return values

    @cached_property
    def expected_variances(self) -> Floats:
        """The variance that the draws give each stand-in, if the last surrogate is right."""
        variances, after = np.zeros(self.after.size), self.after
        for batch, predicted in zip(self.batches, self.before, strict=True):
            inclusion = batch.inclusion
            odds = np.divide(1 - inclusion, inclusion, np.zeros(after.size), where=inclusion > 0)
            variances += batch.share**2 * odds * (self.noise + (after - predicted) ** 2)
        return variances

    def covariance(self, factors: Floats) -> Floats:
        """The covariance that the draws give to ``factors @ values``, for some rows of factors.

        Evenly spaced draws cancel an error that varies smoothly along their order, so their scatter
        is taken from the differences between neighbours. A few rare, large terms make up much of
        it, and the draws mostly show less than there is. In each direction the covariance is
        therefore the larger of theirs and what the surrogate expects.
        """
        parts = []
        for batch, errors in zip(self.batches, self._errors, strict=True):
            terms, count = batch.share * factors[:, batch.rows] * errors, batch.rows.size
            terms *= np.sqrt(1 - batch.inclusion[batch.rows])
            parts.append((terms - np.roll(terms, 1, axis=1)) / np.sqrt(2) if count > 1 else terms)
        terms = np.hstack(parts)
        seen = terms @ terms.T
        excess, directions = np.linalg.eigh((factors * self.expected_variances) @ factors.T - seen)
        return np.asarray(seen + (directions * np.maximum(excess, 0.0)) @ directions.T)

    def moments(self, given: Booleans | None = None) -> tuple[float, float]:
        """The probability, and its variance from both samplings."""
        value, of_pool, basis = self.weights.moments(self.values, self.after, given)
        factors = self.weights.values / (self.after.size * basis)
        of_draws = self.covariance((factors if given is None else factors * given)[None])
        return value, of_pool + float(of_draws[0, 0])

    def estimate(self, given: Booleans | None = None) -> Estimate:
        """The probability with its interval, among all samples or among those ``given``."""
        value, variance = self.moments(given)
        half_width = 1.96 * np.sqrt(variance)
        low, high = value - half_width, value + half_width
        return Estimate(*np.clip([value, low, high], 0.0, 1.0).tolist())

    @cached_property
    def _errors(self) -> list[Floats]:
        """For each batch, the surrogate's error in each of its samples over that one's chance."""
        return [
            (self.after[batch.rows] - predicted[batch.rows]) / batch.inclusion[batch.rows]
            for batch, predicted in zip(self.batches, self.before, strict=True)
        ]
