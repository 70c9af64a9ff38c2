"""The keys of an infilled concrete frame."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fastfrag.schema import (
    Listed,
    Metres,
    Number,
    Pascals,
    Spec,
    Whole,
    error_at,
)
from fastfrag.structures.concrete.framing import ConcreteFraming
from fastfrag.structures.concrete.layout import Factor, Share
from fastfrag.structures.entries import OneOrEach, check_entries

_Place = Annotated[Whole, Field(ge=1)]


class StrutFactors(Spec):
    """Factors on the predicted backbone: one for all, one a storey, or one a wall."""

    stiffness: Listed[Factor] = (1.0,)
    cap_strength: Listed[Factor] = (1.0,)
    yield_strength: Listed[Factor] = (1.0,)
    residual_strength: Listed[Factor] = (1.0,)
    cap_displacement: Listed[Factor] = (1.0,)
    softening: Listed[Factor] = (1.0,)


_Growth = Annotated[
    tuple[Annotated[Number, Field(ge=0, le=10)], ...], Field(min_length=5, max_length=5)
]


class PinchingTable(Spec):
    """The parameters of OpenSees's Pinching4: rDisp, rForce, uForce, gK, gD, gF and gE."""

    reload_displacement: Annotated[Share, Field(gt=0, lt=1)] = 0.2
    reload_force: Annotated[Share, Field(gt=0, lt=1)] = 0.1
    unload_force: Annotated[Number, Field(ge=-1, lt=1)] = 0.0
    unloading_damage: _Growth = (0.0,) * 5
    reloading_damage: _Growth = (0.0,) * 5
    strength_damage: _Growth = (0.0,) * 5
    energy: Annotated[Number, Field(gt=0)] = 10.0


class InfilledLayout(ConcreteFraming):
    """A concrete frame with masonry walls.

    A list has one entry for each storey from the lowest up, or one for all.
    """

    type: Literal["infilled-frame"] = "infilled-frame"

    masonry_strength: Annotated[Pascals, Field(ge=3e5, le=1e8)]
    masonry_modulus: Annotated[Pascals, Field(ge=1e8, le=5e10)]
    wall_thickness: Listed[Annotated[Metres, Field(ge=0.03, le=1)]]
    bare_storeys: OneOrEach[_Place] = ()
    bare_bays: OneOrEach[_Place] = ()
    bare_panels: tuple[tuple[_Place, _Place], ...] = ()
    strut: StrutFactors = Field(default_factory=StrutFactors)
    pinching: PinchingTable = Field(default_factory=PinchingTable)

    @model_validator(mode="after")
    def _walls_fit(self) -> Self:
        check_entries("wall_thickness", self.wall_thickness, {"storey": self.storeys})
        for key, values in self.strut:
            check_entries(f"strut.{key}", values, self.counts())
        named = {
            "bare_storeys": [(storey, 1) for storey in self.bare_storeys],
            "bare_bays": [(1, bay) for bay in self.bare_bays],
            "bare_panels": list(self.bare_panels),
        }
        for key, places in named.items():
            if any(storey > self.storeys or bay > self.bays for storey, bay in places):
                raise error_at(key, f"lies outside the {self.storeys} storeys and {self.bays} bays")
        return self

    @property
    def walls(self) -> list[tuple[int, int]]:
        """The storey and the bay of each wall, counted from 0, storey by storey from the left."""
        return [
            (storey - 1, bay - 1)
            for storey in range(1, self.storeys + 1)
            for bay in range(1, self.bays + 1)
            if storey not in self.bare_storeys
            and bay not in self.bare_bays
            and (storey, bay) not in self.bare_panels
        ]

    def counts(self) -> dict[str, int]:
        """The number of storeys, and of walls if there are any."""
        return {"storey": self.storeys} | ({"wall": len(self.walls)} if self.walls else {})
