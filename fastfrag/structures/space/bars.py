"""The elements in space that have one law: trusses, springs and links."""

from typing import Literal

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.structures.elements.base import DAMPED, bar
from fastfrag.structures.elements.spring import zero_length_flags
from fastfrag.structures.materials.base import Command, Material
from fastfrag.structures.space.base import (
    ORIGIN,
    SpaceElement,
    Term,
    Vector,
    own_axes,
    own_displacements,
)
from fastfrag.structures.stored import stored_as

_TRUSSES = {"linear": "Truss", "corotational": "corotTruss"}
_X: Vector = 1.0, 0.0, 0.0
_Y: Vector = 0.0, 1.0, 0.0


def _law(row: Floats, material: Material, length: float = 1.0, area: float = 1.0) -> Term:
    return Term("bar", row[None], (0,), length, (area,), bar(material, area).stations)


@stored_as("SpaceTruss")
class SpaceTruss(SpaceElement):
    """A pin-ended bar."""

    nodes: tuple[int, int]
    area: float
    material: Material
    geometry: Literal["linear", "corotational"] = "linear"

    def materials(self) -> list[Material]:
        return [self.material]

    def opensees(self, tag: int) -> list[Command]:
        name, area = _TRUSSES[self.geometry], float(self.area)
        return [("element", name, tag, *self.node_tags, area, self.material, *DAMPED)]

    def terms(self, places: Floats) -> list[Term]:
        span = self.span(places)
        own = own_displacements(own_axes(span, np.eye(3)[np.abs(span).argmin()]), (ORIGIN, ORIGIN))
        apart = own[6:9] - own[:3]
        term = _law(apart[0], self.material, float(np.linalg.norm(span)), self.area)
        if self.geometry == "linear":
            return [term]
        return [term._replace(kernel="chord", rows=apart, basic=(0, -1, -1))]


@stored_as("SpaceSpring")
class SpaceSpring(SpaceElement):
    """A spring in one of its own six degrees of freedom: OpenSees's ``zeroLength``.

    It acts as if its nodes were at one place. Its own x lies along ``axis``, and ``in_xy_plane``
    points to the side of its own y.
    """

    nodes: tuple[int, int]
    freedom: int
    material: Material
    axis: Vector = _X
    in_xy_plane: Vector = _Y

    has_length = False

    def materials(self) -> list[Material]:
        return [self.material]

    def opensees(self, tag: int) -> list[Command]:
        command = zero_length_flags(self.material, self.freedom)
        command += "-orient", *map(float, (*self.axis, *self.in_xy_plane))
        return [("element", "zeroLength", tag, *self.node_tags, *command)]

    def terms(self, places: Floats) -> list[Term]:
        own = own_displacements(own_axes(self.axis, self.in_xy_plane), (ORIGIN, ORIGIN))
        return [_law(own[6 + self.freedom] - own[self.freedom], self.material)]


@stored_as("SpaceLink")
class SpaceLink(SpaceElement):
    """A spring between nodes that lie apart, in equilibrium: OpenSees's ``twoNodeLink``.

    Its own x lies along ``axis``, which usually runs from node to node. A spring along its own y or
    z lies on rigid arms along that x, at the share ``shear_distance`` of the nodes' distance.
    """

    nodes: tuple[int, int]
    freedom: int
    material: Material
    axis: Vector
    in_xy_plane: Vector = _Y
    shear_distance: float = 0.5

    def materials(self) -> list[Material]:
        return [self.material]

    def opensees(self, tag: int) -> list[Command]:
        law = "-mat", self.material, "-dir", self.freedom + 1
        orientation = "-orient", *map(float, (*self.axis, *self.in_xy_plane))
        options = "-shearDist", *[float(self.shear_distance)] * 2, "-doRayleigh"
        return [("element", "twoNodeLink", tag, *self.node_tags, *law, *orientation, *options)]

    def terms(self, places: Floats) -> list[Term]:
        span = self.span(places)
        axes = own_axes(self.axis, self.in_xy_plane)
        shares = self.shear_distance, self.shear_distance - 1
        own = own_displacements(axes, np.outer(shares, np.linalg.norm(span) * axes[0]))
        return [_law(own[6 + self.freedom] - own[self.freedom], self.material)]
