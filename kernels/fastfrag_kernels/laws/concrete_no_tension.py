"""Concrete without tension, which unloads and reloads on one line, after Karsan and Jirsa.

Parameters: those of `concrete_envelope`. State: the least strain so far, and the slope of the line
from there and the strain at which that line has no stress.
"""

from fastfrag_kernels.lanes import Lanes, Rows, any_lane, select
from fastfrag_kernels.laws.concrete_envelope import CRUSHING, MODULUS, PEAK, PER_PEAK, envelope
from fastfrag_kernels.laws.linking import vector_law

_LEAST, _SLOPE, _PLASTIC = range(3)


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    least, slope, plastic = old[_LEAST], old[_SLOPE], old[_PLASTIC]
    tangent = select(strain > plastic, 0.0, slope)
    stress = tangent * (strain - plastic)
    loading = strain <= least
    if any_lane(loading):
        on_envelope, envelope_slope = envelope(p, strain)
        stress = select(loading, on_envelope, stress)
        tangent = select(loading, envelope_slope, tangent)
        ductility = max(strain, p[CRUSHING]) * p[PER_PEAK]
        early, late = ductility * (0.145 * ductility + 0.13), 0.707 * (ductility - 2.0) + 0.834
        recovered = strain - p[PEAK] * select(ductility < 2.0, early, late)
        # The line is never steeper than the first modulus.
        steep = p[MODULUS] * recovered >= on_envelope
        quotient = on_envelope / select(steep, p[MODULUS], recovered)
        slope = select(loading, select(steep, p[MODULUS], quotient), slope)
        plastic = select(loading, strain - select(steep, quotient, recovered), plastic)
    new[_LEAST], new[_SLOPE], new[_PLASTIC] = min(least, strain), slope, plastic
    return stress, tangent
