"""The time that the study's own process spends on an analysis: its key, store and progress."""

import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

import numpy as np

from benchmarks.frames_under_test import moment_frame
from benchmarks.timing import Result
from fastfrag.execution.analyser import Analyser
from fastfrag.execution.compiled_engine import CompiledEngine
from fastfrag.execution.jobs import Job
from fastfrag.execution.progress import Progress
from fastfrag.execution.store import Store
from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import Outcome, Settings


class _FreeSolver(CompiledEngine):
    """An engine whose analyses cost nothing, so that only the coordinator is timed."""

    def analyse(self, jobs: Iterable[tuple[str, Job]]) -> Iterator[tuple[str, Outcome]]:
        for key, job in jobs:
            yield key, Outcome("ok", {"peak_drift": float(job.motion.horizontal[0])})


def _microseconds(count: int) -> dict[str, float]:
    frame, settings, found = moment_frame(), Settings(), {}
    with tempfile.TemporaryDirectory() as folder, closing(Store(Path(folder, "store"))) as store:
        for name in ("new", "reused"):
            jobs = (
                Job(frame, Motion("", 0.01, np.full(64, k + 1.0)), settings) for k in range(count)
            )
            start = time.perf_counter()
            Analyser(_FreeSolver(1), store, Progress()).run(jobs)
            found[name] = 1e6 * (time.perf_counter() - start) / count
    return found


def run(quick: bool) -> list[Result]:
    """Compare the cost of an analysis in small and large studies. A ratio of 1 is a flat cost."""
    counts = (10_000, 50_000) if quick else (10_000, 100_000, 1_000_000)
    each = {count: _microseconds(count) for count in counts}
    details: dict[str, object] = {"threads": 1, "microseconds_per_analysis": each}
    ratio = each[counts[0]]["new"] / each[counts[-1]]["new"]
    return [Result("coordinator", f"its own cost an analysis at {counts[0]:,}", ratio, details)]
