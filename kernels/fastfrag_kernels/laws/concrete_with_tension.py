"""Yassin's concrete, which softens in tension and has loops in compression.

All lines of reloading in compression pass through one focus, which lies on the first modulus.
Unloading starts on the first modulus, and goes on at half the slope of reloading. Tension is
counted from where these lines have no stress, and unloads towards that point.

Parameters: those of `concrete_envelope`; the strain at the focus; the strain at cracking; and the
line of softening in tension, as its stress at no strain and its downward slope.
"""

from fastfrag_kernels.lanes import Lanes, Rows, any_lane, select
from fastfrag_kernels.laws.concrete_envelope import ENVELOPE_ROWS, MODULUS, envelope
from fastfrag_kernels.laws.linking import vector_law

_FOCUS, _CRACKING, _INTERCEPT, _TENSION_SOFTENING = range(ENVELOPE_ROWS, ENVELOPE_ROWS + 4)
# The state: the least strain so far; the slope of reloading, and the strain at which that line has
# no stress; the widest opening beyond that strain; and the last stress less its elastic value.
_LEAST, _SLOPE, _PLASTIC, _WIDEST, _SHED = range(5)


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    modulus, least, slope, plastic = p[MODULUS], old[_LEAST], old[_SLOPE], old[_PLASTIC]
    opening, loading = strain - plastic, strain <= least

    trial, reloading = modulus * strain + old[_SHED], slope * opening
    stress, tangent = max(trial, reloading), select(trial > reloading, modulus, slope)
    tangent = select(stress < 0.5 * reloading, tangent, 0.5 * slope)
    stress = min(stress, 0.5 * reloading)

    pulled, widest = (opening > 0.0) & ~loading, old[_WIDEST]
    if any_lane(pulled):
        reach = max(max(opening, widest), p[_CRACKING])
        strength = max(p[_INTERCEPT] - p[_TENSION_SOFTENING] * reach, 0.0)
        secant = strength / reach
        cracking = (opening >= reach) & (strength > 0.0)
        stress = select(pulled, secant * opening, stress)
        tangent = select(pulled, select(cracking, -p[_TENSION_SOFTENING], secant), tangent)
        widest = select(pulled, max(opening, widest), widest)

    if any_lane(loading):
        on_envelope, envelope_slope = envelope(p, strain)
        stress = select(loading, on_envelope, stress)
        tangent = select(loading, envelope_slope, tangent)
        through_focus = (on_envelope - modulus * p[_FOCUS]) / (strain - p[_FOCUS])
        slope = select(loading, through_focus, slope)
        plastic = select(loading, strain - on_envelope / through_focus, plastic)

    new[_LEAST], new[_SLOPE], new[_PLASTIC] = min(least, strain), slope, plastic
    new[_WIDEST], new[_SHED] = widest, stress - modulus * strain
    return stress, tangent
