"""Elastic and perfectly plastic, with its own strength on each side.

Parameters: the stiffness, the strains at yield in tension and in compression, and the strain at
which it starts without stress. State: the plastic strain.
"""

from fastfrag_kernels.laws.linking import scalar_law, stays_on_line
from fastfrag_kernels.pointers import Column


@scalar_law
def respond(p: Column, old: Column, new: Column, strain: float) -> tuple[float, float]:
    """Return the stress and the tangent."""
    stiffness, positive, negative, origin = p[0], p[1], p[2], p[3] + old[0]
    trial = strain - origin
    if negative < trial < positive:
        stays_on_line(new, origin + negative, origin + positive, stiffness, -stiffness * origin)
        return stiffness * trial, stiffness
    elastic = min(max(trial, negative), positive)
    new[0] += trial - elastic
    return stiffness * elastic, 0.0
