"""Time and memory at ten times the records, the samples and the pool. A ratio of 1 is linear."""

from collections.abc import Callable
from functools import partial

import numpy as np

import fastfrag
from benchmarks import spectra
from benchmarks.pools import chevron
from benchmarks.timing import Result, median_seconds, peak_megabytes
from fastfrag.risk.sampling.forecast import forecast_pool
from fastfrag.risk.sampling.predictor import Predictor
from fastfrag.risk.sampling.proposal import Proposal
from fastfrag.uncertainty.vectors import standard_normals


def _grown(name: str, size: int, call: Callable[[int], object], rounds: int) -> Result:
    calls = {f"{count:,}": partial(call, count) for count in (size, 10 * size)}
    seconds = median_seconds(calls, rounds)
    peaks = {count: peak_megabytes(each) for count, each in calls.items()}
    small, large = seconds.values()
    details = {"threads": 1, "seconds": seconds, "peak_mb": peaks}
    return Result(f"growth-{name}", f"ten times {size:,}", 10 * small / large, details)


def run(quick: bool) -> list[Result]:
    """Measure the growth with each size. The case ``storeys`` does so for a frame's height."""
    ground = spectra.records(640)
    spectrum = partial(
        fastfrag.response_spectrum, dt=spectra.DT, periods=spectra.PERIODS, workers=1
    )
    results = [
        _grown("records", 64, lambda count: spectrum(ground[:count]), 5),
        _grown("samples", 400_000, lambda count: spectrum(np.ravel(ground)[:count]), 5),
    ]
    with chevron(1) as problem:
        vectors = standard_normals(0, "sample", range(16 if quick else 100), problem.dimension)
        seen = problem.describe(vectors).features, problem.analyse(vectors, "training")
        predictor = Predictor(problem.states, *seen, "gaussian-process")
        pool = partial(forecast_pool, problem, 0, predictor, Proposal.prior(problem.dimension))
        return [*results, _grown("pool", 400 if quick else 10_000, pool, 1)]
