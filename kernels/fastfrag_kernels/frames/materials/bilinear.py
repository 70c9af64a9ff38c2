"""Bilinear kinematic hardening: a linear spring beside an elastic-perfectly-plastic one.

Parameters: the linear spring's stiffness, then the other's stiffness and strength. State: the
stress that the other has shed by yielding.
"""

from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Rows, select


@inline
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    linear, stiffness, strength, shed = p[0], p[1], p[2], old[0]
    trial = stiffness * strain - shed
    stress = min(max(trial, -strength), strength)
    new[0] = shed + (trial - stress)
    return linear * strain + stress, select(stress == trial, linear + stiffness, linear)


@inline
def elastic_range(p: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """The first modulus, and the strength that is left at a first strain of this size."""
    return p[0] + p[1], p[2] - p[1] * strain
