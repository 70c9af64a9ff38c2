"""What a study needs of a solver, and the choice among them."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from fastfrag.errors import InputError
from fastfrag.execution.compiled_engine import CompiledEngine
from fastfrag.execution.jobs import Job, Model
from fastfrag.execution.opensees_engine import OpenSeesEngine
from fastfrag.execution.own_engine import OwnEngine
from fastfrag.solvers.analysis import Outcome, Pushover
from fastfrag.solvers.compiled.packing import unsupported
from fastfrag.solvers.survey import Survey
from fastfrag.structures.frame import Frame


class Engine(Protocol):
    """A solver, with the threads or processes that it runs in.

    ``identity`` enters the keys of its stored analyses.
    """

    name: str
    identity: str

    def survey(self, model: Model) -> Survey:
        """The model's periods, demands and outline."""

    def pushover(self, model: Model) -> Pushover | None:
        """The model's pushover curve, if it has one."""

    def analyse(self, jobs: Iterable[tuple[str, Job]]) -> Iterator[tuple[str, Outcome]]:
        """Yield each job's key and outcome, in the order in which they finish."""

    def close(self) -> None:
        """End whatever is still running."""


def choose_solver(wanted: str, model: Model) -> tuple[str, list[str]]:
    """Resolve a study's ``solver`` for a frame. Return its name, and any warning."""
    if not isinstance(model, Frame):
        if wanted == "compiled":
            raise InputError('solver: an OpenSeesPy function needs OpenSees; set solver = "auto"')
        return "own", []
    lacking = unsupported(model)
    if wanted == "opensees":
        return "opensees", []
    if lacking is None:
        return "compiled", []
    if wanted == "compiled":
        raise InputError(f'solver: the compiled solver lacks {lacking}; set solver = "auto"')
    return "opensees", [f"OpenSees is used, since the compiled solver lacks {lacking}"]


def open_engine(name: str, workers: int, timeout: float) -> Engine:
    """Start the solver that `choose_solver` named."""
    if name == "compiled":
        return CompiledEngine(workers)
    if name == "opensees":
        return OpenSeesEngine(workers, timeout)
    if name == "own":
        return OwnEngine(workers, timeout)
    raise ValueError(f"there is no solver {name!r}")
