"""A plane frame as plain immutable data, in SI units. Every solver reads this and nothing else."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import field
from functools import cached_property
from itertools import pairwise
from typing import Literal

from fastfrag.errors import InputError
from fastfrag.structures.elements import Element, X
from fastfrag.structures.elements.beam import FibreBeam
from fastfrag.structures.probes import Instruments
from fastfrag.structures.stored import stored_as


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


@stored_as("Tie")
class Tie:
    """Node ``follower`` moves as node ``leader`` does, in the given degrees of freedom."""

    leader: int
    follower: int
    freedoms: tuple[int, ...]


@stored_as("Damping", "ratio", "periods", "stiffness", "modes")
class Damping:
    """Rayleigh damping, equal to ``ratio`` at two multiples of the first period under gravity.

    With ``modes``, counted from 1, it holds in those two instead.

    It acts on every element. The committed stiffness is the tangent of the last converged step;
    the initial stiffness would go on damping members that have yielded or buckled.
    """

    ratio: float = 0.05
    periods: tuple[float, float] = (1.0, 0.2)
    stiffness: Literal["committed", "initial"] = "committed"
    modes: tuple[int, int] | None = None

    def check_modes(self, count: int) -> None:
        """Refuse a mode that is not among the model's ``count``."""
        if (highest := max(self.modes or [0])) > count:
            raise InputError(f"damping_modes: names mode {highest}, but the model has {count}")

    def coefficients(self, periods: Sequence[float]) -> tuple[float, float]:
        """The factors on the mass and on the stiffness, for a model with these ``periods``."""
        if self.modes:
            low, high = (2 * math.pi / periods[mode - 1] for mode in self.modes)
        else:
            low, high = (2 * math.pi / (multiple * periods[0]) for multiple in self.periods)
        return 2 * self.ratio * low * high / (low + high), 2 * self.ratio / (low + high)


@stored_as("Frame", "ties", "damping", "instruments", "yield_drifts")
class Frame:
    """A model and the demands wanted of it.

    Attributes
    ----------
    floors
        One node for each level, from the base up. Drifts and accelerations are taken at them.
    yield_drifts
        Each storey's drift at yield, where that is defined. Its ductility is then a demand.
    """

    nodes: tuple[Node, ...]
    elements: tuple[Element, ...]
    floors: tuple[int, ...]
    ties: tuple[Tie, ...] = ()
    damping: Damping = field(default_factory=Damping)
    instruments: Instruments = field(default_factory=Instruments)
    yield_drifts: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        _check_references(self)
        _check_shape(self)
        _check_ties(self)

    def __hash__(self) -> int:
        return hash(self.digest)

    @cached_property
    def digest(self) -> str:
        """A hash of the frame's text (see `stored_as`) and of its materials' revisions."""
        revisions = {material.revision() for each in self.elements for material in each.materials()}
        return hashlib.sha256((repr(self) + "".join(sorted(revisions))).encode()).hexdigest()

    def chord(self, element: Element) -> tuple[float, float, float]:
        """An element's length between the ends of its offsets, and its cosine and sine."""
        start, end = (self.nodes[node] for node in element.nodes)
        near, far = element.offsets
        dx, dy = end.x + far[0] - start.x - near[0], end.y + far[1] - start.y - near[1]
        length = math.hypot(dx, dy)
        return (length, dx / length, dy / length) if length else (0.0, 1.0, 0.0)

    @property
    def storey_heights(self) -> list[float]:
        """The height of each storey in m, from the lowest up."""
        return [self.nodes[top].y - self.nodes[foot].y for foot, top in pairwise(self.floors)]


def _check_references(frame: Frame) -> None:
    users = [(f"element {i}", element.nodes) for i, element in enumerate(frame.elements)]
    users += [(f"tie {i}", (tie.leader, tie.follower)) for i, tie in enumerate(frame.ties)]
    for user, nodes in [*users, ("floors", frame.floors)]:
        for node in nodes:
            if not 0 <= node < len(frame.nodes):
                raise InputError(f"{user} of the frame names node {node}, which does not exist")
    for index, _ in frame.instruments.readings:
        if not 0 <= index < len(frame.elements):
            raise InputError(f"a probe of the frame reads element {index}, which does not exist")
    for gauge in frame.instruments.sections:
        exists = 0 <= gauge.element < len(frame.elements)
        element = frame.elements[gauge.element] if exists else None
        if not isinstance(element, FibreBeam):
            raise InputError(f"gauge {gauge.name!r} must be on a fibre element")
        if not 0 <= gauge.station < len(element.stations):
            raise InputError(f"gauge {gauge.name!r} names a station that does not exist")


def _check_shape(frame: Frame) -> None:
    for index, node in enumerate(frame.nodes):
        if not all(map(math.isfinite, (node.x, node.y, *node.mass, *node.load))):
            raise InputError(f"node {index} of the frame has a value that is not finite")
        if min(node.mass) < 0:
            raise InputError(f"node {index} of the frame has a negative mass, {min(node.mass):g}")
    for index, element in enumerate(frame.elements):
        together = frame.chord(element)[0] < 1e-9
        if together != element.zero_length:
            cause = "has no length" if together else "is a spring between nodes that lie apart"
            raise InputError(f"element {index} of the frame {cause}")
    if len(frame.floors) < 2 or min(frame.storey_heights) <= 0:
        raise InputError("a frame's floors must be two or more nodes, each above the last")
    if not any(node.mass[X] > 0 and not node.fixed[X] for node in frame.nodes):
        raise InputError("the frame has no horizontal mass")


def _check_ties(frame: Frame) -> None:
    """Refuse chains of ties, and ties to supports, which OpenSees silently mishandles."""
    followed = [(tie.follower, freedom) for tie in frame.ties for freedom in tie.freedoms]
    following = set(followed)
    if len(following) < len(followed):
        raise InputError("a node of the frame follows two others in one degree of freedom")
    for index, tie in enumerate(frame.ties):
        for freedom in tie.freedoms:
            if (tie.leader, freedom) in following:
                raise InputError(f"tie {index} of the frame follows a node that itself follows")
            if frame.nodes[tie.leader].fixed[freedom] or frame.nodes[tie.follower].fixed[freedom]:
                raise InputError(f"tie {index} of the frame acts on a fixed degree of freedom")
