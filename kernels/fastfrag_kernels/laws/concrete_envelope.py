"""Kent, Scott and Park's envelope of concrete in compression, which is negative.

It is a parabola up to the peak, a line from there to crushing, and level beyond. A law that has it
starts its parameters with: the first modulus, the strain at the peak and its reciprocal, the strain
at crushing, and the slope between the two.
"""

from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Rows, select

MODULUS, PEAK, PER_PEAK, CRUSHING, SOFTENING, ENVELOPE_ROWS = range(6)


@inline
def envelope(p: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent at a strain that is not positive."""
    rising = max(strain, p[PEAK])
    share = rising * p[PER_PEAK]
    falling = max(strain, p[CRUSHING]) - rising
    stress = p[MODULUS] * rising * (1.0 - 0.5 * share) + p[SOFTENING] * falling
    past_peak = select(strain > p[CRUSHING], p[SOFTENING], 0.0)
    return stress, select(strain > p[PEAK], p[MODULUS] * (1.0 - share), past_peak)
