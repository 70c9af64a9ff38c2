"""An estimate with its 95% interval."""

import math
from typing import NamedTuple

from scipy.special import betaincinv

# The factors from an estimate beyond which an end of its interval is no bound.
_FARTHEST_ABOVE, _FARTHEST_BELOW = 1e3, 1e6


class Estimate(NamedTuple):
    """A value and its 95% interval.

    Attributes
    ----------
    value
        The point estimate.
    low, high
        The ends of the interval.
    """

    value: float
    low: float
    high: float


def meaningful_ends(value: float, low: float, high: float) -> tuple[float, float | None]:
    """The ends of a median's, a dispersion's or a rate's interval: 0 and None for no bound.

    Nearly flat resamples of a few analyses put an end anywhere. A small upper end is kept however
    far it is from the value, since it still shows that a rate is small.
    """
    is_open = high > max(_FARTHEST_ABOVE * value, 1.0)
    return 0.0 if low < value / _FARTHEST_BELOW else low, None if is_open else high


def proportion(hits: int, trials: int) -> Estimate:
    """Jeffreys's interval for a binomial proportion, and the exact bound at 0 or all hits."""
    if hits in (0, trials):
        bound = 0.025 ** (1 / trials)
        return Estimate(1.0, bound, 1.0) if hits else Estimate(0.0, 0.0, 1 - bound)
    low, high = betaincinv(hits + 0.5, trials - hits + 0.5, [0.025, 0.975])
    return Estimate(hits / trials, float(low), float(high))


def lognormal_estimate(value: float, variance: float, quantile: float) -> Estimate:
    """The interval of a probability whose estimate is unbiased and lognormal."""
    spread = math.log1p(variance / value**2)
    low, high = (value * math.exp(spread / 2 + side * quantile * spread**0.5) for side in (-1, 1))
    return Estimate(min(value, 1.0), min(low, value, 1.0), min(high, 1.0))
