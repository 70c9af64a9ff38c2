"""Multilinear kinematic hardening: a linear spring beside several that yield (Iwan's model).

Parameters: the linear spring's stiffness, then each other's stiffness and yield strain. State: the
plastic strain of each.
"""

from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Rows, select


@inline
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    stress, tangent = p[0] * strain, p[0]
    for k in range(states):
        stiffness, limit, trial = p[1 + 2 * k], p[2 + 2 * k], strain - old[k]
        elastic = min(max(trial, -limit), limit)
        new[k] = old[k] + (trial - elastic)
        stress += stiffness * elastic
        tangent += select(elastic == trial, stiffness, 0.0)
    return stress, tangent
