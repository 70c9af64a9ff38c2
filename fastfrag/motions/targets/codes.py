"""The horizontal elastic spectra of building codes, at 5% damping, in g."""

import numpy as np

from fastfrag.arrays import Floats

#: EN 1998-1:2004, tables 3.2 and 3.3: S, TB, TC and TD by spectrum type and ground type.
EUROCODE_GROUNDS = {
    1: {
        "A": (1.00, 0.15, 0.40, 2.0),
        "B": (1.20, 0.15, 0.50, 2.0),
        "C": (1.15, 0.20, 0.60, 2.0),
        "D": (1.35, 0.20, 0.80, 2.0),
        "E": (1.40, 0.15, 0.50, 2.0),
    },
    2: {
        "A": (1.00, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.50, 0.10, 0.25, 1.2),
        "D": (1.80, 0.10, 0.30, 1.2),
        "E": (1.60, 0.05, 0.25, 1.2),
    },
}


def eurocode_8(periods: Floats, ag: float, ground_type: str, spectrum_type: int) -> Floats:
    """Eurocode 8's spectrum for the acceleration ``ag`` on rock, continued beyond 4 s."""
    soil, *corners = EUROCODE_GROUNDS[spectrum_type][ground_type]
    return 2.5 * ag * soil * spectral_shape(periods, *corners)


def asce_7(periods: Floats, sds: float, sd1: float, long_period: float) -> Floats:
    """The two-period design spectrum of ASCE 7."""
    return sds * spectral_shape(periods, 0.2 * sd1 / sds, sd1 / sds, long_period)


def spectral_shape(
    periods: Floats, rise: float, plateau: float, velocity: float, start: float = 0.4
) -> Floats:
    """The shape of a code's spectrum, with a plateau of 1.

    It rises from ``start`` until the period ``rise``, and is flat until ``plateau``. It then falls
    at constant velocity until ``velocity``, and at constant displacement beyond.
    """
    falling = plateau / np.maximum(periods, plateau) * velocity / np.maximum(periods, velocity)
    return np.where(periods < rise, start + (1 - start) * periods / rise, falling)
