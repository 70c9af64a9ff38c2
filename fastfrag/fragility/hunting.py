"""Hunt and fill (Vamvatsikos and Cornell 2004): the intensities at which to run a record next."""

import heapq
from dataclasses import dataclass

import numpy as np

from fastfrag.arrays import Booleans, Floats

_HUNT = np.log(2.0)
# Between two demands a crossing is interpolated, so its bracket matters less than a collapse's.
_COLLAPSE_WEIGHT, _CROSSING_WEIGHT, _PLAIN_WEIGHT = 1.0, 0.4, 0.08
_FINEST = 0.005  # in ln intensity


@dataclass(frozen=True)
class Trace:
    """One record's analyses so far: their intensities, and which states each exceeded."""

    levels: Floats
    exceeded: Booleans
    stopped: Booleans


def next_levels(trace: Trace, start: float, highest: float, count: int) -> list[float]:
    """Choose up to ``count`` intensities.

    The hunt doubles the intensity until every state is exceeded or ``highest`` is reached, and
    goes down where the least intensity exceeds a state. The fill halves the widest brackets.
    """
    order = np.argsort(trace.levels)
    x, exceeded, stopped = np.log(trace.levels[order]), trace.exceeded[order], trace.stopped[order]
    ceiling, stride = np.log(highest), _HUNT / min(count, 2)
    if not x.size:
        return _rounded(np.minimum(np.log(start) + stride * np.arange(count), ceiling))
    chosen: list[float] = []
    downwards = bool(exceeded[0].any())
    if not exceeded.any(axis=0).all() and x[-1] < ceiling - _FINEST:
        steps = 1 + np.arange(max(count - 1 if downwards else count, 1))
        chosen += np.unique(np.minimum(x[-1] + stride * steps, ceiling)).tolist()
    if downwards and len(chosen) < count:
        chosen.append(x[0] - 2 * _HUNT)

    reached = np.logical_or.accumulate(exceeded, axis=0)
    gaps = []
    for at in range(1, x.size):
        if not reached[at - 1].all():
            weight = _PLAIN_WEIGHT
            if (reached[at] & ~reached[at - 1]).any():
                weight = _COLLAPSE_WEIGHT if stopped[at] else _CROSSING_WEIGHT
            gaps.append((-weight * (x[at] - x[at - 1]), x[at - 1], x[at]))
    heapq.heapify(gaps)
    while gaps and len(chosen) < count:
        priority, low, high = heapq.heappop(gaps)
        if high - low > 2 * _FINEST:
            chosen.append((low + high) / 2)
            heapq.heappush(gaps, (priority / 2, low, chosen[-1]))
            heapq.heappush(gaps, (priority / 2, chosen[-1], high))
    return _rounded(np.array(chosen))


def _rounded(logarithms: Floats) -> list[float]:
    """The levels in few digits, so that no last bit decides whether an analysis is reused."""
    return list(dict.fromkeys(float(f"{level:.5g}") for level in np.exp(logarithms).tolist()))
