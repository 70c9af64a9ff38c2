"""The chances with which samples are analysed, so that all that is reported comes out precise.

To first order each reported quantity is a sum of c y over the pool, where y is 1 in a sample that
reaches the state. If the surrogate gives y the variance v, a draw with the chances q adds the
variance sum of c^2 v / q. The sum of that over all quantities is least with q in proportion to the
root of the sum of their c^2 v.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.fragility.curve import NotIdentifiableError
from fastfrag.fragility.weighted import linearised_fit
from fastfrag.risk.sampling.regression import chance_above

#: How much the relative error of each kind of quantity counts.
_OF_LEADING_STATE, _OF_PROBABILITY, _OF_GROUP, _OF_CURVE = 5.0, 1.0, 0.25, 0.4
_OUT_OF_REACH = 0.05
#: The annual rate is aimed at under a hazard curve of this usual slope, and not the study's own, so
#: that another curve needs no new analyses.
_HAZARD_SLOPE = 2.5
#: A quantity's need is its c.o.v. after one draw that aims at it alone. It counts within these
#: bounds, so that an easy state is still checked and a very rare one does not starve the others.
_LEAST_NEED, _MOST_NEED = 0.3, 3.0
_WIDENING = 1.1  # of the predicted spread, so that an overconfident surrogate is still checked
#: The share of the chances that is in proportion to the weights alone: as a rule, and once the
#: surrogate has shown a blind spot.
USUAL_DEFENCE, WIDE_DEFENCE = 0.05, 0.25


@dataclass(frozen=True, eq=False)
class Aims:
    """What is reported of a pool, beside each state's probability.

    Attributes
    ----------
    intensity
        Each sample's intensity, if fragilities are fitted.
    groups
        Masks of the samples among which each probability is also given.
    leading
        The state that matters most.
    """

    weights: Floats
    intensity: Floats | None = None
    groups: Mapping[str, Booleans] = field(default_factory=dict)
    leading: int | None = None

    def chances(self, scores: Floats, defence: float = USUAL_DEFENCE) -> Floats:
        """Each sample's chance to be analysed, from `Prediction.scores`."""
        total = np.zeros(len(scores))
        for state, own in enumerate(scores.T):
            predicted, spread = chance_above(own), indicator_std(own)
            for priority, factors in self._quantities(state, predicted):
                terms = np.abs(factors) * spread
                if (need := terms.sum()) > 0:
                    counted = priority * np.clip(need, _LEAST_NEED, _MOST_NEED)
                    total += (terms / need * counted) ** 2
        blind = self.weights / self.weights.sum()
        if not total.any():
            return np.asarray(blind)
        return np.asarray((1 - defence) * np.sqrt(total) / np.sqrt(total).sum() + defence * blind)

    def _quantities(self, state: int, predicted: Floats) -> Iterator[tuple[float, Floats]]:
        """Each of a state's quantities: its priority, and the factors c of its relative error."""
        factors = self.weights / max(float(self.weights @ predicted), 1e-100)
        if predicted.sum() < 1:  # no number of draws resolves what no sample is expected to reach
            yield _OUT_OF_REACH, factors
            return
        yield _OF_LEADING_STATE if state == self.leading else _OF_PROBABILITY, factors
        for rows in self.groups.values():
            if predicted[rows].sum() >= 1:
                yield _OF_GROUP, self.weights * rows / float(self.weights[rows] @ predicted[rows])
        if self.intensity is None:
            return
        try:
            fit = linearised_fit(self.intensity, predicted, self.weights)
        except NotIdentifiableError:
            return
        for leverage in fit.leverage:
            yield _OF_CURVE, leverage
        # Under a hazard curve s^-k, ln rate is -k ln median + (k beta)^2 / 2, up to a constant.
        on_beta = (_HAZARD_SLOPE * np.exp(fit.logs[1])) ** 2
        yield _OF_CURVE, np.array([-_HAZARD_SLOPE, on_beta]) @ fit.leverage


def indicator_std(scores: Floats) -> Floats:
    """The standard deviation of each sample's 0 or 1, under the widened prediction."""
    tail = chance_above(-np.abs(scores) / _WIDENING)
    return np.asarray(np.sqrt(tail * (1 - tail)))
