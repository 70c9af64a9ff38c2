"""The surrogate of one positive response, on a scale and with a spread that suit it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag_surrogates.choice import Kind, fit_surrogate
from fastfrag_surrogates.surrogate import Surrogate

#: The logarithm of a response that is zero.
LEAST_LOG = float(np.log(1e-9))
_KNOTS = 24
#: The width of the window over which errors are compared with their spread, as a share of the
#: predictions' own spread; and the number of errors that the surrogate's own opinion counts for.
_WINDOW, _TRUST = 0.35, 2.0


def floored(logs: Floats, floor: float | Floats) -> Floats:
    """The logarithm of (x + floor) / (1 + floor), from that of x.

    A residual drift is often nearly zero, and its plain logarithm is then all noise.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(np.logaddexp(logs, np.log(floor)) - np.log1p(floor))


def unfloored(values: Floats, floor: float) -> Floats:
    """The inverse of `floored`. What lies below the floor is all but zero."""
    if not floor:
        return values
    return np.log(np.maximum((1 + floor) * np.exp(values) - floor, np.exp(LEAST_LOG)))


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
        return cls(
            surrogate, floor, knots, np.sqrt((near @ squares + _TRUST) / (near.sum(1) + _TRUST))
        )

    def predict(self, features: Floats) -> tuple[Floats, Floats]:
        """The means and the standard deviations, on the scale of `floored`."""
        mean, std = self.surrogate.predict(features, True)
        return mean, std * np.interp(mean, self.knots, self.factors)
