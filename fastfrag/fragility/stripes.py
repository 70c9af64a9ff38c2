"""Multiple stripes: a lognormal curve by likelihood (Baker 2015), and each stripe's demand."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.fragility.binomial import fit_binomial
from fastfrag.fragility.curve import Fragility, NotIdentifiableError, from_probit_lines
from fastfrag.fragility.identifiability import check_identifiable, check_recordings, unclear_rise
from fastfrag.fragility.resampling import DRAWS, Bootstrap, Replicates


def fit_counts(
    levels: Floats, records: Floats, failures: Floats, rng: np.random.Generator
) -> Fragility:
    """Fit stripes of which only the counts are known. They are redrawn from the fitted curve."""
    x = np.log(levels)
    check_identifiable(levels, records, failures)
    ((a, b),) = fit_binomial(x, failures[None], (records - failures)[None], "probit")
    drawn = rng.binomial(records.astype(np.int64), ndtr(a + b * x), (DRAWS, x.size))
    hits = np.vstack([failures, drawn])
    lines = fit_binomial(x, hits, records - hits, "probit")
    return _curve(lines, Replicates(), levels, records, failures)


def fit_analyses(
    intensity: Floats, exceeded: Booleans, recordings: Integers, rng: np.random.Generator
) -> Fragility:
    """Fit single analyses, with a bootstrap over ``recordings`` across all the stripes."""
    levels, stripe = np.unique(intensity, return_inverse=True)
    records, failures = (np.bincount(stripe, w).astype(np.float64) for w in (None, exceeded))
    check_identifiable(levels, records, failures)
    check_recordings(recordings)
    order = np.argsort(stripe, kind="stable")
    starts = np.searchsorted(stripe[order], np.arange(levels.size))

    def fit(counts: Floats) -> Floats:
        hits = np.add.reduceat((counts * exceeded)[:, order], starts, axis=1)
        total = np.add.reduceat(counts[:, order], starts, axis=1)
        return fit_binomial(np.log(levels), hits, total - hits, "probit")

    bootstrap = Bootstrap.over(recordings, rng)
    return _curve(bootstrap.each(fit), bootstrap.replicates, levels, records, failures)


def _curve(
    lines: Floats, replicates: Replicates, levels: Floats, records: Floats, failures: Floats
) -> Fragility:
    try:
        return from_probit_lines(lines, replicates)
    except NotIdentifiableError as error:
        raise unclear_rise(error.reason, levels, records, failures) from None


@dataclass(frozen=True)
class DemandStatistics:
    """A demand's distribution at one stripe. A statistic that collapses hide is None.

    Attributes
    ----------
    median, beta
        The parameters of a lognormal fitted to the analyses that did not collapse.
    counted_median, counted_beta
        The 50th percentile of all analyses, and half the log distance from the 16th to the 84th,
        with collapses counted as larger than any other (Jalayer and Cornell 2009).
    """

    median: float | None
    beta: float | None
    counted_median: float | None
    counted_beta: float | None


def stripe_demand(demands: Floats, collapsed: Booleans) -> DemandStatistics:
    """The statistics of one stripe's demands."""
    logs = np.log(demands[~collapsed])
    low, middle, high = fractiles(np.where(collapsed, np.inf, np.log(demands))).tolist()
    return DemandStatistics(
        float(np.exp(logs.mean())) if logs.size else None,
        float(logs.std(ddof=1)) if logs.size > 1 else None,
        float(np.exp(middle)) if middle < np.inf else None,
        (high - low) / 2 if high < np.inf and demands.size > 1 else None,
    )


def fractiles(values: Floats) -> Floats:
    """The 16th, 50th and 84th percentiles along the first axis, where values may be infinite."""
    if not len(values):
        return np.full((3, *values.shape[1:]), np.inf)
    found = np.percentile(np.clip(values, -1e100, 1e100), [16, 50, 84], axis=0)
    return np.where(np.abs(found) > 1e50, np.copysign(np.inf, found), found)
