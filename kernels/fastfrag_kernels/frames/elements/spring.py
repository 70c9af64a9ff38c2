"""A spring between two equations. It has no geometry, and three entries of the tangent."""

from fastfrag_kernels.frames.layout import EQUATIONS, SLOTS
from fastfrag_kernels.jit import Floats, Integers, inline
from fastfrag_kernels.lanes import Lanes, Rows


@inline
def elongation(element: Integers, u: Rows) -> Lanes:
    """The far end's displacement less the near end's."""
    return u[element[EQUATIONS + 3]] - u[element[EQUATIONS]]


@inline
def add_force(element: Integers, force: Lanes, resistance: Rows) -> None:
    """Add the spring's tension to the forces at its ends."""
    resistance[element[EQUATIONS]] -= force
    resistance[element[EQUATIONS + 3]] += force


@inline
def add_stiffness(element: Integers, repeats: Floats, stiffness: Lanes, tangent: Rows) -> None:
    """Add the spring's stiffness to a matrix."""
    tangent[element[SLOTS]] += stiffness
    tangent[element[SLOTS + 3]] -= repeats[3] * stiffness
    tangent[element[SLOTS + 15]] += stiffness
