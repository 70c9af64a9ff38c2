"""A table of results. Columns are found by their headings, and those left over are named."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.errors import InputError, some, suggestion
from fastfrag.files.headed import HeadedTable, only_table
from fastfrag.files.numbers import not_a_number
from fastfrag.files.tables import Row, Table
from fastfrag.fragility.resampling import LEAST_RECORDINGS
from fastfrag.risk.result_files.headings import NAMING, SKIPPED, named_roles, roles_of

_TRUE, _FALSE = ("true", "yes", "y", "collapsed"), ("false", "no", "n", "ok")
_SLIP = re.compile(r"(about |[-+.,~<>])?\d|#\S+[!?]$|(#?n/?a|nan|inf)$", re.IGNORECASE)
SUMMARY = re.compile(r"(grand |sub)?totals?|sum|mean|average|median|std|stdev", re.IGNORECASE)


@dataclass(frozen=True)
class ResultsTable(HeadedTable):
    """A headed table whose columns have roles. ``columns`` gives each role's place.

    ``names`` are those that the user gave the first columns. The cells are mostly numbers, so the
    separator and the decimal mark are found from them, and they may be grouped or in percent.
    """

    columns: dict[str, int]
    names: list[str]
    _used: set[int] = field(default_factory=set)

    @classmethod
    def read(cls, path: Path, plain: list[str], demand: str | None, names: list[str]) -> Self:
        """The table in a file. ``plain`` gives the roles if there are no headings or ``names``."""
        table = only_table(path, "results")
        rows = [row for row in table.rows() if not row.cells[0].startswith(("# ", "`"))]
        found: tuple[Row, list[Row]] | None
        if names:
            found = _with_names(table, rows, names)
        elif rows and _are_numbers(table, rows[0].cells, len(plain)):
            found = Row(1, plain), rows
        else:
            found = _with_headings(table, rows, demand)
        if found is None:
            raise InputError(
                f"{path}: needs rows of numbers under the headings {','.join(plain)}; {NAMING}"
            )
        header, body = found
        columns = _columns(table, header, demand, names)
        return cls(table, header.cells, body, columns, names)._checked(demand)

    def _checked(self, demand: str | None) -> Self:
        if demand and "demand" not in self.columns:
            self.refuse(f"has no column {demand!r}; {suggestion(demand, self.headings)} ({NAMING})")
        if "im" not in self.columns:
            self.refuse(f"has no column im; {NAMING}")
        for row in self.rows:
            self.check_width(row, f"; {NAMING}")
            if summary := next(filter(SUMMARY.fullmatch, row.cells), None):
                self.refuse(f"{summary!r} sums up other rows; take it out", row)
        return self

    def value(self, cell: str) -> float | None:
        """The number in a cell, if it holds one."""
        return self.text.value(cell)

    def number(self, row: Row, cell: str) -> float:
        """The number that a cell must hold."""
        return self.text.number(row, cell)

    def has(self, role: str) -> bool:
        """Whether a column has this role."""
        return role in self.columns

    def name(self, column: int) -> str:
        """The name that the user gave a column, which may be empty."""
        return self.names[column] if column < len(self.names) else ""

    def descriptions(self, role: str) -> list[str]:
        """The name that the user gave a role's column, and its heading. Either may hold a unit."""
        column = self.columns[role]
        return [text for text in (self.name(column), self.headings[column]) if text]

    def cells(self, role: str) -> list[str]:
        """A column's text. It then counts as used."""
        if role not in self.columns:
            self.refuse(f"has no column {role}; {NAMING}")
        self._used.add(self.columns[role])
        return self.column(self.columns[role])

    def numbers(self, role: str, skipped: Booleans | None = None, least: float = 1e-300) -> Floats:
        """A column's values; NaN in the rows that are ``skipped``."""
        values = np.full(len(self.rows), np.nan)
        for at, (row, cell) in enumerate(zip(self.rows, self.cells(role), strict=True)):
            if skipped is None or not skipped[at]:
                values[at] = self.number(row, cell)
                if not least <= values[at] < 1e30:
                    cause = "must be positive" if least else "cannot be negative"
                    self.refuse(f"{role} {cause}; it is {cell}", row)
        return values

    def flags(self, role: str) -> Booleans:
        """A column of yes and no as booleans, which are all false without that column."""
        cells = self.cells(role) if role in self.columns else ["0"] * len(self.rows)
        for row, cell in zip(self.rows, cells, strict=True):
            if cell.lower() not in _TRUE + _FALSE and self.value(cell) not in (0, 1):
                self.refuse(f"{role} must be 1 or 0, true or false; it is {cell[:40]!r}", row)
        return np.array([cell.lower() in _TRUE or self.value(cell) == 1 for cell in cells])

    def unused(self) -> list[str]:
        """A warning, if some columns have not been read."""
        left = [
            repr(heading[:40])
            for k, heading in enumerate(self.headings)
            if heading and k not in self._used and self.name(k) != SKIPPED
        ]
        if not left:
            return []
        used = [role for role, column in self.columns.items() if column in self._used]
        roles = [f"{self.descriptions(role)[-1][:40]!r} as {role}" for role in used]
        return [f"The fit takes {', '.join(roles)}, and does not use {some(left)}"]


def _are_numbers(table: Table, cells: list[str], count: int) -> bool:
    return len(cells) == count and all(table.value(cell) is not None for cell in cells)


def _has_number(table: Table, row: Row) -> bool:
    return any(table.value(cell) is not None for cell in row.cells)


def _with_units(header: Row, units: Row) -> Row:
    """The headings, each with the unit from the row under it."""
    stated = [units.cell(k).strip("()[]- ") for k in range(len(header.cells))]
    cells = [f"{h} ({unit})" if unit else h for h, unit in zip(header.cells, stated, strict=True)]
    return Row(header.line, cells)


def _with_headings(
    table: Table, rows: list[Row], demand: str | None
) -> tuple[Row, list[Row]] | None:
    """The first row that heads an intensity over numbers, and the rows under it."""
    for at, header in enumerate(rows[:-1]):
        if _are_numbers(table, header.cells, len(header.cells)):
            break
        body = at + 1
        if not _has_number(table, rows[body]) and body + 1 < len(rows):
            if "im" in roles_of(rows[body].cells, demand):
                continue
            header, body = _with_units(header, rows[body]), body + 1
        if _has_number(table, rows[body]) and "im" in roles_of(header.cells, demand):
            return header, rows[body:]
    return None


def _with_names(table: Table, rows: list[Row], names: list[str]) -> tuple[Row, list[Row]] | None:
    """The table's own headings if it has any, and its rows from the first with an intensity."""
    named = named_roles(names)
    im = named.get("im")
    if im is None:
        return _with_headings(table, rows, None)
    body = next((at for at, row in enumerate(rows) if table.value(row.cell(im)) is not None), None)
    if body is None:
        return None
    width = max(len(row.cells) for row in rows[body:])
    above = [row for row in rows[:body] if len(row.cells) > 1 or width == 1][-2:]
    header = above[-1] if above else Row(1, [])
    # A first row of values with a slip in its intensity must not pass for headings.
    has_values = any(table.value(header.cell(column)) is not None for column in named.values())
    is_missing = not header.cell(im) and _has_number(table, header)
    if has_values or is_missing or _SLIP.match(header.cell(im)):
        raise not_a_number(header.cell(im), table.source, header.line)
    if len(above) == 2 and len(above[0].cells) >= width and not roles_of(header.cells, None):
        header = _with_units(*above)
    cells = [header.cell(k) for k in range(len(header.cells) or width)]
    return Row(header.line, cells + [""] * (min(width, len(names)) - len(cells))), rows[body:]


def _columns(table: Table, header: Row, demand: str | None, names: list[str]) -> dict[str, int]:
    """The column of each role. The user's names count first, and then the headings."""
    place, count = f"{table.source}, line {header.line}", len(header.cells)
    if len(names) > count:
        raise InputError(f"{place}: has {count} columns, but --table-columns names {len(names)}")
    named = named_roles(names)
    unnamed = [h if k >= len(names) or not names[k] else "" for k, h in enumerate(header.cells)]
    roles = roles_of(unnamed, demand) | {role: [column] for role, column in named.items()}
    if set(roles) == {"im", "demand"} and len(roles["demand"]) >= LEAST_RECORDINGS:
        del roles["demand"]  # each may be a record's
    for role, columns in roles.items():
        if len(columns) > 1:
            first, second = (header.cells[column] for column in columns[:2])
            raise InputError(f"{place}: {first!r} and {second!r} may both be {role}; {NAMING}")
    return {role: columns[0] for role, columns in roles.items()}
