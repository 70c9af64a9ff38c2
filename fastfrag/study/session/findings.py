"""From a method's estimates and fragility curves to the results for each limit state."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.fragility.curve import Fragility, NotIdentifiableError
from fastfrag.fragility.limit_states import LimitState, Observations
from fastfrag.results import (
    Curve,
    Estimates,
    Figures,
    LimitStateResult,
    LossCase,
    RankedMeasure,
    Sensitivity,
    Stripe,
    SurrogateSummary,
)
from fastfrag.risk.hazard.annual import BEYOND_ENDS, NOTED_EXTRAPOLATION, in_years, rate_of, risk_of
from fastfrag.risk.sampling.predictor import scale_groups
from fastfrag.study.plan.plan import Plan
from fastfrag.study.session.curves import curve
from fastfrag.study.session.session import Session
from fastfrag.uncertainty.estimate import Estimate


@dataclass(frozen=True)
class Findings:
    """What a method returns. ``files`` are further texts to write, by name."""

    limit_states: dict[str, LimitStateResult]
    motions: str
    figures: Figures
    probability_basis: str | None = None
    stripes: list[Stripe] = field(default_factory=list)
    ranking: dict[str, list[RankedMeasure]] = field(default_factory=dict)
    sensitivity: Sensitivity | None = None
    surrogates: list[SurrogateSummary] = field(default_factory=list)
    losses: list[LossCase] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Quantity:
    """A demand, or a ratio of several, with the limit states that are thresholds on it.

    Its value is ``scale`` times the ratio of the limit state numbered ``state``.
    """

    name: str
    state: int
    scale: float
    thresholds: dict[str, float] = field(default_factory=dict)

    def values(self, observed: Observations) -> Floats:
        """The quantity's value in each analysis."""
        return np.asarray(self.scale * np.exp(observed.log_ratios[:, self.state]))


def quantities(states: dict[str, LimitState]) -> list[Quantity]:
    """Group the limit states that differ only in scale."""
    found: dict[int, Quantity] = {}
    leaders = scale_groups(list(states.values()))
    for (name, state), (leader, log_factor) in zip(states.items(), leaders, strict=True):
        if leader not in found:
            plain = len(state.thresholds) == 1 and not state.capacities
            label, scale = state.thresholds[0] if plain else (None, 1.0)
            found[leader] = Quantity(label or f"{name} ratio", leader, scale)
        found[leader].thresholds[name] = float(f"{found[leader].scale * np.exp(log_factor):.10g}")
    return list(found.values())


def state_results(
    session: Session,
    fragility: Callable[[int, bool], Fragility],
    probability: Callable[[int, bool], Estimate] | None = None,
) -> tuple[dict[str, LimitStateResult], list[Curve], list[Curve]]:
    """Return each state's result, the fragility curves, and the deaggregations of their rates.

    Both callables take a state's number and whether failed analyses count as exceeding it.
    """
    plan, policy = session.plan, session.failed_exceed
    any_failed = session.counts().failed > 0
    results, fitted, shares, beyond = {}, {}, [], {}
    for index, (name, state) in enumerate(plan.states.items()):
        ways, more = {}, dict[str, Any]()
        for way in (True, False) if any_failed else (policy,):
            try:
                fit = fragility(index, way)
            except NotIdentifiableError as error:
                fit = None
                if way == policy:
                    session.warn(f"no fragility curve, since {error}", name)
                    more = dict(zip(("median_above", "median_below"), error.bounds, strict=True))
            ways[way] = estimates(plan, probability(index, way) if probability else None, fit)
            if way == policy and fit is not None:
                fitted[name] = fit
        if name in fitted and plan.hazard is not None:
            risk = risk_of(plan.hazard, fitted[name].best(), 1.0)
            for warning in risk.warnings:
                session.warn(warning, name)
            if risk.extrapolated_share > NOTED_EXTRAPOLATION:
                beyond[name] = risk.extrapolated_share
            more = {key: getattr(risk, key) for key in ("extrapolated_share", "closed_form_rate")}
            shares.append(curve(name, risk.intensity[:-1:4], risk.share_below[:-1:4]))
        results[name] = LimitStateResult(
            **dict(ways[policy]),
            **more,
            definition=str(state),
            target_rate=plan.study.hazard.target_rates.get(name) if plan.study.hazard else None,
            if_failed_exceeded=ways[True] if any_failed else None,
            if_failed_not_exceeded=ways[False] if any_failed else None,
        )
    if beyond:
        listed = ", ".join(f"{share:.0%} for {name}" for name, share in beyond.items())
        session.warn(f"Much {BEYOND_ENDS}: {listed}")
    return results, _fragility_curves(fitted), shares


def estimates(plan: Plan, probability: Estimate | None, fit: Fragility | None) -> Estimates:
    """All that follows from a probability and a fragility, either of which may be unknown."""
    values = {} if probability is None else {"probability": probability}
    if fit is not None:
        values |= {"median": fit.median, "beta": fit.beta}
    spans = {}
    if fit is not None and plan.hazard is not None and plan.study.hazard is not None:
        values["annual_rate"] = rate = rate_of(plan.hazard, fit)
        first, *others = plan.study.hazard.years
        values["probability_in_years"] = in_years(rate, first)
        spans = {f"{years:g}": in_years(rate, years) for years in others}
    return Estimates(**values, probability_in_other_years=spans)


def _fragility_curves(fitted: dict[str, Fragility]) -> list[Curve]:
    if not fitted:
        return []
    low = min(fit.medians[0] * np.exp(-3 * min(fit.betas[0], 1.0)) for fit in fitted.values())
    high = max(fit.medians[0] * np.exp(3 * min(fit.betas[0], 1.0)) for fit in fitted.values())
    intensity = np.geomspace(low, high, 160)
    return [curve(name, intensity, *fit.band(intensity)) for name, fit in fitted.items()]
