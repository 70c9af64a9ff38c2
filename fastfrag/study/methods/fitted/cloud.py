"""Cloud analysis: each motion as it is."""

from dataclasses import dataclass, field, replace
from itertools import product
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import AfterValidator, Field

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, at_place
from fastfrag.fragility.cloud import CloudFit, CollapseModel, extrapolation, fit_power_law
from fastfrag.fragility.curve import Fragility, NotIdentifiableError
from fastfrag.fragility.limit_states import LimitState
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import Library
from fastfrag.results import Figures, RankedMeasure, Scatter, Variation
from fastfrag.schema import OneOrMore, Spec
from fastfrag.study.keys.study import Study
from fastfrag.study.methods.base import Method
from fastfrag.study.methods.fitted.comparisons import fitted, variation
from fastfrag.study.methods.fitted.points import Points
from fastfrag.study.methods.fitted.ranking import MEASURE_GROUPS, candidates, ranking_of
from fastfrag.study.methods.fitted.variations import described, numbered, variation_results
from fastfrag.study.plan.build import NO_VERTICAL_MASS, ignores_verticals
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.library import motions_within_budget
from fastfrag.study.plan.plan import AnalysisSet, Plan
from fastfrag.study.session.curves import curve
from fastfrag.study.session.findings import Findings, Quantity, quantities
from fastfrag.study.session.session import Analysis, Session
from fastfrag.uncertainty.vectors import generator


def _measure_or_group(name: str) -> str:
    return name.lower() if name.lower() in MEASURE_GROUPS else str(Measure.named(name))


class CloudTable(Spec):
    """``[cloud]``."""

    collapse: CollapseModel = "auto"
    rank: Annotated[
        tuple[Annotated[str, AfterValidator(_measure_or_group)], ...],
        OneOrMore,
        Field(max_length=500),
    ] = ("usual",)
    compare: Annotated[
        tuple[Literal["without-vertical", "other-selection", "best-measure"], ...], OneOrMore
    ] = ()


@dataclass(frozen=True, eq=False)
class _Cloud(Points):
    seed: int
    collapse: CollapseModel
    states: list[LimitState]
    _fits: dict[tuple[int, bool], CloudFit] = field(default_factory=dict, init=False)

    def fit(self, state: int, failed_exceed: bool) -> CloudFit:
        if (state, failed_exceed) not in self._fits:
            demands = dict(self.states[state].thresholds)
            self._fits[state, failed_exceed] = fit_power_law(
                self.intensity,
                self.observed,
                state,
                failed_exceed=failed_exceed,
                recordings=self.recordings,
                rng=generator(self.seed, "bootstrap"),
                collapse=self.collapse,
                residual=any(name.startswith("residual_drift") for name in demands),
            )
        return self._fits[state, failed_exceed]

    def fragility(self, state: int, failed_exceed: bool) -> Fragility:
        return self.fit(state, failed_exceed).fragility


class Cloud(Method):
    """Regresses each limit state's ratio on the intensity.

    Attributes
    ----------
    selections
        The motions with their intensities, by the component that ranks them. The study's own
        selection comes first.
    """

    name = "cloud"
    tables: ClassVar = {"cloud": CloudTable}
    reads = frozenset({"uncertainty.compare", "analysis.demand_model"})

    def __init__(self, plan: Plan, inputs: Inputs, warnings: list[str]) -> None:
        self._table: CloudTable = plan.study.table("cloud")
        motions, compare = plan.study.motions, self._table.compare
        with at_place("cloud.rank"):
            self._candidates = candidates(self._table.rank, plan.measure, plan.survey)
        rankings, self._verticals = [str(motions.strongest_by)], [motions.vertical]
        if "without-vertical" in compare:
            if ignores_verticals(plan):
                raise InputError(f"cloud.compare: the {NO_VERTICAL_MASS}")
            if not motions.vertical:
                raise InputError("cloud.compare: without-vertical needs motions.vertical = true")
            self._verticals.append(False)
        if "other-selection" in compare:
            if motions.strongest is None:
                raise InputError("cloud.compare: other-selection needs motions.strongest")
            rankings.append("vertical" if motions.strongest_by == "horizontal" else "horizontal")
        # The first cloud is the study's own, which is run for each of the plan's sets.
        ways, models = len(self._verticals), plan.models_per_motion
        cost = models * (len(plan.sets) - 1 + ways * len(rankings))
        self.selections = {
            by: motions_within_budget(plan, inputs, cost, warnings, ranked_by=by) for by in rankings
        }
        sizes = [len(library) for library, _ in self.selections.values()]
        self.analyses = models * ((len(plan.sets) - 1) * sizes[0] + ways * sum(sizes))

    @classmethod
    def own_settings(cls, study: Study) -> list[str]:
        return ["cloud.compare"] if study.table("cloud").compare else []

    def run(self, session: Session) -> Findings:
        plan, (library, intensity) = session.plan, next(iter(self.selections.values()))
        cloud, states, curves, shares = variation_results(
            session, lambda purpose: self._analysed(session, library, intensity, purpose)
        )
        for index, (name, result) in enumerate(states.items()):
            warnings = extrapolation(cloud.observed.exceeded(index, session.failed_exceed))
            if zeros := int(cloud.observed.zero(index).sum()):
                warnings.append(
                    f"{zeros} demands are zero, which no power law gives, and enter the cloud as "
                    "upper bounds; stripes or an IDA suit it better"
                )
            if result.median is not None:
                for warning in warnings:
                    session.warn(warning, name)
        scatters = [_scatter(session, cloud, quantity) for quantity in quantities(plan.states)]
        figures = Figures(fragility=curves, deaggregation=shares, clouds=scatters)
        ranking = ranking_of(session, _repeated(plan, library), cloud, self._candidates)
        for name, rows in self._of_motions(session, cloud, ranking).items():
            rows += states[name].variations
            states[name] = states[name].model_copy(update={"variations": rows})
        scale = plan.study.motions.scale
        scaling = "unscaled" if scale == 1 else f"scaled by {scale:g}"
        motions = f"{described(session, library)}, {scaling}."
        return Findings(states, motions, figures, ranking=ranking)

    def _analysed(
        self,
        session: Session,
        library: Library,
        intensity: Floats,
        purpose: AnalysisSet,
        vertical: bool = True,
    ) -> _Cloud:
        plan, rows = session.plan, _repeated(session.plan, library)
        models = plan.models.hypercubes(len(library), plan.models_per_motion, 0, purpose.drawn)
        intensity = np.tile(intensity, plan.models_per_motion)
        analyses = (Analysis.of(rows, n, intensity[n], model) for n, model in enumerate(models))
        if not vertical:
            analyses = (x._replace(motion=replace(x.motion, vertical=None)) for x in analyses)
        batch = session.analyse(analyses, purpose)
        points = intensity, batch.observed, numbered(rows.recordings), batch.drawn
        return _Cloud(*points, plan.study.seed, self._table.collapse, session.states)

    def _of_motions(
        self, session: Session, own: _Cloud, ranking: dict[str, list[RankedMeasure]]
    ) -> dict[str, list[Variation]]:
        """Each state in each selection, with and without the vertical, and in its best measure."""
        plan, clouds = session.plan, dict[str, tuple[Library, _Cloud]]()
        for (by, motions), vertical in product(self.selections.items(), self._verticals):
            name = "with vertical" if vertical else "horizontal alone"
            if len(self.selections) > 1:
                name = f"strongest {by}s, {name}"
            purpose = AnalysisSet(name, "motions", plan.sets[0].drawn)
            cloud = self._analysed(session, *motions, purpose, vertical) if clouds else own
            clouds[name] = _repeated(plan, motions[0]), cloud
        named = {str(measure): measure for measure in self._candidates}
        found: dict[str, list[Variation]] = {}
        for quantity in quantities(plan.states):
            measures = [plan.measure] if len(clouds) > 1 else []
            if "best-measure" in self._table.compare and quantity.name in ranking:
                measures.append(named[ranking[quantity.name][0].measure])
            for measure, name in product(dict.fromkeys(measures), clouds):
                (library, cloud), same = clouds[name], measure == plan.measure
                if not same:
                    cloud = replace(cloud, intensity=library.measure([measure])[:, 0])
                more = {
                    "kind": "motions",
                    "measure": None if same else f"{measure}, {measure.unit}",
                }
                for state in quantity.thresholds:
                    index = list(plan.states).index(state)
                    fit = fitted(session, cloud, index) if (cloud.intensity > 0).all() else None
                    row = variation(session, name, fit, rated=same, **more)
                    found.setdefault(state, []).append(row)
        return found


def _repeated(plan: Plan, library: Library) -> Library:
    """The library with a row for each analysis."""
    return library.subset(np.tile(np.arange(len(library)), plan.models_per_motion))


def _scatter(session: Session, cloud: _Cloud, quantity: Quantity) -> Scatter:
    try:
        fit = cloud.fit(quantity.state, session.failed_exceed)
    except NotIdentifiableError:
        return cloud.scatter(quantity, cloud.intensity)
    ends = np.array([cloud.intensity.min(), cloud.intensity.max()])
    line = curve("fit", ends, quantity.scale * np.exp(fit.intercept) * ends**fit.slope)
    return cloud.scatter(quantity, cloud.intensity, line=line, logistic=fit.collapse)
