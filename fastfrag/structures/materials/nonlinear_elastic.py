"""Laws without memory: OpenSees's Elastic, ENT and ElasticMultiLinear."""

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import Annotated, Any, Self

from pydantic import Field

from fastfrag.errors import InputError
from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Command, Law, uniaxial
from fastfrag.structures.materials.elastic import Elastic
from fastfrag.structures.materials.standard import StandardMaterial
from fastfrag.structures.materials.viscous import Viscous
from fastfrag.structures.materials.wrappers import Parallel
from fastfrag.structures.stored import stored_as

_MOST_POINTS = 64  # OpenSees reads more past the end of its arrays


@stored_as("Bimodular")
class Bimodular(StandardMaterial):
    """OpenSees's whole Elastic: ``e`` in tension, ``eneg`` in compression, and the damping ``eta``.

    A study gives it as OpenSees's own command, since the law "elastic" is `Elastic`.
    """

    e: float
    eta: float
    eneg: float

    opensees_name = "Elastic"
    law = None

    @classmethod
    def from_arguments(cls, arguments: Sequence[Any]) -> Self | None:
        defaults = [*arguments[:1], 0.0, *arguments[:1]]
        return super().from_arguments([*arguments, *defaults[len(arguments) :]])

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(200e9, 0.0, 200e9): 0.002}

    def compiled(self) -> Law | None:
        if self.eta < 0:
            return None
        if self.eta > 0:
            parts = Bimodular(self.e, 0.0, self.eneg), Viscous(self.eta, 1.0)
            return Parallel(parts, (1.0, 1.0)).compiled()
        if self.e == self.eneg:
            return Elastic(self.e).compiled()
        return Law("bimodular", [self.e, self.eneg, self.e], 0)

    def initial_stiffness(self) -> float:
        return self.e


@stored_as("ENT")
class ENT(StandardMaterial):
    """Elastic in compression, with no tension."""

    e: float

    opensees_name = "ENT"

    class Keys(keys.MaterialKeys):
        e: keys.ByPlace[Annotated[keys.Stiffness, Field(gt=0)]]

    def __post_init__(self) -> None:
        if self.e <= 0:
            raise InputError("the stiffness e must be positive")

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls(30e9): 0.002}

    def compiled(self) -> Law:
        return Law("bimodular", [0.0, self.e, self.e], 0)

    def initial_stiffness(self) -> float:
        return self.e


@stored_as("ElasticMultiLinear")
class ElasticMultiLinear(StandardMaterial):
    """It loads and unloads through the points of ``strain`` and ``stress``, and on beyond them."""

    strain: tuple[float, ...]
    stress: tuple[float, ...]

    opensees_name = "ElasticMultiLinear"

    class Keys(keys.MaterialKeys):
        strain: tuple[keys.Deformation, ...]
        stress: tuple[keys.Strength, ...]

    def __post_init__(self) -> None:
        if not 2 <= len(self.strain) == len(self.stress) <= _MOST_POINTS:
            raise InputError(f"strain and stress need equally many entries, 2 to {_MOST_POINTS}")
        if any(a >= b for a, b in pairwise(self.strain)):
            raise InputError("each entry of strain must be above the one before")

    @classmethod
    def from_arguments(cls, arguments: Sequence[Any]) -> Self | None:
        """It takes ``-strain`` and ``-stress``, each with its numbers, and no damping."""
        half = len(arguments) // 2
        if len(arguments) < 2 or (arguments[0], arguments[half]) != ("-strain", "-stress"):
            return None
        try:
            return cls(*(tuple(map(float, x[1:])) for x in (arguments[:half], arguments[half:])))
        except (TypeError, ValueError):
            return None

    @classmethod
    def samples(cls) -> dict[Self, float]:
        return {cls((-0.01, -0.002, 0.001, 0.02), (-5e8, -4e8, 2e8, 3e8)): 0.002}

    def opensees(self, tag: int) -> list[Command]:
        points = "-strain", *map(float, self.strain), "-stress", *map(float, self.stress)
        return [(*uniaxial(self.opensees_name, tag), *points)]

    def compiled(self) -> Law:
        return Law("elastic_multilinear", [len(self.strain) - 1, *chain(*self._lines())], 0)

    def initial_stiffness(self) -> float:
        first, *others = self._lines()
        return [first, *(line for line in others if line[0] <= 0)][-1][2]

    def _lines(self) -> list[tuple[float, float, float]]:
        """The strain and the stress at the start of each line, and its slope."""
        points = pairwise(zip(self.strain, self.stress, strict=True))
        return [(*a, (b[1] - a[1]) / (b[0] - a[0])) for a, b in points]
