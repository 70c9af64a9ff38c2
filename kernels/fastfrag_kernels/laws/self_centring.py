"""A flag-shaped law, behind which a fuse may slip and then bear.

On each side a joint opens at the upper edge of the flag, and closes at the lower. Its opening has
the second stiffness, and the rest of the strain the first.
"""

from fastfrag_kernels.lanes import Lanes, Rows, select
from fastfrag_kernels.laws.linking import vector_law

# The parameters: the two stiffnesses; the strains at which the joint first opens and has closed
# again; the strain and the stress at slip; and the strain, the stress and the slope of bearing.
_FIRST, _SECOND, _OPENS, _CLOSES, _SLIPS, _SLIP_STRESS, _BEARS, _BEAR_STRESS, _BEAR_SLOPE = range(9)
# The state: the last strain, its stress, and the first stiffness less its tangent; the slip; and
# the joint's opening on each side.
_STRAIN, _STRESS, _SOFTENING, _SLIP, _POSITIVE, _NEGATIVE = range(6)
_STILL = 2.0**-52


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    change, unslipped = strain - old[_STRAIN], strain - old[_SLIP]
    positive, size = unslipped >= 0.0, abs(unslipped)
    side, last_tangent = select(positive, 1.0, -1.0), p[_FIRST] - old[_SOFTENING]
    moved = abs(change) >= _STILL
    beyond = moved & (size > p[_CLOSES])
    bearing = beyond & (side * strain > p[_BEARS])
    slipping = beyond & ~bearing & (size > p[_SLIPS])
    # As in OpenSees, a step that ends short of the flag leaves the joint's opening in memory.
    on_flag = beyond & ~bearing & ~slipping

    before = select(positive, old[_POSITIVE], old[_NEGATIVE])
    opening = min(max(before, size - p[_OPENS]), size - p[_CLOSES])
    stress = p[_FIRST] * size - select(on_flag, (p[_FIRST] - p[_SECOND]) * opening, 0.0)
    stress = select(slipping, p[_SLIP_STRESS], stress)
    stress = select(bearing, p[_BEAR_STRESS] + p[_BEAR_SLOPE] * (side * strain - p[_BEARS]), stress)
    stress = select(moved, side * stress, old[_STRESS])
    tangent = select(on_flag & ~(opening == before), p[_SECOND], p[_FIRST])
    # OpenSees keeps the last tangent during slip, and damping on the committed stiffness feels it.
    tangent = select(bearing, p[_BEAR_SLOPE], select(slipping | ~moved, last_tangent, tangent))

    new[_STRAIN], new[_STRESS] = select(moved, strain, old[_STRAIN]), stress
    new[_SOFTENING], new[_SLIP] = p[_FIRST] - tangent, old[_SLIP] + select(slipping, change, 0.0)
    new[_POSITIVE] = select(on_flag & positive, opening, old[_POSITIVE])
    new[_NEGATIVE] = select(on_flag & ~positive, opening, old[_NEGATIVE])
    return stress, tangent
