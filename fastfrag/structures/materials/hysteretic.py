"""A peak-oriented law with pinching and damage: OpenSees's Hysteretic."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import Field

from fastfrag.errors import InputError
from fastfrag.schema import Number
from fastfrag.structures.materials import backbones, keys
from fastfrag.structures.materials.backbones import Side
from fastfrag.structures.materials.base import Law
from fastfrag.structures.materials.standard import StandardMaterial
from fastfrag.structures.stored import stored_as

_STATES = 11
_Share = keys.ByPlace[Annotated[Number, Field(ge=0, le=1)]]
_Rate = keys.ByPlace[Annotated[Number, Field(ge=0)]]


@stored_as("Hysteretic")
class Hysteretic(StandardMaterial):
    """A backbone of three points of stress and strain on each side, and the rules of its cycles."""

    s1p: float
    e1p: float
    s2p: float
    e2p: float
    s3p: float
    e3p: float
    s1n: float
    e1n: float
    s2n: float
    e2n: float
    s3n: float
    e3n: float
    pinchx: float
    pinchy: float
    damage1: float
    damage2: float
    beta: float = 0.0

    opensees_name = "Hysteretic"

    class Keys(keys.MaterialKeys):
        s1p: backbones.PositiveStress
        e1p: backbones.PositiveStrain
        s2p: backbones.PositiveStress
        e2p: backbones.PositiveStrain
        s3p: backbones.PositiveStress | None = None
        e3p: backbones.PositiveStrain | None = None
        s1n: backbones.NegativeStress = None
        e1n: backbones.NegativeStrain = None
        s2n: backbones.NegativeStress = None
        e2n: backbones.NegativeStrain = None
        s3n: backbones.NegativeStress = None
        e3n: backbones.NegativeStrain = None
        pinchx: _Share
        pinchy: _Share
        damage1: _Rate = (0.0,)
        damage2: _Rate = (0.0,)
        beta: _Rate = (0.0,)

    def __post_init__(self) -> None:
        backbones.check_sides("Hysteretic", self.sides)
        if not (0 <= self.pinchx <= 1 and 0 <= self.pinchy <= 1):
            raise InputError("a Hysteretic law's pinchx and pinchy lie between 0 and 1")
        if not min(self.damage1, self.damage2, self.beta) >= 0:
            raise InputError("a Hysteretic law's damage1, damage2 and beta cannot be negative")

    @classmethod
    def from_keys(cls, **constants: Any) -> Self:
        names = ["s1", "e1", "s2", "e2", "s3", "e3"]
        positive = [constants[f"{name}p"] for name in names]
        negative = [backbones.mirrored(constants, f"{name}p", f"{name}n") for name in names]
        third = [*positive[4:], *negative[4:]]
        if all(value is None for value in third):
            positive, negative = _with_midpoint(positive[:4]), _with_midpoint(negative[:4])
        elif None in third:
            raise InputError("a Hysteretic law's third point needs both s3p and e3p")
        rules = [constants[name] for name in ("pinchx", "pinchy", "damage1", "damage2", "beta")]
        return cls(*positive, *negative, *rules)

    @classmethod
    def from_arguments(cls, arguments: Sequence[Any]) -> Self | None:
        if len(arguments) in (12, 13) and not any(isinstance(each, str) for each in arguments):
            points = *_with_midpoint(arguments[:4]), *_with_midpoint(arguments[4:8])
            arguments = [*points, *arguments[8:]]
        return super().from_arguments(arguments)

    @classmethod
    def samples(cls) -> dict[Self, float]:
        positive = 2e5, 0.01, 2.4e5, 0.03, 5e4, 0.12
        negative = -1e5, -0.005, -1.5e5, -0.02, -1.8e5, -0.1
        return {cls(*positive, *negative, 0.6, 0.3, 0.01, 0.05, 0.3): 0.01}

    @property
    def sides(self) -> tuple[Side, Side]:
        """The positive and the negative side of the backbone."""
        positive = self.s1p, self.e1p, self.s2p, self.e2p, self.s3p, self.e3p
        negative = self.s1n, self.e1n, self.s2n, self.e2n, self.s3n, self.e3n
        return backbones.sides(positive + negative)

    def compiled(self) -> Law:
        positive, negative = self.sides
        by_energy = self.damage2 / (backbones.area(positive) + backbones.area(negative))
        rules = [self.pinchx, self.pinchy, self.damage1, by_energy, self.beta]
        return Law("hysteretic", rules + side_rows(positive) + side_rows(negative), _STATES)

    def initial_stiffness(self) -> float:
        return self.s1p / self.e1p


def side_rows(side: Side) -> list[float]:
    """One side of a backbone as the kernel takes it."""
    strains, stresses = zip(*side, strict=True)
    slopes, exhausted = backbones.slopes(side), math.inf
    if stresses[2] == 0 and slopes[2] < 0:
        # OpenSees finds this from the slope, and ignores it if rounding leaves a stress there.
        end = strains[1] - stresses[1] / slopes[2]
        if end > strains[2] or stresses[1] + slopes[2] * (end - strains[1]) <= 0:
            exhausted = end
    return [*strains, *stresses, *slopes, max(slopes), exhausted]


def _with_midpoint(side: Sequence[float]) -> list[float]:
    """Three points of stress and strain on the backbone of two."""
    return [*side[:2], 0.5 * (side[0] + side[2]), 0.5 * (side[1] + side[3]), *side[2:]]
