"""The arrays in which eight analyses of one topology run."""

import numpy as np

from fastfrag.arrays import aligned_zeros
from fastfrag.solvers.compiled.damping import row_count
from fastfrag.solvers.compiled.packed import Packed
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.layout import Work
from fastfrag_kernels.frames.levels import HEIGHT, LEVEL_ROWS
from fastfrag_kernels.lanes import WIDTH


def new_work(packed: Packed, recorded: int = 0) -> Work:
    """Arrays with the frame, unloaded, in every lane. Idle lanes then compute harmless numbers.

    A lane's record has room for about ``recorded`` values.
    """
    topology = packed.topology
    columns = 1 + 2 * topology.floors.size + topology.watched.size
    work = Work(
        properties=aligned_zeros(packed.properties.size, WIDTH),
        old=aligned_zeros(packed.states, WIDTH),
        new=aligned_zeros(packed.states, WIDTH),
        vectors=aligned_zeros(at.VECTORS, topology.starts.size, WIDTH),
        matrices=aligned_zeros(at.MATRICES, topology.below.size + 1 + len(topology.parts), WIDTH),
        levels=aligned_zeros(topology.floors.size, LEVEL_ROWS, WIDTH),
        reals=aligned_zeros(at.REALS, WIDTH),
        counts=np.zeros((at.COUNTS, WIDTH), dtype=np.int64),
        ground=np.zeros((WIDTH, 2 if topology.plane else 3, 2)),
        record=np.zeros((WIDTH, recorded // columns + 1, columns)),
        damping=aligned_zeros(row_count(topology), WIDTH),
    )
    work.properties[:] = packed.properties[:, None]
    work.vectors[at.MASS : at.LOAD + 1] = packed.vectors[..., None]
    work.reals[at.SPAN] = work.levels[:, HEIGHT] = 1.0
    return work
