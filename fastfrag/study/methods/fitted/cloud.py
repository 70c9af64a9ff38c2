"""Cloud analysis: each motion as it is."""

from dataclasses import asdict, dataclass, field, replace
from itertools import product

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.fragility.cloud import LEAST_ANALYSES, CloudFit, extrapolation, fit_cloud
from fastfrag.fragility.curve import Fragility, NotIdentifiableError
from fastfrag.fragility.limit_states import LimitState
from fastfrag.fragility.ranking import rank_measures
from fastfrag.motions.library import Library
from fastfrag.results import Figures, RankedMeasure, Scatter, Variation
from fastfrag.study.candidates import candidates
from fastfrag.study.keys.study import Study
from fastfrag.study.methods.fitted.comparisons import at_median_capacities, fitted, variation
from fastfrag.study.methods.fitted.variations import Points, described, numbered, variation_results
from fastfrag.study.session.curves import curve, listed
from fastfrag.study.session.findings import Findings, Quantity, quantities
from fastfrag.study.session.session import Analysis, Session
from fastfrag.uncertainty.vectors import generator


@dataclass(frozen=True, eq=False)
class _Cloud(Points):
    study: Study
    states: list[LimitState]
    _fits: dict[tuple[int, bool], CloudFit] = field(default_factory=dict, init=False)

    def fit(self, state: int, failed_exceed: bool) -> CloudFit:
        if (state, failed_exceed) not in self._fits:
            demands = dict(self.states[state].thresholds)
            self._fits[state, failed_exceed] = fit_cloud(
                self.intensity,
                self.observed,
                state,
                failed_exceed=failed_exceed,
                recordings=self.recordings,
                rng=generator(self.study.seed, "bootstrap"),
                collapse=self.study.cloud.collapse,
                residual=any(name.startswith("residual_drift") for name in demands),
            )
        return self._fits[state, failed_exceed]

    def fragility(self, state: int, failed_exceed: bool) -> Fragility:
        return self.fit(state, failed_exceed).fragility


def run_cloud(session: Session) -> Findings:
    """Regress each limit state's ratio on the intensity."""
    plan, library = session.plan, session.plan.library
    assert library is not None
    cloud, states, curves, shares = variation_results(
        session, lambda *run: _analysed(session, library, plan.intensity, *run)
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
                session.warn(f"{name}: {warning}")
    each = quantities(plan.states)
    scatters = [_scatter(session, cloud, quantity) for quantity in each]
    scale = plan.study.motions.scale
    motions = described(session, library) + (
        f", scaled by {scale:g}." if scale != 1 else ", unscaled."
    )
    figures = Figures(fragility=curves, deaggregation=shares, clouds=scatters)
    ranking = _ranking(session, _repeated(session, library), cloud, each)
    for name, rows in _of_motions(session, cloud, ranking).items():
        states[name] = states[name].model_copy(
            update={"variations": rows + states[name].variations}
        )
    return Findings(states, motions, figures, ranking=ranking)


def _repeated(session: Session, library: Library) -> Library:
    """With a row for each analysis."""
    return library.subset(np.tile(np.arange(len(library)), session.plan.models_per_motion))


def _analysed(
    session: Session,
    library: Library,
    intensity: Floats,
    purpose: str,
    active: list[str],
    vertical: bool = True,
) -> _Cloud:
    plan, rows = session.plan, _repeated(session, library)
    models = plan.models.hypercubes(len(library), plan.models_per_motion, 0, active)
    intensity = np.tile(intensity, plan.models_per_motion)
    cases = (Analysis.of(rows, row, intensity[row], model) for row, model in enumerate(models))
    if not vertical:
        cases = (case._replace(motion=replace(case.motion, vertical=None)) for case in cases)
    observed, states = session.analyse(cases, purpose), list(plan.states.values())
    return _Cloud(intensity, observed, numbered(rows.recordings), plan.study, states)


def _of_motions(
    session: Session, own: _Cloud, ranking: dict[str, list[RankedMeasure]]
) -> dict[str, list[Variation]]:
    """Each state under each selection, with and without the vertical, and in its best measure."""
    plan, table = session.plan, session.plan.study.motions
    assert plan.library is not None
    selections = [(str(table.strongest_by), (plan.library, plan.intensity))]
    if plan.other_selection is not None:
        selections.append((table.other_ranking, plan.other_selection))
    ways = [table.vertical]
    if "without-vertical" in plan.study.cloud.compare:
        ways.append(False)
    clouds: dict[str, tuple[Library, _Cloud]] = {}
    for (by, motions), vertical in product(selections, ways):
        name = "with vertical" if vertical else "horizontal alone"
        if len(selections) > 1:
            name = f"strongest {by}s, {name}"
        cloud = _analysed(session, *motions, name, plan.models.names, vertical) if clouds else own
        clouds[name] = _repeated(session, motions[0]), cloud
    named = {
        str(m): m for m in candidates(plan.study.cloud.rank, plan.measure, plan.survey.periods)
    }
    found: dict[str, list[Variation]] = {}
    for quantity in quantities(plan.states):
        measures = [plan.measure] if len(clouds) > 1 else []
        if "best-measure" in plan.study.cloud.compare and quantity.name in ranking:
            measures.append(named[ranking[quantity.name][0].measure])
        for measure, (name, (library, cloud)) in product(dict.fromkeys(measures), clouds.items()):
            same, label = measure == plan.measure, f"{measure}, {measure.unit}"
            moved = cloud if same else replace(cloud, intensity=library.measure([measure])[:, 0])
            for state in quantity.thresholds:
                usable = bool((moved.intensity > 0).all())
                fit = fitted(session, moved, list(plan.states).index(state)) if usable else None
                more = {"kind": "motions", "measure": None if same else label}
                found.setdefault(state, []).append(
                    variation(session, name, fit, rated=same, **more)
                )
    return found


def _scatter(session: Session, cloud: _Cloud, quantity: Quantity) -> Scatter:
    values = quantity.scale * np.exp(cloud.observed.log_ratios[:, quantity.state])
    known = np.isfinite(values) & ~cloud.observed.zero(quantity.state)
    ends = np.array([cloud.intensity.min(), cloud.intensity.max()])
    try:
        fit = cloud.fit(quantity.state, session.failed_exceed)
    except NotIdentifiableError:
        fit = None
    return Scatter(
        name=quantity.name,
        x=listed(cloud.intensity[known]),
        y=listed(values[known]),
        stopped=cloud.observed.stopped[known].tolist(),
        thresholds=quantity.thresholds,
        line=fit and curve("fit", ends, quantity.scale * np.exp(fit.intercept) * ends**fit.slope),
        logistic=fit and fit.collapse,
    )


def _ranking(
    session: Session, library: Library, cloud: _Cloud, each: list[Quantity]
) -> dict[str, list[RankedMeasure]]:
    """Rank the candidates for each quantity, on the analyses that ended with a demand."""
    plan = session.plan
    measures = candidates(plan.study.cloud.rank, plan.measure, plan.survey.periods)
    kept = np.flatnonzero(~cloud.observed.stopped)
    if not measures or kept.size < LEAST_ANALYSES:
        return {}
    library = library.subset(kept)
    values = library.measure(measures, workers=session.machines.cores).T
    usable = {
        str(m): x
        for m, x in zip(measures, values, strict=True)
        if x.min() > 0 and np.ptp(np.log(x)) > 1e-9
    }
    known = [library.columns.get(key) for key in ("magnitude", "distance_km")]
    magnitude, distance = (x if x is not None and np.isfinite(x).all() else None for x in known)
    ranking, observed = {}, at_median_capacities(session, cloud.observed)[kept]
    for quantity in each:
        demand = np.exp(observed.log_ratios[:, quantity.state])
        rows = np.isfinite(demand) & ~observed.zero(quantity.state)
        if usable and rows.sum() >= LEAST_ANALYSES and np.ptp(demand[rows]) > 0:
            found = rank_measures(
                {name: x[rows] for name, x in usable.items()},
                demand[rows],
                magnitude=None if magnitude is None else magnitude[rows],
                distance_km=None if distance is None else distance[rows],
            )
            ranking[quantity.name] = [RankedMeasure(**asdict(rank)) for rank in found.ranks]
    return ranking
