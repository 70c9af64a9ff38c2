"""The keys of an infilled concrete frame."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fastfrag.schema import (
    Kilograms,
    Listed,
    Metres,
    Number,
    Pascals,
    Spec,
    Whole,
    error_at,
    in_unit,
)
from fastfrag.structures.building import FrameBuilding
from fastfrag.structures.entries import OneOrEach, check_entries

_Size = Annotated[Metres, Field(ge=0.1, le=3)]
_Area = Annotated[float, in_unit("m^2"), Field(ge=0, le=0.1)]
_Bars = Annotated[_Area, Field(gt=0)]
_Factor = Annotated[Number, Field(gt=0, le=1000)]
_Share = Annotated[Number, Field(ge=0, le=1)]
_Place = Annotated[Whole, Field(ge=1)]


class ConcreteSection(Spec):
    """A rectangle. ``bottom`` and ``top`` are the areas of the bars at a beam's or column's faces.

    ``middle`` is that of the bars between them, and ``ties`` that of the legs of one tie.
    """

    width: _Size
    depth: _Size
    bottom: _Bars
    top: _Bars | None = None
    middle: _Area = 0.0
    bar_diameter: Annotated[Metres, Field(ge=0.005, le=0.06)]
    ties: _Area = 0.0
    tie_spacing: Annotated[Metres, Field(ge=0.02, le=2)] | None = None
    #: From a face to the centre of its bars.
    cover: Annotated[Metres, Field(ge=0.01, le=0.2)] = 0.06

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.ties and self.tie_spacing is None:
            raise error_at("tie_spacing", "is missing")
        if 3 * self.cover > self.depth:
            raise error_at("cover", "is more than a third of the depth")
        if self.bars > 0.1 * self.width * self.depth:
            raise error_at(
                "bottom",
                'the bars are over a tenth of the section; areas are in m2, or as "1.8 in2"',
            )
        return self

    @property
    def bars(self) -> float:
        """The area of all longitudinal bars."""
        return self.bottom + (self.top or self.bottom) + self.middle

    @property
    def spacing(self) -> float:
        """The ties' spacing. Without ties, the bars are taken to be held once in a depth."""
        return self.tie_spacing or self.depth

    @property
    def area(self) -> float:
        """The gross area."""
        return self.width * self.depth

    @property
    def tie_ratio(self) -> float:
        """The transverse reinforcement ratio."""
        return self.ties / (self.spacing * self.width)


class StrutFactors(Spec):
    """Factors on the predicted backbone: one for all, one a storey, or one a wall."""

    stiffness: Listed[_Factor] = (1.0,)
    cap_strength: Listed[_Factor] = (1.0,)
    yield_strength: Listed[_Factor] = (1.0,)
    residual_strength: Listed[_Factor] = (1.0,)
    cap_displacement: Listed[_Factor] = (1.0,)
    softening: Listed[_Factor] = (1.0,)


_Growth = Annotated[
    tuple[Annotated[Number, Field(ge=0, le=10)], ...], Field(min_length=5, max_length=5)
]


class PinchingTable(Spec):
    """The parameters of OpenSees's Pinching4: rDisp, rForce, uForce, gK, gD, gF and gE."""

    reload_displacement: Annotated[_Share, Field(gt=0, lt=1)] = 0.2
    reload_force: Annotated[_Share, Field(gt=0, lt=1)] = 0.1
    unload_force: Annotated[Number, Field(ge=-1, lt=1)] = 0.0
    unloading_damage: _Growth = (0.0,) * 5
    reloading_damage: _Growth = (0.0,) * 5
    strength_damage: _Growth = (0.0,) * 5
    energy: Annotated[Number, Field(gt=0)] = 10.0


class InfilledLayout(FrameBuilding):
    """A concrete frame with masonry walls.

    A list has one entry for each storey from the lowest up, or one for all.
    """

    type: Literal["infilled-frame"] = "infilled-frame"
    storeys: Annotated[Whole, Field(ge=1, le=30)] = 3
    bays: Annotated[Whole, Field(ge=1, le=20)] = 3
    storey_height: Listed[Annotated[Metres, Field(ge=1.5, le=15)]]
    bay_width: Listed[Annotated[Metres, Field(ge=1.5, le=20)]]
    floor_mass: Listed[Annotated[Kilograms, Field(ge=1e3)]]
    gravity_share: _Share = 0.5
    columns: Listed[ConcreteSection]
    beams: Listed[ConcreteSection]

    concrete_strength: Annotated[Pascals, Field(ge=5e6, le=1.5e8)]
    concrete_modulus: Annotated[Pascals, Field(ge=5e9, le=6e10)] | None = None
    steel_strength: Annotated[Pascals, Field(ge=1e8, le=1e9)]
    steel_modulus: Annotated[Pascals, Field(ge=1e11, le=3e11)] = 200e9
    bar_slip: bool = True
    hinge_residual: Annotated[Number, Field(ge=0.01, le=0.8)] = 0.1
    hinge_energy: _Factor = 1.0
    shear_failure: bool = True

    masonry_strength: Annotated[Pascals, Field(ge=3e5, le=1e8)]
    masonry_modulus: Annotated[Pascals, Field(ge=1e8, le=5e10)]
    wall_thickness: Listed[Annotated[Metres, Field(ge=0.03, le=1)]]
    bare_storeys: OneOrEach[_Place] = ()
    bare_bays: OneOrEach[_Place] = ()
    bare_panels: tuple[tuple[_Place, _Place], ...] = ()
    strut: StrutFactors = Field(default_factory=StrutFactors)
    pinching: PinchingTable = Field(default_factory=PinchingTable)

    @model_validator(mode="after")
    def _lists_fit(self) -> Self:
        for key in ("storey_height", "floor_mass", "columns", "beams", "wall_thickness"):
            check_entries(key, getattr(self, key), {"storey": self.storeys})
        check_entries("bay_width", self.bay_width, {"bay": self.bays})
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

    @property
    def modulus(self) -> float:
        """The concrete's elastic modulus; by default 4,700 sqrt(fc), both in MPa."""
        return self.concrete_modulus or float(4.7e6 * self.concrete_strength**0.5)
