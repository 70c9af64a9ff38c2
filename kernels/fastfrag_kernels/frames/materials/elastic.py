"""Hooke's law. Parameters: the stiffness. No state."""

from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Rows


@inline
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    return p[0] * strain, p[0]
