"""Building a frame in space from its tables."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from fastfrag.errors import InputError, some
from fastfrag.schema import error_at
from fastfrag.structures.constraints import RigidBody, Tie
from fastfrag.structures.custom.frame_tables import FrameTables, named
from fastfrag.structures.custom.space.elements import SpaceElementTable, SpacePlacement
from fastfrag.structures.custom.space.sections import SpaceSectionTable
from fastfrag.structures.custom.space.tables import DiaphragmTable, SpaceNodeTable, SpaceTieTable
from fastfrag.structures.elements.keys import Name
from fastfrag.structures.materials.keys import BeamReference, NodeReference
from fastfrag.structures.space.base import FREEDOMS, SpaceElement
from fastfrag.structures.space.beams import SpaceBeam
from fastfrag.structures.space.corners import CLOSE, storey_corners
from fastfrag.structures.space.frame import SpaceFrame, SpaceNode
from fastfrag.structures.space.sections import SpaceSection
from fastfrag.structures.space.sensors import Corner

_LEVEL = 1e-6  # m, within which two nodes are at one level
#: A radius of gyration under this share of a floor's reach is a slip, such as t for kg.
_LEAST_GYRATION = 0.05


def _nodes_by_z(table: Mapping[Any, Any]) -> tuple[list[str], list[str]]:
    """The names of the nodes of a table as it was given: those with a z, and those without."""
    nodes = {str(key).lower(): value for key, value in table.items()}.get("nodes")
    with_z, without = list[str](), list[str]()
    for name, node in nodes.items() if isinstance(nodes, Mapping) else ():
        if isinstance(node, Mapping):
            (with_z if "z" in node or "Z" in node else without).append(str(name))
    return with_z, without


def is_in_space(table: Any) -> bool:
    """Whether a ``[structure]`` table, as it was given, has a node with a z."""
    if isinstance(table, Mapping):
        return bool(_nodes_by_z(table)[0])
    return isinstance(table, CustomSpaceFrame)


def _lettered(axis: object) -> object:
    """An axis may be given by its number, as for a script."""
    return {"1": "x", "2": "y", "3": "z"}.get(str(axis), axis)


class CustomSpaceFrame(FrameTables):
    """Any frame in three dimensions. ``floors`` names one node at each level, from the base up."""

    nodes: Annotated[dict[Name, SpaceNodeTable], Field(min_length=2, max_length=5000)]
    sections: dict[Name, SpaceSectionTable] = Field(default_factory=dict)
    elements: Annotated[tuple[SpaceElementTable, ...], Field(min_length=1)]
    ties: tuple[SpaceTieTable, ...] = ()
    diaphragms: tuple[DiaphragmTable, ...] = ()
    vertical: Literal["y", "z"] = "z"
    direction: Annotated[Literal["both", "x", "y", "z"], BeforeValidator(_lettered)] = "both"
    corner_drifts: bool = False

    @model_validator(mode="before")
    @classmethod
    def _all_nodes_in_space(cls, table: Any) -> Any:
        with_z, without = _nodes_by_z(table) if isinstance(table, Mapping) else ([], [])
        if with_z and without:
            cause = f"node {with_z[0]!r} has a z, so the frame is in three dimensions"
            raise error_at(f"nodes.{without[0]}.z", f"is missing; {cause}")
        return table

    @model_validator(mode="after")
    def _shaken_horizontally(self) -> Self:
        if self.direction == self.vertical:
            raise error_at("direction", f"must be horizontal, and the vertical is {self.vertical}")
        return self

    @property
    def _up(self) -> int:
        return FREEDOMS.index(self.vertical)

    def _level(self, name: str) -> float:
        return float(getattr(self.nodes[name], self.vertical))

    def warnings(self) -> list[str]:
        """The warnings of any frame, and one of floors that turn without inertia."""
        with_mass = {name for table in self.elements if table.mass for name in table.nodes}
        with_mass |= {name for name, node in self.nodes.items() if node.mass}
        points = []
        for floor in self.diaphragms:
            names = floor.leader, *floor.followers
            turns = f"r{self.vertical}" not in self.nodes[floor.leader].fixed
            nodes = [self.nodes[name] for name in names]
            reach = max(math.dist(*((x.x, x.y, x.z) for x in (nodes[0], end))) for end in nodes)
            least = sum(node.mass for node in nodes) * (_LEAST_GYRATION * reach) ** 2
            has_inertia = sum(node.rotary_inertia for node in nodes) > least
            if turns and not has_inertia and len(with_mass.intersection(names)) == 1:
                points.append(floor.leader)
        warnings = super().warnings()
        if points:
            warnings.append(
                f"The diaphragm of {some(points)} has all its mass at one node and next to no "
                "rotary_inertia, so it twists without inertia; a plain number is in kg*m^2"
            )
        return warnings

    def model(self) -> SpaceFrame:
        """The frame description."""
        index = {name: number for number, name in enumerate(self.nodes)}
        nodes = [table.node(self._up) for table in self.nodes.values()]
        floors = self._floors(index)
        elements = []
        for number, table in enumerate(self.elements):
            place = f"structure.elements (entry {number + 1})"
            start, end = (named(index, name, place, "node") for name in table.nodes)
            try:
                elements.append(self._element(number, (start, end), nodes))
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
        ties, bodies = self._constraints(index)
        nodes = self._with_idle_freedoms_held(nodes, elements, [*ties, *bodies])
        self._check_constraints(nodes, [*ties, *bodies])
        frame = SpaceFrame(
            tuple(nodes),
            tuple(elements),
            floors,
            self._up,
            None if self.direction == "both" else FREEDOMS.index(self.direction),
            tuple(ties),
            tuple(bodies),
            self._damping(index),
            corners=self._corners(nodes, elements) if self.corner_drifts else (),
            member_masses=tuple((k, x.mass) for k, x in enumerate(self.elements) if x.mass),
        )
        for axis in frame.axes:
            if frame.is_held(floors[-1], axis) and frame.mass_along(axis) > 0:
                raise InputError(
                    f"structure.floors: node {self.floors[-1]!r} is held along {FREEDOMS[axis]}, "
                    "so it cannot show the sway along that axis; choose another node, or shake "
                    "the other axis alone"
                )
        return frame

    def _corners(self, nodes: list[SpaceNode], elements: list[SpaceElement]) -> tuple[Corner, ...]:
        """The corners of each storey. Of nodes at one place, a support counts, or the heaviest."""
        plan = {k: np.delete(node.place, self._up) for k, node in enumerate(nodes)}
        joined = sorted({node for element in elements for node in element.nodes})
        held = {k for k in joined if nodes[k].fixed[0] and nodes[k].fixed[3 - self._up]}
        joined.sort(key=lambda k: -nodes[k].mass[0])
        corners = []
        for storey, names in enumerate(pairwise(self.floors), 1):
            lower, upper = map(self._level, names)
            close = CLOSE * (upper - lower)
            feet, heads = (
                [k for k in joined if abs(nodes[k].place[self._up] - level) <= close]
                for level in (lower, upper)
            )
            feet.sort(key=lambda k: (k in held) != (storey == 1))
            heads = [k for k in heads if k not in held]
            floors = repr(names[0]), repr(names[1])
            corners += storey_corners(storey, feet, heads, plan, close, floors)
        return tuple(corners)

    def _floors(self, index: dict[str, int]) -> tuple[int, ...]:
        floors = tuple(named(index, name, "structure.floors", "node") for name in self.floors)
        for lower, upper in pairwise(self.floors):
            if self._level(upper) <= self._level(lower):
                raise InputError(
                    f"structure.floors: node {upper!r} is not above node {lower!r} along "
                    f"{self.vertical}, which is structure.vertical"
                )
        return floors

    def _constraints(self, index: dict[str, int]) -> tuple[list[Tie], list[RigidBody]]:
        def pairs(table: Any, key: str) -> list[tuple[int, int]]:
            names, place = (table.leader, *table.followers), f"structure.{key}"
            leader, *followers = (named(index, name, place, "node") for name in names)
            return [(leader, follower) for follower in followers]

        ties, bodies = list[Tie](), list[RigidBody]()
        for tie in self.ties:
            freedoms = tuple(map(FREEDOMS.index, tie.freedoms))
            ties += [Tie(*pair, freedoms) for pair in pairs(tie, "ties")]
        for link in self.rigid_links:
            if link.type == "bar":
                ties += [Tie(*pair, (0, 1, 2)) for pair in pairs(link, "rigid_links")]
            else:
                bodies += [RigidBody(*pair, tuple(range(6))) for pair in pairs(link, "rigid_links")]
        in_plane = 0, 3 - self._up, 3 + self._up
        for floor in self.diaphragms:
            bodies += [RigidBody(*pair, in_plane) for pair in pairs(floor, "diaphragms")]
            for name in floor.followers:
                if abs(self._level(name) - self._level(floor.leader)) > _LEVEL:
                    raise InputError(
                        f"structure.diaphragms: node {name!r} is not at the level of its leader, "
                        f"{floor.leader!r}"
                    )
        return ties, bodies

    def _with_idle_freedoms_held(
        self,
        nodes: list[SpaceNode],
        elements: list[SpaceElement],
        constraints: Sequence[Tie | RigidBody],
    ) -> list[SpaceNode]:
        """Hold the rotations that nothing resists, and a diaphragm's leader out of its plane."""
        acted = np.zeros((len(nodes), 6), dtype=bool)
        for element in elements:
            acted[list(element.nodes)] |= _freedoms_of(element, nodes)
        for each in constraints:
            acted[np.ix_([each.leader, each.follower], each.freedoms)] = True
        leaders, held = {floor.leader for floor in self.diaphragms}, []
        for name, node, joined in zip(self.nodes, nodes, acted, strict=True):
            if not joined.any() and not (name == self.floors[0] and all(node.fixed)):
                raise InputError(f"structure.nodes.{name}: no element, tie or diaphragm joins it")
            fixed = list(node.fixed)
            for freedom in (self._up, 3, 4, 5) if name in leaders else (3, 4, 5):
                if joined[freedom] or (fixed[freedom] and name not in leaders):
                    continue
                if node.load[freedom] or node.mass[freedom]:
                    raise InputError(
                        f"structure.nodes.{name}: has a load or a mass in {FREEDOMS[freedom]}, "
                        "where nothing carries it; put that on the nodes of the columns or beams"
                    )
                fixed[freedom] = True
            held.append(replace(node, fixed=tuple(fixed)))
        return held

    def _element(self, number: int, ends: tuple[int, int], nodes: list[SpaceNode]) -> SpaceElement:
        table, (start, end) = self.elements[number], (np.array(nodes[k].place) for k in ends)
        if ends[0] == ends[1]:
            raise InputError("joins a node to itself")
        span = end + table.offsets[1] - start - table.offsets[0]
        if (np.linalg.norm(span) < 1e-9) != table.zero_length:
            raise InputError(
                "a spring's nodes lie at one place, and any other element's apart; "
                "a spring between nodes that lie apart is a link or a remote-spring"
            )
        if span @ (end - start) < 0:
            raise InputError("its offsets reach past each other; without a unit they are in m")
        levels, top = list(map(self._level, self.floors[1:-1])), max(map(self._level, table.nodes))
        place = {"member": number, "storey": bisect_left(levels, top - _LEVEL)}
        material = partial(self._material, place=place)

        def section(name: str) -> SpaceSection:
            return named(self.sections, name, "section", "section").section(material)

        return table.element(SpacePlacement(ends, span, np.eye(3)[self._up], material, section))

    def _at_place(self, value: Any, place: dict[str, int]) -> Any:
        if isinstance(value, NodeReference | BeamReference):
            raise InputError("a material that watches nodes or a column needs a plane frame")
        return super()._at_place(value, place)


def _freedoms_of(element: SpaceElement, nodes: list[SpaceNode]) -> Any:
    """Whether the element acts on each freedom of its two nodes, as two rows of six."""
    if isinstance(element, SpaceBeam):
        return True
    terms = element.terms(np.array([nodes[node].place for node in element.nodes])) or []
    rows = np.vstack([term.rows for term in terms])
    return (np.abs(rows) > 1e-12).any(axis=0).reshape(2, 6)
