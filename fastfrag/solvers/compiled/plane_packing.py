"""From a plane frame to the kernels' arrays. `packed` says what the kernels' units are."""

from functools import lru_cache

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.solvers.compiled.damping import Grouping, grouping
from fastfrag.solvers.compiled.equations import link_factors, number_equations
from fastfrag.solvers.compiled.laws import is_scalar
from fastfrag.solvers.compiled.packed import (
    Packed,
    Pattern,
    extended_topology,
    lacking_law,
    nodal_vectors,
    secant_switches,
)
from fastfrag.solvers.compiled.sparsity import analyse_sparsity
from fastfrag.solvers.compiled.stations import StationTables, required
from fastfrag.structures.elements import ROTATION, Element, X, Y
from fastfrag.structures.elements.bars import dashpots, only_law
from fastfrag.structures.frame import Frame
from fastfrag.structures.probes import AXIAL_FORCE, ELONGATION
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.dashpots import DASHPOT_ROWS
from fastfrag_kernels.frames.layout import Topology
from fastfrag_kernels.frames.materials.choice import KERNELS


def unsupported_in_plane(frame: Frame) -> str | None:
    """Name a part of the frame that the compiled solver lacks, if there is one."""
    if frame.shear_limits and frame.length_unit != 1:
        return "a shear limit in a frame that is not in metres"
    for index, element in enumerate(frame.elements):
        if element.compiled() is None:
            return f"the {type(element).__name__} that is element {index}"
        for material in element.materials():
            if lacking := lacking_law(material, required(element.compiled()), index):
                return lacking
    return None


def pack_in_plane(frame: Frame) -> Packed:
    """Lay a supported frame out."""
    numbering = number_equations(frame)
    equations, size = numbering.equations, numbering.size
    tables = _Tables(frame, equations, size)
    readings = frame.instruments.readings
    probed = {element for element, _ in readings} | {limit.column for limit in frame.shear_limits}
    secants: list[tuple[int, int]] = []
    for index, element in enumerate(frame.elements):
        first = len(tables.properties)
        tables.add(element, kept=index in probed)
        secants += secant_switches(tables.properties, first, index)
    watched = [
        tables.stations[tables.elements[g.element][at.FIRST_STATION] + g.station][at.STATE] + k
        for g in frame.instruments.sections
        for k in range(2)
    ]
    watched += [tables.elements[element][at.KEPT] + which for element, which in readings]
    floors = tuple(equations[list(frame.floors), X].tolist())
    pattern = Pattern(
        size,
        tuple(tables.elements),
        tuple(tables.stations),
        floors,
        tuple(watched),
        numbering.leaders,
        len(tables.properties),
        grouping(frame),
        tuple(tables.law_shapes),
    )
    topology, renumbered = _topology(pattern)
    equations = renumbered[equations]
    driven = np.eye(3)[X], np.eye(3)[Y], np.zeros(3)
    vectors, scales = nodal_vectors(frame, equations, size, driven, tables.loads)
    arms = link_factors(numbering, topology, renumbered, scales)
    properties, units = np.append(tables.properties, arms), _watched_scales(frame)
    return Packed(topology, equations, properties, vectors, tables.states, secants, scales, units)


def _watched_scales(frame: Frame) -> Floats:
    unit = frame.length_unit
    scales = [1.0, unit] * len(frame.instruments.sections)  # a strain and a curvature
    for element, which in frame.instruments.readings:
        if frame.elements[element].freedoms() == (ROTATION,):
            scales.append(1.0)
        else:
            scales.append({ELONGATION: 1 / unit, AXIAL_FORCE: unit}.get(which, 1.0))
    return np.array(scales)


@lru_cache(maxsize=32)
def _topology(pattern: Pattern) -> tuple[Topology, Integers]:
    table = np.array(pattern.elements, dtype=np.int64)
    sparse = analyse_sparsity(table[:, at.EQUATIONS :], pattern.size, pattern.leaders)
    topology = extended_topology(pattern, table, sparse, _varying_slots)
    if _is_basic(topology.elements, topology.stations, pattern.grouped):
        topology = topology._replace(extended=None)
    return topology, sparse.renumbered


def _is_basic(elements: Integers, stations: Integers, grouped: Grouping) -> bool:
    """Whether the short form of the kernels can run the frame; see `layout.Extended`."""
    built_in = (stations[:, at.LAW] < len(KERNELS)) & (stations[:, at.FORM] == at.ONE_LAW)
    other_damping = grouped.groups or grouped.modes or elements[:, at.DASHPOTS].any()
    return bool(built_in.all()) and not other_damping


def _varying_slots(elements: Integers, slots: Integers) -> Integers:
    """The slots that `assemble` adds to at each iteration."""
    constant = elements[:, at.IS_CONSTANT] == 1
    swaying = slots[constant & (elements[:, at.GEOMETRY] == at.P_DELTA)]
    return np.union1d(slots[~constant], swaying[:, at.TRANSLATION_SLOTS])


class _Tables(StationTables):
    """The rows of the element and station tables, and the properties that they point to."""

    def __init__(self, frame: Frame, equations: Integers, size: int) -> None:
        super().__init__(frame.length_unit)
        self._frame, self._equations, self._size = frame, equations.tolist(), size
        self.loads = np.array([node.load for node in frame.nodes], dtype=np.float64)
        self.elements: list[tuple[int, ...]] = []

    def add(self, element: Element, kept: bool) -> None:
        """Add an element's rows. If it is ``kept``, so are its basic deformations and forces."""
        form, freedoms = required(element.compiled()), element.freedoms()
        kind, geometry = at.ELEMENTS.index(form.kernel), at.GEOMETRIES.index(element.geometry)
        ends = []
        for node in element.nodes:
            ends += [self._equations[node][freedom] for freedom in freedoms]
            ends += [self._size] * (3 - len(freedoms))
        unit = 1.0 if freedoms == (ROTATION,) else self.unit
        if kind == at.SPRING and unit != 1:
            kind = at.BAR  # which has a length and an area
        # The first constant is an area or an axial rigidity, and the others are flexural ones.
        constants = [value / unit for value in form.constants[:1]]
        constants += [value * unit for value in form.constants[1:]]
        law = only_law(element, form)
        viscous, column = [] if law is None else dashpots(law), -1
        if viscous:
            kind = at.BAR
            constants += [constant for dashpot in viscous for constant in dashpot]
            self.states += DASHPOT_ROWS
        if law is not None and law.watches is not None:
            column, foot, head = law.watches
            ends[1], ends[4] = self._equations[foot][X], self._equations[head][X]
            constants = [1 / abs(self._frame.nodes[head].y - self._frame.nodes[foot].y)]
        chord, arms = element.line_of_action(self._frame.chord(element))
        offsets = [unit * part for arm in arms for part in arm]
        load = [part / unit**2 for part in self._load(element, *chord)]
        start = self.store([unit * chord[0], *chord[1:], *offsets, *load, *constants])
        if law is not None and is_scalar(law):
            stations = self.add_marked_station(kind, form.stations)
        else:
            stations = self.add_stations(kind, form.stations)
        small = geometry == at.LINEAR or (geometry == at.P_DELTA and not any(offsets))
        constant = kind == at.ELASTIC_BEAM and small
        row = kind, geometry, int(any(offsets)), int(constant), start, *stations
        self.elements.append((*row, self.states if kept else -1, len(viscous), column, 6, *ends))
        if kept:
            self.states += 6

    def _load(self, element: Element, length: float, cosine: float, sine: float) -> list[float]:
        """The load along and across it. What its ends carry as a simple span goes to ``loads``."""
        along, across = element.uniform_load(cosine, sine)
        if along or across:
            for node, (x, y), share in zip(element.nodes, element.offsets, (1.0, 0.0), strict=True):
                pull, push = share * along * length, 0.5 * across * length
                fx, fy = pull * cosine - push * sine, pull * sine + push * cosine
                self.loads[node] += fx, fy, x * fy - y * fx
        return [along, across]
