"""A wall as two diagonal struts, by the equations of Huang, Burton and Sattar (2020)."""

from typing import NamedTuple, Self

from fastfrag.structures.infilled.layout import PinchingTable
from fastfrag.structures.materials import Pinching

#: What `Strut.adjusted` may do.
RULES = (
    "yield strength lowered to 95% of the cap",
    "residual strength lowered to 95% of the cap",
    "cap moved out to 105% of its elastic displacement",
)
_MARGIN = 0.05


class Strut(NamedTuple):
    """A backbone along the strut, in N and m. ``softening`` is over ``stiffness``, and positive."""

    stiffness: float
    cap_strength: float
    yield_strength: float
    residual_strength: float
    cap_displacement: float
    softening: float

    @classmethod
    def predicted(
        cls, strength: float, modulus: float, thickness: float, aspect: float, length: float
    ) -> Self:
        """The median backbone, by the equations in table 4.1 of Haindl (2020).

        ``aspect`` is the wall's clear height over its clear width, and ``length`` is the diagonal
        between the axes. The table is in kN, mm and MPa.
        """
        fm, em, tw, ld = strength / 1e6, modulus / 1e6, thickness * 1e3, length * 1e3
        cap = 3.766 * fm**0.196 * tw**0.867 * ld**0.792
        return cls(
            0.0143e6 * em**0.618 * tw**0.694 * aspect**-1.096,
            cap,
            0.72 * cap,
            0.4 * cap,
            0.0154 * em**-0.197 * aspect**0.978 * length,
            1.278 * fm**-0.357 * tw**-0.517,
        )

    def adjusted(self) -> tuple["Strut", list[str]]:
        """A possible backbone with the same stiffness and cap strength, and the rules applied."""
        most = (1 - _MARGIN) * self.cap_strength
        least = (1 + _MARGIN) * self.cap_strength / self.stiffness
        broken = (
            self.yield_strength > most,
            self.residual_strength > most,
            self.cap_displacement < least,
        )
        adjusted = self._replace(
            yield_strength=min(self.yield_strength, most),
            residual_strength=min(self.residual_strength, most),
            cap_displacement=max(self.cap_displacement, least),
        )
        return adjusted, [rule for rule, taken in zip(RULES, broken, strict=True) if taken]

    def law(self, length: float, table: PinchingTable) -> Pinching:
        """The material of a truss of unit area.

        The backbone's second point lies halfway from the first to the third.
        """
        first = self.yield_strength / self.stiffness, self.yield_strength
        cap = self.cap_displacement, self.cap_strength
        lost = (self.cap_strength - self.residual_strength) / (self.softening * self.stiffness)
        middle = (first[0] + cap[0]) / 2, (first[1] + cap[1]) / 2
        points = first, middle, cap, (cap[0] + lost, self.residual_strength)
        damage = *table.unloading_damage, *table.reloading_damage, *table.strength_damage
        return Pinching(
            tuple((shortening / length, force) for shortening, force in points),
            (table.reload_displacement, table.reload_force, table.unload_force),
            (*damage, table.energy),
        )
