"""The correlation of spectral accelerations at two periods."""

import numpy as np

from fastfrag.arrays import Floats


def baker_jayaram(periods: Floats) -> Floats:
    """The correlation matrix of Baker and Jayaram (2008), which holds from 0.01 to 10 s."""
    short, long = np.minimum.outer(periods, periods), np.maximum.outer(periods, periods)
    c1 = 1 - np.sin(0.366 * np.log(long / np.maximum(short, 0.109)))
    gate = 1 - 1 / (1 + np.exp(100 * np.minimum(long, 0.2) - 5))
    c2 = np.where(long < 0.2, 1 - 0.105 * gate * (long - short) / (long - 0.0099), 0.0)
    c3 = np.where(long < 0.109, c2, c1)
    c4 = c1 + 0.5 * (np.sqrt(np.abs(c3)) - c3) * (1 + np.cos(np.pi * short / 0.109))
    cases = [long < 0.109, short > 0.109, long < 0.2]
    return np.asarray(np.select(cases, [c2, c1, np.minimum(c2, c4)], c4))
