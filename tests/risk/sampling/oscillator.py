"""A structure cheap enough for brute force: a lightly damped oscillator that softens as it yields.

It is none of the oscillators that the features use, and the most severe motions topple it.
"""

import numpy as np

from fastfrag.fragility.limit_states import LimitState, Observations
from fastfrag.motions.features import Axis, WaveformFeatures
from fastfrag.motions.synthesis.model import PARAMETERS, NearFaultModel
from fastfrag.motions.synthesis.series import synthesise
from fastfrag.motions.trimming import strong_samples
from fastfrag.risk.sampling.problem import Problem, SampleFeatures
from fastfrag.uncertainty.distributions import GutenbergRichter
from fastfrag_kernels.motions.yielding import yielding_peaks

MODEL = NearFaultModel(magnitude=GutenbergRichter(lower=6, upper=7.5, b=0.9), time_step=0.02)
LIMITS = np.array([0.06, 0.2])
_TOPPLED = 0.3
_PROPERTIES = np.tile([[2 * np.pi / 0.77], [0.02], [2.2], [-0.02]], 16)
_FEATURES = WaveformFeatures(Axis(0.7, 2.0), 0.02)


def _describe(vectors):
    features = np.array([_FEATURES(motion[None])[0] for motion in synthesise(MODEL, vectors)])
    return SampleFeatures(features, features[:, :16].mean(axis=1), np.exp(features[:, 23:24]))


def _analyse(vectors, purpose):
    peaks = np.empty((len(vectors), 2, 16))
    for peak, motion in zip(peaks, synthesise(MODEL, vectors), strict=True):
        yielding_peaks(motion[strong_samples(motion)], 0.02, 2, _PROPERTIES, peak)
    reached = np.minimum(peaks[:, 0, :1], _TOPPLED)
    return Observations(np.log(reached / LIMITS), reached[:, 0] == _TOPPLED, reached[:, 0] < 0)


STATES = [LimitState((("displacement", limit),)) for limit in LIMITS]
PROBLEM = Problem(len(PARAMETERS), STATES, _describe, _analyse)
