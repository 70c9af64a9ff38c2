"""Aitken's relaxation of Newton's corrections, for frames whose damping is not uniform.

Where a law's tangent is the secant over the step, Newton's method converges only linearly. Damping
on the stiffness hides that, but a stiff hinge without it takes dozens of iterations, and takes more
if its corrections are cut. From two corrections in a row, b and then c, of which the share w of
the first was taken, the share of the second that would end a linear iteration is

    w' = -w b . (c - b) / |c - b|^2
"""

from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.control import ATTEMPTS
from fastfrag_kernels.frames.layout import Work
from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import WIDTH, rows, select, spread

_LEAST, _MOST = 0.05, 20.0
#: Most steps need no help, and the first correction tells little about the later ones.
_FIRST_ITERATION = 3


@inline
def relax_by_aitken(work: Work) -> None:
    """Replace the RELAXATION of slow lanes. A step's last attempt keeps its cautious one."""
    correction, before = rows(work.vectors[at.CORRECTION]), rows(work.vectors[at.LAST_CORRECTION])
    along = squared = spread(0.0)
    for j in range(work.vectors.shape[1] - 1):
        change = correction[j] - before[j]
        along += before[j] * change
        squared += change * change
        before[j] = correction[j]
    last = rows(work.reals)[at.LAST_RELAXATION]
    share = -last * along / squared
    # Corrections that grow in one direction lead away from an unstable state, so go on faster.
    share = select(share > 0.0, max(share, _LEAST), 2.0 * max(last, 1.0))
    rows(work.reals)[at.LAST_RELAXATION] = min(share, _MOST)
    for lane in range(WIDTH):
        reals, counts = work.reals[:, lane], work.counts[:, lane]
        slow = counts[at.ITERATIONS] >= _FIRST_ITERATION and counts[at.ATTEMPT] < ATTEMPTS - 1
        if slow and counts[at.STATUS] == at.RUNNING and not reals[at.ACCEPTED]:
            reals[at.RELAXATION] = reals[at.LAST_RELAXATION]
        reals[at.LAST_RELAXATION] = reals[at.RELAXATION]
