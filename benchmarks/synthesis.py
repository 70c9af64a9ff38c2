"""Near-fault synthesis against its floor: drawing the same noise, and one FFT pair."""

from collections import deque
from functools import partial

import numpy as np
from scipy import fft

from benchmarks.timing import Result, median_seconds, peak_megabytes, require_agreement
from fastfrag.motions.synthesis.model import PARAMETERS, NearFaultModel, scenarios
from fastfrag.motions.synthesis.series import layouts, synthesise
from fastfrag.uncertainty.vectors import Vectors, standard_normals


def _ours(model: NearFaultModel, vectors: Vectors) -> None:
    deque(synthesise(model, vectors), maxlen=0)


def _floor(counts: list[int], sizes: list[int]) -> None:
    """Draw the noise and transform it, with one generator, which is cheaper than one a motion."""
    rng = np.random.Generator(np.random.SFC64(0))
    for count, size in zip(counts, sizes, strict=True):
        fft.irfft(fft.rfft(rng.standard_normal(count), size), overwrite_x=True)


def run(quick: bool) -> list[Result]:
    """Time the synthesis of earthquakes from the paper's prior, pulses included."""
    model, vectors = NearFaultModel(), standard_normals(0, "sample", range(1000), len(PARAMETERS))
    _, counts, sizes = layouts(scenarios(model, vectors.parameters), model.time_step).T.tolist()
    made = [motion.size for motion in synthesise(model, vectors)]
    require_agreement("the motions' lengths", float(np.abs(np.subtract(made, sizes)).max()), 0)
    calls = {"ours": partial(_ours, model, vectors), "floor": partial(_floor, counts, sizes)}
    seconds = median_seconds(calls, 5 if quick else 21)
    details = {
        "threads": 1,
        "microseconds_per_motion": {name: 1e6 * time / len(made) for name, time in seconds.items()},
        "mean_samples": round(np.mean(made)),
        "peak_mb": peak_megabytes(calls["ours"]),
    }
    ratio = seconds["floor"] / seconds["ours"]
    return [Result("synthesis", "its noise and one FFT pair", ratio, details)]
