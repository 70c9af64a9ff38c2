"""Boore and Joyner's (1997) site amplification, without the decay that kappa describes."""

from typing import Literal, TypeAlias, get_args

import numpy as np

from fastfrag.arrays import Floats

SiteClass: TypeAlias = Literal["rock", "C", "soil", "D"]
#: The shear-wave velocity of each class's top 30 m, in m/s.
VS30: dict[SiteClass, float] = {"rock": 620.0, "C": 520.0, "soil": 310.0, "D": 255.0}

_TABLE = np.array(
    [
        # Hz   rock     C  soil     D
        [0.01, 1.00, 1.00, 1.00, 1.00],
        [0.09, 1.10, 1.21, 1.34, 1.43],
        [0.16, 1.18, 1.32, 1.57, 1.71],
        [0.51, 1.42, 1.59, 2.24, 2.51],
        [0.84, 1.58, 1.77, 2.57, 2.92],
        [1.25, 1.74, 1.96, 2.76, 3.10],
        [2.26, 2.06, 2.25, 2.98, 3.23],
        [3.17, 2.25, 2.42, 2.95, 3.18],
        [6.05, 2.58, 2.70, 3.05, 3.18],
        [16.6, 3.13, 3.25, 3.18, 3.18],
        [61.2, 4.00, 4.15, 3.21, 3.18],
    ]
)


def amplification(site_class: SiteClass, frequency: Floats) -> Floats:
    """The amplification at each frequency, interpolated in logarithms and held at the ends."""
    table = np.log(_TABLE)
    column = 1 + get_args(SiteClass).index(site_class)
    log_frequency = np.log(np.maximum(frequency, _TABLE[0, 0]))
    return np.asarray(np.exp(np.interp(log_frequency, table[:, 0], table[:, column])))
