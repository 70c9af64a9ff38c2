"""Subset simulation in 1,000 dimensions, against its floor and against OpenTURNS."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy.special import ndtri

import fastfrag
from benchmarks.timing import Result, median_seconds, peak_megabytes, require_agreement
from fastfrag.arrays import Floats

_DIMENSION, _PROBABILITY = 1000, 1e-6
_SAMPLES = 2000  # of a level


def _margin(x: Floats) -> Floats:
    return np.asarray(-ndtri(_PROBABILITY) - x.sum(axis=1) / np.sqrt(_DIMENSION))


def _ours() -> fastfrag.SubsetResult:
    return fastfrag.subset_simulation(_margin, _DIMENSION, samples=_SAMPLES)


def _floor(evaluations: int) -> None:
    rng, batch = np.random.Generator(np.random.SFC64(0)), np.empty((_SAMPLES // 10, _DIMENSION))
    for _ in range(evaluations // len(batch)):
        _margin(rng.standard_normal(out=batch))


def _openturns() -> float:
    import openturns as ot

    function = ot.PythonFunction(
        _DIMENSION, 1, func_sample=lambda x: _margin(np.asarray(x))[:, None]
    )
    # ot.Normal(1000) gives the same answer, but takes a minute and 16 GB.
    normals = ot.JointDistribution([ot.Normal()] * _DIMENSION)
    margin = ot.CompositeRandomVector(function, ot.RandomVector(normals))
    ot.RandomGenerator.SetSeed(0)
    sampling = ot.SubsetSampling(ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0), 2.0, 0.1)
    sampling.setMaximumOuterSampling(10)
    sampling.setBlockSize(_SAMPLES // 10)
    sampling.run()
    return float(sampling.getResult().getProbabilityEstimate())


def _require_near(name: str, found: float) -> None:
    """Require a result within a factor of three of the truth, as one run scatters by a third."""
    require_agreement(
        f"the log probability by {name} and the truth", abs(np.log(found / _PROBABILITY)), 1.1
    )


def _against_openturns(ours: float, quick: bool) -> Result:
    if find_spec("openturns") is None:
        return Result("subset-openturns", "OpenTURNS", None, {"skipped": "it is not installed"})
    theirs = _openturns()
    _require_near("OpenTURNS", theirs)
    seconds = median_seconds({"ours": _ours, "OpenTURNS": _openturns}, 1 if quick else 3)
    details = {"threads": 1, "seconds": seconds, "probability": {"ours": ours, "OpenTURNS": theirs}}
    return Result("subset-openturns", "OpenTURNS", seconds["OpenTURNS"] / seconds["ours"], details)


def run(quick: bool) -> list[Result]:
    """Time subset simulation of a linear limit state, whose own cost hides nothing."""
    found = _ours()
    _require_near("us", found.probability.value)
    calls: dict[str, Callable[[], object]] = {
        "ours": _ours,
        "floor": partial(_floor, found.evaluations),
    }
    seconds = median_seconds(calls, 7 if quick else 21)
    details = {"threads": 1, "seconds": seconds, "peak_mb": peak_megabytes(_ours)}
    ratio = seconds["floor"] / seconds["ours"]
    return [
        Result("subset", "its random numbers and limit state", ratio, details),
        _against_openturns(found.probability.value, quick),
    ]
