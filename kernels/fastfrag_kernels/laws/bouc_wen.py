"""Bouc and Wen's smooth hysteresis, with Baber and Noori's degradation.

The stress is a linear spring's, and that of a second spring whose strain z follows

    dz = (A - |z|^n (gamma + beta sign(z de)) nu) / eta de

for a change de in the strain. A falls from its first value, and nu and eta rise from 1, in
proportion to the second spring's work. Each step is one step of the backward Euler method.
"""

import math

from fastfrag_kernels.jit import inline
from fastfrag_kernels.laws.linking import scalar_law
from fastfrag_kernels.pointers import Column

# The parameters: the two springs' stiffnesses; n, gamma, beta and the first A; and the rates of
# A, nu and eta.
_LINEAR, _HYSTERETIC, _N, _GAMMA, _BETA, _A, _A_RATE, _NU_RATE, _ETA_RATE = range(9)
_STRAIN, _Z, _WORK = range(3)
_MOST_ITERATIONS, _TOLERANCE = 100, 1e-11


@inline
def _rate(p: Column, work: float, change: float, z: float) -> tuple[float, float, float]:
    """The rate dz / de at the end of a step, and its derivatives by z and by the work."""
    power = abs(z) ** p[_N]
    shape = p[_GAMMA] + (p[_BETA] if change * z > 0.0 else -p[_BETA])
    work += p[_HYSTERETIC] * change * z
    nu, eta = 1.0 + p[_NU_RATE] * work, 1.0 + p[_ETA_RATE] * work
    rate = (p[_A] - p[_A_RATE] * work - power * shape * nu) / eta
    by_z = -p[_N] * power / z * shape * nu / eta if z != 0.0 else 0.0
    return rate, by_z, -(p[_A_RATE] + power * shape * p[_NU_RATE] + rate * p[_ETA_RATE]) / eta


@scalar_law
def respond(p: Column, old: Column, new: Column, strain: float) -> tuple[float, float]:
    """Return the stress and the tangent; NaN if the step's equation has no root that is found."""
    change, z, low, high = strain - old[_STRAIN], old[_Z], -math.inf, math.inf
    ultimate = (p[_A] / (p[_GAMMA] + p[_BETA])) ** (1.0 / p[_N])
    # Newton's method from the last z, in steps that are short and within what brackets the root,
    # since the equation has other roots beyond the ultimate z.
    for _ in range(_MOST_ITERATIONS):
        rate, by_z, by_work = _rate(p, old[_WORK], change, z)
        residual = z - old[_Z] - rate * change
        slope = 1.0 - change * (by_z + by_work * p[_HYSTERETIC] * change)
        if abs(residual) <= _TOLERANCE * ultimate * abs(slope):
            z -= residual / slope
            new[_STRAIN], new[_Z] = strain, z
            new[_WORK] += p[_HYSTERETIC] * change * z
            tangent = (rate + change * by_work * p[_HYSTERETIC] * z) / slope
            return p[_LINEAR] * strain + p[_HYSTERETIC] * z, p[_LINEAR] + p[_HYSTERETIC] * tangent
        low, high = (low, z) if residual > 0.0 else (z, high)
        z -= math.copysign(min(abs(residual / slope), 0.5 * ultimate), residual)
        if not low < z < high:
            z = 0.5 * (low + high)
    return math.nan, math.nan
