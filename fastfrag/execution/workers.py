"""A pool of processes in which a crash, a hang or a leak costs one task and no more."""

import copy
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from dataclasses import dataclass
from functools import partial
from itertools import count, islice
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar

from loky.backend import get_context
from loky.backend.process import LokyProcess
from pebble import ProcessExpired, ProcessPool

from fastfrag.errors import FastfragError, SolverError
from fastfrag.execution import worker_process

_Key = TypeVar("_Key")
_Result = TypeVar("_Result")

_TASKS_PER_WORKER = 100
_KEPT_CHARACTERS = 4000


@dataclass(frozen=True)
class TaskResult(Generic[_Result]):
    """A task's value, or else how it failed, with the end of what it printed."""

    value: _Result | None
    failure: Literal["crashed", "timed_out"] | None
    messages: str


class _Process(LokyProcess):  # type: ignore[misc]
    """A Loky process, which does not run the user's script again and so needs no main guard."""

    def __init__(self, folder: Path, **arguments: Any) -> None:
        super().__init__(**arguments)
        self._folder = folder

    @property
    def exitcode(self) -> int | None:
        """The exit code, which is 1 where OpenSees exits with 0 in mid-analysis.

        The pool would take a 0 for a worker's retirement.
        """
        code: int | None = super().exitcode
        if code == 0 and worker_process.busy_mark(self._folder, self.pid).exists():
            return 1
        return code


class Workers:
    """Processes that start on first use, and are replaced after a fixed number of tasks."""

    def __init__(self, size: int, timeout: float) -> None:
        self._size, self._timeout = size, timeout
        self._logs = tempfile.TemporaryDirectory(prefix="fastfrag-", ignore_cleanup_errors=True)
        self._numbers = count()
        #: What a task that raised one of our errors had printed, worded to follow its message.
        self.last_printed = ""
        context = copy.copy(get_context("loky"))
        context.Process = partial(_Process, Path(self._logs.name))
        self._pool = ProcessPool(
            size, _TASKS_PER_WORKER, worker_process.start, (os.getpid(),), context
        )

    def each(
        self, tasks: Iterable[tuple[_Key, Callable[[], _Result]]]
    ) -> Iterator[tuple[_Key, TaskResult[_Result]]]:
        """Run the calls and yield them as they finish. Only a few are taken up at a time."""
        waiting = iter(tasks)
        running: dict[Future[_Result], tuple[_Key, Path]] = {}
        while True:
            for key, call in islice(waiting, 4 * self._size - len(running)):
                log = Path(self._logs.name, str(next(self._numbers)))
                future = self._pool.schedule(
                    worker_process.logged, (call, str(log)), timeout=self._timeout
                )
                running[future] = key, log
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                key, log = running.pop(future)
                yield key, self._collect(future, log)

    def close(self) -> None:
        """End the processes, whatever they are doing."""
        self._pool.stop()
        self._pool.join()
        self._logs.cleanup()

    def _collect(self, future: Future[Any], log: Path) -> TaskResult[Any]:
        printed = _tail(log)
        try:
            return TaskResult(future.result(), None, printed)
        except FastfragError:
            ending = " ".join(printed.split())[-300:]
            self.last_printed = f"; it printed: {ending}" if printed else ""
            raise
        except BrokenExecutor as error:
            raise SolverError(f"the worker processes cannot run: {error}") from None
        except TimeoutError:
            return TaskResult(None, "timed_out", f"{printed}stopped after {self._timeout:g} s")
        except ProcessExpired as error:
            return TaskResult(
                None, "crashed", f"{printed}its process ended (code {error.exitcode})"
            )
        except Exception as error:
            return TaskResult(None, "crashed", f"{printed}{type(error).__name__}: {error}")


def _tail(log: Path) -> str:
    """Read the end of a task's log, and remove the file."""
    try:
        with log.open("rb") as file:
            file.seek(max(log.stat().st_size - _KEPT_CHARACTERS, 0))
            text = file.read().decode(errors="replace").strip()
        log.unlink()
    except OSError:
        return ""
    return text + "\n" if text else ""
