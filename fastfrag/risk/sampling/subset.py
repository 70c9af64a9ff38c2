"""Subset simulation of a user's own limit-state function."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator
from scipy.special import stdtrit

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.risk.sampling.levels import Levels, descend
from fastfrag.schema import Number, Spec, Whole, error_at
from fastfrag.uncertainty.estimate import Estimate, proportion, skewed
from fastfrag.uncertainty.vectors import Vectors

if TYPE_CHECKING:
    import pandas as pd

_LEAST_CHAINS = 5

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

    def as_arguments(self) -> dict[str, Any]:
        """Those of `descend`."""
        return {
            "size": self.samples,
            "share": self.level_probability,
            "most_levels": self.max_levels,
        }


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
        """The levels."""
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

    ``limit_state`` takes samples by ``dimension``, and returns a margin for each.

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

    levels = descend(margin, dimension, seed, **settings.as_arguments())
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


def level_estimate(levels: Levels, exceeded: Floats) -> Estimate:
    """The probability of an event that lies towards failure, from each sample's 0 or 1."""
    last, value = levels.each[-1], float(np.mean(levels.weights() * exceeded))
    chains = last.seeds.size
    if len(levels.each) == 1 or exceeded.all():
        return proportion(round(exceeded[: last.margins.size].sum()), last.margins.size)
    if value == 0:
        whole = level_estimate(levels, np.repeat(np.eye(len(levels.each))[-1], last.margins.size))
        return Estimate(0.0, 0.0, whole.high * proportion(0, chains).high)
    return skewed(value, levels.variance(exceeded), float(stdtrit(chains - 1, 0.975)))
