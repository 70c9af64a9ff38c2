"""Running a study from its file to its report."""

import importlib.metadata
import json
import platform
from collections.abc import Mapping
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import Any

from fastfrag.execution.analyser import Analyser
from fastfrag.execution.progress import Progress
from fastfrag.execution.store import Store
from fastfrag.files.writing import make_folder, write_whole
from fastfrag.report.page import report_html
from fastfrag.results import Repeat, Results
from fastfrag.solvers.opensees import loading
from fastfrag.study.cross_check import cross_check
from fastfrag.study.curves import curve
from fastfrag.study.findings import Findings
from fastfrag.study.inputs import open_solver, read_inputs, surveyed
from fastfrag.study.loading import StudySource, load_study
from fastfrag.study.methods.registry import WORKFLOWS
from fastfrag.study.planning import make_plan
from fastfrag.study.session import Session
from fastfrag.study.structure_summary import structure_summary
from fastfrag.threads import worker_count


def run(
    study: StudySource,
    out: str | PathLike[str] | None = None,
    *,
    settings: Mapping[str, Any] | None = None,
    workers: int | None = None,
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
        How many cores to use; all by default. The results do not depend on it.
    progress
        Show progress and warnings on standard error.
    """
    loaded = load_study(study, settings)
    inputs, cores, shown = read_inputs(loaded), worker_count(workers), Progress(progress)
    folder = Path(f"{loaded.name}-results" if out is None else out)
    with closing(open_solver(inputs, cores)) as engine:
        plan = make_plan(inputs, surveyed(inputs, engine))
        make_folder(folder)
        total = plan.analyses + plan.repeats
        with closing(Store(folder / "analyses.sqlite")) as store, shown.showing(total):
            analyser, pushover = (
                Analyser(engine, store, shown),
                engine.pushover(plan.models.median.model),
            )
            session = Session(plan, analyser, shown, pushover, cores)
            for warning in plan.warnings:
                session.warn(warning)
            findings = WORKFLOWS[plan.method](session)
            repeats = cross_check(session, store)
            shown.stage("Writing the report")
            results = _results(session, findings, repeats, folder)
            page = report_html(results)
            write_whole(folder / "analyses.csv", session.table())
            for name, text in findings.files.items():
                write_whole(folder / name, text)
            stored = results.model_dump(mode="json", exclude_none=True)
            write_whole(folder / "results.json", json.dumps(stored, indent=1) + "\n")
            write_whole(folder / "report.html", page)
    return results


def _results(session: Session, findings: Findings, repeats: list[Repeat], folder: Path) -> Results:
    plan, counts, figures = session.plan, session.counts(), findings.figures
    if counts.failed:
        way = "exceeding every limit state" if session.failed_exceed else "going no further"
        session.warn(
            f"{counts.failed} of {counts.total} analyses failed, and count as {way}; the report "
            "gives the results both ways"
        )
    for name, count in (+session.cut_short).items():
        session.warn(
            f"{name}: {count} analyses stopped as collapses before they reached it, and count as "
            "exceeding it; raise analysis.stop_drift if the structure stands beyond that"
        )
    if plan.hazard is not None:
        hazard = curve(plan.hazard.site or "hazard", plan.hazard.intensity, plan.hazard.rate)
        fit = plan.hazard.coefficients
        fitted = fit and curve("second-order fit", hazard.x, fit.rate(hazard.x))
        figures = figures.model_copy(update={"hazard": hazard, "hazard_fit": fitted})
    of_hazard = plan.hazard.measure if plan.hazard else None
    packages = ("fastfrag", "numba", "numpy", "scikit-learn", "scipy")
    versions = {name: importlib.metadata.version(name) for name in packages}
    return Results(
        title=plan.title,
        method=plan.method,
        solver=plan.solver,
        intensity=str(plan.measure),
        intensity_unit=plan.measure.unit,
        intensity_component=plan.measure.component or "single",
        hazard_component=of_hazard.component if of_hazard else None,
        probability_basis=findings.probability_basis,
        analyses=counts,
        limit_states=findings.limit_states,
        leading_state=plan.leading_state,
        cross_check=repeats,
        warnings=session.warnings,
        study=plan.study.model_dump(mode="json", exclude_none=True),
        versions=versions | {"openseespy": loading.version(), "python": platform.python_version()},
        structure=structure_summary(plan, session.pushover),
        stripes=findings.stripes,
        ranking=findings.ranking,
        sensitivity=findings.sensitivity,
        adjustments=session.adjusted,
        losses=findings.losses,
        surrogates=findings.surrogates,
        years=plan.study.hazard.years[0] if plan.study.hazard else None,
        hazard_coefficients=plan.hazard.coefficients if plan.hazard else None,
        motions=session.motions.result(findings.motions),
        figures=figures,
        folder=folder,
    )
