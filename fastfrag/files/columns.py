"""Columns of numbers under whatever titles and headings a table has."""

import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Self

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.files.tables import Row, Table
from fastfrag.files.unit_words import units_in

_HEAD_ROWS = 300
_LEAST_RUN = 3
_UNIT_CELL = re.compile(
    r"[(\[].*[)\]]|\S*/\S*|m?s|sec|seconds|%|-|years?|yrs?|[cm]?m|rad|", re.IGNORECASE
)
_MISSING = re.compile(r"[-+]?(nan|inf|infinity)|n/?a|null|none|#\S+[!?A]", re.IGNORECASE)


@dataclass(frozen=True)
class Columns:
    """Where a table's data start, and what stands above them.

    Attributes
    ----------
    numeric
        The columns that hold numbers; none if the text is not a table of numbers.
    names
        The headings, if the row above the data gives them; else empty.
    header, title, last_header
        All the words above the data, those above the headings, and those of the last such line.
    """

    table: Table
    first_line: int
    width: int
    numeric: tuple[int, ...]
    names: list[str]
    header: str
    title: str
    last_header: str

    @classmethod
    def of(cls, table: Table, is_statement: Callable[[str], bool] = lambda line: False) -> Self:
        """Find the data: they start at the first row that has the commonest pattern of numbers.

        ``is_statement`` knows the lines of a header, such as ``dt,0.01``, that look like data.
        """
        rows = list(islice(table.rows(), _HEAD_ROWS))
        patterns = [_pattern(table, row) for row in rows]
        counted = Counter(pattern for pattern in patterns if pattern[1])
        if not counted:
            return cls(table, 0, 0, (), [], "", "", "")
        width, numeric = max(counted, key=lambda pattern: (counted[pattern], len(pattern[1])))
        start = next(i for i, p in enumerate(patterns) if p[1] == numeric and p[0] <= width)
        # Where columns end early, as a spectrum beside a record does, the first rows are wider.
        while table.delimited and _is_wider_data(patterns[:start], numeric):
            width, numeric = patterns[start - 1]
            while start and patterns[start - 1] == (width, numeric):
                start -= 1
        # A damaged first row of data must be refused later, and not pass for a heading.
        stated = False
        while start and _is_damaged_data(table, rows[start - 1], width):
            if stated := is_statement(table.line(rows[start - 1].line)):
                break
            start -= 1
        names, above = ([], 0) if stated else _headings(table, rows[:start], width)
        header, title, last = (
            " ".join(cell for row in part for cell in row.cells)
            for part in (rows[:start], rows[: start - above], rows[:start][-1:])
        )
        return cls(table, rows[start].line, width, numeric, names, header, title, last)

    def rows(self) -> Iterator[Row]:
        """The rows of data."""
        return (r for r in self.table.rows() if r.line >= self.first_line and not _is_comment(r))

    def lines_above(self) -> str:
        """The text above the data, as it is written."""
        return "\n".join(self.table.text.split("\n", self.first_line - 1)[:-1])

    def line_of(self, index: int) -> int:
        """The line of one row of data, for a message."""
        return next(islice(self.rows(), index, None)).line

    def read(self, columns: list[int], *, ragged: bool = False) -> list[Floats]:
        """The values of each of ``columns``. With ``ragged``, some may end before the others."""
        if max(columns) < self.width == len(self.numeric):
            block = self.table.block(self.first_line, self.width)
            if block is not None:
                return [block[:, column] for column in columns]
        values, ends = [array("d") for _ in columns], dict[int, Row]()
        for row in self.rows():
            present = [column for column in columns if row.cell(column) or not ragged]
            for column in present:
                if column in ends:  # a gap, and not an end
                    self.numbers(ends[column], [column])
            for column, value in zip(present, self.numbers(row, present), strict=True):
                values[columns.index(column)].append(value)
            if len(present) < len(columns):
                ends = dict.fromkeys(set(columns) - set(present), row) | ends
        return [np.asarray(column) for column in values]

    def numbers(self, row: Row, columns: list[int]) -> list[float]:
        """The values of ``columns`` in one row."""
        if len(row.cells) > max(self.width, len(self.names)):
            raise self._wrong_width(row)
        return [self.table.number(row, row.cell(column)) for column in columns]

    def read_across(self) -> Floats:
        """All values, line by line. Only the last line may be short."""
        values, short = array("d"), None
        for row in self.rows():
            if short or len(row.cells) > self.width:
                raise self._wrong_width(short or row)
            values.extend(self.table.numbers(row))
            short = row if len(row.cells) < self.width else None
        return np.asarray(values)

    def _wrong_width(self, row: Row) -> InputError:
        return InputError(
            f"{self.table.source}, line {row.line}: has {len(row.cells)} values where the other "
            f"lines have {self.width}"
        )


def _headings(table: Table, above: list[Row], width: int) -> tuple[list[str], int]:
    """The headings, joined with a row of units under them, and how many rows they take."""
    above = [row for row in above if "".join(row.cells).strip("-=_+*")]  # ruled lines
    last, before = (_cut(table, above[-n], width) if len(above) >= n else [] for n in (1, 2))
    units = above[-1].cells if above and table.delimited else last
    are_units = all(_UNIT_CELL.fullmatch(x) or units_in(x) == [x.lower()] for x in units)
    if before and units and are_units:
        pairs = zip_longest(before, (unit.strip("()[] ") for unit in units), fillvalue="")
        return [f"{name} ({unit})" if unit.strip("-") else name for name, unit in pairs], 2
    return last, 1 if last else 0


def _cut(table: Table, row: Row, width: int) -> list[str]:
    """A row as one heading for each column; empty if it cannot be that."""
    if table.delimited:
        return row.cells if len(row.cells) >= width else []
    line = table.line(row.line).strip().lstrip("#% ")
    # Wide gaps part headings of several words, and a unit in brackets belongs to the word before.
    by_word = re.findall(r"[^\s(\[]+(?:\s*(?:\([^)]*\)|\[[^\]]*\]))*", line)
    ways = re.split(r"\s{2,}|\t", line) if width > 1 else [], by_word, line.split()
    return next((names for names in ways if len(names) == width), [])


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("#", "%", "```")) and not _MISSING.fullmatch(row.cells[0])


def _pattern(table: Table, row: Row) -> tuple[int, tuple[int, ...]]:
    cells = [] if _is_comment(row) else row.cells
    return len(cells), tuple(i for i, cell in enumerate(cells) if table.value(cell) is not None)


def _is_wider_data(above: list[tuple[int, tuple[int, ...]]], numeric: tuple[int, ...]) -> bool:
    """Whether the rows above end in a run that has numbers in these columns and in more."""
    run = above[-_LEAST_RUN:]
    return len(run) == _LEAST_RUN and len(set(run)) == 1 and set(numeric) < set(run[0][1])


def _is_damaged_data(table: Table, row: Row, width: int) -> bool:
    if _is_comment(row) or len(row.cells) > width:
        return False
    numbers = [cell for cell in row.cells if table.value(cell) is not None]
    bearings = all(re.fullmatch(r"[0-3]\d\d", cell) for cell in numbers)
    if bearings and re.match(r"t(ime)?\b", row.cells[0], re.IGNORECASE):
        return False
    fractions = [cell for cell in numbers if not cell.isdigit()]  # a title may hold a year
    missing = any(_MISSING.fullmatch(cell) for cell in row.cells)
    return missing or bool(numbers if table.delimited else fractions)
