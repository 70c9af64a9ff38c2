"""A table whose first row names its columns, and whose cells may be text, lists or empty."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NoReturn, Self

from fastfrag.errors import InputError
from fastfrag.files.numbers import not_a_number, to_number
from fastfrag.files.tables import Row
from fastfrag.files.text import read_bytes
from fastfrag.files.workbooks import tables_of

# A lone # heads a column of numbers, and #8 is a specimen or a bar.
_COMMENT = re.compile(r"#(?![\d,;\t]|$)")
_GROUPED = re.compile(r"[1-9]\d{0,2},\d{3}")
_POINTED = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([Ee][-+]?\d+)?")


@dataclass(frozen=True)
class Headed:
    """The separator is found from the headings, since cells may hold commas and bars."""

    source: str
    headings: list[str]
    rows: list[Row]
    decimal_comma: bool

    @classmethod
    def read(cls, path: Path) -> Self:
        """From text or a workbook. Comments, and a title above the headings, are passed over."""
        tables = list(tables_of(read_bytes(path), str(path)).values())
        if len(tables) > 1:
            raise InputError(f"{path}: has {len(tables)} sheets; keep the table alone in a file")
        lines = [
            x for x in tables[0].text[:100_000].split("\n") if x.strip() and not _COMMENT.match(x)
        ]
        first = next((x for x in lines[:3] if any(mark in x for mark in "\t;,")), "")
        single = (
            len(lines) > 1
            and not any(mark in lines[0] for mark in "\t;,")
            and all(to_number(x.strip().replace(",", ".")) is not None for x in lines[1:])
        )
        separator = "\t" if single else tables[0].known or max("\t;,", key=first.count)
        spaced = not (first or single or tables[0].known)
        table = replace(tables[0], known=None if spaced else separator)
        rows = [row for row in table.rows() if not _COMMENT.match(row.cells[0])]
        rows = [
            row for row in rows if len(row.cells) > 1 or not row.cells[0].startswith(("#", "```"))
        ]
        while len(rows) > 1 and len(rows[0].cells) == 1 < len(rows[1].cells):
            del rows[0]
        if len(rows) < 2:
            raise InputError(f"{path}: needs a row of headings, and rows under it")
        return cls(str(path), rows[0].cells, rows[1:], separator != ",")._checked(separator)

    def _checked(self, separator: str) -> Self:
        named = [heading.lower() for heading in self.headings if heading]
        for heading in (heading for heading in self.headings if named.count(heading.lower()) > 1):
            self.refuse(f"has the heading {heading[:40]!r} twice")
        for row in (row for row in self.rows if len(row.cells) > len(self.headings)):
            self.refuse("has more values than headings", row)
        parts = [(row, x.strip("% ")) for row in self.rows for c in row.cells for x in c.split("|")]
        if separator == "\t" and not any(re.fullmatch(r"0,\d+", part) for _, part in parts):
            for row, part in (each for each in parts if _GROUPED.fullmatch(each[1])):
                self.refuse(
                    f"the comma in {part} may mark decimals or thousands; leave it out", row
                )
        if self.decimal_comma and any(_DECIMAL_COMMA.fullmatch(part) for _, part in parts):
            for row, part in (each for each in parts if _POINTED.fullmatch(each[1])):
                self.refuse(
                    f"the point in {part} may mark decimals or thousands, since other cells have "
                    "decimal commas; write it as they are, without grouping",
                    row,
                )
        return self

    def refuse(self, cause: str, row: Row | None = None) -> NoReturn:
        """Raise an input error that names the file, and the row's line."""
        raise InputError(f"{self.place(row)}: {cause}")

    def place(self, row: Row | None) -> str:
        """The file, and the row's line."""
        return self.source + (f", line {row.line}" if row else "")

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
