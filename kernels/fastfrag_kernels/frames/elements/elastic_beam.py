"""The Euler-Bernoulli beam-column. From FLEXURAL on it has EI times each of its three modifiers."""

from fastfrag_kernels.frames.layout import AXIAL, FLEXURAL, LENGTH, LOAD_ACROSS, LOAD_ALONG
from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Rows, spread


@inline
def with_fixed_end_forces(q: Lanes, p: Rows, load_factor: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """Add the basic forces that hold the ends still under the member's uniform load."""
    length = p[LENGTH]
    moment = load_factor * p[LOAD_ACROSS] * length * length * (1 / 12)
    return q[0] - 0.5 * load_factor * p[LOAD_ALONG] * length, q[1] - moment, q[2] + moment


@inline
def respond(p: Rows, v: Lanes, load_factor: Lanes) -> tuple[Lanes, Lanes]:
    """Return the three basic forces, and their tangent as (00, 01, 02, 11, 12, 22)."""
    inverse, zero = 1.0 / p[LENGTH], spread(0.0)
    axial, bending = p[AXIAL] * inverse, p + FLEXURAL
    start, end, across = bending[0] * inverse, bending[1] * inverse, bending[2] * inverse
    q = axial * v[0], start * v[1] + across * v[2], across * v[1] + end * v[2]
    return with_fixed_end_forces(q, p, load_factor), (axial, zero, zero, start, across, end)
