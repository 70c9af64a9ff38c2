"""A law that carries nothing from the moment that its strain reaches a limit.

Parameters: the least and the largest strain, and the tangent after failure. State: 1 once failed.
"""

from fastfrag_kernels.lanes import Lanes, Rows, select
from fastfrag_kernels.laws.linking import vector_law
from fastfrag_kernels.laws.parts import own_parameters, respond_part


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    own = own_parameters(p)
    least, largest, residual = own[0], own[1], own[2]
    failed = (old[0] > 0.0) | (strain <= least) | (strain >= largest)
    new[0] = select(failed, 1.0, 0.0)
    stress, tangent = respond_part(0, p, old, new, strain)
    return select(failed, 0.0, stress), select(failed, residual, tangent)
