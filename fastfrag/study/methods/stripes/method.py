"""Multiple stripes: a set of motions at each of a few intensities, all analysed as one batch."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from fastfrag.errors import at_place
from fastfrag.fragility.curve import Fragility
from fastfrag.fragility.identifiability import beyond_stripes
from fastfrag.fragility.stripes import fit_analyses
from fastfrag.motions.scaling import check_scalable
from fastfrag.results import Curve, Figures, LimitStateResult
from fastfrag.solvers.analysis import Outcome
from fastfrag.study.keys.study import Study
from fastfrag.study.methods.base import Method
from fastfrag.study.methods.fitted.median_motion import UnderMedianMotion
from fastfrag.study.methods.fitted.points import Points
from fastfrag.study.methods.fitted.variations import numbered, variation_results
from fastfrag.study.methods.stripes.keys import StripesTable, TargetTable
from fastfrag.study.methods.stripes.loss_demands import demand_files, planned_components
from fastfrag.study.methods.stripes.losses import StripeAnalyses, loss_cases
from fastfrag.study.methods.stripes.motions import StripeSet, median_sets
from fastfrag.study.methods.stripes.planning import planned_stripes
from fastfrag.study.methods.stripes.remedies import with_remedies
from fastfrag.study.methods.stripes.summary import collapses, described_stripes, table_of_stripes
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.models import Realisation
from fastfrag.study.plan.plan import AnalysisSet, Plan
from fastfrag.study.session.findings import Findings, quantities
from fastfrag.study.session.session import Analysis, Session
from fastfrag.uncertainty.vectors import generator


@dataclass(frozen=True, eq=False)
class _Stripes(Points):
    outcomes: list[Outcome]
    seed: int

    def fragility(self, state: int, failed_exceed: bool) -> Fragility:
        exceeded = self.observed.exceeded(state, failed_exceed)
        return fit_analyses(
            self.intensity, exceeded, self.recordings, generator(self.seed, "bootstrap")
        )


class Stripes(Method):
    """Fits each limit state's counts by maximum likelihood. One stripe gives demands alone.

    Attributes
    ----------
    stripes, median_stripes
        Each level's motions; and its one median motion, if single variables are run under that.
    """

    name = "stripes"
    tables: ClassVar = {"stripes": StripesTable, "target": TargetTable | None}
    reads = frozenset(
        {"[loss]", "uncertainty.compare", "uncertainty.alone_under", "analysis.demand_model"}
    )

    def __init__(self, plan: Plan, inputs: Inputs, warnings: list[str]) -> None:
        study, self._components = plan.study, []
        self._table: StripesTable = study.table("stripes")
        self._target = _target_of(study)
        if study.loss is not None:
            with at_place("loss"):
                self._components = planned_components(plan, study.loss, warnings)
        with at_place("analysis.intensity"):
            check_scalable(plan.measure)
        self.stripes = planned_stripes(plan, inputs, self._table, self._target, warnings)
        self.median_stripes = []
        if study.uncertainty.alone_under == "median-motion" and plan.sets[-1].role == "alone":
            setting = self._target, plan.measure, plan.survey.periods[0], study.seed, plan.angle
            self.median_stripes = median_sets(self.stripes, *setting)
        sizes = [len(stripe.library) for each in plan.sets for stripe in self._stripes_of(each)]
        self.analyses = sum(sizes) * plan.models_per_motion

    @classmethod
    def own_settings(cls, study: Study) -> list[str]:
        return ["[target]"] if _target_of(study) else []

    def run(self, session: Session) -> Findings:
        plan, sets, repeats = session.plan, self.stripes, session.plan.models_per_motion
        levels = np.array([stripe.level for stripe in sets])
        numbers = np.repeat(np.arange(len(sets)), [len(s.library) * repeats for s in sets])
        own = np.concatenate([np.tile(s.intensity, repeats) for s in sets])
        recordings = numbered([name for s in sets for name in s.library.recordings * repeats])
        fitted = own if self._fits_each_motion(session) else levels[numbers]

        def analyse(purpose: AnalysisSet) -> _Stripes | UnderMedianMotion:
            stripes = self._stripes_of(purpose)
            observed, outcomes, drawn = session.analyse(_analyses(plan, stripes, purpose), purpose)
            if stripes is sets:
                return _Stripes(fitted, observed, recordings, drawn, outcomes, plan.study.seed)
            models = np.arange(len(stripes[0].library) * repeats)
            each = np.repeat(levels, models.size), observed, np.tile(models, len(sets))
            return UnderMedianMotion(*each, plan.study.seed, session.failed_exceed)

        if len(sets) == 1:
            found, curves, shares = analyse(plan.sets[0]), list[Curve](), list[Curve]()
            states = _states_without_fragility(session)
        else:
            found, states, curves, shares = variation_results(session, analyse)
        assert isinstance(found, _Stripes)
        if len(sets) > 1:
            states = with_remedies(session, found, states, levels, self._target is None)
        rows = table_of_stripes(session, sets, numbers, found.observed)
        for name, state in states.items():
            if state.median is not None:
                reached = np.array([row.exceeded[name] / row.analyses for row in rows])
                for warning in beyond_stripes(levels, reached):
                    session.warn(warning, name)
        scatters = [found.scatter(quantity, own) for quantity in quantities(plan.states)]
        figures = Figures(fragility=curves, deaggregation=shares, stripes=scatters)
        fallen, failed = collapses(session, found.observed, False), found.observed.failed
        analyses = StripeAnalyses(found.outcomes, levels, numbers, recordings, fallen, failed)
        losses = []
        if plan.study.loss is not None:
            losses = loss_cases(session, plan.study.loss, self._components, analyses)
        files = demand_files(plan, found.outcomes, numbers, fallen)
        motions = described_stripes(session, self._target, sets)
        return Findings(states, motions, figures, stripes=rows, losses=losses, files=files)

    def _stripes_of(self, purpose: AnalysisSet) -> list[StripeSet]:
        return (
            self.median_stripes if purpose.role == "alone" and self.median_stripes else self.stripes
        )

    def _fits_each_motion(self, session: Session) -> bool:
        """An unconditional set scatters about its level, which the hazard curve already counts."""
        if not any(s.target and s.target.condition is None for s in self.stripes):
            return False
        if self._table.fit_to is not None:
            return self._table.fit_to == "motion"
        if self._target is not None and self._target.spectrum == "unconditional":
            return True
        if session.plan.hazard is not None:
            session.warn(
                "The motions' intensities scatter about each stripe's level, and the fragility has "
                'that scatter in it; if the hazard curve has too, set stripes.fit_to = "motion"'
            )
        return False


def _target_of(study: Study) -> TargetTable | None:
    """The table of the stripes' spectrum, if they have one, with its motions settled."""
    table: TargetTable | None = study.table("target")
    if table is None or table.spectrum == "none":
        return None
    if table.motions != "records-or-artificial":
        return table
    return table.model_copy(
        update={"motions": "selected" if study.motions.records else "artificial"}
    )


def _analyses(plan: Plan, stripes: list[StripeSet], purpose: AnalysisSet) -> Iterator[Analysis]:
    models: list[Realisation] = []
    for index, each in enumerate(stripes):
        size, more = len(each.library), {"stripe": index + 1}
        # A motion that is in every stripe keeps its model, so the two are resampled together.
        if not models or each.target is not None:
            models = plan.models.hypercubes(size, plan.models_per_motion, index, purpose.drawn)
        for number, model in enumerate(models):
            row = number % size
            yield Analysis.of(each.library, row, each.intensity[row], model, each.scales[row], more)


def _states_without_fragility(session: Session) -> dict[str, LimitStateResult]:
    """The limit states of a single stripe, with a warning where more than demands is expected."""
    if session.plan.hazard is not None or session.one_of_several:
        session.warn(
            "One stripe gives demands, and no fragility or annual rate; those need two or more"
        )
    return {
        name: LimitStateResult(definition=str(state)) for name, state in session.plan.states.items()
    }
