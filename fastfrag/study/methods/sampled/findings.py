"""From a weighted pool of synthetic earthquakes to the results, whichever method drew it."""

from dataclasses import replace

import numpy as np

from fastfrag.arrays import Booleans
from fastfrag.fragility.curve import Fragility
from fastfrag.results import (
    Curve,
    Exceedance,
    Figures,
    Scatter,
    Sensitivity,
    SurrogateSummary,
)
from fastfrag.risk.sampling.pool import Event, effective_size
from fastfrag.risk.sampling.predictor import Predictor
from fastfrag.risk.sampling.problem import Problem
from fastfrag.risk.sampling.regression import floored
from fastfrag.risk.sampling.surrogate import SurrogateRisk
from fastfrag.study.methods.fitted.variations import turning_of
from fastfrag.study.methods.sampled.fragilities import Risk, fragility_of, lognormal_misfit
from fastfrag.study.methods.sampled.sensitivity import sensitivity, sobol
from fastfrag.study.methods.sampled.states import Weighting, state_details
from fastfrag.study.session.curves import curve, listed
from fastfrag.study.session.findings import Findings, Quantity, quantities, state_results
from fastfrag.study.session.session import Session
from fastfrag.threads import one_blas_thread
from fastfrag.uncertainty.vectors import generator
from fastfrag_surrogates.validation import Validation

_LEAST_OF_FLOOR = 0.03
_LEAST_GIVEN = 5  # effective samples, for a probability given a pulse or none


@one_blas_thread()
def sampled_findings(
    session: Session,
    problem: Problem,
    risk: Risk,
    predictor: Predictor | None = None,
    weights: Weighting = "adapted",
) -> Findings:
    """Each state's probability and fragility, and what the report shows of how they came about."""
    plan, policy, motions = session.plan, session.failed_exceed, session.plan.study.motions
    states, curves, shares = state_results(
        session,
        lambda state, way: _fragility(session, risk, Event(state, way)),
        lambda state, way: risk.probability(Event(state, way)),
    )
    groups = {
        name: rows
        for name, rows in problem.groups(risk.pool.vectors).items()
        if effective_size(risk.pool.weights.values[rows]) >= _LEAST_GIVEN
    }
    for index, (name, result) in enumerate(states.items()):
        details = state_details(session, risk, name, Event(index, policy), groups, weights)
        states[name] = result.model_copy(update=details)
    each, lead = quantities(plan.states), Event(list(states).index(plan.leading_state), policy)
    figures = Figures(
        exceedance=[_exceedance(session, risk, q, lead, groups.get("without_pulse")) for q in each],
        fragility=curves,
        deaggregation=shares,
        predictions=[_predictions(risk, q) for q in each if isinstance(risk, SurrogateRisk)],
        convergence=_convergence(session, risk, lead),
        event_hazard=_event_hazard(risk, motions.event_rate) if motions.event_rate else None,
    )
    event = motions.event
    source = f"each from one {event}, on site class {motions.site_class}{turning_of(plan)}"
    return Findings(
        states,
        f"Synthetic near-fault motions, {source}.",
        figures,
        f"per {event}",
        sensitivity=_sensitivity(session, problem, risk, predictor, lead),
        surrogates=_surrogates(risk, predictor, each) if predictor else [],
    )


def _fragility(session: Session, risk: Risk, event: Event) -> Fragility:
    plan = session.plan
    fit = fragility_of(risk, event, generator(plan.study.seed, "fragility"))
    reported = event.failed_exceed == session.failed_exceed
    if reported and (missed := lognormal_misfit(risk, event, fit, plan.hazard)):
        session.warn(
            f"a lognormal curve fits the samples poorly, since {missed}. The probability does "
            "not rest on the curve, but the median, the dispersion and the annual rate do; an "
            "analysis.intensity that follows this demand more closely usually fits better",
            list(plan.states)[event.state],
        )
    return fit


def _exceedance(
    session: Session, risk: Risk, quantity: Quantity, lead: Event, calm: Booleans | None
) -> Exceedance:
    """A demand's curve, also joined with the leading state if that has this demand and others."""
    marks, plan = list(quantity.thresholds.values()), session.plan
    others = dict(session.states[lead.state].thresholds)
    limit = others.pop(quantity.name, None)
    top = max(1.5 * max(marks), limit if limit and others else 0)
    values = np.unique([*np.geomspace(min(marks) / 2, top, 30), *marks])
    if "drift" in quantity.name and quantity.name in plan.survey.demands:
        values = values[values <= plan.study.analysis.stop_drift]
    events = [
        replace(lead, state=quantity.state, log_factor=np.log(x / quantity.scale)) for x in values
    ]
    kinds = {"": events}
    if limit and others:
        kinds[f"or {plan.leading_state}"] = [replace(event, also=lead.state) for event in events]
    groups = {"": None} | ({} if calm is None else {"given no pulse": calm})
    lines = [
        curve(
            ", ".join(filter(None, (kind, group))) or quantity.name,
            values,
            *np.transpose([risk.probability(event, given) for event in each]),
        )
        for kind, each in kinds.items()
        for group, given in groups.items()
    ]
    return Exceedance(curve=lines[0], variants=lines[1:], thresholds=quantity.thresholds)


def _convergence(session: Session, risk: Risk, lead: Event) -> Curve:
    spent, estimates = zip(*risk.convergence(lead), strict=True)
    before = session.counts().total - spent[-1]
    return curve(session.plan.leading_state, np.add(spent, before), *np.transpose(estimates))


def _event_hazard(risk: Risk, rate: float) -> Curve:
    """The annual rate of each intensity, as far up as ten samples show it."""
    order = np.argsort(-risk.pool.measures[:, 0])
    intensity, weights = risk.pool.measures[order, 0], risk.pool.weights.values[order]
    levels = np.geomspace(intensity[min(10, order.size) - 1], intensity[-1], 40)
    rows = np.unique(np.searchsorted(-intensity, -levels * (1 - 1e-12), side="right") - 1)[::-1]
    above = np.minimum(np.cumsum(weights)[rows] / order.size, 1.0)
    return curve("the study's earthquakes", intensity[rows][above > 0], rate * above[above > 0])


def _sensitivity(
    session: Session, problem: Problem, risk: Risk, predictor: Predictor | None, lead: Event
) -> Sensitivity | None:
    plan = session.plan
    found = sensitivity(plan, risk.pool, plan.leading_state, risk.predicted(lead))
    if found is None:
        if plan.study.sensitivity.model_fields_set:
            session.warn("too few samples reach it to show its sensitivity", plan.leading_state)
    elif predictor and plan.study.sensitivity.sobol:
        indices = sobol(plan, problem, predictor, lead.state)
        found = found.model_copy(update={"sobol": indices})
    return found


def _surrogates(risk: Risk, predictor: Predictor, each: list[Quantity]) -> list[SurrogateSummary]:
    summaries, outside = [], risk.forecast.outside() if isinstance(risk, SurrogateRisk) else None
    for quantity in each:
        model, share = predictor.models[quantity.state].surrogate, None
        if outside is not None:
            failing = risk.pool.weights.values * risk.predicted(Event(quantity.state))
            share = float(failing @ outside / max(failing.sum(), 1e-300))
        scores = {name: float(values[0]) for name, values in vars(model.validation_).items()}
        summaries.append(
            SurrogateSummary(
                quantity=quantity.name,
                kind=model.kind,
                analyses=len(predictor.features),
                outside_share=share,
                **scores,
            )
        )
    return summaries


def _predictions(risk: SurrogateRisk, quantity: Quantity) -> Scatter:
    """The correcting analyses against what the surrogate predicted before it saw them."""
    state = quantity.state
    known = np.flatnonzero(np.isfinite(risk.observed.log_ratios[:, state]))
    analysed, stopped = risk.observed.log_ratios[known, state], risk.observed.stopped[known]
    unseen = risk.unseen.of_rows(known)
    predicted, scores = unseen.log_ratio(state), None
    if np.unique(analysed[~stopped]).size > 2:
        values = floored(analysed, unseen.floors[:, state])
        mean, std = unseen.mean[:, [state]], unseen.std[:, [state]]
        scores = Validation.of(values[:, None], stopped[:, None], mean, std)
    # What lies far under a floor is as good as zero, and would stretch the logarithmic axes.
    least = _LEAST_OF_FLOOR * unseen.floors[:, state].max(initial=0.0)
    return Scatter(
        name=quantity.name,
        x=listed(quantity.scale * np.maximum(np.exp(predicted), least)),
        y=listed(quantity.scale * np.maximum(np.exp(analysed), least)),
        stopped=stopped.tolist(),
        thresholds=quantity.thresholds,
        r_squared=scores and float(scores.r_squared[0]),
        coverage=scores and float(scores.coverage[0]),
    )
