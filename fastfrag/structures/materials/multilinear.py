"""Multilinear kinematic hardening: OpenSees's MultiLinear."""

from itertools import chain, pairwise
from typing import Self

from fastfrag.errors import InputError
from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Command, Law, Material, uniaxial
from fastfrag.structures.stored import stored_as


@stored_as("Multilinear")
class Multilinear(Material):
    """Kinematic hardening on a symmetric backbone through ``points`` of (strain, stress).

    The last slope goes on beyond the last point.
    """

    points: tuple[tuple[float, float], ...]

    law = "multilinear"

    class Keys(keys.MaterialKeys):
        hardening: keys.UnusedHardening = keys.HARDENING
        points: tuple[tuple[keys.Deformation, keys.Strength], ...]

    def __post_init__(self) -> None:
        strains = [0.0, *(strain for strain, _ in self.points)]
        if len(strains) < 3 or any(a >= b for a, b in pairwise(strains)):
            raise InputError("a multilinear law needs two or more points of rising strain above 0")

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(((0.002, 400e6), (0.006, 520e6), (1.0, 2400e6))): 0.002}

    @property
    def slopes(self) -> list[float]:
        """The stiffness up to each point."""
        return [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise([(0.0, 0.0), *self.points])]

    def opensees(self, tag: int) -> list[Command]:
        return [uniaxial("MultiLinear", tag, *chain(*self.points))]

    def compiled(self) -> Law:
        slopes = self.slopes
        parameters = [slopes[-1]]
        for (before, after), (strain, _) in zip(pairwise(slopes), self.points, strict=False):
            parameters += [before - after, strain]
        return Law("multilinear", parameters, len(slopes) - 1)

    def initial_stiffness(self) -> float:
        return self.slopes[0]
