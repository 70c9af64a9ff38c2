"""A masonry strut: OpenSees's Pinching4, with next to no tension."""

from typing import Self

from fastfrag.structures.materials.base import Command, Law, Material, uniaxial
from fastfrag.structures.materials.pinching4 import pinching4_law
from fastfrag.structures.stored import stored_as

_TENSION = 1e-4  # the tensile strength over the compressive one; Pinching4 needs some
_TIE_BREAK = -1e-12  # for a uForce of zero
_PRESSED = 1.1e-4  # of the yield strain; Pinching4 leaves its first state at 1e-4
_WRAPPED = 1_000_000  # added to the tag, for the material that lies inside the other


@stored_as("Pinching")
class Pinching(Material):
    """A strut that has no tension, on four ``points`` of compressive (strain, stress).

    ``pinching`` and ``damage`` are the three ratios and the sixteen constants of Pinching4.
    """

    points: tuple[tuple[float, float], ...]
    pinching: tuple[float, float, float]
    damage: tuple[float, ...]

    @classmethod
    def samples(cls) -> dict[Self, float]:
        points = (0.001, 3e5), (0.002, 3.5e5), (0.003, 4e5), (0.01, 1.6e5)
        return {cls(points, (0.2, 0.1, end), (*[0.0] * 15, 10.0)): 0.001 for end in (0.0, 0.05)}

    @property
    def unloads_to_zero(self) -> bool:
        """Whether the force at the end of unloading, uForce, is as negligible as its tension."""
        return abs(self.pinching[2]) <= _TENSION

    @property
    def elastic_below_yield(self) -> bool:
        """Whether Pinching4's reloading path, with no damage, is elastic until it yields."""
        reload_displacement, reload_force, _ = self.pinching
        return self.unloads_to_zero and reload_force <= reload_displacement

    def opensees(self, tag: int) -> list[Command]:
        numbers, start = self._pinching4()
        if not start:
            return [(*uniaxial("Pinching4", tag, *numbers), "energy")]
        strut = *uniaxial("Pinching4", tag + _WRAPPED, *numbers), "energy"
        return [strut, ("uniaxialMaterial", "InitStrainMaterial", tag, tag + _WRAPPED, start)]

    def compiled(self) -> Law:
        numbers, start = self._pinching4()
        return pinching4_law(numbers, "energy", start)

    def revision(self) -> str:
        return "struts are elastic below yield" if self.unloads_to_zero else ""

    def _pinching4(self) -> tuple[list[float], float]:
        """The numbers of its Pinching4, and the strain at which that starts."""
        ratios, start = self.pinching, 0.0
        if self.unloads_to_zero:
            # Below yield and with a uForce of zero, Pinching4 reloads on exactly its elastic slope.
            # It then asks whether that slope exceeds the elastic one, and rounding decides. If so,
            # it takes a straight line from the stretched point to the yield point. A uForce just
            # under zero breaks the tie. The soft tensile side magnifies it about 1e8 times, so
            # -1e-8 would spoil small cycles.
            ratios = *ratios[:2], _TIE_BREAK
            # Stretched before it is ever pressed, Pinching4 leaves its tensile branch in a way that
            # carries compression at a positive strain. So it starts just inside the other.
            start = float(-_PRESSED * self.points[0][0])
        tension = [x for strain, stress in self.points for x in (_TENSION * stress, strain)]
        compression = [x for strain, stress in self.points for x in (-stress, -strain)]
        return [*tension, *compression, *ratios, *ratios, *self.damage], start
