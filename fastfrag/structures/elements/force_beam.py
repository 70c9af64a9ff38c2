"""The force-based beam-column."""

from typing import Self

from pydantic import model_validator

from fastfrag.errors import InputError
from fastfrag.schema import error_at
from fastfrag.structures.elements.base import Formulation
from fastfrag.structures.elements.beam import BEAM_KEYS, FibreBeam
from fastfrag.structures.elements.keys import ElementKeys, Placement
from fastfrag.structures.elements.sections import elastic_section, lobatto, plastic_hinges
from fastfrag.structures.materials.base import Command
from fastfrag.structures.stored import stored_as


@stored_as("ForceBeam", "offsets", "load", "geometry")
class ForceBeam(FibreBeam):
    """A beam-column whose section forces are in exact equilibrium. One serves a whole member."""

    type_name = "force-beam"
    samples = {"section": "section", "weight": 300}, {"section": "section", "hinge_length": 0.3}

    class Keys(ElementKeys):
        def reads(self) -> tuple[list[str], list[str]]:
            return ["section"], [*BEAM_KEYS, "hinge_length" if self.hinge_length else "points"]

        @model_validator(mode="after")
        def _enough_points(self) -> Self:
            if self.points == 2:
                raise error_at("points", "a force-based beam needs at least 3")
            return self

    @classmethod
    def from_keys(cls, keys: Keys, placement: Placement) -> Self:
        section = placement.section(str(keys.section))
        if keys.hinge_length is None:
            rule = lobatto(section, keys.points or 5)
        else:
            share = keys.hinge_length / placement.length
            if share >= 1 / 8:
                raise InputError("hinge_length must be under an eighth of the element's length")
            interior = elastic_section(*keys.elastic_member(placement))
            rule = plastic_hinges(section, interior, share, share)
        return cls(placement.nodes, rule, keys.geometry, offsets=keys.offsets, load=-keys.weight)

    def opensees(self, tag: int) -> list[Command]:
        return self.commands("forceBeamColumn", tag)

    def compiled(self) -> Formulation:
        return Formulation("force_beam", stations=self.stations)
