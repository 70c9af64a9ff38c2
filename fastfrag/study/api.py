"""The public calls that take a study: running it, checking it, and training a risk model."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

from fastfrag.design.optimise_table import OptimiseTable, TrainingTable
from fastfrag.design.risk_model import RiskModel
from fastfrag.design.sweep_table import SweepTable
from fastfrag.errors import FastfragError, issuing_warnings
from fastfrag.prediction.storage import Contents
from fastfrag.results import Results
from fastfrag.study.designs.cases import Ended, planned_runs, told_once
from fastfrag.study.designs.evidence import MODEL_FILE, Trainer
from fastfrag.study.designs.optimise import checked_trainer, most_analyses, run_optimisation
from fastfrag.study.designs.sweep import run_sweep
from fastfrag.study.keys.overrides import plain
from fastfrag.study.plan.plan import Plan
from fastfrag.study.plan.space import demand_axes
from fastfrag.study.run.demand_model import summary_of, trained_demand_model
from fastfrag.study.run.loading import Draft, StudySource, read_draft
from fastfrag.study.run.output import results_of, table_text, write_output
from fastfrag.study.run.own_model import own_model_summary
from fastfrag.study.run.runner import Runner
from fastfrag.study.run.space import mode_rows


@issuing_warnings
def run(
    study: StudySource,
    out: str | PathLike[str] | None = None,
    *,
    settings: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    progress: bool = False,
) -> Results:
    """Run a study, and write its report, results, table of analyses and store to ``out``.

    Analyses that the folder's store already holds are not run again.

    Parameters
    ----------
    study
        A study file, the name of an example, or the file's tables as a dictionary.
    out
        By default ``<name>-results`` in the working folder.
    settings
        Values that replace the study's, by dotted key: ``{"analysis.budget": 200}``.
    workers
        How many of this machine's cores to use; all by default. The results do not depend on it.
    scheduler
        The address of a Dask scheduler that you trust, or a client, to run the analyses on.
    progress
        Show progress and warnings on standard error as they arise. Without it, each warning is
        issued as a `FastfragWarning` at the end.
    """
    draft = read_draft(study, settings)
    table, folder = draft.design_table(), draft.results_folder(out)
    with Runner(folder, workers, scheduler, progress, several=table is not None) as runner:
        model = None
        if isinstance(table, SweepTable):
            results, files = run_sweep(runner, draft, table)
        elif isinstance(table, OptimiseTable):
            results, files = run_optimisation(runner, draft, table)
        else:
            results, files, model = _run_single(runner, draft)
        results, files = draft.paths.restored(results), draft.paths.restored(files)
        for warning in results.warnings if table else ():
            runner.progress.warn(warning)
        write_output(runner, results, files, model)
    return results


def _run_single(runner: Runner, draft: Draft) -> tuple[Results, dict[str, str], Contents | None]:
    prepared = runner.prepare(draft.case({}))
    runner.progress.expect(prepared.analyses)
    finished = runner.run(prepared)
    files = {"analyses.csv": table_text(finished.session.rows()), **finished.findings.files}
    model = trained_demand_model(finished.session)
    summary = {"demand_model": model and summary_of(model)}
    return results_of(runner, finished).model_copy(update=summary), files, model


@dataclass(frozen=True)
class Check:
    """What a study would do. ``analyses`` is the most that it would run, in all its ``cases``.

    ``solver_reason`` says why the solver is OpenSees, where it is. The fields after it are those
    of the user's own model, and None for any other: the tags of the ``floors`` from the base up,
    the axes as x, y or z, the damping ratio in the mode of each period, and the gravity load over
    the mass in g, if there is such a load. The last three are those of any model in three
    dimensions: its lowest ``modes``, as in the results, the first period along each axis, and the
    model's axis for the demands that end in ``_x`` and in ``_y``.
    """

    method: str
    solver: str
    periods_s: list[float]
    intensity: str
    analyses: int
    warnings: list[str]
    cases: int = 1
    solver_reason: str | None = None
    floors: list[int] | None = None
    storey_heights_m: list[float] | None = None
    length_unit: str | None = None
    direction: str | None = None
    vertical: str | None = None
    damping_ratios: list[float] | None = None
    weight_over_mass_g: float | None = None
    modes: list[dict[str, Any]] | None = None
    direction_periods_s: dict[str, float] | None = None
    demand_axes: dict[str, str] | None = None


def check(study: StudySource, *, settings: Mapping[str, Any] | None = None) -> Check:
    """Read a study and all its files, and find the frame's periods.

    The arguments are those of `run`, which refuses what this refuses. The periods of a sweep or an
    optimisation are those of one of its cases.
    """
    draft = read_draft(study, settings)
    table = draft.design_table()
    with Runner(None, 1, several=table is not None) as runner:
        if isinstance(table, SweepTable):
            return _check_of_sweep(runner, draft, table)
        if isinstance(table, OptimiseTable):
            trainer = checked_trainer(runner, draft, table)
            analyses, notes = most_analyses(trainer, table), trainer.notes()
            return _check_of(
                trainer.plan, analyses, [*trainer.plan.warnings, *notes], len(trainer.designs)
            )
        plan, method, *_ = runner.prepare(draft.case({}))
    return _check_of(plan, method.analyses, list(plan.warnings), 1)


def _check_of(plan: Plan, analyses: int, warnings: list[str], cases: int) -> Check:
    periods, measure, reason = plan.survey.periods, str(plan.measure), plan.solver_reason
    checked = Check(plan.method, plan.solver, periods, measure, analyses, warnings, cases, reason)
    if modes := [row.model_dump() for row in mode_rows(plan.survey)]:
        by_axis, axes = plan.survey.direction_periods or None, demand_axes(plan.survey)
        checked = replace(checked, modes=modes, direction_periods_s=by_axis, demand_axes=axes)
    if (own := own_model_summary(plan)) is None:
        return checked
    return replace(
        checked,
        floors=own.floors,
        storey_heights_m=own.storey_heights_m,
        length_unit=own.length_unit,
        direction=own.direction,
        vertical=own.vertical,
        damping_ratios=own.damping_ratios,
        weight_over_mass_g=own.weight_over_mass_g,
    )


def _check_of_sweep(runner: Runner, draft: Draft, table: SweepTable) -> Check:
    cases, first, analyses = table.settings(draft.seed), None, 0
    warnings, errors = dict[int, tuple[str, ...]](), dict[int, FastfragError]()
    for run in planned_runs(runner, draft, cases):
        if not isinstance(run, Ended):
            first, analyses = first or run.prepared.plan, analyses + run.prepared.method.analyses
            warnings |= {member.number: member.plan.warnings for member in run.members}
        elif isinstance(run.result, FastfragError):
            errors[run.numbers[0]] = run.result
    if first is None:
        raise errors[0]
    failures = told_once({number: [f"will fail: {error}"] for number, error in errors.items()}, 0)
    return _check_of(first, analyses, failures + told_once(warnings, len(warnings)), len(cases))


@issuing_warnings
def train_risk_model(
    study: StudySource,
    variables: Mapping[str, Any] | None = None,
    out: str | PathLike[str] | None = None,
    *,
    designs: int | None = None,
    budget: int | None = None,
    pool: int | None = None,
    state_costs: Mapping[str, float] | None = None,
    settings: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    progress: bool = False,
) -> RiskModel:
    """Train a model of a study's risk over some of its keys, and save it in ``out``.

    The other arguments are those of `run`, and a training that is stopped resumes likewise.

    Parameters
    ----------
    variables
        By dotted key: ``{"lower": 0.02, "upper": 0.1}``, or a list of choices. Without them,
        the study's ``[optimise]`` gives them, and the defaults of the four keywords below.
    designs
        How many are spread over the ranges; by default eight for each variable, and at least 16.
    budget, pool
        The analyses and the predicted motions that the designs of a surrogate study share; by
        default four and three times the study's.
    state_costs
        The cost of reaching each limit state, which gives the output ``annual_loss``.
    """
    draft = read_draft(study, settings)
    own = draft.design_table() if variables is None else None
    keys = (
        own.model_dump(include=set(TrainingTable.model_fields))
        if isinstance(own, OptimiseTable)
        else {}
    )
    given = {
        "variables": variables,
        "designs": designs,
        "budget": budget,
        "pool": pool,
        "state_costs": state_costs,
    }
    table = TrainingTable.parse(keys | {k: plain(v) for k, v in given.items() if v is not None})
    folder = draft.results_folder(out)
    with Runner(folder, workers, scheduler, progress, several=True) as runner:
        trainer = Trainer(runner, draft, table)
        model = trainer.learn(trainer.designs)
        for warning in model.warnings:
            runner.progress.warn(warning)
        model.save(folder / MODEL_FILE)
    return model
