"""A Dask cluster as the place of a study's work. The store stays with the study's own process."""

import contextlib
import math
import pickle
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from distributed import Client, KilledWorker

from fastfrag.errors import ClusterError, FastfragError, InputError
from fastfrag.execution import cluster_worker
from fastfrag.execution.cluster_worker import JobBatch, Setup
from fastfrag.execution.engines import Engine, open_engine
from fastfrag.execution.jobs import Job, Model
from fastfrag.execution.own_engine import OwnEngine
from fastfrag.solvers.analysis import Outcome, Pushover
from fastfrag.solvers.survey import Survey
from fastfrag.threads import chunks

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_CONNECTING_SECONDS = 10
_LEAST_IN_FLIGHT = 16  # so that a cluster that grows with its queue sees one
#: A compiled batch fills a thread's lanes, and at most stays a message of some 8 MB.
_LEAST_BATCH, _MOST_BATCH, _MOST_SAMPLES = 8, 64, 1_000_000
_KEPT = "Finished analyses are kept; run again to resume"


class Cluster:
    """The `Machines` behind a scheduler. A client that is given stays open."""

    def __init__(self, scheduler: Any, cores: int) -> None:
        self.cores, self._owns_client = cores, not isinstance(scheduler, Client)
        self.client = _connected(scheduler) if self._owns_client else scheduler
        self._version = cluster_worker.version()

    def engine(self, solver: str, timeout: float) -> Engine:
        """Start a solver whose analyses run on the workers."""
        return _ClusterEngine(self, solver, timeout)

    def map(self, function: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
        """The function's results for the items, computed on the workers."""
        results: dict[int, _Result] = {}
        for number, result in self.each((k, partial(function, x)) for k, x in enumerate(items)):
            if result is None:
                raise ClusterError(f"the cluster's workers keep dying. {_KEPT}")
            results[number] = result
        return [results[number] for number in range(len(items))]

    def threads(self) -> int:
        """The number of tasks that the cluster can run at once now, and at least one."""
        with self._as_cluster_errors():
            return max(sum(self.client.nthreads().values()), 1)

    def each(
        self, calls: Iterable[tuple[_Item, Callable[..., _Result]]], *shared: Any
    ) -> Iterator[tuple[_Item, _Result | None]]:
        """Yield the calls' results as they come; None for one that several workers died under.

        Dask itself repeats what a lost worker held. Each call gets the ``shared`` futures' values.
        """
        waiting, running, done = iter(calls), dict[Any, _Item](), SimpleQueue[Any]()
        most, due = 0, 0.0
        try:
            while True:
                if time.monotonic() >= due:  # workers may have come, or the scheduler gone
                    most, due = max(3 * self.threads(), _LEAST_IN_FLIGHT), time.monotonic() + 1
                for label, call in islice(waiting, max(most - len(running), 0)):
                    future = self.submit(call, *shared)
                    running[future] = label
                    future.add_done_callback(done.put)
                if not running:
                    return
                try:
                    future = done.get(timeout=1.0)
                except Empty:
                    continue
                yield running.pop(future), self._result(future)
        finally:
            for future in running:
                future.release()

    def submit(self, call: Callable[..., Any], *shared: Any) -> Any:
        """Submit a call, and return its future.

        The call goes as bytes, which a worker opens once it has checked its own version.
        """
        with self._as_cluster_errors():
            arguments = self._version, pickle.dumps(call), *shared
            return self.client.submit(cluster_worker.fastfrag_task, *arguments, pure=False)

    def close(self) -> None:
        """End the solvers' idle processes on the workers."""
        if self.client.status == "running":
            with contextlib.suppress(Exception):  # the results are safe, whatever the cluster does
                self.client.run(cluster_worker.release, on_error="ignore")
        if self._owns_client:
            self.client.close()

    def _result(self, future: Any) -> Any:
        with self._as_cluster_errors(), contextlib.suppress(KilledWorker):
            return future.result()

    @contextlib.contextmanager
    def _as_cluster_errors(self) -> Iterator[None]:
        try:
            if self.client.status != "running":
                raise ConnectionError(f"the client is {self.client.status}")
            yield
        except FastfragError:
            raise
        except (CancelledError, OSError) as error:
            raise ClusterError(f"the cluster is lost: {_one_line(error)}. {_KEPT}") from None
        except Exception as error:
            raise ClusterError(
                f"the cluster cannot do the work: {type(error).__name__}: {_one_line(error)}; its "
                "scheduler and workers need this version of fastfrag"
            ) from None


def _one_line(error: BaseException) -> str:
    return " ".join(str(error).split())[:300].rstrip(".")


def _connected(address: Any) -> Any:
    # Without an address Dask would start a cluster of its own, with a dashboard.
    if not isinstance(address, str) or not address.strip():
        raise InputError(
            f"scheduler: must be an address such as tcp://127.0.0.1:8786, or a Dask client; it is "
            f"{address!r:.60}"
        )
    try:
        return Client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"scheduler: cannot reach {address}: {_one_line(error)}") from None


class _ClusterEngine:
    """An `Engine` with the same identity as the local one, which does its statics."""

    def __init__(self, cluster: Cluster, solver: str, timeout: float) -> None:
        self._cluster, self._local = cluster, open_engine(solver, 1, timeout)
        self.name, self.identity = self._local.name, self._local.identity
        self._setup = Setup(solver, timeout, self.identity)

    def survey(self, model: Model) -> Survey:
        survey = self._local.survey(model)
        if isinstance(self._local, OwnEngine):
            self.identity, own = self._local.identity, self._local.parcel()
            self._setup = replace(
                self._setup, identity=self.identity, own=own, demands=tuple(survey.demands)
            )
        return survey

    def pushover(self, model: Model) -> Pushover | None:
        return self._local.pushover(model)

    def analyse(self, jobs: Iterable[tuple[str, Job]]) -> Iterator[tuple[str, Outcome]]:
        setup = self._cluster.submit(partial(replace, self._setup))
        batches: Iterable[JobBatch] = self._batches(iter(jobs))
        while True:
            suspects: deque[JobBatch] = deque()
            calls = ((batch, partial(cluster_worker.analyse, batch)) for batch in batches)
            for batch, outcomes in self._cluster.each(calls, setup):
                if outcomes is not None:
                    yield from outcomes
                elif len(batch) > 1:
                    suspects.extend([job] for job in batch)
                else:
                    yield batch[0][0], Outcome("crashed", {}, "the cluster's workers died under it")
            if not (batches := suspects):
                return

    def close(self) -> None:
        self._local.close()

    def _batches(self, jobs: Iterator[tuple[str, Job]]) -> Iterator[JobBatch]:
        if self.name != "compiled":
            yield from ([job] for job in jobs)
            return
        while True:
            threads = self._cluster.threads()
            if not (ahead := list(islice(jobs, min(_MOST_BATCH * threads, 4096)))):
                return
            longest = max(job.motion.horizontal.size for _, job in ahead)
            even = min(max(math.ceil(len(ahead) / threads), _LEAST_BATCH), _MOST_BATCH)
            size = min(even, max(_MOST_SAMPLES // longest, 1))
            yield from (ahead[part] for part in chunks(len(ahead), size))
