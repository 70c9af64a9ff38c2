"""The demands of a table of results, and the threshold that they are set against."""

import re

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.errors import at_place
from fastfrag.risk.result_files.headings import NAMING
from fastfrag.risk.result_files.table import ResultsTable
from fastfrag.units import quantity

COLLAPSES = re.compile(r"\+?inf(inity)?|collapsed?", re.IGNORECASE)
EMPTY = re.compile(r"|-+|#?n/?a|nan", re.IGNORECASE)
_PERCENT_IN_WORDS = re.compile(r"(?<![a-z])(per ?cent(age)?|pct)(?![a-z])", re.IGNORECASE)
_NO_RATIO = re.compile(r"[(\[] ?([cm]?m|in|ft|mrad|mm/m|‰|x ?10+) ?[)\]]", re.IGNORECASE)
_DRIFT = re.compile(r"drift|(?<![a-z])m?idr(?![a-z])", re.IGNORECASE)
_LARGEST_RATIO = 0.15  # a bare threshold above this, beside demands in percent, may be either


def threshold_of(table: ResultsTable, threshold: str | None) -> float:
    """The value of ``--threshold``, which a table of demands needs."""
    with at_place("--threshold"):
        limit = quantity(threshold or "0", "")
    if limit <= 0:
        table.refuse("has demands, so give a positive --threshold")
    return limit


def has_percent_sign(heading: str) -> bool:
    """Whether a percent sign is the column's unit, which that of ``5% damping`` is not."""
    return "%" in re.sub(r"(?i)\d ?%[- ]?(damp|critical)|damping[ =:]*[\d.]+ ?%", "", heading)


def _in_percent(table: ResultsTable, threshold: str | None, limit: float) -> bool:
    """Whether the demands' heading says that they are in percent, and the threshold a ratio."""
    texts = table.descriptions("demand")
    if any(map(has_percent_sign, texts)):
        return True
    if any(map(_PERCENT_IN_WORDS.search, texts)):
        return "%" in str(threshold) or limit <= _LARGEST_RATIO
    if "%" in str(threshold) and (text := next(filter(_NO_RATIO.search, texts), None)):
        table.refuse(
            f"the demands under {text[:40]!r} are no plain ratios; give --threshold as a bare "
            "number in the column's own unit"
        )
    return False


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
    percent = _in_percent(table, threshold, limit)
    if (percent or "%" in cells[0]) and "%" not in str(threshold) and limit > _LARGEST_RATIO:
        table.refuse(f"its demands are in percent; write --threshold {limit:g}% if that is meant")
    collapsed = table.flags("collapsed") | np.array([bool(COLLAPSES.fullmatch(c)) for c in cells])
    values = table.numbers("demand", collapsed if skipped is None else collapsed | skipped)
    for row in np.flatnonzero(collapsed).tolist():
        values[row] = table.value(cells[row]) or np.nan
    if percent:
        values /= [1.0 if "%" in cell else 100.0 for cell in cells]
    elif limit <= _LARGEST_RATIO:
        _refuse_unmarked_percentages(table, values[~collapsed])
    return values, collapsed, limit


def _refuse_unmarked_percentages(table: ResultsTable, standing: Floats) -> None:
    """Refuse drifts that are too large to be ratios, under a heading that gives no other unit."""
    texts, known = table.descriptions("demand"), standing[np.isfinite(standing)]
    is_drift = any(map(_DRIFT.search, texts)) and not any(map(_NO_RATIO.search, texts))
    if is_drift and known.size and np.median(known) > _LARGEST_RATIO:
        table.refuse(
            f"its drifts, with a median of {np.median(known):.3g}, are too large to be ratios; if "
            "they are percentages, add (%) to their heading"
        )
