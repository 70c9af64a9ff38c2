"""The keys of a braced frame, and the geometry that follows from them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal, Self, TypeVar

from pydantic import AfterValidator, Field, model_validator

from fastfrag.schema import Kilograms, Metres, Number, OneOrMore, Pascals, Whole, error_at
from fastfrag.structures.building import FrameBuilding
from fastfrag.structures.shapes import shape_named

_Value = TypeVar("_Value")
_Names = Annotated[
    tuple[Annotated[str, AfterValidator(lambda name: shape_named(name).name)], ...], OneOrMore
]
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
    storey_height: Annotated[tuple[Annotated[Metres, Field(ge=1, le=30)], ...], OneOrMore] = (
        3.9624,
    )
    bay_width: Annotated[Metres, Field(ge=1, le=50)] = 9.144
    floor_mass: Annotated[tuple[Annotated[Kilograms, Field(gt=0)], ...], OneOrMore] | None = None
    gravity_share: Annotated[tuple[_Fraction, ...], OneOrMore] = (1 / 6,)
    base: Literal["pinned", "fixed"] = "pinned"
    braces: _Names | None = None
    columns: _Names | None = None
    beams: _Names | None = None
    zippers: _Names | None = None
    base_shear_coefficient: Annotated[Number, Field(gt=0, le=2)] = 0.1
    elastic_modulus: Annotated[
        tuple[Annotated[Pascals, Field(ge=1e10, le=1e12)], ...], OneOrMore
    ] = (200e9,)
    yield_stress: Annotated[tuple[Annotated[Pascals, Field(ge=1e7, le=1e10)], ...], OneOrMore] = (
        345e6,
    )
    hardening: Annotated[tuple[Annotated[Number, Field(ge=0.001, lt=1)], ...], OneOrMore] = (0.03,)
    camber: Annotated[tuple[Annotated[Number, Field(ge=1e-5, le=0.05)], ...], OneOrMore] = (0.001,)
    brace_elements: Annotated[Whole, Field(ge=4, le=32, multiple_of=2)] = 8
    fracture_model: Literal["hsiao", "sen"] = "hsiao"
    shear_tab_strength: Annotated[tuple[Annotated[Number, Field(gt=0, le=1)], ...], OneOrMore] = (
        0.15,
    )

    @model_validator(mode="after")
    def _one_entry_a_storey(self) -> Self:
        storeys = {self.storeys: "for each storey"}
        for key in ("elastic_modulus", "yield_stress", "hardening", "camber", "shear_tab_strength"):
            members = {len(self.member_keys): "for each member"}
            self.check_entries(key, getattr(self, key), storeys | members)
        for key in ("storey_height", "floor_mass", "gravity_share", "braces", "columns", "beams"):
            self.check_entries(key, getattr(self, key), storeys)
        above = {self.storeys - 1: "for each storey above the first"}
        self.check_entries("zippers", self.zippers, above)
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
        """The storeys and the members."""
        return {"storey": self.storeys, "member": len(self.member_keys)}

    @cached_property
    def member_keys(self) -> list[tuple[int, str]]:
        """Each member's storey, counted from 1, and its name."""
        names = ("left column", "right column", "beam", "left brace", "right brace", "zipper")
        return [
            (storey, name)
            for storey in range(1, self.storeys + 1)
            for name in names[: 5 + (self.has_zippers and storey > 1)]
        ]

    def of_member(self, values: tuple[float, ...], storey: int, name: str) -> float:
        """One member's entry of a key."""
        if len(values) > self.storeys:
            return values[self.member_keys.index((storey, name))]
        return self.each_storey(values)[storey - 1]

    @property
    def design_modulus(self) -> float:
        """Members are sized for the least that is given."""
        return min(self.elastic_modulus)

    @property
    def design_strength(self) -> float:
        """Members are sized for the least yield stress that is given."""
        return min(self.yield_stress)

    def each_storey(self, values: tuple[_Value, ...]) -> list[_Value]:
        """Spread a single entry over all storeys."""
        return list(values) * (self.storeys if len(values) == 1 else 1)

    def storey_list(self) -> list[Storey]:
        """The storeys from the lowest up. Cross bracing is an X over two storeys."""
        masses = self.floor_mass or (*[_FLOOR_MASS] * (self.storeys - 1), _ROOF_MASS)
        half = self.bay_width / 2
        storeys = []
        pairs = zip(self.each_storey(self.storey_height), self.each_storey(masses), strict=True)
        for index, (height, mass) in enumerate(pairs):
            share = self.each_storey(self.gravity_share)[index]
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
