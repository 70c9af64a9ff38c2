"""Menegotto and Pinto's steel: OpenSees's Steel02."""

from typing import Self

from fastfrag.structures.materials.base import Command, Law, Material, uniaxial
from fastfrag.structures.materials.bilinear import Bilinear
from fastfrag.structures.stored import stored_as


@stored_as("MenegottoPinto", "r0", "cr1", "cr2")
class MenegottoPinto(Material):
    """Steel with rounded corners. ``r0`` sets their sharpness; ``cr1`` and ``cr2`` its decay."""

    stiffness: float
    strength: float
    hardening: float
    r0: float = 20.0
    cr1: float = 0.925
    cr2: float = 0.15

    law = "menegotto-pinto"
    Keys = Bilinear.Keys

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(200e9, 400e6, 0.03): 0.002, cls(160.0, 0.8, 0.0, 12.0, 0.8, 0.3): 0.005}

    def opensees(self, tag: int) -> list[Command]:
        corners = self.r0, self.cr1, self.cr2
        return [uniaxial("Steel02", tag, self.strength, self.stiffness, self.hardening, *corners)]

    def compiled(self) -> Law:
        shape = self.hardening, self.r0, self.cr1, self.cr2
        return Law("menegotto_pinto", [self.stiffness, self.yield_strain(), *shape], 7)

    def yield_strain(self) -> float:
        return self.strength / self.stiffness
