"""The compiled solver, on threads that each run eight lanes."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from queue import SimpleQueue

from fastfrag.execution.jobs import Job, Model, frame_of
from fastfrag.solvers.analysis import Outcome, Pushover
from fastfrag.solvers.compiled import statics
from fastfrag.solvers.compiled.history import Task, run_lanes
from fastfrag.solvers.modes import UNSTABLE, UnstableError
from fastfrag.solvers.survey import Survey, survey_of

# Jobs are taken up in windows of this size, which bounds the memory that they hold.
_WINDOW_JOBS, _WINDOW_SAMPLES = 1024, 30_000_000


class CompiledEngine:
    """An `Engine`. Jobs whose frames have one topology share lanes, whatever else differs."""

    name = identity = "compiled"

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._threads = ThreadPoolExecutor(workers)
        self._closed = threading.Event()
        self._apply_gravity = lru_cache(maxsize=_WINDOW_JOBS)(statics.apply_gravity)

    def survey(self, model: Model) -> Survey:
        """The frame's periods, demands and outline."""
        return survey_of(frame_of(model), self._apply_gravity(frame_of(model)).modes)

    def pushover(self, model: Model) -> Pushover:
        """The frame's pushover curve."""
        return statics.pushover(frame_of(model))

    def analyse(self, jobs: Iterable[tuple[str, Job]]) -> Iterator[tuple[str, Outcome]]:
        """Yield each job's key and outcome, in the order in which they finish."""
        window: list[Task[str]] = []
        samples = 0
        for key, job in jobs:
            frame = frame_of(job.model)
            try:
                window.append(
                    Task(key, frame, self._apply_gravity(frame), job.motion, job.settings)
                )
            except UnstableError:  # one drawn frame among many
                yield key, Outcome("not_converged", {}, UNSTABLE)
            samples += job.motion.horizontal.size
            if len(window) == _WINDOW_JOBS or samples > _WINDOW_SAMPLES:
                yield from self._run(window)
                window, samples = [], 0
        yield from self._run(window)

    def close(self) -> None:
        """Abandon what is running, and end the threads."""
        self._closed.set()
        self._threads.shutdown()

    def _run(self, tasks: list[Task[str]]) -> Iterator[tuple[str, Outcome]]:
        groups: dict[int, deque[Task[str]]] = {}
        # The longest go first, so that few lanes are idle at the end.
        for task in sorted(tasks, key=_steps, reverse=True):
            groups.setdefault(id(task.gravity.packed.topology), deque()).append(task)
        finished: SimpleQueue[tuple[str, Outcome] | BaseException] = SimpleQueue()
        for _ in range(self._workers):
            self._threads.submit(self._work, list(groups.values()), finished)
        for _ in tasks:
            result = finished.get()
            if isinstance(result, BaseException):
                raise result
            yield result

    def _work(
        self,
        groups: list[deque[Task[str]]],
        finished: SimpleQueue[tuple[str, Outcome] | BaseException],
    ) -> None:
        try:
            for waiting in groups:
                for result in run_lanes(waiting, self._closed.is_set):
                    finished.put(result)
        except BaseException as error:
            finished.put(error)


def _steps(task: Task[str]) -> float:
    return task.motion.horizontal.size * max(task.motion.dt / task.settings.time_step, 1.0)
