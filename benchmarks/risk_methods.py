"""The error of the chevron's collapse probability, against analyses and against time, by method.

An error is the c.o.v. that the run itself reports. A time is that of the whole study, with its
training and its pool.
"""

import tempfile
import time
from pathlib import Path
from typing import Any

import fastfrag
from benchmarks.timing import Result
from fastfrag.report.drawing import colour, house_style, set_log_ticks

FIGURE = Path("results/risk-methods.png")
_BASELINE = "the paper's proposal"
_METHODS: dict[str, dict[str, Any]] = {
    "Monte Carlo": {"analysis.method": "monte-carlo"},
    _BASELINE: {"analysis.method": "importance", "importance.proposal": "sonwani"},
    "subset simulation": {"analysis.method": "subset", "subset.on": "solver"},
    "Gaussian process": {},
    "neural ensemble": {"analysis.surrogate": "neural"},
}


def _point(settings: dict[str, Any]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        results = fastfrag.run("braced-chevron", folder, settings=settings)
    state = results.limit_states["collapse"]
    return {
        "analyses": results.analyses.total,
        "seconds": round(time.perf_counter() - start, 1),
        "probability": round(state.probability.value, 5) if state.probability else 0.0,
        "cov": round(state.cov or float("nan"), 3),
    }


def run(quick: bool) -> list[Result]:
    """Each method's result: the time that the baseline needs for its error, over its own time."""
    _point({"analysis.method": "monte-carlo", "analysis.budget": 8})  # loads the kernels
    points, budgets = {}, (200,) if quick else (300, 900)
    for name, settings in _METHODS.items():
        try:
            points[name] = [_point(settings | {"analysis.budget": size}) for size in budgets]
        except fastfrag.InputError:  # PyTorch is not installed
            continue
    _plot(points)
    cost = {name: each[-1]["seconds"] * each[-1]["cov"] ** 2 for name, each in points.items()}
    return [
        Result(
            f"risk-methods: {name}",
            _BASELINE,
            cost[_BASELINE] / cost[name] if name in cost else None,
            {"runs": points.get(name), "figure": str(FIGURE)},
        )
        for name in _METHODS
    ]


def _plot(points: dict[str, list[dict[str, float]]]) -> None:
    from matplotlib.figure import Figure

    with house_style():
        figure = Figure(figsize=(9, 3.8), layout="constrained")
        panels = zip(figure.subplots(1, 2, sharey=True), ("analyses", "seconds"), strict=True)
        for axes, key in panels:
            for index, (name, each) in enumerate(points.items()):
                x, y = ([point[k] for point in each] for k in (key, "cov"))
                axes.loglog(x, y, "o-", color=colour(index), label=name)
            axes.set_xlabel(key.capitalize())
            set_log_ticks(axes)
        figure.axes[0].set_ylabel("C.o.v. of the collapse probability")
        figure.legend(handles=figure.axes[0].lines, loc="outside upper center", ncols=5)
        FIGURE.parent.mkdir(exist_ok=True)
        figure.savefig(FIGURE, dpi=130)
