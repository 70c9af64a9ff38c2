"""A plane frame as plain immutable data. It is in SI units, unless it comes from a script."""

import math
from dataclasses import field
from functools import cached_property
from typing import TypeAlias

from fastfrag.errors import InputError
from fastfrag.structures.constraints import Combination, Freedom, Rider, RigidLink, Tie, resolve
from fastfrag.structures.damping import Damping
from fastfrag.structures.elements import ElasticBeam, Element, X
from fastfrag.structures.elements.beam import Beam, FibreBeam
from fastfrag.structures.frame_base import FrameBase, Reference
from fastfrag.structures.materials import ShearLimit
from fastfrag.structures.probes import Instruments
from fastfrag.structures.space.frame import SpaceFrame
from fastfrag.structures.stored import stored_as

__all__ = ["AnyFrame", "Damping", "Frame", "Node", "RigidLink", "Tie"]


@stored_as("Node", "fixed", "mass", "load")
class Node:
    """A point. Each triple is in the order horizontal, vertical, rotation.

    ``load`` is the gravity load, which stays on during the earthquake; down is negative.
    """

    x: float
    y: float
    fixed: tuple[bool, bool, bool] = (False, False, False)
    mass: tuple[float, float, float] = (0.0, 0.0, 0.0)
    load: tuple[float, float, float] = (0.0, 0.0, 0.0)

    @property
    def place(self) -> tuple[float, ...]:
        """Its coordinates."""
        return self.x, self.y


@stored_as("Frame", "ties", "damping", "instruments", "yield_drifts")
class Frame(FrameBase[Element]):
    """A model and the demands wanted of it.

    Attributes
    ----------
    floors
        One node for each level, from the base up. Drifts and accelerations are taken at them.
    yield_drifts
        Each storey's drift at yield, where that is defined. Its ductility is then a demand.
    member_masses
        Pairs of an element's index and its mass in kg/m, which is lumped at its two nodes.
    length_unit
        The size in m of the unit in which its lengths, laws and probes are given. Motions, drifts
        and accelerations are in SI all the same. Only the compiled solver takes another than 1.
    mass_in_kg
        Whether its unit of mass is known to be the kg. If not, base shears are for each kg of it.
    heights
        The storeys' heights in m, where they are not to be taken from the floors' nodes.
    riders
        The nodes that carry consistent masses, which only the compiled solver takes.
    """

    nodes: tuple[Node, ...]
    elements: tuple[Element, ...]
    floors: tuple[int, ...]
    ties: tuple[Tie, ...] = ()
    damping: Damping = field(default_factory=Damping)
    instruments: Instruments = field(default_factory=Instruments)
    yield_drifts: tuple[float, ...] = ()
    links: tuple[RigidLink, ...] = ()
    member_masses: tuple[tuple[int, float], ...] = ()
    length_unit: float = 1.0
    mass_in_kg: bool = True
    heights: tuple[float, ...] = ()
    riders: tuple[Rider, ...] = ()

    __hash__ = FrameBase.__hash__

    def __post_init__(self) -> None:
        self._check_references(_constrained_nodes(self))
        _check_instruments(self)
        self._check_sizes()
        _check_springs(self)
        _check_shear_limits(self)
        _check_sway(self)

    def length(self, element: Element) -> float:
        return self.chord(element)[0]

    def level(self, node: int) -> float:
        return self.nodes[node].y

    def _has_length(self, element: Element) -> bool:
        return not element.zero_length

    def chord(self, element: Element) -> tuple[float, float, float]:
        """An element's length between the ends of its offsets, and its cosine and sine."""
        start, end = (self.nodes[node] for node in element.nodes)
        near, far = element.offsets
        dx, dy = end.x + far[0] - start.x - near[0], end.y + far[1] - start.y - near[1]
        length = math.hypot(dx, dy)
        return (length, dx / length, dy / length) if length else (0.0, 1.0, 0.0)

    @property
    def constraints(self) -> tuple[Tie | RigidLink, ...]:
        """The ties and the rigid links."""
        return self.ties + self.links

    @cached_property
    def followers(self) -> dict[Freedom, Combination]:
        """Each freedom that is tied or linked, as a combination of those that are free."""
        return resolve(self.nodes, self.constraints + self.riders, str)

    @cached_property
    def fixities(self) -> list[tuple[bool, bool, bool]]:
        """Whether each freedom of each node is held, by a support of its own or of its leader's."""
        fixed = [list(node.fixed) for node in self.nodes]
        for (node, freedom), combination in self.followers.items():
            fixed[node][freedom] = not combination
        return [(x, y, rotation) for x, y, rotation in fixed]

    @property
    def shaken_mass(self) -> float:
        """The horizontal mass that no support holds."""
        nodes = zip(self.masses, self.fixities, strict=True)
        return sum(mass[X] for mass, held in nodes if not held[X])

    @cached_property
    def shear_limits(self) -> list[ShearLimit]:
        """The materials that watch a column, wrapped ones included."""
        materials = [material for element in self.elements for material in element.materials()]
        for material in materials:  # which grow by those that a wrapper holds
            materials += material.parts()
        return [material for material in materials if isinstance(material, ShearLimit)]


#: A frame in a plane or in space.
AnyFrame: TypeAlias = Frame | SpaceFrame


def _constrained_nodes(frame: Frame) -> list[Reference]:
    return [
        *((f"tie {i}", (x.leader, x.follower)) for i, x in enumerate(frame.ties)),
        *((f"link {i}", (x.leader, x.follower)) for i, x in enumerate(frame.links)),
        *((f"rider {i}", (x.follower, *x.ends)) for i, x in enumerate(frame.riders)),
    ]


def _check_instruments(frame: Frame) -> None:
    for index, _ in frame.instruments.readings:
        if isinstance(read := frame.elements[index], ElasticBeam) and read.is_modified:
            raise InputError(
                f"a probe reads element {index}, but OpenSees gives no readings of a beam with "
                "stiffness modifiers"
            )
    for gauge in frame.instruments.sections:
        exists = 0 <= gauge.element < len(frame.elements)
        element = frame.elements[gauge.element] if exists else None
        if not isinstance(element, FibreBeam):
            raise InputError(f"gauge {gauge.name!r} must be on a fibre element")
        if not 0 <= gauge.station < len(element.stations):
            raise InputError(f"gauge {gauge.name!r} names a station that does not exist")


def _check_shear_limits(frame: Frame) -> None:
    for limit in frame.shear_limits:
        exists = 0 <= limit.column < len(frame.elements)
        if not exists or not isinstance(frame.elements[limit.column], Beam):
            raise InputError(f"a shear limit watches element {limit.column}, which is no beam")
        if not all(0 <= node < len(frame.nodes) for node in limit.ends):
            raise InputError(f"a shear limit names the nodes {limit.ends}, which do not both exist")
        foot, head = (frame.nodes[node].y for node in limit.ends)
        if abs(head - foot) < 1e-9:
            raise InputError(f"a shear limit has both its ends at one level, y = {foot:g} m")


def _check_springs(frame: Frame) -> None:
    for index, element in enumerate(frame.elements):
        if element.zero_length and frame.length(element) >= 1e-9:
            raise InputError(
                f"element {index} of the frame is a spring between nodes that lie apart"
            )


def _check_sway(frame: Frame) -> None:
    if not frame.shaken_mass > 0:
        raise InputError("the frame has no horizontal mass")
    if frame.followers.get((frame.floors[-1], X)) == ():
        raise InputError("the frame's top floor is tied or linked to a support, so it cannot sway")
