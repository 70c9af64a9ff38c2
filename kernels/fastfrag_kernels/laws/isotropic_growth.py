"""The isotropic hardening of steel, which grows with the range of strain to the power 0.8.

Parameters, for compression and then for tension: the growth at some range, and one over that range.
"""

from fastfrag_kernels.elementary import exp, log
from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Mask, Rows, select

#: A change of strain up to this size is rounding, and has no direction.
STILL = 2.0**-52


@inline
def growth(p: Rows, rising: Mask, extent: Lanes) -> Lanes:
    """The share by which the strength ahead has grown, after strains of this ``extent``."""
    return select(rising, p[2], p[0]) * exp(0.8 * log(extent * select(rising, p[3], p[1])))
