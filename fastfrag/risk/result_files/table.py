"""A table of results. Columns are found by their headings, and those left over are named."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn, Self

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.errors import InputError, some, suggestion
from fastfrag.files.tables import Row, Table
from fastfrag.files.text import read_bytes
from fastfrag.files.workbooks import tables_of
from fastfrag.risk.hazard_files.headings import measure_in

_HEADINGS = {
    "records": r"records|n|n.?records|num.?(records|gms)|analyses|trials|total|motions",
    "failures": r"failures|collapses|exceedances|z|n.?(failures|collapses)|num.?collapses?",
    "collapsed": r"collapsed?|status",
    "failed": r"failed|exceeded|reached",
    "censored": r"censored|survived",
    "record": r"record|recording|motion|gm|name|record.?(id|name)",
    "component": r"component|comp|direction|dir",
    "im": r"im|iml|intensity(_\w+)?|p?sa(\W.*|_.*)?|pg[avd]\W?g?"
    r"|(collapse.)?(im|capacity)|im.?collapse",
    "level": r"level",
    "demand": r"demand|edp|(peak.|max.)?((inter.?)?store?y.)?(drift|idr|sdr|theta)(.ratio|.max)?"
    r"|midr",
}
_TRUE, _FALSE = ("true", "yes", "y", "collapsed"), ("false", "no", "n", "ok")
SUMMARY = re.compile(r"(grand |sub)?totals?|sum|mean|average|median|std|stdev", re.IGNORECASE)


@dataclass(frozen=True)
class ResultsTable:
    """Rows under their headings. ``columns`` gives each role's place."""

    table: Table
    headings: list[str]
    columns: dict[str, int]
    rows: list[Row]
    _used: set[int] = field(default_factory=set)

    @classmethod
    def read(cls, path: Path, plain: list[str], demand: str | None) -> Self:
        """``plain`` is what the columns are in a table without headings."""
        tables = list(tables_of(read_bytes(path), str(path)).values())
        if len(tables) > 1:
            raise InputError(f"{path}: has {len(tables)} sheets; keep the results alone in a file")
        table = tables[0]
        rows = [row for row in table.rows() if not row.cells[0].startswith(("# ", "`"))]
        numeric = [[table.value(cell) is not None for cell in row.cells] for row in rows]
        if rows and all(numeric[0]) and len(numeric[0]) == len(plain):
            return cls(table, plain, _columns(table, Row(1, plain), demand), rows)._checked(demand)
        first = next((at for at, cells in enumerate(numeric) if all(cells)), len(rows))
        for at, row in enumerate(rows[:first]):
            headings, body = row.cells, at + 1
            if not any(map(any, numeric[body : body + 1])) and body + 1 < len(rows):
                if "im" in _columns(table, rows[body], demand):
                    continue
                units = [rows[body].cell(k).strip("()[]- ") for k in range(len(headings))]
                headings = [f"{h} ({u})" if u else h for h, u in zip(headings, units, strict=True)]
                body += 1
            if any(map(any, numeric[body : body + 1])):
                columns = _columns(table, Row(row.line, headings), demand)
                if "im" in columns:
                    return cls(table, headings, columns, rows[body:])._checked(demand)
        raise InputError(f"{path}: needs rows of numbers under the headings {','.join(plain)}")

    def _checked(self, demand: str | None) -> Self:
        if demand and "demand" not in self.columns:
            self.refuse(f"has no column {demand!r}; {suggestion(demand, self.headings)}")
        for row in self.rows:
            if len(row.cells) > len(self.headings):
                self.refuse("has more values than headings", row)
            if summary := next(filter(SUMMARY.fullmatch, row.cells), None):
                self.refuse(f"{summary!r} sums up other rows; take it out", row)
        return self

    def refuse(self, cause: str, row: Row | None = None) -> NoReturn:
        """Raise an input error that names the file, and the row's line."""
        raise InputError(f"{self.table.source}{f', line {row.line}' if row else ''}: {cause}")

    def has(self, role: str) -> bool:
        """Whether a column has this role."""
        return role in self.columns

    def heading(self, role: str) -> str:
        """As it is written."""
        return self.headings[self.columns[role]]

    def cells(self, role: str) -> list[str]:
        """A column's text. It then counts as used."""
        if role not in self.columns:
            self.refuse(f"has no column {role}")
        self._used.add(self.columns[role])
        return [row.cell(self.columns[role]) for row in self.rows]

    def numbers(self, role: str, skipped: Booleans | None = None, least: float = 1e-300) -> Floats:
        """A column's values; NaN in the rows that are ``skipped``."""
        values = np.full(len(self.rows), np.nan)
        for at, (row, cell) in enumerate(zip(self.rows, self.cells(role), strict=True)):
            if skipped is None or not skipped[at]:
                (values[at],) = self.table.numbers(Row(row.line, [cell]))
                if not least <= values[at] < 1e30:
                    cause = "must be positive" if least else "cannot be negative"
                    self.refuse(f"{role} {cause}; it is {cell}", row)
        return values

    def flags(self, role: str) -> Booleans:
        """A column of yes and no; all no if there is none."""
        cells = self.cells(role) if role in self.columns else ["0"] * len(self.rows)
        for row, cell in zip(self.rows, cells, strict=True):
            if cell.lower() not in _TRUE + _FALSE and self.table.value(cell) not in (0, 1):
                self.refuse(f"{role} must be 1 or 0, true or false; it is {cell[:40]!r}", row)
        return np.array([cell.lower() in _TRUE or self.table.value(cell) == 1 for cell in cells])

    def unused(self) -> list[str]:
        """A warning, if some columns have not been read."""
        left = [repr(h[:40]) for k, h in enumerate(self.headings) if k not in self._used and h]
        roles = [
            f"{self.heading(r)[:40]!r} as {r}" for r, k in self.columns.items() if k in self._used
        ]
        return [f"The fit takes {', '.join(roles)}, and does not use {some(left)}"] * bool(left)


def _columns(table: Table, row: Row, demand: str | None) -> dict[str, int]:
    patterns = {role: x for role, x in _HEADINGS.items() if not (demand and role == "demand")}
    patterns = ({"demand": re.escape(demand)} if demand else {}) | patterns
    columns: dict[str, int] = {}
    for column, cell in enumerate(row.cells):
        names = cell.strip("# "), re.sub(r" *[(\[?].*", "", cell.strip("# "))
        roles = [
            r for r, x in patterns.items() if any(re.fullmatch(x, n, re.IGNORECASE) for n in names)
        ]
        roles += ["im"] * bool(len(cell) < 40 and measure_in(cell))
        if roles and columns.setdefault(roles[0], column) != column:
            first = row.cells[columns[roles[0]]]
            raise InputError(
                f"{table.source}, line {row.line}: {first!r} and {cell!r} may both be {roles[0]}"
            )
    # Beside an intensity, a level is only the stripe's number.
    if (level := columns.pop("level", None)) is not None:
        columns.setdefault("im", level)
    return columns
