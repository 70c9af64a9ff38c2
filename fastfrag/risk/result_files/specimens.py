"""A table of test specimens, and its fits."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, at_place, suggestion
from fastfrag.files.headed import HeadedTable, read_headed
from fastfrag.files.tables import Row
from fastfrag.fragility.ordinal import OrdinalFit, fit_ordinal
from fastfrag.fragility.specimens import SpecimenFit, fit_tests
from fastfrag.risk.result_files.table import SUMMARY

_STATE = re.compile(r"(ds|ls|(damage.?)?state)[ _-]?(?P<number>\d+).*", re.IGNORECASE)
_LABEL = re.compile(
    r"(specimen|test|id|no|number|name|section|reference|#)\W*(id|no)?\.?|", re.IGNORECASE
)
_NOT_REACHED = ("", "-", "--", "na", "n/a", "nan")


@dataclass(frozen=True)
class SpecimenFits:
    """Each damage state's fit by its heading, and the ordinal one if predictors were named."""

    states: dict[str, SpecimenFit]
    ordinal: OrdinalFit | None
    warnings: list[str]


def fit_specimen_file(
    path: Path, demand: str | None, predictors: list[str], confidence: float
) -> SpecimenFits:
    """The fits of the column ``demand``, or else of the columns headed DS1, DS2 and so on."""
    table = read_headed(path)
    if len(table.headings) == 1 and table.value(table.headings[0]) is not None:
        rows = [Row(table.rows[0].line - 1, table.headings), *table.rows]
        table = replace(table, headings=["demand"], rows=rows)
    summaries = [row for row in table.rows if SUMMARY.fullmatch(row.cells[0].strip(" .:"))]
    table = replace(table, rows=[row for row in table.rows if row not in summaries])
    names = [demand] if demand else _states(table)
    others = [h for h in table.headings if h not in names and not _LABEL.fullmatch(h)]
    if not names and len(others) != 1:
        table.refuse("needs columns headed DS1, DS2 and so on; or name one with --demand")
    columns = {name: _column(table, name, gaps=True) for name in names or others}
    states, warnings = {}, [f"The row {row.cells[0]!r} is left out" for row in summaries]
    for name, values in columns.items():
        known = values[~np.isnan(values)]
        try:
            states[name] = fit_tests(known, confidence=confidence)
        except InputError as error:
            warnings.append(f"{name}: {error}")
            continue
        if known.size < values.size:
            warnings.append(
                f"{name}: {values.size - known.size} of {values.size} specimens did not reach it "
                "and are left out; if they were the stronger ones, its median is too low"
            )
    if not states:
        table.refuse(warnings[0])
    predictors = others if predictors == ["all"] else predictors
    chosen = {name: _column(table, name) for name in predictors}
    with at_place(table.source):
        ordinal = fit_ordinal(np.transpose(list(columns.values())), chosen) if chosen else None
    return SpecimenFits(states, ordinal, warnings)


def _states(table: HeadedTable) -> list[str]:
    """The headings of the damage states, in the order of their numbers."""
    numbers = {h: int(match["number"]) for h in table.headings if (match := _STATE.fullmatch(h))}
    return sorted(numbers, key=numbers.__getitem__)


def _column(table: HeadedTable, name: str, gaps: bool = False) -> Floats:
    """A column's values, with percentages as ratios. One with ``gaps`` is of positive demands."""
    headings = [heading.lower() for heading in table.headings]
    if name.lower() not in headings:
        table.refuse(f"has no column {name!r}; {suggestion(name, table.headings)}")
    values, cells = [], table.column(headings.index(name.lower()))
    if len({cell.endswith("%") for cell in cells if cell.lower() not in _NOT_REACHED}) > 1:
        table.refuse(f"only some values of {name} have a percent sign")
    for row, cell in zip(table.rows, cells, strict=True):
        if gaps and cell.lower() in _NOT_REACHED:
            values.append(np.nan)
            continue
        values.append(table.number(row, cell.rstrip("% ")) / (100 if cell.endswith("%") else 1))
        if gaps and not 0 < values[-1] < 1e30:
            table.refuse(f"{name} must be positive, or empty if not reached; it is {cell}", row)
    return np.array(values)
