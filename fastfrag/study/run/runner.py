"""What all the cases of one run share: its machines, solvers, store and progress."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, Self

from fastfrag.errors import FastfragError
from fastfrag.execution.analyser import Analyser
from fastfrag.execution.engines import Engine
from fastfrag.execution.jobs import Job
from fastfrag.execution.lockstep import Analyse, in_lockstep
from fastfrag.execution.machines import open_machines
from fastfrag.execution.progress import Progress
from fastfrag.execution.store import Store
from fastfrag.files.writing import make_folder
from fastfrag.results import Analyses, Failure, Repeat
from fastfrag.solvers.analysis import Outcome
from fastfrag.structures.own_model import OwnModel
from fastfrag.study.methods.base import Method
from fastfrag.study.plan.inputs import Inputs, Loaded, read_inputs, surveyed
from fastfrag.study.plan.memo import Memo
from fastfrag.study.plan.plan import Plan
from fastfrag.study.run.cross_check import cross_check
from fastfrag.study.run.planning import planned
from fastfrag.study.session.findings import Findings
from fastfrag.study.session.session import LISTED_FAILURES, Session

#: How many plans are worth running together.
TOGETHER = 16
_REMEMBERED = 48


class Prepared(NamedTuple):
    """A plan, its method, and the solver that surveyed it.

    Only the compiled solver stays good for it once another plan has been prepared.
    """

    plan: Plan
    method: Method
    engine: Engine

    @property
    def repeats(self) -> int:
        """The number of analyses to repeat in OpenSees, beyond the budget."""
        if self.plan.solver != "compiled":
            return 0
        return min(self.plan.study.analysis.cross_check, self.method.analyses)

    @property
    def analyses(self) -> int:
        """The most analyses that will be run, with the repeats."""
        return self.method.analyses + self.repeats


class FinishedStudy(NamedTuple):
    """A plan that has been run."""

    session: Session
    findings: Findings
    repeats: list[Repeat]


class Runner:
    """A context. Nothing is written to ``folder`` until the first analysis is asked for.

    With ``several`` cases, they share what work they can, and keep their warnings to themselves.
    """

    def __init__(
        self,
        folder: Path,
        workers: int | None = None,
        scheduler: Any = None,
        progress: bool = False,
        several: bool = False,
    ) -> None:
        self.folder, self.progress, self._several = folder, Progress(progress), several
        self._stack, self._memo = ExitStack(), Memo(_REMEMBERED if several else 0)
        self._machines = self._stack.enter_context(closing(open_machines(workers, scheduler)))
        self._engines: dict[bool, tuple[object, Engine]] = {}
        self._store: Store | None = None
        self._crashed: set[str] = set()
        self._reused, self._statuses, self._failures = 0, Counter[str](), list[Failure]()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._stack:
            for _key, engine in self._engines.values():
                engine.close()

    def prepare(self, loaded: Loaded) -> Prepared:
        """Read a study's files, find its periods, and settle what it will do."""
        inputs = read_inputs(loaded, self._memo)
        engine = self._engine(inputs)
        return Prepared(*planned(inputs, surveyed(inputs, engine)), engine)

    def session(self, prepared: Prepared, analyse: Analyse | None = None) -> Session:
        """A session whose analyses go to the store and the solver, or else to ``analyse``."""
        plan, _, engine = prepared
        self._opened()
        model = plan.models.median.model
        pushover = partial(
            self._memo.get, (engine.identity, model.digest), lambda _: engine.pushover(model)
        )
        analyse = analyse or partial(self._analyse, engine)
        shared = self.progress, self._machines, self._memo, self._several
        if not self._several:
            for warning in plan.warnings:
                self.progress.warn(warning)
        return Session(plan, prepared.repeats, analyse, pushover, *shared)

    def run(self, prepared: Prepared) -> FinishedStudy:
        """Run one plan by its method."""
        return self._concluded(*self._findings(prepared))

    def run_together(self, each: Sequence[Prepared]) -> list[FinishedStudy | FastfragError]:
        """Run plans that have one solver, so that their analyses share its lanes or processes."""
        self._opened()
        ended = in_lockstep(
            [partial(self._findings, prepared) for prepared in each],
            partial(self._analyse, each[0].engine),
        )
        return [x if isinstance(x, FastfragError) else self._concluded(*x) for x in ended]

    def count(self, session: Session) -> None:
        """Add a session's analyses to `counts`, once it has run them all."""
        session.warn_of_failures()
        counts = session.counts()
        self._statuses.update(counts.by_status)
        self._failures = [*self._failures, *counts.failures][:LISTED_FAILURES]

    def counts(self) -> Analyses:
        """The analyses of all the sessions that have been counted."""
        total = self._statuses.total()
        return Analyses(
            total=total,
            reused=min(self._reused, total),
            failed=total - self._statuses["ok"] - self._statuses["collapsed"],
            by_status=dict(self._statuses),
            failures=self._failures,
        )

    def _findings(
        self, prepared: Prepared, analyse: Analyse | None = None
    ) -> tuple[Session, Findings]:
        session = self.session(prepared, analyse)
        return session, prepared.method.run(session)

    def _concluded(self, session: Session, findings: Findings) -> FinishedStudy:
        repeats = cross_check(session, self._opened())
        self.count(session)
        return FinishedStudy(session, findings, repeats)

    def _analyse(self, engine: Engine, jobs: Iterable[Job]) -> list[Outcome]:
        analyser = Analyser(engine, self._opened(), self.progress, self._crashed)
        outcomes = analyser.run(jobs)
        self._reused += analyser.reused
        return outcomes

    def _opened(self) -> Store:
        if self._store is None:
            make_folder(self.folder)
            self._store = self._stack.enter_context(closing(Store(self.folder / "analyses.sqlite")))
            self._stack.enter_context(self.progress.showing())
        return self._store

    def _engine(self, inputs: Inputs) -> Engine:
        """Another function gets new processes, since the old ones hold its modules."""
        model, timeout = inputs.models.median.model, inputs.loaded.study.analysis.timeout
        compiled, code = inputs.solver == "compiled", isinstance(model, OwnModel) and model.code
        key = compiled or (inputs.solver, timeout, code)
        if compiled in self._engines and self._engines[compiled][0] != key:
            self._engines.pop(compiled)[1].close()
        if compiled not in self._engines:
            self._engines[compiled] = key, self._machines.engine(inputs.solver, timeout)
        return self._engines[compiled][1]
