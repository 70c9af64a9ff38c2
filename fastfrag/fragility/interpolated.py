"""A fit to each record's capacity, interpolated between stripes that share their records."""

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.fragility.curve import Fragility, NotIdentifiableError
from fastfrag.fragility.ida import capacity, fit_capacities


def fit_interpolated(
    levels: Floats,
    log_ratios: Floats,
    exceeded: Booleans,
    recordings: Integers,
    rng: np.random.Generator,
) -> Fragility:
    """Fit the stripes as an IDA. ``log_ratios`` and ``exceeded`` are levels by records.

    A ratio is NaN where the analysis stopped. The crossing next to it is only bracketed, which
    shows nothing of the scatter, so most records must cross between two known ratios.
    """
    curves = zip(log_ratios.T, exceeded.T, strict=True)
    values, side = np.array([capacity(levels, *curve) for curve in curves]).T
    order, records = np.argsort(levels), np.arange(side.size)
    first, ratios = exceeded[order].argmax(axis=0), log_ratios[order]
    known = (side == 0) & np.isfinite(ratios[first, records] + ratios[first - 1, records])
    if known.mean() <= 0.5:
        raise NotIdentifiableError("most records do not cross it between two known demands")
    return fit_capacities(values, side, recordings, rng)
