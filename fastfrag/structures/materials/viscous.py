"""The dashpot."""

from typing import Annotated, Self

from pydantic import Field

from fastfrag.errors import InputError
from fastfrag.schema import Positive
from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Law
from fastfrag.structures.materials.standard import StandardMaterial
from fastfrag.structures.stored import stored_as


@stored_as("Viscous")
class Viscous(StandardMaterial):
    """A stress of ``c`` times the rate of strain to the power of ``alpha``, and no stiffness.

    ``minvel`` is the least rate at which Newton's method takes the slope.
    """

    c: float
    alpha: float
    minvel: float = 1e-11

    opensees_name = "Viscous"

    class Keys(keys.MaterialKeys):
        c: keys.ByPlace[Annotated[keys.Strength, Field(gt=0)]]
        alpha: keys.ByPlace[Annotated[Positive, Field(le=2)]] = (1.0,)
        minvel: keys.ByPlace[Positive] = (1e-11,)

    def __post_init__(self) -> None:
        if not (self.c >= 0 and 0 < self.alpha <= 2 and self.minvel > 0):
            raise InputError(
                "a Viscous law needs c of 0 or more, alpha above 0 and up to 2, and minvel above 0"
            )

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(5e5, 0.5): 0.01}

    def compiled(self) -> Law:
        return Law("elastic", [0.0], 0, dashpot=(self.c, self.alpha, self.minvel))
