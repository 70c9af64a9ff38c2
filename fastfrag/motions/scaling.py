"""The factors that bring motions to a level of an intensity measure."""

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import Library


def check_scalable(measure: Measure) -> None:
    """Refuse a measure that scaling leaves as it is."""
    if measure.kind == "D":
        raise InputError(f"scaling a motion does not change its {measure}; choose another measure")


def factors_to(library: Library, measure: Measure, intensities: Floats, levels: Floats) -> Floats:
    """The scale factor that brings each motion from its intensity to its entry of ``levels``."""
    factors = (levels / intensities) ** (0.5 if measure.kind == "Arias" else 1.0)
    if measure.option("strength") is None:
        return np.asarray(factors)
    # The displacement of an oscillator of fixed strength is not in proportion to the motion.
    low, high = np.log(factors) - 5, np.log(factors) + 5
    for _ in range(16):
        middle = (low + high) / 2
        under = library.measure([measure], np.exp(middle))[:, 0] < levels
        low, high = np.where(under, middle, low), np.where(under, high, middle)
    return np.asarray(np.exp((low + high) / 2))
