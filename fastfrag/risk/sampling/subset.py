"""Subset simulation (Au and Beck 2001) by adaptive conditional sampling (Papaioannou et al. 2015).

All chains take a step together, so the margin is always found for a batch.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.risk.sampling.levels import Level, Levels, level_estimate
from fastfrag.schema import Number, Spec, Whole, error_at
from fastfrag.uncertainty.chains import ChainVectors, Lineage
from fastfrag.uncertainty.estimate import Estimate
from fastfrag.uncertainty.vectors import Vectors, generator

if TYPE_CHECKING:
    import pandas as pd

#: From vectors to their margins.
Margin: TypeAlias = Callable[[Vectors], Floats]

_LEAST_CHAINS = 5
_ACCEPTANCE_RATE = 0.44  # the share of the moves that the step's size is tuned to

LevelProbability = Annotated[Number, Field(ge=0.01, le=0.5)]
LevelCount = Annotated[Whole, Field(ge=1, le=100)]


class SubsetSettings(Spec):
    """The ``samples`` of a level, the ``level_probability`` of the next, and the most levels."""

    samples: Annotated[Whole, Field(ge=10, le=10_000_000)] = 1000
    level_probability: LevelProbability = 0.1
    max_levels: LevelCount = 20

    @model_validator(mode="after")
    def _enough_chains(self) -> Self:
        if self.samples * self.level_probability < _LEAST_CHAINS - 1e-9:
            least = math.ceil(_LEAST_CHAINS / self.level_probability - 1e-9)
            cause = f"{self.samples} give fewer than {_LEAST_CHAINS} chains; take {least} or more"
            raise error_at("samples", cause)
        return self


@dataclass(frozen=True)
class SubsetResult:
    """A probability of failure.

    Attributes
    ----------
    probability
        ``value``, and ``low`` and ``high`` for its 95% interval. Unless failure was ``reached``,
        the value is 0 and ``high`` is an upper bound.
    thresholds, probabilities
        Each level's largest margin, and the probability of a margin up to that.
    failures
        The failing samples of the last level, by inputs.
    """

    probability: Estimate
    cov: float
    reached: bool
    evaluations: int
    thresholds: Floats
    probabilities: Floats
    failures: Floats

    def to_frame(self) -> "pd.DataFrame":
        """A table with each level's threshold and probability."""
        import pandas as pd

        return pd.DataFrame({"threshold": self.thresholds, "probability": self.probabilities})


def subset_simulation(
    limit_state: Callable[[Floats], ArrayLike],
    dimension: int,
    *,
    samples: int = 1000,
    level_probability: float = 0.1,
    max_levels: int = 20,
    seed: int = 0,
) -> SubsetResult:
    """Find the probability that a function of independent standard normals is zero or less.

    Parameters
    ----------
    limit_state
        A function that takes an array of samples by ``dimension``, and returns a margin for each.
    dimension
        The number of standard normal inputs.
    samples
        The number of samples in each level.
    level_probability
        The probability of each level, given the one before.
    max_levels
        The most levels that are run.
    seed
        The seed of the random numbers.

    Returns
    -------
    SubsetResult
        The probability with its 95% interval, and the levels that led to it.

    Examples
    --------
    >>> found = subset_simulation(lambda x: 4 - x.sum(axis=1) / 10, 100, samples=4000)
    >>> found.probability.low < 3.167e-5 < found.probability.high
    True
    """
    given = {"samples": samples, "level_probability": level_probability, "max_levels": max_levels}
    settings = SubsetSettings.parse(given)
    if not isinstance(dimension, int | np.integer) or dimension < 1:
        raise InputError(f"dimension must be a whole number from 1 up, not {dimension!r}")

    def margin(vectors: Vectors) -> Floats:
        vectors.parameters.flags.writeable = False
        values = np.array(limit_state(vectors.parameters), dtype=np.float64).ravel()
        if values.size != len(vectors):
            raise InputError(
                f"the limit state gave {values.size} values for {len(vectors)} samples"
            )
        if np.isnan(values).any():
            at = np.array2string(vectors.parameters[np.isnan(values).argmax()], threshold=8)
            raise InputError(f"the limit state gave NaN at {at}")
        return values

    levels = run_levels(margin, dimension, seed, settings)
    failed = np.concatenate([level.margins <= 0 for level in levels.each]).astype(np.float64)
    estimate, last = level_estimate(levels, failed), levels.each[-1]
    return SubsetResult(
        estimate,
        levels.variance(failed) ** 0.5 / estimate.value if estimate.value else np.inf,
        estimate.value > 0,
        levels.evaluations,
        np.array([level.threshold for level in levels.each]),
        np.array([level.probability for level in levels.each]),
        last.parameters[last.margins <= 0],
    )


def run_levels(
    margin: Margin, dimension: int, seed: int, settings: SubsetSettings, budget: float = np.inf
) -> Levels:
    """Run one level after another, until the level probability's share of the samples fails.

    The run also ends at ``max_levels``, where the ``budget`` of evaluations does not cover another
    level, or where all margins are equal.
    """
    size, rng, lineage = settings.samples, generator(seed, "subset"), Lineage()
    empty = ChainVectors(seed, "subset", lineage.parents, np.empty((0, dimension)), lineage)
    rows, parameters = lineage.add(np.full(size, -1), 0.0), rng.standard_normal((size, dimension))
    margins = margin(replace(empty, indices=rows, parameters=parameters))
    levels, step = [Level(np.inf, 1.0, rows, margins, parameters, rows, rows)], 0.6
    count = max(round(settings.level_probability * size), 1)
    while len(levels) < settings.max_levels and lineage.parents.size + size - count <= budget:
        threshold = _threshold(levels[-1].margins, count)
        if threshold is None:
            break
        level, step = _next_level(margin, levels[-1], threshold, count, step, empty, rng)
        levels.append(level)
    return Levels(levels, empty)


def _threshold(margins: Floats, count: int) -> float | None:
    """The margin that ``count`` samples reach; None where there is no further to go.

    It lies just under the next sample's, which keeps the product of the levels' shares unbiased.
    Where margins tie, fewer samples reach it, or else all those with the least.
    """
    last, following = np.partition(margins, [count - 1, count])[count - 1 : count + 1].tolist()
    if last <= 0 or margins.min() == margins.max():
        return None
    return max(float(np.nextafter(following, -np.inf)), float(margins.min()))


def _next_level(
    margin: Margin,
    last: Level,
    threshold: float,
    count: int,
    step: float,
    empty: ChainVectors,
    rng: np.random.Generator,
) -> tuple[Level, float]:
    """Run ``count`` chains from the samples below the threshold. Return the tuned step too."""
    size, below = last.margins.size, np.flatnonzero(last.margins <= threshold)
    seeds = np.resize(rng.permutation(below), count)
    samples, margins = np.empty(size, dtype=np.int64), np.empty(size)
    parameters = np.empty_like(last.parameters)
    samples[:count], margins[:count] = last.samples[seeds], last.margins[seeds]
    parameters[:count] = last.parameters[seeds]
    for turn, start in enumerate(range(count, size, count), 1):
        new = slice(start, min(start + count, size))
        old, rho = slice(start - count, new.stop - count), float(np.sqrt(1 - step**2))
        moved = rng.standard_normal(out=parameters[new])
        moved *= step
        moved += rho * parameters[old]
        samples[new] = empty.lineage.add(samples[old], rho)
        margins[new] = margin(replace(empty, indices=samples[new].copy(), parameters=moved.copy()))
        refused = margins[new] > threshold
        for column in (samples, margins, parameters):
            column[new][refused] = column[old][refused]
        gain = min(1.0, count / 20) / np.sqrt(turn)  # few chains say little about the share
        step = min(step * float(np.exp(gain * (1 - refused.mean() - _ACCEPTANCE_RATE))), 1.0)
    probability, chains = last.probability * below.size / size, np.arange(size) % count
    return Level(threshold, probability, samples, margins, parameters, chains, seeds), step
