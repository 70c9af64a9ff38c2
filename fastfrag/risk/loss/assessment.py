"""The loss of a building at one intensity, from a table of its demands."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import stdtrit

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.risk.loss.components import DRIFT, RESIDUAL, Scatter
from fastfrag.risk.loss.demands import Demands, is_acceleration
from fastfrag.risk.loss.inventory import inventory
from fastfrag.risk.loss.outcome import FRACTILES, building_losses, demolition_chance
from fastfrag.risk.loss.repairs import simulate_repairs
from fastfrag.risk.loss.tables import LossFile
from fastfrag.uncertainty.estimate import Estimate
from fastfrag.uncertainty.vectors import generator
from fastfrag.units import G

if TYPE_CHECKING:
    import pandas as pd

_INFERENCE_BETA = 0.2  # of a residual drift about the one that its peak suggests


@dataclass(frozen=True, eq=False)
class Loss:
    """The loss at one intensity, in the currency of the costs.

    Attributes
    ----------
    mean
        Its 95% interval is that of having only so many analyses.
    by_group, by_storey
        The parts of the mean. Storey 0 holds demolition and collapse, and the last the roof.
    probabilities
        Of a demolition and of a collapse.
    damage
        By component, its mean share without damage and in each state, if the building stands.
    samples
        Of the total.
    """

    mean: Estimate
    fractiles: dict[float, float]
    by_group: dict[str, float]
    by_storey: dict[int, float]
    probabilities: dict[str, float]
    damage: dict[str, list[float]]
    samples: Floats
    warnings: list[str]

    def to_frame(self) -> "pd.DataFrame":
        """The mean by group."""
        import pandas as pd

        return pd.DataFrame(self.by_group.items(), columns=["group", "loss"])


def assess(given: LossFile, demands: Demands, warnings: list[str]) -> Loss:
    """Repairs, demolition and collapse together."""
    placed, drift = (
        inventory(given, given.storeys or demands.storeys, warnings),
        demands.largest(DRIFT),
    )
    collapsed = np.zeros(len(demands))
    if 2 in {key[2] for key in demands.columns} and {each.direction for each in placed} == {1}:
        warnings.append("No component is in direction 2, so its demands damage nothing")
    if given.collapse_drift is not None:
        if drift is None:
            raise InputError(f"collapse_drift: the demands have no {DRIFT}")
        collapsed = (drift > given.collapse_drift).astype(np.float64)
    if given.collapse_capacity is not None:
        if collapsed.all():
            raise InputError("collapse_drift: every analysis is beyond it")
        # The fragility then gives the collapses, and the rest describe a building that stands.
        warnings += [
            f"{collapsed.sum():.0f} analyses beyond collapse_drift are left out, since "
            "collapse_capacity gives the collapses"
        ] * bool(collapsed.any())
        demands = demands[collapsed == 0]
        collapsed = _collapse_chance(given, demands)
    repeats, rng = -(-given.realisations // len(demands)), generator(given.seed, "building loss")
    repairs = simulate_repairs(placed, demands, repeats, given.any_direction, given.seed)
    losses = building_losses(
        repairs, given, _demolition_chance(given, demands, warnings), collapsed, rng
    )
    each, storeys = losses.expected, dict[int, float]()
    for (_, storey), values in sorted(losses.parts.items(), key=lambda part: part[0][1]):
        storeys[storey] = storeys.get(storey, 0.0) + float(values.mean())
    error = (
        float(stdtrit(each.size - 1, 0.975) * each.std(ddof=1) / each.size**0.5)
        if each.size > 1
        else 0.0
    )
    mean, standing = float(each.mean()), 1 - collapsed + 1e-300
    return Loss(
        Estimate(mean, max(mean - error, 0.0), mean + error),
        dict(zip(FRACTILES, np.quantile(losses.samples, FRACTILES).tolist(), strict=True)),
        {group: float(values.mean()) for group, values in losses.by_group().items()},
        storeys,
        {name: float(chance.mean()) for name, chance in losses.chances.items()},
        {
            name: np.average(p, axis=0, weights=standing).tolist()
            for name, p in repairs.damage.items()
        },
        losses.samples.ravel(),
        warnings,
    )


def _collapse_chance(given: LossFile, demands: Demands) -> Floats:
    kind, capacity = str(given.collapse_demand).upper(), given.collapse_capacity
    if (values := demands.largest(kind)) is None or capacity is None:
        raise InputError(f"collapse_demand: the demands have no {kind}")
    size = G if is_acceleration(kind) else 1.0
    return Scatter(size=capacity.beta).reached(values / (size * capacity.median))


def _demolition_chance(given: LossFile, demands: Demands, warnings: list[str]) -> Floats:
    """Without residual drifts, a ``yield_drift`` infers them from the peaks as FEMA P-58 does."""
    residual, peak = demands.largest(RESIDUAL), demands.largest(DRIFT)
    if not given.demolition:
        return np.zeros(len(demands))
    if given.replacement_cost is None:
        warnings += ["Without replacement_cost, no demolition is counted"] * (residual is not None)
    elif residual is not None:
        if given.yield_drift is not None:
            warnings.append("The demands have residual drifts, so yield_drift is not used")
        return demolition_chance(given, residual)
    elif given.yield_drift is None or peak is None:
        warnings.append(
            "No demolition is counted, since there are no residual drifts and no yield_drift"
        )
    else:
        beyond = peak - given.yield_drift
        residual = np.where(
            peak < 4 * given.yield_drift,
            0.3 * np.maximum(beyond, 0),
            beyond - 2 * given.yield_drift,
        )
        wider = given.model_copy(
            update={"demolition_beta": float(np.hypot(given.demolition_beta, _INFERENCE_BETA))}
        )
        return demolition_chance(wider, residual)
    return np.zeros(len(demands))
