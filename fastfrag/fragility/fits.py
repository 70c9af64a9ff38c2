"""Fitting fragility curves to results from any program."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import TYPE_CHECKING, get_args

import numpy as np
from numpy.typing import ArrayLike

from fastfrag.arrays import Booleans, Floats, Integers, finite_floats, positive_floats
from fastfrag.errors import InputError, issuing_warnings, suggestion
from fastfrag.fragility import cloud, ida, stripes
from fastfrag.fragility.cloud import CollapseModel
from fastfrag.fragility.curve import Fragility, NotIdentifiableError, wide_interval_warning
from fastfrag.fragility.ida import Estimator
from fastfrag.fragility.identifiability import beyond_stripes
from fastfrag.fragility.interpolated import fit_interpolated
from fastfrag.fragility.limit_states import Observations
from fastfrag.uncertainty.estimate import Estimate
from fastfrag.uncertainty.vectors import generator

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Fit:
    """A fitted fragility curve, or the reason why the data do not determine one.

    Attributes
    ----------
    median, beta
        Each has ``value``, and ``low`` and ``high`` for its 95% interval. None without a curve.
    reason, median_bounds
        Without a curve: why, with the stripes to add where that helps; and the intensities that the
        median lies above and below, if known.
    parameters
        The other parameters that the method fits, by name.
    warnings
        The reasons to trust the curve less.
    """

    median: Estimate | None
    beta: Estimate | None
    reason: str | None = None
    median_bounds: tuple[float | None, float | None] = (None, None)
    parameters: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    _curve: Fragility | None = field(default=None, repr=False, compare=False)

    @property
    def identifiable(self) -> bool:
        """Whether there is a curve."""
        return self._curve is not None

    def probability(self, intensity: ArrayLike) -> Floats:
        """The probability of exceedance at each intensity, in the shape of ``intensity``."""
        given = positive_floats(np.atleast_1d(intensity), "intensity")
        return np.asarray(curve_of(self).probabilities(given)[0].reshape(np.shape(intensity)))

    def to_frame(self) -> "pd.DataFrame":
        """Rows of the median and beta, with their value, low and high."""
        import pandas as pd

        rows = {name: value for name in ("median", "beta") if (value := getattr(self, name))}
        return pd.DataFrame(list(rows.values()), list(rows), list(Estimate._fields))


def curve_of(fit: Fit) -> Fragility:
    """The fit's curve, which must exist."""
    if fit._curve is None:
        raise InputError(f"there is no fragility curve, since {fit.reason}")
    return fit._curve


@issuing_warnings
def fit_stripes(
    intensity: ArrayLike,
    records: ArrayLike,
    failures: ArrayLike,
    *,
    recordings: ArrayLike | None = None,
    seed: int = 0,
) -> Fit:
    """Fit a lognormal curve to ``failures`` out of ``records`` at each intensity, by likelihood.

    The interval takes the analyses as independent. Where the stripes share records, give one entry
    for each analysis, with ``records=1``, and name each one's source in ``recordings``.

    Parameters
    ----------
    intensity
        The intensity measure (IM) of each stripe.
    records, failures
        The analyses of each stripe, and those that reached the limit state. One number serves all.
    recordings
        The name of each entry's recording, so that its analyses are resampled together.
    seed
        The seed of the resampling.

    Returns
    -------
    Fit
        The curve, or the reason why the counts determine none.

    Examples
    --------
    >>> fit_stripes([0.2, 0.4, 0.8, 1.6], 20, [0, 0, 20, 20]).median_bounds
    (0.4, 0.8)
    """
    levels = positive_floats(intensity, "intensity")
    trials, hits = _broadcast(levels, records, "records"), _broadcast(levels, failures, "failures")
    wrong = (trials % 1 != 0) | (hits % 1 != 0) | (trials < 1) | (hits < 0) | (hits > trials)
    if (wrong := wrong | (trials > 1e9)).any():
        at = int(wrong.argmax())
        raise InputError(
            f"at im = {levels[at]:g} there are {hits[at]:g} failures in {trials[at]:g} records; "
            "both must be whole numbers, with no more failures than records"
        )
    merged, stripe = np.unique(levels, return_inverse=True)
    total, failed = (np.bincount(stripe, n).astype(np.float64) for n in (trials, hits))
    if recordings is None:
        found = _fit(lambda: (stripes.fit_counts(merged, total, failed, _rng(seed)), {}))
    elif (trials != 1).any():
        raise InputError("with recordings, give one entry for each analysis, and records=1")
    else:
        sources = _recordings(levels, recordings)
        found = _fit(lambda: (stripes.fit_analyses(levels, hits > 0, sources, _rng(seed)), {}))
    if not found.identifiable:
        return found
    beyond = [f"The limit state: {x}" for x in beyond_stripes(merged, failed / total)]
    return replace(found, warnings=[*beyond, *found.warnings])


@issuing_warnings
def fit_ida(
    capacities: ArrayLike,
    *,
    reached: ArrayLike = True,
    truncate: float | None = None,
    recordings: ArrayLike | None = None,
    estimator: Estimator = "auto",
    seed: int = 0,
) -> Fit:
    """Fit a lognormal curve to the capacities of an incremental dynamic analysis (IDA).

    Parameters
    ----------
    capacities
        The intensity at which each record reached the limit state.
    reached
        False for a record that never did; its entry is then the highest intensity that was run.
    truncate
        The intensity above which a capacity is treated as not reached.
    recordings
        The name of each entry's recording, so that its components are resampled together.
    estimator
        ``"moments"`` or ``"likelihood"``; by default moments, unless some were not reached.
    seed
        The seed of the resampling.

    Returns
    -------
    Fit
        The curve, or the reason why the capacities determine none.

    Examples
    --------
    >>> round(fit_ida([0.5, 0.8, 1.0, 1.25, 2.0]).median.value, 6)
    1.0
    """
    values = positive_floats(capacities, "capacities")
    side = np.where(_flags(values, reached, "reached"), 0.0, 1.0)
    warnings = []
    if ida.are_levels(values):
        warnings.append(
            "The capacities are evenly spaced, as the levels of an IDA are; each must be the "
            "intensity at which one record reached the limit state"
        )
    if truncate is not None:
        highest = float(positive_floats([truncate], "truncate")[0])
        side, values = np.where(values > highest, 1.0, side), np.minimum(values, highest)
    found = fit_bounded(values, side, recordings, estimator, seed)
    return replace(found, warnings=[*warnings, *found.warnings])


def fit_bounded(
    values: Floats, side: Floats, recordings: ArrayLike | None, estimator: Estimator, seed: int
) -> Fit:
    """Fit capacities of which some are bounds, as `ida.capacity` gives them."""
    _check_choice("estimator", estimator, get_args(Estimator))
    if estimator == "moments" and side.any():
        raise InputError("moments cannot take records that did not reach the state; use likelihood")
    sources = _recordings(values, recordings)
    found = {"records": float(values.size), "reached": float(np.sum(side <= 0))}
    return _fit(lambda: (ida.fit_capacities(values, side, sources, _rng(seed), estimator), found))


def fit_between_stripes(
    levels: Floats, log_ratios: Floats, exceeded: Booleans, recordings: ArrayLike, seed: int
) -> Fit:
    """Fit each record's interpolated capacity, from arrays of levels by records."""
    sources = _recordings(log_ratios[0], recordings)
    return _fit(lambda: (fit_interpolated(levels, log_ratios, exceeded, sources, _rng(seed)), {}))


@issuing_warnings
def fit_cloud(
    intensity: ArrayLike,
    demand: ArrayLike,
    threshold: float,
    *,
    collapsed: ArrayLike = False,
    recordings: ArrayLike | None = None,
    collapse: CollapseModel = "auto",
    seed: int = 0,
) -> Fit:
    """Fit ``demand = a im^b`` with lognormal scatter, and find where it exceeds ``threshold``.

    The power law is equation (5) of Song et al. (2020).

    Parameters
    ----------
    intensity, demand
        Each analysis's intensity measure (IM) and engineering demand parameter (EDP).
    threshold
        The demand at which the limit state is reached.
    collapsed
        True for a collapse. Its demand is that at which it was stopped, or NaN if unknown.
    recordings
        The name of each analysis's recording, so that its analyses are resampled together.
    collapse
        ``"logistic"`` gives collapses a curve of their own. ``"censored"`` takes them as demands
        above that at which they were stopped, or else above all the others, and above the
        threshold. ``"auto"`` is the first if five or more determine a rising curve.
    seed
        The seed of the resampling.

    Returns
    -------
    Fit
        The curve, with ``a``, ``b`` and ``sigma`` among its parameters, or the reason for none.
    """
    _check_choice("collapse", collapse, get_args(CollapseModel))
    intensity = positive_floats(intensity, "intensity")
    limit = positive_floats([threshold], "threshold")[0]
    collapses = _flags(intensity, collapsed, "collapsed")
    if np.shape(demand) != intensity.shape:
        raise InputError(f"demand has {np.size(demand)} values, but intensity has {intensity.size}")
    given = _cloud_demands(demand, collapses)
    bounded = cloud.collapse_bounds(given, collapses, limit)
    observed = Observations(np.log(bounded / limit)[:, None], collapses, np.zeros_like(collapses))
    sources = _recordings(intensity, recordings)

    def fitted() -> tuple[Fragility, dict[str, float]]:
        found = cloud.fit_power_law(
            intensity,
            observed,
            state=0,
            failed_exceed=True,
            recordings=sources,
            rng=_rng(seed),
            collapse=collapse,
        )
        line = {"a": float(limit * np.exp(found.intercept)), "b": found.slope, "sigma": found.sigma}
        if found.collapse is not None:
            line["collapse_intercept"], line["collapse_slope"] = found.collapse
        elif collapses.any():
            line["collapses"] = float(collapses.sum())
        return found.fragility, line

    found = _fit(fitted)
    if not found.identifiable:
        return found
    warnings = [f"The threshold: {x}" for x in cloud.extrapolation(observed.exceeded(0, True))]
    largest = given[~collapses].max()
    if (capped := np.sum(given[~collapses] == largest)) >= max(3, 0.05 * given.size):
        warnings.append(
            f"{capped} analyses have the largest demand, {largest:g}; if they were stopped there, "
            "mark them as collapsed, or the curve is on the unsafe side"
        )
    assumed = collapses & (bounded != given)
    if "collapses" in found.parameters and assumed.any():
        bound = np.nanmax(bounded[assumed | ~collapses], initial=limit)
        warnings.append(
            f"For {assumed.sum()} of {collapses.sum()} collapses the demand is missing, or too "
            "large to be that at which the analysis was stopped; it is taken to lie above "
            f"{bound:.4g}"
        )
    return replace(found, warnings=[*warnings, *found.warnings])


def _cloud_demands(demand: ArrayLike, collapsed: Booleans) -> Floats:
    """The demands as numbers. A collapse's may be anything, and is NaN if it is no number."""
    entries = np.asarray(demand, dtype=object)
    values = positive_floats(np.where(collapsed, 1.0, entries).tolist(), "demand")
    values[collapsed] = [x if isinstance(x, Real) else np.nan for x in entries[collapsed]]
    return values


def _fit(fitted: Callable[[], tuple[Fragility, dict[str, float]]]) -> Fit:
    try:
        curve, parameters = fitted()
    except NotIdentifiableError as error:
        return Fit(None, None, str(error), error.bounds)
    median, beta = curve.median, curve.beta
    wide = wide_interval_warning(median.high / median.low, beta.high)
    warnings = [f"The limit state: {x}" for x in wide]
    return Fit(median, beta, parameters=parameters, warnings=warnings, _curve=curve)


def _broadcast(like: Floats, values: ArrayLike, name: str) -> Floats:
    given = finite_floats(values, name)
    if given.ndim and given.shape != like.shape:
        raise InputError(f"{name} has {given.size} values where {like.size} are needed")
    return np.broadcast_to(given, like.shape)


def _flags(like: Floats, values: ArrayLike, name: str) -> Booleans:
    given = _broadcast(like, values, name)
    if not np.isin(given, (0, 1)).all():
        raise InputError(f"{name} must be true or false for each entry")
    return np.asarray(given == 1)


def _recordings(like: Floats, names: ArrayLike | None) -> Integers:
    if names is None:
        return np.arange(like.size)
    if np.shape(names) != like.shape:
        raise InputError(f"recordings has {np.size(names)} names where {like.size} are needed")
    return np.unique(np.asarray(names, dtype=str), return_inverse=True)[1]


def _check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"unknown {name} {value!r}; {suggestion(str(value), choices)}")


def _rng(seed: int) -> np.random.Generator:
    return generator(seed, "bootstrap")
