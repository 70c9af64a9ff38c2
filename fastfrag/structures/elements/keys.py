"""An element in a study: the keys that the types share, and what its names stand for."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Annotated, Literal, NamedTuple, Self, TypeAlias

from pydantic import Field, model_validator

from fastfrag.errors import InputError
from fastfrag.schema import Metres, Spec, Whole, error_at, in_unit
from fastfrag.structures.elements.sections import FibreSection, Section
from fastfrag.structures.materials import Material
from fastfrag.structures.materials.keys import IN_MEMBER, Use
from fastfrag.structures.materials.keys import Name as Name

Geometry: TypeAlias = Literal["linear", "p-delta", "corotational"]
#: The degrees of freedom, in the order of a node's triples.
FREEDOMS = ("x", "y", "rotation")
NO_OFFSETS = (0.0, 0.0), (0.0, 0.0)
NO_SHEAR = "its section has a law of shear, which only a force-beam can follow"
Area = Annotated[float, in_unit("m^2"), Field(gt=0)]
Length = Annotated[Metres, Field(gt=0)]


def known_stiffness(material: Material) -> float:
    """The initial stiffness of a material that an elastic part is made of."""
    if not (stiffness := material.initial_stiffness()):
        raise InputError("its elastic part needs a material whose stiffness is known")
    return stiffness


def with_axial_law(section: Section) -> Section:
    """The section, which is refused if nothing in it resists an axial force."""
    if not section.laws().fibres and section.laws().axial is None:
        raise InputError(
            "its section needs an axial law; only a hinge with an interior section can do without"
        )
    return section


def known_rigidities(section: Section) -> tuple[float, float]:
    """E A and E I of a section that an elastic part is made of."""
    for material in with_axial_law(section).materials():
        known_stiffness(material)
    return section.rigidities()


class Placement(NamedTuple):
    """Where an element of a study lies, and the materials and sections, by name, at that place."""

    nodes: tuple[int, int]
    length: float
    material: Callable[[str], Material]
    section: Callable[[str], Section]


class ElementKeys(Spec):
    """An entry of ``structure.elements``. Each type says which keys it reads, and may add some."""

    type: str
    nodes: tuple[Name, Name]
    section: Name | None = None
    material: Name | None = None
    area: Area | None = None
    inertia: Annotated[float, in_unit("m^4"), Field(gt=0)] | None = None
    freedom: Literal["x", "y", "rotation"] = "rotation"
    geometry: Geometry = "corotational"
    points: Annotated[Whole, Field(ge=2, le=10)] | None = None
    hinge_length: Length | None = None
    weight: Annotated[float, in_unit("N/m")] = 0.0
    mass: Annotated[float, in_unit("kg/m"), Field(ge=0)] = 0.0
    offsets: tuple[tuple[Metres, Metres], tuple[Metres, Metres]] = NO_OFFSETS

    @abstractmethod
    def reads(self) -> tuple[list[str], list[str]]:
        """The keys that it needs, and those that it may have. Others must keep their defaults."""

    def use(self) -> Use:
        """The use of its ``material``, which gives that material's units."""
        return IN_MEMBER

    def member(self, placement: Placement) -> tuple[Material, float, float]:
        """The material, area and inertia: those of the ``section``, or else the keys' own."""
        if self.section is None:
            return placement.material(str(self.material)), self.area or 0.0, self.inertia or 0.0
        section = placement.section(self.section)
        if not isinstance(section, FibreSection):
            raise InputError(f"the type {self.type} needs a section of fibres of one material")
        pairs, area = list(zip(section.heights, section.areas, strict=True)), sum(section.areas)
        centre = sum(y * a for y, a in pairs) / area
        return section.material, area, sum(a * (y - centre) ** 2 for y, a in pairs)

    def elastic_member(self, placement: Placement) -> tuple[float, float, float]:
        """The elastic modulus, the area and the inertia; or else 1, E A and E I."""
        section = None if self.section is None else placement.section(self.section)
        if section is None or isinstance(section, FibreSection):
            material, area, inertia = self.member(placement)
            return known_stiffness(material), area, inertia
        if section.laws().shear is not None:
            raise InputError(NO_SHEAR)
        return 1.0, *known_rigidities(section)

    @model_validator(mode="after")
    def _keys_of_its_type(self) -> Self:
        needed, allowed = self.reads()
        if missing := [key for key in needed if getattr(self, key) is None]:
            listed = ", ".join(["nodes", *needed])
            raise error_at(missing[0], f"is missing; the type {self.type} needs {listed}")
        for key in sorted(self.model_fields_set - {"type", "nodes", *needed, *allowed}):
            if getattr(self, key) != type(self).model_fields[key].default:
                raise error_at(key, f"does not apply to the type {self.type} as it is given")
        return self
