"""The surrogate of one positive response, on a scale and with a spread that suit it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import expit

from fastfrag.arrays import Booleans, Floats
from fastfrag.fragility.limit_states import LEAST_RATIO
from fastfrag_surrogates.choice import Kind, fit_surrogate
from fastfrag_surrogates.surrogate import Surrogate

#: The logarithm of a response that is zero.
LEAST_LOG = float(np.log(LEAST_RATIO))
_KNOTS = 24
#: The width of the window over which errors are compared with their spread, as a share of the
#: predictions' own spread; and the number of errors that the surrogate's own opinion counts for.
_WINDOW, _TRUST = 0.35, 2.0
#: Cross-validation flatters a surrogate whose inputs' weights have seen every sample. With n
#: samples, the errors of new ones are about 1 + _FLATTERY / n times as large.
_FLATTERY = 20.0


def chance_above(scores: Floats) -> Floats:
    """The probability that a response exceeds what lies so many standard deviations below its mean.

    The errors of surrogates of frames have heavier tails than a normal, so these are logistic.
    """
    return np.asarray(expit(np.pi / np.sqrt(3) * scores))


def floored(logs: Floats, floor: float | Floats) -> Floats:
    """The logarithm of (x + floor) / (1 + floor), from that of x.

    A residual drift is often nearly zero, and its plain logarithm is then all noise.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(np.logaddexp(logs, np.log(floor)) - np.log1p(floor))


def unfloored(values: Floats, floor: float | Floats) -> Floats:
    """The inverse of `floored`. What lies below the floor is all but zero."""
    plain = (1 + floor) * np.exp(np.minimum(values, 700.0)) - floor
    return np.where(np.asarray(floor) > 0, np.log(np.maximum(plain, np.exp(LEAST_LOG))), values)


@dataclass(frozen=True, eq=False)
class Regression:
    """A ``surrogate`` of a `floored` logarithm.

    A response scatters little while a building is elastic, and much as it nears collapse. So the
    surrogate's spread is multiplied by ``factors``, which hold at the predicted means ``knots``.
    """

    surrogate: Surrogate
    floor: float
    knots: Floats
    factors: Floats

    @classmethod
    def fitted(
        cls, features: Floats, logs: Floats, stopped: Booleans, floor: float, kind: Kind
    ) -> Self:
        """Fit to the response's logarithms, which are NaN if unknown and bounds if ``stopped``."""
        known = np.isfinite(logs)
        # Where nearly all stopped, their bounds are the best that there is to learn from.
        bounds = stopped[known] & (np.sum(known & ~stopped) >= 3)
        values = floored(logs[known], floor)
        surrogate = fit_surrogate(features[known], values, bounds, kind=kind, weigh_inputs=True)
        mean, std = (each[~bounds, 0] for each in surrogate.held_out_)
        knots = np.linspace(mean.min(), mean.max() + 1e-9, _KNOTS)
        near = np.exp(-0.5 * ((knots[:, None] - mean) / (_WINDOW * mean.std() + 1e-9)) ** 2)
        squares = ((values[~bounds] - mean) / std) ** 2
        factors = np.sqrt((near @ squares + _TRUST) / (near.sum(axis=1) + _TRUST))
        if surrogate.kind == "gaussian-process":
            factors *= 1 + _FLATTERY / max(mean.size, _FLATTERY)
        return cls(surrogate, floor, knots, factors)

    def is_noisier_below(self, level: float) -> bool:
        """Whether the held-out predictions under a level are clearly less sure than those above."""
        mean, std = (each[:, 0] for each in self.surrogate.held_out_)
        std, below = std * np.interp(mean, self.knots, self.factors), mean < level
        return bool(
            3 <= below.sum() <= below.size - 3 and std[below].mean() > 1.2 * std[~below].mean()
        )

    def predict(self, features: Floats) -> tuple[Floats, Floats]:
        """The means and the standard deviations, on the scale of `floored`."""
        mean, std = self.surrogate.predict(features, True)
        return mean, std * np.interp(mean, self.knots, self.factors)
