"""The finite-element model of an infilled frame, after Haindl (2020)."""

import math
from collections import Counter
from functools import cached_property
from typing import ClassVar

from fastfrag.errors import InputError, some
from fastfrag.structures.assembly import Assembly
from fastfrag.structures.building import Member
from fastfrag.structures.elements import Truss
from fastfrag.structures.entries import entry_at, spread
from fastfrag.structures.infilled.layout import InfilledLayout
from fastfrag.structures.infilled.struts import RULES, Strut


class InfilledFrame(InfilledLayout):
    """Elastic members between hinges, on their centrelines, with two struts for each wall."""

    settling_periods: ClassVar[float] = 100.0  # the bare frame's period is about ten times longer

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
            members += self._storey_schedule(storey)
            walls = zip(self.walls, self.struts, strict=True)
            caps = [strut.cap_strength for (at, _), (strut, _) in walls if at == storey]
            text = "bare"
            if caps:
                text = f"{len(caps)}, with struts of {sum(caps) / len(caps) / 1e3:,.0f} kN"
            members.append(Member("walls", storey + 1, text))
        return members

    def _add_walls(self, parts: Assembly, joints: list[list[int]]) -> None:
        for (storey, bay), (strut, _) in zip(self.walls, self.struts, strict=True):
            law = strut.law(self._diagonal(storey, bay), self.pinching)
            for foot, head in ((bay, bay + 1), (bay + 1, bay)):
                parts.element(Truss((joints[storey][foot], joints[storey + 1][head]), 1.0, law))

    def _diagonal(self, storey: int, bay: int) -> float:
        return math.hypot(spread(self.bay_width, self.bays)[bay], self._height(storey))
