"""A peak-oriented law on a backbone of three branches, with pinching and damage.

It unloads to zero stress, and then reloads through a pinching point towards the furthest point of
the backbone that it has reached on the other side. Damage moves that target outwards.

Parameters: the `RULES` rows, and then a backbone. A backbone is `SIDE` rows for the positive side
and as many for the negative one, all as magnitudes. State: `STATES` rows.
"""

from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import WIDTH, Lanes, Mask, Rows, any_lane, select, spread
from fastfrag_kernels.laws.linking import vector_law
from fastfrag_kernels.pointers import column

# The damage by energy is that for each unit of work: ``damage2`` over the area under the backbone.
PINCH_STRAIN, PINCH_STRESS, DAMAGE_BY_DUCTILITY, DAMAGE_BY_ENERGY, BETA, RULES = range(6)
# A side has three strains, three stresses and three slopes, then its stiffness in unloading, and
# the strain at which it has no strength left, which may be infinite.
STRAINS, STRESSES, SLOPES, UNLOADING, EXHAUSTED, SIDE = 0, 3, 6, 9, 10, 11
# The heading is the sign of the last move. The last three have a row for each side: the furthest
# strain, the strain at which unloading ends, and the share of the unloading stiffness that is lost.
STRAIN, STRESS, TANGENT, HEADING, WORK, PEAK, RELEASE, LOSS, STATES = 0, 1, 2, 3, 4, 5, 7, 9, 11

_SLACK = 1e-9  # the tangent without strength, over the elastic one
_STILL = 2.0**-52  # a smaller change of strain is none
_FURTHEST = 1e16  # damage multiplies the target at each reversal, and must not overflow


@inline
def _ahead(positive: Mask, view: Rows, row: int, apart: int) -> Lanes:
    """A row of the side that each lane moves towards, where the two sides lie ``apart``."""
    return select(positive, view[row], view[row + apart])


@inline
def _store(positive: Mask, new: Rows, row: int, ahead: Lanes, behind: Lanes) -> None:
    new[row], new[row + 1] = select(positive, ahead, behind), select(positive, behind, ahead)


@inline
def on_backbone(backbone: Rows, positive: Mask, strain: Lanes) -> tuple[Lanes, Lanes]:
    """The stress and the tangent of a side, in magnitudes. Only a rising last branch goes on."""
    first = _ahead(positive, backbone, SLOPES, SIDE)
    stress, tangent = first * strain, first
    for point in range(2):
        corner = _ahead(positive, backbone, STRAINS + point, SIDE)
        slope = _ahead(positive, backbone, SLOPES + point + 1, SIDE)
        further = _ahead(positive, backbone, STRESSES + point, SIDE) + slope * (strain - corner)
        stress = select(strain > corner, further, stress)
        tangent = select(strain > corner, slope, tangent)
    level = (strain > _ahead(positive, backbone, STRAINS + 2, SIDE)) & (tangent <= 0.0)
    residual = _ahead(positive, backbone, STRESSES + 2, SIDE)
    return select(level, residual, stress), select(level, _SLACK * first, tangent)


@inline
def _soften(rules: Rows, backbone: Rows, old: Rows, new: Rows) -> None:
    """Divide the unloading stiffness by the ductility to the power of beta, where that changed."""
    for side in range(2):
        new[LOSS + side], yielding = old[LOSS + side], backbone + (side * SIDE + STRAINS)
        if any_lane((rules[BETA] > 0.0) & ~(new[PEAK + side] == old[PEAK + side])):
            for lane in range(WIDTH):
                state, beta = column(new, lane), column(rules, lane)[BETA]
                if beta > 0.0 and state[PEAK + side] != column(old, lane)[PEAK + side]:
                    ductility = max(state[PEAK + side] / column(yielding, lane)[0], 1.0)
                    state[LOSS + side] = 1.0 - ductility**-beta


@inline
def follow(
    rules: Rows, backbone: Rows, old: Rows, new: Rows, strain: Lanes, lead: Lanes
) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent on a backbone that the caller supplies.

    With a PINCH_STRAIN of 0, the pinching point lies the share ``lead`` of the way to the target.
    """
    still = abs(strain - old[STRAIN]) < _STILL
    strain = select(still, old[STRAIN], strain)
    positive = (strain >= old[PEAK]) | ((strain > old[STRAIN]) & (strain > -old[PEAK + 1]))
    negative, sign = ~positive, select(positive, 1.0, -1.0)

    # From here on each lane is mirrored, so that it moves towards positive strains.
    at, last, last_stress = sign * strain, sign * old[STRAIN], sign * old[STRESS]
    peak, peak_behind = _ahead(positive, old, PEAK, 1), _ahead(negative, old, PEAK, 1)
    outside = at >= peak
    full = _ahead(positive, backbone, UNLOADING, SIDE)
    full_behind = _ahead(negative, backbone, UNLOADING, SIDE)
    reloading = full * (1.0 - _ahead(positive, old, LOSS, 1))
    unloading = full_behind * (1.0 - _ahead(negative, old, LOSS, 1))

    # A reversal under stress fixes where unloading ends, and does damage if that side has yielded.
    turns = ~still & ~outside & (sign * old[HEADING] < 0.0) & (last_stress <= 0.0)
    recovered = last_stress / unloading
    release = select(turns, last - recovered, -_ahead(negative, old, RELEASE, 1))
    yield_behind = _ahead(negative, backbone, STRAINS, SIDE)
    damage = rules[DAMAGE_BY_ENERGY] * (old[WORK] - 0.5 * recovered * last_stress)
    damage += rules[DAMAGE_BY_DUCTILITY] * (peak_behind - yield_behind) / yield_behind
    target = select(turns & (peak_behind > yield_behind), peak * (1.0 + damage), peak)
    target = max(min(target, _FURTHEST), _ahead(positive, backbone, STRAINS, SIDE))
    target = select(outside, at, target)
    top, top_tangent = on_backbone(backbone, positive, target)

    # Reloading takes two lines that meet at the pinching point, and stays under the elastic one.
    foot = max(release, -_ahead(negative, backbone, EXHAUSTED, SIDE))
    pinch_stress = rules[PINCH_STRESS] * top
    nearest = foot + lead * (target - foot)
    pinch = nearest + rules[PINCH_STRAIN] * (target - (top - pinch_stress) / reloading - nearest)
    early = at < pinch
    rise = select(early, pinch_stress, top - pinch_stress)
    slope = rise / select(early, pinch - foot, target - pinch)
    line = select(early, slope * (at - foot), pinch_stress + slope * (at - pinch))
    elastic = last_stress + reloading * (at - last)
    stress, tangent = (
        select(elastic < line, elastic, line),
        select(elastic < line, reloading, slope),
    )
    slips = early & (at <= foot)
    stress, tangent = select(slips, 0.0, stress), select(slips, _SLACK * full, tangent)

    unloaded = last_stress + unloading * (at - last)
    stress = select(at < release, min(unloaded, 0.0), stress)
    tangent = select(at < release, select(unloaded < 0.0, unloading, _SLACK * full_behind), tangent)

    stress = select(still, old[STRESS], sign * select(outside, top, stress))
    resting = select(old[HEADING] == 0.0, backbone[SLOPES], old[TANGENT])
    tangent = select(still, resting, select(outside, top_tangent, tangent))
    new[STRAIN], new[STRESS], new[TANGENT] = strain, stress, tangent
    new[HEADING] = select(still, old[HEADING], sign)
    new[WORK] = old[WORK] + 0.5 * (old[STRESS] + stress) * (strain - old[STRAIN])
    _store(positive, new, PEAK, select(still, peak, target), peak_behind)
    _store(positive, new, RELEASE, _ahead(positive, old, RELEASE, 1), -release)
    _soften(rules, backbone, old, new)
    return stress, tangent


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    return follow(p, p + RULES, old, new, strain, spread(0.0))
