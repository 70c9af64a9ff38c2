"""Tables with a row for each level of intensity, and a column of demands for each record."""

import re
from dataclasses import replace

import numpy as np

from fastfrag.files.tables import Row
from fastfrag.fragility.resampling import LEAST_RECORDINGS
from fastfrag.risk.result_files.headings import NAMING, SKIPPED, phrase_role
from fastfrag.risk.result_files.quantities import COLLAPSES, EMPTY, has_percent_sign
from fastfrag.risk.result_files.table import SUMMARY, ResultsTable

_STATISTIC = re.compile(r"(fract|percent|quant)ile|^p?\d\d ?(%|th)$|^p(16|50|84)$", re.IGNORECASE)
_PLACE = re.compile(r"(?<!inter)(?<!inter.)(store?y|floor|level)\W*\d", re.IGNORECASE)
_LEAST_LEVELS = 3


def record_columns(table: ResultsTable) -> list[int]:
    """The columns that are each one record's curve; none if the table is not of that form.

    Its levels are in order, and most of the other columns rise with them.
    """
    if set(table.columns) != {"im"} or len(table.rows) < _LEAST_LEVELS:
        return []
    im = table.numbers("im", least=0)
    if not (np.all(np.diff(im) > 0) or np.all(np.diff(im) < 0)):
        return []
    columns = [
        column
        for column, heading in enumerate(table.headings)
        if column != table.columns["im"]
        and table.name(column) != SKIPPED
        and not SUMMARY.fullmatch(re.sub(r" *[(\[].*", "", heading))
        and not _STATISTIC.search(heading)
        and _values(table, column)
    ]
    for heading in (table.headings[column] for column in columns):
        # Storeys are no records, and a record with levels of its own does not share the first's.
        if _PLACE.search(heading) or phrase_role(re.sub(r"[\W_]*\d+", "", heading)) == "im":
            return []
    rising = [column for column in columns if _rises(_values(table, column), im[0] < im[-1])]
    if len(rising) < max(LEAST_RECORDINGS, 0.75 * len(columns)):
        return []
    if others := [column for column in columns if column not in rising]:
        table.refuse(
            f"seems to have a column for each record, but {table.headings[others[0]][:40]!r} "
            f"does not rise with the intensity; {NAMING}, and a {SKIPPED} passes over one"
        )
    return rising


def _value(table: ResultsTable, cell: str) -> float | None:
    return np.inf if COLLAPSES.fullmatch(cell) else table.value(cell)


def _values(table: ResultsTable, column: int) -> list[float]:
    """The demands in a column. A column of remarks has none."""
    values = [_value(table, cell) for cell in table.column(column)]
    return [value for value in values if value is not None]


def _rises(values: list[float], levels_rise: bool) -> bool:
    """Whether a curve ends higher than it starts, or in a collapse, or after a single run."""
    first, last = (values[0], values[-1]) if levels_rise else (values[-1], values[0])
    return last > first or last == np.inf or len(values) == 1


def stacked(table: ResultsTable, columns: list[int], threshold: float) -> ResultsTable:
    """The same analyses as rows of ``record,im,demand``.

    A curve may have no more values once it has reached the ``threshold``, and then stays beyond it.
    """
    percent = {has_percent_sign(table.headings[column]) for column in columns}
    if len(percent) > 1:
        table.refuse("only some of its records' columns are in percent")
    limit = threshold * 100 if percent == {True} else threshold
    order = np.argsort(table.numbers("im", least=0)).tolist()
    rows = []
    for column in columns:
        name, reached = table.headings[column] or f"column {column + 1}", False
        if table.headings.count(name) > 1:
            name = f"{name}, column {column + 1}"
        for row in (table.rows[at] for at in order):
            cell = row.cell(column)
            if EMPTY.fullmatch(cell):
                if not reached:
                    table.refuse(
                        f"{name[:40]!r} has no demand here, and has not reached the threshold; "
                        "write inf if it collapsed, or else give the table as record,im,demand",
                        row,
                    )
                cell = "inf"
            if (_value(table, cell) or 0.0) >= (threshold if "%" in cell else limit):
                reached = True
            rows.append(Row(row.line, [name, row.cell(table.columns["im"]), cell]))
    headings = ["record", "im", "demand (%)" if percent == {True} else "demand"]
    roles = {"record": 0, "im": 1, "demand": 2}
    return replace(table, headings=headings, columns=roles, rows=rows, names=[], _used=set())
