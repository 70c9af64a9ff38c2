"""A material that is given as OpenSees's own command."""

from typing import Annotated, Self

from pydantic import Field

from fastfrag.schema import in_unit
from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Command, Law, Material, uniaxial
from fastfrag.structures.materials.standard import StandardMaterial
from fastfrag.structures.stored import stored_as
from fastfrag.units import ANY_SI


@stored_as("OpenSeesMaterial")
class OpenSeesMaterial(Material):
    """Any ``uniaxialMaterial`` of OpenSees, by its name and the numbers that follow its tag."""

    name: str
    arguments: tuple[float, ...]

    law = "opensees"

    class Keys(keys.MaterialKeys):
        hardening: keys.UnusedHardening = keys.HARDENING
        name: Annotated[str, Field(pattern=r"^\w+$")]
        arguments: tuple[Annotated[float, in_unit(ANY_SI)], ...]

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls("ElasticPP", (200e9, 0.002)): 0.002}

    def opensees(self, tag: int) -> list[Command]:
        return [uniaxial(self.name, tag, *self.arguments)]

    def compiled(self) -> Law | None:
        material = self._standard()
        return None if material is None else material.compiled()

    def initial_stiffness(self) -> float | None:
        material = self._standard()
        return None if material is None else material.initial_stiffness()

    def _standard(self) -> StandardMaterial | None:
        """The registered material that has this name, if it takes these arguments."""
        # The registry lists this class too, and so cannot be imported before it.
        from fastfrag.structures.materials import MATERIALS

        for kind in MATERIALS:
            if issubclass(kind, StandardMaterial) and kind.opensees_name == self.name:
                return kind.from_arguments(self.arguments)
        return None
