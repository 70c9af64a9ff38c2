"""What all the cases of one run share: its machines, solvers, store and progress."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, Self

from fastfrag.errors import FastfragError, at_place
from fastfrag.execution.analyser import Analyser
from fastfrag.execution.engines import Engine, choose_solver
from fastfrag.execution.jobs import Job
from fastfrag.execution.lockstep import Analyse, in_lockstep
from fastfrag.execution.machines import open_machines
from fastfrag.execution.progress import Progress
from fastfrag.execution.scripts.prover import Verdicts
from fastfrag.execution.scripts.router import Router
from fastfrag.execution.scripts.services import ScriptServices
from fastfrag.execution.store import Store
from fastfrag.files.writing import make_folder
from fastfrag.results import Analyses, Failure, Repeat
from fastfrag.solvers.analysis import Outcome
from fastfrag.structures.own_model import OwnModel
from fastfrag.study.methods.base import Method
from fastfrag.study.plan.inputs import Inputs, Loaded, read_inputs, surveyed
from fastfrag.study.plan.memo import Memo
from fastfrag.study.plan.plan import Plan
from fastfrag.study.run import scripts
from fastfrag.study.run.cross_check import cross_check
from fastfrag.study.run.demand_model import examples_for, wants_demand_model
from fastfrag.study.run.planning import planned
from fastfrag.study.session.findings import Findings
from fastfrag.study.session.session import LISTED_FAILURES, Session

#: How many plans are worth running together.
TOGETHER = 16
_REMEMBERED = 48
_STORE = "analyses.sqlite"


class Prepared(NamedTuple):
    """A plan, its method, its solver, and for a script the way of its jobs.

    Only the compiled solver stays good for it once another plan has been prepared.
    """

    plan: Plan
    method: Method
    engine: Engine
    router: Router | None = None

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

    Without a folder it can only prepare plans.
    With ``several`` cases, they share what work they can, and keep their warnings to themselves.
    """

    def __init__(
        self,
        folder: Path | None,
        workers: int | None = None,
        scheduler: Any = None,
        progress: bool = False,
        several: bool = False,
    ) -> None:
        self._folder, self.progress, self._several = folder, Progress(progress), several
        self._stack, self._memo = ExitStack(), Memo(_REMEMBERED if several else 0)
        self._machines = self._stack.enter_context(closing(open_machines(workers, scheduler)))
        self._engines: dict[bool, tuple[object, Engine]] = {}
        self._store: Store | None = None
        self._scripts: dict[float, ScriptServices] = {}
        self._verdicts = Verdicts(self._existing_store)
        self._crashed: set[str] = set()
        self._reused, self._statuses, self._failures = 0, Counter[str](), list[Failure]()

    @property
    def folder(self) -> Path:
        """Where the results go."""
        assert self._folder is not None
        return self._folder

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._stack:
            for _key, engine in self._engines.values():
                engine.close()

    def prepare(self, loaded: Loaded) -> Prepared:
        """Read a study's files, find its periods, and settle what it will do."""
        inputs = read_inputs(loaded, self._memo)
        if inputs.solver == "tape":
            services = self._services(loaded.study.analysis.timeout)
            if (model := scripts.recorded(inputs, services)) is not None:
                inputs, survey, router = scripts.routed(inputs, model, services)
                engine = services.engine if router.frame is None else self._engine(inputs)
                return Prepared(*planned(inputs, survey), engine, router)
            with at_place(loaded.source):
                solver, reason = choose_solver(loaded.study.solver, inputs.models.median.model)
            inputs = replace(inputs, solver=solver, solver_reason=reason)
        engine = self._engine(inputs)
        return Prepared(*planned(inputs, surveyed(inputs, engine)), engine)

    def session(self, prepared: Prepared, analyse: Analyse | None = None) -> Session:
        """A session whose analyses go to the store and the solver, or else to ``analyse``."""
        plan, _, engine, router = prepared
        self._opened()
        model = plan.models.median.model if router is None else router.frame or router.tape_model
        pushover = partial(
            self._memo.get, (engine.identity, model.digest), lambda _: engine.pushover(model)
        )
        analyse = analyse or partial(self._analyse, engine)
        if router is not None:
            diverted = partial(self._analyse, router.services.engine)
            analyse = partial(router.analyse, analyse, diverted)
        shared = self.progress, self._machines, self._memo, self._several
        if not self._several:
            for warning in plan.warnings:
                self.progress.warn(warning)
        return Session(plan, prepared.repeats, analyse, pushover, *shared, router, plan.proof)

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
        if session.router is not None:
            scripts.conclude(session, session.router)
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
        if not self._several and wants_demand_model(prepared.plan, prepared.method):
            session.examples = examples_for(session)
        elif self._several and prepared.plan.study.analysis.demand_model:
            session.warn("A sweep or an optimisation saves no demand model; run a case by itself")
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
            self._store = self._stack.enter_context(closing(Store(self.folder / _STORE)))
            self._verdicts.write(self._store)
            self._stack.enter_context(self.progress.showing())
        return self._store

    def _existing_store(self) -> Store | None:
        """The store, unless there is none yet: a study that is refused must leave no folder."""
        if self._folder is None or not (self._folder / _STORE).is_file():
            return None
        return self._opened()

    def _services(self, timeout: float) -> ScriptServices:
        if timeout not in self._scripts:
            services = ScriptServices(self._machines, timeout, self._verdicts)
            self._scripts[timeout] = self._stack.enter_context(closing(services))
        return self._scripts[timeout]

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
