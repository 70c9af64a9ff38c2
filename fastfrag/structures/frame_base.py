"""What a frame in a plane and one in space have in common."""

import hashlib
import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Generic, Protocol, TypeAlias, TypeVar

from fastfrag.errors import InputError
from fastfrag.structures.damping import Damping
from fastfrag.structures.materials import Material
from fastfrag.structures.probes import Instruments

#: A part of a frame in words, and the indices of the nodes or elements that it names.
Reference: TypeAlias = tuple[str, Sequence[int]]


class _Node(Protocol):
    @property
    def place(self) -> tuple[float, ...]: ...
    @property
    def mass(self) -> tuple[float, ...]: ...
    @property
    def load(self) -> tuple[float, ...]: ...


class _Element(Protocol):
    @property
    def nodes(self) -> tuple[int, int]: ...
    def materials(self) -> list[Material]: ...


_AnyElement = TypeVar("_AnyElement", bound=_Element)


class FrameBase(ABC, Generic[_AnyElement]):
    """The digest, the masses, the storeys and the checks of any frame.

    It is no dataclass, since the order of each kind's fields is a part of its stored text. Each
    kind also names `__hash__` again, which a dataclass would otherwise replace.
    """

    nodes: tuple[_Node, ...]
    elements: tuple[_AnyElement, ...]
    floors: tuple[int, ...]
    damping: Damping
    instruments: Instruments
    member_masses: tuple[tuple[int, float], ...]
    length_unit: float
    heights: tuple[float, ...]

    def __hash__(self) -> int:
        return hash(self.digest)

    @cached_property
    def digest(self) -> str:
        """A hash of the frame's text (see `stored_as`) and of its materials' revisions."""
        revisions = {material.revision() for each in self.elements for material in each.materials()}
        return hashlib.sha256((repr(self) + "".join(sorted(revisions))).encode()).hexdigest()

    @abstractmethod
    def length(self, element: _AnyElement) -> float:
        """An element's length, between the ends of its offsets."""

    @abstractmethod
    def level(self, node: int) -> float:
        """A node's coordinate along the vertical."""

    @abstractmethod
    def _has_length(self, element: _AnyElement) -> bool:
        """Whether an element is of a kind whose nodes lie apart."""

    def end_masses(self) -> list[tuple[int, float]]:
        """For each of the ``member_masses``, its element and the mass at either end."""
        return [(k, 0.5 * mass * self.length(self.elements[k])) for k, mass in self.member_masses]

    @cached_property
    def masses(self) -> list[list[float]]:
        """Each node's masses, with its share of its members' in each translation."""
        masses, axes = [list(node.mass) for node in self.nodes], range(len(self.nodes[0].place))
        for element, mass in self.end_masses():
            for node in self.elements[element].nodes:
                for axis in axes:
                    masses[node][axis] += mass
        return masses

    @property
    def storey_heights(self) -> list[float]:
        """The height of each storey in m, from the lowest up."""
        if self.heights:
            return list(self.heights)
        levels = map(self.level, self.floors)
        return [self.length_unit * (top - foot) for foot, top in pairwise(levels)]

    def _check_references(self, more: list[Reference]) -> None:
        """Refuse an index that stands for nothing. ``more`` are other parts that name nodes."""
        regions = self.damping.regions
        to_nodes: list[Reference] = [(f"element {i}", x.nodes) for i, x in enumerate(self.elements)]
        to_nodes += [*more, ("floors", self.floors)]
        to_nodes += [("a damping region", region.nodes) for region in regions]
        to_elements: list[Reference] = [
            *(("a damping region", region.elements) for region in regions),
            ("a probe", [element for element, _ in self.instruments.readings]),
            ("a member's mass", [element for element, _ in self.member_masses]),
        ]
        for kind, count, references in [
            ("node", len(self.nodes), to_nodes),
            ("element", len(self.elements), to_elements),
        ]:
            for user, indices in references:
                for index in indices:
                    if not 0 <= index < count:
                        raise InputError(
                            f"{user} of the frame names {kind} {index}, which does not exist"
                        )

    def _check_sizes(self) -> None:
        """Refuse lengths, masses and loads that no building has."""
        if not 0 < self.length_unit < math.inf:
            raise InputError(f"a frame's unit of length cannot be {self.length_unit:g} m")
        if self.heights and len(self.heights) != len(self.floors) - 1:
            raise InputError("a frame that has heights needs one for each storey")
        for index, node in enumerate(self.nodes):
            if not all(map(math.isfinite, (*node.place, *node.mass, *node.load))):
                raise InputError(f"node {index} of the frame has a value that is not finite")
            if (least := min(node.mass)) < 0:
                raise InputError(f"node {index} of the frame has a negative mass, {least:g}")
        for index, element in enumerate(self.elements):
            if self._has_length(element) and self.length(element) < 1e-9:
                raise InputError(f"element {index} of the frame has no length")
        if len(self.floors) < 2 or min(self.storey_heights) <= 0:
            raise InputError("a frame's floors must be two or more nodes, each above the last")
        for index, mass in self.member_masses:
            if not self._has_length(self.elements[index]):
                raise InputError(
                    f"a member's mass is on element {index}, which is no beam or truss"
                )
            if not 0 <= mass < math.inf:
                raise InputError(f"element {index} of the frame has a mass of {mass:g} kg/m")
