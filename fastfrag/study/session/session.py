"""A study in progress: it runs the analyses that a method asks for, and keeps their table."""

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
from fastfrag.fragility.limit_states import LimitState, Observations
from fastfrag.motions.library import Library
from fastfrag.motions.record import Motion
from fastfrag.results import Analyses, Failure
from fastfrag.solvers.analysis import FAILED, Outcome, Pushover, check_steps
from fastfrag.study.plan.memo import Memo
from fastfrag.study.plan.models import Realisation
from fastfrag.study.plan.plan import Plan
from fastfrag.study.session.motion_summary import MotionSummary
from fastfrag.units import G

LISTED_FAILURES = 20
_REPEATABLE = 1000


class Analysis(NamedTuple):
    """One analysis. ``columns`` are added to its row of the table."""

    motion: Motion
    intensity: float
    realisation: Realisation
    columns: dict[str, float]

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
        return cls(motion, float(intensity), realisation, columns)


@dataclass
class Session:
    """What a method's workflow works with."""

    plan: Plan
    run_jobs: Analyse
    find_pushover: Callable[[], Pushover | None]
    progress: Progress
    machines: Machines
    memo: Memo
    #: Whether its warnings wait, to be told with those of a study's other cases.
    quiet: bool = False
    warnings: list[str] = field(default_factory=list)
    motions: MotionSummary = field(default_factory=MotionSummary)
    #: By state, the analyses that stopped as collapses before they had reached it.
    cut_short: Counter[str] = field(default_factory=Counter)
    #: By rule, the parts of the study's own drawn models that it changed, and all of them.
    adjusted: dict[str, tuple[int, int]] = field(default_factory=dict)
    _rows: list[dict[str, object]] = field(default_factory=list)
    _jobs: list[Job] = field(default_factory=list)
    _outcomes: list[Outcome] = field(default_factory=list)

    @property
    def states(self) -> list[LimitState]:
        """The limit states, in the study's order."""
        return list(self.plan.states.values())

    @property
    def failed_exceed(self) -> bool:
        """The study's policy for analyses that fail."""
        return self.plan.study.analysis.failed_analyses == "exceeded"

    def warn(self, message: str) -> None:
        """Tell the user now, and again in the report."""
        self.warnings.append(message)
        if not self.quiet:
            self.progress.warn(message)

    def warn_of_failures(self) -> None:
        """Once all the analyses have been run."""
        counts = self.counts()
        if counts.failed:
            way = "exceeding every limit state" if self.failed_exceed else "going no further"
            self.warn(
                f"{counts.failed} of {counts.total} analyses failed, and count as {way}; the "
                "results give the figures both ways"
            )
        for name, count in (+self.cut_short).items():
            self.warn(
                f"{name}: {count} analyses stopped as collapses before they reached it, and count "
                "as exceeding it; raise analysis.stop_drift if the structure stands beyond that"
            )

    @cached_property
    def pushover(self) -> Pushover | None:
        """The median model's."""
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

    def analyse(self, cases: Iterable[Analysis], purpose: str) -> Observations:
        """Analyse each case, as a part of the set named ``purpose``."""
        self.progress.stage(shorten(f"Analyses: {purpose}", 50, placeholder="..."))
        settings, factors = self.plan.study.analysis.settings, []
        first_period = self.plan.survey.periods[0]
        heading = f"intensity_{self.plan.measure.unit.replace('/', '_')}"

        def jobs() -> Iterator[Job]:
            for motion, intensity, realisation, columns in cases:
                check_steps(settings, first_period, motion.dt, motion.horizontal.size)
                row: dict[str, object] = {"set": purpose, "motion": motion.name, heading: intensity}
                drawn = {f"drawn_{name}": value for name, value in realisation.values.items()}
                self._rows.append(row | columns | drawn)
                for rule, (changed, count) in realisation.adjustments.items():
                    before = self.adjusted.get(rule, (0, 0))
                    own = not purpose.endswith(" alone")
                    self.adjusted[rule] = before[0] + own * changed, before[1] + own * count
                factors.append(realisation.factors)
                self.motions.add(motion, intensity)
                job = Job(realisation.model, motion, settings)
                if self.plan.repeats and len(self._jobs) < _REPEATABLE:
                    self._jobs.append(job)
                yield job

        outcomes = self.run_jobs(jobs())
        self._outcomes += outcomes
        if all(each.status in FAILED and not each.demands for each in self._outcomes):
            first = self._outcomes[0]
            raise SolverError(
                f"all {len(self._outcomes)} analyses failed; the first ended as {first.status}: "
                + " ".join(first.messages.split())[-600:]
            )
        observed = Observations.of(outcomes, self.states, factors)
        short = (observed.log_ratios < 0) & observed.collapsed[:, None]
        self.cut_short.update(dict(zip(self.plan.states, short.sum(axis=0).tolist(), strict=True)))
        return observed

    def drawn(self, purpose: str, variable: str) -> Floats:
        """A variable's value in each analysis of a set."""
        return np.array([row[f"drawn_{variable}"] for row in self._rows if row["set"] == purpose])

    def outcomes(self, purpose: str) -> list[Outcome]:
        """Those of a set."""
        return [
            o for row, o in zip(self._rows, self._outcomes, strict=True) if row["set"] == purpose
        ]

    def repeatable(self) -> list[tuple[Job, Outcome]]:
        """The first analyses, if the study asks for some to be repeated."""
        return list(zip(self._jobs, self._outcomes, strict=False))

    def rows(self) -> Iterator[dict[str, object]]:
        """Those of ``analyses.csv``."""
        for sample, (row, outcome) in enumerate(zip(self._rows, self._outcomes, strict=True)):
            demands = {name: outcome.demands.get(name) for name in self.plan.survey.demands}
            yield {"sample": sample, "status": outcome.status, **row, **demands}

    def counts(self) -> Analyses:
        """The analyses by status. Only the store knows how many were reused."""
        failed = np.flatnonzero([outcome.status in FAILED for outcome in self._outcomes])
        statuses = Counter(outcome.status for outcome in self._outcomes)
        return Analyses(
            total=len(self._outcomes),
            reused=0,
            failed=failed.size,
            by_status={status: statuses[status] for status in ("ok", "collapsed", *FAILED)},
            failures=[
                Failure(
                    sample=sample,
                    motion=str(self._rows[sample]["motion"]),
                    status=self._outcomes[sample].status,
                    messages=self._outcomes[sample].messages[-600:],
                )
                for sample in failed[:LISTED_FAILURES].tolist()
            ],
        )
