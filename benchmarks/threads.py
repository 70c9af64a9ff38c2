"""Two threads against one: on frames, on spectra, and on the motions of a pool."""

from collections.abc import Callable
from contextlib import closing
from functools import partial

import numpy as np

import fastfrag
from benchmarks import spectra
from benchmarks.frames import SETTINGS, strong_motions
from benchmarks.pools import described
from benchmarks.timing import Result, median_seconds, peak_megabytes, require_agreement
from fastfrag.arrays import Floats
from fastfrag.execution.compiled_engine import CompiledEngine
from fastfrag.execution.jobs import Job
from fastfrag.structures.braced.model import BracedFrame
from fastfrag.threads import worker_count

_BASELINE = "ourselves on one core"


def _frames(jobs: list[Job], workers: int) -> Floats:
    with closing(CompiledEngine(workers)) as engine:
        done = dict(engine.analyse((str(number), job) for number, job in enumerate(jobs)))
    return np.array([done[str(number)].demands["peak_drift"] for number in range(len(jobs))])


def _spectra(batch: Floats, workers: int) -> Floats:
    return fastfrag.response_spectrum(batch, spectra.DT, spectra.PERIODS, workers=workers).sd


def _pool(size: int, workers: int) -> Floats:
    return described(size, workers).features


def run(quick: bool) -> list[Result]:
    """Time two threads against one, whose results must be the same to the last bit."""
    if worker_count(None) < 2:
        return [Result("threads", _BASELINE, None, {"skipped": "there is only one core"})]
    frame, motions = BracedFrame().frame(), strong_motions(*((96, 5.8) if quick else (128, 6.8)))
    cases: dict[str, Callable[[int], Floats]] = {
        "threads": partial(_frames, [Job(frame, motion, SETTINGS) for motion in motions]),
        "threads-spectra": partial(_spectra, np.tile(spectra.records(128), (8, 1))),
        "threads-pool": partial(_pool, 1024 if quick else 4096),
    }
    results = []
    for name, case in cases.items():
        require_agreement(f"the results of {name}", float(np.abs(case(1) - case(2)).max()), 0)
        seconds = median_seconds(
            {"one": partial(case, 1), "two": partial(case, 2)}, 3 if quick else 5
        )
        details = {"threads": 2, "seconds": seconds, "peak_mb": peak_megabytes(partial(case, 2))}
        results.append(Result(name, _BASELINE, seconds["one"] / seconds["two"], details))
    return results
