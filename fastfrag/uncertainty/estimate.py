"""An estimate with its 95% interval."""

import math
from typing import NamedTuple

from scipy.special import betaincinv


class Estimate(NamedTuple):
    """A value and its 95% interval."""

    value: float
    low: float
    high: float


def proportion(hits: int, trials: int) -> Estimate:
    """Jeffreys's interval for a binomial proportion, and the exact bound at 0 or all hits."""
    if hits in (0, trials):
        bound = 0.025 ** (1 / trials)
        return Estimate(1.0, bound, 1.0) if hits else Estimate(0.0, 0.0, 1 - bound)
    low, high = betaincinv(hits + 0.5, trials - hits + 0.5, [0.025, 0.975])
    return Estimate(hits / trials, float(low), float(high))


def skewed(value: float, variance: float, quantile: float) -> Estimate:
    """The interval of a probability whose estimate is unbiased and lognormal."""
    spread = math.log1p(variance / value**2)
    low, high = (value * math.exp(spread / 2 + side * quantile * spread**0.5) for side in (-1, 1))
    return Estimate(min(value, 1.0), min(low, value, 1.0), min(high, 1.0))
