"""Springs whose law follows a column: its axial force, and the drift between two nodes.

Such a spring has the column's index in WATCHES, and the nodes' horizontal equations as the second
of each end. Its constant AXIAL is one over the height between them. The law finds both values in
its own state, and so sees those of the last converged step.
"""

from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.layout import Topology, Work
from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import rows

#: The first rows of the law's state. Both are magnitudes.
DRIFT, AXIAL_FORCE, WATCHED_ROWS = range(3)


@inline
def watch_columns(topology: Topology, work: Work) -> None:
    """Hand each such spring its two values, once all elements have their trial forces."""
    properties, new, u = rows(work.properties), rows(work.new), rows(work.vectors[at.TRIAL])
    for index in topology.watchers:
        spring = topology.elements[index]
        column = topology.elements[spring[at.WATCHES]]
        state = new + topology.stations[spring[at.FIRST_STATION], at.STATE]
        sway = u[spring[at.EQUATIONS + 4]] - u[spring[at.EQUATIONS + 1]]
        state[DRIFT] = abs(sway) * properties[spring[at.PROPERTIES] + at.AXIAL]
        # The force is that at the column's start, which also has the load along it.
        p = properties + column[at.PROPERTIES]
        load = rows(work.reals)[at.LOAD_FACTOR] * p[at.LOAD_ALONG] * p[at.LENGTH]
        state[AXIAL_FORCE] = abs(new[column[at.KEPT] + 3] + load)
