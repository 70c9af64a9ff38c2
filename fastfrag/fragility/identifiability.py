"""Checks that analyses determine a curve, bounds on its median, and the stripes to add."""

import numpy as np
from scipy.special import betaincinv

from fastfrag.arrays import Floats, Integers
from fastfrag.fragility.binomial import overlap
from fastfrag.fragility.curve import NotIdentifiableError
from fastfrag.fragility.resampling import LEAST_RECORDINGS

_OUTWARDS = np.array([1.4, 2.0, 2.8, 4.0])  # factors on the last level, where the curve lies beyond
_LEAST_SHARE = 0.25
_NARROWEST = 1.03  # the ratio of two levels between which no stripe is worth adding


def check_recordings(recordings: Integers) -> None:
    """Refuse data that are too few to resample."""
    if np.unique(recordings).size < LEAST_RECORDINGS:
        reason = f"the analyses come from fewer than {LEAST_RECORDINGS} recordings"
        raise NotIdentifiableError(reason, remedy="Add recordings")


def check_identifiable(levels: Floats, records: Floats, failures: Floats) -> None:
    """Refuse counts, at rising levels, whose likelihood no rising curve maximises."""
    survivals = records - failures
    if not failures.any():
        reason, added = "no analysis reached it", levels[-1] * _OUTWARDS
    elif not survivals.any():
        reason, added = "every analysis reached it", levels[0] / _OUTWARDS
    elif not overlap(levels, failures, survivals):
        reason = "at most one stripe has both outcomes, so any small dispersion fits"
        added = _within_the_rise(levels, failures, survivals)
    elif not overlap(levels, survivals, failures):
        reason = "the response does not rise with the intensity"
        raise unclear_rise(reason, levels, records, failures)
    else:
        return
    new, bounds = _new_levels(added, levels), _bounds(levels, records, failures)
    if not new:
        remedy = "The outcomes change so sharply that only each record's capacity, as an IDA finds "
        raise NotIdentifiableError(reason, bounds, remedy + "it, can show the dispersion")
    raise NotIdentifiableError(reason, bounds, f"Add stripes at {_listed(new)}", new)


def unclear_rise(
    reason: str, levels: Floats, records: Floats, failures: Floats
) -> NotIdentifiableError:
    """The error for counts that overlap, but are too level or too few to show a rise."""
    bounds, shares = _bounds(levels, records, failures), failures / records
    if _falls(levels, records, failures):
        remedy = (
            "Fewer analyses reach it at the higher levels; check that the failures are those that "
            "reached it, and that each count is at its own level"
        )
        return NotIdentifiableError(reason, bounds, remedy)
    # An end is extended unless it shows the curve's tail already.
    added = []
    if shares[0] > 0.1:
        added += (levels[0] / _OUTWARDS[1::2]).tolist()
    if shares[-1] < 0.9:
        added += (levels[-1] * _OUTWARDS[1::2]).tolist()
    if not added:
        return NotIdentifiableError(reason, bounds, "Add records to the stripes")
    new = _new_levels(np.array(added), levels)
    remedy = f"Add stripes at {_listed(new)}, and records if the stripes have few"
    return NotIdentifiableError(reason, bounds, remedy, new)


def beyond_stripes(levels: Floats, shares: Floats) -> list[str]:
    """A warning with the stripes to add, if a curve's median lies well outside those it has.

    ``shares`` are those of each level's analyses that reached the state.
    """
    if shares.max() < _LEAST_SHARE:
        extent, added = f"at most {shares.max():.0%}", levels[-1] * _OUTWARDS
    elif shares.min() > 1 - _LEAST_SHARE:
        extent, added = f"at least {shares.min():.0%}", levels[0] / _OUTWARDS
    else:
        return []
    return [
        f"{extent} of a stripe reached it, so its median lies well beyond the stripes; add "
        f"stripes at {_listed(_new_levels(added, levels))}"
    ]


def _falls(levels: Floats, records: Floats, failures: Floats) -> bool:
    """Whether the share of failures falls beyond chance, by Cochran and Armitage's trend test."""
    x = np.log(levels) - np.average(np.log(levels), weights=records)
    share = failures.sum() / records.sum()
    return bool(failures @ x < -2.5 * np.sqrt(share * (1 - share) * (records @ x**2)))


def _within_the_rise(levels: Floats, failures: Floats, survivals: Floats) -> Floats:
    """Levels between the last stripe without a failure and the first without a survival."""
    first, last = levels[failures > 0][0], levels[survivals > 0][-1]
    if last < first:
        return _between(last, first, [0.2, 0.4, 0.6, 0.8])
    # One stripe has both outcomes, so its close neighbours are likely to have both too.
    below = levels[levels < first].max(initial=first / 2)
    above = levels[levels > first].min(initial=first * 2)
    return np.append(_between(first, below, [0.25, 0.5]), _between(first, above, [0.25, 0.5]))


def _between(start: float, end: float, shares: list[float]) -> Floats:
    """The levels at these shares of the way in logarithms; none if the way is too short."""
    if max(start / end, end / start) < _NARROWEST:
        return np.empty(0)
    return np.asarray(start * (end / start) ** np.array(shares))


def _new_levels(added: Floats, levels: Floats) -> list[float]:
    """The added levels in order, in as few digits as keep them apart and new."""
    for digits in (2, 3, 4):
        rounded = {float(f"{level:.{digits}g}") for level in added} - set(levels.tolist())
        if len(rounded) == added.size:
            break
    return sorted(rounded)


def _listed(levels: list[float]) -> str:
    return f"{', '.join(f'{level:g}' for level in levels[:-1])} and {levels[-1]:g}"


def _bounds(levels: Floats, records: Floats, failures: Floats) -> tuple[float | None, float | None]:
    """The stripes that show, by exact 95% intervals, a probability under a half and over it."""
    survivals = records - failures
    under = (survivals > 0) & (betaincinv(failures + 1, np.maximum(survivals, 1), 0.975) < 0.5)
    over = (failures > 0) & (betaincinv(np.maximum(failures, 1), survivals + 1, 0.025) > 0.5)
    low = float(levels[under].max()) if under.any() else None
    high = float(levels[over].min()) if over.any() else None
    return (None, None) if low and high and low >= high else (low, high)
