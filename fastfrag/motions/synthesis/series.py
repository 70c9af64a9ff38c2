"""From normal vectors to acceleration histories, by Boore's (2003) stochastic method.

Each motion is as long as it needs to be. Shaping the spectrum spreads the windowed noise both ways
in time, with the time constant ``1 / (2 pi fa)``, so zeros go before and after it.
"""

from collections.abc import Iterator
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
from fastfrag_kernels.motions import synthesis_batches as batches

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
    synthesiser = _Synthesiser(model, vectors, scenarios(model, vectors.parameters), component)
    return (synthesiser.batch(rows)[0] for rows in np.arange(len(vectors))[:, None])


def by_length(
    model: NearFaultModel, vectors: Vectors, components: int
) -> Iterator[tuple[Integers, list[Floats]]]:
    """Yield the motions of `synthesise` in batches: their rows, and each component's samples."""
    drawn = scenarios(model, vectors.parameters)
    by_component = [_Synthesiser(model, vectors, drawn, each) for each in range(components)]
    sizes = by_component[0].layouts[:, 2]
    kinds = 2 * sizes + (drawn.pulse_amplitude > 0)
    order = np.argsort(kinds, kind="stable")
    for same in np.split(order, np.flatnonzero(np.diff(kinds[order])) + 1):
        for part in chunks(same.size, 1 + _BATCH_SAMPLES // sizes[same[0]]):
            yield same[part], [each.batch(same[part]) for each in by_component]


class _Synthesiser:
    """The synthesis of one component of some vectors' motions."""

    def __init__(
        self, model: NearFaultModel, vectors: Vectors, drawn: Scenarios, component: int
    ) -> None:
        if component > 0:
            ordinal = ("second", "third")[component - 1]
            vectors = replace(vectors, stream=f"{vectors.stream}, {ordinal} component")
        self._model, self._vectors = model, vectors
        self.layouts = layouts(drawn, model.time_step)
        self._layout_rows = self.layouts.tolist()
        self._windows = np.column_stack([drawn.window_peak, drawn.window_end])
        self._sources = _sources(drawn)
        lead, count, _ = self.layouts.T
        centre = (lead - 1 + drawn.window_peak * (count + 1)) * model.time_step
        shape = drawn.pulse_period, drawn.pulse_cycles, drawn.pulse_phase
        amplitude = drawn.pulse_amplitude if component == 0 else np.zeros(len(centre))
        self._pulses = np.column_stack([amplitude, *shape, centre])

    def batch(self, rows: Integers) -> Floats:
        """Some rows' motions by samples. They must be of one size, all with a pulse or none."""
        model, dt, listed = self._model, self._model.time_step, rows.tolist()
        size = self._layout_rows[listed[0]][2]
        series = np.zeros((len(listed), size))
        for at, row in enumerate(listed):
            lead, count, _ = self._layout_rows[row]
            series[at, lead : lead + count] = self._vectors.noise(row, count)
        batches.window(series, rows, self.layouts, self._windows, _counts(size))
        spectra, grid = fft.rfft(series), _frequency_grid(size, dt, model.site_class)
        batches.shape(spectra, rows, self._sources, grid, dt, np.empty(grid.shape[1]))
        if self._pulses[listed[0], 0] == 0:
            return np.asarray(fft.irfft(spectra, overwrite_x=True))
        batches.pulse(series, rows, self._pulses, dt)
        batches.make_room(spectra, fft.rfft(series), model.pulse_combination == "absolute")
        batches.add_remainder(series, rows, self.layouts, fft.irfft(spectra, overwrite_x=True))
        return series


def layouts(drawn: Scenarios, dt: float) -> Integers:
    """Each motion's numbers of samples before the window, in it, and in the whole series."""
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
    """The numbers from 1 to ``size``, and their logarithms."""
    counts = np.arange(1.0, size + 1)
    return np.array([counts, np.log(counts)])


@lru_cache(maxsize=64)
def _frequency_grid(size: int, dt: float, site_class: SiteClass) -> Floats:
    return _grid(np.arange(size // 2 + WIDTH) / (size * dt), site_class)


def _grid(frequency: Floats, site_class: SiteClass) -> Floats:
    """The frequencies, with the path's attenuation and the site's amplification at each."""
    return np.array(
        [frequency, point_source.absorption(frequency), amplification(site_class, frequency)]
    )


def _sources(drawn: Scenarios) -> Floats:
    """The scalar arguments of the kernel `point_source_amplitude`, in a row for each motion."""
    scale = point_source.spectrum_scale(drawn.magnitude, drawn.travel_km)
    corners = drawn.corner_a, drawn.corner_b, drawn.corner_weight
    return np.column_stack([scale, *corners, drawn.travel_km, drawn.kappa, drawn.f_max])
