"""The keys of a concrete frame, with or without walls."""

from typing import Annotated, Self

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
from fastfrag.structures.entries import check_entries

_Size = Annotated[Metres, Field(ge=0.1, le=3)]
_Area = Annotated[float, in_unit("m^2"), Field(ge=0, le=0.1)]
_Bars = Annotated[_Area, Field(gt=0)]
Factor = Annotated[Number, Field(gt=0, le=1000)]
Share = Annotated[Number, Field(ge=0, le=1)]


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


class ConcreteLayout(FrameBuilding):
    """The beams and columns. A list has one entry for each storey from the lowest up, or one."""

    storeys: Annotated[Whole, Field(ge=1, le=30)] = 3
    bays: Annotated[Whole, Field(ge=1, le=20)] = 3
    storey_height: Listed[Annotated[Metres, Field(ge=1.5, le=15)]]
    bay_width: Listed[Annotated[Metres, Field(ge=1.5, le=20)]]
    floor_mass: Listed[Annotated[Kilograms, Field(ge=1e3)]]
    gravity_share: Share = 0.5
    columns: Listed[ConcreteSection]
    beams: Listed[ConcreteSection]

    concrete_strength: Annotated[Pascals, Field(ge=5e6, le=1.5e8)]
    concrete_modulus: Annotated[Pascals, Field(ge=5e9, le=6e10)] | None = None
    steel_strength: Annotated[Pascals, Field(ge=1e8, le=1e9)]
    steel_modulus: Annotated[Pascals, Field(ge=1e11, le=3e11)] = 200e9
    bar_slip: bool = True
    hinge_residual: Annotated[Number, Field(ge=0.01, le=0.8)] = 0.1
    hinge_energy: Factor = 1.0
    shear_failure: bool = True

    @model_validator(mode="after")
    def _lists_fit(self) -> Self:
        for key in ("storey_height", "floor_mass", "columns", "beams"):
            check_entries(key, getattr(self, key), {"storey": self.storeys})
        check_entries("bay_width", self.bay_width, {"bay": self.bays})
        return self

    def counts(self) -> dict[str, int]:
        """The number of storeys."""
        return {"storey": self.storeys}

    @property
    def modulus(self) -> float:
        """The concrete's elastic modulus; by default 4,700 sqrt(fc), both in MPa."""
        return self.concrete_modulus or float(4.7e6 * self.concrete_strength**0.5)
