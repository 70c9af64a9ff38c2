"""The region that the training inputs fill: their ranges, and their ellipsoid."""

import numpy as np

from fastfrag_surrogates.arrays import Booleans, Floats, State

_MARGIN = 0.1  # of each range
_RIDGE = 1e-3  # keeps the ellipsoid of collinear inputs from being flat


def domain_of(x: Floats) -> State:
    """The ranges and the ellipsoid of standardised inputs."""
    scatter = x.T @ x + _RIDGE * len(x) * np.eye(x.shape[1])
    whitening = np.linalg.inv(np.linalg.cholesky(scatter)).T
    leverage = float(((x @ whitening) ** 2).sum(axis=1).max())
    margin = _MARGIN * np.ptp(x, axis=0) + 1e-9
    return {
        "lowest": x.min(axis=0) - margin,
        "highest": x.max(axis=0) + margin,
        "whitening": whitening,
        # What the farthest sample would measure had it been left out, as a new one is.
        "reach": np.array((1 + _MARGIN) ** 2 * leverage / (1 - leverage)),
    }


def outside(state: State, x: Floats) -> Booleans:
    """A mask of the standardised inputs that lie outside the ranges or the ellipsoid."""
    beyond = ((x < state["lowest"]) | (x > state["highest"])).any(axis=1)
    return np.asarray(beyond | (((x @ state["whitening"]) ** 2).sum(axis=1) > state["reach"]))
