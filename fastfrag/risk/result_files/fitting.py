"""Fitting a table of stripes, of an IDA or of a cloud."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from fastfrag.arrays import Booleans, Floats, positive_floats
from fastfrag.errors import at_place, some
from fastfrag.fragility import fits
from fastfrag.fragility.cloud import CollapseModel
from fastfrag.fragility.fits import Fit
from fastfrag.fragility.ida import Estimator, are_levels, capacity
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.result_files.axis import Axis
from fastfrag.risk.result_files.headings import NAMING
from fastfrag.risk.result_files.quantities import demands, threshold_of
from fastfrag.risk.result_files.record_columns import record_columns, stacked
from fastfrag.risk.result_files.table import ResultsTable

_UNHEADED_ROLES = {
    "stripes": ["im", "records", "failures"],
    "ida": ["im"],
    "cloud": ["im", "demand"],
}


@dataclass(frozen=True)
class Choices:
    """The options of ``fastfrag fit``. ``truncate`` is in the table's unit."""

    threshold: str | None
    demand: str | None
    names: list[str]
    truncate: float | None
    estimator: Estimator
    collapse: CollapseModel
    seed: int


@dataclass(frozen=True)
class TableFit:
    """A table's fit, and the ``hazard`` curve in the same unit.

    ``interpolated`` is the fit to each record's capacity, for stripes whose counts give no curve.
    """

    fit: Fit
    hazard: HazardCurve | None
    interpolated: Fit | None


def fit_file(
    kind: Literal["stripes", "ida", "cloud"], path: Path, given: Choices, hazard: HazardCurve | None
) -> TableFit:
    """Fit a table whose intensity must be that of the ``hazard`` curve, if there is one."""
    table = ResultsTable.read(path, _UNHEADED_ROLES[kind], given.demand, given.names)
    axis = Axis.of(table)
    notes, assumed = axis.notes(), list[str]()
    if kind != "cloud" and (columns := _record_columns(table, given)):
        notes.append(_columns_note(table, columns))
        table = stacked(table, columns, threshold_of(table, given.threshold))
    if given.truncate is not None:
        highest = float(positive_floats([given.truncate], "--truncate")[0])
        given = replace(given, truncate=axis.size * highest)
    curves = kind == "ida" and table.has("demand")  # these may start at the origin
    im = axis.size * table.numbers("im", least=0 if curves else 1e-300)
    if not im.any():
        table.refuse("all its intensities are zero")
    if hazard is not None:
        with at_place(table.source):
            hazard, assumed = axis.matched(hazard, im)
    found = {"stripes": _stripes, "ida": _ida, "cloud": _cloud}[kind](table, im, given)
    interpolated = None
    if kind == "stripes" and not found.identifiable:
        interpolated = _interpolated(table, im, given)
    warnings = [*notes, *table.unused(), *found.warnings, *assumed]
    return TableFit(replace(found, warnings=warnings), hazard, interpolated)


def _record_columns(table: ResultsTable, given: Choices) -> list[int]:
    """The columns that are each a record's curve, unless the first holds capacities."""
    return [] if _says_capacity(table) and not given.threshold else record_columns(table)


def _says_capacity(table: ResultsTable) -> bool:
    return any(re.search("capacit|collapse", x, re.IGNORECASE) for x in table.descriptions("im"))


def _columns_note(table: ResultsTable, columns: list[int]) -> str:
    taken = [repr(table.headings[column][:40]) for column in columns]
    note = f"Each of {len(taken)} columns is taken as one record's demands: {some(taken, 3)}"
    used = {*columns, table.columns["im"]}
    left = [repr(h[:40]) for k, h in enumerate(table.headings) if h and k not in used]
    return f"{note}. The fit does not use {some(left)}" if left else note


def _recordings(table: ResultsTable) -> list[str] | None:
    return table.cells("record") if table.has("record") else None


def _stated_failures(table: ResultsTable) -> Booleans | None:
    """Which rows reached the state, where the table itself says so."""
    stated = table.has("collapsed") or table.has("failed")
    return table.flags("collapsed") | table.flags("failed") if stated else None


def _stripes(table: ResultsTable, im: Floats, given: Choices) -> Fit:
    """The fit to counts, ``im,records,failures``, or analyses, ``im,demand`` or ``im,failed``."""
    if table.has("records"):
        if given.threshold is not None:
            table.refuse("holds counts of failures, so --threshold does not apply")
        counts = table.numbers("records"), table.numbers(_failures_role(table), least=0)
        with at_place(table.source):
            return fits.fit_stripes(im, *counts, seed=given.seed)
    failed = None if given.threshold else _stated_failures(table)
    if failed is None:
        if not table.has("demand") and not given.threshold:
            table.refuse(f"has no column records; {NAMING}")
        values, collapsed, threshold = demands(table, given.threshold)
        failed = collapsed | (values >= threshold)
    return fits.fit_stripes(im, 1, failed, recordings=_recordings(table), seed=given.seed)


def _failures_role(table: ResultsTable) -> str:
    """The role of the column that counts failures. One such as ``collapsed`` does if above 1."""
    for role in ("collapsed", "failed"):
        cells = table.cells(role) if table.has(role) and not table.has("failures") else []
        if any((table.value(cell) or 0) > 1 for cell in cells):
            return role
    return "failures"


def _interpolated(table: ResultsTable, im: Floats, given: Choices) -> Fit | None:
    """The fit to each record's capacity, if every stripe has one demand of every record."""
    if not (given.threshold and table.has("record")):
        return None
    keys = list(zip(table.cells("record"), _components(table), strict=True))
    rows = {(level, key): row for row, (level, key) in enumerate(zip(im, keys, strict=True))}
    levels, records = np.unique(im), list(dict.fromkeys(keys))
    if not im.size == len(rows) == levels.size * len(records):
        return None
    grid = np.array([[rows[level, record] for record in records] for level in levels])
    ratios, exceeded = _log_ratios(table, im, given)
    names = [name for name, _ in records]
    found = fits.fit_between_stripes(levels, ratios[grid], exceeded[grid], names, given.seed)
    return found if found.identifiable else None


def _components(table: ResultsTable) -> list[str]:
    return table.cells("component") if table.has("component") else [""] * len(table.rows)


def _log_ratios(table: ResultsTable, im: Floats, given: Choices) -> tuple[Floats, Booleans]:
    """Each demand's log ratio to the threshold, NaN for a collapse, and which exceeded it."""
    values, collapsed, threshold = demands(table, given.threshold, im == 0)
    ratios = np.log(np.where(collapsed, np.nan, values) / threshold)
    return ratios, collapsed | (ratios >= 0)


def _cloud(table: ResultsTable, im: Floats, given: Choices) -> Fit:
    """The fit to analyses as ``im,demand``, with ``collapsed`` and ``record`` if they are known."""
    values, collapsed, threshold = demands(table, given.threshold)
    names, model, seed = _recordings(table), given.collapse, given.seed
    return fits.fit_cloud(
        im, values, threshold, collapsed=collapsed, recordings=names, collapse=model, seed=seed
    )


def _ida(table: ResultsTable, im: Floats, given: Choices) -> Fit:
    """The fit to each record's capacity as ``im``, or to whole curves as ``record,im,demand``."""
    names = _recordings(table)
    most = max(Counter(names or [""]).values())
    may_be_curves = table.has("demand") and (names is None or most > 1)
    if given.threshold or (may_be_curves and not _says_capacity(table)):
        return _curves(table, im, *_log_ratios(table, im, given), given)
    reached = _stated_failures(table)
    if reached is not None and most > 2 and not reached.all():
        found = _curves(table, im, np.full(im.size, np.nan), reached, given)
        note = "Each record's rows are taken as the runs of one curve"
        return replace(found, warnings=[note, *found.warnings])
    if are_levels(im) and not _says_capacity(table) and (names is None or most > 1):
        table.refuse(
            "its intensities are evenly spaced, so they are the levels that were run, and not "
            f"capacities. Curves need demands and a --threshold; {NAMING}. If they are "
            "capacities, name their column capacity"
        )
    found = fits.fit_ida(
        im,
        reached=~table.flags("censored") if reached is None else reached,
        truncate=given.truncate,
        recordings=names,
        estimator=given.estimator,
        seed=given.seed,
    )
    if most <= 2:
        return found
    note = f"A record has up to {most} rows, and each is taken as a capacity; curves need demands"
    return replace(found, warnings=[note, *found.warnings])


def _curves(
    table: ResultsTable, im: Floats, log_ratios: Floats, exceeded: Booleans, given: Choices
) -> Fit:
    """The fit to the capacities of IDA curves, each the runs of one record and component."""
    names, parts = table.cells("record"), _components(table)
    runs: dict[tuple[str, str], dict[float, int]] = {}
    for row in np.flatnonzero(im).tolist():
        if runs.setdefault((names[row], parts[row]), {}).setdefault(im[row], row) != row:
            table.refuse(
                f"{names[row][:40]!r} has this intensity twice; tell its curves apart by a column "
                "named component",
                table.rows[row],
            )
    each = [list(curve.values()) for curve in runs.values()]
    levels, side = np.array([capacity(im[at], log_ratios[at], exceeded[at]) for at in each]).T
    if (highest := given.truncate) is not None:
        side, levels = np.where(levels > highest, 1.0, side), np.minimum(levels, highest)
    return fits.fit_bounded(levels, side, [name for name, _ in runs], given.estimator, given.seed)
