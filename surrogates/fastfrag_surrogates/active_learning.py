"""Learning which samples fail from few calls of a costly function (Echard et al. 2011)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from fastfrag_surrogates.arrays import Floats, SurrogateError, matrix
from fastfrag_surrogates.gaussian_process import GaussianProcess

_CANDIDATES = 2000


@dataclass(frozen=True, eq=False)
class Learned:
    """The share of the samples that fail, by the surrogate alone.

    Attributes
    ----------
    doubt
        The number of samples that the surrogate expects to misclassify, over the number that fail.
    converged
        Whether the doubt met the tolerance within the budget.
    history
        Rows of the calls so far and the probability then.
    """

    probability: float
    calls: int
    doubt: float
    converged: bool
    surrogate: GaussianProcess
    history: Floats


def learn_actively(
    limit_state: Callable[[Floats], ArrayLike],
    samples: ArrayLike,
    *,
    budget: int = 200,
    batch: int = 4,
    tolerance: float = 0.02,
) -> Learned:
    """Find the share of ``samples`` (by inputs) at which a vectorised function is zero or less.

    The first calls spread over the samples to their edges. Each later ``batch`` goes where a wrong
    sign is most likely, apart from each other. It suits smooth functions of a few inputs.

    Parameters
    ----------
    limit_state
        A function that takes rows of ``samples``, and returns a margin for each.
    samples
        The population, as samples by inputs.
    budget, batch
        The most samples at which the function is called, and the number in each round.
    tolerance
        The expected misclassifications, over the failures, at which the learning ends.

    Returns
    -------
    Learned
        The share that fails, with the surrogate and the history of the estimate.
    """
    x = matrix(samples, "samples")
    first = max(16, 2 * x.shape[1] + 4)
    if batch < 1 or not first <= min(budget, len(x)):
        raise SurrogateError(f"it needs a batch of 1 or more, and a budget and samples of {first}")
    scaled = (x - x.mean(axis=0)) / np.where(np.ptp(x, axis=0) > 0, x.std(axis=0), 1.0)
    centre = int((scaled**2).sum(axis=1).argmin())
    rows = [centre, *_apart(scaled, np.ones(len(x)), scaled[[centre]], first - 1)]
    values, history, settled = _called(limit_state, x[rows]), [], 0
    while True:
        model = GaussianProcess(2.5).fit(x[rows], values)
        mean, std = model.predict(x, return_std=True)
        mean[rows], wrong = values, ndtr(-np.abs(mean) / std)
        wrong[rows], failures = 0.0, int(np.sum(mean <= 0))
        history.append((len(rows), failures / len(x)))
        doubt = float(wrong.sum()) / max(failures, 1)
        settled = settled + 1 if failures and doubt <= tolerance else 0
        count = min(batch, budget - len(rows), len(x) - len(rows))
        if settled == 2 or count == 0:
            return Learned(history[-1][1], len(rows), doubt, settled > 0, model, np.array(history))
        u_function = np.abs(mean) / std
        u_function[rows] = np.inf
        near = np.argsort(u_function)[: min(max(_CANDIDATES, count), len(x) - len(rows))]
        new = near[_apart(scaled[near], wrong[near] + 1e-300, scaled[rows], count)]
        rows, values = [*rows, *new.tolist()], np.append(values, _called(limit_state, x[new]))


def _apart(x: Floats, merit: Floats, taken: Floats, count: int) -> list[int]:
    """Pick in turn the row with the most merit times distance from all that are taken."""
    distance = np.min([np.linalg.norm(x - point, axis=1) for point in taken], axis=0)
    rows: list[int] = []
    for _ in range(count):
        score = merit * distance
        score[rows] = -1.0
        rows.append(int(score.argmax()))
        distance = np.minimum(distance, np.linalg.norm(x - x[rows[-1]], axis=1))
    return rows


def _called(limit_state: Callable[[Floats], ArrayLike], x: Floats) -> Floats:
    values = matrix(limit_state(x), "the limit state's result")
    if values.shape != (len(x), 1):
        raise SurrogateError(f"the limit state gave {values.size} values for {len(x)} samples")
    return values[:, 0]
