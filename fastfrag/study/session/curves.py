"""Putting arrays into the results."""

import numpy as np
from numpy.typing import ArrayLike

from fastfrag.results import Curve


def listed(values: ArrayLike) -> list[float]:
    """Five digits are enough for a figure, and keep ``results.json`` small."""
    return [float(f"{value:.5g}") for value in np.asarray(values, dtype=float).tolist()]


def curve(name: str, x: ArrayLike, y: ArrayLike, *band: ArrayLike) -> Curve:
    """A curve, with the low and high ends of its band if they are given."""
    low, high = map(listed, band) if band else (None, None)
    return Curve(name=name, x=listed(x), y=listed(y), low=low, high=high)
