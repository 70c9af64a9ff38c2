"""Plasticity with linear isotropic and kinematic hardening.

Parameters: the stiffness, the strength, and the isotropic and the kinematic modulus. State: the
plastic strain, and the sum of the sizes of its changes.
"""

from fastfrag_kernels.lanes import Lanes, Rows, select
from fastfrag_kernels.laws.linking import vector_law

_PLASTIC, _ACCUMULATED = range(2)


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    stiffness, strength, isotropic, kinematic = p[0], p[1], p[2], p[3]
    relative = stiffness * (strain - old[_PLASTIC]) - kinematic * old[_PLASTIC]
    excess = abs(relative) - (strength + isotropic * old[_ACCUMULATED])
    compliance = 1.0 / (stiffness + isotropic + kinematic)
    flow = max(excess, 0.0) * compliance
    plastic = old[_PLASTIC] + select(relative < 0.0, -flow, flow)
    new[_PLASTIC], new[_ACCUMULATED] = plastic, old[_ACCUMULATED] + flow
    share = select(excess > 0.0, (isotropic + kinematic) * compliance, 1.0)
    return stiffness * (strain - plastic), stiffness * share
