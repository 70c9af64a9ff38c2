"""Menegotto and Pinto's steel, with Filippou's rule for the curvature R; no isotropic hardening.

Each branch runs from its last reversal towards the corner where the elastic line from there meets
the hardening asymptote:

    s = b e + (1 - b) e / (1 + |e|^R)^(1/R)

with strain e and stress s scaled to be 0 at the reversal and 1 at the corner.

Parameters: E, the yield strain, b, R0, cR1, cR2. State: the strain and stress; the direction of
loading; the strain and stress at the last reversal; the largest and least strains at any reversal.
"""

from fastfrag_kernels.elementary import exp, log
from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Rows, any_lane, select

STATES = 7
_SMALL = 1e-3


@inline
def find_branch(p: Rows, old: Rows, new: Rows, strain: Lanes) -> None:
    """Until `respond`, the state's first two rows are scratch. They get R and |e|."""
    modulus, yield_strain, b = p[0], p[1], p[2]
    last_strain, last_stress, heading = old[0], old[1], old[2]
    direction = select(strain > last_strain, 1.0, select(strain < last_strain, -1.0, heading))
    turned = direction * heading < 0.0
    from_strain = select(turned, last_strain, old[3])
    from_stress = select(turned, last_stress, old[4])
    rising = direction >= 0.0
    largest = max(select(turned & ~rising, max(old[5], last_strain), old[5]), yield_strain)
    least = min(select(turned & rising, min(old[6], last_strain), old[6]), -yield_strain)

    offset = (from_strain - from_stress / modulus) / (1.0 - b)
    corner = select(rising, yield_strain, -yield_strain) + offset
    excursion = abs(select(rising, largest, least) - corner)
    new[0] = p[3] * (1.0 - p[4] * excursion / (p[5] * yield_strain + excursion))
    new[1] = abs((strain - from_strain) / (corner - from_strain))
    new[2], new[3], new[4], new[5], new[6] = direction, from_strain, from_stress, largest, least


@inline
def take_powers(new: Rows, count: int) -> None:
    """For ``count`` fibres, leave the power -1/R of 1 + |e|^R, and then that sum itself.

    Each step waits for the one before. In loops of their own, those of different fibres overlap.
    """
    for at in range(0, count * STATES, STATES):
        new[at + 1] = new[at] * log(new[at + 1])
    for at in range(0, count * STATES, STATES):
        new[at + 1] = exp(new[at + 1])
    for at in range(0, count * STATES, STATES):
        power, t = -1.0 / new[at], new[at + 1]
        # Far from the corner the binomial series is exact, and most fibres are far from it.
        series = 1.0 + (power - 2.0) * t * (1 / 3) * (1.0 + (power - 3.0) * t * 0.25)
        new[at] = 1.0 + power * t * (1.0 + (power - 1.0) * t * 0.5 * series)
        if any_lane(t > _SMALL):
            new[at] = select(t > _SMALL, exp(power * log(1.0 + t)), new[at])
        new[at + 1] = 1.0 + t


@inline
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent, after `find_branch` and `take_powers`."""
    modulus, b = p[0], p[2]
    softening, bend = (1.0 - b) * new[0], new[1]
    stress = new[4] + modulus * (strain - new[3]) * (b + softening)
    new[0], new[1] = strain, stress
    return stress, modulus * (b + softening / bend)
