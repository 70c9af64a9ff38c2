"""A Gaussian process that is validated on groups of samples which nothing in its fit has seen."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fastfrag_surrogates.arrays import Booleans, Floats, State
from fastfrag_surrogates.gaussian_process import _FIRST_GUESS, GaussianProcess, _imputed
from fastfrag_surrogates.likelihood import Hyperparameters, tuned

_WEIGHING_STEPS = 15


class GroupedProcess(GaussianProcess):
    """A process with weighted inputs, for samples that come in groups of near relatives.

    The groups are dealt into two halves, and hyperparameters are tuned on each. A group is then
    predicted from all the other groups, with the hyperparameters of the half that it is not in. So
    the validation does not flatter, and costs less than one tuning on all the samples. The fitted
    process takes the geometric mean of the two tunings.
    """

    def __init__(self) -> None:
        super().__init__(1.5, weigh_inputs=True)

    def fit_groups(self, x: ArrayLike, y: ArrayLike, censored: ArrayLike, groups: Floats) -> Self:
        """Fit as `fit` does. ``groups`` has a whole number for each sample; odd ones are a half."""
        self._groups = groups
        return self.fit(x, y, censored)

    @classmethod
    def restored(cls, state: State) -> Self:
        """The process that had this ``state_``."""
        return cls()._restore(state)

    def _fit(self, x: Floats, y: Floats, censored: Booleans) -> tuple[State, Floats, Floats]:
        x, found = x / np.sqrt(x.shape[1]), []
        weights, mean, std = np.full((3, *y.shape), np.nan)
        for output, known in enumerate(np.isfinite(y).T):
            data = x[known], y[known, output], censored[known, output], self._groups[known]
            best, *columns = self._fit_output(*data)
            weights[known, output], mean[known, output], std[known, output] = columns
            found.append(best)
        sizes, input_weights = map(np.array, zip(*found, strict=True))
        state = {"inputs": x, "weights": weights, "sizes": sizes, "input_weights": input_weights}
        return state, mean, std

    def _fit_output(
        self, x: Floats, bounds: Floats, censored: Booleans, groups: Floats
    ) -> tuple[Hyperparameters, Floats, Floats, Floats]:
        """The hyperparameters, the samples' weights, and their held-out means and spreads."""
        halves, values = [groups % 2 == 0, groups % 2 == 1], bounds
        tunings = 2 * [Hyperparameters(np.array(_FIRST_GUESS), np.ones(x.shape[1]))]
        for _ in range(2 if censored.any() else 1):
            tunings = [
                tuned(start, x[rows], values[rows], self.smoothness, _WEIGHING_STEPS)
                if rows.any()
                else start
                for start, rows in zip(tunings, halves, strict=True)
            ]
            best = Hyperparameters(*(np.sqrt(a * b) for a, b in zip(*tunings, strict=True)))
            root = self._inverse_root(best.sizes, x * best.weights)
            if censored.any():
                variance = 1 / np.einsum("ij,ij->j", root, root)
                values = _imputed(root, variance, values, bounds, censored)
        mean, (_, std) = np.empty(len(x)), _held_out(root, values, groups)
        for other, rows in zip(reversed(tunings), halves, strict=True):
            blind = self._inverse_root(other.sizes, x * other.weights)
            mean[rows] = _held_out(blind, values, groups)[0][rows]
        return best, root.T @ (root @ values), mean, std


def _held_out(root: Floats, values: Floats, groups: Floats) -> tuple[Floats, Floats]:
    """Each sample's mean and spread given only the other groups.

    This is equation (5.12) of Rasmussen and Williams (2006), with a block for each group.
    """
    weights, variance = root.T @ (root @ values), 1 / np.einsum("ij,ij->j", root, root)
    mean = values - variance * weights
    labels, counts = np.unique(groups, return_counts=True)
    for label in labels[counts > 1]:
        rows = np.flatnonzero(groups == label)
        covariance = np.linalg.inv(root[:, rows].T @ root[:, rows])
        mean[rows], variance[rows] = values[rows] - covariance @ weights[rows], np.diag(covariance)
    return mean, np.sqrt(variance)
