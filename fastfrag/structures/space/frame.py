"""A frame in space as plain immutable data. It is in SI units, unless it comes from a script."""

from dataclasses import field
from functools import cached_property

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.structures.constraints import Combination, Freedom, RigidBody, Tie, resolve
from fastfrag.structures.damping import Damping
from fastfrag.structures.frame_base import FrameBase, Reference
from fastfrag.structures.probes import Instruments
from fastfrag.structures.space.base import SpaceElement
from fastfrag.structures.space.sensors import Corner, Sensors
from fastfrag.structures.stored import stored_as

_NOTHING = (0.0,) * 6


@stored_as("SpaceNode")
class SpaceNode:
    """A point. Its supports, masses and gravity loads are along x, y and z, and then about them."""

    x: float
    y: float
    z: float
    fixed: tuple[bool, ...] = (False,) * 6
    mass: tuple[float, ...] = _NOTHING
    load: tuple[float, ...] = _NOTHING

    @property
    def place(self) -> tuple[float, ...]:
        """Its coordinates."""
        return self.x, self.y, self.z


@stored_as("SpaceFrame")
class SpaceFrame(FrameBase[SpaceElement]):
    """A model in three dimensions, and the demands wanted of it.

    The fields that a plane `Frame` also has mean the same here. Its instruments are probes alone.

    Attributes
    ----------
    vertical
        The axis that points up: 1 for y, or 2 for z.
    direction
        The one horizontal axis that is shaken, counted from 0, or None for both.
    bodies
        The rigid diaphragms and links.
    """

    nodes: tuple[SpaceNode, ...]
    elements: tuple[SpaceElement, ...]
    floors: tuple[int, ...]
    vertical: int
    direction: int | None = None
    ties: tuple[Tie, ...] = ()
    bodies: tuple[RigidBody, ...] = ()
    damping: Damping = field(default_factory=Damping)
    instruments: Instruments = field(default_factory=Instruments)
    corners: tuple[Corner, ...] = ()
    member_masses: tuple[tuple[int, float], ...] = ()
    length_unit: float = 1.0
    mass_in_kg: bool = True
    heights: tuple[float, ...] = ()

    __hash__ = FrameBase.__hash__

    def __post_init__(self) -> None:
        self._check_references(_constrained_nodes_and_corners(self))
        _check_shape(self)
        self._check_sizes()
        if not self.shaken_mass > 0:
            raise InputError("the frame has no mass that is free to move along the shaking")

    @property
    def axes(self) -> tuple[int, ...]:
        """The horizontal axes that are shaken, in the order of a motion's horizontals."""
        return (0, 3 - self.vertical) if self.direction is None else (self.direction,)

    @cached_property
    def sensors(self) -> Sensors:
        """Where its demands are read."""
        heights = tuple(self.storey_heights)
        return Sensors(self.floors, heights, self.axes, self.vertical, self.corners)

    def places(self, element: SpaceElement) -> Floats:
        """The coordinates of an element's nodes, as two rows."""
        return np.array([self.nodes[node].place for node in element.nodes], dtype=np.float64)

    def length(self, element: SpaceElement) -> float:
        return float(np.linalg.norm(element.span(self.places(element))))

    def level(self, node: int) -> float:
        return self.nodes[node].place[self.vertical]

    def _has_length(self, element: SpaceElement) -> bool:
        return element.has_length

    @property
    def constraints(self) -> tuple[Tie | RigidBody, ...]:
        """The ties, and the rigid diaphragms and links."""
        return self.ties + self.bodies

    @cached_property
    def followers(self) -> dict[Freedom, Combination]:
        """Each freedom that is tied or linked, as a combination of those that are free."""
        return resolve(self.nodes, self.constraints, str)

    def is_held(self, node: int, freedom: int) -> bool:
        """Whether a support holds a node in a freedom, be it its own or its leader's."""
        return self.nodes[node].fixed[freedom] or self.followers.get((node, freedom)) == ()

    def mass_along(self, axis: int) -> float:
        """The mass that no support holds along an axis."""
        nodes = enumerate(self.masses)
        return sum(masses[axis] for node, masses in nodes if not self.is_held(node, axis))

    @property
    def shaken_mass(self) -> float:
        """The mass that is free to move along the shaking: the larger, if two axes are shaken."""
        return max(map(self.mass_along, self.axes))


def _constrained_nodes_and_corners(frame: SpaceFrame) -> list[Reference]:
    return [
        *((f"constraint {i}", (x.leader, x.follower)) for i, x in enumerate(frame.constraints)),
        *((f"corner {i}", (x.foot, x.head)) for i, x in enumerate(frame.corners)),
    ]


def _check_shape(frame: SpaceFrame) -> None:
    if frame.instruments.sections:
        raise InputError("a frame in space has no gauges of strain or stress")
    if any(not 0 < corner.storey < len(frame.floors) for corner in frame.corners):
        raise InputError("a corner of the frame names a storey that does not exist")
    if frame.vertical not in (1, 2):
        raise InputError("the vertical axis of a frame in space must be y or z")
    if frame.direction not in (None, 0, 3 - frame.vertical):
        raise InputError("a frame can be shaken only along its horizontal axes")
    for index, node in enumerate(frame.nodes):
        if {len(node.fixed), len(node.mass), len(node.load)} != {6}:
            raise InputError(f"node {index} of the frame needs six supports, masses and loads")
