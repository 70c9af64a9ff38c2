"""Bilinear steel whose bounds move apart as its range of strain grows.

Parameters: the stiffness; the bounds' slope, and their stress at no strain; and the growth of the
bounds, as `isotropic_growth` takes it.
"""

from fastfrag_kernels.lanes import Lanes, Rows, any_lane, select
from fastfrag_kernels.laws.isotropic_growth import STILL, growth
from fastfrag_kernels.laws.linking import vector_law

_GROWTH = 3
# The state: the last strain, stress and direction of loading; the extreme strains at any reversal;
# and the shares by which the bounds in tension and in compression have grown.
_STRAIN, _STRESS, _HEADING, _LARGEST, _LEAST, _UPPER, _LOWER = range(7)


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    stiffness, slope, strength, last = p[0], p[1], p[2], old[_STRAIN]
    upper, lower, change = old[_UPPER], old[_LOWER], strain - last
    trial = old[_STRESS] + stiffness * change
    stress = min(trial, slope * strain + strength * (1.0 + upper))
    stress = max(stress, slope * strain - strength * (1.0 + lower))

    # As in OpenSees, a reversal moves the bound ahead only from the next step on.
    moved, rising = abs(change) > STILL, change > 0.0
    turned = moved & (change * old[_HEADING] < 0.0)
    largest = select(turned & ~rising, max(old[_LARGEST], last), old[_LARGEST])
    least = select(turned & rising, min(old[_LEAST], last), old[_LEAST])
    if any_lane(turned):
        grown = growth(p + _GROWTH, rising, largest - least)
        upper, lower = select(turned & rising, grown, upper), select(turned & ~rising, grown, lower)
    new[_STRAIN], new[_STRESS], new[_HEADING] = strain, stress, select(moved, change, old[_HEADING])
    new[_LARGEST], new[_LEAST], new[_UPPER], new[_LOWER] = largest, least, upper, lower
    return stress, select(stress == trial, stiffness, slope)
