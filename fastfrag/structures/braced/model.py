"""The finite-element model of a braced frame."""

import math
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from fastfrag.structures.assembly import Assembly
from fastfrag.structures.braced.fracture import fracture_strain_range
from fastfrag.structures.braced.layout import BracedLayout, Storey
from fastfrag.structures.braced.sizing import size_members
from fastfrag.structures.building import Member
from fastfrag.structures.elements import DisplacementBeam, ForceBeam, X, gauss, lobatto
from fastfrag.structures.frame import Frame, Node
from fastfrag.structures.materials import Bilinear
from fastfrag.structures.probes import StrainGauge
from fastfrag.structures.shapes import STEEL_DENSITY, Shape, shape_named
from fastfrag.units import G

_TAB_YIELD_ROTATION = 0.01


class _Level(NamedTuple):
    left: int
    middle: int
    right: int


class BracedFrame(BracedLayout):
    """Fibre members, pin-ended cambered braces, shear tabs and a leaning column."""

    def schedule(self) -> list[Member]:
        """The sections, named or chosen, with their design checks."""
        return self._members

    def steel_mass(self) -> float:
        """The members' mass in kg, on centrelines and without connections."""
        storeys = self.storey_list()

        def length(member: Member) -> float:
            storey = storeys[member.storey - 1]
            single = {"beam": self.bay_width, "zipper": storey.height}
            paired = {"column": 2 * storey.height, "brace": 2 * storey.brace_length}
            return (single | paired)[member.role]

        return STEEL_DENSITY * sum(length(m) * shape_named(m.section).area for m in self._members)

    def as_built(self) -> dict[str, Any]:
        """The sections by key, so that a drawn frame is not sized again."""
        roles = dict.fromkeys(member.role for member in self._members)
        return {f"{role}s": [m.section for m in self._members if m.role == role] for role in roles}

    def frame(self) -> Frame:
        """Build the model. A floor is a rigid diaphragm that joins the bay at its two columns."""
        parts = Assembly()
        storeys = self.storey_list()
        support = (True, True, self.base == "fixed")
        left, right = (parts.node(Node(x, 0.0, fixed=support)) for x in (0.0, self.bay_width))
        levels = [_Level(left, left, right)]
        for number, storey in enumerate(storeys, 1):
            below, above = levels[-1], self._level(parts, levels[-1], storey)
            levels.append(above)
            for side in ("left", "right"):
                ends = getattr(below, side), getattr(above, side)
                self._member(parts, number, f"{side} column", *ends)
            # A beam is rigidly joined only where a brace's gusset plate ends at the same joint.
            gusseted = not storey.inverted or (number < len(storeys) and storeys[number].inverted)
            self._beam(parts, number, above, gusseted)
            if self.has_zippers and number > 1:
                self._member(parts, number, "zipper", below.middle, above.middle)
            for side in ("left", "right"):
                foot = getattr(below, side) if storey.inverted else below.middle
                head = above.middle if storey.inverted else getattr(above, side)
                self._brace(parts, number, side, foot, head)
        floors = [level.left for level in levels]
        weights = [(1 - storey.gravity_share) * G * storey.mass for storey in storeys]
        parts.leaning_column(-0.25 * self.bay_width, floors, weights)
        return parts.frame(floors, self.rayleigh())

    @cached_property
    def _members(self) -> list[Member]:
        return size_members(self)

    def _steel(self, storey: int, name: str) -> Bilinear:
        keys = self.elastic_modulus, self.yield_stress, self.hardening
        return Bilinear(*(self.of_member(values, storey, name) for values in keys))

    def _shape(self, role: str, storey: int) -> Shape:
        return shape_named(
            next(m.section for m in self._members if (m.role, m.storey) == (role, storey))
        )

    def _level(self, parts: Assembly, below: _Level, storey: Storey) -> _Level:
        y = parts.nodes[below.left].y + storey.height
        carried = storey.gravity_share * storey.mass / 2
        mass, load = (storey.mass / 2, carried, 0.0), (0.0, -G * carried, 0.0)
        left, right = (parts.node(Node(x, y, mass=mass, load=load)) for x in (0.0, self.bay_width))
        parts.tie(left, right, X)
        return _Level(left, parts.node(Node(self.bay_width / 2, y)), right)

    def _member(self, parts: Assembly, storey: int, name: str, start: int, end: int) -> None:
        section = self._shape(name.split()[-1], storey).fibres(self._steel(storey, name))
        parts.element(ForceBeam((start, end), lobatto(section, 4), "corotational"))

    def _beam(self, parts: Assembly, storey: int, level: _Level, gusseted: bool) -> None:
        steel = self._steel(storey, "beam")
        share = self.of_member(self.shear_tab_strength, storey, "beam")
        strength = share * self._shape("beam", storey).plastic_modulus * steel.strength
        tab = Bilinear(strength / _TAB_YIELD_ROTATION, strength, steel.hardening)
        for joint in (level.left, level.right):
            end = joint if gusseted else parts.hinge(joint, tab)
            self._member(parts, storey, "beam", end, level.middle)

    def _brace(self, parts: Assembly, storey: int, side: str, foot: int, head: int) -> None:
        shape, steel = self._shape("brace", storey), self._steel(storey, f"{side} brace")
        camber = self.of_member(self.camber, storey, f"{side} brace")
        start, end = parts.nodes[foot], parts.nodes[head]
        dx, dy = end.x - start.x, end.y - start.y
        length = math.hypot(dx, dy)
        cuts = _brace_mesh(self.brace_elements)
        chain = [parts.hinge(foot, None)]
        for before, cut, after in zip(cuts, cuts[1:], cuts[2:], strict=False):
            # A half sine wave that hangs down. The brace's own mass lets it snap through smoothly.
            bow = math.copysign(camber * math.sin(math.pi * cut), dx)
            mass = round(STEEL_DENSITY * shape.area * length * (after - before) / 2, 3)
            x, y = start.x + cut * dx + bow * dy, start.y + cut * dy - bow * dx
            chain.append(parts.node(Node(x, y, mass=(mass, mass, 0.0))))
        chain.append(parts.hinge(head, None))
        stations = gauss(shape.fibres(steel), 2)
        elements = [
            parts.element(DisplacementBeam(ends, stations, "corotational"))
            for ends in pairwise(chain)
        ]
        ratio = steel.stiffness / steel.strength
        limit = fracture_strain_range(self.fracture_model, shape, length, ratio)
        centre = elements[len(elements) // 2]
        parts.gauges.append(StrainGauge(f"{storey}_{side}", centre, 0, shape.depth / 2, limit))


def _brace_mesh(count: int) -> list[float]:
    """The nodes along a brace, as shares of its length.

    The two middle elements are a sixteenth of it long, as the fracture limits require, and the
    others grow evenly towards the ends, which stay elastic.
    """
    half = count // 2
    first = min(1 / 16, 1 / count)
    growth = (0.5 - half * first) / (half * (half - 1) / 2)
    reach = [k * first + growth * k * (k - 1) / 2 for k in range(half + 1)]
    return [0.5 - distance for distance in reversed(reach)] + [0.5 + d for d in reach[1:]]
