"""Subset simulation in 1,000 dimensions, against its floor and against OpenTURNS."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy.special import ndtri

import fastfrag
from benchmarks.timing import Result, median_seconds, peak_megabytes, require_agreement
from fastfrag.arrays import Floats

_DIMENSION = 1000
#: A probability and the samples of a level. OpenTURNS takes half a minute even for the smaller.
_LARGE, _SMALL = (1e-6, 2000), (2e-3, 300)


def _margin(probability: float, x: Floats) -> Floats:
    return np.asarray(-ndtri(probability) - x.sum(axis=1) / np.sqrt(_DIMENSION))


def _ours(probability: float, samples: int) -> fastfrag.SubsetResult:
    return fastfrag.subset_simulation(partial(_margin, probability), _DIMENSION, samples=samples)


def _floor(probability: float, samples: int, evaluations: int) -> None:
    rng, batch = np.random.Generator(np.random.SFC64(0)), np.empty((samples // 10, _DIMENSION))
    for _ in range(evaluations // len(batch)):
        _margin(probability, rng.standard_normal(out=batch))


def _openturns(probability: float, samples: int) -> float:
    import openturns as ot

    function = ot.PythonFunction(
        _DIMENSION, 1, func_sample=lambda x: _margin(probability, np.asarray(x))[:, None]
    )
    margin = ot.CompositeRandomVector(function, ot.RandomVector(ot.Normal(_DIMENSION)))
    ot.RandomGenerator.SetSeed(0)
    sampling = ot.SubsetSampling(ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0), 2.0, 0.1)
    sampling.setMaximumOuterSampling(10)
    sampling.setBlockSize(samples // 10)
    sampling.run()
    return float(sampling.getResult().getProbabilityEstimate())


def _require_near(name: str, found: float, truth: float) -> None:
    """One run scatters by a third, so it must be within a factor of three."""
    require_agreement(
        f"the log probability by {name} and the truth", abs(np.log(found / truth)), 1.1
    )


def _against_openturns(quick: bool) -> Result:
    if quick or find_spec("openturns") is None:
        cause = "it is too slow for --quick" if quick else "it is not installed"
        return Result("subset-openturns", "OpenTURNS", None, {"skipped": cause})
    found: dict[str, float] = {}
    calls = {
        "ours": lambda: found.update(ours=_ours(*_SMALL).probability.value),
        "OpenTURNS": lambda: found.update(OpenTURNS=_openturns(*_SMALL)),
    }
    seconds = median_seconds(calls, 1)
    for name, value in found.items():
        _require_near(name, value, _SMALL[0])
    details = {"threads": 1, "seconds": seconds, "probability": found, "samples": _SMALL[1]}
    return Result("subset-openturns", "OpenTURNS", seconds["OpenTURNS"] / seconds["ours"], details)


def run(quick: bool) -> list[Result]:
    """The limit state is linear, so that its own cost hides nothing."""
    found = _ours(*_LARGE)
    _require_near("us", found.probability.value, _LARGE[0])
    calls: dict[str, Callable[[], object]] = {
        "ours": partial(_ours, *_LARGE),
        "floor": partial(_floor, *_LARGE, found.evaluations),
    }
    seconds = median_seconds(calls, 7 if quick else 21)
    details = {"threads": 1, "seconds": seconds, "peak_mb": peak_megabytes(calls["ours"])}
    ratio = seconds["floor"] / seconds["ours"]
    return [
        Result("subset", "its random numbers and limit state", ratio, details),
        _against_openturns(quick),
    ]
