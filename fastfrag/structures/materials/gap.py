"""A gap before a spring that yields: OpenSees's ElasticPPGap."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import Field, StrictBool

from fastfrag.errors import InputError
from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Command, Law, uniaxial
from fastfrag.structures.materials.standard import StandardMaterial
from fastfrag.structures.stored import stored_as

_DAMAGE = {"damage": True, "noDamage": False}


@stored_as("ElasticPPGap")
class ElasticPPGap(StandardMaterial):
    """It acts on the side of its strength ``fy``, beyond ``gap``, and hardens by the share ``eta``.

    With ``damage``, yielding widens the gap for good.
    """

    e: float
    fy: float
    gap: float
    eta: float = 0.0
    damage: bool = False

    opensees_name = "ElasticPPGap"

    class Keys(keys.MaterialKeys):
        e: keys.ByPlace[Annotated[keys.Stiffness, Field(gt=0)]]
        fy: keys.ByPlace[keys.Strength]
        gap: keys.ByPlace[keys.Deformation]
        eta: keys.ByPlace[keys.Hardening] = (0.0,)
        damage: StrictBool = False

    def __post_init__(self) -> None:
        if self.fy == 0 or self.fy * self.gap < 0:
            raise InputError("fy and gap need one sign: plus for tension, minus for compression")
        if self.e <= 0 or not 0 <= self.eta < 1:
            raise InputError("e must be positive, and eta from 0 to below 1")

    @classmethod
    def from_arguments(cls, arguments: Sequence[Any]) -> Self | None:
        if len(arguments) < 5:
            return super().from_arguments(arguments)
        plain = super().from_arguments(arguments[:4])
        if plain is None or len(arguments) > 5 or arguments[4] not in _DAMAGE:
            return None
        return cls(plain.e, plain.fy, plain.gap, plain.eta, _DAMAGE[arguments[4]])

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(1e8, 2e5, 0.001, 0.05): 0.002, cls(1e8, -2e5, 0.0, damage=True): 0.002}

    def opensees(self, tag: int) -> list[Command]:
        command = uniaxial(self.opensees_name, tag, self.e, self.fy, self.gap, self.eta)
        return [(*command, "damage") if self.damage else command]

    def compiled(self) -> Law:
        direction = 1.0 if self.fy > 0 else -1.0
        bound = self.eta * self.e, (1 - self.eta) * abs(self.fy)
        return Law("gap", [direction, abs(self.gap), self.e, *bound, float(not self.damage)], 1)

    def initial_stiffness(self) -> float:
        return 0.0 if self.gap else self.e
