"""The expected annual loss: a vulnerability curve integrated over the hazard."""

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.risk.hazard.curve import HazardCurve

_BINS = 24  # between two stripes


def annual_weights(hazard: HazardCurve, levels: Floats, losses: Floats) -> Floats:
    """What each stripe's loss adds to the annual one, for rows of mean ``losses`` at the levels.

    Between two stripes the loss is a power law of the intensity, or a line from a loss of zero.
    Below the first it is nothing, and beyond the last it stays that one's.
    """
    edges = np.geomspace(levels[:-1], levels[1:], _BINS + 1, axis=1)
    rates = np.minimum.accumulate(hazard.rate_at(edges.ravel())).reshape(edges.shape)
    share, each = (np.arange(_BINS) + 0.5) / _BINS, -np.diff(rates, axis=1)
    below, above = losses[..., :-1, None], losses[..., 1:, None]
    line = (1 - share) * below + share * above
    curved = np.where(below * above > 0, below ** (1 - share) * above**share, line)
    each = each * curved / np.maximum(line, 1e-300)
    weights = np.zeros(losses.shape)
    weights[..., :-1] += each @ (1 - share)
    weights[..., 1:] += each @ share
    weights[..., -1] += rates[-1, -1]
    return weights
