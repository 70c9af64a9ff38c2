"""A risk that is known exactly, with readings as noisy as those of a corrected surrogate."""

import numpy as np
from scipy.special import ndtr

from fastfrag.design.evidence import Evidence, OutputEstimate
from fastfrag.design.risk_model import fit_risk_model

VARIABLES = {
    "a": {"lower": 1, "upper": 3},
    "b": {"lower": "10 mm", "upper": "40 mm", "scale": "log"},
}
OUTPUTS = ["collapse.probability", "collapse.annual_rate"]


def probability(designs):
    a, b = np.moveaxis(designs, -1, 0)
    return ndtr(-1.2 - 0.9 * np.log(a) - 0.6 * np.log(b / 10))


def evidence(designs, rng, noise=1.0):
    """The surrogate is 30% too high, and its correction scatters by a quarter."""
    found = []
    for design, truth in zip(designs, probability(designs), strict=True):
        errors = noise * truth * np.array([0.06, 0.25])
        value, change = truth * np.array([1.3, -0.3]) + errors * rng.standard_normal(2)
        reading = np.array([value, errors[0], change, errors[1]])
        readings = {
            name: OutputEstimate(*size * reading)
            for name, size in zip(OUTPUTS, (1, 0.01), strict=True)
        }
        found.append(Evidence(design, readings))
    return found


def model_of(space, seed=0, count=32):
    rng = np.random.default_rng(seed)
    return fit_risk_model(space, evidence(space.spread(count, rng), rng), OUTPUTS, 0)
