"""Damping that one factor on the mass and one on a stiffness cannot describe.

The elements fall into groups, each with its own factors. Those of group 0 add their tangents to the
matrix itself. The others add theirs to *parts*, which lie after the matrix and are then added to
it. With K the whole tangent and K_g a group's, a factor b_g for each group gives the damping

    b_0 K + sum of (b_g - b_0) K_g

The rows of Work.damping are: for each group, these factors on the committed and on the current
stiffness; the CONSTANT matrix, from the masses and the initial stiffness; the HELD matrix, which
is that plus the share of the committed stiffness; and for each damped mode the vector
w = sqrt(2 zeta omega) M phi, whose force is w (w . v).
"""

from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.layout import Topology, Work
from fastfrag_kernels.jit import inline, kernel
from fastfrag_kernels.lanes import Rows, any_lane, rows, select, spread

ON_COMMITTED, ON_CURRENT, GROUP_ROWS = range(3)
CONSTANT, HELD, SHAPES = range(3)


@inline
def _block(topology: Topology, work: Work, which: int) -> Rows:
    return rows(work.damping) + (GROUP_ROWS * topology.groups + which * topology.below.size)


@inline
def _add_stiffness(topology: Topology, work: Work, which: int, start: Rows, total: Rows) -> None:
    """Set ``total`` to ``start`` plus the groups' tangents times their factors ``which``."""
    tangent, factors = rows(work.matrices[at.TANGENT]), rows(work.damping) + which
    entries, common = topology.below.size, factors[0]
    for slot in range(entries):
        total[slot] = start[slot] + common * tangent[slot]
    for part in range(topology.parts.shape[0]):
        slot, group = topology.parts[part, 0], topology.parts[part, 1]
        total[slot] += factors[GROUP_ROWS * group] * tangent[entries + 1 + part]


@kernel
def join_parts(topology: Topology, work: Work) -> None:
    """Complete the TANGENT that has just been assembled, by adding its parts to it."""
    tangent = rows(work.matrices[at.TANGENT])
    for part in range(topology.parts.shape[0]):
        tangent[topology.parts[part, 0]] += tangent[topology.below.size + 1 + part]


@inline
def form_matrix(topology: Topology, work: Work) -> None:
    """Put the whole of Rayleigh's damping matrix in DAMPING."""
    held, matrix = _block(topology, work, HELD), rows(work.matrices[at.DAMPING])
    _add_stiffness(topology, work, ON_CURRENT, held, matrix)


@inline
def commit(topology: Topology, work: Work) -> None:
    """Renew the committed stiffness of the lanes that have ACCEPTED their step."""
    accepted = rows(work.reals)[at.ACCEPTED] > 0.0
    if not any_lane(accepted):
        return
    # DAMPING is free until the next iteration forms it.
    held, renewed = _block(topology, work, HELD), rows(work.matrices[at.DAMPING])
    _add_stiffness(topology, work, ON_COMMITTED, _block(topology, work, CONSTANT), renewed)
    for slot in range(topology.below.size):
        held[slot] = select(accepted, renewed[slot], held[slot])


@inline
def add_modal_forces(topology: Topology, work: Work) -> None:
    """Take the modal damping forces from the unbalance in CORRECTION.

    Their matrix is full, so it is left out of the tangent. In an elastic frame, an iteration then
    leaves at most the damping ratio's share of the error.
    """
    size = topology.starts.size - 1
    # With ON_STIFFNESS at 1, TRIAL_VELOCITY is the velocity itself.
    velocity, unbalanced = rows(work.vectors[at.TRIAL_VELOCITY]), rows(work.vectors[at.CORRECTION])
    for mode in range(topology.modes):
        shape, speed = _block(topology, work, SHAPES) + mode * size, spread(0.0)
        for j in range(size):
            speed += shape[j] * velocity[j]
        for j in range(size):
            unbalanced[j] -= shape[j] * speed
