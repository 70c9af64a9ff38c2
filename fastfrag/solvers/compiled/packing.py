"""From a frame to the kernels' arrays."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.errors import SolverError
from fastfrag.solvers.compiled.sparsity import analyse_sparsity
from fastfrag.structures import elements as parts
from fastfrag.structures.elements import Beam, Element, FibreSection, Spring, Truss, X, Y
from fastfrag.structures.frame import Frame
from fastfrag.structures.materials.base import Law, Material
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.layout import Topology
from fastfrag_kernels.frames.materials.choice import KERNELS

_KINDS = {
    parts.ElasticBeam: at.ELASTIC_BEAM,
    parts.DisplacementBeam: at.DISPLACEMENT_BEAM,
    parts.ForceBeam: at.FORCE_BEAM,
    Truss: at.BAR,
    Spring: at.BAR,
}
_GEOMETRIES = {"linear": at.LINEAR, "p-delta": at.P_DELTA, "corotational": at.COROTATIONAL}

_Table = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, eq=False)
class Packed:
    """One frame. Frames of one shape get the same ``topology`` object, and can share lanes.

    Attributes
    ----------
    equations
        Nodes by three; a fixed freedom has the number after the last equation.
    vectors
        The rows MASS to LOAD of the kernels' vectors.
    """

    topology: Topology
    equations: Integers
    properties: Floats
    vectors: Floats
    states: int


def unsupported(frame: Frame) -> str | None:
    """Name a part of the frame that the compiled solver lacks, if there is one."""
    for index, element in enumerate(frame.elements):
        if type(element) not in _KINDS:
            return f"the {type(element).__name__} that is element {index}"
        for material in _materials(element):
            if material.compiled() is None:
                name = getattr(material, "name", type(material).__name__)
                return f"the {name} material of element {index}"
    return None


def law_of(material: Material) -> Law:
    """The compiled form of a material that must have one."""
    if (law := material.compiled()) is None:
        raise SolverError(f"the {type(material).__name__} material has no compiled form")
    return law


def _materials(element: Element) -> list[Material]:
    if isinstance(element, Truss | Spring):
        return [element.material]
    return [station.section.material for station in getattr(element, "stations", ())]


def pack(frame: Frame) -> Packed:
    """Lay a supported frame out."""
    equations, size = _equations(frame)
    tables = _Tables()
    loads = np.array([node.load for node in frame.nodes], dtype=np.float64)
    readings = frame.instruments.readings
    probed = {element for element, _ in readings}
    for index, element in enumerate(frame.elements):
        tables.add(frame, element, equations, size, loads, index in probed)
    watched = [
        tables.stations[tables.elements[g.element][at.FIRST_STATION] + g.station][at.STATE] + k
        for g in frame.instruments.sections
        for k in range(2)
    ]
    watched += [tables.elements[element][at.KEPT] + which for element, which in readings]
    floors = tuple(equations[list(frame.floors), X].tolist())
    pattern = size, tuple(tables.elements), tuple(tables.stations), floors, tuple(watched)
    topology, renumbered = _topology(*pattern)
    equations = renumbered[equations]

    mass = np.array([node.mass for node in frame.nodes], dtype=np.float64)
    nodal = [mass, mass * np.eye(3)[X], mass * np.eye(3)[Y], loads]
    sums = [np.bincount(equations.ravel(), values.ravel(), size + 1) for values in nodal]
    vectors = np.array(sums, dtype=np.float64)
    properties = np.array(tables.properties, dtype=np.float64)
    return Packed(topology, equations, properties, vectors, tables.states)


def _equations(frame: Frame) -> tuple[Integers, int]:
    own = ~np.array([node.fixed for node in frame.nodes], dtype=bool)
    for tie in frame.ties:
        own[tie.follower, list(tie.freedoms)] = False
    size = int(own.sum())
    equations = np.where(own, np.cumsum(own).reshape(own.shape) - 1, size)
    for tie in frame.ties:
        equations[tie.follower, list(tie.freedoms)] = equations[tie.leader, list(tie.freedoms)]
    return equations, size


@lru_cache(maxsize=32)
def _topology(
    size: int, elements: _Table, stations: _Table, floors: tuple[int, ...], watched: tuple[int, ...]
) -> tuple[Topology, Integers]:
    table = np.array(elements, dtype=np.int64)
    s = analyse_sparsity(table[:, at.EQUATIONS :], size)
    table = np.hstack([table[:, : at.EQUATIONS], s.renumbered[table[:, at.EQUATIONS :]], s.slots])
    topology = Topology(
        np.ascontiguousarray(table),
        np.ascontiguousarray(s.repeats),
        np.array(stations, dtype=np.int64).reshape(-1, at.STATE + 1),
        *(s.starts, s.below, s.updates),
        s.renumbered[list(floors)],
        np.array(watched, dtype=np.int64),
    )
    return topology, s.renumbered


class _Tables:
    """The rows of the element and station tables, and the properties that they point to."""

    def __init__(self) -> None:
        self.elements: list[tuple[int, ...]] = []
        self.stations: list[tuple[int, ...]] = []
        self.properties: list[float] = []
        self.states = 0

    def add(
        self,
        frame: Frame,
        element: Element,
        equations: Integers,
        size: int,
        loads: Floats,
        kept: bool,
    ) -> None:
        kind, first = _KINDS[type(element)], len(self.stations)
        ends = equations[list(element.nodes)].ravel().tolist()
        if isinstance(element, Spring):
            # It acts as a horizontal bar of unit length and area between its two equations.
            ends = [ends[element.freedom], size, size, ends[3 + element.freedom], size, size]
            geometry, values = at.LINEAR, [1.0, 1.0, *[0.0] * 7, 1.0]
        elif isinstance(element, Truss):
            ends[2] = ends[5] = size
            geometry = _GEOMETRIES[element.geometry]
            values = [*frame.chord(element), *[0.0] * 6, element.area]
        else:
            geometry, values = _GEOMETRIES[element.geometry], _beam(frame, element, loads)
        start = self._store(values)
        if isinstance(element, Truss | Spring):
            self._station(kind, 0, self._section(FibreSection(element.material, (0.0,), (1.0,))))
        elif not isinstance(element, parts.ElasticBeam):
            sections = {
                s: self._section(s) for s in dict.fromkeys(s.section for s in element.stations)
            }
            for station in element.stations:
                place = self._store([station.position, station.weight])
                self._station(kind, place, sections[station.section])
        count, keeping = len(self.stations) - first, self.states if kept else -1
        offset = any(values[at.OFFSETS : at.LOAD_ALONG])
        self.elements.append((kind, geometry, int(offset), start, first, count, keeping, *ends))
        self.states += 6 * kept

    def _store(self, values: list[float]) -> int:
        self.properties += values
        return len(self.properties) - len(values)

    def _section(self, section: FibreSection) -> tuple[int, int, int, int, int]:
        law = law_of(section.material)
        pairs = list(zip(section.heights, section.areas, strict=True))
        centroid = math.fsum(height * area for height, area in pairs) / sum(section.areas)
        pairs = [(height - centroid, area) for height, area in pairs]
        fibres = self._store([value for pair in pairs for value in pair])
        inertia = math.fsum(area * height**2 for height, area in pairs)
        self._store([sum(section.areas), inertia, max(abs(height) for height, _ in pairs)])
        return (
            fibres,
            len(pairs),
            KERNELS.index(law.kernel),
            self._store(law.parameters),
            law.states,
        )

    def _station(self, kind: int, place: int, section: tuple[int, int, int, int, int]) -> None:
        own = at.SECTION_ROWS[kind]
        self.stations.append((place, *section, self.states + own - 1 if own else -1, self.states))
        self.states += own + section[1] * section[4]


def _beam(frame: Frame, beam: Beam, loads: Floats) -> list[float]:
    """A beam's properties. What its ends carry of its load as a simple span goes into ``loads``."""
    length, cosine, sine = frame.chord(beam)
    along, across = beam.load * sine, beam.load * cosine
    for node, (x, y), share in zip(beam.nodes, beam.offsets, (1.0, 0.0), strict=True):
        pull, push = share * along * length, 0.5 * across * length
        fx, fy = pull * cosine - push * sine, pull * sine + push * cosine
        loads[node] += fx, fy, x * fy - y * fx
    rigidities = [beam.axial, beam.flexural] if isinstance(beam, parts.ElasticBeam) else []
    return [length, cosine, sine, *beam.offsets[0], *beam.offsets[1], along, across, *rigidities]
