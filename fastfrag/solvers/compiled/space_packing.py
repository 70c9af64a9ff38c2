"""From a frame in space to the kernels' arrays. `packed` says what the kernels' units are.

An element that ends on a diaphragm or a link is assembled straight onto the leading node. A linked
equation then carries only its node's mass and load, and costs the factorisation almost nothing.
"""

from functools import lru_cache

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.solvers.compiled.damping import grouping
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
from fastfrag.solvers.compiled.space_stations import BiaxialTables
from fastfrag.solvers.compiled.sparsity import analyse_sparsity
from fastfrag.solvers.compiled.stations import required
from fastfrag.structures.elements import Station
from fastfrag.structures.elements.bars import dashpots
from fastfrag.structures.elements.base import Formulation
from fastfrag.structures.space.base import FORCES, Term
from fastfrag.structures.space.frame import SpaceFrame
from fastfrag.structures.space.sections import SpaceStation
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.dashpots import DASHPOT_ROWS
from fastfrag_kernels.frames.layout import Topology

#: A factor is what rounding has left of nothing, if it is under this share of the largest possible.
_ROUNDING = 1e-13


def unsupported_in_space(frame: SpaceFrame) -> str | None:
    """Name a part of the frame that the compiled solver lacks, if there is one."""
    for index, element in enumerate(frame.elements):
        if (terms := element.terms(frame.places(element))) is None:
            return f"the {type(element).__name__} that is element {index}, with its sections"
        # Only a bar that keeps its direction serves a dashpot, and nothing here a shear limit.
        form = Formulation("bar" if terms[0].kernel == "bar" else "force_beam")
        for material in element.materials():
            if (lacking := lacking_law(material, form, index)) is not None:
                return lacking
    return None


def pack_in_space(frame: SpaceFrame) -> Packed:
    """Lay a supported frame out."""
    numbering = number_equations(frame)
    equations, size = numbering.equations, numbering.size
    tables, readings = _Tables(frame, equations, size), frame.instruments.readings
    probed, secants = {element for element, _ in readings}, list[tuple[int, int]]()
    for index in range(len(frame.elements)):
        first = len(tables.properties)
        tables.add(index, kept=index in probed)
        secants += secant_switches(tables.properties, first, index)
    watched = [tables.readings[reading] for reading in readings]
    channels = tuple(int(equations[freedom]) for freedom in frame.sensors.channels)
    grouped = grouping(frame)
    if grouped.groups:
        grouped = grouped._replace(of_elements=tuple(grouped.of_elements[k] for k in tables.owners))
    pattern = Pattern(
        size,
        tuple(tables.terms),
        tuple(tables.stations),
        channels,
        tuple(row for row, _ in watched),
        numbering.leaders,
        len(tables.properties),
        grouped,
        tuple(tables.law_shapes),
    )
    topology, renumbered = _topology(pattern)
    equations = renumbered[equations]

    along, (first, *second) = np.eye(6), frame.axes
    driven = along[first], along[frame.vertical], along[second].sum(axis=0)
    vectors, scales = nodal_vectors(frame, equations, size, driven, tables.loads)
    properties = np.append(tables.properties, link_factors(numbering, topology, renumbered, scales))
    units = np.array([scale for _, scale in watched], dtype=np.float64)
    return Packed(topology, equations, properties, vectors, tables.states, secants, scales, units)


@lru_cache(maxsize=32)
def _topology(pattern: Pattern) -> tuple[Topology, Integers]:
    size, longest = pattern.size, max(map(len, pattern.elements))
    padded = [(*term, *[size] * (longest - len(term))) for term in pattern.elements]
    table, width = np.array(padded, dtype=np.int64), longest - at.EQUATIONS
    order = np.tril_indices(width)
    sparse = analyse_sparsity(table[:, at.EQUATIONS :], size, pattern.leaders, order)
    topology = extended_topology(pattern, table, sparse, _varying_slots)
    nothing = np.zeros(0, dtype=np.int64)
    topology = topology._replace(watchers=nothing, width=width, plane=None, space=True)
    return topology, sparse.renumbered


def _varying_slots(terms: Integers, slots: Integers) -> Integers:
    return np.unique(slots[terms[:, at.IS_CONSTANT] == 0])


class _Tables(BiaxialTables):
    """The rows of the tables of terms and stations, and the properties that they point to.

    Attributes
    ----------
    owners
        The index of each term's element.
    readings
        For each reading of an element that is kept, its row of state and its factor to the frame's
        units.
    """

    def __init__(self, frame: SpaceFrame, equations: Integers, size: int) -> None:
        super().__init__(frame.length_unit)
        self._frame, self._equations, self._size = frame, equations.tolist(), size
        self.loads = np.array([node.load for node in frame.nodes], dtype=np.float64)
        self.terms: list[tuple[int, ...]] = []
        self.owners: list[int] = []
        self.readings: dict[tuple[int, int], tuple[int, float]] = {}

    def add(self, index: int, kept: bool) -> None:
        """Add an element's terms. If it is ``kept``, so are its basic deformations and forces."""
        element = self._frame.elements[index]
        places = self._frame.places(element)
        self.loads[list(element.nodes)] += element.end_loads(places)
        leading, combinations = self._leading(element.nodes)
        terms, axial = required(element.terms(places)), -1
        sways = any(term.kernel == "sway" for term in terms)
        for term in terms:
            rows = term.rows @ combinations
            noise = _ROUNDING * np.abs(term.rows).max(axis=1, keepdims=True)
            rows[np.abs(rows) <= noise * np.abs(combinations).max(axis=0, initial=0.0)] = 0.0
            # The combinations are of the kernels' displacements, so only the lengths are left.
            rows[: 3 if term.kernel == "chord" else 1] *= self.unit
            used = np.flatnonzero(rows.any(axis=0))
            if term.kernel == "sway" and not used.size:
                continue
            kind = at.TERMS.index(term.kernel)
            start, stations, viscous = self._properties(term, kind)
            matrix, state = self.store(rows[:, used].T.ravel().tolist()), -1
            if kind != at.SWAY and (kept or (sways and axial < 0)):
                state = self._keep(index, term)
                axial = state if axial < 0 else axial
            row = kind, len(rows), matrix, int(kind == at.ELASTIC_BEAM), start, *stations
            links = state, viscous, axial if kind == at.SWAY else -1, used.size
            self.terms.append((*row, *links, *(leading[k] for k in used)))
            self.owners.append(index)

    def _leading(self, nodes: tuple[int, int]) -> tuple[list[int], Floats]:
        """The free equations that two nodes follow, and their twelve displacements in those."""
        columns: dict[int, int] = {}
        entries = []
        for row, freedom in enumerate((node, each) for node in nodes for each in range(6)):
            for (node, own), factor in self._frame.followers.get(freedom, ((freedom, 1.0),)):
                if (equation := self._equations[node][own]) != self._size:
                    column = columns.setdefault(equation, len(columns))
                    entries.append((row, column, factor / self.unit if own < 3 else factor))
        combinations = np.zeros((12, len(columns)))
        for row, column, factor in entries:
            combinations[row, column] += factor
        return list(columns), combinations

    def _properties(self, term: Term, kind: int) -> tuple[int, tuple[int, int], int]:
        """Add a term's properties and stations. Return their places, and its number of dashpots."""
        unit, viscous = self.unit, []
        # The first constant is an area or an axial rigidity, and the others are flexural ones.
        constants = [value / unit for value in term.constants[:1]]
        constants += [value * unit for value in term.constants[1:]]
        plane = [each for each in term.stations if isinstance(each, Station)]
        law = None
        if kind in (at.BAR, at.CHORD):
            law = required(plane[0].section.materials()[0].compiled())
            if viscous := dashpots(law):
                constants += [constant for dashpot in viscous for constant in dashpot]
                self.states += DASHPOT_ROWS
        along, across, sideways = (part / unit**2 for part in term.load)
        start = self.store([unit * term.length, 0, 0, sideways, 0, 0, 0, along, across, *constants])
        if kind in (at.BIAXIAL_FORCE_BEAM, at.BIAXIAL_DISPLACEMENT_BEAM):
            biaxial = [each for each in term.stations if isinstance(each, SpaceStation)]
            return start, self.add_biaxial(kind, biaxial), 0
        if law is not None and is_scalar(law):
            return start, self.add_marked_station(at.BAR, plane), len(viscous)
        return start, self.add_stations(kind, plane), len(viscous)

    def _keep(self, index: int, term: Term) -> int:
        """Add the rows of state that keep a term's deformations and forces; return the first."""
        first, self.states = self.states, self.states + 2 * at.MOST_ROWS
        for row, basic in enumerate(term.basic):
            if basic >= 0:
                unit = 1.0 if row else self.unit
                self.readings[index, basic] = first + row, 1 / unit
                self.readings[index, FORCES + basic] = first + at.MOST_ROWS + row, unit
        return first
