"""The regression of the demands on a motion's features and the structure's parameters."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.prediction.calibration import Calibration
from fastfrag_surrogates.grouped_process import GroupedProcess

#: The floor under a demand that is often nearly zero, as a share of its mean.
_FLOOR = 0.3
_LEAST_DEMAND = 1e-12
_LARGEST_LOG = 50.0  # keeps a wild extrapolation finite
VALIDATED_CONFIDENCE = 0.9


@dataclass(frozen=True)
class Demand:
    """A demand, which is regressed as the logarithm of its value plus a ``floor``.

    Attributes
    ----------
    largest
        The largest value in an analysis of the training that ran to its end.
    widest
        The largest standard deviation of a training analysis whose recording was left out. A larger
        one marks a motion as less like the training than any of the training's own.
    analyses, r_squared, rmse, coverage
        The validation on the analyses that ran to their end: of the logarithms, and of the 90%
        intervals of each half of the recordings when the other half has calibrated them.
    """

    name: str
    floor: float
    largest: float
    widest: float
    analyses: int
    r_squared: float
    rmse: float
    coverage: float


class Predicted(NamedTuple):
    """Predictions as motions by demands, and masks of the motions that they cannot be trusted for.

    A motion is ``unlike`` those of the training, or gives a demand ``beyond`` any that they gave.
    """

    median: Floats
    low: Floats
    high: Floats
    collapse_probability: Floats
    unlike: Booleans
    beyond: Booleans


@dataclass(frozen=True, eq=False)
class DemandRegression:
    """A process with an output for each of the ``demands``, and each one's calibration.

    ``collapse`` has the demand and its value at which an analysis ends, if that is known.
    """

    process: GroupedProcess
    demands: tuple[Demand, ...]
    calibrations: tuple[Calibration, ...]
    collapse: tuple[str, float] | None

    @classmethod
    def fitted(
        cls,
        inputs: Floats,
        demands: dict[str, Floats],
        stopped: Booleans,
        groups: Integers,
        collapse: tuple[str, float] | None,
    ) -> Self:
        """Fit to demands that are NaN if unknown, and lower bounds in analyses that ``stopped``."""
        values = np.column_stack(list(demands.values()))
        floors = np.array([_floor(name, each[~stopped]) for name, each in demands.items()])
        logs = np.log(values + floors)
        process = GroupedProcess().fit_groups(inputs, logs, stopped, groups.astype(np.float64))
        found, calibrations = [], []
        for column, name in enumerate(demands):
            mean, std = (each[:, column] for each in process.held_out_)
            ratios = (logs[:, column] - mean) / std
            exact = np.isfinite(ratios) & ~stopped
            # A bound above its prediction shows an error that is at least so large.
            shown = exact | (ratios > 0)
            calibrations.append(_calibrated(mean, ratios, groups, shown))
            within = np.zeros(len(ratios), dtype=bool)
            for half in (groups % 2 == 0, groups % 2 == 1):
                other = _calibrated(mean, ratios, groups, shown & ~half)
                reach = other.reach(VALIDATED_CONFIDENCE) * other.spread(mean, std)
                within |= half & (np.abs(ratios * std) <= reach)
            scores = process.validation_.r_squared[column], process.validation_.rmse[column]
            found.append(
                Demand(
                    name,
                    float(floors[column]),
                    float(values[exact, column].max()),
                    float(np.nanmax(std)),
                    int(exact.sum()),
                    *map(float, (*scores, within[exact].mean())),
                )
            )
        return cls(process, tuple(found), tuple(calibrations), collapse)

    def widened(self, factor: float) -> Self:
        """The regression with all its spreads multiplied by a factor."""
        each = (replace(x, factors=factor * x.factors) for x in self.calibrations)
        return replace(self, calibrations=tuple(each))

    def predict(self, inputs: Floats, features: int, confidence: float) -> Predicted:
        """Predict from inputs, whose first so many columns are the motions' ``features``."""
        means, stds = self.process.predict(inputs, True)
        ends, collapse = np.empty((3, *means.shape)), np.zeros(len(inputs))
        for column, demand in enumerate(self.demands):
            mean, calibration = means[:, column], self.calibrations[column]
            spread = calibration.spread(mean, stds[:, column])
            logs = mean + np.outer([0, -1, 1], calibration.reach(confidence) * spread)
            ends[..., column] = np.exp(np.minimum(logs, _LARGEST_LOG)) - demand.floor
            if self.collapse is not None and demand.name == self.collapse[0]:
                limit = np.log(self.collapse[1] + demand.floor)
                collapse = calibration.chance_above((limit - mean) / spread)
        median, low, high = np.maximum(ends, 0.0)
        state = self.process.state_
        scaled = (inputs - state["centre"]) / state["scale"]
        out_of_range = ((scaled < state["lowest"]) | (scaled > state["highest"]))[:, :features]
        unlike = out_of_range.any(axis=1) | (stds > [x.widest for x in self.demands]).any(axis=1)
        beyond = (median > [x.largest + 0.01 * x.floor for x in self.demands]).any(axis=1)
        return Predicted(median, low, high, collapse, np.asarray(unlike), np.asarray(beyond))


def _floor(name: str, finished: Floats) -> float:
    """A residual drift is often nearly zero, and its plain logarithm is then all noise."""
    if "residual" in name or np.nanmin(finished) <= _LEAST_DEMAND:
        return max(_FLOOR * float(np.nanmean(finished)), _LEAST_DEMAND)
    return _LEAST_DEMAND


def _calibrated(mean: Floats, ratios: Floats, groups: Integers, rows: Booleans) -> Calibration:
    return Calibration.of(mean[rows], ratios[rows], np.unique(groups[rows]).size)
