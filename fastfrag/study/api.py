"""Running a study from its file to its report."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.sweep_table import SweepTable
from fastfrag.errors import issuing_warnings
from fastfrag.results import Results
from fastfrag.study.design_tables import design_table
from fastfrag.study.designs.optimise import run_optimisation
from fastfrag.study.designs.sweep import run_sweep
from fastfrag.study.run.loading import Draft, StudySource, read_draft
from fastfrag.study.run.output import results_of, table_text, write_output
from fastfrag.study.run.runner import Runner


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
    table, folder = design_table(draft), draft.results_folder(out)
    with Runner(folder, workers, scheduler, progress, several=table is not None) as runner:
        if isinstance(table, SweepTable):
            results, files = run_sweep(runner, draft, table)
        elif isinstance(table, OptimiseTable):
            results, files = run_optimisation(runner, draft, table)
        else:
            results, files = _run_single(runner, draft)
        results, files = draft.paths.restored(results), draft.paths.restored(files)
        for warning in results.warnings if table else ():
            runner.progress.warn(warning)
        write_output(runner, results, files)
    return results


def _run_single(runner: Runner, draft: Draft) -> tuple[Results, dict[str, str]]:
    prepared = runner.prepare(draft.case({}))
    runner.progress.expect(prepared.plan.analyses + prepared.plan.repeats)
    finished = runner.run(prepared)
    files = {"analyses.csv": table_text(finished.session.rows()), **finished.findings.files}
    return results_of(runner, finished), files
