"""The path of Pinching4 from a reversal to its target on the other side's backbone.

It has three lines: unloading, the pinched one, and reloading. Their corners are moved, or given up
for one straight line, wherever the path would otherwise fall, turn back or be stiffer than elastic.
A point is a strain and a stress.
"""

from typing import TypeAlias

from fastfrag_kernels.jit import inline

Point: TypeAlias = tuple[float, float]

_RISE = 0.01  # on each side of the mean stress, for a pinched line that would have fallen
_LEVEL = 1e-8  # a slope that counts as none


@inline
def slope(a: Point, b: Point) -> float:
    """The slope of the line through two points."""
    return (b[1] - a[1]) / (b[0] - a[0])


@inline
def mirror(point: Point, sign: float) -> Point:
    """The point itself, or for a negative sign its image through the origin."""
    return sign * point[0], sign * point[1]


@inline
def _midway(a: Point, b: Point) -> Point:
    return a[0] + 0.5 * (b[0] - a[0]), a[1] + 0.5 * (b[1] - a[1])


@inline
def _at_stress(point: Point, stiffness: float, stress: float) -> Point:
    return point[0] + (stress - point[1]) / stiffness, stress


@inline
def corners(
    start: Point,
    target: Point,
    unloaded_stress: float,
    reload: Point,
    unloading: float,
    reloading: float,
) -> tuple[bool, Point, Point]:
    """Whether a path towards positive strains has corners, and where unloading and pinching end.

    ``unloading`` and ``reloading`` are the elastic stiffnesses of the side behind and that ahead.
    """
    if slope(reload, target) > reloading:
        reload = _at_stress(target, reloading, reload[1])
    unloaded = _at_stress(start, unloading, unloaded_stress)
    if start[0] * target[0] >= 0.0 or reload[0] < start[0]:
        return False, start, start
    if unloaded[0] < start[0]:
        return True, _midway(start, reload), reload
    pinched = slope(unloaded, reload)
    if pinched > max(unloading, reloading):
        return False, start, start
    if not (reload[0] < unloaded[0] or pinched < 0.0):
        return True, unloaded, reload
    if unloaded[0] > 0.0:
        return True, _midway(start, reload), reload
    if reload[0] < 0.0:
        return True, unloaded, _midway(unloaded, target)
    mean = 0.5 * (unloaded[1] + reload[1])
    rise = _RISE * abs(mean)
    unloaded = _at_stress(start, slope(start, unloaded), mean - rise)
    return True, unloaded, _at_stress(target, slope(reload, target), mean + rise)


@inline
def rising(low: Point, first: Point, second: Point, high: Point) -> tuple[Point, Point]:
    """The corners of a path between its ends in the order of strain, mended if it does not rise.

    A straight path has both corners at its low end.
    """
    for a, b in ((low, first), (first, second), (second, high)):
        if b[0] < a[0] or b[1] < a[1]:
            if _LEVEL < slope(low, high) < low[1] / low[0]:
                return (0.0, 0.0), (0.0, 0.0)
            return low, low
    return first, second


@inline
def line_at(
    strain: float, low: Point, first: Point, second: Point, high: Point
) -> tuple[Point, float]:
    """The low end and the slope of the path's line at a strain."""
    if strain <= second[0]:
        a, b = (first, second) if strain > first[0] else (low, first)
        # OpenSees takes the last line in place of a level one. If that has no length, as when no
        # strength is left, it gives NaN.
        if abs(slope(a, b)) > 0.0 or second[0] == high[0]:
            return a, slope(a, b)
    return second, slope(second, high)
