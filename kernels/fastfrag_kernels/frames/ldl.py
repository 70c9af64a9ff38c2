"""Sparse LDL^T without pivoting, along a list of operations that was worked out beforehand."""

import numpy as np

from fastfrag_kernels.frames.layout import CORRECTION, FACTORS, Topology, Work
from fastfrag_kernels.jit import kernel
from fastfrag_kernels.lanes import rows


@kernel
def solve(topology: Topology, work: Work) -> None:
    """Solve the matrix FACTORS for the vector CORRECTION. Both are overwritten."""
    a, x = rows(work.matrices[FACTORS]), rows(work.vectors[CORRECTION])
    starts, below, updates = topology.starts, topology.below, topology.updates
    # An unsigned index spares the test for a negative one.
    size, done = starts.size - 1, 0
    for j in range(size):
        first, last = starts[j] + 1, starts[j + 1]
        inverse, load = 1.0 / a[first - 1], x[j]
        for slot in range(first, last):
            multiplier = a[slot] * inverse
            for other in range(slot, last):
                a[updates[np.uint64(done)]] -= multiplier * a[other]
                done += 1
            a[slot] = multiplier
            x[below[np.uint64(slot)]] -= multiplier * load
        x[j] = load * inverse
    for j in range(size - 1, -1, -1):
        value = x[j]
        for slot in range(starts[j + 1] - 1, starts[j], -1):
            value -= a[slot] * x[below[np.uint64(slot)]]
        x[j] = value
