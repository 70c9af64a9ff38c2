"""The gravity framing beside a moment frame, as one equivalent column with shear tabs.

The shear tabs are those of Elkady and Lignos (2015), with the values of Elkady's public models.
"""

from typing import NamedTuple

from fastfrag.structures.assembly import Assembly
from fastfrag.structures.elements import ROTATION, ElasticBeam, Spring, X, Y
from fastfrag.structures.entries import spread
from fastfrag.structures.frame import Node
from fastfrag.structures.hinges import SPRING_STIFFNESS, STIFFENING
from fastfrag.structures.materials import Bilinear, Material, MinMax, Pinching4
from fastfrag.structures.moment.layout import GravityFraming, MomentLayout
from fastfrag.structures.moment.members import steel_of
from fastfrag.structures.shapes import shape_named


class _TabSide(NamedTuple):
    """A shear tab's moments, over its beam's effective plastic moment, at its ``rotations``.

    ``pinching`` holds Pinching4's ratios of reloading rotation, reloading moment and unloading.
    """

    moments: tuple[float, ...]
    rotations: tuple[float, ...]
    pinching: tuple[float, float, float]


_BARE = _TabSide((0.063, 0.117, 0.121, 0.109), (0.0045, 0.0465, 0.075, 0.1), (0.57, 0.4, 0.05))
# The slab crushes by 0.04 in the source. So steep a drop would make a massless joint snap, so it
# ends where the hogging side's does.
_SAGGING = _TabSide((0.0875, 0.35, 0.3504, 0.1855), (0.0042, 0.02, 0.039, 0.055), (0.4, 0.13, 0.01))
_HOGGING = _TabSide((0.0875, 0.224, 0.2242, 0.121), (0.0042, 0.011, 0.03, 0.055), (0.5, 0.53, 0.05))
_FRACTURE = 0.08  # rad
_OVERSTRENGTH = 1.1  # of a beam's effective plastic moment


def add_gravity_framing(
    parts: Assembly, layout: MomentLayout, framing: GravityFraming, floors: list[int]
) -> None:
    """Add a continuous column on a pin, which sways with ``floors`` and carries no gravity."""
    x = -layout.widths[0]
    below = parts.node(Node(x, parts.nodes[floors[0]].y, fixed=(True, True, False)))
    columns, beams = spread(framing.columns, layout.storeys), spread(framing.beams, layout.storeys)
    for storey, (floor, height) in enumerate(zip(floors[1:], layout.heights, strict=True)):
        y, steel = parts.nodes[floor].y, steel_of(layout, storey, 0)
        shapes = list(zip(framing.column_counts, map(shape_named, columns[storey]), strict=True))
        axial = steel.stiffness * sum(count * shape.area for count, shape in shapes)
        flexural = steel.stiffness * sum(count * shape.inertia for count, shape in shapes)
        moment = steel.strength * sum(count * shape.plastic_modulus for count, shape in shapes)
        stiffness = SPRING_STIFFNESS * 6 * flexural / height
        hinge = Bilinear(stiffness, moment, steel.hardening / SPRING_STIFFNESS)

        joint = parts.follower(x, y, floor, None, None)
        foot = parts.hinge(below, hinge) if storey else below
        parts.element(ElasticBeam((foot, parts.hinge(joint, hinge)), axial, STIFFENING * flexural))
        # The beams are far stiffer than their tabs, and so stay level.
        level = parts.node(Node(x, y, fixed=(False, False, True)))
        parts.tie(joint, level, X)
        parts.tie(joint, level, Y)
        strength = _OVERSTRENGTH * steel_of(layout, storey, layout.bays + 1).strength
        moment = framing.beam_count * strength * shape_named(beams[storey]).plastic_modulus
        # In a sway, one end of each beam sags and the other hogs.
        sides = (_SAGGING, _HOGGING) if framing.composite else (_BARE, _BARE)
        for positive, negative in (sides, sides[::-1]):
            parts.element(Spring((level, joint), ROTATION, _shear_tabs(moment, positive, negative)))
        below = joint


def _shear_tabs(moment: float, positive: _TabSide, negative: _TabSide) -> Material:
    """The law of the tabs at one end of beams whose plastic moments add up to ``moment``."""
    points = [
        sign * value
        for sign, side in ((1, positive), (-1, negative))
        for share, rotation in zip(side.moments, side.rotations, strict=True)
        for value in (share * moment, rotation)
    ]
    no_damage = [0.0] * 15
    numbers = *points, *positive.pinching, *negative.pinching, *no_damage, 10.0
    tabs = Pinching4(*numbers, "energy")  # type: ignore[arg-type, call-arg]
    return MinMax(tabs, -_FRACTURE, _FRACTURE)
