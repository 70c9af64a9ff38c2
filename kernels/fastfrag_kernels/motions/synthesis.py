"""The steps of a synthetic motion that lie between its Fourier transforms.

Arrays that are viewed as lanes have room for a whole number of rows of eight.
"""

import cmath
import math

import numpy as np
from numpy.typing import NDArray

from fastfrag_kernels.elementary import exp
from fastfrag_kernels.jit import Floats, kernel
from fastfrag_kernels.lanes import WIDTH, rows, sqrt


@kernel
def window_noise(
    noise: Floats, size: int, counts: Floats, peak_fraction: float, end_level: float
) -> None:
    """Multiply ``noise``, ``size`` samples and then zeros, by Boore's (2003) window, in place.

    The window ``a x^b exp(-c x)`` is 1 at ``x = peak_fraction`` and ``end_level`` at ``x = 1``,
    one step after the last sample. ``counts`` has the rows 1, 2, 3, ... and their logarithms.
    """
    b = -peak_fraction * math.log(end_level) / (1 + peak_fraction * (math.log(peak_fraction) - 1))
    log_a = b * (1.0 - math.log(peak_fraction * (size + 1)))
    decay = b / (peak_fraction * (size + 1))
    count, log_count, out = rows(counts[0]), rows(counts[1]), rows(noise)
    for i in range((size + WIDTH - 1) // WIDTH):
        out[i] = out[i] * exp(log_a + b * log_count[i] - decay * count[i])


@kernel
def point_source_amplitude(
    grid: Floats,
    scale: float,
    corner_a: float,
    corner_b: float,
    weight: float,
    distance: float,
    kappa: float,
    f_max: float,
    amplitude: Floats,
) -> None:
    """Fill ``amplitude`` with Atkinson and Silva's (2000) Fourier spectrum of acceleration.

    ``grid`` has the rows f, ``pi f / (Q(f) beta)`` and the site's amplification. ``scale`` is the
    product of the constant, the moment, the spreading and ``(2 pi)^2``. ``distance`` is radial.
    """
    frequency, absorption, site, out = rows(grid[0]), rows(grid[1]), rows(grid[2]), rows(amplitude)
    for i in range(grid.shape[1] // WIDTH):
        f = frequency[i]
        f2 = f * f
        low, high = 1.0 + f2 * corner_a**-2, 1.0 + f2 * corner_b**-2
        cut = f2 * f2 * f_max**-4
        source = ((1.0 - weight) * high + weight * low) / (low * high * sqrt(1.0 + cut * cut))
        decay = exp(-distance * absorption[i] - math.pi * kappa * f)
        out[i] = scale * f2 * source * decay * site[i]


@kernel
def shape_spectrum(spectrum: NDArray[np.complex128], amplitude: Floats, dt: float) -> None:
    """Scale the noise's transform to unit mean square, then by ``amplitude / dt``, in place."""
    squares = 0.0
    for value in spectrum[1:-1]:
        squares += value.real * value.real + value.imag * value.imag
    scale = math.sqrt((spectrum.size - 2) / squares) / dt if squares > 0.0 else 0.0
    parts = spectrum.view(np.float64)
    for k in range(spectrum.size):
        parts[2 * k] *= scale * amplitude[k]
        parts[2 * k + 1] *= scale * amplitude[k]


@kernel
def pulse_acceleration(
    amplitude: float,
    period: float,
    cycles: float,
    phase: float,
    centre: float,
    dt: float,
    out: Floats,
) -> None:
    """Fill ``out`` with the derivative of Mavroeidis and Papageorgiou's (2003) velocity pulse.

    The velocity is equation (A2) of Sonwani et al. (2021), with ``cycles`` for gamma_p, ``phase``
    for nu_p and ``centre`` for t_0.
    """
    out[:] = 0.0
    half = 0.5 * cycles * period
    scale = -amplitude * math.pi / (period * cycles)
    first, last = math.ceil((centre - half) / dt), math.floor((centre + half) / dt)
    first, step = max(first, 0), 2j * math.pi * dt / period
    # The wave and its envelope are turned step by step, in place of four sines for each sample.
    start = step * (first - centre / dt)
    wave, envelope = cmath.exp(start + 1j * phase), cmath.exp(start / cycles)
    turn, slow_turn = cmath.exp(step), cmath.exp(step / cycles)
    for n in range(first, min(last + 1, out.size)):
        out[n] = scale * (envelope.imag * wave.real + cycles * wave.imag * (1.0 + envelope.real))
        wave, envelope = wave * turn, envelope * slow_turn


@kernel
def make_room_for_pulse(
    spectrum: NDArray[np.complex128], pulse: NDArray[np.complex128], absolute: bool
) -> None:
    """Take the pulse's Fourier amplitude out of ``spectrum``, keeping its phase, in place.

    Where the pulse is the stronger, zero remains, or with ``absolute`` the difference's size.
    """
    for k in range(spectrum.size):
        power = spectrum[k].real ** 2 + spectrum[k].imag ** 2
        if power > 0.0:
            remainder = 1.0 - math.sqrt((pulse[k].real ** 2 + pulse[k].imag ** 2) / power)
            spectrum[k] *= abs(remainder) if absolute else max(remainder, 0.0)


@kernel
def bring_to_rest(acceleration: Floats, lead: int, tail: int) -> None:
    """Fade the velocity of a periodic series in over ``lead`` samples and out over ``tail``.

    Taking out a pulse's amplitude spreads a faint ringing over the whole series, which would wrap
    around its ends. Fading the velocity, not the acceleration, leaves the ground at rest at both.
    """
    size = acceleration.size
    velocity = mean = 0.0
    for value in acceleration:
        velocity += value
        mean += velocity
    velocity, last, rise, fall = -mean / size, 0.0, 1.0 / lead, 1.0 / max(tail - 2, 1)
    for n in range(size):
        velocity += acceleration[n]
        x = min(n * rise, max(size - 2 - n, 0) * fall, 1.0)
        faded = velocity * x * x * x * (10.0 + x * (6.0 * x - 15.0))
        acceleration[n], last = faded - last, faded
