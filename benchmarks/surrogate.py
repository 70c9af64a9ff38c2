"""Our Gaussian process against SMT's kriging: the fit, and a million predictions."""

import time
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.pools import chevron
from benchmarks.timing import Result, peak_megabytes, require_agreement
from fastfrag.arrays import Floats
from fastfrag.threads import chunks
from fastfrag.uncertainty.vectors import standard_normals
from fastfrag_surrogates import GaussianProcess

_PREDICTIONS = 1_000_000

_Predict = Callable[[Floats], Floats]


def _ours(x: Floats, y: Floats) -> _Predict:
    return partial(GaussianProcess().fit(x, y).predict, return_std=False)


def _kriging(x: Floats, y: Floats) -> _Predict:
    """SMT's kriging, with noise as the data have, and to its favour one start in place of ten."""
    from smt.surrogate_models import KRG

    model = KRG(print_global=False, eval_noise=True, corr="matern32", n_start=1)
    model.set_training_values(x, y)
    with warnings.catch_warnings(action="ignore"):
        model.train()

    def predict(rows: Floats) -> Floats:
        return np.vstack([model.predict_values(rows[p]) for p in chunks(len(rows), 256)])[:, 0]

    return predict


def _data(count: int) -> tuple[Floats, Floats]:
    """The waveforms' features, and the log peak drift of the chevron frame where it stood."""
    with chevron(None) as problem:
        vectors = standard_normals(0, "sample", range(count), problem.dimension)
        observed = problem.analyse(vectors, "training")
        finished = ~observed.stopped
        return problem.describe(vectors).features[finished], observed.log_ratios[finished, 0]


def run(quick: bool) -> list[Result]:
    """Time the fit and the predictions. ``quick`` makes a fiftieth of those, and scales up."""
    try:
        import smt  # noqa: F401
    except ImportError:
        return [Result("surrogate", "SMT's kriging", None, {"skipped": "SMT is not installed"})]
    (x, y), size = _data(200 if quick else 400), 100 if quick else 200
    many = np.resize(x, (_PREDICTIONS // (50 if quick else 1), x.shape[1]))
    seconds, errors = {}, {}
    with threadpool_limits(1):
        _ours(x[:20], y[:20])(x)  # loads what it imports
        for name, fit in (("ours", _ours), ("SMT", _kriging)):
            start = time.perf_counter()
            predict, fitted = fit(x[:size], y[:size]), time.perf_counter()
            errors[name] = float(np.sqrt(np.mean((predict(x[size:]) - y[size:]) ** 2)))
            predict(many)
            scaled = (time.perf_counter() - fitted) * _PREDICTIONS / (len(many) + len(x) - size)
            seconds[name] = {"fit": fitted - start, "predictions": scaled}
    require_agreement("our error over SMT's and 1", errors["ours"] / errors["SMT"] - 1, 0.0)
    details = {
        "threads": 1,
        "training": f"{size} analyses by {x.shape[1]} features",
        "seconds": seconds,
        "rms_error": errors,
        "peak_mb": peak_megabytes(lambda: _ours(x[:size], y[:size])(many)),
    }
    ratio = sum(seconds["SMT"].values()) / sum(seconds["ours"].values())
    return [Result("surrogate", "SMT's kriging", ratio, details)]
