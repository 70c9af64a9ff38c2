"""A stick of pinching springs, the usual model of a building in a regional study."""

from fastfrag.structures.assembly import Assembly
from fastfrag.structures.elements import Spring, X
from fastfrag.structures.frame import Damping, Frame, Node
from fastfrag.structures.materials import Pinching4
from fastfrag.units import G

_FLOOR_MASS, _HEIGHT = 4e5, 3.2
_BASE_SHEAR, _YIELD_DRIFT = 0.2, 0.004  # the first over the weight
#: Each point's force and deformation, over those at yield.
_BACKBONE = (1.0, 1.0), (1.3, 2.5), (1.4, 6.0), (0.4, 20.0)
_PINCHING = 0.5, 0.25, 0.05
_DAMAGE = 0.3, 0.1, 1.0, 1.0, 0.6, 0.1, 0.1, 1.0, 1.0, 0.3, 0.1, 0.2, 1.0, 1.0, 0.5, 10.0
_SLIDING = (False, True, True)


def stick_frame(storeys: int = 15) -> Frame:
    """A Pinching4 spring for each storey, as strong as a triangular pattern of loads asks."""
    parts = Assembly()
    floors = [parts.node(Node(0.0, 0.0, (True, True, True)))]
    for storey in range(storeys):
        share = 1 - storey * (storey + 1) / (storeys * (storeys + 1))
        strength, slip = share * _BASE_SHEAR * G * _FLOOR_MASS * storeys, _YIELD_DRIFT * _HEIGHT
        points = [x for force, reach in _BACKBONE for x in (force * strength, reach * slip)]
        law = Pinching4.from_arguments([*points, *_PINCHING, *_DAMAGE, "energy"])
        assert law is not None
        foot = parts.node(Node(0.0, storey * _HEIGHT, _SLIDING))
        floor = parts.node(Node(0.0, (storey + 1) * _HEIGHT, _SLIDING, (_FLOOR_MASS, 0.0, 0.0)))
        parts.tie(floor, foot, X)
        parts.element(Spring((floors[-1], foot), X, law))
        floors.append(floor)
    return parts.frame(floors, Damping(0.05))
