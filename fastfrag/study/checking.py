"""Validating a study without running it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.sweep_table import SweepTable
from fastfrag.errors import FastfragError
from fastfrag.study.design_tables import design_table, seed_of
from fastfrag.study.designs.cases import Ended, planned_runs, told_once
from fastfrag.study.designs.optimise import checked_trainer, most_analyses
from fastfrag.study.plan.plan import Plan
from fastfrag.study.run.loading import Draft, StudySource, read_draft
from fastfrag.study.run.runner import Runner


@dataclass(frozen=True)
class Check:
    """What a study would do. ``analyses`` is the most that it would run, in all its ``cases``."""

    method: str
    solver: str
    periods_s: list[float]
    intensity: str
    analyses: int
    warnings: list[str]
    cases: int = 1


def check(study: StudySource, *, settings: Mapping[str, Any] | None = None) -> Check:
    """Read a study and all its files, and find the frame's periods.

    The arguments are those of `run`, which refuses what this refuses. The periods of a sweep or an
    optimisation are those of one of its cases.
    """
    draft = read_draft(study, settings)
    table = design_table(draft)
    with Runner(Path(), 1, several=table is not None) as runner:
        if isinstance(table, SweepTable):
            return _of_sweep(runner, draft, table)
        if isinstance(table, OptimiseTable):
            trainer = checked_trainer(runner, draft, table)
            plan, analyses = trainer.plan, most_analyses(trainer, table)
            return _of(plan, analyses, plan.warnings + trainer.notes(), len(trainer.designs))
        plan = runner.prepare(draft.case({})).plan
    return _of(plan, plan.analyses, plan.warnings, 1)


def _of(plan: Plan, analyses: int, warnings: list[str], cases: int) -> Check:
    periods = plan.survey.periods
    return Check(plan.method, plan.solver, periods, str(plan.measure), analyses, warnings, cases)


def _of_sweep(runner: Runner, draft: Draft, table: SweepTable) -> Check:
    cases, first, analyses = table.settings(seed_of(draft)), None, 0
    warnings, errors = dict[int, list[str]](), dict[int, FastfragError]()
    for run in planned_runs(runner, draft, cases):
        if not isinstance(run, Ended):
            first, analyses = first or run.prepared.plan, analyses + run.prepared.plan.analyses
            warnings |= {member.number: member.plan.warnings for member in run.members}
        elif isinstance(run.result, FastfragError):
            errors[run.numbers[0]] = run.result
    if first is None:
        raise errors[0]
    failures = told_once({number: [f"will fail: {error}"] for number, error in errors.items()}, 0)
    return _of(first, analyses, failures + told_once(warnings, len(warnings)), len(cases))
