"""The chevron example's earthquakes, as the benchmarks of pools and surrogates take them."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fastfrag.risk.sampling.problem import Problem, SampleFeatures
from fastfrag.study.methods.sampled.problem import synthetic_problem
from fastfrag.study.run.loading import load_study
from fastfrag.study.run.runner import Runner
from fastfrag.uncertainty.vectors import standard_normals


@contextmanager
def chevron(workers: int | None) -> Iterator[Problem]:
    """The chevron example's sampling problem, with a store that is thrown away."""
    with tempfile.TemporaryDirectory() as folder, Runner(Path(folder), workers) as runner:
        session = runner.session(runner.prepare(load_study("braced-chevron")))
        yield synthetic_problem(session)


def described(size: int, workers: int) -> SampleFeatures:
    """Simulate so many motions, and find their features."""
    with chevron(workers) as problem:
        return problem.describe(standard_normals(0, "pool", range(size), problem.dimension))
