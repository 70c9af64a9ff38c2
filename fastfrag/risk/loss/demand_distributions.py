"""Samples of demands from pelicun's table of their distributions."""

from pathlib import Path

import numpy as np
from scipy.special import ndtr, ndtri

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, at_place, suggestion
from fastfrag.files.headed import HeadedTable, read_headed
from fastfrag.files.tables import Row
from fastfrag.risk.loss.demands import Demands, Key, check_sizes, key_of
from fastfrag.risk.loss.pelicun_cells import filled
from fastfrag.risk.loss.tables import LossFile
from fastfrag.risk.loss.units import demand_unit, implied_unit
from fastfrag.uncertainty.vectors import generator

_PARAMETERS = ("theta_0", "theta_1", "truncatelower", "truncateupper")
_FAMILIES = ("lognormal", "normal", "normal_cov", "normal_std", "uniform", "deterministic")
#: The endings of the names under which pelicun saves a fitted model of the demands.
_MARGINALS, _CORRELATION = "_marginals", "_correlation"
_ROUNDING = 0.01  # of correlations that were typed with two decimals


def holds_distributions(table: HeadedTable) -> bool:
    """Whether the table has a row for each demand's distribution, and not for each analysis."""
    return "theta_0" in _names(table)


def _names(table: HeadedTable) -> list[str]:
    return [heading.lower().replace(" ", "_") for heading in table.headings]


def sample_demands(table: HeadedTable, given: LossFile, warnings: list[str]) -> Demands:
    """A sample of the demands, with a Gaussian copula if correlations lie beside the table."""
    known = ("units", "family", *_PARAMETERS, "comment", "remarks", "notes")
    for heading, name in zip(table.headings[1:], _names(table)[1:], strict=True):
        if name not in known:
            table.refuse(f"the heading {heading[:40]!r} is unknown; {suggestion(heading, known)}")
    keys = _keys(table)
    normals = generator(given.seed, "demands").standard_normal((len(keys), given.realisations))
    path = Path(table.source)
    beside = path.with_name(path.stem.removesuffix(_MARGINALS) + _CORRELATION + path.suffix)
    correlated = beside.is_file()
    if correlated:
        normals = _correlation_root(read_headed(beside), keys) @ normals
    columns = {
        key: _sample(table, row, key, ndtr(own), given.length_unit)
        for key, row, own in zip(keys, table.rows, normals, strict=True)
    }
    if not correlated and sum(np.ptp(values) > 0 for values in columns.values()) > 1:
        warnings.append(
            f"The demands are sampled independently, since there is no {beside.name} beside them. "
            "That understates the loss's scatter and overstates the chance of a demolition"
        )
    return Demands(columns)


def _keys(table: HeadedTable) -> list[Key]:
    keys: list[Key] = []
    for row in table.rows:
        with at_place(table.place(row)):
            key = key_of(row.cells[0])
        if key in keys:
            table.refuse(f"has {row.cells[0]} twice", row)
        keys.append(key)
    return keys


def _correlation_root(table: HeadedTable, keys: list[Key]) -> Floats:
    """A matrix that turns independent normals into those with the table's correlations."""
    with at_place(table.source):
        across = [key_of(heading) for heading in table.headings[1:]]
    down = _keys(table)
    if not sorted(across) == sorted(down) == sorted(keys):
        table.refuse("needs a row and a column for each demand that has a distribution")
    rows = [table.rows[down.index(key)] for key in keys]
    matrix = np.array(
        [[table.number(row, row.cell(1 + across.index(key))) for key in keys] for row in rows]
    )
    values, vectors = np.linalg.eigh(matrix)
    errors = np.abs(matrix - matrix.T).max(), np.abs(np.diag(matrix) - 1).max(), -values.min()
    if max(errors) > _ROUNDING:
        table.refuse(
            "is no correlation matrix, which is symmetric and has ones on its diagonal and no "
            "negative eigenvalue"
        )
    # A Cholesky factor would not do, since a fit to fewer analyses than demands is singular.
    root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T
    return np.asarray(root / np.linalg.norm(root, axis=1, keepdims=True))


def _sample(
    table: HeadedTable, row: Row, key: Key, shares: Floats, length_unit: str | None
) -> Floats:
    """The demand in SI units at these cumulative probabilities."""
    cells = filled(table.entries(row))
    numbers = {name: table.number(row, cells[name]) for name in _PARAMETERS if name in cells}
    with at_place(table.place(row)):
        unit = cells.get("units") or implied_unit(key[0], length_unit)
        if unit is None:
            raise InputError(f"{key[0]} needs its unit under Units")
        values = demand_unit(key[0], unit) * _quantiles(cells.get("family"), numbers, shares)
        check_sizes(key, np.median(values, keepdims=True))
    # A normal demand below zero damages nothing, as one of zero does.
    return np.maximum(values, 0.0)


def _quantiles(family: str | None, numbers: dict[str, float], shares: Floats) -> Floats:
    """The quantiles of a distribution in pelicun's terms.

    Theta_0 is the median or the mean, and Theta_1 the scatter; a uniform's are its ends.
    """
    first, second, lower, upper = (numbers.get(name) for name in _PARAMETERS)
    if family is None and second is not None:
        raise InputError("Theta_1 needs a Family")
    family = (family or "deterministic").lower()
    if family not in _FAMILIES:
        raise InputError(
            f"the family {family[:40]!r} cannot be sampled; give one of {', '.join(_FAMILIES)}, "
            "or a file with a row for each analysis"
        )
    if first is None or first < 0:
        raise InputError("needs a Theta_0 that is not negative")
    if family == "deterministic":
        return np.full(shares.size, first)
    if second is None or second < 0:
        raise InputError(f"a {family} demand needs a Theta_1 that is not negative")
    limits = np.array([-np.inf if lower is None else lower, np.inf if upper is None else upper])
    if family == "uniform":
        low, high = max(first, limits[0]), min(second, limits[1])
        if low > high:
            raise InputError("a uniform demand runs from Theta_0 up to Theta_1, within its limits")
        return np.asarray(low + (high - low) * shares)
    if second == 0 or (first == 0 and family != "normal_std"):
        return np.full(shares.size, first)
    if family == "lognormal":
        ends = np.log(np.maximum(limits, 1e-300) / first) / second
        return np.asarray(first * np.exp(second * _truncated_normal(ends, shares)))
    deviation = second if family == "normal_std" else first * second
    return first + deviation * _truncated_normal((limits - first) / deviation, shares)


def _truncated_normal(ends: Floats, shares: Floats) -> Floats:
    low, high = ndtr(ends)
    if high - low < 1e-6:
        raise InputError("TruncateLower and TruncateUpper leave nothing of the distribution")
    return np.asarray(ndtri(low + (high - low) * shares))
