"""Hooke's law."""

from typing import Annotated, Self

from pydantic import Field

from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Command, Law, Material, uniaxial
from fastfrag.structures.stored import stored_as


@stored_as("Elastic")
class Elastic(Material):
    """A linear law."""

    stiffness: float

    law = "elastic"

    class Keys(keys.MaterialKeys):
        stiffness: keys.ByPlace[Annotated[keys.Stiffness, Field(gt=0)]]
        hardening: keys.UnusedHardening = keys.HARDENING

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(200e9): 0.002}

    def opensees(self, tag: int) -> list[Command]:
        return [uniaxial("Elastic", tag, self.stiffness)]

    def compiled(self) -> Law:
        return Law("elastic", [self.stiffness], 0)
