"""Each analysis's chance of a collapse, and of a demolition if the building stands."""

from collections.abc import Iterable

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.risk.loss.components import DRIFT, RESIDUAL, Scatter
from fastfrag.risk.loss.demands import COLLAPSED, Demands
from fastfrag.risk.loss.tables import ANY_DIRECTION, CapacityRule, LossFile, LossSettings
from fastfrag.risk.loss.units import dimension
from fastfrag.units import G

_INFERENCE_BETA = 0.2  # of a residual drift about the one that its peak suggests


def demolition_chance(settings: LossSettings, demands: Demands) -> Floats:
    """The chance of a demolition under the demands' own residual drifts, or zero without any."""
    residuals = demands.of_kind(RESIDUAL).values()
    if not (settings.demolition and residuals):
        return np.zeros(len(demands))
    median, beta = settings.demolition_drift, settings.demolition_beta
    return _reached(residuals, median, beta, settings.demolition_rule)


def demolition_in_file(given: LossFile, demands: Demands, warnings: list[str]) -> Floats:
    """The chance of a demolition. Without residual drifts, a ``yield_drift`` infers them."""
    measured, never = demands.of_kind(RESIDUAL), np.zeros(len(demands))
    if not given.demolition:
        return never
    if given.replacement_cost is None:
        if measured:
            warnings.append("Without replacement_cost, no demolition is counted")
        return never
    if measured:
        if given.yield_drift is not None:
            warnings.append("The demands have residual drifts, so yield_drift is not used")
        return demolition_chance(given, demands)
    inferred = _inferred_residuals(given, demands, warnings)
    if not inferred:
        warnings.append(
            "No demolition is counted, since there are no residual drifts and no yield_drift"
        )
        return never
    beta = float(np.hypot(given.demolition_beta, _INFERENCE_BETA))
    return _reached(inferred, given.demolition_drift, beta, given.demolition_rule)


def collapses_in_file(
    given: LossFile, demands: Demands, warnings: list[str]
) -> tuple[Demands, Floats]:
    """The analyses that count, and the chance that each is a collapse."""
    marked = demands.collapsed
    beyond = np.zeros(len(demands), dtype=np.bool_)
    if given.collapse_drift is not None:
        drift = demands.largest(DRIFT)
        if drift is None:
            raise InputError(f"collapse_drift: the demands have no {DRIFT}")
        beyond = drift > given.collapse_drift
    if given.replacement_cost is None:
        if marked.any():
            warnings.append(
                f"{marked.sum()} analyses are marked as collapses, but without replacement_cost "
                "they cost only their repairs"
            )
        return demands, np.zeros(len(demands))
    kind = (given.collapse_demand or "").upper()
    # A fragility on the mark is how pelicun is told of it, and adds nothing to the mark itself.
    if given.collapse_capacity is None or kind == COLLAPSED:
        return demands, (marked | beyond).astype(np.float64)
    # The fragility gives the collapses, and the other analyses describe a building that stands.
    if (marked | beyond).all():
        raise InputError(
            "collapse_capacity: every analysis is beyond collapse_drift or marked as a collapse, "
            "so none describes a building that stands"
        )
    for rows, cause in ((beyond, "beyond collapse_drift"), (marked & ~beyond, "that collapsed")):
        if rows.any():
            warnings.append(
                f"{rows.sum()} analyses {cause} are left out, since collapse_capacity gives the "
                "collapses"
            )
    standing = demands[~(marked | beyond)]
    columns = standing.of_kind(kind)
    if not columns:
        raise InputError(f"collapse_demand: the demands have no {kind}")
    # pelicun has one capacity in a spectral acceleration, and it meets that of direction 1.
    if given.collapse_rule == "each" and kind.startswith("SA") and (0, 1) in columns:
        columns = {(0, 1): columns[0, 1]}
    size = G if dimension(kind) == "acceleration" else 1.0
    median, beta = size * given.collapse_capacity.median, given.collapse_capacity.beta
    return standing, _reached(columns.values(), median, beta, given.collapse_rule)


def _reached(demands: Iterable[Floats], median: float, beta: float, rule: CapacityRule) -> Floats:
    """The chance that any demand reaches a lognormal capacity.

    Under the rule ``largest`` all meet one capacity, and under ``each`` an independent one each.
    """
    ratios, capacity = np.array(list(demands)) / median, Scatter(size=beta)
    if rule == "largest":
        return capacity.reached(ratios.max(axis=0))
    return np.asarray(1 - np.prod(1 - capacity.reached(ratios), axis=0))


def _inferred_residuals(given: LossFile, demands: Demands, warnings: list[str]) -> list[Floats]:
    """FEMA P-58's residual drift for each peak drift whose direction has a yield drift."""
    yield_drifts = {str(name): drift for name, drift in (given.yield_drift or {}).items()}
    residuals, without = [], set()
    for (_, direction), peak in demands.of_kind(DRIFT).items():
        at_yield = yield_drifts.get(str(direction), yield_drifts.get(ANY_DIRECTION))
        if at_yield is None:
            without.add(direction)
            continue
        beyond = peak - at_yield
        residuals.append(
            np.where(peak < 4 * at_yield, 0.3 * np.maximum(beyond, 0), beyond - 2 * at_yield)
        )
    if residuals:
        warnings.extend(
            f"Direction {direction} has no yield_drift, so its drifts lead to no demolition"
            for direction in sorted(without)
        )
    return residuals
