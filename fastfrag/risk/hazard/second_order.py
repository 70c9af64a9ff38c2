"""The hazard curve ``H(s) = k0 exp(-k1 ln s - k2 ln^2 s)``, and its closed form of risk."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from fastfrag.arrays import Floats

# Outside these annual rates a curve flattens or is cut off, and adds little to a building's risk.
_FITTED_RATES = (1e-6, 0.05)


class SecondOrder(NamedTuple):
    """The three coefficients of a second-order hazard curve."""

    k0: float
    k1: float
    k2: float

    @classmethod
    def fitted(cls, intensity: Floats, rate: Floats) -> Self:
        """The least-squares fit in logarithms; a power law if the points bend upwards."""
        within = (rate >= _FITTED_RATES[0]) & (rate <= _FITTED_RATES[1])
        if np.unique(rate[within]).size >= 3:
            intensity, rate = intensity[within], rate[within]
        x, y = np.log(intensity), np.log(rate)
        bend, slope, level = np.polyfit(x, y, 2) if x.size > 2 else (1.0, 0.0, 0.0)
        if bend > 0:
            bend, (slope, level) = 0.0, np.polyfit(x, y, 1)
        return cls(float(np.exp(level)), float(-slope), abs(float(bend)))

    def rate(self, intensity: ArrayLike) -> Floats:
        """The annual rate of exceeding each intensity: equation (17) of Bosco et al. (2023)."""
        x = np.log(intensity)
        return np.asarray(self.k0 * np.exp(-self.k1 * x - self.k2 * x**2))

    def intensity(self, rate: Floats) -> Floats:
        """The inverse of `rate` on the falling branch; NaN above the curve's top."""
        drop = np.log(self.k0 / rate)
        if self.k2 < 1e-9:
            return np.asarray(np.exp(drop / self.k1))
        square = self.k1**2 + 4 * self.k2 * drop
        root = np.sqrt(np.where(square >= 0, square, np.nan))
        return np.asarray(np.exp((root - self.k1) / (2 * self.k2)))

    def annual_rate(self, median: ArrayLike, beta: ArrayLike) -> Floats:
        """Vamvatsikos's (2013) closed form for a lognormal fragility."""
        x, variance = np.log(median), np.square(beta)
        p = 1 / (1 + 2 * self.k2 * variance)
        exponent = p * (0.5 * self.k1**2 * variance - self.k1 * x - self.k2 * x**2)
        return np.asarray(self.k0 * np.sqrt(p) * np.exp(np.minimum(exponent, 600)))
