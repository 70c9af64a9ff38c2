"""Atkinson and Silva's (2000) point source for California.

The corners, the pseudo-depth and the duration stand, unnumbered, in appendix A.1 of Sonwani et al.
(2021). Frequencies are in Hz. A distance is the radial one, their ``R_r``, in km.
"""

import numpy as np

from fastfrag.arrays import Floats

SHEAR_VELOCITY = 3.5  # km/s
_DENSITY = 2.8  # g/cm3
# Radiation pattern 0.55, one horizontal component, free surface; 1e-20 turns km into cm.
_CONSTANT = 1e-20 * 0.55 * 2 / np.sqrt(2) / (4 * np.pi * _DENSITY * SHEAR_VELOCITY**3)


def corners(magnitude: Floats) -> tuple[Floats, Floats, Floats]:
    """The median lower and upper corner frequencies, and the weight of the upper one."""
    return (
        10 ** (2.181 - 0.496 * magnitude),
        10 ** (2.41 - 0.408 * magnitude),
        10 ** (0.605 - 0.255 * magnitude),
    )


def pseudo_depth(magnitude: Floats, as_printed: bool) -> Floats:
    """The pseudo-depth in km, which is 10 at magnitude 7.

    Sonwani et al. print the two coefficients swapped, which gives 0.63 km.
    """
    return 10 ** (0.15 - 0.05 * magnitude if as_printed else -0.05 + 0.15 * magnitude)


def duration(corner_a: Floats, distance: Floats) -> Floats:
    """The median duration of strong motion in s: that of the source plus that of the path."""
    return 0.5 / corner_a + 0.05 * distance


def spectrum_scale(magnitude: Floats, distance: Floats) -> Floats:
    """The factors of the Fourier amplitude (m/s) that do not depend on frequency."""
    moment = 10 ** (1.5 * magnitude + 16.05)  # dyne cm
    spreading = np.where(distance <= 40, 1 / distance, 1 / np.sqrt(40 * distance))
    return np.asarray(0.01 * _CONSTANT * moment * spreading * (2 * np.pi) ** 2)


def absorption(frequency: Floats) -> Floats:
    """The anelastic attenuation ``pi f / (Q beta)`` per km, with ``Q = 180 f^0.45``."""
    return np.pi * frequency**0.55 / (180 * SHEAR_VELOCITY)
