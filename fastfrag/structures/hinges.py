"""A member as an elastic element between two deteriorating springs (Ibarra and Krawinkler 2005)."""

from dataclasses import replace

from fastfrag.structures.materials import Backbone, Deteriorating

#: A spring's stiffness over that of the member's elastic part.
_RATIO = 10
#: What the elastic part's inertia is multiplied by, so that the whole keeps the member's stiffness.
STIFFENING = (_RATIO + 1) / _RATIO
#: A spring's stiffness over that of the whole member.
SPRING_STIFFNESS = _RATIO + 1
_LEAST_SHARE = 0.1  # of the plastic rotation


def spring_of(member: Deteriorating) -> Deteriorating:
    """The law of a spring, from that of the member's end moment against its chord rotation.

    The member's law starts at 6 E I / L. The elastic part goes on loading as the spring hardens,
    and unloads as it softens.
    """

    def in_spring(side: Backbone) -> Backbone:
        elastic = side.strength / member.stiffness
        plastic = max(side.plastic - (side.peak - 1) * elastic, _LEAST_SHARE * side.plastic)
        return replace(side, plastic=plastic, softening=side.softening + side.peak * elastic)

    stiffness = SPRING_STIFFNESS * member.stiffness
    positive, negative = in_spring(member.positive), in_spring(member.negative)
    return replace(member, stiffness=stiffness, positive=positive, negative=negative)
