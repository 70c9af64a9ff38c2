"""The tables of a frame that is given node by node. Parts refer to each other by name."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fastfrag.schema import (
    Kilograms,
    Listed,
    Metres,
    Number,
    OneOrMore,
    Spec,
    Whole,
    Words,
    error_at,
    in_unit,
)
from fastfrag.structures.elements import Geometry
from fastfrag.structures.material_units import (
    IN_MEMBER,
    IN_ROTATION,
    IN_TRANSLATION,
    Deformation,
    Stiffness,
    Strength,
    Use,
)
from fastfrag.structures.shapes import shape_named
from fastfrag.units import ANY_SI

#: The degrees of freedom, in the order of a node's triples.
FREEDOMS = ("x", "y", "rotation")
_SUPPORTS = {"all": FREEDOMS, "pinned": ("x", "y")}


def _name(value: object) -> object:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def _freedoms(words: tuple[str, ...]) -> tuple[str, ...]:
    names = tuple(name for word in words for name in _SUPPORTS.get(word.lower(), [word.lower()]))
    if odd := [name for name in names if name not in FREEDOMS]:
        raise ValueError(f"{odd[0]!r} is unknown; the choices are x, y, rotation, pinned and all")
    return names


Name = Annotated[str, BeforeValidator(_name)]
_Freedoms = Annotated[Words, AfterValidator(_freedoms)]
_Mass = Annotated[Kilograms, Field(ge=0)]
_Force = Annotated[float, in_unit("N")]
_Area = Annotated[float, in_unit("m^2"), Field(gt=0)]
_Length = Annotated[Metres, Field(gt=0)]


class NodeTable(Spec):
    """``mass`` is horizontal. ``weight`` acts downwards, and stays on during the earthquake."""

    x: Metres
    y: Metres
    fixed: _Freedoms = ()
    mass: _Mass = 0.0
    vertical_mass: _Mass = 0.0
    rotary_inertia: Annotated[float, in_unit("kg*m^2"), Field(ge=0)] = 0.0
    weight: _Force = 0.0
    horizontal_load: _Force = 0.0
    moment: Annotated[float, in_unit("N*m")] = 0.0


class MaterialTable(Spec):
    """A constant that is a list has an entry for each storey, or for each element."""

    law: Literal["elastic", "bilinear", "menegotto-pinto", "multilinear", "opensees"]
    stiffness: Listed[Annotated[Stiffness, Field(gt=0)]] | None = None
    strength: Listed[Annotated[Strength, Field(gt=0)]] | None = None
    hardening: Listed[Annotated[Number, Field(ge=0, lt=1)]] = (0.02,)
    points: tuple[tuple[Deformation, Strength], ...] | None = None
    name: Annotated[str, Field(pattern=r"^\w+$")] | None = None
    arguments: tuple[Annotated[float, in_unit(ANY_SI)], ...] | None = None

    @model_validator(mode="after")
    def _keys_of_its_law(self) -> Self:
        needed = {
            "elastic": ["stiffness"],
            "multilinear": ["points"],
            "opensees": ["name", "arguments"],
        }
        yielding = self.law not in needed
        _check_keys(
            self, "law", needed.get(self.law, ["stiffness", "strength"]), ["hardening"] * yielding
        )
        return self


class SectionTable(Spec):
    """A rolled ``shape``, a ``depth`` and a ``width``, or ``fibres`` of (height, area)."""

    material: Name
    shape: Annotated[str, AfterValidator(lambda name: shape_named(name).name)] | None = None
    depth: _Length | None = None
    width: _Length | None = None
    fibres: Annotated[tuple[tuple[Metres, _Area], ...], Field(min_length=2)] | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = [key for key in ("shape", "depth", "width", "fibres") if getattr(self, key)]
        if given not in (["shape"], ["depth", "width"], ["fibres"]):
            raise ValueError("needs a shape, or a depth and a width, or fibres")
        return self


class ElementTable(Spec):
    """A beam-column of a ``section``, a truss of an ``area``, or a spring in one ``freedom``."""

    type: Literal["force-beam", "displacement-beam", "elastic-beam", "truss", "spring"]
    nodes: tuple[Name, Name]
    section: Name | None = None
    material: Name | None = None
    area: _Area | None = None
    inertia: Annotated[float, in_unit("m^4"), Field(gt=0)] | None = None
    freedom: Literal["x", "y", "rotation"] = "rotation"
    geometry: Geometry = "corotational"
    points: Annotated[Whole, Field(ge=2, le=10)] | None = None
    hinge_length: _Length | None = None
    weight: Annotated[float, in_unit("N/m")] = 0.0
    offsets: tuple[tuple[Metres, Metres], tuple[Metres, Metres]] = ((0.0, 0.0), (0.0, 0.0))

    @property
    def use(self) -> Use:
        """What the element makes of its material."""
        if self.type != "spring":
            return IN_MEMBER
        return IN_ROTATION if self.freedom == "rotation" else IN_TRANSLATION

    @model_validator(mode="after")
    def _keys_of_its_type(self) -> Self:
        beam = ["geometry", "weight", "offsets"]
        plain = self.section is None
        needed, allowed = {
            "force-beam": (["section"], [*beam, "hinge_length" if self.hinge_length else "points"]),
            "displacement-beam": (["section"], [*beam, "points"]),
            "elastic-beam": (["material", "area", "inertia"] if plain else ["section"], beam),
            "truss": (["material", "area"] if plain else ["section"], ["geometry"]),
            "spring": (["material"], ["freedom"]),
        }[self.type]
        _check_keys(self, "type", ["nodes", *needed], allowed)
        if self.type == "force-beam" and self.points == 2:
            raise error_at("points", "a force-based beam needs at least 3")
        return self


class TieTable(Spec):
    """The ``followers`` move as the ``leader`` does."""

    leader: Name
    followers: Annotated[tuple[Name, ...], OneOrMore]
    freedoms: _Freedoms = ("x",)


def _check_keys(table: Spec, kind: str, needed: list[str], allowed: list[str]) -> None:
    what = f"the {kind} {getattr(table, kind)}"
    for key in needed:
        if getattr(table, key) is None:
            raise error_at(key, f"is missing; {what} needs {', '.join(needed)}")
    fields = type(table).model_fields
    for key in sorted(table.model_fields_set - {kind, *needed, *allowed}):
        if getattr(table, key) != fields[key].default:
            raise error_at(key, f"does not apply to {what} as it is given")
