"""The kernels' stiffness matrix in the form that the eigenproblem takes."""

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.solvers.modes import Stiffness
from fastfrag_kernels.frames.layout import Topology


def stiffness_of(topology: Topology, matrix: Floats, scales: Floats) -> Stiffness:
    """The whole symmetric matrix, in the frame's units by `Packed.scales`; sparse in space."""
    size, rows = topology.starts.size - 1, topology.below
    columns = np.repeat(np.arange(size), np.diff(topology.starts))
    lower = matrix[: rows.size] * scales[rows] * scales[columns]
    if topology.plane:
        full = np.zeros((size, size))
        full[rows, columns] = full[columns, rows] = lower
        return full
    from scipy.sparse import csc_array  # which is slow to load

    halved = csc_array((np.where(rows == columns, lower / 2, lower), (rows, columns)), (size, size))
    return halved + halved.T
