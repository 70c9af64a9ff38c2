"""Laws side by side, whose stresses add. Parameters: a factor on each part. No state of its own."""

from fastfrag_kernels.lanes import Lanes, Rows, spread
from fastfrag_kernels.laws.linking import vector_law
from fastfrag_kernels.laws.parts import own_parameters, part_count, respond_part


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    factors, stress, tangent = own_parameters(p), spread(0.0), spread(0.0)
    for index in range(part_count(p)):
        own_stress, own_tangent = respond_part(index, p, old, new, strain)
        stress += factors[index] * own_stress
        tangent += factors[index] * own_tangent
    return stress, tangent
