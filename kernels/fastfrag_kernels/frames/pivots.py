"""Bounded pivots, for another attempt at a step that softening has made hard.

A node without mass between springs that have all yielded has no stiffness, and one beside a spring
that softens may have a negative one. Newton's correction is then huge, or leads uphill. With its
pivots bounded the matrix is positive definite, so the correction is small only where the unbalanced
forces are. The forces themselves, and the stiffness that damps, are never changed.
"""

from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.layout import Topology, Work
from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, any_lane, rows, select

# Both are shares of the equation's diagonal at the start of the analysis.
_TINY, _SUBSTITUTE = 1e-7, 0.05


@inline
def note_diagonal(topology: Topology, work: Work) -> None:
    """Keep the diagonal of FACTORS as FIRST_DIAGONAL, in the lanes that have none yet."""
    reals = rows(work.reals)
    first = reals[at.HAS_DIAGONAL] == 0.0
    if any_lane(first):
        system, diagonal = rows(work.matrices[at.FACTORS]), rows(work.vectors[at.FIRST_DIAGONAL])
        for j in range(topology.starts.size - 1):
            diagonal[j] = select(first, abs(system[topology.starts[j]]), diagonal[j])
        reals[at.HAS_DIAGONAL] = 1.0


@inline
def bounded(work: Work, j: int, pivot: Lanes) -> Lanes:
    """The pivot of equation j, made positive and not tiny in the lanes that are BOUNDED."""
    diagonal = rows(work.vectors[at.FIRST_DIAGONAL])[j]
    size = select(abs(pivot) < _TINY * diagonal, _SUBSTITUTE * diagonal, abs(pivot))
    return select(rows(work.reals)[at.BOUNDED] > 0.0, size, pivot)
