"""Intervals of a mean loss that keep to what is possible, and allow for outcomes not yet seen."""

import math

from fastfrag.arrays import Booleans, Floats
from fastfrag.uncertainty.estimate import Estimate, proportion


def within_bounds(estimate: Estimate, most: float) -> Estimate:
    """The part of an interval from 0 to ``most``, which holds the truth whenever the whole does.

    Only the sampling of a scattered replacement cost can put the value itself beyond ``most``.
    """
    value = min(estimate.value, most) if math.isclose(estimate.value, most) else estimate.value
    return Estimate(value, min(max(estimate.low, 0.0), value), max(min(estimate.high, most), value))


def allowing_for_total_losses(
    estimate: Estimate,
    total: Booleans,
    losses: Floats,
    trials: int,
    most: float,
    *,
    near: bool = False,
) -> Estimate:
    """The interval of the mean of ``losses``, widened to hold that of the ``total`` ones' share.

    A sample's scatter says little where few of its independent ``trials`` lose the building, or
    few keep it, and nothing where all do. The binomial interval of that share does. Without any
    total loss it is used only if one is known to be ``near``, as it would otherwise give a share
    of the replacement cost to a building that stays elastic.
    """
    if not (total.any() or near):
        return estimate
    lost = float(losses[total].mean()) if total.any() else most
    kept = 0.0 if total.all() else float(losses[~total].mean())
    share = proportion(round(trials * float(total.mean())), trials)
    return Estimate(
        estimate.value,
        min(estimate.low, kept + share.low * (lost - kept)),
        max(estimate.high, kept + share.high * (lost - kept)),
    )
