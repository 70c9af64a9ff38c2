"""A study's losses: at each stripe, and in a year."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.fragility.resampling import Bootstrap
from fastfrag.results import Interval, LossCase, StripeLoss
from fastfrag.risk.loss.annual import annual_weights
from fastfrag.risk.loss.components import RESIDUAL
from fastfrag.risk.loss.outcome import FRACTILES, Losses, building_losses, demolition_chance
from fastfrag.risk.loss.repairs import simulate_repairs
from fastfrag.risk.loss.steel_columns import with_columns
from fastfrag.risk.loss.tables import LossTable
from fastfrag.solvers.analysis import Outcome
from fastfrag.study.loss_demands import demands_of, storeys_of, web_slenderness
from fastfrag.study.plan import Plan
from fastfrag.study.session import Session
from fastfrag.uncertainty.vectors import generator

_NOTED_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class StripeAnalyses:
    """``collapsed`` leaves out the analyses that failed before they had collapsed."""

    outcomes: Sequence[Outcome]
    stripe: Integers
    recordings: Integers
    collapsed: Booleans
    failed: Booleans


def loss_cases(session: Session, table: LossTable, analyses: StripeAnalyses) -> list[LossCase]:
    """One for each model of the columns. They share all their random numbers."""
    plan, seed = session.plan, session.plan.study.seed
    session.progress.stage("Simulating losses")
    reached = [outcome.demands for outcome in analyses.outcomes]
    demands = demands_of(plan, reached)
    repeats = -(-table.realisations // int(np.bincount(analyses.stripe).min()))
    others = simulate_repairs(plan.components, demands, repeats, table.any_direction, seed)
    residual = demands.largest(RESIDUAL)
    demolished = demolition_chance(table, np.zeros(len(demands)) if residual is None else residual)
    bootstrap, cases = Bootstrap.over(analyses.recordings, generator(seed, "bootstrap")), []
    for name in dict.fromkeys(table.columns):
        repairs = others
        if name != "none":
            rng = generator(seed, "columns")
            repairs = with_columns(others, table, name, web_slenderness(plan), reached, rng)
        ways = {}
        for way in {session.failed_exceed} | ({True, False} if analyses.failed.any() else set()):
            fallen = (analyses.collapsed | (analyses.failed & way)).astype(np.float64)
            losses = building_losses(
                repairs, table, demolished, fallen, generator(seed, "building loss")
            )
            ways[way] = _case(plan, name, losses, analyses.stripe, bootstrap)
        both = (
            {"if_failed_exceeded": ways[True].annual, "if_failed_not_exceeded": ways[False].annual}
            if len(ways) > 1
            else {}
        )
        cases.append(ways[session.failed_exceed].model_copy(update=both))
    _warn_of_ends(session, table, cases[0])
    return cases


def _case(
    plan: Plan, name: str, losses: Losses, stripe: Integers, bootstrap: Bootstrap
) -> LossCase:
    levels = np.array([each.level for each in plan.stripes])
    member, expected = (
        (stripe[:, None] == np.arange(levels.size)).astype(np.float64),
        losses.expected,
    )

    def mean(values: Floats) -> Floats:
        return np.asarray(values @ member / member.sum(axis=0))

    def interval(values: Floats) -> Interval:
        value, low, high = bootstrap.replicates.interval(values)
        return Interval(value=value, low=max(low, 0.0), high=high)

    counts = bootstrap.each(lambda n: np.hstack([n * expected @ member, n @ member]))
    totals, sizes = np.split(counts, 2, axis=1)
    means = np.where(sizes > 0, totals / np.maximum(sizes, 1), mean(expected))
    groups = {group: mean(values) for group, values in losses.by_group().items()}
    parts = {key: mean(values) for key, values in losses.parts.items() if key[1]}
    stripes = [
        StripeLoss(
            level=level,
            mean=interval(means[:, k]),
            fractiles={p: np.quantile(losses.samples[stripe == k], p) for p in FRACTILES},
            by_group={group: values[k] for group, values in groups.items()},
            by_group_and_storey={
                group: [
                    parts[group, n][k] if (group, n) in parts else 0.0
                    for n in range(1, storeys_of(plan) + 2)
                ]
                for group in dict.fromkeys(group for group, _ in parts)
            },
            **{event: mean(chance)[k] for event, chance in losses.chances.items()},
        )
        for k, level in enumerate(levels.tolist())
    ]
    if plan.hazard is None:
        return LossCase(columns=name, stripes=stripes)
    weights = annual_weights(plan.hazard, levels, means)
    return LossCase(
        columns=name,
        stripes=stripes,
        annual=interval(np.sum(weights * means, axis=1)),
        annual_by_group={group: float(weights[0] @ values) for group, values in groups.items()},
    )


def _warn_of_ends(session: Session, table: LossTable, case: LossCase) -> None:
    hazard, first, last = session.plan.hazard, case.stripes[0], case.stripes[-1]
    if hazard is None or case.annual is None:
        return
    rates, noted = (
        hazard.rate_at(np.array([first.level, last.level])),
        _NOTED_SHARE * case.annual.value,
    )
    if first.mean.value * rates[0] > noted:
        session.warn(
            "The annual loss leaves out intensities below the lowest stripe, where the loss is "
            "not yet small; add a lower one"
        )
    if (table.replacement_cost - last.mean.value) * rates[1] > noted:
        session.warn(
            "The annual loss takes intensities beyond the highest stripe to cost no more than it "
            "does, which may be too little; add a higher one"
        )
