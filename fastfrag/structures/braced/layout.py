"""The keys of a braced frame, and the geometry that follows from them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from fastfrag.schema import Kilograms, Metres, Number, Pascals, Whole, error_at
from fastfrag.structures.building import FrameBuilding
from fastfrag.structures.entries import OneOrEach, check_entries, entry_at, spread
from fastfrag.structures.shapes import shape_named

_Names = OneOrEach[Annotated[str, AfterValidator(lambda name: shape_named(name).name)]]
_Fraction = Annotated[Number, Field(ge=0, le=1)]

# Half the weight of the three-storey SAC building, 9,386 kN a floor and 10,155 kN at the roof.
_FLOOR_MASS, _ROOF_MASS = 478_550.0, 517_760.0


@dataclass(frozen=True)
class Storey:
    """One storey and the floor above it. ``inverted`` braces meet under the middle of the beam."""

    height: float
    mass: float
    gravity_share: float
    inverted: bool
    brace_length: float
    sine: float
    cosine: float


class BracedLayout(FrameBuilding):
    """One braced bay, with a leaning column for the rest of its share of the building.

    A list has one entry for each storey from the lowest up, or one entry for all. The steel's
    keys may have one for each member instead, in the order of `member_keys`.
    """

    type: Literal["braced-frame"] = "braced-frame"
    bracing: Literal["chevron", "cross"] = "chevron"
    storeys: Annotated[Whole, Field(ge=1, le=60)] = 3
    storey_height: OneOrEach[Annotated[Metres, Field(ge=1, le=30)]] = (3.9624,)
    bay_width: Annotated[Metres, Field(ge=1, le=50)] = 9.144
    floor_mass: OneOrEach[Annotated[Kilograms, Field(gt=0)]] | None = None
    gravity_share: OneOrEach[_Fraction] = (1 / 6,)
    base: Literal["pinned", "fixed"] = "pinned"
    braces: _Names | None = None
    columns: _Names | None = None
    beams: _Names | None = None
    zippers: _Names | None = None
    base_shear_coefficient: Annotated[Number, Field(gt=0, le=2)] = 0.1
    elastic_modulus: OneOrEach[Annotated[Pascals, Field(ge=1e10, le=1e12)]] = (200e9,)
    yield_stress: OneOrEach[Annotated[Pascals, Field(ge=1e7, le=1e10)]] = (345e6,)
    hardening: OneOrEach[Annotated[Number, Field(ge=0.001, lt=1)]] = (0.03,)
    camber: OneOrEach[Annotated[Number, Field(ge=1e-5, le=0.05)]] = (0.001,)
    brace_elements: Annotated[Whole, Field(ge=4, le=32, multiple_of=2)] = 8
    fracture_model: Literal["hsiao", "sen"] = "hsiao"
    shear_tab_strength: OneOrEach[Annotated[Number, Field(gt=0, le=1)]] = (0.15,)

    @model_validator(mode="after")
    def _one_entry_a_storey(self) -> Self:
        for key in ("elastic_modulus", "yield_stress", "hardening", "camber", "shear_tab_strength"):
            check_entries(key, getattr(self, key), self.counts())
        for key in ("storey_height", "floor_mass", "gravity_share", "braces", "columns", "beams"):
            check_entries(key, getattr(self, key), {"storey": self.storeys})
        check_entries("zippers", self.zippers, {"storey above the first": self.storeys - 1})
        if min(self.floor_mass or [1e3]) < 1e3:
            raise error_at(
                "floor_mass", 'is in kg, and no floor is under 1,000; write "480 t" for tonnes'
            )
        if self.zippers is not None and self.bracing == "cross":
            raise error_at("zippers", "only chevron bracing has zipper columns")
        for name in self.braces or ():
            if not name.startswith("HSS"):
                raise error_at("braces", f"the fracture limits hold for HSS only, not for {name}")
        return self

    def counts(self) -> dict[str, int]:
        """The numbers of storeys and of members."""
        return {"storey": self.storeys, "member": len(self.member_keys)}

    @cached_property
    def member_keys(self) -> list[tuple[int, str]]:
        """Each member's storey, counted from 1, and its name."""
        keys = []
        for storey in range(1, self.storeys + 1):
            names = ["left column", "right column", "beam", "left brace", "right brace"]
            if self.has_zippers and storey > 1:
                names.append("zipper")
            keys += [(storey, name) for name in names]
        return keys

    def of_member(self, values: tuple[float, ...], storey: int, name: str) -> float:
        """One member's entry of a key."""
        member = self.member_keys.index((storey, name))
        return entry_at(values, self.counts(), storey=storey - 1, member=member)

    @property
    def design_modulus(self) -> float:
        """The elastic modulus that members are sized for: the least that is given."""
        return min(self.elastic_modulus)

    @property
    def design_strength(self) -> float:
        """The yield stress that members are sized for: the least that is given."""
        return min(self.yield_stress)

    def storey_list(self) -> list[Storey]:
        """The storeys from the lowest up. Cross bracing is an X over two storeys."""
        masses = self.floor_mass or (*[_FLOOR_MASS] * (self.storeys - 1), _ROOF_MASS)
        half = self.bay_width / 2
        storeys = []
        lists = (spread(x, self.storeys) for x in (self.storey_height, masses, self.gravity_share))
        for index, (height, mass, share) in enumerate(zip(*lists, strict=True)):
            length = math.hypot(half, height)
            inverted = self.bracing == "chevron" or index % 2 == 0
            storeys.append(
                Storey(height, mass, share, inverted, length, height / length, half / length)
            )
        return storeys

    @property
    def has_zippers(self) -> bool:
        """Whether zipper columns hang the beams from the top braces."""
        return self.bracing == "chevron" and self.storeys > 1
