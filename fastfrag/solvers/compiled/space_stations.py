"""The stations of beams in space whose sections bend about both axes, as the kernels take them."""

import math
from collections.abc import Sequence

from fastfrag.solvers.compiled.laws import packed_law
from fastfrag.solvers.compiled.stations import LEAST, Part, StationTables, first_stiffness, required
from fastfrag.structures.materials import Material
from fastfrag.structures.space.sections import (
    BiaxialSection,
    SpaceSection,
    SpaceStation,
    UncoupledSection,
)
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.materials.choice import BIAXIAL_SUM_ROWS, KERNELS
from fastfrag_kernels.frames.space.force_beam import STATION_ROWS
from fastfrag_kernels.laws.linking import linked_sum

#: A fibre's factors on the two curvatures, and its area; see `frames.space.section`.
_Fibre = tuple[float, float, float]


class BiaxialTables(StationTables):
    """Station tables that also take such beams. Equal sections share their properties."""

    def __init__(self, unit: float) -> None:
        super().__init__(unit)
        self._biaxial: dict[SpaceSection, tuple[Part, list[Part]]] = {}

    def add_biaxial(self, kind: int, stations: Sequence[SpaceStation]) -> tuple[int, int]:
        """Add the rows of a term, and return its columns FIRST_STATION and STATIONS."""
        first, count = len(self.stations), len(stations)
        further: list[tuple[int, Part]] = []
        for station in stations:
            if (found := self._biaxial.get(station.section)) is None:
                found = self._biaxial[station.section] = self._parts(station.section)
            place, start = self.store([station.position, station.weight]), count + len(further)
            further += [(place, part) for part in found[1]]
            own = STATION_ROWS if kind == at.BIAXIAL_FORCE_BEAM else 3
            self._row(place, found[0], own, -1, (count, start, count + len(further), -1))
        for place, part in further:
            own = BIAXIAL_SUM_ROWS if part.form == at.SUMMING_LAW else 0
            self._row(place, part, own, -1, (count, 0, 0, -1))
        return first, count + len(further)

    def _parts(self, section: SpaceSection) -> tuple[Part, list[Part]]:
        """The columns of a station's own row, which point to its least tangents, and its parts."""
        parts, rigidities = [], [0.0, 0.0, 0.0]
        for material, fibres, stretches in _fibres_of(section):
            unit, modulus = self.unit, first_stiffness(material)
            fibres = [(a * unit, b * unit, area / unit) for a, b, area in fibres]
            parts.append(self._part(material, fibres, stretches))
            if stretches:
                rigidities[0] += modulus * math.fsum(area for _, _, area in fibres)
            rigidities[1] += modulus * math.fsum(a * a * area for a, _, area in fibres)
            rigidities[2] += modulus * math.fsum(b * b * area for _, b, area in fibres)
        least = self.store([LEAST * each for each in rigidities])
        return Part(least, 0, -1, least, 0, at.SEVERAL_LAWS), parts

    def _part(self, material: Material, fibres: list[_Fibre], stretches: bool) -> Part:
        law, values = required(material.compiled()), [value for fibre in fibres for value in fibre]
        if stretches and law.kernel not in KERNELS:
            function = linked_sum(law.kernel, packed_law(law).states, biaxial=True)
            if function is not None:
                part = self._law(material, self.store([len(fibres), *values]), len(fibres))
                return part._replace(law=function.address, form=at.SUMMING_LAW)
        part = self._law(material, self.store(values), len(fibres))
        return part if stretches else part._replace(form=at.CURVATURE_LAW)


def _fibres_of(section: SpaceSection) -> list[tuple[Material, list[_Fibre], bool]]:
    """Each material with its fibres, and whether the axial strain reaches them."""
    if isinstance(section, BiaxialSection):
        y, z = section.centroid()
        return [
            (
                part.material,
                [(y - a, b - z, c) for a, b, c in zip(part.y, part.z, part.areas, strict=True)],
                True,
            )
            for part in section.parts
        ]
    assert isinstance(section, UncoupledSection)
    about_z, about_y = section.about_z.laws(), section.about_y.laws()
    return [
        (required(about_z.axial), [(0.0, 0.0, 1.0)], True),
        (required(about_z.bending), [(1.0, 0.0, 1.0)], False),
        (required(about_y.bending), [(0.0, 1.0, 1.0)], False),
    ]
