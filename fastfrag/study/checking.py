"""Validating a study without running it."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from fastfrag.study.inputs import open_solver, read_inputs, surveyed
from fastfrag.study.loading import StudySource, load_study
from fastfrag.study.planning import make_plan


@dataclass(frozen=True)
class Check:
    """What a study would do. ``analyses`` is the most that it would run."""

    method: str
    solver: str
    periods_s: list[float]
    intensity: str
    analyses: int
    warnings: list[str]


def check(study: StudySource, *, settings: Mapping[str, Any] | None = None) -> Check:
    """Read a study and all its files, and find the frame's periods.

    The arguments are those of `run`, which refuses exactly what this refuses.
    """
    inputs = read_inputs(load_study(study, settings))
    with closing(open_solver(inputs, 1)) as engine:
        plan = make_plan(inputs, surveyed(inputs, engine))
    periods = plan.survey.periods
    return Check(plan.method, plan.solver, periods, str(plan.measure), plan.analyses, plan.warnings)
