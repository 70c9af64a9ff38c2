"""The largest value of each probe. A probe takes four readings ``x`` and its constants ``c``."""

import math

from fastfrag_kernels.jit import Floats, Integers, inline, kernel

SIZE, POSITIVE, DAMAGE, STABILITY, TWISTING = range(5)
READINGS, CONSTANTS = 4, 8

_BRITTLE = 0.01  # of the rotation capacity, where the axial force leaves a member none


@inline
def _damage(plastic: float, axial: float, c: Floats) -> float:
    """The plastic rotation over its capacity under the axial force.

    ``c`` holds the squash load, the web's share of the area, and the capacity without axial force.
    """
    squash, web, capacity = c[0], c[1], c[2]
    reduced = min((1.0 - abs(axial) / squash) / (1.0 - 0.5 * web), 1.0)  # EN 1993-1-1, (6.36)
    ductile = min((0.5 + axial / squash) / 0.2, 1.0)
    return float(abs(plastic) / (capacity * max(max(reduced, 0.0) * ductile, _BRITTLE)))


@inline
def _stability(axial: float, start: float, end: float, c: Floats, twists: bool) -> float:
    """The larger of EN 1993-1-1's (6.61) and (6.62), with the factors of its tables B.1 to B.3.

    These are equation (29) of Bosco et al. (2023), or their (30) if the column ``twists``, without
    bending about the weak axis.

    ``c``: the buckling resistances in and out of the plane; the bending resistance; the growth of
    the in-plane factor with the axial force; the out-of-plane slenderness; and the square of the
    lateral-torsional slenderness under a uniform moment, with its imperfection factor.
    """
    within, across = max(-axial, 0.0) / c[0], max(-axial, 0.0) / c[1]
    moment = max(abs(start), abs(end))
    psi = -start * end / (moment * moment) if moment > 0.0 else 0.0
    uniform = max(0.6 + 0.4 * psi, 0.4)
    direct, bending = uniform * (1.0 + c[3] * within), moment / c[2]
    cross = 0.6 * direct
    if twists:
        square = c[5] / min(1.88 - 1.40 * psi + 0.52 * psi * psi, 2.7)
        phi = 0.5 * (1.0 + c[6] * (math.sqrt(square) - 0.2) + square)
        bending *= max(phi + math.sqrt(phi * phi - square), 1.0)
        cross = 1.0 - 0.1 * min(c[4], 1.0) * across / (uniform - 0.25)
        cross = min(0.6 + c[4], cross) if c[4] < 0.4 else cross
    return float(max(within + direct * bending, across + cross * bending))


@kernel
def raise_peaks(
    rows: Floats, kinds: Integers, columns: Integers, constants: Floats, peaks: Floats
) -> None:
    """Raise ``peaks`` to each probe's largest value over ``rows``.

    ``columns`` say where in a row its readings are. SIZE and POSITIVE are of the sum of
    ``c[k] x[k]`` and ``c[4]``. DAMAGE sums three readings so, and the fourth is the axial force.
    STABILITY and TWISTING read the axial force and the end moments.
    """
    for step in range(rows.shape[0]):
        for probe in range(kinds.size):
            kind, at, c = kinds[probe], columns[probe], constants[probe]
            x0, x1 = rows[step, at[0]], rows[step, at[1]]
            x2, x3 = rows[step, at[2]], rows[step, at[3]]
            total = c[0] * x0 + c[1] * x1 + c[2] * x2 + c[3] * x3 + c[4]
            if kind == SIZE:
                value = abs(total)
            elif kind == POSITIVE:
                value = total
            elif kind == DAMAGE:
                value = _damage(total, x3, c[5:])
            elif kind in (STABILITY, TWISTING):
                value = _stability(x0, x1, x2, c, kind == TWISTING)
            else:
                value = peaks[probe] = math.nan
            peaks[probe] = max(peaks[probe], value)
