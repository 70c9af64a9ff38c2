"""Limit states on a few standard normals, whose probabilities are normal tails."""

import numpy as np
from scipy import stats
from scipy.special import ndtr

from fastfrag.fragility.limit_states import LimitState, Observations
from fastfrag.risk.sampling.predictor import Prediction
from fastfrag.risk.sampling.problem import Problem, SampleFeatures
from fastfrag.risk.sampling.proposal import Proposal


def observations(log_ratios):
    none = np.zeros(len(log_ratios), dtype=bool)
    return Observations(np.reshape(log_ratios, (len(none), 1)), none, none)


def problem_of(log_ratio, blur=0.0):
    """The features are the first two inputs, so the third is noise.

    The logarithm of the intensity is the first input, plus ``blur`` times the second.
    """

    def describe(vectors):
        x = vectors.parameters
        return SampleFeatures(x[:, :2], x[:, 0], np.exp(x[:, :1] + blur * x[:, 1:2]))

    def analyse(vectors, purpose):
        return observations(log_ratio(vectors.parameters))

    def groups(vectors):
        return {"rare": vectors.parameters[:, 1] > 1}

    return Problem(3, [LimitState((("x", 1.0),))], describe, analyse, groups)


class FirstBranch:
    """A surrogate that sees the first input alone, may be wrong about it, and never learns."""

    kind, observed = "gaussian-process", observations([])

    def __init__(self, shift=0.0, std=0.3):
        self.shift, self.std = shift, std

    def predict(self, x):
        mean = x[:, :1].astype(float) - 2.7 + self.shift
        return Prediction(mean, np.full_like(mean, self.std), np.full(len(x), -np.inf), 0 * mean)

    def with_more(self, features, observed):
        return self


ONE_BRANCH = problem_of(lambda x: x[:, 0] + 0.3 * x[:, 2] - 2.7)
BLURRED = problem_of(lambda x: x[:, 0] + 0.3 * x[:, 2] - 2.7, 0.5)
TRUTH = stats.norm.sf(2.7, scale=np.hypot(1, 0.3))
TWO_BRANCHES = problem_of(lambda x: np.maximum(x[:, 0] + 0.3 * x[:, 2] - 2.7, x[:, 1] - 2))
TRUTH_OF_TWO = 1 - (1 - TRUTH) * ndtr(2)
SHIFTED = Proposal(np.array([0.2, 0.8]), np.array([[0.0, 0, 0], [2.2, 0, 0]]), np.ones((2, 3)))


def assert_honest(estimates, truth, truth_error=0.0, widest=1.3):
    """No bias, 90% coverage at least, and intervals no wider than the scatter calls for."""
    value, low, high = np.transpose(estimates)
    scatter, covered = value.std(ddof=1), np.mean((low <= truth) & (truth <= high))
    width = np.mean(high - low) / (2 * 1.96 * scatter)
    print(f"mean {value.mean() / truth:.3f} of {truth:.4g}, c.o.v. {scatter / truth:.3f}, ", end="")
    print(f"covered {covered:.2f}, width {width:.2f}")
    assert abs(value.mean() - truth) < 3 * np.hypot(scatter / np.sqrt(value.size), truth_error)
    assert covered >= 0.9
    assert width <= widest
