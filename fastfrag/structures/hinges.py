"""A member as an elastic element between two deteriorating springs (Ibarra and Krawinkler 2005)."""

from dataclasses import replace

from fastfrag.structures.materials import Backbone, Deteriorating

#: A spring's stiffness over that of the member's elastic part.
_RATIO = 10
#: What the elastic part's inertia is multiplied by, so that the whole keeps the member's stiffness.
STIFFENING = (_RATIO + 1) / _RATIO
_LEAST_SHARE = 0.1  # of the plastic rotation


def spring_of(member: Deteriorating) -> Deteriorating:
    """From the law of a member's end moment against its chord rotation, with 6 E I / L at first.

    The elastic part goes on loading as the spring hardens, and unloads as it softens.
    """

    def own(side: Backbone) -> Backbone:
        elastic = side.strength / member.stiffness
        plastic = max(side.plastic - (side.peak - 1) * elastic, _LEAST_SHARE * side.plastic)
        return replace(side, plastic=plastic, softening=side.softening + side.peak * elastic)

    stiffness = (_RATIO + 1) * member.stiffness
    return replace(
        member, stiffness=stiffness, positive=own(member.positive), negative=own(member.negative)
    )
