"""Subset simulation in 1,000 dimensions, against its floor and against OpenTURNS."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import ndtri

import fastfrag
from benchmarks.timing import Result, median_seconds, peak_megabytes, require_agreement
from fastfrag.arrays import Floats

_DIMENSION, _SAMPLES, _CHAINS, _PROBABILITY = 1000, 2000, 200, 1e-6


def _margin(x: Floats) -> Floats:
    return np.asarray(-ndtri(_PROBABILITY) - x.sum(axis=1) / np.sqrt(_DIMENSION))


def _ours() -> fastfrag.SubsetResult:
    return fastfrag.subset_simulation(_margin, _DIMENSION, samples=_SAMPLES)


def _floor(evaluations: int) -> None:
    rng, batch = np.random.Generator(np.random.SFC64(0)), np.empty((_CHAINS, _DIMENSION))
    for _ in range(evaluations // _CHAINS):
        _margin(rng.standard_normal(out=batch))


def _openturns() -> Callable[[], float]:
    import openturns as ot

    function = ot.PythonFunction(
        _DIMENSION, 1, func_sample=lambda x: _margin(np.asarray(x))[:, None]
    )
    margin = ot.CompositeRandomVector(function, ot.RandomVector(ot.Normal(_DIMENSION)))

    def estimate() -> float:
        ot.RandomGenerator.SetSeed(0)
        sampling = ot.SubsetSampling(ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0), 2.0, 0.1)
        sampling.setMaximumOuterSampling(_SAMPLES // _CHAINS)
        sampling.setBlockSize(_CHAINS)
        sampling.run()
        return float(sampling.getResult().getProbabilityEstimate())

    return estimate


def run(quick: bool) -> list[Result]:
    """One run's probability scatters by a third, so each must be within a factor of three."""
    found = _ours()
    calls: dict[str, Callable[[], object]] = {
        "ours": _ours,
        "floor": partial(_floor, found.evaluations),
    }
    seconds, estimates = (
        median_seconds(calls, 7 if quick else 21),
        {"ours": found.probability.value},
    )
    try:
        peer = _openturns()
    except ImportError:
        pass
    else:
        timed = {"OpenTURNS": lambda: estimates.update(OpenTURNS=peer())}
        seconds |= median_seconds(timed, 1 if quick else 3)
    for name, value in estimates.items():
        require_agreement(
            f"the logarithms by {name} and the truth", abs(np.log(value / _PROBABILITY)), 1.1
        )
    details = {"threads": 1, "seconds": seconds, "probability": estimates}
    details |= {"evaluations": found.evaluations, "peak_mb": peak_megabytes(_ours)}
    beside = seconds["OpenTURNS"] / seconds["ours"] if "OpenTURNS" in seconds else None
    return [
        Result(
            "subset",
            "its random numbers and limit state",
            seconds["floor"] / seconds["ours"],
            details,
        ),
        Result("subset-openturns", "OpenTURNS", beside, {"threads": 1}),
    ]
