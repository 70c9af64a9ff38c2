"""The annual risk of one fragility curve."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, issuing_warnings
from fastfrag.fragility.curve import Fragility
from fastfrag.fragility.fits import Fit, curve_of
from fastfrag.fragility.resampling import Replicates
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.hazard.second_order import SecondOrder
from fastfrag.uncertainty.estimate import Estimate, meaningful_ends

if TYPE_CHECKING:
    import pandas as pd

BEYOND_ENDS = "of the annual rate lies beyond the hazard curve's ends"
#: A larger share of an annual rate from beyond the curve's ends gets a warning.
NOTED_EXTRAPOLATION = 0.1
_MISFIT_LIMIT = 1.25
_LARGEST = {"median": 1e12, "beta": 5.0}
_BINS = 500


@dataclass(frozen=True)
class AnnualRisk:
    """The rate at which a limit state is exceeded.

    Attributes
    ----------
    probability_in_years
        Of exceeding it at least once in ``years``, for events that come as a Poisson process.
    annual_rate_interval, probability_in_years_interval
        95% intervals, where the fragility is a `Fit`. They take the hazard curve as exact.
    closed_form_rate
        The rate of a lognormal fragility under a second-order fit of the hazard curve.
    extrapolated_share
        The share of the rate that comes from intensities beyond the hazard curve's ends.
    intensity, share_below
        The deaggregation: the share of the rate that comes from below each intensity.
    """

    annual_rate: float
    years: float
    probability_in_years: float
    annual_rate_interval: tuple[float, float] | None
    probability_in_years_interval: tuple[float, float] | None
    closed_form_rate: float
    extrapolated_share: float
    intensity: Floats
    share_below: Floats
    warnings: list[str]

    def to_frame(self) -> "pd.DataFrame":
        """The deaggregation."""
        import pandas as pd

        return pd.DataFrame({"intensity": self.intensity, "share_below": self.share_below})


@issuing_warnings
def annual_risk(
    hazard: HazardCurve, median: float | Fit, beta: float | None = None, *, years: float = 50.0
) -> AnnualRisk:
    """Integrate a `Fit`, or a lognormal of ``median`` and ``beta``, over a hazard curve.

    The fragility must be in the curve's measure, and in g or, if that is no acceleration, in SI.
    A warning says so where the curve's source is in another unit.

    Examples
    --------
    >>> hazard = HazardCurve.second_order(1e-4, 2.5, 0.2)
    >>> round(annual_risk(hazard, 1.2, 0.5).annual_rate, 9)
    0.0001274
    """
    if isinstance(median, Fit):
        if beta is not None:
            raise InputError("a fit has its own beta; give either a fit, or a median and a beta")
        fragility = curve_of(median)
    else:
        fragility = _lognormal(median, beta)
    risk = risk_of(hazard, fragility, years)
    notes = []
    if hazard.converted_from is not None:
        unit = hazard.measure.unit if hazard.measure else "g"
        notes.append(
            f"The hazard curve is converted from {hazard.converted_from} to {unit}, and the "
            f"fragility's median is taken as {fragility.medians[0]:.4g} {unit}"
        )
    if risk.extrapolated_share > NOTED_EXTRAPOLATION:
        notes.append(f"{risk.extrapolated_share:.0%} {BEYOND_ENDS}")
    return replace(risk, warnings=[*notes, *risk.warnings])


def _lognormal(median: float, beta: float | None) -> Fragility:
    for name, value in (("median", median), ("beta", beta)):
        if value is None or not 0 < value < math.inf:
            raise InputError(f"{name} must be a positive number, not {value}")
        if not 1e-12 <= value <= _LARGEST[name]:
            raise InputError(f"{name} must lie from 1e-12 to {_LARGEST[name]:g}; it is {value:g}")
    return Fragility(np.array([median], dtype=float), np.array([beta], dtype=float), Replicates())


def risk_of(hazard: HazardCurve, fragility: Fragility, years: float) -> AnnualRisk:
    """The risk of a fragility, with intervals if it has replicates.

    The caller warns of its ``extrapolated_share``.
    """
    if not 0 < years < math.inf:
        raise InputError(f"years must be a positive number, not {years}")
    median, beta = float(fragility.medians[0]), float(fragility.betas[0])
    rate = rate_of(hazard, fragility)
    edges, weights = _bins(hazard, median, beta)
    parts = weights * fragility.best().probabilities(np.sqrt(edges[1:] * edges[:-1]))[0]
    below = np.append(0.0, np.cumsum(parts)) / max(parts.sum(), 1e-300)
    share = hazard.extrapolated_share(median, beta)
    if fragility.shape is not None:
        ends = np.interp(hazard.intensity[[0, -1]], edges, below)
        share = float(np.clip(1 - ends[1] + ends[0], 0.0, 1.0))
    warnings = []
    if meaningful_ends(*rate)[1] is None:
        warnings.append(
            "the analyses are too few to bound the annual rate from above, so the upper end of its "
            "interval means nothing; add records"
        )
    fit = hazard.coefficients or SecondOrder.fitted(hazard.intensity, hazard.rate)
    chance, uncertain = in_years(rate, years), fragility.medians.size > 1
    return AnnualRisk(
        rate.value,
        years,
        chance.value,
        (rate.low, rate.high) if uncertain else None,
        (chance.low, chance.high) if uncertain else None,
        float(fit.annual_rate(median, beta)),
        share,
        edges,
        below,
        warnings + _misfit(hazard, median, beta),
    )


def _misfit(hazard: HazardCurve, median: float, beta: float) -> list[str]:
    """A second-order curve may miss the points, and turns back down at low intensities."""
    fitted, points = (
        max(float(curve.annual_rate(median, beta)), 1e-300)
        for curve in (hazard, replace(hazard, coefficients=None))
    )
    if 1 / _MISFIT_LIMIT < fitted / points < _MISFIT_LIMIT:
        return []
    return [
        f"the second-order curve gives an annual rate of {fitted:.3g}, but the curve's points give "
        f"{points:.3g}; it does not describe the hazard at these intensities"
    ]


def rate_of(hazard: HazardCurve, fragility: Fragility) -> Estimate:
    """The annual rate of each replicate, as an interval."""
    known = np.isfinite(fragility.medians)
    rates = np.full(known.size, np.nan)
    if fragility.shape is None:
        rates[known] = hazard.annual_rate(fragility.medians[known], fragility.betas[known])
    else:
        edges, weights = _bins(hazard, float(fragility.medians[0]), float(fragility.betas[0]))
        rates = fragility.probabilities(np.sqrt(edges[1:] * edges[:-1])) @ weights
    if rates.size == 1:
        return Estimate(*[float(rates[0])] * 3)
    interval = fragility.replicates.interval(np.log(np.maximum(rates, 1e-300)))
    return Estimate(float(rates[0]), *np.exp(np.minimum(interval[1:], 700)).tolist())


def in_years(rate: Estimate, years: float) -> Estimate:
    """The probability of at least one exceedance."""
    return Estimate(*(-math.expm1(-years * value) for value in rate))


def _bins(hazard: HazardCurve, median: float, beta: float) -> tuple[Floats, Floats]:
    """Edges of narrow bins of intensity, and the annual rate of motions in each.

    They start at the curve's first point, or lower if the fragility is not negligible there.
    """
    reach = np.exp(5 * min(beta, 3.0))
    low, high = min(hazard.intensity[0], median / reach), max(hazard.intensity[-1], median * reach)
    edges = np.geomspace(low, min(high, hazard.ceiling), _BINS + 1)
    rates = np.maximum.accumulate(hazard.rate_at(edges)[::-1])[::-1]
    return edges, -np.diff(np.append(rates[:-1], 0.0))
