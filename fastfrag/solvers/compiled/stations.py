"""The stations of a frame's elements, and their sections, as the kernels take them."""

import math
from collections.abc import Hashable, Sequence
from typing import TypeVar

from fastfrag.errors import SolverError
from fastfrag.solvers.compiled.laws import packed_law
from fastfrag.structures.elements import FibreSection, Station
from fastfrag_kernels.frames import layout as at

_Form = TypeVar("_Form")
# The columns FIBRES to LAW_STATES of a station.
_Section = tuple[int, int, int, int, int]


def required(form: _Form | None) -> _Form:
    """The compiled form of a part that must have one."""
    if form is None:
        raise SolverError("the frame has a part that the compiled solver lacks")
    return form


class StationTables:
    """The rows of the station table, the properties that they point to, and the count of states."""

    def __init__(self) -> None:
        self.stations: list[tuple[int, ...]] = []
        self.properties: list[float] = []
        self.law_shapes: list[Hashable] = []
        self.states = 0

    def store(self, values: list[float]) -> int:
        """Add properties, and return the place of the first."""
        self.properties += values
        return len(self.properties) - len(values)

    def add_stations(self, kind: int, stations: Sequence[Station]) -> tuple[int, int]:
        """Add the stations of an element, and return its columns FIRST_STATION and STATIONS."""
        first, sections = len(self.stations), dict[FibreSection, _Section]()
        for station in stations:
            if (section := sections.get(station.section)) is None:
                section = sections[station.section] = self._section(station.section)
            self._station(kind, self.store([station.position, station.weight]), section)
        return first, len(stations)

    def _section(self, section: FibreSection) -> _Section:
        law = packed_law(required(section.material.compiled()))
        self.law_shapes.append(law.shape)
        pairs = list(zip(section.heights, section.areas, strict=True))
        centroid = math.fsum(height * area for height, area in pairs) / sum(section.areas)
        pairs = [(height - centroid, area) for height, area in pairs]
        fibres = self.store([value for pair in pairs for value in pair])
        inertia = math.fsum(area * height**2 for height, area in pairs)
        self.store([sum(section.areas), inertia, max(abs(height) for height, _ in pairs)])
        return fibres, len(pairs), law.number, self.store(law.parameters), law.states

    def _station(self, kind: int, place: int, section: _Section) -> None:
        own = at.SECTION_ROWS[kind]
        self.stations.append((place, *section, self.states + own - 1 if own else -1, self.states))
        self.states += own + section[1] * section[4]
