"""The one kind of table with a row of headings. Its cells may be numbers, text, lists or empty."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NoReturn

from fastfrag.errors import InputError
from fastfrag.files.numbers import not_a_number, to_number
from fastfrag.files.tables import Row, Table
from fastfrag.files.workbooks import read_sheets

# A lone # heads a column of numbers, and #8 is a specimen or a bar.
_COMMENT = re.compile(r"#(?![\d,;\t]|$)")
_GROUPED = re.compile(r"[1-9]\d{0,2},\d{3}")
_POINTED = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([Ee][-+]?\d+)?")


def only_table(path: Path, content: str) -> Table:
    """The table of a text file, or of a workbook with one sheet. ``content`` is for the message."""
    tables = list(read_sheets(path).values())
    if len(tables) > 1:
        raise InputError(f"{path}: has {len(tables)} sheets; keep the {content} alone in a file")
    return tables[0]


def _separator(table: Table) -> str | None:
    """The separator of the headings, since cells may hold commas and bars; None if none shows."""
    lines = [x for x in table.text[:100_000].split("\n") if x.strip() and not _COMMENT.match(x)]
    first = next((x for x in lines[:3] if any(mark in x for mark in "\t;,")), "")
    numbers = (to_number(line.strip().replace(",", ".")) for line in lines[1:])
    if len(lines) > 1 and first != lines[0] and None not in numbers:
        return "\t"  # a single column, whose commas are decimal marks
    return table.known or (max("\t;,", key=first.count) if first else None)


def _is_comment(row: Row) -> bool:
    is_mark_alone = len(row.cells) == 1 and row.cells[0].startswith(("#", "```"))
    return is_mark_alone or _COMMENT.match(row.cells[0]) is not None


@dataclass(frozen=True)
class HeadedTable:
    """The rows of a ``text`` under their headings, with refusals that name the file and line."""

    text: Table
    headings: list[str]
    rows: list[Row]

    @property
    def source(self) -> str:
        """The file's name in messages."""
        return self.text.source

    @property
    def decimal_comma(self) -> bool:
        """Whether a comma in a cell may be a decimal mark."""
        return self.text.known != ","

    def check_width(self, row: Row, advice: str = "") -> None:
        """Refuse a row that goes on beyond the last heading."""
        if len(row.cells) > len(self.headings):
            self.refuse(f"has more values than headings{advice}", row)

    def column(self, index: int) -> list[str]:
        """The cells of one column."""
        return [row.cell(index) for row in self.rows]

    def refuse(self, cause: str, row: Row | None = None) -> NoReturn:
        """Raise an input error that names the file, and the row's line."""
        raise InputError(f"{self.place(row)}: {cause}")

    def place(self, row: Row | None) -> str:
        """The file, and the row's line."""
        return f"{self.source}, line {row.line}" if row else self.source

    def entries(self, row: Row) -> dict[str, str]:
        """A row's cells that are not empty, by their headings in lower case."""
        return {k.lower(): cell for k, cell in zip(self.headings, row.cells, strict=False) if cell}

    def value(self, cell: str) -> float | None:
        """The number in a cell, if it holds one."""
        return to_number(cell.replace(",", ".") if self.decimal_comma else cell)

    def number(self, row: Row, cell: str) -> float:
        """The number that a cell must hold."""
        value = self.value(cell)
        if value is None:
            raise not_a_number(cell, self.source, row.line)
        return value


def read_headed(path: Path) -> HeadedTable:
    """The table under a file's first row of headings. Comments and a title are passed over."""
    text = only_table(path, "table")
    text = replace(text, known=_separator(text))
    rows = [row for row in text.rows() if not _is_comment(row)]
    while len(rows) > 1 and len(rows[0].cells) == 1 < len(rows[1].cells):
        del rows[0]
    if len(rows) < 2:
        raise InputError(f"{path}: needs a row of headings, and rows under it")
    table = HeadedTable(text, rows[0].cells, rows[1:])
    named = [heading.lower() for heading in table.headings if heading]
    if repeated := [heading for heading in table.headings if named.count(heading.lower()) > 1]:
        table.refuse(f"has the heading {repeated[0][:40]!r} twice")
    for row in table.rows:
        table.check_width(row)
    _check_decimal_marks(table)
    return table


def _check_decimal_marks(table: HeadedTable) -> None:
    """Refuse a number whose comma or point may as well group its thousands."""
    parts = [(row, x.strip("% ")) for row in table.rows for c in row.cells for x in c.split("|")]
    shows_decimal_comma = any(re.fullmatch(r"0,\d+", part) for _, part in parts)
    commas_may_group = table.text.known in ("\t", None) and not shows_decimal_comma
    for row, part in parts:
        if commas_may_group and _GROUPED.fullmatch(part):
            table.refuse(f"the comma in {part} may mark decimals or thousands; leave it out", row)
    points_may_group = table.decimal_comma and any(_DECIMAL_COMMA.fullmatch(x) for _, x in parts)
    for row, part in parts:
        if points_may_group and _POINTED.fullmatch(part):
            table.refuse(
                f"the point in {part} may mark decimals or thousands, since other cells have "
                "decimal commas; write it as they are, without grouping",
                row,
            )
