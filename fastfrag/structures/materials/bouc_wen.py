"""Smooth hysteresis: OpenSees's BoucWen."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import Field

from fastfrag.errors import InputError
from fastfrag.schema import NonNegative, Number, Positive
from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Command, Law
from fastfrag.structures.materials.standard import StandardMaterial
from fastfrag.structures.stored import stored_as

# OpenSees's own 20 iterations are too few for a long step, a sharp corner or a small yield strain.
_ITERATIONS, _TOLERANCE = 1000, 1e-9


@stored_as("BoucWen")
class BoucWen(StandardMaterial):
    """The share ``alpha`` of the stiffness ``ko`` is linear, and the rest hysteretic.

    `fastfrag_kernels.laws.bouc_wen` has the equation.
    """

    alpha: float
    ko: float
    n: float
    gamma: float
    beta: float
    ao: float = 1.0
    deltaa: float = 0.0
    deltanu: float = 0.0
    deltaeta: float = 0.0

    opensees_name = "BoucWen"

    class Keys(keys.MaterialKeys):
        alpha: keys.ByPlace[keys.Hardening]
        ko: keys.ByPlace[Annotated[keys.Stiffness, Field(gt=0)]]
        n: keys.ByPlace[Annotated[Number, Field(ge=1)]]
        gamma: keys.ByPlace[Number]
        beta: keys.ByPlace[Positive]
        ao: keys.ByPlace[Positive] = (1.0,)
        deltaa: keys.ByPlace[NonNegative] = (0.0,)
        deltanu: keys.ByPlace[NonNegative] = (0.0,)
        deltaeta: keys.ByPlace[NonNegative] = (0.0,)

    def __post_init__(self) -> None:
        if min(self.ko, self.ao, self.beta, self.beta + self.gamma) <= 0:
            raise InputError("ko, ao, beta and beta + gamma must be positive")
        if self.n < 1 or not 0 <= self.alpha < 1:
            raise InputError("n must be 1 or more, and alpha from 0 to below 1")
        if min(self.deltaa, self.deltanu, self.deltaeta) < 0:
            raise InputError("deltaa, deltanu and deltaeta cannot be negative")

    @classmethod
    def from_arguments(cls, arguments: Sequence[Any]) -> Self | None:
        return super().from_arguments(arguments) if len(arguments) == 9 else None

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(0.05, 1e7, 2.0, 1000.0, 1500.0, 1.0, 1e-7, 1e-6, 1e-6): 0.02}

    def opensees(self, tag: int) -> list[Command]:
        [command] = super().opensees(tag)
        return [(*command, _TOLERANCE * self.yield_strain(), _ITERATIONS)]

    def compiled(self) -> Law:
        springs = self.alpha * self.ko, (1 - self.alpha) * self.ko
        rates = self.deltaa, self.deltanu, self.deltaeta
        return Law("bouc_wen", [*springs, self.n, self.gamma, self.beta, self.ao, *rates], 3)

    def initial_stiffness(self) -> float:
        return self.ko * (self.alpha + (1 - self.alpha) * self.ao)

    def yield_strain(self) -> float:
        """The strain that the hysteretic spring tends to."""
        return float((self.ao / (self.beta + self.gamma)) ** (1 / self.n))
