"""Peaks of a motion in the plane, along each of many directions.

``directions`` holds the cosines and then the sines, a multiple of eight of each. A point nearer to
the origin than the smallest peak so far can raise none, so most points cost one comparison.
"""

import numpy as np

from fastfrag_kernels.jit import Floats, inline, kernel
from fastfrag_kernels.lanes import WIDTH, Lanes, Rows, any_lane, rows, spread


@inline
def _update(x: float, y: float, directions: Rows, groups: int, peaks: Rows, floor: Lanes) -> Lanes:
    """Raise ``peaks`` by one point, and return ``floor``: each lane's smallest peak, squared."""
    if not any_lane(floor < x * x + y * y):
        return floor
    least = spread(np.inf)
    for group in range(groups):
        peak = max(abs(directions[group] * x + directions[groups + group] * y), peaks[group])
        peaks[group], least = peak, min(peak, least)
    return least * least


@kernel
def rotated_peaks(first: Floats, second: Floats, directions: Floats, peaks: Floats) -> None:
    """Raise ``peaks``, which starts as zeros, to the largest |x cos + y sin| of two histories."""
    groups, floor = peaks.size // WIDTH, spread(0.0)
    for n in range(first.size):
        floor = _update(first[n], second[n], rows(directions), groups, rows(peaks), floor)


@kernel
def rotated_response_peaks(
    first: Floats, second: Floats, m: Floats, substeps: int, directions: Floats, peaks: Floats
) -> None:
    """Raise ``peaks`` (oscillators, directions) from zeros to the largest displacements.

    ``m`` holds the step matrices of `fastfrag_kernels.motions.steps`.
    """
    groups = peaks.shape[1] // WIDTH
    for i in range(peaks.shape[0]):
        uu, uv, u0, u1 = m[0, i], m[1, i], m[2, i], m[3, i]
        vu, vv, v0, v1 = m[4, i], m[5, i], m[6, i], m[7, i]
        out, floor = rows(peaks[i]), spread(0.0)
        x = y = vx = vy = 0.0
        for n in range(1, first.size):
            dx, dy = (first[n] - first[n - 1]) / substeps, (second[n] - second[n - 1]) / substeps
            for k in range(substeps):
                gx, gy = first[n - 1] + k * dx, second[n - 1] + k * dy
                x, vx = (
                    uu * x + (uv * vx + (u0 * gx + u1 * (gx + dx))),
                    vv * vx + (vu * x + (v0 * gx + v1 * (gx + dx))),
                )
                y, vy = (
                    uu * y + (uv * vy + (u0 * gy + u1 * (gy + dy))),
                    vv * vy + (vu * y + (v0 * gy + v1 * (gy + dy))),
                )
                floor = _update(x, y, rows(directions), groups, out, floor)
