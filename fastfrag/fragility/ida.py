"""Incremental dynamic analysis: where each record's curve reaches a state, and the fit of those."""

from typing import Literal, TypeAlias

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.fragility.censored_line import fit_lines
from fastfrag.fragility.curve import Fragility, NotIdentifiableError, from_probit_lines
from fastfrag.fragility.identifiability import check_recordings
from fastfrag.fragility.resampling import Bootstrap

Estimator: TypeAlias = Literal["auto", "moments", "likelihood"]

_LEAST_REACHED = 4
_LEAST_LEVELS = 5  # fewer capacities may be evenly spaced by chance


def capacity(levels: Floats, log_ratios: Floats, exceeded: Booleans) -> tuple[float, float]:
    """The least intensity at which one record's curve reaches a state, and which side it is on.

    The side is 0 for a value, 1 if the truth lies above it, and -1 if below. ``log_ratios`` are NaN
    where an analysis stopped early; the middle of the bracket is then taken. A curve that comes
    back below the state at a higher intensity has still reached it.
    """
    order = np.argsort(levels)
    x, y, exceeded = np.log(levels[order]), log_ratios[order], exceeded[order]
    if not exceeded.any():
        return float(levels.max()), 1.0
    at = int(exceeded.argmax())
    if at == 0:
        return float(levels.min()), -1.0
    share = y[at - 1] / (y[at - 1] - y[at]) if y[at - 1] < 0 <= y[at] else 0.5
    return float(np.exp(x[at - 1] + share * (x[at] - x[at - 1]))), 0.0


def are_levels(values: Floats) -> bool:
    """Whether values go in equal steps or by equal factors, once or over and over.

    Levels of intensity do. Capacities do not, even those that were found on such a grid.
    """
    count = np.unique(values).size
    if count < _LEAST_LEVELS or values.size % count:
        return False
    rounds = values.size // count
    for runs in (values.reshape(rounds, count), values.reshape(count, rounds).T):
        if np.all(runs == runs[0]):
            steps = np.diff(runs[0]), np.diff(np.log(runs[0]))
            return any(np.ptp(step) < 0.1 * abs(step.mean()) for step in steps)
    return False


def fit_capacities(
    capacities: Floats,
    side: Floats,
    recordings: Integers,
    rng: np.random.Generator,
    estimator: Estimator = "auto",
) -> Fragility:
    """Fit a lognormal: by moments, or by likelihood, which alone can take bounds (Baker 2015)."""
    y, found = np.log(capacities), side == 0
    if found.sum() < _LEAST_REACHED or np.ptp(y[found]) == 0:
        reason = f"{found.sum()} of {y.size} records were seen to cross it"
        if found.sum() >= _LEAST_REACHED:
            reason = "all the records that cross it do so at one intensity"
        raise NotIdentifiableError(reason, _bounds(capacities, side))
    check_recordings(recordings)
    unbiased = estimator == "moments" or (estimator == "auto" and bool(found.all()))
    bootstrap = Bootstrap.over(recordings, rng)
    lines = bootstrap.each(lambda counts: fit_lines(None, y, side, counts, unbiased=unbiased))
    return from_probit_lines(lines * [-1.0, 1.0], bootstrap.replicates)


def _bounds(capacities: Floats, side: Floats) -> tuple[float | None, float | None]:
    """Order statistics that hold the median between them with 95% confidence."""
    from scipy.stats import binom

    beyond = int(binom.ppf(0.025, capacities.size, 0.5))
    if beyond < 1:
        return None, None
    low = np.sort(np.where(side < 0, 0.0, capacities))[beyond - 1]
    high = np.sort(np.where(side > 0, np.inf, capacities))[-beyond]
    return float(low) or None, float(high) if high < np.inf else None
