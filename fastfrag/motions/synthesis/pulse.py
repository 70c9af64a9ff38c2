"""Occurrence and size of the velocity pulse. The equations are those of Sonwani et al. (2021)."""

import numpy as np
from scipy.special import expit

from fastfrag.arrays import Floats


def rupture_length(magnitude: Floats, error: Floats) -> Floats:
    """The rupture length in km, after Wells and Coppersmith (1994), as given under (A4)."""
    return 10 ** (-3.55 + 0.74 * magnitude + error)


def probability(distance: Floats, length: Floats) -> Floats:
    """The probability of a pulse by equation (A4), Shahi and Baker's (2011) strike-slip model.

    A quarter of the rupture's length is taken to run towards the site.
    """
    return np.asarray(expit(-(0.642 + 0.167 * distance - 0.075 * length / 4)))


def amplitude(distance: Floats, error: Floats, as_printed: bool) -> Floats:
    """The pulse's amplitude in m/s by equation (A3): 0.9 times the peak ground velocity.

    The paper prints the 0.9 inside the exponent, which would make the result depend on the unit.
    """
    log_velocity = 2.04 - 0.032 * distance + error  # of cm/s
    return 0.01 * (10 ** (0.9 * log_velocity) if as_printed else 0.9 * 10**log_velocity)


def period(magnitude: Floats, error: Floats) -> Floats:
    """The pulse's period in s by equation (A3), after Mavroeidis and Papageorgiou (2003)."""
    return 10 ** (-2.9 + 0.5 * magnitude + error)
