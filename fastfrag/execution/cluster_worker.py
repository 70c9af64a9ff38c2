"""What runs on a cluster's worker. It reads no file of the study's machine."""

import contextlib
import hashlib
import multiprocessing
import pickle
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import fastfrag
import fastfrag_kernels
from fastfrag.errors import ClusterError, InputError
from fastfrag.execution.engines import open_engine
from fastfrag.execution.jobs import Job
from fastfrag.solvers.analysis import Outcome
from fastfrag.solvers.own.parcel import Parcel, moved
from fastfrag.structures.own_model import OwnModel

Batch: TypeAlias = list[tuple[str, Job]]


@dataclass(frozen=True)
class Setup:
    """The solver that a study needs. ``own`` is the user's function with its files."""

    solver: str
    timeout: float
    identity: str
    own: Parcel | None = None
    demands: tuple[str, ...] = ()

    @property
    def key(self) -> object:
        """Setups with one key can share a solver."""
        return self.identity, self.timeout, self.own and self.own.model.code.digest, self.demands


class _Bench:
    """A solver for one task at a time. OpenSees is in a process of its own, as on one machine."""

    def __init__(self, setup: Setup) -> None:
        # Dask's workers are daemons, and Python lets no daemon start a process.
        if setup.solver != "compiled" and multiprocessing.parent_process() is not None:
            multiprocessing.current_process().daemon = False
        with contextlib.ExitStack() as stack:
            self._engine = open_engine(setup.solver, 1, setup.timeout)
            self._folder = Path(stack.enter_context(tempfile.TemporaryDirectory("-fastfrag")))
            stack.callback(self._engine.close)
            if setup.own is not None:
                self._try(setup.own)
            if self._engine.identity != setup.identity:
                raise ClusterError(
                    f"a worker has {self._engine.identity}, but the study has {setup.identity}; "
                    "install the same OpenSeesPy, and keep a function's files in its folder"
                )
            self.close = stack.pop_all().close

    def analyse(self, batch: Batch) -> list[tuple[str, Outcome]]:
        return list(self._engine.analyse((key, self._here(job)) for key, job in batch))

    def _try(self, own: Parcel) -> None:
        own.unpack(self._folder)
        try:
            self._engine.survey(moved(own.model, self._folder))
        except InputError as error:
            raise ClusterError(
                f"a worker cannot run the function: {error}; it gets only the files that Python "
                "reads in the function's folder"
            ) from None

    def _here(self, job: Job) -> Job:
        own = isinstance(job.model, OwnModel) and moved(job.model, self._folder)
        return replace(job, model=own) if own else job


_idle: dict[object, list[_Bench]] = {}
_busy: set[_Bench] = set()
_lock = threading.Lock()


@cache
def version() -> str:
    """A hash of the installed code, since two checkouts may have one version number."""
    folders = (Path(str(package.__file__)).parent for package in (fastfrag, fastfrag_kernels))
    sources = sorted(path.read_text("utf-8") for each in folders for path in each.rglob("*.py"))
    return hashlib.sha256("".join(sources).encode()).hexdigest()


def fastfrag_task(wanted: str, call: bytes, *shared: Any) -> Any:
    """Run a pickled call. Dask shows this name for all of a study's tasks."""
    if wanted != version():
        raise ClusterError("a worker has another version of fastfrag; install the same on all")
    return pickle.loads(call)(*shared)


def analyse(batch: Batch, setup: Setup) -> list[tuple[str, Outcome]]:
    """Each job's key and outcome."""
    with _borrowed(setup) as bench:
        return bench.analyse(batch)


def release() -> None:
    """End the solvers: at once, or else when their tasks have ended."""
    with _lock:
        benches = [bench for each in _idle.values() for bench in each]
        _idle.clear()
        _busy.clear()
    for bench in benches:
        bench.close()


@contextlib.contextmanager
def _borrowed(setup: Setup) -> Iterator[_Bench]:
    with _lock:
        bench = _idle[setup.key].pop() if _idle.get(setup.key) else None
    bench = bench or _Bench(setup)
    _busy.add(bench)
    try:
        yield bench
    except BaseException:
        _busy.discard(bench)
        raise
    finally:
        with _lock:
            if wanted := bench in _busy:
                _busy.remove(bench)
                _idle.setdefault(setup.key, []).append(bench)
        if not wanted:
            bench.close()
