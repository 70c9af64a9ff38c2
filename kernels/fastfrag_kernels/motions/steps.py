"""One time step of a linear oscillator, as a matrix.

The oscillator is ``u'' + 2 zeta omega u' + omega^2 u = -g(t)``. Both integration methods are linear
maps of the state and of the ground acceleration at the two ends of the step:

    u1 = m[0] u0 + m[1] v0 + m[2] g0 + m[3] g1
    v1 = m[4] u0 + m[5] v0 + m[6] g0 + m[7] g1
"""

from fastfrag_kernels.jit import Floats, inline, kernel


@inline
def _nigam_jennings(
    theta: float, zeta: float, u: float, v: float, g0: float, g1: float
) -> tuple[float, float]:
    """The state after Nigam and Jennings's (1969) step, of unit length; theta is omega dt.

    Their closed form loses all its digits at long periods. The Taylor series of the same solution
    loses none, and 24 terms are exact to rounding for theta up to 1.
    """
    before, term = u, v
    u1, v1 = u + v, v
    for k in range(24):
        load = -g0 if k == 0 else (g0 - g1 if k == 1 else 0.0)
        force = load - 2.0 * zeta * theta * (k + 1) * term - theta * theta * before
        before, term = term, force / ((k + 1) * (k + 2))
        u1 += term
        v1 += (k + 2) * term
    return u1, v1


@inline
def _newmark(
    theta: float, zeta: float, u: float, v: float, g0: float, g1: float
) -> tuple[float, float]:
    """The state after Newmark's average-acceleration step, in the units of `_nigam_jennings`."""
    stiffness = 4.0 + 4.0 * zeta * theta + theta * theta
    change = (4.0 * v - 2.0 * theta * theta * u - g0 - g1) / stiffness
    return u + change, 2.0 * change - v


@kernel
def step_matrices(omega: Floats, zeta: Floats, step: float, newmark: bool, m: Floats) -> None:
    """Fill ``m`` (8 by oscillators) for circular frequencies ``omega`` and dampings ``zeta``."""
    for i in range(omega.size):
        theta = omega[i] * step
        for column in range(4):
            u = 1.0 if column == 0 else 0.0
            v = step if column == 1 else 0.0
            g0 = step * step if column == 2 else 0.0
            g1 = step * step if column == 3 else 0.0
            if newmark:
                u, v = _newmark(theta, zeta[i], u, v, g0, g1)
            else:
                u, v = _nigam_jennings(theta, zeta[i], u, v, g0, g1)
            m[column, i] = u
            m[4 + column, i] = v / step
