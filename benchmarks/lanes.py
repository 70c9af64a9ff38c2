"""The use of the lanes in an IDA, whose rounds wait for each other, and in stripes."""

import tempfile
from contextlib import closing
from functools import partial
from itertools import pairwise

import numpy as np

import fastfrag
from benchmarks.timing import Result, median_seconds
from fastfrag.execution.compiled_engine import CompiledEngine
from fastfrag.execution.jobs import Job
from fastfrag.study.methods.fitted.ida import Ida
from fastfrag.study.plan.inputs import read_inputs, surveyed
from fastfrag.study.run.loading import load_study
from fastfrag.study.run.planning import planned
from fastfrag.threads import worker_count


def _analyse(engine: CompiledEngine, batches: list[list[Job]]) -> int:
    return sum(len(list(engine.analyse(("", job) for job in batch))) for batch in batches)


def run(quick: bool) -> list[Result]:
    """Repeat the example's analyses in their rounds, and as the one batch that stripes are."""
    settings = {"motions.count": 12 if quick else 44}
    with tempfile.TemporaryDirectory() as folder:
        table = fastfrag.run("braced-ida", folder, settings=settings).analyses_frame()
    inputs, workers = read_inputs(load_study("braced-ida", settings)), worker_count(None)
    with closing(CompiledEngine(workers)) as engine:
        plan, ida = planned(inputs, surveyed(inputs, engine))
        assert isinstance(ida, Ida)
        model, how = plan.models.median.model, plan.study.analysis.settings
        motions = [ida.library.motion(row) for row in range(len(ida.library))]
        pairs = zip(table.curve, table.scale, strict=True)
        jobs = [Job(model, motions[curve - 1].scaled(scale), how) for curve, scale in pairs]
        starts = [0, *(np.flatnonzero(np.diff(table.curve) < 0) + 1).tolist(), len(jobs)]
        rounds = [jobs[start:stop] for start, stop in pairwise(starts)]
        calls = {"rounds": rounds, "batch": [jobs]}
        seconds = median_seconds({k: partial(_analyse, engine, v) for k, v in calls.items()}, 3)
    details: dict[str, object] = {"threads": workers, "analyses": len(jobs), "rounds": len(rounds)}
    details["seconds"] = {name: round(value, 2) for name, value in seconds.items()}
    ratio = seconds["batch"] / seconds["rounds"]
    return [Result("ida-lanes", "the same analyses as one batch", ratio, details)]
