"""A frame's damping as the kernels take it; see `fastfrag_kernels.frames.damping`."""

from typing import NamedTuple

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.solvers.compiled.matrices import stiffness_of
from fastfrag.solvers.modes import damped_modes
from fastfrag.structures.frame import AnyFrame
from fastfrag_kernels.frames import damping as kernel
from fastfrag_kernels.frames.layout import Topology


class Grouping(NamedTuple):
    """What frames must share of their damping to share lanes. All is empty if it is uniform."""

    groups: int = 0
    of_elements: tuple[int, ...] = ()
    modes: int = 0


class LaneDamping(NamedTuple):
    """A lane's ON_MASS, ON_STIFFNESS and COMMITTED, its DAMPING matrix, and its Work.damping."""

    on_mass: float
    on_stiffness: float
    committed: bool
    matrix: Floats
    rows: Floats


def grouping(frame: AnyFrame) -> Grouping:
    """The groups of a frame's elements, unless its damping is the same everywhere and simple."""
    damping = frame.damping
    by_ratio = damping.factors is None and damping.stiffness != "current"
    if by_ratio and not damping.regions and not damping.modal:
        return Grouping()
    of_elements, _ = damping.groups(len(frame.elements), len(frame.nodes))
    return Grouping(1 + len(damping.regions), tuple(of_elements), len(damping.modal))


def with_parts(slots: Integers, entries: int, grouped: Grouping) -> tuple[Integers, Integers]:
    """The elements' slots with those of the regions moved to parts, and `Topology.parts`."""
    slots, parts = slots.copy(), dict[tuple[int, int], int]()
    for element, group in enumerate(grouped.of_elements):
        for column, slot in enumerate(slots[element].tolist()):
            if group and slot < entries:
                slots[element, column] = entries + 1 + parts.setdefault((slot, group), len(parts))
    return slots, np.array(list(parts), dtype=np.int64).reshape(-1, 2)


def row_count(topology: Topology) -> int:
    """The number of rows of Work.damping."""
    if not topology.groups:
        return 0
    matrices, shapes = kernel.SHAPES * topology.below.size, topology.starts.size - 1
    return kernel.GROUP_ROWS * topology.groups + matrices + topology.modes * shapes


def lane_damping(
    frame: AnyFrame,
    topology: Topology,
    equations: Integers,
    scales: Floats,
    periods: list[float],
    tangents: tuple[Floats, Floats],
) -> LaneDamping:
    """The damping at the start. The ``tangents`` are those before and under gravity."""
    damping, (initial, loaded), size = frame.damping, tangents, topology.starts.size - 1
    if not topology.groups:
        committed = damping.stiffness == "committed"
        matrix = loaded if committed else initial
        return LaneDamping(*damping.coefficients(periods), committed, matrix, np.zeros(0))

    groups = damping.by_group(periods)
    factors = np.array([(each.initial, each.committed, each.current) for each in groups])
    factors[1:] -= factors[0]
    constant = _weighted(topology, initial, factors[:, 0])
    on_masses = _on_masses(frame, [each.mass for each in groups])
    on_equations = np.bincount(equations.ravel(), on_masses, size + 1) / scales**2
    constant[topology.starts[:-1]] += on_equations[:size]
    rows = [factors[:, 1:], constant, constant + _weighted(topology, loaded, factors[:, 1])]
    if damping.modal:
        numbers = np.where(equations == size, -1, equations)
        stiffness = stiffness_of(topology, loaded, scales)
        frequencies, inertias = damped_modes(frame, stiffness, numbers)
        inertias /= scales[:size]
        rows.append(np.sqrt(2 * np.array(damping.modal) * frequencies)[:, None] * inertias)
    return LaneDamping(0.0, 1.0, False, np.zeros_like(loaded), np.concatenate(rows, axis=None))


def _weighted(topology: Topology, tangent: Floats, factors: Floats) -> Floats:
    """The whole tangent times the first factor, plus each part times its group's."""
    entries, (slots, groups) = topology.below.size, topology.parts.T
    total: Floats = factors[0] * tangent[:entries]
    np.add.at(total, slots, factors[groups] * tangent[entries + 1 :])
    return total


def _on_masses(frame: AnyFrame, factors: list[float]) -> Floats:
    """The damping of each node's freedoms in turn, with these factors by group."""
    of_elements, of_nodes = frame.damping.groups(len(frame.elements), len(frame.nodes))
    damped = np.array([node.mass for node in frame.nodes]) * np.array(factors)[of_nodes, None]
    for element, mass in frame.end_masses():
        for node in frame.elements[element].nodes:
            damped[node, : len(frame.nodes[node].place)] += factors[of_elements[element]] * mass
    return np.asarray(damped.ravel())
