"""The one reader of delimited text: it finds the separator and the decimal mark."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.files.numbers import not_a_number, pieces, split_fused, to_number

_SAMPLE = 400
_COMMA_NUMBER = re.compile(r"[-+]?\d*,\d+(?:[EeDd][-+]?\d+)?")
_NUMBER_CELL = re.compile(r"(^|[,;\t|]) *[-+]?[\d.][-+\d.eE]* *($|[,;\t|])")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:[, ']\d{3})+(?:\.\d+)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:[. ']\d{3})+(?:,\d+)?"),
}


@dataclass(frozen=True)
class Row:
    """The cells of one line, trimmed, without empty ones at the end."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """One cell, which is empty beyond the row's end."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """Delimited text. Titles, headers and data all come as rows; empty lines do not.

    The separator is found from the text unless it is ``known``.
    """

    text: str
    source: str
    known: str | None = None

    def rows(self) -> Iterator[Row]:
        """Yield the rows in order."""
        margin = self._margin
        for line, content in enumerate(self._lines(), 1):
            cells = self._cells(content)
            if cells and not content.lower().startswith("sep="):
                yield Row(line, cells if any(cells[:margin]) else cells[margin:])

    @property
    def delimited(self) -> bool:
        """Whether cells have a separator of their own, so that they may hold spaces."""
        return self._separator is not None

    def value(self, cell: str) -> float | None:
        """Return the number in a cell, or None if it holds none."""
        if cell.endswith("%") and cell.count("%") == 1:
            percent = self.value(cell[:-1].rstrip())
            return None if percent is None else percent / 100
        mark = self._decimal_mark
        if _GROUPED[mark].fullmatch(cell):
            cell = re.sub(r"[, ']" if mark == "." else r"[. ']", "", cell)
        if mark == ",":
            return None if "." in cell else to_number(cell.replace(",", "."))
        return to_number(cell)

    def number(self, row: Row, cell: str) -> float:
        """Return the number that a cell of ``row`` must hold."""
        value = self.value(cell)
        if value is None and self.has_other_mark(cell):
            raise InputError(self.mixed_marks(cell, row.line))
        if value is None:
            raise not_a_number(cell, self.source, row.line)
        return value

    def numbers(self, row: Row, start: int = 0) -> list[float]:
        """Return the cells of ``row`` from ``start`` on, which must all be numbers."""
        return [self.number(row, cell) for cell in row.cells[start:]]

    def has_other_mark(self, cell: str) -> bool:
        """Whether a cell would be a number, but for a decimal mark that is not the table's."""
        return self.value(cell) is None and to_number(cell.replace(",", ".")) is not None

    def mixed_marks(self, cell: str, line: int) -> str:
        """The message for a cell that `has_other_mark`."""
        own, other = ("comma", "point") if "," in cell else ("point", "comma")
        return (
            f"{self.source}, line {line}: {cell!r} has a decimal {own}, but other values have a "
            f"decimal {other}; write all the values with the same mark"
        )

    def block(self, first_line: int, width: int) -> Floats | None:
        """Read from ``first_line`` on at NumPy's speed, if all rows are ``width`` plain numbers.

        None means that they must be read one by one, to accept or to refuse what else they hold.
        """
        start = 0
        for _ in range(first_line - 1):
            start = self.text.index("\n", start) + 1
        blocks = []
        for piece in filter(str.strip, pieces(self.text, start)):
            if self._decimal_mark == ",":
                if "." in piece or self._separator == ",":
                    return None
                piece = piece.replace(",", ".")
            try:
                values = np.loadtxt(
                    piece.split("\n"), delimiter=self._separator, comments=None, ndmin=2
                )
            except ValueError:
                return None
            if values.shape[1] != width or not np.isfinite(values).all():
                return None
            blocks.append(values)
        return np.concatenate(blocks)

    def line(self, number: int) -> str:
        """One line near the start, as it is written."""
        return next(islice(self._lines(), number - 1, None))

    def _lines(self) -> Iterator[str]:
        for piece in pieces(self.text):
            yield from piece.removesuffix("\n").split("\n")

    @cached_property
    def _sample(self) -> list[str]:
        """Lines from all over the file that are mostly digits, and so are data."""
        every = islice(self._lines(), 0, None, 1 + self.text.count("\n") // _SAMPLE)
        lines = [line for line in every if line.strip() and line[0] != "#"]
        digits = [x for x in lines if sum(map(str.isdigit, x)) > sum(map(str.isalpha, x))]
        if len(digits) > len(lines) / 2:
            return digits
        # Rows with names beside their numbers.
        return [line for line in lines if line in digits or _NUMBER_CELL.search(line)]

    @cached_property
    def _separator(self) -> str | None:
        """The separator, or None for white space."""
        if self.known:
            return self.known
        sample = self._sample
        for separator in ";|\t,":
            if sum(separator in line.strip() for line in sample) > len(sample) / 2:
                if separator == "\t" and any(re.search(r"\d +[-+.\d]*\.", s) for s in sample):
                    return None
                return None if separator == "," and self._commas_are_decimal() else separator
        return None

    def _commas_are_decimal(self) -> bool:
        lines = [line.split() for line in self._sample]
        words = [word for line in lines for word in line]
        decimal = sum(bool(_COMMA_NUMBER.fullmatch(w)) or to_number(w) is not None for w in words)
        if decimal < 0.9 * len(words):
            return False
        whole = [to_number(line[0].partition(",")[0]) or 0.0 for line in lines]
        if len(words) == len(lines) and all(a < b for a, b in pairwise(whole)):
            raise InputError(
                f"{self.source}: {words[-1]!r} may be one number with a decimal comma or two "
                "whole numbers; write the values with a decimal point"
            )
        return True

    def _cells(self, content: str) -> list[str]:
        if self._separator is None:
            return [word.strip('"') for word in split_fused(content)]
        if '"' in content:
            reader = csv.reader([content], delimiter=self._separator, skipinitialspace=True)
            try:
                parts = next(reader)
            except csv.Error:
                parts = [content]
        else:
            parts = content.split(self._separator)
        cells = [cell.strip() for cell in parts]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    @cached_property
    def _margin(self) -> int:
        """The number of empty columns to the left of the data."""
        rows = [self._cells(line) for line in self._sample]
        return min((next(i for i, c in enumerate(row) if c) for row in rows if row), default=0)

    @cached_property
    def _decimal_mark(self) -> str:
        cells = [cell.rstrip("% ") for line in self._sample for cell in self._cells(line)]
        commas = [cell for cell in cells if _COMMA_NUMBER.fullmatch(cell)]
        points = [cell for cell in cells if "." in cell and to_number(cell) is not None]
        sure_commas = sum(not _GROUPED["."].fullmatch(cell) for cell in commas)
        sure_points = sum(not _GROUPED[","].fullmatch(cell) for cell in points)
        if commas and not sure_commas and not sure_points:
            raise InputError(
                f"{self.source}: the comma in {commas[0]!r} may mark decimals or thousands; "
                "write the values with a decimal point and no grouping"
            )
        return "," if sure_commas > sure_points else "."
