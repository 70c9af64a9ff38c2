"""Finding the motions that matter, and training the surrogate on them."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from fastfrag.arrays import Floats, Integers
from fastfrag.fragility.limit_states import Observations
from fastfrag.risk.sampling.aims import Aims, indicator_std
from fastfrag.risk.sampling.batches import LEAST_BATCH
from fastfrag.risk.sampling.predictor import Predictor
from fastfrag.risk.sampling.problem import Problem
from fastfrag.risk.sampling.proposal import Proposal
from fastfrag.uncertainty.vectors import Vectors, generator
from fastfrag_surrogates.choice import Kind

_PRIOR_SHARE = 0.2  # of the proposal, which bounds the weights at 5
_EQUAL_SHARE = 0.25  # of the rest of it, the same for every kind of failure
_MOST_NEED = 4.0  # so that a very rare kind does not starve the others
_OF_GROUP = 0.3  # how much the need of a group counts, beside that of a state
_MOST_BATCHES = 8


class _Candidates:
    """Rounds of samples with features only, pooled as draws from the mixture of their proposals."""

    def __init__(self, problem: Problem, seed: int, size: int) -> None:
        self._problem, self._seed, self._size = problem, seed, size
        self._proposals: list[Proposal] = []
        self.parameters = np.empty((0, problem.dimension))
        self.severity = self.weights = np.empty(0)
        self._features: list[Floats] = []

    def add(self, proposal: Proposal) -> None:
        start = len(self.parameters)
        vectors = proposal.draw(self._seed, "scout", range(start, start + self._size))
        described = self._problem.describe(vectors)
        self._proposals.append(proposal)
        self._features.append(described.features)
        self.parameters = np.vstack([self.parameters, vectors.parameters])
        self.severity = np.concatenate([self.severity, described.severity])
        pooled = Proposal.mixture(self._proposals, np.ones(len(self._proposals)))
        self.weights = pooled.weights(self.parameters)

    @property
    def features(self) -> Floats:
        return np.vstack(self._features)

    def analyse(self, rows: Integers) -> Observations:
        vectors = Vectors(self._seed, "scout", rows, self.parameters[rows])
        return self._problem.analyse(vectors, "training")

    def scores(self, predictor: Predictor) -> Floats:
        return predictor.predict(self.features).scores

    def aims(self) -> Aims:
        problem, rows = self._problem, np.arange(len(self.parameters))
        groups = problem.groups(Vectors(self._seed, "scout", rows, self.parameters))
        return Aims(self.weights, groups=groups, leading=problem.leading)


class TrainedSurrogate(NamedTuple):
    """A surrogate, a proposal that is adapted to it, and the analyses that it took."""

    predictor: Predictor
    proposal: Proposal
    analyses: int


def train(
    problem: Problem,
    seed: int,
    analyses: int,
    scouts: int,
    kind: Kind = "gaussian-process",
) -> TrainedSurrogate:
    """Spend at most ``analyses`` on a surrogate.

    Half of them are spread evenly from mild motions to the most severe that two cross-entropy
    steps on the severity find. The rest go, batch by batch, where the risk's error comes from; a
    Gaussian process guides them, since it is the quickest to fit. Each of the four rounds of
    candidates takes ``scouts`` samples.
    """
    candidates = _Candidates(problem, seed, max(scouts, analyses))
    candidates.add(Proposal.prior(problem.dimension))
    for _ in range(2):
        level = np.quantile(candidates.severity[-max(scouts, analyses) :], 0.9)
        severe = candidates.severity >= level
        candidates.add(Proposal.fitted(candidates.parameters, candidates.weights * severe))

    def fitted(kind: Kind = "gaussian-process") -> Predictor:
        return Predictor(
            problem.states, candidates.features[rows], observed, kind, problem.collapse
        )

    rows = _spread_evenly(candidates.severity, analyses // 2)
    observed = candidates.analyse(rows)
    predictor = fitted()
    candidates.add(_adapted(candidates, predictor))

    rng, aims = generator(seed, "training"), candidates.aims()
    batches = int(np.clip((analyses - rows.size) // LEAST_BATCH, 1, _MOST_BATCHES))
    for size in map(len, np.array_split(np.arange(analyses - rows.size), batches)):
        chances = aims.chances(candidates.scores(predictor))
        chances[rows] = 0.0
        more = rng.choice(chances.size, size, replace=False, p=chances / chances.sum())
        rows, observed = np.append(rows, more), observed.joined(candidates.analyse(more))
        predictor = fitted()
    if kind != "gaussian-process":
        predictor = fitted(kind)
    return TrainedSurrogate(predictor, _adapted(candidates, predictor), rows.size)


def _spread_evenly(severity: Floats, count: int) -> Integers:
    """The distinct samples nearest to equally spaced severities."""
    free = severity.copy()
    rows = []
    highest, lowest = np.quantile(severity, [0.999, 0.03])
    for target in np.linspace(highest, lowest, count):
        rows.append(int(np.abs(free - target).argmin()))
        free[rows[-1]] = np.inf
    return np.array(rows, dtype=np.int64)


def _adapted(candidates: _Candidates, predictor: Predictor) -> Proposal:
    """The prior, mixed with a normal for each kind of failure that is fitted to its likely samples.

    The kinds are the states, and the leading state within each group.
    """
    scores, aims = candidates.scores(predictor), candidates.aims()
    kinds = [(1.0, aims.weights, own) for own in scores.T]
    if aims.leading is not None:
        for rows in aims.groups.values():
            kinds.append((_OF_GROUP, aims.weights * rows, scores[:, aims.leading]))
    parts, needs = [], []
    for priority, weights, own in kinds:
        # The spread is widened, so that a rare state is not fitted to a handful of samples.
        parts.append(Proposal.fitted(candidates.parameters, weights * ndtr(own / 1.5)))
        need = float(weights @ indicator_std(own)) / max(float(weights @ ndtr(own)), 1e-300)
        needs.append((priority * min(need, _MOST_NEED)) ** 2 + 1e-18)
    shares = _EQUAL_SHARE / len(kinds) + (1 - _EQUAL_SHARE) * np.divide(needs, sum(needs))
    prior = Proposal.prior(candidates.parameters.shape[1])
    return Proposal.mixture([prior, *parts], np.append(_PRIOR_SHARE, (1 - _PRIOR_SHARE) * shares))
