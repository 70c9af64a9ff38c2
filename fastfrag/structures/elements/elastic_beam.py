"""The elastic beam-column."""

from typing import Self

from pydantic import model_validator

from fastfrag.schema import NonNegative, Positive, error_at
from fastfrag.structures.elements.base import Formulation
from fastfrag.structures.elements.beam import BEAM_KEYS, Beam
from fastfrag.structures.elements.keys import ElementKeys, Geometry, Placement
from fastfrag.structures.materials.base import Command, Material
from fastfrag.structures.stored import stored_as

_PRISMATIC = 4.0, 4.0, 2.0


@stored_as("ElasticBeam", "offsets", "load", "geometry")
class ElasticBeam(Beam):
    """An Euler-Bernoulli beam-column with rigidities EA (N) and EI (N m2).

    Its ``modifiers`` are its stiffness in bending over EI / L: at its start, at its end, and
    between the two. They do not change the end moments of its load.
    """

    axial: float
    flexural: float
    geometry: Geometry = "linear"
    modifiers: tuple[float, float, float] = _PRISMATIC

    type_name = "elastic-beam"
    samples = (
        {"section": "section"},
        {"material": "material", "area": 1e-3, "inertia": 1e-5},
        {"section": "section", "k11": 3.2, "k33": 4.5, "k44": 2.3, "weight": 200},
    )

    class Keys(ElementKeys):
        k11: Positive = _PRISMATIC[0]
        k33: Positive = _PRISMATIC[1]
        k44: NonNegative = _PRISMATIC[2]

        def reads(self) -> tuple[list[str], list[str]]:
            needed = ["material", "area", "inertia"] if self.section is None else ["section"]
            return needed, [*BEAM_KEYS, "k11", "k33", "k44"]

        @model_validator(mode="after")
        def _is_stable(self) -> Self:
            if self.k44 * self.k44 > self.k11 * self.k33:
                raise error_at("k44", "gives a negative stiffness: its square is over k11 k33")
            return self

    @classmethod
    def from_keys(cls, keys: Keys, placement: Placement) -> Self:
        modulus, area, inertia = keys.elastic_member(placement)
        axial, flexural, offsets = modulus * area, modulus * inertia, keys.offsets
        fields = placement.nodes, axial, flexural, keys.geometry, (keys.k11, keys.k33, keys.k44)
        return cls(*fields, offsets=offsets, load=-keys.weight)

    @property
    def is_modified(self) -> bool:
        """Whether its modifiers are not those of a prismatic beam."""
        return self.modifiers != _PRISMATIC

    def rigidities(self) -> tuple[float, float]:
        return self.axial, self.flexural

    def materials(self) -> list[Material]:
        return []

    def opensees(self, tag: int) -> list[Command]:
        name = "elasticBeamColumn"
        section = [float(self.axial), 1.0, float(self.flexural)]  # A, E and I
        if self.is_modified:
            name, section = "ModElasticBeam2d", [*section, *map(float, self.modifiers)]
        element = "element", name, tag, *self.node_tags, *section, tag
        return [self.transformation(tag), element]

    def compiled(self) -> Formulation:
        bending = [modifier * self.flexural for modifier in self.modifiers]
        return Formulation("elastic_beam", (self.axial, *bending))
