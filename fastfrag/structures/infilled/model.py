"""The finite-element model of an infilled frame, after Haindl (2020)."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import ClassVar, TypeVar

from fastfrag.errors import InputError, some
from fastfrag.structures import probes
from fastfrag.structures.assembly import Assembly
from fastfrag.structures.building import Member
from fastfrag.structures.elements import ROTATION, ElasticBeam, Spring, Truss, X
from fastfrag.structures.entries import entry_at, spread
from fastfrag.structures.frame import Frame, Node
from fastfrag.structures.hinges import STIFFENING, spring_of
from fastfrag.structures.infilled.concrete import ConcreteMember
from fastfrag.structures.infilled.layout import InfilledLayout
from fastfrag.structures.infilled.struts import RULES, Strut
from fastfrag.units import G

_Value = TypeVar("_Value")
_MOST_LOAD = 0.7  # of a column's gross strength; the tests behind its laws had no more


class InfilledFrame(InfilledLayout):
    """Elastic members between hinges, on their centrelines, with two struts for each wall."""

    settling_periods: ClassVar[float] = 100.0  # the bare frame's period is about ten times longer

    @property
    def levels(self) -> list[float]:
        """The heights of the base and of the beams' axes. A storey ends at the top of its beam."""
        tops = accumulate(spread(self.storey_height, self.storeys))
        beams = spread(self.beams, self.storeys)
        return [0.0, *(top - beam.depth / 2 for top, beam in zip(tops, beams, strict=True))]

    def predicted_strut(self, storey: int, bay: int) -> Strut:
        """The median strut of the wall in a storey and a bay, both counted from 0."""
        height = self._at(self.storey_height, storey)
        beam, column = self._at(self.beams, storey), self._at(self.columns, storey)
        width = spread(self.bay_width, self.bays)[bay]
        clear = height - beam.depth, width - column.depth
        if min(clear) < 0.3:
            raise InputError(f"the members of storey {storey + 1} leave no room for a wall")
        masonry = self.masonry_strength, self.masonry_modulus, self._at(self.wall_thickness, storey)
        return Strut.predicted(*masonry, clear[0] / clear[1], self._diagonal(storey, bay))

    @cached_property
    def struts(self) -> list[tuple[Strut, list[str]]]:
        """Each wall's strut with its factors, and the rules that adjusted it."""
        struts, counts = [], self.counts()
        for wall, (storey, bay) in enumerate(self.walls):
            values = {
                name: value * entry_at(getattr(self.strut, name), counts, storey=storey, wall=wall)
                for name, value in self.predicted_strut(storey, bay)._asdict().items()
            }
            struts.append(Strut(**values).adjusted())
        return struts

    def warnings(self) -> list[str]:
        """Warnings of factors that could be by storey or by wall, and of pinching before yield."""
        warnings, storeys = [], [storey for storey, _ in self.walls]
        unclear = len(storeys) == self.storeys and storeys != list(range(self.storeys))
        if names := [name for name, values in self.strut if unclear and len(values) > 1]:
            warnings.append(
                f"There are as many walls as storeys, and the strut's {some(names)} "
                "are read by wall"
            )
        # A wall's length has no bearing on this.
        laws = [strut.law(1.0, self.pinching) for strut, _ in self.struts]
        if not all(law.elastic_below_yield for law in laws):
            warnings.append(
                "With this pinching a strut is not elastic below yield, and carries compression "
                "while it is stretched. To avoid that, set pinching.unload_force to 0 and keep "
                "reload_force at or under reload_displacement"
            )
        return warnings

    def adjustments(self) -> dict[str, tuple[int, int]]:
        """The number of walls whose backbone each rule adjusted, and of all walls."""
        taken = Counter(rule for _, rules in self.struts for rule in rules)
        return {f"Walls with the {rule}": (taken[rule], len(self.struts)) for rule in RULES}

    def schedule(self) -> list[Member]:
        """Each storey's columns, beams and walls, with sizes in mm."""
        members = []
        for storey in range(self.storeys):
            for role, each in (("column", self.columns), ("beam", self.beams)):
                section = self._at(each, storey)
                text = f"{1e3 * section.width:.0f} x {1e3 * section.depth:.0f} mm, "
                text += f"{1e6 * section.bars:,.0f} mm² of bars"
                if role == "column" and self.shear_failure:
                    text += f", fails in shear at {self._shear_drift(storey):.1%} drift"
                members.append(Member(role, storey + 1, text))
            walls = zip(self.walls, self.struts, strict=True)
            caps = [strut.cap_strength for (at, _), (strut, _) in walls if at == storey]
            text = "bare"
            if caps:
                text = f"{len(caps)}, with struts of {sum(caps) / len(caps) / 1e3:,.0f} kN"
            members.append(Member("walls", storey + 1, text))
        return members

    def frame(self) -> Frame:
        """Build the model.

        The leaning column has all the P-Delta, so a column that slides keeps its share.
        """
        parts = Assembly()
        widths, masses = spread(self.bay_width, self.bays), spread(self.floor_mass, self.storeys)
        lines = [0.0, *accumulate(widths)]
        shares = [sum(widths[max(k - 1, 0) : k + 1]) / (2 * lines[-1]) for k in range(len(lines))]
        joints = [[parts.node(Node(x, 0.0, (True, True, True))) for x in lines]]
        for storey, y in enumerate(self.levels[1:]):
            below, above, section = joints[-1], list[int](), self._at(self.beams, storey)
            for line, (x, share) in enumerate(zip(lines, shares, strict=True)):
                mass, carried = share * masses[storey], share * self.gravity_share
                weight = (0.0, -G * carried * masses[storey], 0.0)
                node = Node(x, y, mass=(mass, self.gravity_share * mass, 0.0), load=weight)
                above.append(parts.node(node))
                if line:
                    parts.tie(above[0], above[line], X)
                    beam = ConcreteMember(self, section, 0.0, x - lines[line - 1])
                    self._member(parts, beam, above[line - 1], above[line])
                axial = G * carried * sum(masses[storey:])
                self._column(parts, storey, below[line], above[line], axial)
            joints.append(above)
        for (storey, bay), (strut, _) in zip(self.walls, self.struts, strict=True):
            law = strut.law(self._diagonal(storey, bay), self.pinching)
            for foot, head in ((bay, bay + 1), (bay + 1, bay)):
                parts.element(Truss((joints[storey][foot], joints[storey + 1][head]), 1.0, law))
        floors = [level[0] for level in joints]
        parts.leaning_column(-0.3 * widths[0], floors, [G * mass for mass in masses])
        return parts.frame(floors, self.rayleigh())

    def _shear_drift(self, storey: int) -> float:
        """The drift at which a storey's most loaded column fails in shear."""
        widths, masses = spread(self.bay_width, self.bays), spread(self.floor_mass, self.storeys)
        share = max(sum(widths[k : k + 2]) for k in range(self.bays)) / (2 * sum(widths))
        axial = G * self.gravity_share * share * sum(masses[storey:])
        section = self._at(self.columns, storey)
        return ConcreteMember(self, section, axial, self._height(storey)).shear_drift

    def _at(self, values: Sequence[_Value], storey: int) -> _Value:
        return entry_at(values, {"storey": self.storeys}, storey=storey)

    def _height(self, storey: int) -> float:
        """The distance between the axes of the beams below and above a storey."""
        return self.levels[storey + 1] - self.levels[storey]

    def _diagonal(self, storey: int, bay: int) -> float:
        return math.hypot(spread(self.bay_width, self.bays)[bay], self._height(storey))

    def _member(self, parts: Assembly, member: ConcreteMember, start: int, end: int) -> int:
        """Add a member between two springs, and return its elastic element.

        Both springs are positive where the bottom is in tension.
        """
        law, inner = spring_of(member.flexure), (parts.hinge(start, None), parts.hinge(end, None))
        parts.element(Spring((start, inner[0]), ROTATION, law))
        parts.element(Spring((inner[1], end), ROTATION, law))
        axial = self.modulus * member.section.width * member.section.depth
        return parts.element(ElasticBeam(inner, axial, STIFFENING * member.rigidity))

    def _column(self, parts: Assembly, storey: int, foot: int, head: int, axial: float) -> None:
        section, at = self._at(self.columns, storey), parts.nodes[head]
        if axial > _MOST_LOAD * section.width * section.depth * self.concrete_strength:
            raise InputError(
                f"columns: gravity is over {_MOST_LOAD:.0%} of the strength in storey {storey + 1}"
            )
        member = ConcreteMember(self, section, axial, self._height(storey))
        if not self.shear_failure:
            self._member(parts, member, foot, head)
            return
        sliding = parts.follower(at.x, at.y, None, head, head)
        law = member.shear_law(self._member(parts, member, foot, sliding), (foot, head))
        spring = parts.element(Spring((sliding, head), X, law))
        slip = {(spring, probes.ELONGATION): 1 / member.length}
        parts.probes.append(probes.size_of(("shear_slip", f"shear_slip_{storey + 1}"), slip))
