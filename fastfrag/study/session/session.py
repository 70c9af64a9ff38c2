"""A study in progress: it runs the analyses that a method asks for, and keeps their outcomes."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from textwrap import shorten
from typing import NamedTuple, Self

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import SolverError
from fastfrag.execution.jobs import Job
from fastfrag.execution.lockstep import Analyse
from fastfrag.execution.machines import Machines
from fastfrag.execution.progress import Progress
from fastfrag.execution.scripts.router import Router
from fastfrag.fragility.limit_states import LimitState, Observations
from fastfrag.motions.library import Library
from fastfrag.motions.record import Motion
from fastfrag.prediction.training import Examples
from fastfrag.results import Analyses, Failure, Proof
from fastfrag.solvers.analysis import FAILED, Outcome, Pushover, check_steps
from fastfrag.study.plan.memo import Memo
from fastfrag.study.plan.models import Realisation
from fastfrag.study.plan.plan import AnalysisSet, Plan
from fastfrag.study.session.motion_summary import MotionSummary
from fastfrag.units import G

LISTED_FAILURES = 20
_REPEATABLE = 1000


class Analysis(NamedTuple):
    """One analysis to run. ``columns`` are added to its row of the table.

    Where several designs share a session, ``design`` is the number of its own, counted from 0.
    Motions of one ``recording`` are left out together when a demand model is validated.
    """

    motion: Motion
    intensity: float
    realisation: Realisation
    columns: dict[str, float]
    design: int = 0
    recording: str = ""

    @classmethod
    def of(
        cls,
        library: Library,
        row: int,
        intensity: float,
        realisation: Realisation,
        scale: float | None = None,
        more: Mapping[str, float] | None = None,
    ) -> Self:
        """A library's motion, whose intensity is that after scaling."""
        motion, columns = library.motion(row), dict(more or {})
        if scale is not None:
            # Rounded, so that a last bit never decides whether an analysis is reused.
            columns["scale"] = float(f"{scale:.9g}")
            motion = motion.scaled(columns["scale"])
        columns |= {name: float(values[row]) for name, values in library.columns.items()}
        return cls(motion, float(intensity), realisation, columns, 0, library.recordings[row])


class Analysed(NamedTuple):
    """An analysis that has been run, without its motion's samples and its model."""

    set: AnalysisSet
    motion: str
    intensity: float
    columns: dict[str, float]
    drawn: dict[str, float]
    design: int
    outcome: Outcome


class Batch(NamedTuple):
    """Analyses that were asked for together. ``drawn`` has each variable's value in each."""

    observed: Observations
    outcomes: list[Outcome]
    drawn: dict[str, Floats]


class Note(NamedTuple):
    """A warning that arose while a method ran, and the limit ``state`` that it is about, if any."""

    text: str
    state: str | None = None

    def __str__(self) -> str:
        return self.text if self.state is None else f"{self.state}: {self.text}"


@dataclass
class Session:
    """What a method works with while it runs."""

    plan: Plan
    #: The number of analyses to repeat in OpenSees.
    repeats: int
    run_jobs: Analyse
    find_pushover: Callable[[], Pushover | None]
    progress: Progress
    machines: Machines
    memo: Memo
    #: Whether it is one of a study's several cases, whose warnings are told together at the end.
    one_of_several: bool = False
    #: The way of its jobs, where the model is a script, and the proof of its translation so far.
    router: Router | None = None
    proof: Proof | None = None
    notes: list[Note] = field(default_factory=list)
    analysed: list[Analysed] = field(default_factory=list)
    motions: MotionSummary = field(default_factory=MotionSummary)
    #: By state, the analyses that stopped as collapses before they had reached it.
    cut_short: Counter[str] = field(default_factory=Counter)
    #: By rule, the parts of the study's own drawn models that it changed, and all of them.
    adjusted: dict[str, tuple[int, int]] = field(default_factory=dict)
    #: The jobs of the first analyses, if some are to be repeated.
    repeatable: list[Job] = field(default_factory=list)
    #: The features of the study's own analyses, if it is to save a demand model.
    examples: Examples | None = None

    @property
    def states(self) -> list[LimitState]:
        """The limit states, in the study's order."""
        return list(self.plan.states.values())

    @property
    def failed_exceed(self) -> bool:
        """The study's policy for analyses that fail."""
        return self.plan.study.analysis.failed_analyses == "exceeded"

    @property
    def warnings(self) -> list[str]:
        """The plan's warnings, and then those of the run."""
        return [*self.plan.warnings, *map(str, self.notes)]

    def warn(self, text: str, state: str | None = None) -> None:
        """Tell the user now, and again in the report."""
        self.notes.append(Note(text, state))
        if not self.one_of_several:
            self.progress.warn(str(self.notes[-1]))

    def warn_of_failures(self) -> None:
        """Warn of the analyses that failed or were cut short, once all have been run."""
        counts = self.counts()
        if counts.failed:
            way = "exceeding every limit state" if self.failed_exceed else "going no further"
            self.warn(
                f"{counts.failed} of {counts.total} analyses failed, and count as {way}; the "
                "results give the figures both ways"
            )
        stop = self.plan.study.analysis.stop_drift
        standing = [x.outcome.demands for x in self.analysed if x.outcome.status == "ok"]
        if twisted := sum(each.get("corner_drift", 0.0) >= stop for each in standing):
            self.warn(
                f"In {twisted} analyses a corner drifted beyond analysis.stop_drift ({stop:g}) and "
                "the floor nodes did not, so they did not end as collapses; only a limit state on "
                "corner_drift sees that"
            )
        for name, count in (+self.cut_short).items():
            self.warn(
                f"{count} analyses stopped as collapses before they reached it, and count as "
                "exceeding it; raise analysis.stop_drift if the structure stands beyond that",
                name,
            )

    @cached_property
    def pushover(self) -> Pushover | None:
        """The median model's pushover curve."""
        return self.find_pushover()

    @property
    def strength_g(self) -> float | None:
        """The first mode's acceleration at the structure's strength, if that is known.

        It has two digits, so that it is the same whichever solver gave the pushover.
        """
        stated: float | None = getattr(self.plan.study.structure.median, "strength", None)
        if isinstance(stated, float):
            return stated
        if self.pushover is None or not self.pushover.base_shear.max() > 0:
            return None
        return float(f"{self.pushover.base_shear.max() / self.plan.survey.effective_mass:.2g}") / G

    @property
    def second_strength_g(self) -> float | None:
        """The like of `strength_g` along the second axis of a building in space."""
        first, survey = self.pushover, self.plan.survey
        if first is None or first.second is None or not first.second.base_shear.max() > 0:
            return None
        own, other = (
            max(mode.mass_shares[curve.axis] for mode in survey.modes)
            for curve in (first.second, first)
        )
        effective_mass = survey.effective_mass * own / other
        return float(f"{first.second.base_shear.max() / effective_mass:.2g}") / G

    def analyse(self, analyses: Iterable[Analysis], purpose: AnalysisSet) -> Batch:
        """Run the analyses, as a part of a set. Each is made only when the solver needs it."""
        self.progress.stage(shorten(f"Analyses: {purpose.label}", 50, placeholder="..."))
        asked, factors = [], []

        def jobs() -> Iterator[Job]:
            for number, each in enumerate(analyses, len(self.analysed)):
                if self.examples is not None and purpose.role == "own":
                    self.examples.offer(number, each.recording or each.motion.name, each.motion)
                drawn = each.realisation.values
                asked.append((each.motion.name, each.intensity, each.columns, drawn, each.design))
                factors.append(each.realisation.factors)
                yield self._job(each, purpose)

        outcomes = self.run_jobs(jobs())
        done = [Analysed(purpose, *each, end) for each, end in zip(asked, outcomes, strict=True)]
        self.analysed += done
        if all(x.outcome.status in FAILED and not x.outcome.demands for x in self.analysed):
            first = self.analysed[0].outcome
            raise SolverError(
                f"all {len(self.analysed)} analyses failed; the first ended as {first.status}: "
                + " ".join(first.messages.split())[-600:]
            )
        observed = Observations.of(outcomes, self.states, factors)
        short = (observed.log_ratios < 0) & observed.collapsed[:, None]
        self.cut_short.update(dict(zip(self.plan.states, short.sum(axis=0).tolist(), strict=True)))
        drawn = {name: np.array([x.drawn[name] for x in done]) for name in done[0].drawn}
        return Batch(observed, outcomes, drawn)

    def _job(self, analysis: Analysis, purpose: AnalysisSet) -> Job:
        """The solver's job for an analysis, once all that the report needs of it is noted."""
        motion, settings = analysis.motion, self.plan.study.analysis.settings
        check_steps(settings, self.plan.survey.periods[0], motion.dt, motion.horizontal.size)
        if purpose.role == "own":
            for rule, (changed, count) in analysis.realisation.adjustments.items():
                before = self.adjusted.get(rule, (0, 0))
                self.adjusted[rule] = before[0] + changed, before[1] + count
        self.motions.add(motion, analysis.intensity)
        job = Job(analysis.realisation.model, motion, settings, self.plan.survey.revision)
        if self.repeats and len(self.repeatable) < _REPEATABLE:
            self.repeatable.append(job)
        return job

    def rows(self) -> Iterator[dict[str, object]]:
        """The rows of ``analyses.csv``, one for each of `analysed`."""
        heading = f"intensity_{self.plan.measure.unit.replace('/', '_')}"
        for sample, each in enumerate(self.analysed):
            row: dict[str, object] = {"sample": sample, "status": each.outcome.status}
            row |= {
                "set": each.set.label,
                "motion": each.motion,
                heading: each.intensity,
                **each.columns,
            }
            row |= {f"drawn_{name}": value for name, value in each.drawn.items()}
            yield row | {name: each.outcome.demands.get(name) for name in self.plan.survey.demands}

    def counts(self) -> Analyses:
        """The analyses by status. Only the store knows how many were reused."""
        failed = [(n, x) for n, x in enumerate(self.analysed) if x.outcome.status in FAILED]
        statuses = Counter(each.outcome.status for each in self.analysed)
        return Analyses(
            total=len(self.analysed),
            reused=0,
            failed=len(failed),
            by_status={status: statuses[status] for status in ("ok", "collapsed", *FAILED)},
            failures=[
                Failure(
                    sample=sample,
                    motion=each.motion,
                    status=each.outcome.status,
                    messages=each.outcome.messages[-600:],
                )
                for sample, each in failed[:LISTED_FAILURES]
            ],
        )
