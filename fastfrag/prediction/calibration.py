"""Intervals whose widths come from the errors on recordings that were left out."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import stdtr, stdtrit

from fastfrag.arrays import Floats

_KNOTS = 24
#: The width of the window over which errors are compared, as a share of the predictions' own
#: spread; and the number of errors that the overall ratio counts for in each window.
_WINDOW, _TRUST = 0.5, 5.0


@dataclass(frozen=True, eq=False)
class Calibration:
    """Factors on a regression's own standard deviation.

    Attributes
    ----------
    knots, factors
        The root-mean-square ratio of error to standard deviation, at some predicted means. A
        building scatters little while it is elastic, and much as it nears collapse.
    scores
        The sizes of the errors over their calibrated standard deviations, in rising order.
    recordings
        The number of recordings that the errors came from.
    """

    knots: Floats
    factors: Floats
    scores: Floats
    recordings: Floats

    @classmethod
    def of(cls, mean: Floats, ratios: Floats, recordings: int) -> Self:
        """Calibrate on held-out means, and their errors' ``ratios`` to the standard deviations."""
        squares, width = ratios**2, _WINDOW * mean.std() + 1e-9

        def factors(at: Floats, leave_own: bool) -> Floats:
            near = np.exp(-0.5 * ((at[:, None] - mean) / width) ** 2)
            if leave_own:
                np.fill_diagonal(near, 0.0)
            total = near @ squares + _TRUST * squares.mean()
            return np.asarray(np.sqrt(total / (near.sum(axis=1) + _TRUST)) + 1e-9)

        knots = np.linspace(mean.min(), mean.max() + 1e-9, _KNOTS)
        # An error is scored by the factor of the others, as a new one will be.
        scores = np.sort(np.abs(ratios) / factors(mean, True))
        return cls(knots, factors(knots, False), scores, np.array(float(recordings)))

    def spread(self, mean: Floats, std: Floats) -> Floats:
        """The calibrated standard deviations."""
        return std * np.interp(mean, self.knots, self.factors)

    def chance_above(self, distance: Floats) -> Floats:
        """The probability of an error above so many calibrated standard deviations.

        Like `reach`, it takes the heavier of the scores' own tail and Student's.
        """
        size = np.abs(distance)
        observed = (1 - np.searchsorted(self.scores, size) / self.scores.size) / 2
        tail = np.maximum(observed, stdtr(self._freedoms, -size))
        return np.asarray(np.where(distance > 0, tail, 1 - tail))

    @property
    def _freedoms(self) -> float:
        return max(float(self.recordings) - 1, 1.0)

    def reach(self, confidence: float) -> float:
        """How many calibrated standard deviations an interval extends to either side.

        It is the scores' own quantile, raised for the number of recordings as in conformal
        prediction, but no less than Student's: few errors say little of their tail.
        """
        count = float(self.recordings)
        observed = np.quantile(self.scores, min(confidence * (1 + 1 / count), 1.0))
        return float(max(observed, stdtrit(self._freedoms, (1 + confidence) / 2)))
