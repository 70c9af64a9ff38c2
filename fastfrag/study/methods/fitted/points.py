"""Analyses that stand each for itself, as in a cloud or in stripes."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.fragility.curve import Fragility
from fastfrag.fragility.limit_states import Observations
from fastfrag.results import Scatter
from fastfrag.study.plan.plan import Plan
from fastfrag.study.session.curves import listed
from fastfrag.study.session.findings import Quantity

_NEARNESS = 1.0  # in the logarithm of the ratio
_LEAST_PAIRS = 5


@dataclass(frozen=True, eq=False)
class Points(ABC):
    """``drawn`` has each variable's value in each analysis."""

    intensity: Floats
    observed: Observations
    recordings: Integers
    drawn: dict[str, Floats]

    @abstractmethod
    def fragility(self, state: int, failed_exceed: bool) -> Fragility:
        """The fitted curve of one limit state."""

    def dispersion_about(self, median: "Points", state: int) -> tuple[float, str] | None:
        """The scatter of the change in log demand near the state, over the demand's slope."""
        own, other = self.observed.finished_ratios(state), median.observed.finished_ratios(state)
        both = np.isfinite(own + other)
        x, own, other = np.log(self.intensity[both]), own[both], other[both]
        weights = np.exp(-0.5 * (other / _NEARNESS) ** 2)
        if both.sum() < _LEAST_PAIRS or np.ptp(x) == 0 or weights.sum() < 2:
            return None
        slope = np.polyfit(x, other, 1, w=np.sqrt(weights) + 1e-9)[0]
        scatter = float(np.sqrt(np.cov(own - other, aweights=weights)))
        return (scatter / float(slope), "demands") if slope > 0 else None

    def at_median_capacities(self, plan: Plan) -> Observations:
        """The analyses, with each drawn capacity that alone makes a state at its median."""
        observed, log_ratios = self.observed, self.observed.log_ratios.copy()
        for index, name in enumerate(plan.states):
            if capacity := plan.sole_capacity(name):
                factors = self.drawn[capacity] / plan.models.capacities[capacity]
                log_ratios[:, index] += np.where(observed.zero(index), 0.0, np.log(factors))
        return replace(observed, log_ratios=log_ratios)

    def scatter(self, quantity: Quantity, intensity: Floats, **more: Any) -> Scatter:
        """The figure of a quantity against an intensity of each analysis."""
        values = quantity.values(self.observed)
        known = np.isfinite(values) & ~self.observed.zero(quantity.state)
        return Scatter(
            name=quantity.name,
            x=listed(intensity[known]),
            y=listed(values[known]),
            stopped=self.observed.stopped[known].tolist(),
            thresholds=quantity.thresholds,
            **more,
        )
