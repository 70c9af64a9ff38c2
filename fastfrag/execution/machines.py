"""Where a study's work is done: on this machine, or on a cluster."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar

from fastfrag.errors import InputError
from fastfrag.execution.engines import Engine, open_engine
from fastfrag.threads import map_threads, worker_count

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Machines(Protocol):
    """The place where a study's work is done. ``cores`` are those that may be used locally."""

    cores: int

    def engine(self, solver: str, timeout: float) -> Engine:
        """Start a solver. Whoever starts it closes it."""

    def map(self, function: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
        """Apply a function that can be pickled, and return the results in the items' order."""

    def close(self) -> None:
        """Release the machines."""


class ThisMachine:
    """The `Machines` of a study without a scheduler."""

    def __init__(self, workers: int | None) -> None:
        self.cores = worker_count(workers)

    def engine(self, solver: str, timeout: float) -> Engine:
        """Start a solver on all the cores."""
        return open_engine(solver, self.cores, timeout)

    def map(self, function: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
        """The function's results for the items, computed in threads."""
        return map_threads(function, items, self.cores)

    def close(self) -> None:
        """Do nothing, since this machine holds nothing to release."""


def open_machines(workers: int | None, scheduler: Any) -> Machines:
    """The machines of a study. ``scheduler`` is None, an address or a Dask client."""
    if scheduler is None:
        return ThisMachine(workers)
    try:
        from fastfrag.execution.cluster import Cluster
    except ModuleNotFoundError:
        raise InputError('a scheduler needs Dask: pip install "fastfrag[cluster]"') from None
    return Cluster(scheduler, worker_count(workers))
