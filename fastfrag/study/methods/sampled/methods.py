"""The methods that sample synthetic earthquakes, on the solver or on a corrected surrogate."""

from collections.abc import Callable

from fastfrag.risk.sampling.direct import importance_sampling, monte_carlo, subset_on_solver
from fastfrag.risk.sampling.problem import Problem, Sampler
from fastfrag.risk.sampling.surrogate import (
    Forecast,
    corrected_risk,
    forecast_levels,
    forecast_pool,
)
from fastfrag.risk.sampling.training import TrainedSurrogate, train
from fastfrag.study.methods.sampled.findings import sampled_findings
from fastfrag.study.methods.sampled.problem import synthetic_problem
from fastfrag.study.session.findings import Findings
from fastfrag.study.session.session import Session


def run_monte_carlo(session: Session) -> Findings:
    """Analyse as many samples of the prior as the budget allows."""
    plan, problem = session.plan, synthetic_problem(session)
    return sampled_findings(session, problem, monte_carlo(problem, plan.study.seed, plan.analyses))


def run_importance(session: Session) -> Findings:
    """Analyse samples of the given proposal, or of one that is adapted on a surrogate."""
    study, problem = session.plan.study, synthetic_problem(session)
    trained = None if study.importance.proposal else _trained(session, problem)
    proposal = trained.proposal if trained else _given(session, problem)
    analyses = session.plan.analyses - (trained.analyses if trained else 0)
    risk = importance_sampling(problem, study.seed, proposal, analyses)
    return sampled_findings(session, problem, risk, trained)


def run_surrogate(session: Session) -> Findings:
    """Train, predict a pool, and correct it."""
    study = session.plan.study

    def forecast(problem: Problem, trained: TrainedSurrogate) -> Forecast:
        size = study.analysis.pool
        return forecast_pool(problem, study.seed, trained.predictor, trained.proposal, size)

    return _corrected(session, forecast)


def run_subset(session: Session) -> Findings:
    """Subset simulation on the solver, or on a surrogate that is then corrected."""
    plan, seed = session.plan, session.plan.study.seed
    settings = plan.study.subset.settings(plan.analyses)
    if plan.study.subset.on == "surrogate":
        return _corrected(session, lambda p, t: forecast_levels(p, seed, t.predictor, settings))
    problem = synthetic_problem(session)
    risk = subset_on_solver(problem, seed, settings, plan.analyses, session.failed_exceed)
    return sampled_findings(session, problem, risk)


def _given(session: Session, problem: Problem) -> Sampler:
    return session.plan.study.importance.sampler(session.plan.study.motions, problem.dimension)


def _trained(session: Session, problem: Problem) -> TrainedSurrogate:
    table, seed = session.plan.study.analysis, session.plan.study.seed
    scouts = min(table.pool // 4, 1000)
    return train(problem, seed, table.training_size, scouts, table.surrogate, table.target_cov)


def _corrected(
    session: Session, forecast: Callable[[Problem, TrainedSurrogate], Forecast]
) -> Findings:
    study, problem = session.plan.study, synthetic_problem(session)
    trained = _trained(session, problem)
    left, target = session.plan.analyses - trained.analyses, study.analysis.target_cov
    risk = corrected_risk(problem, study.seed, forecast(problem, trained), left, target)
    return sampled_findings(session, problem, risk, trained)
