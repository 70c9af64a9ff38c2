"""The outputs that a risk model can have, and their values in a study's results."""

from collections.abc import Mapping
from itertools import pairwise

from fastfrag.design.evidence import ANNUAL_LOSS
from fastfrag.errors import InputError, suggestion
from fastfrag.results import LimitStateResult, LossCase
from fastfrag.study.methods.base import Method
from fastfrag.study.plan.plan import Plan
from fastfrag.uncertainty.estimate import Estimate


def rate_name(plan: Plan) -> str | None:
    """The quantity that gives a state's rate in a year, if any does."""
    of_events = plan.samples and plan.study.motions.event_rate
    return "annual_rate" if plan.hazard else "scenario_rate" if of_events else None


def outputs_of(plan: Plan, method: Method, state_costs: Mapping[str, float]) -> list[str]:
    """The names of a study's outputs, with those of its leading state first."""
    priced = plan.study.loss and "[loss]" in method.reads
    quantities = ["probability"] if plan.samples else []
    if plan.hazard:
        quantities.append("annual_rate")
    if not plan.samples:
        quantities.append("median")
    elif plan.study.motions.event_rate:
        quantities.append("scenario_rate")
    if unknown := [name for name in state_costs if name not in plan.states]:
        hint = suggestion(unknown[0], plan.states)
        raise InputError(f"state_costs: {unknown[0]!r} is not a limit state; {hint}")
    if state_costs and priced:
        raise InputError("state_costs: [loss] gives the loss already")
    if state_costs and rate_name(plan) is None:
        raise InputError("state_costs: a loss needs [hazard] or motions.event_rate")
    states = dict.fromkeys([plan.leading_state, *plan.states])
    names = [f"{state}.{quantity}" for state in states for quantity in quantities]
    return [*names, ANNUAL_LOSS] if state_costs or (priced and plan.hazard) else names


def cost_steps(plan: Plan, state_costs: Mapping[str, float]) -> dict[str, float]:
    """By each state's rate, what it adds to the cost of the next cheaper one, which it includes."""
    ordered = sorted(state_costs, key=state_costs.__getitem__)
    costs = pairwise([0.0, *(state_costs[name] for name in ordered)])
    return {f"{n}.{rate_name(plan)}": b - a for n, (a, b) in zip(ordered, costs, strict=True)}


def estimates_of(
    plan: Plan,
    states: Mapping[str, LimitStateResult],
    losses: list[LossCase],
    state_costs: Mapping[str, float],
) -> dict[str, Estimate]:
    """Each output's estimate. The states' intervals add up in the loss, as if in step."""
    found = {f"{name}.{q}": x for name, state in states.items() for q, x in state.intervals()}
    steps = cost_steps(plan, state_costs)
    if steps and steps.keys() <= found.keys():
        terms = [[step * end for end in found[name]] for name, step in steps.items()]
        found[ANNUAL_LOSS] = Estimate(*map(sum, zip(*terms, strict=True)))
    elif losses and losses[0].annual:
        found[ANNUAL_LOSS] = losses[0].annual
    return found
