"""A study's synthetic earthquakes, as a problem for the sampling methods."""

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.fragility.limit_states import Observations
from fastfrag.motions.features import WaveformFeatures
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import SyntheticLibrary
from fastfrag.motions.meter import Meter
from fastfrag.motions.synthesis.model import PARAMETERS
from fastfrag.motions.synthesis.series import synthesise
from fastfrag.risk.problem import Described, Problem
from fastfrag.study.schema import MotionsTable
from fastfrag.study.session import Case, Session
from fastfrag.threads import chunks, map_threads
from fastfrag.uncertainty.vectors import Vectors
from fastfrag.units import G

_MOTIONS_PER_TASK = 128
_USUAL_STRENGTH = 0.3  # g; a poor guess costs a surrogate some sharpness, and biases nothing


def earthquake(model: MotionsTable) -> str:
    """The event on which the model's probabilities are conditional."""
    low, high = model.magnitude_range
    return f"earthquake of magnitude {low:g}" + (f" to {high:g}" if high > low else "")


def synthetic_problem(session: Session) -> Problem:
    """Features tuned to the session's structure, and its solver.

    A vector holds the scenario's parameters, and then the variables of the model.
    """
    plan, models = session.plan, session.plan.models
    model, measure = plan.study.motions, plan.measure
    strength = G * (session.strength_g or _USUAL_STRENGTH)
    features = WaveformFeatures(round(plan.survey.periods[0], 3), strength, model.time_step)
    measures = [measure, *(Measure.named(n).at(plan.survey.periods) for n in ("Sa(T1)", "PGV"))]
    meter, size = Meter(measures, model.time_step), features.size

    def of_models(vectors: Vectors) -> Floats:
        return models.variables.correlated(vectors.parameters[:, len(PARAMETERS) :])

    def measured(vectors: Vectors) -> Floats:
        rows = np.empty((len(vectors), size + len(measures)))
        seconds = synthesise(model, vectors, component=1)
        for row, acceleration in zip(rows, synthesise(model, vectors), strict=True):
            acceleration *= model.scale
            second = model.scale * next(seconds)[None] if measure.paired else None
            row[:size], row[size:] = features(acceleration), meter(acceleration[None], second)[0]
        if not rows[:, size].min() > 0:
            raise InputError(f"a synthetic motion has a {measure} of zero; choose another measure")
        return rows

    def describe(vectors: Vectors) -> Described:
        session.progress.stage("Simulating motions")
        parts = [vectors[part] for part in chunks(len(vectors), _MOTIONS_PER_TASK)]
        rows = np.vstack(map_threads(measured, parts, session.workers))
        seen = np.hstack([rows[:, :size], of_models(vectors)])
        return Described(seen, rows[:, features.yielding].mean(axis=1), rows[:, size:])

    def analyse(vectors: Vectors, purpose: str) -> Observations:
        library = SyntheticLibrary(model, vectors, model.scale, vertical=model.vertical)
        intensity = library.measure([measure], workers=session.workers)[:, 0]
        cases = (
            Case.of(library, row, intensity[row], models.realise(normals, models.names))
            for row, normals in enumerate(of_models(vectors))
        )
        return session.analyse(cases, purpose)

    return Problem(len(PARAMETERS) + models.variables.size, session.states, describe, analyse)
