"""The results of a finished plan, and the files of a run."""

import contextlib
import csv
import importlib.metadata
import io
import json
import platform
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict

import numpy as np

from fastfrag.files.writing import csv_text, write_whole
from fastfrag.prediction import storage
from fastfrag.report.page import report_html
from fastfrag.results import Curve, MemberRow, Results, Structure, VariableRow
from fastfrag.results.figures import Figures
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.solvers.analysis import Pushover
from fastfrag.solvers.opensees import loading
from fastfrag.study.plan.example_hazard import is_made_up
from fastfrag.study.plan.plan import Plan
from fastfrag.study.run.own_model import own_model_summary
from fastfrag.study.run.runner import FinishedStudy, Runner
from fastfrag.study.run.space import mode_rows, space_drawing
from fastfrag.study.session.curves import curve, listed
from fastfrag.units import G

#: Files that an earlier run may have left, and that would pass for this one's.
_OPTIONAL = re.compile(r"(sweep|pareto|demands-\d+)\.csv|demand-model\.npz")


def table_text(rows: Iterable[Mapping[str, object]]) -> str:
    """A CSV table with a column for each heading that any row has."""
    listed = list(rows)
    headings = list(dict.fromkeys(heading for row in listed for heading in row))
    return csv_text(headings, ([row.get(heading) for heading in headings] for row in listed))


def joined_tables(texts: Sequence[str]) -> str:
    """Several such tables as one. Kept as text, their rows take a fraction of the memory."""
    readers = [csv.DictReader(io.StringIO(text)) for text in texts]
    headings = dict.fromkeys(heading for reader in readers for heading in reader.fieldnames or ())
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, list(headings), lineterminator="\n")
    writer.writeheader()
    writer.writerows(row for reader in readers for row in reader)
    return buffer.getvalue()


def write_output(
    runner: Runner, results: Results, files: Mapping[str, str], model: storage.Contents | None
) -> None:
    """Write all the files. The report is made first, so that a failure leaves no mixed files."""
    runner.progress.stage("Writing the report")
    page, stored = report_html(results), results.model_dump(mode="json", exclude_none=True)
    last = {"results.json": json.dumps(stored, indent=1) + "\n", "report.html": page}
    written = set(files)
    if model is not None:
        storage.write(results.folder / storage.FILE_NAME, model)
        written.add(storage.FILE_NAME)
    for name, text in {**files, **last}.items():
        write_whole(results.folder / name, text)
    for path in results.folder.glob("*"):
        if _OPTIONAL.fullmatch(path.name) and path.name not in written:
            with contextlib.suppress(OSError):
                path.unlink()


def _with_hazard(figures: Figures, hazard: HazardCurve) -> Figures:
    """The curve is continued over the intensities that give the middle 90% of any rate."""
    points = curve(hazard.site or "hazard", hazard.intensity, hazard.rate)
    if fit := hazard.coefficients:
        fitted = curve("second-order fit", points.x, fit.rate(points.x))
        return figures.model_copy(update={"hazard": points, "hazard_fit": fitted})
    first, last = hazard.intensity[[0, -1]]
    used = [x for c in figures.deaggregation for x in np.interp([0.05, 0.95], c.y, c.x)]
    spans = (min([first, *used]), first), (last, min(max([last, *used]), hazard.ceiling))
    beyond = [curve("continued", x, hazard.rate_at(x)) for x in spans if x[0] < x[1]]
    return figures.model_copy(update={"hazard": points, "hazard_beyond": beyond})


def results_of(runner: Runner, finished: FinishedStudy) -> Results:
    """The results of a finished study. Their count of analyses is the whole run's."""
    session, findings, repeats = finished
    plan, figures = session.plan, findings.figures
    if plan.hazard is not None:
        figures = _with_hazard(figures, plan.hazard)
    of_hazard = plan.hazard.measure if plan.hazard else None
    packages = ("fastfrag", "numba", "numpy", "scikit-learn", "scipy")
    versions = {name: importlib.metadata.version(name) for name in packages}
    return Results(
        title=plan.title,
        method=plan.method,
        solver=plan.solver,
        solver_reason=plan.solver_reason,
        proof=session.proof,
        intensity=str(plan.measure),
        intensity_unit=plan.measure.unit,
        intensity_component=plan.measure.component or "single",
        hazard_component=of_hazard.component if of_hazard else None,
        hazard_made_up=is_made_up(plan.study.hazard),
        probability_basis=findings.probability_basis,
        analyses=runner.counts(),
        limit_states=findings.limit_states,
        leading_state=plan.leading_state,
        cross_check=repeats,
        warnings=session.warnings,
        study=plan.study.model_dump(mode="json", exclude_none=True),
        versions=versions | {"openseespy": loading.version(), "python": platform.python_version()},
        structure=_structure_summary(plan, session.pushover),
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
        folder=runner.folder,
    )


def _pushover_curve(pushover: Pushover | None) -> Curve | None:
    if pushover is None:
        return None
    name = f"along {pushover.axis}" if pushover.axis else "pushover"
    return curve(name, pushover.roof_drift, pushover.base_shear)


def _structure_summary(plan: Plan, pushover: Pushover | None) -> Structure:
    """The median model as lines and marks, and what is uncertain about it."""
    survey = plan.survey
    outline = {name: list(map(listed, parts)) for name, parts in asdict(survey.outline).items()}
    return Structure.model_validate(
        {
            **outline,
            "periods_s": survey.periods,
            "vertical_period_s": survey.vertical_period,
            "weight_n": survey.mass and G * survey.mass,
            "members": [MemberRow(**asdict(m)) for m in plan.study.structure.median.schedule()],
            "checks": list(map(asdict, plan.study.structure.median.design_checks())),
            "pushover": _pushover_curve(pushover),
            "second_pushover": _pushover_curve(pushover and pushover.second),
            "own_model": own_model_summary(plan),
            "modes": mode_rows(survey),
            "direction_periods_s": survey.direction_periods,
            "space_drawing": space_drawing(survey),
            "variables": [
                VariableRow(
                    name=v.name,
                    per=v.per,
                    distribution=v.distribution.model_dump(exclude_none=True),
                )
                for v in plan.models.variables.each
            ],
        }
    )
