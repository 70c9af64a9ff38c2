"""Running several workflows side by side, so that their analyses reach the solver together.

Each has a thread only to keep its place. One runs at a time, in a fixed order.
"""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Generic, TypeAlias, TypeVar

from fastfrag.errors import ClusterError, FastfragError
from fastfrag.execution.jobs import Job
from fastfrag.solvers.analysis import Outcome

_Result = TypeVar("_Result")

#: From jobs to their outcomes, in order.
Analyse: TypeAlias = Callable[[Iterable[Job]], list[Outcome]]


class _Abandoned(BaseException):
    """Ends a workflow that will get no answer."""


class _Coroutine(Generic[_Result]):
    """A workflow that pauses whenever it asks for analyses."""

    def __init__(self, workflow: Callable[[Analyse], _Result]) -> None:
        self.ended: list[_Result | BaseException] = []
        self.asked = 0
        self._jobs: Iterable[Job] = ()
        self._answer: list[Outcome] | BaseException = []
        self._turn, self._paused = threading.Semaphore(0), threading.Semaphore(0)
        self._thread = threading.Thread(target=self._run, args=(workflow,), daemon=True)

    def resume(self, outcomes: list[Outcome]) -> bool:
        """Let the workflow go on, and say whether it has asked for more analyses."""
        if not isinstance(self._answer, BaseException):
            self._answer = outcomes
        if self._thread.ident is None:
            self._thread.start()
        else:
            self._turn.release()
        self._paused.acquire()
        return not self.ended

    def jobs(self) -> Iterator[Job]:
        """The jobs that the workflow waits for. An error in making one ends no other workflow."""
        self.asked = 0
        try:
            for job in self._jobs:
                self.asked += 1
                yield job
        except FastfragError as error:
            self._answer = error

    def abandon(self) -> None:
        self._answer = _Abandoned()
        self._turn.release()

    def _run(self, workflow: Callable[[Analyse], _Result]) -> None:
        try:
            self.ended.append(workflow(self._analyse))
        except BaseException as error:
            self.ended.append(error)
        self._paused.release()

    def _analyse(self, jobs: Iterable[Job]) -> list[Outcome]:
        self._jobs = jobs
        self._paused.release()
        self._turn.acquire()
        if isinstance(self._answer, BaseException):
            raise self._answer
        return self._answer


def in_lockstep(
    workflows: Sequence[Callable[[Analyse], _Result]], analyse: Analyse
) -> list[_Result | FastfragError]:
    """Each workflow's result, or the error that ended it. An error of ``analyse`` ends them all."""
    coroutines = [_Coroutine(workflow) for workflow in workflows]
    try:
        waiting = [each for each in coroutines if each.resume([])]
        while waiting:
            outcomes = iter(analyse(job for each in waiting for job in each.jobs()))
            waiting = [each for each in waiting if each.resume(list(islice(outcomes, each.asked)))]
    finally:
        for each in coroutines:
            each.abandon()
    results: list[_Result | FastfragError] = []
    for (result,) in (each.ended for each in coroutines):
        if isinstance(result, ClusterError):
            raise result
        if isinstance(result, BaseException) and not isinstance(result, FastfragError):
            raise result
        results.append(result)
    return results
