"""The shear failure of a concrete column: OpenSees's LimitState on a limit curve."""

from typing import Self

from fastfrag.structures.materials.base import Command, Material, uniaxial
from fastfrag.structures.stored import stored_as

# The backbone until failure: each point's force and deformation, over those at the strength.
_BACKBONE = (1.0, 1), (1.01, 20), (1.02, 2000)


@stored_as("ShearLimit")
class ShearLimit(Material):
    """A column's shear spring, which softens once the column reaches Elwood's (2004) drift.

    That is ``0.03 + 4 tie_ratio - V / unit_shear - P / (40 squash_load)``, and at least 0.01. P is
    in the element ``column``, and the drift is between the nodes ``ends``.
    """

    stiffness: float
    strength: float
    softening: float
    residual: float
    tie_ratio: float
    squash_load: float
    unit_shear: float
    column: int
    ends: tuple[int, int]

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(2e8, 2e5, 4e6, 2e4, 0.002, 4e6, 2.6e7, 0, (0, 1)): 0.001}

    def opensees(self, tag: int) -> list[Command]:
        name, numbers, last = self._limit_curve()
        foot, head = (node + 1 for node in self.ends)
        after = float(-self.softening), float(self.residual), 2, 0, foot, head, 1, 2, *last
        curve = "limitCurve", name, tag, self.column + 1, *map(float, numbers), *after
        reach = self.strength / self.stiffness
        side = [x for force, slip in _BACKBONE for x in (force * self.strength, slip * reach)]
        spring = uniaxial("LimitState", tag, *side, *(-x for x in side), 0.5, 0.4, 0.0, 0.0, 0.0)
        return [curve, (*spring, tag, 2, 0)]

    def _limit_curve(self) -> tuple[str, list[float], list[float]]:
        """The curve's name, and the numbers before and after those that all curves take.

        OpenSees's formula is in kips, inches and psi. A section of width 1 and strength 1,000 with
        these two depths makes it hold in any units.
        """
        depths = self.squash_load, self.unit_shear / (0.5 * 1000**0.5)
        return "Shear", [self.tie_ratio, 1000.0, 1.0, *depths, 1.0], [0.0]


@stored_as("BrittleShearLimit")
class BrittleShearLimit(ShearLimit):
    """The shear spring of a column that can reach its ``strength`` before Elwood's drift.

    It softens from whichever comes first. P is the gravity compression ``axial``.
    """

    axial: float

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(2e8, 2e5, 4e6, 2e4, 0.002, 4e6, 2.6e7, 0, (0, 1), 5e5): 0.001}

    def drift_capacity(self, shear: float) -> float:
        """Elwood's drift under that shear."""
        stress, load = shear / self.unit_shear, self.axial / self.squash_load
        return max(0.03 + 4 * self.tie_ratio - stress - load / 40, 0.01)

    def _limit_curve(self) -> tuple[str, list[float], list[float]]:
        """The shear at failure against the drift: the strength, and then Elwood's line to zero."""
        corner = self.drift_capacity(self.strength)
        end = max(self.drift_capacity(0.0), 1.001 * corner)
        return "ThreePoint", [0.0, self.strength, corner, self.strength, end, 0.0], []
