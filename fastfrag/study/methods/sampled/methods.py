"""The methods that sample synthetic earthquakes, on the solver or on a corrected surrogate."""

from collections.abc import Callable
from typing import ClassVar

from fastfrag.errors import InputError, at_place
from fastfrag.risk.sampling.batches import corrected_risk
from fastfrag.risk.sampling.direct import importance_sampling, monte_carlo, subset_on_solver
from fastfrag.risk.sampling.forecast import Forecast, forecast_levels, forecast_pool
from fastfrag.risk.sampling.problem import Problem
from fastfrag.risk.sampling.training import TrainedSurrogate, train
from fastfrag.study.keys.study import Study
from fastfrag.study.keys.tables import LEAST_TRAINING, AnalysisTable
from fastfrag.study.methods.base import Method
from fastfrag.study.methods.sampled.findings import sampled_findings
from fastfrag.study.methods.sampled.keys import ImportanceTable, SubsetTable
from fastfrag.study.methods.sampled.problem import synthetic_problem
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.plan import Plan
from fastfrag.study.session.findings import Findings
from fastfrag.study.session.session import Session

_LEAST_CORRECTION = 8


class _Sampled(Method):
    """A method that spends the study's budget on synthetic earthquakes."""

    samples = aimed = True

    def __init__(self, plan: Plan, inputs: Inputs, warnings: list[str]) -> None:
        self.analyses = plan.study.analysis.sample_budget
        self.reads = frozenset({"motions.event_rate", "analysis.demand_model"})

    def _plan_a_surrogate(self, table: AnalysisTable, training: int, *reads: str) -> None:
        """Refuse a surrogate that cannot be trained, and note the settings that one uses."""
        self.reads |= {"sensitivity.sobol", *reads}
        self.trains_surrogate = True
        least = (table.training or LEAST_TRAINING) + _LEAST_CORRECTION
        if self.analyses < least:
            raise InputError(
                f"analysis.budget: must be at least {least} to train and correct a surrogate; it "
                f"is {self.analyses}"
            )
        if table.surrogate == "neural":
            from fastfrag_surrogates.neural_ensemble import refusal

            if cause := refusal(training):
                raise InputError(f"analysis.surrogate: {cause}")

    def _corrected(
        self, session: Session, forecast: Callable[[Problem, TrainedSurrogate], Forecast]
    ) -> Findings:
        """Train a surrogate, let it forecast, and spend the rest of the budget on correcting it."""
        study, problem = session.plan.study, synthetic_problem(session)
        trained = _trained(session, problem, study.analysis.first_batch)
        left, target = self.analyses - trained.analyses, study.analysis.target_cov
        risk = corrected_risk(problem, study.seed, forecast(problem, trained), left, target)
        return sampled_findings(session, problem, risk, risk.forecast.predictor)


class MonteCarlo(_Sampled):
    """Analyses as many samples of the prior as the budget allows."""

    name, aimed = "monte-carlo", False

    def run(self, session: Session) -> Findings:
        problem = synthetic_problem(session)
        risk = monte_carlo(problem, session.plan.study.seed, self.analyses)
        return sampled_findings(session, problem, risk, weights="equal")


class Importance(_Sampled):
    """Analyses samples of the given proposal, or of one that is adapted on a surrogate."""

    name = "importance"
    tables: ClassVar = {"importance": ImportanceTable}

    def __init__(self, plan: Plan, inputs: Inputs, warnings: list[str]) -> None:
        super().__init__(plan, inputs, warnings)
        self._table: ImportanceTable = plan.study.table("importance")
        self._table.sampler(plan.study.motions, 0)  # refused now, if it is to be
        if not self._table.proposal:
            self._plan_a_surrogate(plan.study.analysis, plan.study.analysis.training_size)

    @classmethod
    def own_settings(cls, study: Study) -> list[str]:
        return ["importance.proposal"] if study.table("importance").proposal else []

    def run(self, session: Session) -> Findings:
        study, problem = session.plan.study, synthetic_problem(session)
        if self._table.proposal:
            proposal = self._table.sampler(study.motions, problem.dimension)
            risk = importance_sampling(problem, study.seed, proposal, self.analyses)
            return sampled_findings(session, problem, risk, weights="given")
        trained = _trained(session, problem, study.analysis.training_size)
        left = self.analyses - trained.analyses
        risk = importance_sampling(problem, study.seed, trained.proposal, left)
        return sampled_findings(session, problem, risk, trained.predictor)


class Surrogate(_Sampled):
    """Trains a surrogate, predicts a pool of samples, and corrects the prediction."""

    name, joins_designs = "surrogate", True

    def __init__(self, plan: Plan, inputs: Inputs, warnings: list[str]) -> None:
        super().__init__(plan, inputs, warnings)
        self._plan_a_surrogate(
            plan.study.analysis, plan.study.analysis.first_batch, "analysis.target_cov"
        )

    def run(self, session: Session) -> Findings:
        seed, size = session.plan.study.seed, session.plan.study.analysis.pool

        def forecast(problem: Problem, trained: TrainedSurrogate) -> Forecast:
            return forecast_pool(problem, seed, trained.predictor, trained.proposal, size)

        return self._corrected(session, forecast)


class Subset(_Sampled):
    """Subset simulation on the solver, or on a surrogate that is then corrected."""

    name = "subset"
    tables: ClassVar = {"subset": SubsetTable}

    def __init__(self, plan: Plan, inputs: Inputs, warnings: list[str]) -> None:
        super().__init__(plan, inputs, warnings)
        table: SubsetTable = plan.study.table("subset")
        self._on_solver = table.on == "solver"
        if self._on_solver:
            # A chain's samples are near relatives, and would flatter a demand model's validation.
            self.reads -= {"analysis.demand_model"}
        else:
            self._plan_a_surrogate(
                plan.study.analysis, plan.study.analysis.first_batch, "analysis.target_cov"
            )
        with at_place("subset"):
            self._levels = table.settings(self.analyses)

    def run(self, session: Session) -> Findings:
        seed, levels = session.plan.study.seed, self._levels

        def forecast(problem: Problem, trained: TrainedSurrogate) -> Forecast:
            return forecast_levels(problem, seed, trained.predictor, levels)

        if not self._on_solver:
            return self._corrected(session, forecast)
        problem = synthetic_problem(session)
        risk = subset_on_solver(problem, seed, levels, self.analyses, session.failed_exceed)
        return sampled_findings(session, problem, risk)


def _trained(session: Session, problem: Problem, analyses: int) -> TrainedSurrogate:
    table, seed = session.plan.study.analysis, session.plan.study.seed
    scouts = min(table.pool // 4, 1000)
    return train(
        problem,
        seed,
        analyses,
        scouts,
        table.surrogate,
    )
