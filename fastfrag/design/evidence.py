"""The estimates of risk at some designs, and the smooth surfaces that are fitted to them."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from scipy.special import expit, logit

from fastfrag.arrays import Floats
from fastfrag.uncertainty.estimate import Estimate
from fastfrag_surrogates.surface import Prior, Surface, fit_surface

ANNUAL_LOSS = "annual_loss"
#: Half a 95% interval, in standard deviations.
Z_95 = 1.96

# On the scale of the link. A study's own errors are mostly shared by all its designs.
_OF_POOLS, _OF_STUDIES = Prior(3.0, 3.0, (0.05, 3.0)), Prior(3.0, 3.0, (0.05, 3.0), trust=0.5)
_OF_CORRECTIONS = Prior(1.0, 0.2, (0.05, 0.5))
_OF_ERRORS = Prior(1.0, 1.0, (0.05, 0.5))
_STEPS = 3


class OutputEstimate(NamedTuple):
    """One output at one design: a surrogate's ``value``, and the ``change`` that corrects it.

    Each has its standard error. A whole study's estimate needs no change, and has no such error.
    """

    value: float
    error: float
    change: float = 0.0
    change_error: float | None = None

    @classmethod
    def of(cls, estimate: Estimate) -> Self:
        """A study's estimate as a value with its standard error.

        An interval that is well clear of zero is taken to be even in its logarithm.
        """
        value, low, high = estimate.value, estimate.low, estimate.high
        if value <= 0:  # no analysis reached it, which says that it is small
            return cls(high / 4, high / 4)
        if low > 0.1 * value:
            return cls(value, value * float(np.log(high / low)) / (2 * Z_95))
        return cls(value, (high - value) / Z_95)


class Evidence(NamedTuple):
    """A design's estimates, by output."""

    design: Floats
    estimates: dict[str, OutputEstimate]


class Link(NamedTuple):
    """The scale on which an output is smooth: the logit of a probability, or a logarithm."""

    bounded: bool

    @classmethod
    def of(cls, output: str) -> Self:
        """The link of the output with this name."""
        return cls(output.endswith(".probability"))

    def forward(self, values: Floats) -> Floats:
        """The scores, on the link's scale, of some values of the output."""
        values = np.maximum(values, 1e-300)
        return np.asarray(logit(np.minimum(values, 1 - 1e-4)) if self.bounded else np.log(values))

    def back(self, scores: Floats) -> Floats:
        """The output's values at some scores: the inverse of `forward`."""
        return np.asarray(expit(scores) if self.bounded else np.exp(np.minimum(scores, 700)))

    def slope(self, scores: Floats) -> Floats:
        """The derivative of `back`."""
        return self.back(scores) * (expit(-scores) if self.bounded else 1.0)


class FittedOutput(NamedTuple):
    """The fit of one output, whose score is the sum of the ``surfaces``.

    Where designs share their samples, ``shared`` is the logarithm of that further error.
    """

    surfaces: tuple[Surface, ...]
    shared: Surface | None = None

    def score(self, inputs: Floats) -> Floats:
        """The output at each row of inputs, on the scale of the link."""
        return np.asarray(sum(surface.mean(inputs) for surface in self.surfaces))

    def error(self, inputs: Floats) -> Floats:
        """The score's standard deviation."""
        shared = 0.0 if self.shared is None else np.exp(2 * np.minimum(self.shared.mean(inputs), 5))
        return np.asarray(np.sqrt(shared + sum(s.variance(inputs) for s in self.surfaces)))


def fit_output(link: Link, inputs: Floats, estimates: Sequence[OutputEstimate]) -> FittedOutput:
    """Fit one surface to the values, and another to their corrections if they have any.

    The values are sharp, and their changes noisy but nearly constant. The changes are fitted by
    reweighted least squares, since they are unbiased as they stand and not as logarithms.
    """
    values, errors, changes, change_errors = np.array(estimates, dtype=np.float64).T
    scores, corrected = link.forward(values), not np.isnan(change_errors).any()
    errors = np.minimum(errors / link.slope(scores), 10.0)
    prior = _OF_POOLS if corrected else _OF_STUDIES
    first = fit_surface(inputs, scores, errors, prior, float(np.median(scores)))
    if not corrected:
        logs = np.log(np.maximum(errors, 1e-6))
        sizes = fit_surface(inputs, logs, np.full(logs.size, 0.2), _OF_ERRORS, float(logs.mean()))
        return FittedOutput((first,), sizes)
    shift = np.zeros(scores.size)
    for _ in range(_STEPS):
        slope = link.slope(scores + shift)
        aim = shift + (values + changes - link.back(scores + shift)) / slope
        aim_errors = np.minimum(change_errors / slope, 1e3)
        second = fit_surface(inputs, aim, aim_errors, _OF_CORRECTIONS, 0.0)
        shift = np.clip(second.mean(inputs), -3, 3)
    return FittedOutput((first, second))
