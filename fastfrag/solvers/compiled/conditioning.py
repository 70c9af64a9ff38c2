"""What elements that are all but rigid, as many scripts have, do to Newton's method."""

from typing import NamedTuple

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.solvers.compiled.packed import Packed
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.layout import Work

#: A pivot under this share of its diagonal shows such an element.
_CANCELLED = 1e-5
#: Rounding leaves corrections of up to this size, in m and rad, over a translation's least share.
#: That is ten times what a frame with panel zones of A = I = 1e12 left at drifts of 4%.
_NOISE = 1e-18
_LOOSEST = 1e-5


class Conditioning(NamedTuple):
    """How to iterate on a frame whose pivots are far smaller than their diagonals.

    Attributes
    ----------
    pivots
        The sizes against which `fastfrag_kernels.frames.pivots` is to judge a pivot. Against its
        diagonal a sound pivot would pass for a tiny one. Its substitute would then hold the
        equation still, and a step would seem to converge with its forces out of balance.
    least_tolerance
        The size under which rounding may keep a correction from ever falling.
    """

    pivots: Floats
    least_tolerance: float


def conditioning(packed: Packed, work: Work) -> Conditioning | None:
    """The conditioning of the tangent that lane 0 has last factorised, or None if that is good."""
    topology = packed.topology
    slots, matrices = topology.starts[topology.linked : -1], work.matrices[:, :, 0]
    pivots = np.abs(1 / matrices[at.FACTORS, slots])
    cancellation = np.pad(np.abs(matrices[at.TANGENT, slots]) / pivots, (topology.linked, 1))
    if cancellation.max() * _CANCELLED <= 1:
        return None
    # The rounding of a rigid part's forces balances itself, but for an axial force times a sway.
    noise = _NOISE * float(cancellation[packed.translations].max())
    return Conditioning(np.pad(pivots, (topology.linked, 1)), min(noise, _LOOSEST))
