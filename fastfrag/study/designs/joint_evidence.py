"""Evidence on many designs from one corrected surrogate, which takes the design as an input."""

from collections.abc import Iterator, Sequence

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.design.evidence import ANNUAL_LOSS, Evidence, OutputEstimate
from fastfrag.design.keys import table_of
from fastfrag.design.optimise_table import TrainingTable
from fastfrag.risk.sampling.batches import corrected_risk
from fastfrag.risk.sampling.forecast import forecast_pool
from fastfrag.risk.sampling.groups import GroupRisks
from fastfrag.risk.sampling.pool import Event
from fastfrag.risk.sampling.surrogate import SurrogateRisk
from fastfrag.risk.sampling.training import TrainedSurrogate, train
from fastfrag.study.designs.outputs import cost_steps
from fastfrag.study.methods.base import Method
from fastfrag.study.methods.sampled.problem import Subject, synthetic_problem, with_like_features
from fastfrag.study.methods.sampled.states import warn_of_blind_spot
from fastfrag.study.run.runner import Prepared
from fastfrag.study.session.session import Session
from fastfrag.threads import one_blas_thread
from fastfrag.uncertainty.vectors import generator

#: The tables whose keys change a sample's response, and not what is asked of it.
_TABLES = ("structure", "motions", "hazard")
_BUDGETS, _POOLS = 4, 3  # the study's own, for the first round
_MOST_TRAINING, _MOST_SCOUTS = 200, 2000


def can_join(table: TrainingTable, method: Method) -> bool:
    """Whether a study's method and its variables allow one surrogate for all designs."""
    tables = {table_of(key) for key in table.variables}
    return method.joins_designs and tables <= set(_TABLES)


def likeness(prepared: Prepared) -> object:
    """What designs must have in common."""
    plan = prepared.plan
    response = plan.survey.horizontals, plan.survey.demands
    return prepared.engine.identity, response, plan.models.variables.size, plan.states


class JointEvidence:
    """Each round has a pool and a correction of its own, and the surrogate learns from them all."""

    def __init__(self, table: TrainingTable, method: Method) -> None:
        self._table, self._rounds = table, 0
        self._first_budget = table.budget or _BUDGETS * method.analyses
        self._trained: TrainedSurrogate | None = None
        self._stick_storeys: tuple[int, ...] = ()
        #: The correcting analyses of each design in the last round.
        self.draws = 0.0

    def budget(self, refining: bool) -> int:
        """The number of analyses in the first round, or in a later one."""
        return self._first_budget // 2 if refining else self._first_budget

    def gather(
        self, designs: Floats, subjects: Sequence[Subject], session: Session
    ) -> list[Evidence]:
        """The evidence of one round on the designs, each of which is one of the ``subjects``."""
        plan, problem = session.plan, synthetic_problem(session, subjects)
        seed = int(generator(plan.study.seed, "risk model", self._rounds).integers(2**31))
        analyses = self.budget(self._rounds > 0)
        pool = (self._table.pool or _POOLS * plan.study.analysis.pool) // (2 if self._rounds else 1)
        # A design without a pushover changes its round's features, which needs a new surrogate.
        storeys = with_like_features(subjects)[0].features.stick_storeys
        if self._trained is None or storeys != self._stick_storeys:
            self._stick_storeys = storeys
            size, scouts = min(analyses // 5, _MOST_TRAINING), min(pool // 4, _MOST_SCOUTS)
            self._trained = train(problem, seed, size, scouts, plan.study.analysis.surrogate)
            analyses -= self._trained.analyses
        forecast = forecast_pool(problem, seed, *self._trained[:2], max(pool, 50 * len(designs)))
        risk = corrected_risk(problem, seed, forecast, analyses)
        self._trained = self._trained._replace(predictor=risk.forecast.predictor)
        for state, name in enumerate(plan.states):
            warn_of_blind_spot(session, risk, name, state)
        self._rounds, self.draws = self._rounds + 1, analyses / len(designs)
        with one_blas_thread():
            return list(map(Evidence, designs, self._readings(risk, subjects, session)))

    def _readings(
        self, risk: SurrogateRisk, subjects: Sequence[Subject], session: Session
    ) -> Iterator[dict[str, OutputEstimate]]:
        groups = [risk.pool.vectors.indices % len(subjects) == k for k in range(len(subjects))]
        states = {
            name: GroupRisks(risk, Event(index, session.failed_exceed), groups)
            for index, name in enumerate(session.plan.states)
        }
        for k, (plan, *_) in enumerate(subjects):
            found = {}
            for name, shares in states.items():
                found[f"{name}.probability"] = chance = np.array(shares.probability(k))
                if events := plan.study.motions.event_rate:
                    found[f"{name}.scenario_rate"] = events * chance
                if plan.hazard and (rate := shares.annual_rate(k, plan.hazard)):
                    found[f"{name}.annual_rate"] = np.array(rate)
            steps = cost_steps(plan, self._table.state_costs)
            if steps and steps.keys() <= found.keys():
                found[ANNUAL_LOSS] = np.sum([step * found[n] for n, step in steps.items()], axis=0)
            yield {name: OutputEstimate(*values.tolist()) for name, values in found.items()}
