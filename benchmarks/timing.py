"""Timing rivals in turn, and the result of a case."""

import statistics
import time
import tracemalloc
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Result:
    """One comparison. ``ratio`` is the baseline's cost over ours, or None if it was skipped."""

    name: str
    baseline: str
    ratio: float | None
    details: Mapping[str, object] = field(default_factory=dict)


def median_seconds(calls: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """Time the calls in turn, round after round, so that the machine's noise hits all alike."""
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds):
        for name, call in calls.items():
            start = time.perf_counter()
            call()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(values) for name, values in times.items()}


def peak_megabytes(call: Callable[[], object]) -> float:
    """The most memory that Python and NumPy held at once during the call, beyond what they had."""
    tracemalloc.start()
    try:
        call()
        return round(tracemalloc.get_traced_memory()[1] / 1e6, 2)
    finally:
        tracemalloc.stop()


def require_agreement(what: str, error: float, tolerance: float) -> None:
    """A speed means nothing unless both sides compute the same thing."""
    if not error <= tolerance:
        raise RuntimeError(f"{what} differ by {error:.2g}, more than {tolerance:g}")
