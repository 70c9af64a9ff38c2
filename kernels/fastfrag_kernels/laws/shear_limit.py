"""A column's shear spring, which follows `hysteretic` and gets a new backbone when it fails.

It fails at the first converged step whose shear reaches the limit curve. From that point on, both
sides of its backbone fall to the residual strength.

Parameters: the rows below, then the rules of `hysteretic`, then the backbone until failure. The
limit is INTERCEPT - PER_DRIFT * drift - PER_LOAD * axial force from the drift ONSET on, and EARLY
before that. State: the two rows that `frames.watching` fills, the point of failure, the state of
`hysteretic`, and room for the new backbone.
"""

from fastfrag_kernels.frames.watching import AXIAL_FORCE, DRIFT, WATCHED_ROWS
from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Mask, Rows, any_lane, select
from fastfrag_kernels.laws import hysteretic
from fastfrag_kernels.laws.hysteretic import (
    EXHAUSTED,
    HEADING,
    PEAK,
    PINCH_STRESS,
    SIDE,
    SLOPES,
    STRAIN,
    STRAINS,
    STRESS,
    STRESSES,
    UNLOADING,
)
from fastfrag_kernels.laws.linking import vector_law

ONSET, EARLY, INTERCEPT, PER_DRIFT, PER_LOAD, SOFTENING, RESIDUAL, RULES = range(8)
# The point of failure is mirrored to a positive stress, which is 0 until then.
FAILURE_STRAIN, FAILURE_STRESS, CYCLES = range(WATCHED_ROWS, WATCHED_ROWS + 3)
BACKBONE = CYCLES + hysteretic.STATES
STATES = BACKBONE + 2 * SIDE

_LEAST_STRESS = 1e-12  # of the residual strength, for a spring that fails while it slips


@inline
def _check_limit(p: Rows, old: Rows, new: Rows) -> Mask:
    """Note the point of failure if the last step reached the limit; return the failed lanes."""
    strain, stress = old[CYCLES + STRAIN], old[CYCLES + STRESS]
    limit = p[INTERCEPT] - p[PER_DRIFT] * old[DRIFT] - p[PER_LOAD] * old[AXIAL_FORCE]
    fails = abs(stress) >= select(old[DRIFT] < p[ONSET], p[EARLY], limit)
    fails &= old[FAILURE_STRESS] == 0.0
    reached = max(abs(stress), _LEAST_STRESS * p[RESIDUAL])
    new[FAILURE_STRAIN] = select(fails, select(stress > 0.0, strain, -strain), old[FAILURE_STRAIN])
    new[FAILURE_STRESS] = select(fails, reached, old[FAILURE_STRESS])
    return new[FAILURE_STRESS] > 0.0


@inline
def _draw_backbone(p: Rows, intact: Rows, new: Rows, failed: Mask) -> None:
    """Write the backbone that falls from the point of failure, or else the ``intact`` one."""
    strain, stress, side = new[FAILURE_STRAIN], new[FAILURE_STRESS], new + BACKBONE
    # A spring that fails below its first corner gets a new one, at half of its stress.
    early = abs(strain) <= intact[STRAINS]
    first_stress = select(early, 0.5 * stress, intact[STRESSES])
    first = select(early, first_stress / intact[SLOPES], intact[STRAINS])
    # One that fails while it unloads may be short of that corner, and softens from there.
    second = max(strain, first)
    side[STRAINS], side[STRAINS + 1] = first, second
    side[STRAINS + 2] = max(strain + (stress - p[RESIDUAL]) / p[SOFTENING], second)
    side[STRESSES], side[STRESSES + 1] = first_stress, stress - p[SOFTENING] * (second - strain)
    side[STRESSES + 2] = p[RESIDUAL]
    side[SLOPES], side[SLOPES + 2] = intact[SLOPES], -p[SOFTENING]
    side[SLOPES + 1] = select(strain > first, (stress - first_stress) / (strain - first), 0.0)
    side[UNLOADING], side[EXHAUSTED] = intact[UNLOADING], intact[EXHAUSTED]
    for row in range(SIDE):
        side[row] = side[SIDE + row] = select(failed, side[row], intact[row])


@vector_law
def respond(states: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent."""
    rules, backbone = p + RULES, p + (RULES + hysteretic.RULES)
    failed = _check_limit(p, old, new)
    if any_lane(failed):
        _draw_backbone(p, backbone, new, failed)
        backbone = new + BACKBONE
    before, after = old + CYCLES, new + CYCLES
    stress, tangent = hysteretic.follow(rules, backbone, before, after, strain, rules[PINCH_STRESS])
    # Unlike Hysteretic, it does not note a reversal that lands on the backbone in one step.
    outside = (strain >= before[PEAK]) | (strain <= -before[PEAK + 1])
    after[HEADING] = select(outside & ~(before[HEADING] == 0.0), before[HEADING], after[HEADING])
    return stress, tangent
