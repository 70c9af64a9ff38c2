"""A study's synthetic earthquakes, as a problem for the sampling methods."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple, Self

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.errors import InputError
from fastfrag.fragility.limit_states import LimitState, Observations
from fastfrag.motions.features import YIELDING, FeatureSet
from fastfrag.motions.intensity import Measure
from fastfrag.motions.meter import Meter
from fastfrag.motions.synthesis.model import PARAMETERS, scenarios
from fastfrag.motions.synthesis.series import by_length
from fastfrag.motions.synthesis.vertical import expected_spectra
from fastfrag.motions.turning import on_axes
from fastfrag.risk.sampling.problem import Problem, SampleFeatures
from fastfrag.study.keys.tables import MotionsTable
from fastfrag.study.plan.library import synthetic_library
from fastfrag.study.plan.plan import AnalysisSet, Plan
from fastfrag.study.session.features import feature_set
from fastfrag.study.session.session import Analysis, Session
from fastfrag.threads import chunks
from fastfrag.uncertainty.vectors import Vectors

_MOTIONS_PER_TASK = 256


class Subject(NamedTuple):
    """One design among several, with the ``inputs`` by which a surrogate tells them apart."""

    plan: Plan
    features: FeatureSet
    inputs: tuple[float, ...] = ()

    @classmethod
    def of(cls, session: Session, inputs: tuple[float, ...] = ()) -> Self:
        """The structure of a session."""
        return cls(session.plan, feature_set(session), inputs)


@dataclass(frozen=True)
class _FeatureSetup:
    """All that is needed to describe one subject's motions, on any machine."""

    model: MotionsTable
    features: FeatureSet
    measures: tuple[Measure, ...]


@lru_cache(maxsize=256)
def _meter(measures: tuple[Measure, ...], dt: float) -> Meter:
    return Meter(list(measures), dt)


def _measured(task: tuple[_FeatureSetup, Vectors]) -> SampleFeatures:
    setup, vectors = task
    model, features, measure = setup.model, setup.features, setup.measures[0]
    meter, upright = _meter(setup.measures, model.time_step), features.vertical_period is not None
    parts, measures = [], np.empty((len(vectors), len(setup.measures)))
    # Motions of one length are made and measured together, so that threads seldom wait for the GIL.
    components = 2 if measure.paired or upright else len(features.axes)
    for rows, pair in by_length(model, vectors, components):
        vertical = None
        if upright:
            spectra = expected_spectra(model, vectors[rows], pair, features.vertical_periods)
            vertical = model.scale * spectra
        for ground in pair:
            ground *= model.scale
        measures[rows] = meter(*pair)
        shaking = on_axes(pair, model.angle, vectors[rows]) if len(features.axes) == 2 else pair[:1]
        parts.append((rows, features.of_batch(model.time_step, shaking, vertical)))
    if not measures[:, 0].min() > 0:
        raise InputError(f"a synthetic motion has a {measure} of zero; choose another measure")
    places, found = map(np.concatenate, zip(*parts, strict=True))
    seen = found[np.argsort(places)]
    return SampleFeatures(seen, seen[:, YIELDING].mean(axis=1), measures)


def _feature_setup(subject: Subject) -> _FeatureSetup:
    plan = subject.plan
    others = [Measure.named(name).at(plan.survey.periods) for name in ("Sa(T1)", "PGV")]
    if plan.survey.horizontals == 2:
        others = [replace(each, component=plan.measure.component) for each in others]
    return _FeatureSetup(plan.study.motions, subject.features, (plan.measure, *others))


def _of_models(plan: Plan, vectors: Vectors) -> Floats:
    return plan.models.variables.correlated(vectors.parameters[:, len(PARAMETERS) :])


def _pulse_groups(model: MotionsTable, vectors: Vectors) -> dict[str, Booleans]:
    """The samples with a pulse and those without, if it is left to chance."""
    if model.pulse != "random":
        return {}
    parts = (vectors.parameters[part] for part in chunks(len(vectors), 100_000))
    pulse = np.concatenate([scenarios(model, part).pulse_amplitude > 0 for part in parts])
    return {"with_pulse": pulse, "without_pulse": ~pulse}


def with_like_features(subjects: Sequence[Subject]) -> Sequence[Subject]:
    """The subjects, without their sticks unless all have sticks of as many storeys."""
    if len({count for each in subjects for count in each.features.stick_storeys}) == 1:
        return subjects
    return [each._replace(features=each.features.without_sticks()) for each in subjects]


def synthetic_problem(session: Session, subjects: Sequence[Subject] = ()) -> Problem:
    """Features tuned to the session's structure, and its solver.

    A vector holds the scenario's parameters, and then the variables of the model. Several
    ``subjects`` take the samples in turn, by their numbers.
    """
    subjects = with_like_features(subjects or [Subject.of(session)])
    setups = [_feature_setup(subject) for subject in subjects]

    def by_design(vectors: Vectors) -> Iterator[tuple[int, Integers]]:
        owners = vectors.indices % len(subjects)
        return ((k, np.flatnonzero(owners == k)) for k in np.unique(owners).tolist())

    def of_motions(vectors: Vectors) -> SampleFeatures:
        session.progress.stage("Simulating motions")
        parts = [
            (k, rows[p])
            for k, rows in by_design(vectors)
            for p in chunks(rows.size, _MOTIONS_PER_TASK)
        ]
        found = session.machines.map(_measured, [(setups[k], vectors[rows]) for k, rows in parts])
        order = np.argsort(np.concatenate([rows for _, rows in parts]))
        columns = zip(*found, strict=True)
        return SampleFeatures(*(np.concatenate(column)[order] for column in columns))

    def describe(vectors: Vectors) -> SampleFeatures:
        content = hashlib.sha256(vectors.indices.tobytes() + vectors.parameters.tobytes()).digest()
        key = "described", repr(setups), vectors.seed, vectors.stream, content
        described = session.memo.get(key, lambda _: of_motions(vectors))
        more = np.empty((len(vectors), size + len(subjects[0].inputs)))
        for k, rows in by_design(vectors):
            more[rows, :size] = _of_models(subjects[k].plan, vectors[rows])
            more[rows, size:] = subjects[k].inputs
        return described._replace(features=np.hstack([described.features, more]))

    def analyses(design: int, vectors: Vectors) -> Iterator[Analysis]:
        plan = subjects[design].plan
        library, models = synthetic_library(plan, vectors), plan.models
        intensity = library.measure([plan.measure], workers=session.machines.cores)[:, 0]
        for row, normals in enumerate(_of_models(plan, vectors)):
            realisation = models.realise(normals, models.names)
            yield Analysis.of(library, row, intensity[row], realisation)._replace(design=design)

    def analyse(vectors: Vectors, label: str) -> Observations:
        each = {k: analyses(k, vectors[rows]) for k, rows in by_design(vectors)}
        owners = (vectors.indices % len(subjects)).tolist()
        purpose = AnalysisSet(label, "own", tuple(session.plan.models.names))
        observed, outcomes, _ = session.analyse((next(each[k]) for k in owners), purpose)
        if collapse is None:
            return observed
        return replace(observed, to_collapse=Observations.of(outcomes, [collapse]).log_ratios[:, 0])

    size = session.plan.models.variables.size
    plan, collapse = session.plan, None
    if "peak_drift" in plan.survey.demands and plan.survey.sways:
        collapse = LimitState((("peak_drift", plan.study.analysis.stop_drift),))
    aims = (
        partial(_pulse_groups, plan.study.motions),
        list(plan.states).index(plan.leading_state),
    )
    return Problem(len(PARAMETERS) + size, session.states, describe, analyse, *aims, collapse)
