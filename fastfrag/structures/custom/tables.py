"""The tables of a frame that is given node by node. Parts refer to each other by name."""

from collections.abc import Collection, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    SerializeAsAny,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from fastfrag.schema import (
    Kilograms,
    Metres,
    OneOrMore,
    Spec,
    Whole,
    Words,
    error_at,
    in_unit,
)
from fastfrag.structures.elements import Geometry
from fastfrag.structures.materials import MATERIALS, Material
from fastfrag.structures.materials.keys import (
    IN_MEMBER,
    IN_ROTATION,
    IN_TRANSLATION,
    MaterialKeys,
    Use,
)
from fastfrag.structures.shapes import shape_named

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


def laws() -> dict[str, type[Material]]:
    """The materials that a study can name at this moment, by their ``law``."""
    return {kind.law: kind for kind in MATERIALS if kind.law is not None}


def _chosen(table: Any, key: str, choices: Collection[str]) -> str:
    """The one of the ``choices`` that the table's entry ``key`` names."""
    if not isinstance(table, Mapping):
        raise ValueError(f"must be a table, not {table!r}")
    given = {str(name).lower(): value for name, value in table.items()}
    if key not in given:
        raise error_at(key, "is missing")
    if (choice := str(given[key]).lower()) not in choices:
        *first, last = map(repr, choices)
        raise error_at(key, f"must be {', '.join(first)} or {last}; it is {given[key]!r:.80}")
    return choice


def _material_keys(table: Any, info: ValidationInfo) -> MaterialKeys:
    """Validate a material by the keys of its law. A key of any law is left out by being None."""
    if isinstance(table, MaterialKeys):
        return table
    law = _chosen(table, "law", laws())
    kind, given = laws()[law].Keys, {}
    known = {key for other in laws().values() for key in other.Keys.model_fields}
    for name, value in table.items():
        key = str(name).lower()
        if key in known and key not in kind.model_fields and value is not None:
            raise error_at(key, f"does not apply to the law {law} as it is given")
        if key not in known or value is not None:
            given[name] = law if key == "law" else value
    needed = [key for key, spec in kind.model_fields.items() if spec.is_required() and key != "law"]
    try:
        return kind.model_validate(given, context=info.context)
    except ValidationError as error:
        first = error.errors()[0]
        if first["type"] != "missing" or len(first["loc"]) > 1:
            raise
        cause = f"is missing; the law {law} needs {', '.join(needed)}"
        raise error_at(str(first["loc"][0]), cause) from None


MaterialTable = Annotated[SerializeAsAny[MaterialKeys], BeforeValidator(_material_keys)]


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
