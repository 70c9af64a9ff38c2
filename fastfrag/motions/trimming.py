"""The part of a synthetic motion that a frame is shaken by."""

from fastfrag.arrays import Floats
from fastfrag_kernels.motions.waveform import strong_span

#: The share of its peak under which no frame would feel a motion.
QUIET = 0.005


def strong_samples(acceleration: Floats) -> slice:
    """All but the start and the end that stay `QUIET`."""
    return slice(*strong_span(acceleration, QUIET))
