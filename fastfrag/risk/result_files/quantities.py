"""The demands of a table of results, and the threshold that they are set against."""

import re

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.errors import InputError
from fastfrag.risk.result_files.headings import NAMING
from fastfrag.risk.result_files.table import ResultsTable
from fastfrag.units import quantity

COLLAPSES = re.compile(r"\+?inf(inity)?|collapsed?", re.IGNORECASE)
EMPTY = re.compile(r"|-+|#?n/?a|nan", re.IGNORECASE)
_LARGEST_RATIO = 0.15  # a bare threshold above this, beside demands in percent, may be either


def threshold_of(table: ResultsTable, threshold: str | None) -> float:
    """The value of ``--threshold``, which a table of demands needs."""
    try:
        limit = quantity(threshold or "0", "")
    except InputError as error:
        raise InputError(f"--threshold: {error}") from None
    if limit <= 0:
        table.refuse("has demands, so give a positive --threshold")
    return limit


def demands(
    table: ResultsTable, threshold: str | None, skipped: Booleans | None = None
) -> tuple[Floats, Booleans, float]:
    """The demands, which analyses collapsed, and the threshold. Percentages become ratios.

    A collapse's demand is whatever number the table gives for it, and otherwise NaN.
    """
    if not table.has("demand"):
        table.refuse(
            f"has no column of demands to set against a threshold; name it with --demand ({NAMING})"
        )
    limit, cells = threshold_of(table, threshold), table.cells("demand")
    percent = any("%" in text for text in table.descriptions("demand"))
    if (percent or "%" in cells[0]) and "%" not in str(threshold) and limit > _LARGEST_RATIO:
        table.refuse(f"its demands are in percent; write --threshold {limit:g}% if that is meant")
    fallen = table.flags("collapsed") | np.array([bool(COLLAPSES.fullmatch(c)) for c in cells])
    values = table.numbers("demand", fallen if skipped is None else fallen | skipped)
    for row in np.flatnonzero(fallen).tolist():
        values[row] = table.table.value(cells[row]) or np.nan
    scale = [100.0 if percent and "%" not in cell else 1.0 for cell in cells]
    return values / scale, fallen, limit
