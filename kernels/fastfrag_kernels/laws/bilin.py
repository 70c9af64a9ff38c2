"""The modified Ibarra-Medina-Krawinkler hinge, as OpenSees's Bilin and Bilin02 behave.

The force follows an elastic line until the backbone of the side ahead bounds it. That backbone
deteriorates when the force changes sign, and the elastic line when the hinge turns back from
yielding. `bilin_backbone` lays out the parameters. Within a step, rotations and forces are positive
in the direction of motion, so that one text serves both sides.
"""

import sys

from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import WIDTH, Lanes, Rows, any_lane, select
from fastfrag_kernels.laws import bilin_backbone as bone
from fastfrag_kernels.laws.linking import vector_law
from fastfrag_kernels.pointers import Column, column

# The state: the latest point, its tangent, and the direction that it was reached in (0 if virgin).
ROTATION, FORCE, TANGENT, DIRECTION = range(4)
# The slope of the elastic line, and the share of the member's stiffness that is left.
UNLOADING, INTACT = range(4, 6)
# The work done on the hinge, in all and since its backbone last deteriorated.
WORK, EXCURSION = range(6, 8)
# Flags: the next change of sign deteriorates the backbone; the next reversal keeps the old corner;
# deterioration has ended at the residual strength; the hinge has broken.
ARMED, KEEPS_CORNER, SPENT, BROKEN = range(8, 12)
# The range in which the elastic line goes on without an event, and the direction that it holds for
# (0 for both).
LOW, HIGH, ONE_WAY = range(12, 15)
# The rotation that a lane is asked to go to. The positive side and the negative side follow.
TARGET, SIDES = range(15, 17)
STATES = SIDES + 2 * bone.SIDE_ROWS

_STILL = sys.float_info.epsilon  # a smaller change of rotation is no step, and so no reversal
_LEAST_STIFFNESS = 0.1  # of the member's


@inline
def _side(p: Column, new: Column, sign: float) -> tuple[Column, Column]:
    """The parameters and the state of the side that has this sign."""
    if sign > 0:
        return p + bone.GIVEN, new + SIDES
    return p + (bone.GIVEN + bone.GIVEN_ROWS), new + (SIDES + bone.SIDE_ROWS)


@inline
def _has_yielded(p: Column, new: Column) -> bool:
    for sign in (1.0, -1.0):
        given, side = _side(p, new, sign)
        if side[bone.REACH] > given[bone.FIRST_YIELD] / p[bone.STIFFNESS]:
            return True
    return False


@inline
def _turn(p: Column, new: Column, sign: float, start: float, force: float, end: float) -> None:
    """Reverse at the point (``start``, ``force``), in a step that goes to the rotation ``end``."""
    (given, ahead), behind = _side(p, new, sign), _side(p, new, -sign)[1]
    if -start >= behind[bone.REACH]:
        behind[bone.PEAK] = -start
    mode, stored = p + bone.UNLOADING_MODE, 0.5 * force * force / new[UNLOADING]
    if 0 < mode[0] <= new[WORK] - stored:
        new[BROKEN] = 1.0
    # OpenSees spares the stiffness on a turn towards the positive side, if either side softens by
    # less than a thousandth of the member's stiffness.
    flattest = max(ahead[bone.SOFTENING], behind[bone.SOFTENING]) * (1 + p[bone.N])
    spared = new[SPENT] != 0 or (sign > 0 and flattest > -1e-3 * p[bone.STIFFNESS])
    if mode[0] > 0 and -end > behind[bone.CORNER] and not spared:
        new[INTACT] *= 1 - bone.loss(mode, new[EXCURSION] - stored, new[WORK] - stored)
        new[UNLOADING] = bone.spring_slope(p, max(new[INTACT], _LEAST_STIFFNESS))
    if _has_yielded(p, new) and (-start > behind[bone.CORNER] or not new[KEEPS_CORNER]):
        bone.find_corner(given, ahead, start, force, new[UNLOADING])
    ahead[bone.REACH] = max(ahead[bone.REACH], ahead[bone.CORNER])


@inline
def _advance(
    p: Column, new: Column, sign: float, start: float, force: float, end: float
) -> tuple[float, float, float]:
    """Return the force, the tangent and the branch at the end of a step."""
    given, ahead = _side(p, new, sign)
    limit, slope, branch = bone.bound(p, given, ahead, end)
    # Far out on the other side, the force can have softened to beyond this side's hardening line.
    # It then unloads to zero, and slides until it meets the line.
    if limit < 0 and force > limit - slope * (end - start) + 1e-9 * given[bone.FIRST_YIELD]:
        limit, slope, branch = 0.0, bone.FLAT_SLOPE, bone.FLAT
    elastic = force + new[UNLOADING] * (end - start)
    if limit < elastic:
        return limit, slope, branch
    return elastic, new[UNLOADING], bone.ELASTIC


@inline
def _look_ahead(p: Column, new: Column, sign: float, rotation: float, force: float) -> None:
    """Record how far the elastic line through a point goes on without an event."""
    given, ahead = _side(p, new, sign)
    end = min(ahead[bone.REACH], given[bone.ULTIMATE])
    if _has_yielded(p, new):
        for slope in (ahead[bone.HARDENING], ahead[bone.SOFTENING]):
            room = bone.through_cap(ahead, slope, rotation) - force
            end = min(end, rotation + room / (new[UNLOADING] - slope))
        if force < 0:
            end = min(end, rotation - force / new[UNLOADING])
        start, new[ONE_WAY] = rotation, sign
    else:
        other, behind = _side(p, new, -sign)
        start, new[ONE_WAY] = -min(behind[bone.REACH], other[bone.ULTIMATE]), 0.0
    new[LOW], new[HIGH] = (start, end) if sign > 0 else (-end, -start)


@inline
def _step(p: Column, new: Column, rotation: float) -> None:
    """Take one lane's state, which starts as that of the last converged step, to a rotation."""
    if new[DIRECTION] == 0:
        for sign in (1.0, -1.0):
            bone.start(p, *_side(p, new, sign))
        new[UNLOADING], new[INTACT], new[ARMED] = p[bone.STIFFNESS], 1.0, 1.0
    elif abs(rotation - new[ROTATION]) < _STILL:
        return
    sign = 1.0 if rotation >= new[ROTATION] else -1.0
    (given, ahead), behind = _side(p, new, sign), _side(p, new, -sign)[1]
    start, before, end = sign * new[ROTATION], sign * new[FORCE], sign * rotation
    if new[DIRECTION] == -sign:
        _turn(p, new, sign, start, before, end)
    new[ROTATION], new[DIRECTION], new[LOW], new[HIGH] = rotation, sign, 0.0, 0.0
    if new[BROKEN] or end >= given[bone.ULTIMATE]:
        new[BROKEN], new[FORCE], new[TANGENT] = 1.0, 0.0, bone.FLAT_SLOPE
        return

    force, tangent, branch = _advance(p, new, sign, start, before, end)
    ahead[bone.REACH] = max(ahead[bone.REACH], end)
    work = 0.5 * (before + force) * (end - start)
    new[WORK] += work
    new[EXCURSION] += work
    # The flags follow this branch. OpenSees takes it from the backbone at the last peak in a step
    # that deteriorates the backbone, and so do the flags here, but the tangent does not.
    remembered, same_slope = branch, True
    yielded = behind[bone.REACH] > behind[bone.YIELD] / p[bone.STIFFNESS]
    if before < 0 < force and yielded and new[ARMED] and not new[SPENT]:
        if bone.weaken(p, given, ahead, new[EXCURSION], new[WORK]):
            new[SPENT] = 1.0
        new[EXCURSION], new[ARMED] = 0.0, 0.0
        remembered = bone.bound(p, given, ahead, ahead[bone.PEAK])[2]
        if ahead[bone.PEAK] <= min(ahead[bone.CAP], ahead[bone.YIELD] / p[bone.STIFFNESS]):
            remembered, same_slope = bone.ELASTIC, new[UNLOADING] == p[bone.STIFFNESS]
        # Such a step goes no higher than the corner, however far it goes past it.
        corner = bone.find_corner(given, ahead, start, before, new[UNLOADING])
        if corner <= 0:
            force, tangent, branch = _advance(p, new, sign, start, before, end)
        elif corner < force:
            force, tangent, branch = corner, ahead[bone.HARDENING], bone.HARDENS
            remembered = branch
    if remembered in (bone.HARDENS, bone.SOFTENS):
        new[ARMED] = 1.0
    new[KEEPS_CORNER] = 0.0 if remembered == bone.ELASTIC and same_slope else 1.0
    new[FORCE], new[TANGENT] = sign * force, tangent
    if branch == bone.ELASTIC:
        _look_ahead(p, new, sign, end, force)


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, rotation: Lanes) -> tuple[Lanes, Lanes]:
    """Return the force and the tangent. Only lanes that leave their elastic line take a `_step`."""
    for row in range(STATES):
        new[row] = old[row]
    change = rotation - old[ROTATION]
    on_line = (rotation > old[LOW]) & (rotation < old[HIGH]) & (change * old[ONE_WAY] >= 0.0)
    on_line = on_line & ((change >= _STILL) | (change <= -_STILL))
    force = old[FORCE] + old[UNLOADING] * change
    work = select(on_line, 0.5 * (old[FORCE] + force) * change, 0.0)
    new[WORK], new[EXCURSION] = old[WORK] + work, old[EXCURSION] + work
    new[FORCE] = select(on_line, force, old[FORCE])
    new[KEEPS_CORNER] = select(on_line, 0.0, old[KEEPS_CORNER])
    turns = on_line & (change * old[DIRECTION] < 0.0)
    new[DIRECTION] = select(turns, -old[DIRECTION], old[DIRECTION])
    new[ROTATION] = select(on_line, rotation, old[ROTATION])
    if any_lane(~on_line):
        new[TARGET] = rotation
        for lane in range(WIDTH):
            state = column(new, lane)
            if state[TARGET] != state[ROTATION] or state[DIRECTION] == 0:
                _step(column(p, lane), state, state[TARGET])
    return new[FORCE], new[TANGENT]
