"""The keys of a moment frame, and the geometry and loads that follow from them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated, Literal, NamedTuple, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fastfrag.motions.targets.site import SpectrumTable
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
from fastfrag.structures.entries import OneOrEach, check_entries, entry_at, spread
from fastfrag.structures.shapes import Shape, shape_named
from fastfrag.units import G

_Value = TypeVar("_Value")
_Name = Annotated[str, AfterValidator(lambda name: shape_named(name).name)]
_Height = Annotated[Metres, Field(ge=1, le=30)]
_Strength = Annotated[Pascals, Field(ge=1e7, le=1e10)]
_Pressure = Annotated[Pascals, Field(ge=0, le=1e6)]
_Force = Annotated[float, in_unit("N"), Field(ge=0)]
_LineLoad = Annotated[float, in_unit("N/m"), Field(ge=0)]
_Factor = Annotated[Number, Field(ge=1, le=2)]
_Count = Annotated[Number, Field(gt=0, le=1000)]
_Connection = Annotated[
    Literal["rigid", "pinned", "pinned-left", "pinned-right"],
    BeforeValidator(lambda text: str(text).lower()),
]

_BY_STOREY = ("storey_height", "floor_mass", "dead_load", "live_load", "wall_load", "leaning_load")
_BY_STOREY_AND_PLACE = ("columns", "doublers", "column_load", "beams", "beam_load")
_BY_MEMBER = ("elastic_modulus", "yield_stress", "beam_yield_stress", "hardening")


class DesignTable(Spec):
    """``[structure.design]``: the seismic design situation of Eurocode 8."""

    spectrum: SpectrumTable
    damage_spectrum: SpectrumTable | None = None
    behaviour_factor: Annotated[Number, Field(ge=1, le=8)] = 4.0
    drift_limit: Annotated[Number, Field(gt=0, le=0.05)] = 0.005
    sensitivity_limit: Annotated[Number, Field(gt=0, le=0.3)] = 0.3
    overstrength: _Factor = 1.25
    partial_factor: _Factor = 1.05
    column_series: Literal["HEA", "HEB", "HEM"] = "HEB"
    column_step: Annotated[Whole, Field(ge=0, le=100)] | None = None
    lighter_inner_columns: bool = True


class GravityFraming(Spec):
    """``[structure.gravity_framing]``: the gravity columns and beams that sway with the frame."""

    columns: Listed[Listed[_Name]]
    column_counts: Listed[_Count]
    beams: Listed[_Name]
    beam_count: _Count
    composite: bool = False

    @model_validator(mode="after")
    def _columns_are_counted(self) -> Self:
        for storey, row in enumerate(self.columns, 1):
            if len(row) != len(self.column_counts):
                raise error_at(
                    "column_counts",
                    f"needs one entry for each of a storey's sections, and entry {storey} of "
                    f"columns has {len(row)}; several sections in all storeys are [[A, B]]",
                )
        return self


class Sections(NamedTuple):
    """By storey: a column and a doubler's thickness (m) for each line, and a beam for each bay."""

    columns: list[list[Shape]]
    beams: list[list[Shape]]
    doublers: list[list[float]]


class Floor(NamedTuple):
    """The seismic mass (kg), and gravity on each beam (N/m), each joint and the leaning column."""

    mass: float
    on_beams: list[float]
    on_joints: list[float]
    leaning: float


class MomentLayout(FrameBuilding):
    """A plane frame under rigid floors, with a leaning column for the gravity that it lacks.

    A list has one entry for each storey from the lowest up, or one for all. The entries of
    sections, doublers and loads on the frame may be lists themselves, as `spread` takes them.
    """

    type: Literal["moment-frame"] = "moment-frame"
    storeys: Annotated[Whole, Field(ge=1, le=100)] = 3
    bays: Annotated[Whole, Field(ge=1, le=30)] = 3
    storey_height: Listed[_Height] = (4.0,)
    bay_width: Listed[Annotated[Metres, Field(ge=1, le=50)]] = (6.0,)
    basements: Annotated[OneOrEach[_Height], Field(max_length=10)] = ()
    base: Literal["fixed", "pinned"] = "fixed"

    columns: Listed[Listed[_Name]] | None = None
    beams: Listed[Listed[_Name]] | None = None
    design: DesignTable | None = None
    connections: Listed[_Connection] = ("rigid",)
    splices: OneOrEach[Annotated[Whole, Field(ge=2)]] = ()
    splice_height: Listed[Annotated[Metres, Field(ge=0.1)]] = (1.2,)
    rbs_cut: Annotated[Number, Field(ge=0, le=0.35)] = 0.0
    panel_zones: Literal["rigid", "yielding", "none"] = "rigid"
    doublers: Listed[Listed[Annotated[Metres, Field(ge=0, le=0.2)]]] | None = None

    plasticity: Literal["distributed", "hinges", "deteriorating"] = "distributed"
    hinge_depths: Annotated[Number, Field(ge=0.1, le=2)] = 1.0
    geometry: Literal["p-delta", "corotational", "linear"] = "p-delta"
    law: Literal["bilinear", "menegotto-pinto"] = "bilinear"
    elastic_modulus: Listed[Annotated[Pascals, Field(ge=1e10, le=1e12)]] = (200e9,)
    yield_stress: Listed[_Strength] = (345e6,)
    beam_yield_stress: Listed[_Strength] | None = None
    nominal_yield_stress: _Strength | None = None
    nominal_beam_yield_stress: _Strength | None = None
    hardening: Listed[Annotated[Number, Field(ge=0.001, lt=1)]] = (0.02,)
    beam_overstrength: _Factor | None = None
    beam_bracing: Annotated[Metres, Field(gt=0)] | None = None
    composite_beams: bool = False
    gravity_framing: GravityFraming | None = None
    indexes: bool | None = None
    column_demands: bool | None = None

    floor_mass: Listed[Annotated[Kilograms, Field(ge=0)]] = (0.0,)
    dead_load: Listed[_Pressure] = (0.0,)
    live_load: Listed[_Pressure] = (0.0,)
    wall_load: Listed[_LineLoad] = (0.0,)
    floor_area: Annotated[float, in_unit("m^2"), Field(gt=0)] | None = None
    wall_length: Annotated[Metres, Field(gt=0)] | None = None
    tributary_width: Annotated[Metres, Field(ge=0)] = 0.0
    beam_load: Listed[Listed[_LineLoad]] = ((0.0,),)
    column_load: Listed[Listed[_Force]] = ((0.0,),)
    leaning_load: Listed[_Force] | None = None
    vertical_mass: Literal["gravity", "seismic", "none"] = "gravity"

    @model_validator(mode="after")
    def _lists_fit(self) -> Self:
        for key in (*_BY_STOREY, *_BY_STOREY_AND_PLACE):
            check_entries(key, getattr(self, key), {"storey": self.storeys})
        for key in _BY_STOREY_AND_PLACE:
            places = {"bay": self.bays} if "beam" in key else {"column line": self.bays + 1}
            for storey, row in enumerate(getattr(self, key) or (), 1):
                check_entries(f"{key}.{storey}", row, places, in_row=True)
        for key in _BY_MEMBER:
            check_entries(key, getattr(self, key), self.counts())
        for key in ("bay_width", "connections"):
            check_entries(key, getattr(self, key), {"bay": self.bays})
        if self.gravity_framing is not None:
            for key in ("columns", "beams"):
                entries = getattr(self.gravity_framing, key)
                check_entries(f"gravity_framing.{key}", entries, {"storey": self.storeys})
        check_entries("splice_height", self.splice_height, {"splice": len(self.splices)})
        rising = list(self.splices) == sorted(set(self.splices))
        if not rising or max(self.splices, default=0) > self.storeys:
            raise error_at("splices", f"must be storeys from 2 to {self.storeys}, in rising order")
        return self

    @model_validator(mode="after")
    def _has_its_mass(self) -> Self:
        if self.floor_area is None and any(self.dead_load + self.live_load):
            raise error_at("floor_area", "is missing; give the area whose mass this frame takes")
        if self.wall_length is None and any(self.wall_load):
            raise error_at("wall_length", "is missing; give the length whose mass this frame takes")
        if min(floor.mass for floor in self.floors) < 1e3:
            raise error_at(
                "floor_mass",
                'is in kg, and no floor is under 1,000; write "480 t" for tonnes, or give '
                "dead_load and floor_area",
            )
        return self

    @model_validator(mode="after")
    def _has_its_sections(self) -> Self:
        for key in ("columns", "beams"):
            if getattr(self, key) is None and self.design is None:
                raise error_at(key, "is missing; name the sections, or give [structure.design]")
        if self.design and (beyond := self._key_beyond_design()):
            raise error_at(
                beyond,
                "the design checks are for whole, upright I shapes that are rigidly joined, "
                "without a basement",
            )
        beam, column = _other_shape(self.beams), _other_shape(self.columns)
        if beam and self.rbs_cut:
            raise error_at("rbs_cut", f"needs upright I beams, and {beam} is none")
        if column and self.panel_zones == "yielding":
            raise error_at("panel_zones", f"yield only in upright I columns, and {column} is none")
        if (name := column or beam) and self.plasticity == "deteriorating":
            raise error_at(
                "plasticity", f"only upright I shapes can deteriorate, and {name} is none"
            )
        return self

    def _key_beyond_design(self) -> str | None:
        """The first key that asks for something that the design checks do not cover."""
        if self.basements:
            return "basements"
        if self.rbs_cut:
            return "rbs_cut"
        if set(self.connections) != {"rigid"}:
            return "connections"
        return next((key for key in ("beams", "columns") if _other_shape(getattr(self, key))), None)

    def counts(self) -> dict[str, int]:
        """The numbers of storeys and of members.

        The members go storey by storey: its columns from the left, and then its beams.
        """
        return {"storey": self.storeys, "member": self.storeys * (2 * self.bays + 1)}

    def of_member(self, values: Sequence[float], storey: int, place: int) -> float:
        """One member's entry of a key. Both numbers count from 0, and beams follow the columns."""
        member = storey * (2 * self.bays + 1) + place
        return entry_at(values, self.counts(), storey=storey, member=member)

    def grid(self, rows: Sequence[Sequence[_Value]], count: int) -> list[list[_Value]]:
        """A key's entry for each storey, and for each of ``count`` places in it."""
        return [spread(row, count) for row in spread(rows, self.storeys)]

    def shapes(self, rows: Sequence[Sequence[str]], count: int) -> list[list[Shape]]:
        """The `grid` of named sections."""
        return [list(map(shape_named, row)) for row in self.grid(rows, count)]

    @property
    def heights(self) -> list[float]:
        """The heights of the storeys above the ground."""
        return spread(self.storey_height, self.storeys)

    @property
    def widths(self) -> list[float]:
        """The widths of the bays, from the left."""
        return spread(self.bay_width, self.bays)

    @property
    def nominal_strength(self) -> float:
        """The yield stress that classifies and designs the columns; by default their least."""
        return self.nominal_yield_stress or min(self.yield_stress)

    @property
    def nominal_beam_strength(self) -> float:
        """The yield stress that classifies and designs the beams; by default their least."""
        least = min(self.beam_yield_stress) if self.beam_yield_stress else self.nominal_strength
        return self.nominal_beam_yield_stress or least

    def carried(self, storey: int, line: int) -> float:
        """The gravity (N) that one floor puts on a column line, by tributary widths."""
        floor, bays = self.floors[storey], range(max(line - 1, 0), min(line + 1, self.bays))
        return floor.on_joints[line] + sum(floor.on_beams[b] * self.widths[b] for b in bays) / 2

    def gravity(self, storey: int, line: int) -> float:
        """The gravity (N) in a column, from all the floors that it carries."""
        return sum(self.carried(above, line) for above in range(storey, self.storeys))

    @property
    def indexed(self) -> bool:
        """Whether the frame's analyses give the damage and stability indexes."""
        return self.design is not None if self.indexes is None else self.indexes

    @cached_property
    def floors(self) -> list[Floor]:
        """Each floor's mass and loads.

        The leaning column by default takes the part of the weight that the frame does not.
        """
        floors, widths = [], self.widths
        keys = self.floor_mass, self.dead_load, self.live_load, self.wall_load
        given = zip(*(spread(values, self.storeys) for values in keys), strict=True)
        beams = self.grid(self.beam_load, self.bays)
        joints = self.grid(self.column_load, self.bays + 1)
        for storey, (mass, dead, live, wall) in enumerate(given):
            weight = (dead + live) * (self.floor_area or 0.0) + wall * (self.wall_length or 0.0)
            on_beams = [load + (dead + live) * self.tributary_width for load in beams[storey]]
            carried = sum(w * x for w, x in zip(on_beams, widths, strict=True))
            carried += sum(joints[storey])
            leaning = max(G * mass + weight - carried, 0.0)
            if self.leaning_load is not None:
                leaning = spread(self.leaning_load, self.storeys)[storey]
            floors.append(Floor(mass + weight / G, on_beams, joints[storey], leaning))
        return floors


def _other_shape(rows: Sequence[Sequence[str]] | None) -> str | None:
    """The name of the first section that is not an I shape on its strong axis."""
    return next((n for row in rows or () for n in row if not shape_named(n).is_strong_axis_i), None)
