"""Hazard curves, and the annual rate at which a fragility is exceeded under one."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr

from fastfrag.arrays import Booleans, Floats, finite_floats
from fastfrag.errors import InputError, some
from fastfrag.motions.intensity import Measure
from fastfrag.risk.hazard.second_order import SecondOrder

# Rounding and simulation make a curve rise by a few percent. More than this is a wrong table.
_LARGEST_RISE = 0.1


@dataclass(frozen=True, eq=False)
class HazardCurve:
    """Annual rates at which intensities are exceeded: a power law between the points.

    Accelerations are in g, and other measures in SI. The first and the last piece are continued
    beyond the ends.

    Attributes
    ----------
    intensity, rate
        The points, in the order of rising intensity.
    ceiling
        The intensity at which the source's rate is zero, if it gives one; else infinite.
    measure, site
        The intensity measure and the site as the source or the user states them, or None.
    stated
        Whether the source itself names the measure.
    coefficients
        ``(k0, k1, k2)`` of a second-order curve, which then stands in place of the points.
    warnings
        What the user should know about how this curve was chosen and read.
    converted_from
        The source's unit of intensity, where it is not the curve's.
    """

    intensity: Floats
    rate: Floats
    ceiling: float = np.inf
    measure: Measure | None = None
    site: str | None = None
    stated: bool = False
    warnings: list[str] = field(default_factory=list)
    coefficients: SecondOrder | None = None
    converted_from: str | None = None

    @classmethod
    def from_points(
        cls,
        intensity: ArrayLike,
        rate: ArrayLike,
        source: str = "the curve",
        places: Sequence[str] = (),
    ) -> Self:
        """The curve through a table's points, which are checked and put in order.

        Parameters
        ----------
        intensity, rate
            The intensities, and the annual rates at which they are exceeded. A rate that is up to
            10% above an earlier one is lowered to it, with a warning.
        source, places
            For messages: the table's name, and where in it each point stands.

        Examples
        --------
        >>> round(HazardCurve.from_points([0.1, 1.0], [1e-2, 1e-4]).intensity_at(1000), 3)
        0.316
        """
        x, y = finite_floats(intensity, "intensity"), finite_floats(rate, "rate")
        if x.ndim != 1 or x.shape != y.shape:
            raise InputError(f"{source}: has {x.size} intensities but {y.size} rates")
        order = np.argsort(x, kind="stable")
        x, y = x[order], y[order]
        falling = np.minimum.accumulate(y)

        def place(at: int) -> str:
            return places[order[at]] if places else f"point {order[at] + 1}"

        def refuse_any(wrong: Booleans, cause: str, hint: str = "") -> None:
            if wrong.any():
                at = int(wrong.argmax())
                raise InputError(f"{source}, {place(at)}: {cause} ({y[at]:g} at {x[at]:g}){hint}")

        refuse_any((x < 0) | (y < 0), "intensities and rates cannot be negative")
        refuse_any((x > 1e12) | ((x > 0) & (x < 1e-12)), "this is beyond any intensity")
        refuse_any(np.diff(x, prepend=-1) == 0, "this intensity is given twice")
        hint = "; return periods need a heading" if y.size and y[0] > 1 else ""
        too_steep = y / (1 + _LARGEST_RISE) > falling
        refuse_any(too_steep, "the annual rate of exceedance rises with the intensity", hint)
        kept = (x > 0) & (y > 0)
        if kept.sum() < 2 or falling[kept][0] == falling[kept][-1]:
            raise InputError(f"{source}: needs at least two different positive rates")
        rises = [
            f"{place(at)} rises by {100 * (y[at] / falling[at] - 1):.2g}%"
            for at in np.flatnonzero(y > falling).tolist()
        ]
        warnings = [f"The hazard curve is flattened where {some(rises)}"] if rises else []
        ceiling = float(x[y == 0].min(initial=np.inf))
        return cls(x[kept], falling[kept], ceiling, warnings=warnings)

    @classmethod
    def second_order(cls, k0: float, k1: float, k2: float) -> Self:
        """The curve ``k0 exp(-k1 ln s - k2 ln^2 s)``, equation (17) of Bosco et al. (2023)."""
        if not (0 < k0 < 1e6 and 0 <= k2 < 100 and abs(k1) < 100 and (k1 > 0 or k2 > 1e-6)):
            raise InputError(f"k0 = {k0}, k1 = {k1} and k2 = {k2} do not give a falling curve")
        fit, rates = SecondOrder(k0, k1, k2), np.geomspace(1.0, 1e-9, 46)
        levels = fit.intensity(rates)
        known = np.isfinite(levels)
        return replace(cls.from_points(levels[known], rates[known]), coefficients=fit)

    def fitted(self) -> Self:
        """The second-order curve that fits the points between annual rates of 0.05 and 1e-6."""
        fit = SecondOrder.fitted(self.intensity, self.rate)
        return replace(self, coefficients=fit, ceiling=np.inf)

    def rate_at(self, intensity: ArrayLike) -> Floats:
        """The annual rate at which each intensity is exceeded."""
        intensity = np.asarray(intensity, dtype=np.float64)
        if self.coefficients is not None:
            return self.coefficients.rate(intensity)
        x, y = np.log(self.intensity), np.log(self.rate)
        at = np.clip(np.searchsorted(x, np.log(intensity)) - 1, 0, x.size - 2)
        slope = np.diff(y)[at] / np.diff(x)[at]
        rate = np.exp(np.minimum(y[at] + slope * (np.log(intensity) - x[at]), 600))
        return np.where(intensity > self.ceiling, 0.0, rate)

    def intensity_at(self, return_period: float) -> float:
        """The intensity that is exceeded once in so many years. The curve must reach that far."""
        rate = 1 / return_period if return_period else np.inf
        if not self.rate[-1] * (1 - 1e-9) <= rate <= self.rate[0] * (1 + 1e-9):
            raise InputError(
                f"a return period of {return_period:g} years is outside the hazard curve, which "
                f"runs from {1 / self.rate[0]:.4g} to {1 / self.rate[-1]:.4g}"
            )
        fitted = self.coefficients and float(self.coefficients.intensity(np.array(rate)))
        if fitted and np.isfinite(fitted):
            return fitted
        return float(np.exp(np.interp(-np.log(rate), -np.log(self.rate), np.log(self.intensity))))

    def annual_rate(self, median: ArrayLike, beta: ArrayLike) -> Floats:
        """The rate of exceeding lognormal capacities, integrated exactly piece by piece.

        It is the integral of the fragility over the hazard curve, as in Haindl (2020), chapter 6.
        """
        if self.coefficients is not None:
            return self.coefficients.annual_rate(median, beta)
        return np.asarray(self._pieces(median, beta).sum(axis=-1))

    def extrapolated_share(self, median: float, beta: float) -> float:
        """The share of the rate that comes from intensities outside the curve's points."""
        pieces = self._pieces(median, beta)
        # By parts, these turn an integral over capacities into one over intensities.
        ends = self.rate[[0, -1]] * ndtr(np.log(self.intensity[[0, -1]] / median) / beta)
        outside = pieces[0] - ends[0] + pieces[-1] + ends[1]
        return float(np.clip(outside / pieces.sum(), 0, 1)) if pieces.sum() > 0 else 1.0

    def _pieces(self, median: ArrayLike, beta: ArrayLike) -> Floats:
        """The integral of rate times the capacity's density, under, between and over the points."""
        x, log_rate = np.log(self.intensity), np.log(self.rate)
        slopes = -np.diff(log_rate) / np.diff(x)
        slope = np.concatenate([slopes[:1], slopes, slopes[-1:]])
        anchor = np.concatenate([[0], np.arange(x.size)])
        edges = np.concatenate([[-np.inf], x, [np.log(self.ceiling)]])
        centre, spread = np.log(median)[..., None], np.asarray(beta)[..., None]
        low, high = ((e - centre) / spread + slope * spread for e in (edges[:-1], edges[1:]))
        # In logarithms and from the nearer tail, since steep pieces pair huge and tiny factors.
        flip = low > 0
        inner, outer = log_ndtr(np.where(flip, -low, high)), log_ndtr(np.where(flip, -high, low))
        scale = log_rate[anchor] - slope * (centre - x[anchor]) + 0.5 * (slope * spread) ** 2
        return np.asarray(np.exp(np.minimum(scale + inner, 700)) * -np.expm1(outer - inner))
