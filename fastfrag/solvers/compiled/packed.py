"""A frame as the kernels' arrays, and the steps that lay it out alike in a plane and in space.

The kernels' lengths are always in m, so that their tolerances mean the same in any frame. Their
unit of work is the frame's own. Moments therefore stay as they are, forces are divided by the
frame's `length_unit`, and each law is reached through a length or an area that converts for it.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.solvers.compiled.damping import Grouping, with_parts
from fastfrag.solvers.compiled.sparsity import Sparsity
from fastfrag.solvers.compiled.stations import required
from fastfrag.structures.elements.bars import misplaced
from fastfrag.structures.elements.base import Formulation
from fastfrag.structures.frame import AnyFrame
from fastfrag.structures.materials.base import Material, SecantSwitch
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.layout import Topology

Table = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, eq=False)
class Packed:
    """One frame. Frames of one shape get the same ``topology`` object, and can share lanes.

    Attributes
    ----------
    equations
        Nodes by their freedoms; a fixed freedom has the number after the last equation.
    vectors
        The rows MASS to LOAD of the kernels' vectors.
    secants
        The place of each `SecantSwitch` among the properties, and the index of its element.
    scales
        For each equation, the kernels' displacement for a displacement of 1 in the frame's units.
    watched_scales
        The factors that bring what is recorded of the instruments into the frame's units.
    """

    topology: Topology
    equations: Integers
    properties: Floats
    vectors: Floats
    states: int
    secants: list[tuple[int, int]]
    scales: Floats
    watched_scales: Floats

    @property
    def translations(self) -> Integers:
        """The equations of the nodes' translations."""
        return self.equations[:, : 2 if self.topology.plane else 3]


class Pattern(NamedTuple):
    """All that frames must have in common to share a topology.

    Attributes
    ----------
    size
        The number of equations.
    floors, watched
        The equations, before they are renumbered, and the rows of state that are recorded.
    leaders, links
        The leaders of each linked equation, and where their factors start among the properties.
    laws
        The laws' shapes, which only keep apart the frames that cannot share lanes.
    """

    size: int
    elements: Table
    stations: Table
    floors: tuple[int, ...]
    watched: tuple[int, ...]
    leaders: Table
    links: int
    grouped: Grouping
    laws: Hashable


def lacking_law(material: Material, form: Formulation, index: int) -> str | None:
    """Name what the compiled solver lacks for a material in the element of that form and index."""
    if (lacking := material.uncompiled()) is not None:
        name = getattr(lacking, "name", type(lacking).__name__)
        return f"the {name} material of element {index}"
    if cause := misplaced(required(material.compiled()), form):
        return f"{cause}, in element {index}"
    return None


def secant_switches(properties: Sequence[float], first: int, element: int) -> list[tuple[int, int]]:
    """The entries of `Packed.secants` for an element whose properties start at ``first``."""
    added = enumerate(properties[first:], first)
    return [(row, element) for row, value in added if type(value) is SecantSwitch]


def nodal_vectors(
    frame: AnyFrame, equations: Integers, size: int, driven: Sequence[Floats], loads: Floats
) -> tuple[Floats, Floats]:
    """`Packed.vectors` and `Packed.scales`.

    For each of BY_X, BY_Y and BY_Z, ``driven`` has a 1 at the freedom that the ground moves.
    """
    mass = np.array(frame.masses, dtype=np.float64)
    nodal = [mass, *(mass * each for each in driven), loads]
    sums = [np.bincount(equations.ravel(), values.ravel(), size + 1) for values in nodal]
    scales = np.ones(size + 1)
    scales[equations[:, : len(frame.nodes[0].place)]] = frame.length_unit
    return np.array(sums, dtype=np.float64) / [*[scales**2] * 4, scales], scales


def extended_topology(
    pattern: Pattern,
    table: Integers,
    sparse: Sparsity,
    varying_slots: Callable[[Integers, Integers], Integers],
) -> Topology:
    """The topology of the pattern's ``table`` of elements, for the kernels' extended form.

    From the table and the elements' slots, ``varying_slots`` finds those that iterations change.
    """
    slots, parts = with_parts(sparse.slots, sparse.below.size, pattern.grouped)
    equations = sparse.renumbered[table[:, at.EQUATIONS :]]
    table = np.hstack([table[:, : at.EQUATIONS], equations, slots])
    viscous = np.flatnonzero(table[:, at.DASHPOTS])
    varying = np.union1d(varying_slots(table, slots), parts[:, 0])
    in_constant = np.isin(varying, slots[table[:, at.IS_CONSTANT] == 1])
    return Topology(
        np.ascontiguousarray(table),
        np.ascontiguousarray(sparse.repeats),
        np.array(pattern.stations, dtype=np.int64).reshape(-1, at.STATE + 1),
        *(sparse.starts, sparse.below, sparse.updates),
        sparse.renumbered[list(pattern.floors)],
        np.array(pattern.watched, dtype=np.int64),
        np.append(varying[in_constant], varying[~in_constant]),
        int(in_constant.sum()),
        np.bincount(sparse.slots.ravel(), minlength=sparse.below.size + 1),
        linked=len(pattern.leaders),
        links=pattern.links,
        groups=pattern.grouped.groups,
        parts=parts,
        modes=pattern.grouped.modes,
        dashpots=np.ascontiguousarray(np.column_stack([viscous, sparse.slots[viscous]])),
        watchers=np.flatnonzero(table[:, at.WATCHES] >= 0),
        extended=True,
    )


def for_shaking(packed: Packed, frame: AnyFrame, periods: list[float]) -> Packed:
    """The packed frame with secants in the elements whose damping follows their tangent."""
    if not packed.secants:
        return packed
    factors, properties = frame.damping.by_group(periods), packed.properties.copy()
    groups, _ = frame.damping.groups(len(frame.elements), len(frame.nodes))
    for row, element in packed.secants:
        if factors[groups[element]].committed or factors[groups[element]].current:
            properties[row] = 1.0
    return replace(packed, properties=properties)
