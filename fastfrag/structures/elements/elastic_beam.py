"""The elastic beam-column."""

from typing import Self

from fastfrag.structures.elements.base import Formulation
from fastfrag.structures.elements.beam import BEAM_KEYS, Beam
from fastfrag.structures.elements.keys import ElementKeys, Geometry, Placement
from fastfrag.structures.materials.base import Command, Material
from fastfrag.structures.stored import stored_as


@stored_as("ElasticBeam", "offsets", "load", "geometry")
class ElasticBeam(Beam):
    """An Euler-Bernoulli beam-column with rigidities EA (N) and EI (N m2)."""

    axial: float
    flexural: float
    geometry: Geometry = "linear"

    type_name = "elastic-beam"
    samples = {"section": "section"}, {"material": "material", "area": 1e-3, "inertia": 1e-5}

    class Keys(ElementKeys):
        def reads(self) -> tuple[list[str], list[str]]:
            needed = ["material", "area", "inertia"] if self.section is None else ["section"]
            return needed, BEAM_KEYS

    @classmethod
    def from_keys(cls, keys: Keys, placement: Placement) -> Self:
        modulus, area, inertia = keys.elastic_member(placement)
        axial, flexural, offsets = modulus * area, modulus * inertia, keys.offsets
        return cls(
            placement.nodes, axial, flexural, keys.geometry, offsets=offsets, load=-keys.weight
        )

    def rigidities(self) -> tuple[float, float]:
        return self.axial, self.flexural

    def materials(self) -> list[Material]:
        return []

    def opensees(self, tag: int) -> list[Command]:
        section = float(self.axial), 1.0, float(self.flexural)  # A, E and I
        element = "element", "elasticBeamColumn", tag, *self.node_tags, *section, tag
        return [self.transformation(tag), element]

    def compiled(self) -> Formulation:
        return Formulation("elastic_beam", self.rigidities())
