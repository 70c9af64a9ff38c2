"""Bilinear kinematic hardening: OpenSees's Steel01."""

from typing import Annotated, Self

from pydantic import Field

from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Command, Law, Material, uniaxial
from fastfrag.structures.stored import stored_as


@stored_as("Bilinear")
class Bilinear(Material):
    """Kinematic hardening: after yield the stiffness is ``hardening`` times the elastic one."""

    stiffness: float
    strength: float
    hardening: float

    law = "bilinear"

    class Keys(keys.MaterialKeys):
        stiffness: keys.ByPlace[Annotated[keys.Stiffness, Field(gt=0)]]
        strength: keys.ByPlace[Annotated[keys.Strength, Field(gt=0)]]
        hardening: keys.ByPlace[keys.Hardening] = keys.HARDENING

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(200e9, 400e6, 0.03): 0.002, cls(160.0, 0.8, 0.0): 0.005}

    def opensees(self, tag: int) -> list[Command]:
        return [uniaxial("Steel01", tag, self.strength, self.stiffness, self.hardening)]

    def compiled(self) -> Law:
        linear, rest = self.hardening * self.stiffness, 1 - self.hardening
        return Law("bilinear", [linear, rest * self.stiffness, rest * self.strength], 1)

    def yield_strain(self) -> float:
        return self.strength / self.stiffness
