"""Elastic along a chain of lines, of which the first and the last have no end.

Parameters: the number of lines, and for each the strain and the stress at its start, and its slope.
No state.
"""

from fastfrag_kernels.lanes import Lanes, Rows, select
from fastfrag_kernels.laws.linking import vector_law
from fastfrag_kernels.pointers import column


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    stress, tangent = p[2] + p[3] * (strain - p[1]), p[3]
    for index in range(1, int(column(p, 0)[0])):
        line = p + (1 + 3 * index)
        reached = strain >= line[0]
        stress = select(reached, line[1] + line[2] * (strain - line[0]), stress)
        tangent = select(reached, line[2], tangent)
    return stress, tangent
