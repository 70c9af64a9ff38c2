"""A gap, and behind it a bilinear spring that acts in one direction only.

Parameters: that direction, as 1 or -1; and, measured along it, the gap, the stiffness, the line of
yielding as its slope and its stress where the gap closes; and 1 if a gap that yielding has widened
narrows again. State: that widening.
"""

from fastfrag_kernels.lanes import Lanes, Rows, select
from fastfrag_kernels.laws.linking import vector_law


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    direction, gap, stiffness, slope, strength, narrows = p[0], p[1], p[2], p[3], p[4], p[5]
    overlap, widening = direction * strain - gap, old[0]
    trial, bound = stiffness * (overlap - widening), strength + slope * overlap
    loose = overlap < widening
    yielding = ~loose & (trial > bound)
    # As in OpenSees, only a step that ends within the widening narrows it.
    widening = select(loose & (overlap > 0.0) & (narrows > 0.0), overlap, widening)
    new[0] = select(yielding, overlap - bound / stiffness, widening)
    stress = select(loose, 0.0, min(trial, bound))
    return direction * stress, select(loose, 0.0, select(yielding, slope, stiffness))
