"""What cloud, stripes and IDA share: a fit of the drawn models, and its comparisons."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.fragility.curve import looseness
from fastfrag.fragility.limit_states import Observations
from fastfrag.motions.library import Library
from fastfrag.results import Curve, LimitStateResult
from fastfrag.study.methods.fitted.comparisons import Analysed, of_capacity, of_models
from fastfrag.study.methods.sampled.problem import earthquake
from fastfrag.study.session.findings import state_results
from fastfrag.study.session.session import Session

_NEARNESS = 1.0  # in the logarithm of the ratio
_LEAST_PAIRS = 5


_Analysed = TypeVar("_Analysed", bound=Analysed)


@dataclass(frozen=True, eq=False)
class Points:
    """Analyses that stand each for itself, as in a cloud or in stripes."""

    intensity: Floats
    observed: Observations
    recordings: Integers

    def dispersion_about(self, median: "Points", state: int) -> tuple[float, str] | None:
        """The scatter of the change in log demand near the state, over the demand's slope."""
        own, other = (
            np.where(
                p.observed.stopped | p.observed.zero(state), np.nan, p.observed.log_ratios[:, state]
            )
            for p in (self, median)
        )
        both = np.isfinite(own + other)
        x, own, other = np.log(self.intensity[both]), own[both], other[both]
        weights = np.exp(-0.5 * (other / _NEARNESS) ** 2)
        if both.sum() < _LEAST_PAIRS or np.ptp(x) == 0 or weights.sum() < 2:
            return None
        slope = np.polyfit(x, other, 1, w=np.sqrt(weights) + 1e-9)[0]
        scatter = float(np.sqrt(np.cov(own - other, aweights=weights)))
        return (scatter / float(slope), "demands") if slope > 0 else None


def variation_results(
    session: Session, analyse: Callable[[str, list[str]], _Analysed]
) -> tuple[_Analysed, dict[str, LimitStateResult], list[Curve], list[Curve]]:
    """Run each variation. Return the study's own, each state's result, and its two kinds of curve.

    ``analyse`` takes the name of the set of analyses, and the variables to draw.
    """
    plan = session.plan
    runs = {
        name: analyse(name if index else plan.method, active)
        for index, (name, active) in enumerate(plan.variations.items())
    }
    own = next(iter(runs.values()))
    states, curves, shares = state_results(session, own.fragility)
    for index, (name, result) in enumerate(states.items()):
        if result.median and result.beta:
            for warning in looseness(result.median.high / result.median.low, result.beta.high):
                session.warn(f"{name}: {warning}")
        rows = [*of_models(session, runs, index, name), *of_capacity(session, own, index, name)]
        states[name] = result.model_copy(update={"variations": rows})
    if "capacities" in plan.study.uncertainty.compare and not any(map(plan.sole_capacity, states)):
        session.warn("No limit state is one demand over one drawn capacity, so none is compared")
    return own, states, curves, shares


def numbered(recordings: list[str]) -> Integers:
    """A number for each recording."""
    return np.unique(recordings, return_inverse=True)[1]


def described(session: Session, library: Library) -> str:
    """The motions of a library, in words."""
    table = session.plan.study.motions
    if table.records is None:
        text = f"{len(library)} synthetic motions, each from one {earthquake(table)}"
        if table.vertical:
            text += ", with verticals by the ratio of Gülerce and Abrahamson (2011)"
    else:
        text = (
            f"{len(library)} horizontal components of {len(set(library.recordings))} recordings, "
        )
        text += "with their verticals" if table.vertical else "without their verticals"
    ranked = [f"the strongest by their {table.strongest_by} spectra"] if table.strongest else []
    return ", ".join([text, *ranked, *table.steps()])
