"""The vertical of a synthetic motion, by the spectral ratio of Gülerce and Abrahamson (2011)."""

import warnings
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np
from scipy import fft

from fastfrag.arrays import Floats
from fastfrag.motions import oscillators
from fastfrag.motions.spectra import response_spectrum
from fastfrag.motions.synthesis.model import NearFaultModel, scenarios
from fastfrag.motions.synthesis.series import synthesise
from fastfrag.motions.synthesis.site import VS30
from fastfrag.uncertainty.vectors import Vectors
from fastfrag.units import G

_ROUNDS = 8
_LONGEST_PERIOD = 5.0  # s, of the periods that are matched
_MAGNITUDES, _FARTHEST = (5.0, 8.5), 200.0
#: The magnitudes, distances in km and peaks in g between which a pool's ratios are interpolated.
_GRID = (5.0, 6.0, 6.75, 7.5, 8.5), (0.0, 3.0, 8.0, 20.0, 60.0, 200.0), (0.0, 0.1, 0.3, 0.8, 3.0)


def median_ratio(
    periods: Floats, magnitude: float, distance_km: float, vs30: float, rock_peak_g: float
) -> Floats:
    """The median ratio of vertical to horizontal Sa in a strike-slip earthquake.

    The magnitude and the distance are kept within the model's data.
    """
    scenario = {"mag": np.clip(magnitude, *_MAGNITUDES), "dist_rup": min(distance_km, _FARTHEST)}
    with warnings.catch_warnings(action="ignore"):  # pygmm's bounds on Vs30 leave out all soil
        import pygmm

        keys = pygmm.Scenario(**scenario, v_s30=vs30, pga_ref=rock_peak_g, mechanism="SS")
        model = pygmm.GulerceAbrahamson2011(keys)
    return np.asarray(model.interp_ratio(periods))


def expected_spectra(
    model: NearFaultModel, vectors: Vectors, pair: list[Floats], periods: Floats
) -> Floats:
    """The spectra in m/s2 to which the verticals of some vectors would be matched.

    ``pair`` has their two horizontals, as motions by samples. This costs far less than
    the verticals themselves.
    """
    drawn = scenarios(model, vectors.parameters)
    peaks = np.sqrt(np.abs(pair[0]).max(axis=1) * np.abs(pair[1]).max(axis=1)) / G
    places = np.column_stack([drawn.magnitude, drawn.distance_km, peaks])
    places = np.clip(places, [axis[0] for axis in _GRID], [axis[-1] for axis in _GRID])
    log_ratios, banks = _ratio_table(tuple(periods), VS30[model.site_class], model.time_step)
    first, second = (oscillators.displacements(banks, ground) for ground in pair)
    return np.asarray(
        np.exp(log_ratios(places)) * np.sqrt(first * second) * (2 * np.pi / periods) ** 2
    )


@lru_cache(maxsize=16)
def _ratio_table(
    periods: tuple[float, ...], vs30: float, dt: float
) -> tuple[Any, list[oscillators.Bank]]:
    """The interpolator of the ratio's logarithm, and the oscillators of its periods."""
    from scipy.interpolate import RegularGridInterpolator  # which is slow to load

    own = np.array(periods)
    ratios = [median_ratio(own, m, r, vs30, max(peak, 1e-3)) for m, r, peak in product(*_GRID)]
    table = np.log(ratios).reshape(*map(len, _GRID), own.size)
    banks = oscillators.prepare_banks(own, np.full(own.size, 0.05), dt)
    return RegularGridInterpolator(_GRID, table), banks


def synthesise_vertical(model: NearFaultModel, vector: Vectors) -> Floats:
    """The vertical acceleration of one vector, in m/s2.

    It is noise of its own, shaped to the ratio times the geometric mean of the two horizontals. The
    horizontals' peak stands for that on rock, which sets how much soil favours the vertical.
    """
    dt, drawn = model.time_step, scenarios(model, vector.parameters)
    *pair, values = (next(synthesise(model, vector, component)) for component in range(3))
    periods = np.geomspace(3 * dt, _LONGEST_PERIOD, 32)
    peak = float(np.sqrt(np.abs(pair).max(axis=1).prod())) / G
    scenario = drawn.magnitude[0], drawn.distance_km[0], VS30[model.site_class]
    wanted = median_ratio(periods, *scenario, peak)
    wanted *= np.sqrt(response_spectrum(np.array(pair), dt, periods).psa.prod(axis=0))
    spectrum, grid = fft.rfft(values), -np.log(np.maximum(fft.rfftfreq(values.size, dt), 1e-9))
    for _ in range(_ROUNDS):
        error = np.log(wanted / response_spectrum(values, dt, periods).psa)
        spectrum *= np.exp(np.interp(grid, np.log(periods), error))
        values = fft.irfft(spectrum, values.size)
    return values
