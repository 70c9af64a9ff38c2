"""Fragility curves with their uncertainty."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri

from fastfrag.arrays import Floats
from fastfrag.fragility.resampling import DRAWS, Replicates
from fastfrag.uncertainty.estimate import Estimate

_WIDEST_MEDIANS = 100.0
_LARGEST_BETA = 5.0


class NotIdentifiableError(Exception):
    """The data do not determine a curve. The message says why.

    ``bounds`` are intensities that the median lies above and below, or None for an open side.
    ``remedy`` says what would determine the curve, and ``levels`` are the stripes that it adds.
    """

    def __init__(
        self,
        reason: str,
        bounds: tuple[float | None, float | None] = (None, None),
        remedy: str = "",
        levels: Sequence[float] = (),
    ):
        self.reason, self.levels = reason, list(levels)
        self.bounds = low, high = bounds
        named = ("above", low), ("below", high)
        sides = [f"{word} {x:.3g}" for word, x in named if x is not None]
        message = f"{reason}; the median lies {' and '.join(sides)}" if sides else reason
        super().__init__(f"{message}. {remedy}" if remedy else message)


@dataclass(frozen=True, eq=False)
class Fragility:
    """A curve ``P(exceeded | intensity) = Phi(ln(intensity / median) / beta)``, in replicates.

    Any quantity that is computed from each replicate gets its interval from ``replicates``.

    Attributes
    ----------
    shape
        For a curve that is not lognormal: from intensities to replicates by probabilities. Its
        median is then where it reaches 50%, and its beta half the log distance from 16% to 84%.
    """

    medians: Floats
    betas: Floats
    replicates: Replicates
    shape: Callable[[Floats], Floats] | None = None

    @property
    def median(self) -> Estimate:
        """The median with its interval."""
        return self._in_logarithms(self.medians)

    @property
    def beta(self) -> Estimate:
        """The dispersion with its interval."""
        return self._in_logarithms(self.betas)

    def probabilities(self, intensity: Floats) -> Floats:
        """The probabilities of exceedance, as replicates by intensities."""
        if self.shape is not None:
            return self.shape(intensity)
        return np.asarray(ndtr(np.log(intensity / self.medians[:, None]) / self.betas[:, None]))

    def band(self, intensity: Floats) -> Floats:
        """Rows of the probability at each intensity, and of its interval's ends."""
        values = self.probabilities(intensity)
        drawn = np.nanpercentile(values[1 : 1 + DRAWS], [2.5, 97.5], axis=0)
        low, high = np.minimum(drawn[0], values[0]), np.maximum(drawn[1], values[0])
        return np.array([values[0], low, high])

    def best(self) -> Self:
        """The estimate without its replicates."""
        shape = self.shape
        first = None if shape is None else lambda intensity: shape(intensity)[:1]
        return replace(self, medians=self.medians[:1], betas=self.betas[:1], shape=first)

    def adjusted(self, *, divisor: float = 1.0, dispersion: float = 0.0) -> Self:
        """The lognormal curve with its median divided, and a dispersion added in quadrature.

        The sum in quadrature is equation (31) of Bosco et al. (2023).
        """
        betas = np.hypot(self.betas, dispersion)
        return replace(self, medians=self.medians / divisor, betas=betas, shape=None)

    def averaged(self, shifts: Floats, weights: Floats) -> Self:
        """The weighted mean of this curve moved by each of ``shifts`` in ln intensity."""

        def shape(intensity: Floats) -> Floats:
            moved = zip(np.exp(shifts).tolist(), weights.tolist(), strict=True)
            terms = (w * self.probabilities(intensity / x) for x, w in moved if w > 1e-9)
            return np.asarray(sum(terms))

        half_range = 3 * np.sqrt(self.betas[0] ** 2 + weights @ shifts**2)
        logs = np.log(self.medians)
        grid = np.linspace(np.nanmin(logs) - half_range, np.nanmax(logs) + half_range, 200)
        scores = ndtri(np.clip(shape(np.exp(grid)), 1e-12, 1 - 1e-12))
        low, middle, high = np.array([np.interp([-1, 0, 1], row, grid) for row in scores]).T
        unknown = np.where(np.isnan(self.medians), np.nan, 1.0)
        medians, betas = unknown * np.exp(middle), unknown * (high - low) / 2
        return replace(self, medians=medians, betas=betas, shape=shape)

    def _in_logarithms(self, values: Floats) -> Estimate:
        # A replicate that is nearly flat can put an end beyond what a number holds.
        logs = np.clip(self.replicates.interval(np.log(values)), -300, 300)
        return Estimate(*np.exp(logs).tolist())


def from_probit_lines(lines: Floats, replicates: Replicates) -> Fragility:
    """Make the curve ``Phi(a + b ln intensity)`` from replicates of ``(a, b)``.

    Draws that do not rise are left out; they may be 2.5% of all at most.
    """
    drawn = lines[1 : 1 + DRAWS, 1]
    if np.isnan(lines[0, 1]) or np.isnan(drawn).mean() > 0.5:
        raise NotIdentifiableError("the analyses do not determine a curve")
    if not lines[0, 1] > 0 or np.mean(drawn[~np.isnan(drawn)] <= 0) > 0.025:
        raise NotIdentifiableError("the response does not clearly rise with the intensity")
    slope = np.where(lines[:, 1] > 0, lines[:, 1], np.nan)
    return Fragility(np.exp(np.clip(-lines[:, 0] / slope, -30, 30)), 1 / slope, replicates)


def wide_interval_warning(median_ratio: float, largest_beta: float) -> list[str]:
    """A warning, if the intervals reach values that no structure has.

    ``median_ratio`` is that of the ends of the median's interval.
    """
    if median_ratio < _WIDEST_MEDIANS and largest_beta < _LARGEST_BETA:
        return []
    return [
        "the analyses barely determine the curve, so the far ends of its intervals, and of any "
        "rate's, say only that there is no bound; add records, and intensities on both sides of "
        "its median"
    ]
