"""Buildings as a spring for each storey: the shear building, and the yielding oscillator."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fastfrag.schema import Gravities, Kilograms, Metres, Number, Seconds, Whole, in_unit
from fastfrag.structures.assembly import Assembly
from fastfrag.structures.building import FrameBuilding
from fastfrag.structures.damping import Stiffness
from fastfrag.structures.elements import Spring, X
from fastfrag.structures.entries import OneOrEach, check_entries, spread
from fastfrag.structures.frame import Damping, Frame, Node
from fastfrag.structures.materials import Bilinear, Elastic, MenegottoPinto
from fastfrag.units import G

_Law = Literal["bilinear", "menegotto-pinto"]
_LAWS = {"bilinear": Bilinear, "menegotto-pinto": MenegottoPinto}
_Height = Annotated[Metres, Field(ge=0.1, le=500)]
_Hardening = Annotated[Number, Field(ge=0, lt=1)]
_Stiffness = Annotated[float, in_unit("N/m"), Field(gt=0)]
_Force = Annotated[float, in_unit("N"), Field(gt=0)]
_SLIDING = (False, True, True)


class ShearBuilding(FrameBuilding):
    """Rigid floors on storey springs. A list has one entry for each storey, or one for all."""

    type: Literal["shear-building"] = "shear-building"
    storeys: Annotated[Whole, Field(ge=1, le=200)]
    storey_height: OneOrEach[_Height] = (3.5,)
    floor_mass: OneOrEach[Annotated[Kilograms, Field(gt=0)]]
    stiffness: OneOrEach[_Stiffness]
    strength: OneOrEach[_Force]
    hardening: OneOrEach[_Hardening] = (0.02,)
    law: _Law = "bilinear"
    p_delta: bool = True

    @model_validator(mode="after")
    def _one_entry_a_storey(self) -> Self:
        for key in ("storey_height", "floor_mass", "stiffness", "strength", "hardening"):
            check_entries(key, getattr(self, key), {"storey": self.storeys})
        return self

    def counts(self) -> dict[str, int]:
        """The numbers of storeys and of members. Each storey is one member."""
        return {"storey": self.storeys, "member": self.storeys}

    def frame(self) -> Frame:
        """Build the model. Gravity's sway effect is a spring of negative stiffness."""
        keys = self.storey_height, self.floor_mass, self.stiffness, self.strength, self.hardening
        heights, masses, *springs = (spread(values, self.storeys) for values in keys)
        weights = [G * sum(masses[k:]) if self.p_delta else 0.0 for k in range(self.storeys)]
        storeys = zip(heights, masses, *springs, weights, strict=True)
        return _stack(list(storeys), self.law, self.rayleigh())


class YieldingOscillator(FrameBuilding):
    """One mass on a spring. Its drift is its displacement over ``height``.

    ``strength`` is the yield force over the weight. ``stability`` is the share of the stiffness
    that gravity takes away; ``period`` is that without it.
    """

    type: Literal["oscillator"] = "oscillator"
    period: Annotated[Seconds, Field(ge=0.02, le=30)]
    strength: Annotated[Gravities, Field(gt=0, le=100)]
    hardening: _Hardening = 0.02
    height: _Height = 10.0
    stability: Annotated[Number, Field(ge=0, lt=1)] = 0.0
    law: _Law = "bilinear"
    # The textbook oscillator has a constant dashpot.
    damping_stiffness: Stiffness = "initial"

    def frame(self) -> Frame:
        """Build the model, with a mass of one tonne."""
        mass = 1000.0
        stiffness = mass * (2 * math.pi / self.period) ** 2
        weight = self.stability * stiffness * self.height
        storey = self.height, mass, stiffness, self.strength * mass * G, self.hardening, weight
        return _stack([storey], self.law, self.rayleigh())


def _stack(storeys: list[tuple[float, ...]], law: str, damping: Damping) -> Frame:
    parts, material = Assembly(), _LAWS[law]
    floors, yield_drifts = [parts.node(Node(0.0, 0.0, (True, True, True)))], []
    for height, mass, stiffness, strength, hardening, weight in storeys:
        level = parts.nodes[floors[-1]].y
        # A spring joins nodes at one place, so the floor above is brought down by a tie.
        foot = parts.node(Node(0.0, level, _SLIDING))
        floor = parts.node(Node(0.0, level + height, _SLIDING, (mass, 0.0, 0.0)))
        parts.tie(floor, foot, X)
        parts.element(Spring((floors[-1], foot), X, material(stiffness, strength, hardening)))
        if weight:
            parts.element(Spring((floors[-1], foot), X, Elastic(-weight / height)))
        floors.append(floor)
        yield_drifts.append(strength / stiffness / height)
    return parts.frame(floors, damping, tuple(yield_drifts))
