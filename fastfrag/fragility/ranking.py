"""Ranking intensity measures by how well they predict a demand."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fastfrag.arrays import Floats, finite_floats, positive_floats
from fastfrag.errors import InputError
from fastfrag.fragility.cloud import LEAST_ANALYSES

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Rank:
    """One measure's power law, ``ln demand = a + slope ln intensity``.

    The line is equation (6) of Song et al. (2020).

    Attributes
    ----------
    dispersion
        The residuals' standard deviation: the less, the more efficient the measure.
    relative_sufficiency
        The information in bits that it gives about the demand, less the most efficient measure's
        (Jalayer, Beck and Zareian 2012), by equations (4) and (16) of Song et al. (2020).
    magnitude_p, distance_p
        The p-values of the residuals' trends with magnitude and ln distance. Under 0.05, the
        measure is not sufficient. None where those are not known.
    """

    measure: str
    slope: float
    dispersion: float
    r_squared: float
    relative_sufficiency: float
    magnitude_p: float | None
    distance_p: float | None


@dataclass(frozen=True)
class Ranking:
    """The ``ranks`` of the intensity measures, the most efficient first."""

    ranks: list[Rank]

    def to_frame(self) -> "pd.DataFrame":
        """A table with one row for each measure."""
        import pandas as pd

        return pd.DataFrame(map(asdict, self.ranks))


def rank_measures(
    intensities: Mapping[str, ArrayLike],
    demand: ArrayLike,
    *,
    magnitude: ArrayLike | None = None,
    distance_km: ArrayLike | None = None,
) -> Ranking:
    """Rank intensity measures (IMs) by their efficiency, and test their sufficiency.

    Parameters
    ----------
    intensities
        A value for each analysis, by the measure's name.
    demand
        Each analysis's engineering demand parameter (EDP). Leave collapses out first.
    magnitude, distance_km
        Each analysis's earthquake, for the tests of sufficiency.

    Returns
    -------
    Ranking
        The measures, the most efficient first.
    """
    from scipy import stats

    y = np.log(positive_floats(demand, "demand"))
    if y.size < LEAST_ANALYSES or np.ptp(y) == 0 or not len(intensities):
        raise InputError(f"a ranking needs a measure, and {LEAST_ANALYSES} demands that differ")

    def column(values: Floats, name: str) -> Floats:
        if values.shape != y.shape:
            raise InputError(f"{name} has {values.size} values, but demand has {y.size}")
        return values

    trends: list[Floats | None] = [None, None]
    if magnitude is not None:
        trends[0] = column(finite_floats(magnitude, "magnitude"), "magnitude")
    if distance_km is not None:
        distance = column(finite_floats(distance_km, "distance_km"), "distance_km")
        trends[1] = np.log(np.maximum(distance, 0.1))  # a site on the rupture has no logarithm
    fits = []
    for name in intensities.keys():  # noqa: SIM118  (a DataFrame serves too)
        x = np.log(column(positive_floats(intensities[name], name), name))
        if np.ptp(x) < 1e-12:
            raise InputError(f"{name} is the same in every analysis")
        line = stats.linregress(x, y)
        residuals = y - line.intercept - line.slope * x
        # Equation (7) of Song et al. (2020), and then one measure's terms of their equation (16).
        spread = max(float(np.sqrt(residuals @ residuals / (y.size - 2))), 1e-15)
        bits = float(stats.norm.logpdf(residuals, scale=spread).mean() / np.log(2))
        fits.append((spread, name, line, bits, [_p_value(x, y, trend) for trend in trends]))
    fits.sort(key=lambda fit: fit[0])
    ranks = [
        Rank(name, float(line.slope), spread, float(line.rvalue**2), bits - fits[0][3], *p)
        for spread, name, line, bits, p in fits
    ]
    return Ranking(ranks)


def _p_value(x: Floats, y: Floats, trend: Floats | None) -> float | None:
    """The p-value of the trend beside the measure; the bare residuals would hide much of it."""
    from scipy import stats

    if trend is None or np.ptp(trend) == 0:
        return None
    rest, other = (values - np.polyval(np.polyfit(x, values, 1), x) for values in (y, trend))
    if min(np.ptp(rest), np.ptp(other)) < 1e-12:
        return None
    r = float(np.corrcoef(rest, other)[0, 1])
    t = abs(r) * np.sqrt((y.size - 3) / max(1 - r * r, 1e-300))
    return float(2 * stats.t.sf(t, y.size - 3))
