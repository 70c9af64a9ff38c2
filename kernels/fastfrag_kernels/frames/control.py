"""The control of each lane's steps: iterate, accept the step, try it again, halve it, or stop."""

import math

from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.layout import Topology, Work
from fastfrag_kernels.jit import inline

#: Attempts at a step before it is halved. Only the first extrapolates from the last step, and
#: each allows shorter moves than the one before.
ATTEMPTS = 3
#: A further attempt, which a frame that may soften makes before its last.
KRYLOV = ATTEMPTS
#: A correction below this size, in m and rad, that then grows so many times has met a jump.
_NEARLY, _JUMP = 2e-4, 5.0


@inline
def begin_attempt(work: Work, lane: int) -> None:
    """Set the span and the ground acceleration of the lane's next attempt."""
    reals, counts = work.reals[:, lane], work.counts[:, lane]
    share = 1.0 / (1 << counts[at.HALVINGS])
    reached = counts[at.PART] / (1 << counts[at.SUBDIVISIONS]) + share
    # A loop of fixed length is unrolled, which a small frame's speed depends on.
    for component in range(3):
        if component < 2 or work.ground.shape[1] > 2:
            start = work.ground[lane, component, counts[at.DONE]]
            end = work.ground[lane, component, counts[at.DONE] + 1]
            reals[at.GROUND_X + component] = (1.0 - reached) * start + reached * end
    reals[at.SPAN] = share * reals[at.STEP]
    reals[at.TIME] = (counts[at.DONE] + reached) * reals[at.STEP]
    # The extrapolation stands for an iteration, so a limit of one allows none.
    extrapolate = counts[at.ATTEMPT] == 0 and counts[at.MAX_ITERATIONS] > 1
    reals[at.LEAD] = reals[at.SPAN] if extrapolate else 0.0
    reals[at.BEGUN], reals[at.RELAXATION], reals[at.LAST_NORM] = 1.0, 1.0, math.inf
    last = counts[at.ATTEMPT] == ATTEMPTS - 1
    smallest = counts[at.HALVINGS] == counts[at.SUBDIVISIONS]
    reals[at.BOUNDED] = 1.0 if last and (smallest or counts[at.MAY_SOFTEN]) else 0.0
    counts[at.ITERATIONS] = 0


@inline
def _has_crossed_jump(work: Work, lane: int, norm: float) -> bool:
    """Whether the smallest step had all but converged, and has now met a jump in a law's force.

    A hinge whose energy is exhausted breaks as soon as it unloads, and once broken it would load
    again. No equilibrium lies between, so the iterations would circle. The laws keep their state
    from just beyond the jump instead, and equilibrium is sought from there.
    """
    reals, counts = work.reals[:, lane], work.counts[:, lane]
    if (
        counts[at.HALVINGS] < counts[at.SUBDIVISIONS]
        or not counts[at.MAY_SOFTEN]
        or reals[at.UNSETTLED]
    ):
        return False
    before = reals[at.LAST_NORM]
    return bool(before <= _NEARLY and norm > _JUMP * before)


@inline
def check_convergence(work: Work, lane: int) -> None:
    """Accept the iteration, or set how much of its correction to take.

    Plain Newton cycles once fibres yield, so the share is cut whenever the correction stops
    shrinking, and grows back while it shrinks.
    """
    reals, counts = work.reals[:, lane], work.counts[:, lane]
    counts[at.ITERATIONS] += 1
    counts[at.TOTAL_ITERATIONS] += 1
    norm = math.sqrt(reals[at.NORM])
    if norm <= reals[at.TOLERANCE] and not reals[at.UNSETTLED]:
        reals[at.ACCEPTED] = reals[at.RELAXATION] = 1.0
    elif counts[at.ATTEMPT] == ATTEMPTS - 1 and _has_crossed_jump(work, lane, norm):
        for row in range(work.old.shape[0]):
            work.old[row, lane] = work.new[row, lane]
        reals[at.RELAXATION] = 1.0
    elif counts[at.ATTEMPT] == KRYLOV:
        reals[at.RELAXATION] = 1.0
    elif norm > 0.9 * reals[at.LAST_NORM]:
        least = 0.25 ** (1 + counts[at.ATTEMPT])
        reals[at.RELAXATION] = max(0.5 * reals[at.RELAXATION], least)
    elif counts[at.ATTEMPT] == ATTEMPTS - 1 and counts[at.ITERATIONS] == 1:
        reals[at.RELAXATION] = 0.25
    else:
        reals[at.RELAXATION] = min(1.5 * reals[at.RELAXATION], 1.0)
    reals[at.LAST_NORM] = norm


@inline
def finish_step(topology: Topology, work: Work, lane: int) -> None:
    """Record an accepted step, and then stop or begin the next."""
    counts = work.counts[:, lane]
    parts = 1 << counts[at.SUBDIVISIONS]
    counts[at.PART] += parts >> counts[at.HALVINGS]
    # Two halves that are done make a whole again.
    while counts[at.HALVINGS] and counts[at.PART] % (parts >> (counts[at.HALVINGS] - 1)) == 0:
        counts[at.HALVINGS] -= 1
    if counts[at.PART] == parts:
        counts[at.DONE] += 1
        counts[at.PART] = 0
    was_easy, span = counts[at.ATTEMPT] == 0, work.reals[at.SPAN, lane]
    counts[at.ATTEMPT] = 0
    record(topology, work, lane, work.reals[at.TIME, lane])
    if work.reals[at.DRIFT, lane] >= work.reals[at.STOP_DRIFT, lane]:
        counts[at.STATUS] = at.COLLAPSED
    elif counts[at.DONE] == counts[at.STEPS]:
        counts[at.STATUS] = at.ENDED
    else:
        begin_attempt(work, lane)
        if was_easy and work.reals[at.LEAD, lane] == span:
            work.reals[at.REUSES_FACTORS, lane] = 1.0


@inline
def retry_if_failed(work: Work, lane: int) -> None:
    """Go back to the last converged state if the attempt has diverged or used its iterations."""
    counts = work.counts[:, lane]
    if counts[at.ITERATIONS] < counts[at.MAX_ITERATIONS] and work.reals[at.NORM, lane] < 1e6:
        return
    for row in range(work.old.shape[0]):
        work.new[row, lane] = work.old[row, lane]
    if counts[at.ATTEMPT] == KRYLOV:
        counts[at.ATTEMPT] = ATTEMPTS - 1
    elif counts[at.ATTEMPT] == ATTEMPTS - 2 and counts[at.MAY_SOFTEN]:
        counts[at.ATTEMPT] = KRYLOV
    else:
        counts[at.ATTEMPT] = (counts[at.ATTEMPT] + 1) % ATTEMPTS
    if counts[at.ATTEMPT] == 0:
        if counts[at.HALVINGS] == counts[at.SUBDIVISIONS]:
            counts[at.STATUS] = at.NOT_CONVERGED
            return
        counts[at.HALVINGS] += 1
    begin_attempt(work, lane)


@inline
def record(topology: Topology, work: Work, lane: int, time: float) -> None:
    """Add the converged state to the lane's record, if it keeps one."""
    if not work.counts[at.KEEPS_RECORD, lane]:
        return
    row, levels = work.record[lane, work.counts[at.RECORDED, lane]], topology.floors.size
    work.counts[at.RECORDED, lane] += 1
    row[0] = time
    for level in range(levels):
        row[1 + level] = work.vectors[at.DISPLACEMENT, topology.floors[level], lane]
        row[1 + levels + level] = work.vectors[at.ACCELERATION, topology.floors[level], lane]
    for k in range(topology.watched.size):
        row[1 + 2 * levels + k] = work.old[topology.watched[k], lane]
