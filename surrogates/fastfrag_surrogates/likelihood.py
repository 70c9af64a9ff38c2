"""The hyperparameters of a Gaussian process that maximise its marginal likelihood.

The gradient is equation (5.9) of Rasmussen and Williams (2006). A study fits anew after each batch
of analyses, with a weight for each of some hundred inputs, so no matrix is formed for each weight.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import minimize

from fastfrag_surrogates.arrays import Floats

_BOUNDS = np.log([(1e-4, 1e2), (0.05, 1e2), (1e-4, 1e3), (1e-5, 2.0)])
#: The standard deviation, before any data, of the logarithm of an input's weight.
_WEIGHT_SCATTER = 0.6


class Hyperparameters(NamedTuple):
    """The terms' ``sizes``, and the inputs' ``weights``.

    The sizes are the Matern term's variance and length, the linear term's variance and the noise's.
    """

    sizes: Floats
    weights: Floats


def squared_distances(first: Floats, second: Floats) -> Floats:
    """The squared distances between two sets of rows, from one product."""
    left = np.column_stack([first, np.einsum("ij,ij->i", first, first), np.ones(len(first))])
    right = np.column_stack(
        [-2 * second, np.ones(len(second)), np.einsum("ij,ij->i", second, second)]
    )
    squares = left @ right.T
    return np.asarray(np.abs(squares, out=squares))


def tuned(
    start: Hyperparameters, x: Floats, y: Floats, smoothness: float, weighing_steps: int
) -> Hyperparameters:
    """The most likely sizes or, with ``weighing_steps``, sizes and weights after so many steps."""
    logs, bounds, options = np.log(start.sizes), _BOUNDS.tolist(), {}
    if weighing_steps:
        logs = np.append(logs, np.log(start.weights))
        bounds, options = bounds + [(-4.0, 4.0)] * x.shape[1], {"maxiter": weighing_steps}
    found = minimize(
        cost, logs, (x, y, smoothness), "L-BFGS-B", jac=True, bounds=bounds, options=options
    )
    values = np.exp(found.x)
    return Hyperparameters(values[:4], values[4:] if weighing_steps else start.weights)


def cost(logs: Floats, x: Floats, y: Floats, smoothness: float) -> tuple[float, Floats]:
    """Minus the log posterior, and its gradient, at the logarithms of the sizes and any weights."""
    (variance, length, slope, noise), of_weights = np.exp(logs[:4]), logs[4:]
    if of_weights.size:
        x = x * np.exp(of_weights)
    rate = 2 * smoothness / length**2
    squares = rate * squared_distances(x, x)
    r = np.sqrt(squares)
    decay = variance * np.exp(-r)
    # The Matern term, and minus twice its derivative by the squares.
    if smoothness == 1.5:
        matern, falling = (1 + r) * decay, decay
    else:
        matern, falling = (1 + r + squares / 3) * decay, (1 + r) * decay / 3
    plane = slope * (x @ x.T + 1)
    covariance = matern + plane
    covariance[np.diag_indices(len(x))] += noise
    factor, failed = lapack.dpotrf(covariance.T, lower=True, overwrite_a=True)
    if failed:
        return 1e10, np.zeros(logs.size)
    value = float(np.log(factor.diagonal()).sum())
    inverse = lapack.dpotri(factor, lower=True, overwrite_c=True)[0]
    inverse = inverse + np.tril(inverse, -1).T
    solved = inverse @ y
    excess = 0.5 * (inverse - np.outer(solved, solved))
    pull = excess * falling
    gradient = [np.vdot(excess, matern), np.vdot(pull, squares), np.vdot(excess, plane)]
    gradient.append(noise * np.trace(excess))
    value += 0.5 * float(y @ solved + of_weights @ of_weights / _WEIGHT_SCATTER**2)
    if not of_weights.size:
        return value, np.array(gradient)
    by_weights = 2 * np.einsum("ij,ij->j", x, (slope * excess + rate * pull) @ x)
    by_weights -= 2 * rate * pull.sum(axis=1) @ x**2
    return value, np.append(gradient, by_weights + of_weights / _WEIGHT_SCATTER**2)
