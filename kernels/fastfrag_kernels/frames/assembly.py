"""The frame's resisting forces and tangent stiffness at its trial displacements."""

import math

from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.elements import bar, displacement_beam, elastic_beam, force_beam
from fastfrag_kernels.frames.geometry import deformation, scatter
from fastfrag_kernels.frames.layout import Topology, Work
from fastfrag_kernels.jit import kernel
from fastfrag_kernels.lanes import rows, select, spread


@kernel
def assemble(topology: Topology, work: Work) -> None:
    """Fill RESISTANCE, TANGENT, UNSETTLED and the trial state from the vector TRIAL.

    An unknown element, geometry or law gives NaN, so that no analysis converges.
    """
    properties, old, new = rows(work.properties), rows(work.old), rows(work.new)
    u, resistance = rows(work.vectors[at.TRIAL]), rows(work.vectors[at.RESISTANCE])
    tangent, reals = rows(work.matrices[at.TANGENT]), rows(work.reals)
    for row in range(work.vectors.shape[1]):
        resistance[row] = 0.0
    for slot in range(work.matrices.shape[1]):
        tangent[slot] = 0.0

    factor, unsettled, nan = reals[at.LOAD_FACTOR], spread(0.0), spread(math.nan)
    for index in range(topology.elements.shape[0]):
        element = topology.elements[index]
        kind, p = element[at.KIND], properties + element[at.PROPERTIES]
        first = element[at.FIRST_STATION]
        stations = topology.stations[first : first + element[at.STATIONS]]
        v, chord = deformation(element, p, u)
        if kind == at.DISPLACEMENT_BEAM:
            q, k = displacement_beam.respond(stations, properties, p, old, new, v, factor)
        elif kind == at.FORCE_BEAM:
            q, k, moving = force_beam.respond(stations, properties, p, old, new, v, factor)
            unsettled = select(moving, 1.0, unsettled)
        elif kind == at.ELASTIC_BEAM:
            q, k = elastic_beam.respond(p, v, factor)
        elif kind == at.BAR:
            q, k = bar.respond(stations[0], properties, p, old, new, v[0])
        else:
            q, k = (nan, nan, nan), (nan, nan, nan, nan, nan, nan)
        if element[at.KEPT] >= 0:
            kept = new + element[at.KEPT]
            kept[0], kept[1], kept[2] = v
            kept[3], kept[4], kept[5] = q
        scatter(element, topology.repeats[index], p, chord, (q, k), (resistance, tangent))
    reals[at.UNSETTLED] = unsettled
