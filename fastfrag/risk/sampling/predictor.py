"""Surrogates of the limit states' ratios."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.errors import SolverError
from fastfrag.fragility.limit_states import LimitState, Observations
from fastfrag.risk.sampling.pool import Event
from fastfrag.risk.sampling.regression import (
    LEAST_LOG,
    Regression,
    chance_above,
    floored,
    unfloored,
)
from fastfrag_surrogates.arrays import SurrogateError
from fastfrag_surrogates.choice import Kind

#: The floor under a ratio that is often nearly zero, as a share of its lowest threshold.
FLOOR = 0.3
#: A surrogate learns no more after so many analyses, since its cost grows as their cube.
MOST_TRAINING = 1000


def scale_groups(states: Sequence[LimitState]) -> list[tuple[int, float]]:
    """The first state of which each state is a multiple, with the factor's logarithm.

    Such states have one log ratio up to a constant, and so share a surrogate.
    """
    leaders = []
    for index, state in enumerate(states):
        factors = [*(state.multiple_of(other) for other in states[:index]), 1.0]
        leader, factor = next((i, f) for i, f in enumerate(factors) if f is not None)
        leaders.append((leader, float(np.log(factor))))
    return leaders


class Prediction(NamedTuple):
    """The means and standard deviations of some samples' ratios, as samples by states.

    They are on the scale of `floored`, with their ``floors``, so a state is reached at 0. A
    collapse also reaches every state: ``collapse`` has each sample's score for that, which is minus
    infinity if collapses are not predicted apart.
    """

    mean: Floats
    std: Floats
    collapse: Floats
    floors: Floats

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Several predictions, one after another."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def scores(self) -> Floats:
        """How many standard deviations each sample is predicted to lie beyond each state."""
        return np.maximum(self.mean.astype(np.float64) / self.std, self.collapse[:, None])

    def chance(self, event: Event) -> Floats:
        """The probability that each sample is in the event. All must have the same floors."""
        scores = self.collapse
        for state, shift in event.terms:
            threshold = floored(np.array([shift]), self.floors[0, state])
            scores = np.maximum(scores, (self.mean[:, state] - threshold) / self.std[:, state])
        return np.asarray(chance_above(scores))

    def log_ratio(self, state: int) -> Floats:
        """The logarithm of each sample's median ratio."""
        return unfloored(self.mean[:, state].astype(np.float64), self.floors[:, state])

    def errors(self, observed: Observations) -> Floats:
        """How many standard deviations each result lies above its prediction, or at least does."""
        errors = (floored(observed.log_ratios, self.floors) - self.mean) / self.std
        return np.where(observed.collapsed[:, None], -self.scores, errors)

    def of_rows(self, rows: Integers) -> "Prediction":
        """The prediction of some of the samples."""
        return Prediction(self.mean[rows], self.std[rows], self.collapse[rows], self.floors[rows])


class Predictor:
    """The surrogates of all states' ratios, as ``models`` by each scale group's first state.

    ``features`` and ``observed`` are all that it has been trained on. An analysis that stopped
    early gives a lower bound.

    A collapse exceeds every state, whatever its demands were. A floor's acceleration does not rise
    towards one, so the state of ``collapse`` is predicted apart if any state lacks its demand.
    The groups that are led by the states ``with_floors`` have a floor, whatever their values.
    """

    def __init__(
        self,
        states: Sequence[LimitState],
        features: Floats,
        observed: Observations,
        kind: Kind,
        collapse: LimitState | None = None,
        with_floors: Collection[int] = (),
    ) -> None:
        self.features, self.observed, self.kind = features, observed, kind
        self._asked, self._collapse, self._floored = states, collapse, with_floors
        self._states, logs = list(states), observed.log_ratios
        if collapse is not None and not all(map(self._rises_to_collapse, states)):
            assert observed.to_collapse is not None
            self._states.append(collapse)
            logs = np.column_stack([logs, observed.to_collapse])
        self._leaders = scale_groups(self._states)
        self.models = {k: self._fitted(k, logs[:, k]) for k in dict(self._leaders)}

    def _rises_to_collapse(self, state: LimitState) -> bool:
        demands = dict(state.thresholds).keys()
        return self._collapse is None or demands >= dict(self._collapse.thresholds).keys()

    def _fitted(self, leader: int, values: Floats) -> Regression:
        observed, state = self.observed, self._states[leader]
        shifts = [shift for other, shift in self._leaders if other == leader]
        if self._rises_to_collapse(state):
            values = np.where(observed.collapsed, np.fmax(values, max(shifts)), values)
        floor = FLOOR * float(np.exp(min(shifts)))
        fit = partial(Regression.fitted, self.features, values, observed.stopped, kind=self.kind)
        try:
            named = any("residual" in name for name, _ in state.thresholds)
            if leader in self._floored or named or (values <= LEAST_LOG).any():
                return fit(floor)
            # A stress that gravity offsets is often nearly zero too, which shows only in the fit.
            plain = fit(0.0)
            return fit(floor) if plain.is_noisier_below(np.log(floor)) else plain
        except SurrogateError as error:
            raise SolverError(
                f"{np.isfinite(values).sum()} of {values.size} training analyses gave demands, and "
                f"their messages are in the store; no surrogate can be trained, since {error}"
            ) from None

    def with_more(self, features: Floats, observed: Observations) -> Self:
        """The predictor that has also learnt from these analyses; itself, if it has no room."""
        rows = np.arange(len(features))[: max(MOST_TRAINING - len(self.features), 0)]
        if not rows.size:
            return self
        joined = np.vstack([self.features, features[rows]]), self.observed.joined(observed[rows])
        with_floors = [leader for leader, model in self.models.items() if model.floor]
        return type(self)(self._asked, *joined, self.kind, self._collapse, with_floors)

    def outside(self, features: Floats) -> Booleans:
        """A mask of the samples that are unlike those of the training."""
        return next(iter(self.models.values())).surrogate.outside(features)

    def predict(self, features: Floats) -> Prediction:
        """The prediction, in single precision since a study keeps that of its pool by batch."""
        each = {leader: model.predict(features) for leader, model in self.models.items()}
        both: Any = np.empty((2, len(features), len(self._leaders)), dtype=np.float32)
        mean, std = both
        floors, asked = np.empty(len(self._leaders)), len(self._asked)
        for state, (leader, shift) in enumerate(self._leaders):
            floor = self.models[leader].floor
            mean[:, state] = each[leader][0] - floored(np.array([shift]), floor)
            std[:, state], floors[state] = each[leader][1], floor * np.exp(-shift)
        collapse = (mean[:, asked:] / std[:, asked:]).max(axis=1, initial=-np.inf)
        return Prediction(
            mean[:, :asked],
            std[:, :asked],
            collapse,
            np.broadcast_to(floors[:asked], (len(features), asked)),
        )
