"""One call of a risk model against the corrected estimate that it stands for."""

import tempfile
import time
from functools import partial

import numpy as np

import fastfrag
from benchmarks.timing import Result, median_seconds, peak_megabytes, require_agreement
from fastfrag.threads import worker_count

_RANGES = {
    "structure.yield_stress": {"lower": "280 MPa", "upper": "450 MPa"},
    "structure.bay_width": {"lower": 7.0, "upper": 10.0},
}
_DESIGN = [345.0, 9.144]


def run(quick: bool) -> list[Result]:
    """Time one call of a risk model against one corrected estimate.

    The break-even count is the number of estimates that cost as much as the training.
    """
    state = "peak_drift > 0.025" if quick else "peak_drift > 0.05 or brace_strain_ratio > 1"
    settings: dict[str, object] = {"limit_states": {"collapse": state}}
    settings |= {"analysis.budget": 80, "analysis.pool": 3000} if quick else {}
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        model = fastfrag.train_risk_model("braced-chevron", _RANGES, folder, settings=settings)
        trained = time.perf_counter()
        results = fastfrag.run(
            "braced-chevron", folder, settings=settings | model.settings(_DESIGN)
        )
        estimate, training = time.perf_counter() - trained, trained - start
    corrected, (low, high) = results.limit_states["collapse"].probability, model.interval(_DESIGN)
    assert corrected is not None
    reach = np.hypot(corrected.high - corrected.low, high - low) / 2
    require_agreement(
        "the model and the estimate", abs(model(_DESIGN) - corrected.value), 1.5 * reach
    )
    many = np.column_stack([np.linspace(low, high, 100_000) for low, high in model.bounds])
    call = median_seconds({"": partial(model, _DESIGN)}, 200)[""]
    details: dict[str, object] = {
        "threads": {"call": 1, "estimate": worker_count(None)},
        "seconds": {"call": call, "estimate": estimate, "training": training},
        "microseconds_a_design_in_a_batch": 10 * median_seconds({"": partial(model, many)}, 3)[""],
        "analyses": {"estimate": results.analyses.total, "training": model.analyses},
        "break_even_designs": int(np.ceil(training / (estimate - call))),
        "probability": {"model": model(_DESIGN), "estimate": corrected.value},
        "peak_mb": peak_megabytes(partial(model, many)),
    }
    return [Result("design-call", "one corrected estimate", estimate / call, details)]
