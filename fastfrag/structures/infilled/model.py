"""The finite-element model of an infilled frame, after Haindl (2020)."""

import math
from collections import Counter
from functools import cached_property
from itertools import accumulate
from typing import ClassVar

from fastfrag.errors import InputError, some
from fastfrag.structures import probes
from fastfrag.structures.assembly import Assembly
from fastfrag.structures.building import Member, spread
from fastfrag.structures.elements import ROTATION, ElasticBeam, Spring, Truss, X
from fastfrag.structures.frame import Frame, Node
from fastfrag.structures.hinges import STIFFENING, spring_of
from fastfrag.structures.infilled import concrete
from fastfrag.structures.infilled.layout import ConcreteSection, InfilledLayout
from fastfrag.structures.infilled.struts import RULES, Strut
from fastfrag.units import G

_MOST_LOAD = 0.7  # of a column's gross strength; the tests behind its laws had no more


class InfilledFrame(InfilledLayout):
    """Elastic members between hinges, on their centrelines, with two struts for each wall."""

    settling_periods: ClassVar[float] = 100.0  # the bare frame's period is about ten times longer

    @property
    def levels(self) -> list[float]:
        """The heights of the base and of the beams' axes. A storey ends at the top of its beam."""
        tops, beams = (
            accumulate(spread(self.storey_height, self.storeys)),
            spread(self.beams, self.storeys),
        )
        return [0.0, *(top - beam.depth / 2 for top, beam in zip(tops, beams, strict=True))]

    def predicted_strut(self, storey: int, bay: int) -> Strut:
        """That of a wall, with both counted from 0."""
        height, thickness = (x[storey % len(x)] for x in (self.storey_height, self.wall_thickness))
        beam, column = (x[storey % len(x)] for x in (self.beams, self.columns))
        width = spread(self.bay_width, self.bays)[bay]
        clear = height - beam.depth, width - column.depth
        if min(clear) < 0.3:
            raise InputError(f"the members of storey {storey + 1} leave no room for a wall")
        masonry = self.masonry_strength, self.masonry_modulus, thickness
        return Strut.predicted(*masonry, clear[0] / clear[1], self._diagonal(storey, bay))

    @cached_property
    def struts(self) -> list[tuple[Strut, list[str]]]:
        """Each wall's with its factors, and the rules that made it possible."""
        found, count = [], len(self.walls)
        for index, (storey, bay) in enumerate(self.walls):
            lists = (getattr(self.strut, name) for name in Strut._fields)
            factors = (x[index if len(x) == count else storey % len(x)] for x in lists)
            values = (
                a * b for a, b in zip(self.predicted_strut(storey, bay), factors, strict=True)
            )
            found.append(Strut(*values).mended())
        return found

    def warnings(self) -> list[str]:
        """Factors that could be of the storeys or of the walls, and pinching before yield."""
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
        """The walls whose backbone each rule mended."""
        taken = Counter(rule for _, rules in self.struts for rule in rules)
        return {f"Walls with the {rule}": (taken[rule], len(self.struts)) for rule in RULES}

    def schedule(self) -> list[Member]:
        """Sizes are in mm."""
        members = []
        for storey in range(self.storeys):
            for role, each in (("column", self.columns), ("beam", self.beams)):
                section = spread(each, self.storeys)[storey]
                text = f"{1e3 * section.width:.0f} x {1e3 * section.depth:.0f} mm, "
                text += f"{1e6 * section.bars:,.0f} mm² of bars"
                if role == "column" and self.shear_failure:
                    text += f", fails in shear at {self._shear_drift(storey):.1%} drift"
                members.append(Member(role, storey + 1, text))
            caps = [
                s.cap_strength
                for (s, _), at in zip(self.struts, self.walls, strict=True)
                if at[0] == storey
            ]
            text = (
                f"{len(caps)}, with struts of {sum(caps) / len(caps) / 1e3:,.0f} kN"
                if caps
                else "bare"
            )
            members.append(Member("walls", storey + 1, text))
        return members

    def frame(self) -> Frame:
        """The leaning column has all the P-Delta, so a column that slides keeps its share."""
        parts, widths, masses = (
            Assembly(),
            spread(self.bay_width, self.bays),
            spread(self.floor_mass, self.storeys),
        )
        lines = [0.0, *accumulate(widths)]
        shares = [sum(widths[max(k - 1, 0) : k + 1]) / (2 * lines[-1]) for k in range(len(lines))]
        joints = [[parts.node(Node(x, 0.0, (True, True, True))) for x in lines]]
        for storey, y in enumerate(self.levels[1:]):
            joints.append([])
            for line, (x, share) in enumerate(zip(lines, shares, strict=True)):
                mass, carried = share * masses[storey], share * self.gravity_share
                weight = (0.0, -G * carried * masses[storey], 0.0)
                joints[-1].append(
                    parts.node(Node(x, y, mass=(mass, self.gravity_share * mass, 0.0), load=weight))
                )
                if line:
                    parts.tie(joints[-1][0], joints[-1][line], X)
                    self._member(
                        parts,
                        spread(self.beams, self.storeys)[storey],
                        joints[-1][-2],
                        joints[-1][-1],
                        0.0,
                    )
                self._column(
                    parts,
                    storey,
                    joints[-2][line],
                    joints[-1][line],
                    G * carried * sum(masses[storey:]),
                )
        for (storey, bay), (strut, _) in zip(self.walls, self.struts, strict=True):
            law = strut.law(self._diagonal(storey, bay), self.pinching)
            for foot, head in ((bay, bay + 1), (bay + 1, bay)):
                parts.element(Truss((joints[storey][foot], joints[storey + 1][head]), 1.0, law))
        floors = [level[0] for level in joints]
        parts.leaning_column(-0.3 * widths[0], floors, [G * mass for mass in masses])
        return parts.frame(floors, self.rayleigh())

    def _shear_drift(self, storey: int) -> float:
        """That of the column that carries the most."""
        widths, masses = spread(self.bay_width, self.bays), spread(self.floor_mass, self.storeys)
        share = max(sum(widths[k : k + 2]) for k in range(self.bays)) / (2 * sum(widths))
        axial = G * self.gravity_share * share * sum(masses[storey:])
        length = self.levels[storey + 1] - self.levels[storey]
        return concrete.shear_drift(self, spread(self.columns, self.storeys)[storey], axial, length)

    def _diagonal(self, storey: int, bay: int) -> float:
        return math.hypot(
            spread(self.bay_width, self.bays)[bay], self.levels[storey + 1] - self.levels[storey]
        )

    def _member(
        self, parts: Assembly, section: ConcreteSection, start: int, end: int, axial: float
    ) -> int:
        """Return its elastic element. Both springs are positive where the bottom is in tension."""
        length = math.dist(*((parts.nodes[k].x, parts.nodes[k].y) for k in (start, end)))
        law, inner = (
            spring_of(concrete.flexure(self, section, axial, length)),
            [parts.hinge(k, None) for k in (start, end)],
        )
        parts.element(Spring((start, inner[0]), ROTATION, law))
        parts.element(Spring((inner[1], end), ROTATION, law))
        rigidities = (
            self.modulus * section.width * section.depth,
            STIFFENING * concrete.rigidity(self, section, axial),
        )
        return parts.element(ElasticBeam((inner[0], inner[1]), *rigidities))

    def _column(self, parts: Assembly, storey: int, foot: int, head: int, axial: float) -> None:
        section, at = spread(self.columns, self.storeys)[storey], parts.nodes[head]
        if axial > _MOST_LOAD * section.width * section.depth * self.concrete_strength:
            raise InputError(
                f"columns: gravity is over {_MOST_LOAD:.0%} of the strength in storey {storey + 1}"
            )
        if not self.shear_failure:
            self._member(parts, section, foot, head, axial)
            return
        sliding, length = parts.follower(at.x, at.y, None, head, head), at.y - parts.nodes[foot].y
        column = self._member(parts, section, foot, sliding, axial)
        law = concrete.shear_law(self, section, axial, length, column, (foot, head))
        slip = {(parts.element(Spring((sliding, head), X, law)), probes.ELONGATION): 1 / length}
        parts.probes.append(probes.size_of(("shear_slip", f"shear_slip_{storey + 1}"), slip))
