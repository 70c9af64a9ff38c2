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

JobBatch: TypeAlias = list[tuple[str, Job]]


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
        """A key that is equal for setups that can share a solver."""
        return self.identity, self.timeout, self.own and self.own.model.code.digest, self.demands


class _WorkerEngine:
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
                self._install(setup.own)
            if self._engine.identity != setup.identity:
                raise ClusterError(
                    f"a worker has {self._engine.identity}, but the study has {setup.identity}; "
                    "install the same OpenSeesPy, and keep a function's files in its folder"
                )
            self.close = stack.pop_all().close

    def analyse(self, batch: JobBatch) -> list[tuple[str, Outcome]]:
        return list(self._engine.analyse((key, self._relocated(job)) for key, job in batch))

    def _install(self, own: Parcel) -> None:
        own.unpack(self._folder)
        try:
            self._engine.survey(moved(own.model, self._folder))
        except InputError as error:
            raise ClusterError(
                f"a worker cannot run the function: {error}; it gets only the files that Python "
                "reads in the function's folder"
            ) from None

    def _relocated(self, job: Job) -> Job:
        if isinstance(job.model, OwnModel):
            return replace(job, model=moved(job.model, self._folder))
        return job


_idle: dict[object, list[_WorkerEngine]] = {}
_busy: set[_WorkerEngine] = set()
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


def analyse(batch: JobBatch, setup: Setup) -> list[tuple[str, Outcome]]:
    """Each job's key and outcome."""
    with _borrowed(setup) as engine:
        return engine.analyse(batch)


def release() -> None:
    """End the solvers: at once, or else when their tasks have ended."""
    with _lock:
        engines = [engine for each in _idle.values() for engine in each]
        _idle.clear()
        _busy.clear()
    for engine in engines:
        engine.close()


@contextlib.contextmanager
def _borrowed(setup: Setup) -> Iterator[_WorkerEngine]:
    with _lock:
        engine = _idle[setup.key].pop() if _idle.get(setup.key) else None
    engine = engine or _WorkerEngine(setup)
    _busy.add(engine)
    try:
        yield engine
    except BaseException:
        _busy.discard(engine)
        raise
    finally:
        with _lock:
            if wanted := engine in _busy:
                _busy.remove(engine)
                _idle.setdefault(setup.key, []).append(engine)
        if not wanted:
            engine.close()
