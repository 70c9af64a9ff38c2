"""The shear failure of a concrete column: OpenSees's LimitState on a limit curve."""

import math
from typing import Annotated, Any, Self

from pydantic import Field

from fastfrag.errors import InputError
from fastfrag.schema import Number
from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Command, Law, Material, uniaxial
from fastfrag.structures.materials.hysteretic import side_rows
from fastfrag.structures.stored import stored_as

# The backbone until failure: each point's force and deformation, over those at the strength.
_BACKBONE = (1.0, 1), (1.01, 20), (1.02, 2000)
# Hysteretic's pinchx and pinchy, its two kinds of damage, and its beta.
_RULES = 0.5, 0.4, 0.0, 0.0, 0.0
_LEAST_DRIFT = 0.01
_STATES = 37
_Force = keys.ByPlace[Annotated[keys.Strength, Field(gt=0)]]
_Stiffness = keys.ByPlace[Annotated[keys.Stiffness, Field(gt=0)]]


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

    law = "shear-limit"

    class Keys(keys.MaterialKeys):
        stiffness: _Stiffness
        strength: _Force
        softening: _Stiffness
        residual: _Force
        tie_ratio: keys.ByPlace[Annotated[Number, Field(ge=0, le=0.05)]]
        squash_load: _Force
        unit_shear: _Force
        column: keys.BeamNumber
        ends: tuple[keys.NodeName, keys.NodeName]

    @classmethod
    def from_keys(cls, **constants: Any) -> Self:
        if constants["residual"] >= constants["strength"]:
            raise InputError("its residual must be under its strength")
        return cls(**constants)

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(2e8, 2e5, 4e6, 2e4, 0.002, 4e6, 2.6e7, 0, (0, 1)): 0.001}

    def opensees(self, tag: int) -> list[Command]:
        name, numbers, last = self._limit_curve()
        foot, head = (node + 1 for node in self.ends)
        after = float(-self.softening), float(self.residual), 2, 0, foot, head, 1, 2, *last
        curve = "limitCurve", name, tag, self.column + 1, *map(float, numbers), *after
        side = [x for slip, force in self._backbone() for x in (force, slip)]
        spring = uniaxial("LimitState", tag, *side, *(-x for x in side), *_RULES)
        return [curve, (*spring, tag, 2, 0)]

    def compiled(self) -> Law | None:
        if not min(self.softening, self.residual) > 0:  # OpenSees has other rules for these
            return None
        side = side_rows(self._backbone())
        parameters = [*self._limit(), self.softening, self.residual, *_RULES, *side, *side]
        return Law("shear_limit", parameters, _STATES, watches=(self.column, *self.ends))

    def _backbone(self) -> list[tuple[float, float]]:
        """The points of slip and shear until it fails."""
        reach = self.strength / self.stiffness
        return [(slip * reach, force * self.strength) for force, slip in _BACKBONE]

    def _limit(self) -> list[float]:
        """The limit curve as the kernel takes it."""
        intercept = (0.03 + 4 * self.tie_ratio) * self.unit_shear
        per_load = self.unit_shear / (40 * self.squash_load)
        return [_LEAST_DRIFT, math.inf, intercept, self.unit_shear, per_load]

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

    law = "brittle-shear-limit"

    class Keys(ShearLimit.Keys):
        axial: keys.ByPlace[Annotated[keys.Strength, Field(ge=0)]]

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(2e8, 2e5, 4e6, 2e4, 0.002, 4e6, 2.6e7, 0, (0, 1), 5e5): 0.001}

    def drift_capacity(self, shear: float) -> float:
        """Elwood's drift under that shear."""
        stress, load = shear / self.unit_shear, self.axial / self.squash_load
        return max(0.03 + 4 * self.tie_ratio - stress - load / 40, _LEAST_DRIFT)

    def _limit_curve(self) -> tuple[str, list[float], list[float]]:
        """The shear at failure against the drift: the strength, and then Elwood's line to zero."""
        corner, end = self._drifts()
        return "ThreePoint", [0.0, self.strength, corner, self.strength, end, 0.0], []

    def _limit(self) -> list[float]:
        corner, end = self._drifts()
        per_drift = self.strength / (end - corner)
        return [corner, self.strength, per_drift * end, per_drift, 0.0]

    def _drifts(self) -> tuple[float, float]:
        """The drifts at which the limit starts to fall from the strength, and reaches zero."""
        corner = self.drift_capacity(self.strength)
        return corner, max(self.drift_capacity(0.0), 1.001 * corner)
