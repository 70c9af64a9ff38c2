"""pygmm's ground-motion models, corrected where they depart from their papers.

Each correction is held to OpenQuake 3.26 by the tests.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.units import G

_LN_10 = math.log(10)


class LogSpectrum(NamedTuple):
    """The mean and the standard deviation of ln Sa (g) at a model's own periods."""

    periods: Floats
    mean: Floats
    std: Floats


def log_spectrum(name: str, model: Any) -> LogSpectrum:
    """The spectrum of a pygmm model that has been given its scenario, by its short name."""
    spectrum = LogSpectrum(model.periods, np.log(model.spec_accels), model.ln_stds)
    if name in _CORRECTIONS:
        return _CORRECTIONS[name](model, spectrum)
    return spectrum


def _in_natural_logarithms(_: Any, spectrum: LogSpectrum) -> LogSpectrum:
    """The spectrum with its deviation in natural logarithms; pygmm passes on that of base 10."""
    return spectrum._replace(std=spectrum.std * _LN_10)


def _not_below_pga(longest_period: float) -> Callable[[Any, LogSpectrum], LogSpectrum]:
    """The correction that holds Sa at short periods above the PGA, as the model's authors do."""

    def corrected(model: Any, spectrum: LogSpectrum) -> LogSpectrum:
        floor = np.where(spectrum.periods <= longest_period, math.log(model.pga), -np.inf)
        return spectrum._replace(mean=np.maximum(spectrum.mean, floor))

    return corrected


def _tavakoli_pezeshk_2005(model: Any, spectrum: LogSpectrum) -> LogSpectrum:
    """The spectrum with the right dispersion at 0.5 s.

    pygmm's table has -0.173 for the -0.1073 by which that dispersion follows magnitude. The right
    value is the one that meets the constant dispersion above magnitude 7.2.
    """
    magnitude, slopes = model.scenario.mag, model.COEFF.c_15[model.INDICES_PSA]
    if magnitude >= 7.2:
        return spectrum
    missing = np.where(spectrum.periods == 0.5, -0.1073 - slopes, 0.0)
    return spectrum._replace(std=spectrum.std + missing * magnitude)


def _atkinson_boore_2006(model: Any, spectrum: LogSpectrum) -> LogSpectrum:
    """The model at its own stress parameter of 140 bar, from pygmm's tables of coefficients.

    pygmm adds a stress term that is positive at any stress, leaves a term out of the soil's
    nonlinearity from 180 to 300 m/s, and never takes the table for hard rock.
    """
    magnitude, vs30 = model.scenario.mag, model.scenario.v_s30
    distance = max(model.scenario.dist_rup, 1.0)
    hard_rock = vs30 >= 2000
    table = model.COEFF["rock" if hard_rock else "bc"]
    log10_gal = (
        table.c_1
        + table.c_2 * magnitude
        + table.c_3 * magnitude**2
        + (table.c_4 + table.c_5 * magnitude) * math.log10(min(distance, 70))
        + (table.c_6 + table.c_7 * magnitude) * max(math.log10(distance / 140), 0)
        + (table.c_8 + table.c_9 * magnitude) * max(math.log10(10 / distance), 0)
        + table.c_10 * distance
    )
    mean = log10_gal[model.INDICES_PSA] * _LN_10 - math.log(100 * G)
    if not hard_rock:
        pga_gal = 10 ** log10_gal[model.INDEX_PGA]
        mean += _soil_amplification(model.COEFF_SITE, vs30, pga_gal, spectrum.periods)
    return LogSpectrum(spectrum.periods, mean, spectrum.std * _LN_10)


def _soil_amplification(table: Any, vs30: float, pga_gal: float, periods: Floats) -> Floats:
    """The logarithm of Atkinson and Boore's (2006) amplification over a site of 760 m/s."""
    rows = table[table.period > 0]
    # The slope against the rock's PGA runs from b1 at 180 m/s, through b2, to zero at 760 m/s.
    corners = np.log([180.0, 300.0, 760.0])
    slopes = np.array([np.interp(math.log(vs30), corners, [row.b_1, row.b_2, 0]) for row in rows])
    factors = rows.b_lin * math.log(vs30 / 760) + slopes * math.log(max(pga_gal, 60) / 100)
    return np.asarray(np.interp(np.log(periods), np.log(rows.period), factors))


_CORRECTIONS: dict[str, Callable[[Any, LogSpectrum], LogSpectrum]] = {
    "AB06": _atkinson_boore_2006,
    "CB14": _not_below_pga(0.2),
    "CY14": _not_below_pga(0.3),
    "PZT11": _in_natural_logarithms,
    "TP05": _tavakoli_pezeshk_2005,
}
