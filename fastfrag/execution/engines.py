"""What a study needs of a solver, and the choice among them."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from fastfrag.errors import InputError
from fastfrag.execution.compiled_engine import CompiledEngine
from fastfrag.execution.jobs import Job, Model
from fastfrag.execution.opensees_engine import OpenSeesEngine
from fastfrag.execution.own_engine import OwnEngine
from fastfrag.execution.tape_engine import TapeEngine
from fastfrag.solvers.analysis import Outcome, Pushover
from fastfrag.solvers.compiled.packing import unsupported
from fastfrag.solvers.survey import Survey
from fastfrag.structures.frame import Frame
from fastfrag.structures.own_model import OwnModel
from fastfrag.structures.scripts.script_model import ScriptModel
from fastfrag.structures.space.frame import SpaceFrame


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


#: Why a study that asks for OpenSees has it.
CHOSEN = 'the study sets solver = "opensees"'


def choose_solver(wanted: str, model: Model) -> tuple[str, str | None]:
    """Resolve a study's ``solver``. Return its name, and the reason if it is not the compiled one.

    A script stays with its ``tape`` until its translation has been proven.
    """
    if isinstance(model, ScriptModel):
        return "tape", None
    if not isinstance(model, Frame | SpaceFrame):
        assert isinstance(model, OwnModel)
        reason = "the function takes motion and runs its own analysis"
        if model.unrecordable is not None:
            reason = f"the function cannot be recorded ({model.unrecordable})"
        if wanted == "compiled":
            raise InputError(f'solver: {reason}, so it needs OpenSees; set solver = "auto"')
        return "own", reason
    if wanted == "opensees":
        return "opensees", CHOSEN
    if (lacking := unsupported(model)) is None:
        return "compiled", None
    if wanted == "compiled":
        raise InputError(f'solver: the compiled solver lacks {lacking}; set solver = "auto"')
    return "opensees", f"the compiled solver lacks {lacking}"


def open_engine(name: str, workers: int, timeout: float) -> Engine:
    """Start the solver that `choose_solver` named."""
    if name == "compiled":
        return CompiledEngine(workers)
    if name == "opensees":
        return OpenSeesEngine(workers, timeout)
    if name == "own":
        return OwnEngine(workers, timeout)
    if name == "tape":
        return TapeEngine(workers, timeout)
    raise ValueError(f"there is no solver {name!r}")
