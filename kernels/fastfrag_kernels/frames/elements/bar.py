"""Trusses and springs: one law, and no bending."""

from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.materials import choice
from fastfrag_kernels.jit import Integers, inline
from fastfrag_kernels.lanes import Lanes, Rows, any_lane, select, spread


@inline
def follow_law(
    station: Integers, properties: Rows, old: Rows, new: Rows, strain: Lanes
) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent.

    A scalar law that stays on its line in every lane is not called. Its row YIELDED is 0 in the
    lanes whose new state equals the old, and while that holds in all, no state is copied.
    """
    mark, before = station[at.YIELDED], old + station[at.STATE]
    stress = slope = spread(0.0)
    on_line = stress > 0.0
    if mark >= 0:
        on_line = (strain > before[choice.LOW]) & (strain < before[choice.HIGH])
        slope = before[choice.SLOPE]
        stress = slope * strain + before[choice.INTERCEPT]
        if not any_lane(~on_line | (new[mark] > 0.0)):
            return stress, slope
        new[mark] = select(on_line, 0.0, 1.0)
    material, after = properties + station[at.MATERIAL], new + station[at.STATE]
    found, tangent = choice.respond(
        station[at.LAW], station[at.LAW_STATES], material, before, after, strain
    )
    # A lane on its line must get the same bits whether or not another lane has left its own.
    return select(on_line, stress, found), tangent


@inline
def respond(
    station: Integers, properties: Rows, p: Rows, old: Rows, new: Rows, elongation: Lanes
) -> tuple[Lanes, Lanes]:
    """Return the basic forces and their tangent."""
    stress, tangent = follow_law(station, properties, old, new, elongation / p[at.LENGTH])
    stiffness, zero = p[at.AXIAL] * tangent / p[at.LENGTH], spread(0.0)
    return (p[at.AXIAL] * stress, zero, zero), (stiffness, zero, zero, zero, zero, zero)
