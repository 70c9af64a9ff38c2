"""The sections of beams: fibres, elastic rigidities, or laws of the section's forces."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from fastfrag.errors import InputError
from fastfrag.structures.materials import Elastic, Material
from fastfrag.structures.materials.base import Command
from fastfrag.structures.stored import stored_as

_STEEL = 200e9


class SectionLaws(NamedTuple):
    """What any section comes down to: fibres, or else laws of its own forces, and one of shear."""

    fibres: tuple["FibreSection", ...] = ()
    axial: Material | None = None
    bending: Material | None = None
    shear: Material | None = None


class Section(ABC):
    """A beam's section. A positive curvature shortens the fibres at positive heights."""

    @abstractmethod
    def laws(self) -> SectionLaws:
        """Its fibres and laws, which is how the compiled solver takes it."""

    @abstractmethod
    def opensees(self, tag: int) -> list[Command]:
        """The commands that define it as the ``section`` with that tag."""

    def materials(self) -> list[Material]:
        """The materials of its fibres and its other laws."""
        fibres, *others = self.laws()
        return [part.material for part in fibres] + [law for law in others if law is not None]

    def rigidities(self) -> tuple[float, float]:
        """E A and E I before anything yields or cracks, about the centre of stiffness.

        A material that does not know its stiffness counts as steel, which is good enough for a
        rigid arm. Without an axial law, E A is that of a radius of gyration of 0.1 m.
        """
        fibres, axial, bending, _ = self.laws()
        if bending is not None:
            flexural = bending.initial_stiffness() or _STEEL
            return (
                100 * flexural if axial is None else axial.initial_stiffness() or _STEEL
            ), flexural
        springs = [
            (height, area * (part.material.initial_stiffness() or _STEEL))
            for part in fibres
            for height, area in zip(part.heights, part.areas, strict=True)
        ]
        total = math.fsum(stiffness for _, stiffness in springs)
        centre = math.fsum(height * stiffness for height, stiffness in springs) / total
        return total, math.fsum(stiffness * (height - centre) ** 2 for height, stiffness in springs)

    @property
    def rigidity(self) -> float:
        """The flexural rigidity E I, before anything yields or cracks."""
        return self.rigidities()[1]


@stored_as("FibreSection")
class FibreSection(Section):
    """Fibres of one material, at ``heights`` (m) from the centroid, with ``areas`` (m2)."""

    material: Material
    heights: tuple[float, ...]
    areas: tuple[float, ...]

    def laws(self) -> SectionLaws:
        return SectionLaws((self,))

    def materials(self) -> list[Material]:
        return [self.material]

    def rigidities(self) -> tuple[float, float]:
        modulus = float(getattr(self.material, "stiffness", _STEEL))
        inertia = sum(a * y**2 for a, y in zip(self.areas, self.heights, strict=True))
        return modulus * sum(self.areas), modulus * inertia

    def fibre_commands(self) -> list[Command]:
        """The commands that add its fibres to the section that OpenSees is defining."""
        pairs = zip(self.heights, self.areas, strict=True)
        return [("fiber", float(y), 0.0, float(area), self.material) for y, area in pairs]

    def opensees(self, tag: int) -> list[Command]:
        return [("section", "Fiber", tag), *self.fibre_commands()]


@stored_as("CompositeSection")
class CompositeSection(Section):
    """Fibres of several materials, whose heights are from one datum.

    As in OpenSees, the beam's axis passes through the centroid of the areas, whatever their moduli.
    """

    parts: tuple[FibreSection, ...]

    def __post_init__(self) -> None:
        if len({height for part in self.parts for height in part.heights}) < 2:
            raise InputError("a section needs fibres at two heights or more")

    def laws(self) -> SectionLaws:
        return SectionLaws(self.parts)

    def opensees(self, tag: int) -> list[Command]:
        fibres = [command for part in self.parts for command in part.fibre_commands()]
        return [("section", "Fiber", tag), *fibres]


@stored_as("ElasticSection")
class ElasticSection(Section):
    """A section with the rigidities E A (N) and E I (N m2)."""

    axial: float
    flexural: float

    def laws(self) -> SectionLaws:
        return SectionLaws(axial=Elastic(self.axial), bending=Elastic(self.flexural))

    def opensees(self, tag: int) -> list[Command]:
        return [("section", "Elastic", tag, 1.0, float(self.axial), float(self.flexural))]


@stored_as("ResultantSection")
class ResultantSection(Section):
    """Laws of moment against curvature and of axial force against strain, which do not interact.

    Without the second, it is axially rigid in a force-based beam, and carries no axial force in a
    displacement-based one.
    """

    bending: Material
    axial: Material | None = None

    def laws(self) -> SectionLaws:
        return SectionLaws(axial=self.axial, bending=self.bending)

    def opensees(self, tag: int) -> list[Command]:
        if self.axial is None:
            return [("section", "Uniaxial", tag, self.bending, "Mz")]
        return [("section", "Aggregator", tag, self.axial, "P", self.bending, "Mz")]


@stored_as("ShearedSection")
class ShearedSection(Section):
    """A ``section`` with a law of shear force against shear strain, for a force-based beam."""

    section: Section
    shear: Material

    def __post_init__(self) -> None:
        if self.section.laws().shear is not None:
            raise InputError("a section can have only one law of shear")

    def laws(self) -> SectionLaws:
        return self.section.laws()._replace(shear=self.shear)

    def opensees(self, tag: int) -> list[Command]:
        command = "section", "Aggregator", tag, self.shear, "Vy"
        if not isinstance(self.section, ResultantSection):
            return [(*command, "-section", self.section)]
        # An Aggregator within another gives wrong forces in OpenSees, so one holds all the laws.
        axial = () if self.section.axial is None else (self.section.axial, "P")
        return [(*command, *axial, self.section.bending, "Mz")]


def elastic_section(modulus: float, area: float, inertia: float) -> FibreSection:
    """Two elastic fibres with the given area and inertia."""
    radius = math.sqrt(inertia / area)
    return FibreSection(Elastic(modulus), (-radius, radius), (area / 2, area / 2))


def rectangle(
    material: Material, width: float, depth: float, layers: int, centre: float = 0.0
) -> FibreSection:
    """Equal layers with a fibre in the middle of each, as OpenSees's ``patch rect`` has them."""
    heights = tuple(centre + depth * ((k + 0.5) / layers - 0.5) for k in range(layers))
    return FibreSection(material, heights, (width * depth / layers,) * layers)


def reinforced_rectangle(
    size: tuple[float, float],
    cover: float,
    bars: tuple[float, float, float],
    materials: tuple[Material, Material, Material],
    layers: int,
) -> CompositeSection:
    """A concrete rectangle, from whose area the bars' is not taken.

    Parameters
    ----------
    size
        The width and the depth.
    cover
        From each face to the centre of its bars, which is where the core ends.
    bars
        The areas of steel at the bottom, at mid-depth and at the top.
    materials
        Those of the cover, the core and the bars.
    layers
        The number of layers in the core. Those of the cover are no thicker.
    """
    (width, depth), (outer, inner, steel) = size, materials
    core = depth - 2 * cover
    count, reach = math.ceil(layers * cover / core - 1e-9), (depth - cover) / 2
    concrete = [rectangle(outer, width, cover, count, centre) for centre in (-reach, reach)]
    if inner == outer:
        concrete.append(rectangle(outer, width, core, layers))
    else:
        concrete.append(rectangle(outer, 2 * cover, core, layers))
        concrete.append(rectangle(inner, width - 2 * cover, core, layers))
    rows = zip((-core / 2, 0.0, core / 2), bars, strict=True)
    reinforcement = [FibreSection(steel, (height,), (area,)) for height, area in rows if area]
    return composite([*concrete, *reinforcement])


def composite(parts: list[FibreSection]) -> CompositeSection:
    """The section of all these fibres, with one part for each material."""
    joined: dict[Material, FibreSection] = {}
    for part in parts:
        before = joined.get(part.material, FibreSection(part.material, (), ()))
        heights, areas = before.heights + part.heights, before.areas + part.areas
        joined[part.material] = FibreSection(part.material, heights, areas)
    return CompositeSection(tuple(joined.values()))
