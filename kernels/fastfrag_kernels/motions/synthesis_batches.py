"""The steps of `synthesis` over motions of one length, so that a thread seldom needs the GIL.

``rows`` gives each motion's row in the tables of parameters. A row of ``layouts`` has the numbers
of samples before the window, in it, and in the whole series.
"""

import numpy as np
from numpy.typing import NDArray

from fastfrag_kernels.jit import Floats, Integers, kernel
from fastfrag_kernels.motions import synthesis


@kernel
def window(
    series: Floats, rows: Integers, layouts: Integers, windows: Floats, counts: Floats
) -> None:
    """Apply `window_noise`; ``windows`` has its peak's fraction and its last level."""
    for at, row in enumerate(rows):
        noise, size = series[at][layouts[row, 0] :], layouts[row, 1]
        synthesis.window_noise(noise, size, counts, windows[row, 0], windows[row, 1])


@kernel
def shape(
    spectra: NDArray[np.complex128],
    rows: Integers,
    sources: Floats,
    grid: Floats,
    dt: float,
    amplitude: Floats,
) -> None:
    """Give ``spectra`` the amplitudes of their ``sources``. ``amplitude`` is scratch space."""
    for at, row in enumerate(rows):
        s = sources[row]
        synthesis.point_source_amplitude(grid, s[0], s[1], s[2], s[3], s[4], s[5], s[6], amplitude)
        synthesis.shape_spectrum(spectra[at], amplitude, dt)


@kernel
def pulse(series: Floats, rows: Integers, pulses: Floats, dt: float) -> None:
    """Overwrite ``series``; ``pulses`` has the first five arguments of `pulse_acceleration`."""
    for at, row in enumerate(rows):
        p = pulses[row]
        synthesis.pulse_acceleration(p[0], p[1], p[2], p[3], p[4], dt, series[at])


@kernel
def make_room(
    spectra: NDArray[np.complex128], pulses: NDArray[np.complex128], absolute: bool
) -> None:
    """Apply `make_room_for_pulse` to each motion's spectrum, in place."""
    for at in range(spectra.shape[0]):
        synthesis.make_room_for_pulse(spectra[at], pulses[at], absolute)


@kernel
def add_remainder(series: Floats, rows: Integers, layouts: Integers, remainder: Floats) -> None:
    """Bring the ``remainder`` of each motion to rest, and add it to its pulse in ``series``."""
    for at, row in enumerate(rows):
        lead, count, size = layouts[row, 0], layouts[row, 1], layouts[row, 2]
        synthesis.bring_to_rest(remainder[at], lead, size - lead - count)
        for n in range(size):
            series[at, n] += remainder[at, n]
