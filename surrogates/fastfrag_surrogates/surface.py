"""A smooth surface through a few values of known error, with its gradient."""

import warnings
from typing import NamedTuple

import numpy as np

from fastfrag_surrogates.arrays import Floats


class Prior(NamedTuple):
    """The prior standard deviations of a surface, over inputs that run from 0 to 1.

    ``level`` is that of the constant, and ``slope`` of each linear term. The curved part's lies
    between the two ``curved``, and the errors are at least ``trust`` times the given ones.
    """

    level: float
    slope: float
    curved: tuple[float, float]
    trust: float = 1.0


class Surface(NamedTuple):
    """A Gaussian process: a plane plus a squared exponential, about the middle of the inputs.

    ``variances`` are those of the level, the slopes, the curved part, and of the scatter that
    no smooth surface follows. ``whitener`` is the inverse of the covariance's Cholesky factor.
    """

    points: Floats
    lengths: Floats
    variances: Floats
    offset: Floats
    weights: Floats
    whitener: Floats

    def mean(self, x: Floats) -> Floats:
        """The posterior mean at each row."""
        return np.asarray(self.offset + self._covariance(x) @ self.weights)

    def variance(self, x: Floats) -> Floats:
        """The variance of the truth about the `mean`, at each row."""
        level, slope, curved, rough = self.variances
        own = level + slope * np.sum((x - 0.5) ** 2, axis=1) + curved
        known = np.sum((self._covariance(x) @ self.whitener.T) ** 2, axis=1)
        return np.asarray(np.maximum(own - known, 0.0) + rough)

    def gradient(self, x: Floats) -> Floats:
        """The gradient of the `mean`, as rows by inputs."""
        pulls, centred = self._curved(x) * self.weights, self.points - 0.5
        bends = (pulls @ self.points - pulls.sum(axis=1)[:, None] * x) / self.lengths**2
        return np.asarray(bends + self.variances[1] * self.weights @ centred)

    def _curved(self, x: Floats) -> Floats:
        a, b = x / self.lengths, self.points / self.lengths
        squares = np.sum(a**2, axis=1)[:, None] + np.sum(b**2, axis=1) - 2 * a @ b.T
        return np.asarray(self.variances[2] * np.exp(-0.5 * squares))

    def _covariance(self, x: Floats) -> Floats:
        plane = self.variances[0] + self.variances[1] * (x - 0.5) @ (self.points - 0.5).T
        return np.asarray(plane + self._curved(x))


def fit_surface(x: Floats, y: Floats, errors: Floats, prior: Prior, offset: float) -> Surface:
    """The surface of the likeliest lengths, curved part and scatter beyond the ``errors``."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.gaussian_process import GaussianProcessRegressor
    from sklearn.gaussian_process.kernels import RBF, ConstantKernel, DotProduct, WhiteKernel
    from threadpoolctl import threadpool_limits

    least, most = np.square(prior.curved)
    plane = ConstantKernel(prior.slope**2, "fixed") * DotProduct(prior.level / prior.slope, "fixed")
    curved = ConstantKernel(np.sqrt(least * most), (least, most))
    curved *= RBF(np.full(x.shape[1], 0.8), (0.3, 3.0))
    process = GaussianProcessRegressor(
        plane + curved + WhiteKernel(1e-3, (1e-6, 1.0)),
        alpha=(prior.trust * errors) ** 2,
        n_restarts_optimizer=2,
        random_state=0,
    )
    with (
        threadpool_limits(1),
        warnings.catch_warnings(action="ignore", category=ConvergenceWarning),
    ):
        process.fit(x - 0.5, y - offset)
    curved, noise = process.kernel_.k1.k2, process.kernel_.k2
    lengths = np.full(x.shape[1], curved.k2.length_scale)
    variances = [prior.level**2, prior.slope**2, curved.k1.constant_value, noise.noise_level]
    whitener = np.linalg.inv(process.L_)
    return Surface(x, lengths, np.array(variances), np.array(offset), process.alpha_, whitener)
