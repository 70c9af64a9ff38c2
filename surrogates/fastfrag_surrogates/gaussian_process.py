"""Gaussian-process regression that accepts right-censored observations."""

from typing import Self

import numpy as np
from scipy.linalg import blas, cholesky, lapack
from scipy.special import log_ndtr

from fastfrag_surrogates.arrays import Booleans, Floats, State, SurrogateError
from fastfrag_surrogates.likelihood import Hyperparameters, squared_distances, tuned
from fastfrag_surrogates.surrogate import Surrogate

_IMPUTATIONS = 8
_MOST_SAMPLES = 10_000
_TUNED_SAMPLES = 600  # the hyperparameters' likelihood is that of no more than these
_WEIGHED_SAMPLES = 400  # or than these, where it takes more steps since the inputs get weights
_WEIGHING_STEPS = 21  # the inputs' weights are found only roughly, since the rest is noise
_FIRST_GUESS = (0.3, 1.0, 1.0, 0.05)


class GaussianProcess(Surrogate):
    """A Gaussian process for each output: a Matern term, a linear term and noise.

    The terms' sizes maximise the likelihood. A censored value is replaced, repeatedly, by the mean
    above its bound of what the other samples predict for it. The validation leaves out one sample
    at a time.

    Parameters
    ----------
    smoothness
        Matern's nu: 1.5, or 2.5 for a smooth function.
    weigh_inputs
        Whether each input also gets a weight, so that the few that matter among many stand out.
        The validation is then a little flattering, since the weights have seen every sample.

    Examples
    --------
    >>> x = np.linspace(0, 6, 30)
    >>> GaussianProcess().fit(x, np.sin(x)).predict([np.pi / 2]).round(2)
    array([1.])
    """

    kind = "gaussian-process"

    def __init__(self, smoothness: float = 1.5, weigh_inputs: bool = False) -> None:
        self.smoothness, self.weigh_inputs = smoothness, weigh_inputs

    def _fit(self, x: Floats, y: Floats, censored: Booleans) -> tuple[State, Floats, Floats]:
        if self.smoothness not in (1.5, 2.5):
            raise SurrogateError(f"smoothness must be 1.5 or 2.5, not {self.smoothness!r}")
        if len(x) > _MOST_SAMPLES:
            raise SurrogateError(
                f"a Gaussian process takes up to {_MOST_SAMPLES:,} samples, not {len(x):,}; use "
                "the neural ensemble"
            )
        most = _WEIGHED_SAMPLES if self.weigh_inputs else _TUNED_SAMPLES
        x, found = x / np.sqrt(x.shape[1]), []
        weights, mean, std = np.full((3, *y.shape), np.nan)
        for output, known in enumerate(np.isfinite(y).T):
            inputs, bounds, flags = x[known], y[known, output], censored[known, output]
            values, best = bounds, Hyperparameters(np.array(_FIRST_GUESS), np.ones(x.shape[1]))
            rows = np.sort(np.random.default_rng(0).permutation(len(inputs))[:most])
            rounds = 3 if flags.any() else 1
            steps = _WEIGHING_STEPS // rounds if self.weigh_inputs else 0
            for remaining in reversed(range(rounds)):
                best = tuned(best, inputs[rows], values[rows], self.smoothness, steps)
                root = self._inverse_root(best.sizes, inputs * best.weights)
                variance = 1 / np.einsum("ij,ij->j", root, root)
                if remaining:
                    values = _imputed(root, variance, values, bounds, flags)
            found.append(best)
            weights[known, output] = own = root.T @ (root @ values)
            mean[known, output], std[known, output] = values - variance * own, np.sqrt(variance)
        state = {"inputs": x, "weights": weights, "sizes": np.array([each.sizes for each in found])}
        if self.weigh_inputs:
            state["input_weights"] = np.array([each.weights for each in found])
        return state, mean, std

    def _restore(self, state: State) -> Self:
        # They grow as the square of the samples, so they are made when needed and never stored.
        self._roots: dict[int, Floats] = {}
        return super()._restore(state)

    def _predict(self, x: Floats, with_std: bool) -> tuple[Floats, Floats]:
        asked, sizes = x / np.sqrt(x.shape[1]), self.state_["sizes"]
        mean, std = np.zeros((2, len(x), len(sizes)))
        for output, (size, weights) in enumerate(zip(sizes, self.state_["weights"].T, strict=True)):
            known = np.isfinite(weights)
            factors = self.state_["input_weights"][output] if self.weigh_inputs else 1.0
            x, inputs = asked * factors, self.state_["inputs"][known] * factors
            own, between = weights[known], self._matern(size, x, inputs)
            mean[:, output] = size[0] * (between @ own) + size[2] * (x @ (own @ inputs) + own.sum())
            if with_std:
                between = _with_plane(size, between, x, inputs)
                if output not in self._roots:
                    self._roots[output] = self._inverse_root(size, inputs)
                seen = blas.dtrmm(1.0, self._roots[output], between.T, lower=True, overwrite_b=True)
                prior = size[0] + size[2] * (1 + np.einsum("ij,ij->i", x, x))
                left = np.maximum(prior - np.einsum("ij,ij->j", seen, seen), 0.0)
                std[:, output] = np.sqrt(left + size[3])
        return mean, std

    def _matern(self, size: Floats, first: Floats, second: Floats) -> Floats:
        """The correlations, computed in place as far as can be."""
        a, b = (np.sqrt(2 * self.smoothness) / size[1] * rows for rows in (first, second))
        r = squared_distances(a, b)
        np.sqrt(r, out=r)
        result = 1 + r if self.smoothness == 1.5 else 1 + r * (1 + r / 3)
        result /= np.exp(np.minimum(r, 700.0, out=r), out=r)
        return np.asarray(result)

    def _inverse_root(self, size: Floats, x: Floats) -> Floats:
        """The inverse of the covariance's Cholesky factor."""
        covariance = _with_plane(size, self._matern(size, x, x), x, x)
        covariance[np.diag_indices(len(x))] += size[3]
        factor = cholesky(covariance.T, lower=True, overwrite_a=True, check_finite=False)
        return np.asarray(lapack.dtrtri(factor, lower=True, overwrite_c=True)[0])


def _with_plane(size: Floats, correlations: Floats, first: Floats, second: Floats) -> Floats:
    """Turn the Matern correlations into covariances, without the noise."""
    correlations *= size[0]
    correlations += first @ (size[2] * second.T)
    correlations += size[2]
    return correlations


def _imputed(
    root: Floats, variance: Floats, values: Floats, bounds: Floats, censored: Booleans
) -> Floats:
    std = np.sqrt(variance)
    for _ in range(_IMPUTATIONS):
        mean = values - variance * (root.T @ (root @ values))  # each left out in turn
        z = (bounds - mean) / std
        hazard = np.exp(-0.5 * z**2 - log_ndtr(-z)) / np.sqrt(2 * np.pi)
        values = np.where(censored, mean + std * hazard, bounds)
    return values
