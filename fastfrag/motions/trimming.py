"""The part of a synthetic motion that a frame is shaken by."""

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag_kernels.motions import waveform

_QUIET = 0.005  # the share of its peak under which no frame would feel a motion


def strong_samples(acceleration: Floats) -> slice:
    """The slice of a motion that leaves out its quiet start and end."""
    return slice(*waveform.strong_span(acceleration, _QUIET))


def strong_spans(ground: Floats) -> Integers:
    """The bounds of each row's `strong_samples`."""
    spans = np.empty((len(ground), 2), np.int64)
    waveform.strong_spans(ground, _QUIET, spans)
    return spans
