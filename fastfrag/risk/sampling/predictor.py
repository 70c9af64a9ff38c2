"""Surrogates of the limit states' log ratios."""

from collections.abc import Sequence

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.errors import SolverError
from fastfrag.fragility.limit_states import LimitState, Observations
from fastfrag_surrogates.arrays import SurrogateError
from fastfrag_surrogates.choice import Kind, fit_surrogate
from fastfrag_surrogates.surrogate import Surrogate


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


class Predictor:
    """The surrogates of all states' log ratios, as ``models`` by each scale group's first state.

    An analysis that stopped early gives a lower bound.
    """

    def __init__(
        self, states: Sequence[LimitState], features: Floats, observed: Observations, kind: Kind
    ) -> None:
        self._leaders = scale_groups(states)
        self.models: dict[int, Surrogate] = {}
        stopped = observed.stopped
        for leader in sorted({leader for leader, _ in self._leaders}):
            # A collapse exceeds every state, whatever demand it had reached.
            highest = max(shift for other, shift in self._leaders if other == leader)
            values = observed.log_ratios[:, leader]
            values = np.where(observed.collapsed, np.fmax(values, highest), values)
            known = np.isfinite(values)
            # Where nearly all stopped, their bounds are the best that there is to learn from.
            bounds = stopped[known] & (np.sum(known & ~stopped) >= 3)
            try:
                model = fit_surrogate(features[known], values[known], bounds, kind=kind)
            except SurrogateError as error:
                raise SolverError(
                    f"{known.sum()} of {known.size} training analyses gave demands, and their "
                    f"messages are in the store; no surrogate can be trained, since {error}"
                ) from None
            self.models[leader] = model

    def outside(self, features: Floats) -> Booleans:
        """A mask of the samples that are unlike those of the training."""
        return next(iter(self.models.values())).outside(features)

    def predict(self, features: Floats) -> tuple[Floats, Floats]:
        """The mean and standard deviation of the log ratios, samples by states."""
        each = {leader: model.predict(features, True) for leader, model in self.models.items()}
        mean = np.column_stack([each[leader][0] - shift for leader, shift in self._leaders])
        return mean, np.column_stack([each[leader][1] for leader, _ in self._leaders])
