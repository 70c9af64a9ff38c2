"""Linear isotropic and kinematic hardening: OpenSees's Hardening."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import Field

from fastfrag.errors import InputError
from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Law
from fastfrag.structures.materials.standard import StandardMaterial
from fastfrag.structures.stored import stored_as


@stored_as("Hardening")
class Hardening(StandardMaterial):
    """It yields at ``sigmay``. The moduli ``h_iso`` and ``h_kin`` act on the plastic strain."""

    e: float
    sigmay: float
    h_iso: float
    h_kin: float

    opensees_name = "Hardening"

    class Keys(keys.MaterialKeys):
        e: keys.ByPlace[Annotated[keys.Stiffness, Field(gt=0)]]
        sigmay: keys.ByPlace[Annotated[keys.Strength, Field(gt=0)]]
        h_iso: keys.ByPlace[Annotated[keys.Stiffness, Field(ge=0)]]
        h_kin: keys.ByPlace[keys.Stiffness]

    def __post_init__(self) -> None:
        if min(self.e, self.sigmay, self.e + self.h_kin) <= 0 or self.h_iso < 0:
            raise InputError("e, sigmay and e + h_kin must be positive, and h_iso not negative")

    @classmethod
    def from_arguments(cls, arguments: Sequence[Any]) -> Self | None:
        """A fifth number is a viscosity, which is understood only where it is 0."""
        return super().from_arguments(arguments[:4] if list(arguments[4:]) == [0] else arguments)

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(200e9, 400e6, 1e9, 3e9): 0.002}

    def compiled(self) -> Law:
        return Law("combined_hardening", [self.e, self.sigmay, self.h_iso, self.h_kin], 2)

    def initial_stiffness(self) -> float:
        return self.e

    def yield_strain(self) -> float:
        return self.sigmay / self.e
