"""From normal vectors to acceleration histories, by Boore's (2003) stochastic method.

Each motion is as long as it needs to be. Shaping the spectrum spreads the windowed noise both ways
in time, with the time constant ``1 / (2 pi fa)``, so zeros go before and after it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy import fft

from fastfrag.arrays import Floats, Integers
from fastfrag.motions.synthesis import point_source
from fastfrag.motions.synthesis.model import NearFaultModel, Scenarios, scenarios
from fastfrag.motions.synthesis.site import SiteClass, amplification
from fastfrag.threads import chunks
from fastfrag.uncertainty.vectors import Vectors
from fastfrag_kernels.lanes import WIDTH
from fastfrag_kernels.motions import synthesis as kernels

_PAD_SECONDS = 2.0
_PAD_TIME_CONSTANTS = 3.0
_PAD_PULSE_PERIODS = 1.0
_BATCH_SAMPLES = 200_000
_FACTORS = np.array([8.0, 9, 10, 12, 15, 16])


def synthesise(model: NearFaultModel, vectors: Vectors, component: int = 0) -> Iterator[Floats]:
    """Yield the acceleration (m/s2, at ``model.time_step``) of each vector in turn.

    A further ``component`` has the same scenario and timing, noise of its own, and no pulse: 1 is
    the horizontal parallel to the fault, and 2 what the vertical is shaped from.
    """
    drawn = scenarios(model, vectors.parameters)
    return _series(model, vectors, drawn, range(len(vectors)), component)


def by_length(
    model: NearFaultModel, vectors: Vectors, components: int
) -> Iterator[tuple[Integers, Floats]]:
    """The same motions in batches: their rows, and components by motions by samples."""
    drawn = scenarios(model, vectors.parameters)
    sizes = layouts(drawn, model.time_step)[:, 2]
    order = np.argsort(sizes, kind="stable")
    each = [_series(model, vectors, drawn, order.tolist(), k) for k in range(components)]
    for same in np.split(order, np.flatnonzero(np.diff(sizes[order])) + 1):
        for part in chunks(same.size, 1 + _BATCH_SAMPLES // sizes[same[0]]):
            yield same[part], np.array([[next(made) for _ in same[part]] for made in each])


def _series(
    model: NearFaultModel, vectors: Vectors, drawn: Scenarios, rows: Iterable[int], component: int
) -> Iterator[Floats]:
    if component:
        ordinal = ("second", "third")[component - 1]
        vectors = replace(vectors, stream=f"{vectors.stream}, {ordinal} component")
    scale = point_source.spectrum_scale(drawn.magnitude, drawn.travel_km)
    dt = model.time_step
    laid_out = layouts(drawn, dt).tolist()
    for row in rows:
        lead, count, size = laid_out[row]
        series = np.zeros(size)
        peak, end = drawn.window_peak[row], drawn.window_end[row]
        kernels.window_noise(vectors.noise(row, count), _counts(size), peak, end, series[lead:])
        spectrum = fft.rfft(series)
        grid = _frequency_grid(size, dt, model.site_class)
        kernels.shape_spectrum(spectrum, _amplitude(drawn, row, scale[row], grid), dt)
        if component or drawn.pulse_amplitude[row] == 0:
            yield fft.irfft(spectrum, overwrite_x=True)
            continue
        centre = (lead - 1 + peak * (count + 1)) * dt
        shape = drawn.pulse_period[row], drawn.pulse_cycles[row], drawn.pulse_phase[row]
        kernels.pulse_acceleration(drawn.pulse_amplitude[row], *shape, centre, dt, series)
        absolute = model.pulse_combination == "absolute"
        kernels.make_room_for_pulse(spectrum, fft.rfft(series), absolute)
        rest = fft.irfft(spectrum, overwrite_x=True)
        kernels.bring_to_rest(rest, lead, size - lead - count)
        yield series + rest


def layouts(drawn: Scenarios, dt: float) -> Integers:
    """For each, the numbers of samples before the window, in it, and in the whole series."""
    window, centre = 2 * drawn.duration, 2 * drawn.duration * drawn.window_peak
    pad = _PAD_SECONDS + _PAD_TIME_CONSTANTS / (2 * np.pi * drawn.corner_a)
    # The pulse is centred on the window's peak, and may well be longer than the window.
    reach = (0.5 * drawn.pulse_cycles + _PAD_PULSE_PERIODS) * drawn.pulse_period
    reach = np.where(drawn.pulse_amplitude > 0, reach, 0.0)
    lead = np.ceil(np.maximum(pad, reach - centre) / dt)
    tail = np.ceil(np.maximum(pad, reach + centre - window) / dt)
    count = np.maximum(np.round(window / dt) - 1, 1)
    return np.column_stack([lead, count, _fast_sizes(lead + count + tail)]).astype(np.int64)


def _fast_sizes(least: Floats) -> Floats:
    """The next of a few quickly transformed sizes in each octave, so that tables are shared."""
    share, power = np.frexp(least)
    return np.asarray(np.ldexp(_FACTORS[np.searchsorted(_FACTORS, 16 * share)], power - 4))


@lru_cache(maxsize=64)
def _counts(size: int) -> Floats:
    counts = np.arange(1.0, size + 1)
    return np.array([counts, np.log(counts)])


@lru_cache(maxsize=64)
def _frequency_grid(size: int, dt: float, site_class: SiteClass) -> Floats:
    return _grid(np.arange(size // 2 + WIDTH) / (size * dt), site_class)


def _grid(frequency: Floats, site_class: SiteClass) -> Floats:
    return np.array(
        [frequency, point_source.absorption(frequency), amplification(site_class, frequency)]
    )


def _amplitude(drawn: Scenarios, row: int, scale: float, grid: Floats) -> Floats:
    amplitude = np.empty(grid.shape[1])
    source = drawn.corner_a[row], drawn.corner_b[row], drawn.corner_weight[row]
    decay = drawn.travel_km[row], drawn.kappa[row], drawn.f_max[row]
    kernels.point_source_amplitude(grid, scale, *source, *decay, amplitude)
    return amplitude
