"""What a surrogate sees of a motion: the response of simple oscillators near the building's own."""

import math

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.motions import oscillators
from fastfrag_kernels.motions.waveform import strong_span, waveform_measures
from fastfrag_kernels.motions.yielding import yielding_peaks

_ELASTIC_PERIODS = np.geomspace(0.25, 6.0, 16)  # times the first period
_YIELDING_PERIODS = np.repeat([0.8, 1.0, 1.3, 1.7], 4)
_YIELDING_STRENGTHS = np.tile([0.4, 0.6, 0.85, 1.2], 4)  # times the building's strength
# Elastic columns pull a yielded frame back, by an amount that no one value stands for.
_YIELDING_HARDENING = np.array([1, 10, 4, 15, 10, 1, 15, 4, 4, 15, 1, 10, 15, 4, 10, 1]) / 100
_QUIET = 0.005


def strong_samples(acceleration: Floats) -> slice:
    """All but the start and the end that stay under 0.5% of the peak, which no frame would feel."""
    return slice(*strong_span(acceleration, _QUIET))


def strong_part(acceleration: Floats) -> Floats:
    """The motion's `strong_samples`."""
    return acceleration[strong_samples(acceleration)]


class WaveformFeatures:
    """Turns motions of step ``dt`` into 50 logarithms.

    They are the peak displacements of 16 yielding and 16 elastic oscillators, the peak ground
    velocity, the integral of acceleration squared, and the swings of the yielding oscillators.

    Parameters
    ----------
    period, strength
        The building's first period (s) and yield acceleration (m/s2).
    """

    size = 50
    #: The columns of the yielding oscillators, whose mean ranks motions by severity.
    yielding = slice(0, 16)

    def __init__(self, period: float, strength: float, dt: float) -> None:
        self._dt = dt
        periods = period * _ELASTIC_PERIODS
        self._banks = oscillators.prepare_banks(periods, np.full(16, 0.05), dt, "nigam-jennings")
        periods = period * _YIELDING_PERIODS
        self._substeps = math.ceil(20 * dt / periods.min())
        self._properties = np.array(
            [
                2 * np.pi / periods,
                np.full(16, 0.05),
                strength * _YIELDING_STRENGTHS,
                _YIELDING_HARDENING,
            ]
        )

    def __call__(self, acceleration: Floats) -> Floats:
        """The features of one motion."""
        values, peaks = np.empty(self.size), np.empty((2, 16))
        strong = strong_part(acceleration)
        yielding_peaks(strong, self._dt, self._substeps, self._properties, peaks)
        values[:16], values[34:] = peaks
        values[16:32] = oscillators.displacements(self._banks, strong[None])[0]
        values[32:34] = waveform_measures(acceleration, self._dt)[1:]
        return np.log(values + 1e-300)
