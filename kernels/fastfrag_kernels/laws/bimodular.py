"""Elastic, with one stiffness in tension and another in compression.

Parameters: those two, and the tangent at no strain. No state.
"""

from fastfrag_kernels.lanes import Lanes, Rows, select
from fastfrag_kernels.laws.linking import vector_law


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    stiffness = select(strain > 0.0, p[0], select(strain < 0.0, p[1], p[2]))
    return stiffness * strain, stiffness
