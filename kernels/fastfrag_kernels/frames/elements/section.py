"""A fibre section: plane sections stay plane."""

from fastfrag_kernels.frames.layout import FIBRE_COUNT, FIBRES, LAW, LAW_STATES, MATERIAL
from fastfrag_kernels.frames.materials.choice import begin, finish, is_staged, prepare
from fastfrag_kernels.jit import Integers, inline
from fastfrag_kernels.lanes import Lanes, Rows, spread


@inline
def section_response(
    station: Integers, properties: Rows, old: Rows, new: Rows, strain: Lanes, curvature: Lanes
) -> tuple[Lanes, Lanes, Lanes, Lanes, Lanes]:
    """Return the axial force, the moment, and the tangent's three entries.

    ``old`` and ``new`` are the states of the section's fibres.
    """
    fibres, material = properties + station[FIBRES], properties + station[MATERIAL]
    law, states = station[LAW], station[LAW_STATES]
    if is_staged(law):
        for k in range(station[FIBRE_COUNT]):
            at = k * states
            begin(law, material, old + at, new + at, strain - fibres[2 * k] * curvature)
        prepare(law, new, station[FIBRE_COUNT])
    force = moment = axial = coupling = bending = spread(0.0)
    for k in range(station[FIBRE_COUNT]):
        height, area, at = fibres[2 * k], fibres[2 * k + 1], k * states
        stress, tangent = finish(
            law, states, material, old + at, new + at, strain - height * curvature
        )
        lever = area * height
        force += area * stress
        moment -= lever * stress
        axial += area * tangent
        coupling -= lever * tangent
        bending += lever * height * tangent
    return force, moment, axial, coupling, bending
