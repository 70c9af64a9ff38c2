"""The accuracy of a surrogate on samples that it was not trained on."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fastfrag_surrogates.arrays import Booleans, Floats

_NINETY_PERCENT = 1.6448536269514722


@dataclass(frozen=True, eq=False)
class Validation:
    """The errors of cross-validation for each output, over the samples that are not censored.

    ``coverage`` is the share of them within their 90% intervals.
    """

    r_squared: Floats
    rmse: Floats
    coverage: Floats

    @classmethod
    def of(cls, y: Floats, censored: Booleans, mean: Floats, std: Floats) -> Self:
        """The errors of predictions of held-out samples. All four are samples by outputs."""
        exact = np.where(censored, np.nan, y)
        squares, spread = np.nanmean((exact - mean) ** 2, axis=0), np.nanvar(exact, axis=0)
        within = (np.abs(exact - mean) <= _NINETY_PERCENT * std).sum(axis=0)
        unexplained = np.divide(squares, spread, out=np.zeros_like(spread), where=spread > 0)
        return cls(1 - unexplained, np.sqrt(squares), within / np.isfinite(exact).sum(axis=0))
