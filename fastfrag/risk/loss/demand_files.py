"""pelicun's CSV form of a building's demands: a row for each analysis, or their distributions."""

from pathlib import Path

import numpy as np

from fastfrag.arrays import Booleans
from fastfrag.errors import InputError, at_place
from fastfrag.files.headed import HeadedTable, read_headed
from fastfrag.files.writing import csv_text
from fastfrag.risk.loss.components import ACCELERATION, DRIFT
from fastfrag.risk.loss.demand_distributions import holds_distributions, sample_demands
from fastfrag.risk.loss.demands import COLLAPSED, Demands, is_heading, key_of
from fastfrag.risk.loss.tables import LossFile
from fastfrag.risk.loss.units import demand_unit, implied_unit

_FAILED = "ERROR"
_UNLIKELY_DRIFT = 0.25


def demands_csv(demands: Demands, failed: Booleans, collapsed: Booleans) -> str:
    """The demands as pelicun's CSV text, with accelerations in g.

    The last columns mark the analyses that ``failed`` or ``collapsed``. A mark that no analysis has
    is left out, since pelicun cannot fit a lognormal to zeros.
    """
    headings, units, columns = [], [], []
    for (kind, place, direction), values in demands.columns.items():
        headings.append(f"1-{kind}-{place}-{direction}")
        units.append("g" if kind == ACCELERATION else "rad")
        columns.append(values / demand_unit(kind, units[-1]))
    # An analysis that failed after its collapse has given its answer, and is not to be left out.
    for kind, marked in ((_FAILED, failed & ~collapsed), (COLLAPSED, collapsed)):
        if marked.any():
            headings.append(f"1-{kind}-0-1")
            units.append("unitless")
            columns.append(marked.astype(np.float64))
    rows = [[number, *row] for number, row in enumerate(np.transpose(columns).tolist())]
    return csv_text(["", *headings], [["Units", *units], *rows])


def read_demands(path: Path, given: LossFile, warnings: list[str]) -> Demands:
    """The analyses in a file, or a sample of its distributions."""
    table = read_headed(path)
    if holds_distributions(table):
        return sample_demands(table, given, warnings)
    demands = _analyses(table, given.length_unit, warnings)
    drift = demands.largest(DRIFT)
    if drift is not None and np.any(~demands.collapsed):
        usual = np.median(drift[~demands.collapsed])
        if usual > _UNLIKELY_DRIFT:
            warnings.append(
                f"Half of the analyses have a drift ratio of {usual:.2g} or more; if the drifts "
                "are in percent, write % in the row of Units"
            )
    return demands


def _analyses(table: HeadedTable, length_unit: str | None, warnings: list[str]) -> Demands:
    first = 0 if is_heading(table.headings[0]) else 1
    headings, places = table.headings[first:], range(first, len(table.headings))
    of_units = [row for row in table.rows if first and row.cells[0].lower() in ("units", "unit")]
    if len(of_units) > 1:
        table.refuse("has a second row of Units", of_units[1])
    rows = [row for row in table.rows if row not in of_units]
    if not rows or not headings:
        table.refuse("has no demands")
    values = np.array([[table.number(row, row.cell(k)) for k in places] for row in rows])
    with at_place(table.source):
        kinds = [key_of(heading)[0] for heading in headings]
        if of_units:
            units = [of_units[0].cell(k) for k in places]
        else:
            units = [_unit_without_a_row(kind, length_unit) for kind in kinds]
        sound = ~values[:, np.array(kinds) == _FAILED].any(axis=1)
        if not sound.all():
            warnings.append(f"{np.sum(~sound)} analyses are marked as errors, and left out")
        given = zip(headings, kinds, units, values[sound].T, strict=True)
        columns = {h: x * demand_unit(kind, unit) for h, kind, unit, x in given if kind != _FAILED}
        return Demands.of_columns(columns)


def _unit_without_a_row(kind: str, length_unit: str | None) -> str:
    unit = implied_unit(kind, length_unit)
    if unit is None:
        raise InputError(
            f"needs a row under its headings that starts with Units, to give the unit of {kind}"
        )
    return unit
