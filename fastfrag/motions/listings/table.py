"""The user's table of record files, with the step, unit, scale, recording and direction of each."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path, PurePath
from typing import Self

from fastfrag import limits
from fastfrag.errors import InputError, at_place
from fastfrag.files.finding import whole_path
from fastfrag.files.headed import HeadedTable, read_headed
from fastfrag.files.tables import Row
from fastfrag.motions.labels import direction_of, is_label
from fastfrag.motions.listings.list_files import words_of
from fastfrag.motions.listings.listing import Listing, NameIndex, folded
from fastfrag.motions.record import Direction
from fastfrag.units import acceleration_unit

_HEADINGS = {
    "file": r"file ?(name)?s?|path",
    "step": r"(dt|(time ?)?step)s?( (s|sec|seconds))?",
    "unit": r"units?",
    "scale": r"scales?|(scal(e|ing) ?)?factors?|sf",
    "recording": r"recording|pair",
    "direction": r"direction|dir|component",
}
_IN_PLACE_OF_FILE = r"(record ?)?name|record"
#: A heading with one of these words may be meant as a column that changes the records.
_KEY_WORDS = r"\b(dt|steps?|units?|scal(e|ing)|factors?|sf|direction)\b"
_LARGEST_SCALE = 100


@dataclass(frozen=True)
class RecordTable:
    """The rows of the table, and the headings that were passed over."""

    path: Path
    rows: list[Listing]
    unknown: list[str]
    index: NameIndex

    @cached_property
    def place(self) -> PurePath:
        """The table's whole path."""
        return whole_path(self.path)

    @classmethod
    def read(cls, path: Path) -> Self:
        """The table in text or a workbook. Only ``file`` is needed; other cells may be empty."""
        table = read_headed(path)
        columns = _columns(table)
        rows = [_listing(table, row, columns) for row in table.rows]
        spellings: dict[str, str] = {}
        for at, row in enumerate(rows):
            if row.recording is not None:
                first = spellings.setdefault(folded(row.recording), row.recording)
                rows[at] = replace(row, recording=first)
        unknown = [x for at, x in enumerate(table.headings) if x and at not in columns.values()]
        return cls(path, rows, unknown, NameIndex([row.file for row in rows]))

    def row_of(self, file: PurePath) -> Listing | None:
        """The row that names a file."""
        rows = [self.rows[at] for at in self.index.rows_of(file)]
        if len(rows) > 1:
            raise InputError(f"{rows[1].place}: names {file.name} a second time")
        return rows[0] if rows else None


def _columns(table: HeadedTable) -> dict[str, int]:
    """The number of the column that gives each key."""
    words = [words_of(heading) for heading in table.headings]
    patterns = dict(_HEADINGS)
    if not any(re.fullmatch(patterns["file"], each) for each in words):
        patterns["file"] = _IN_PLACE_OF_FILE
    columns: dict[str, int] = {}
    for at, (heading, each) in enumerate(zip(table.headings, words, strict=True)):
        key = next((key for key in patterns if re.fullmatch(patterns[key], each)), None)
        if key in columns:
            table.refuse(f"{table.headings[columns[key]]!r} and {heading!r} both give the {key}")
        if key is not None:
            columns[key] = at
        elif re.search(_KEY_WORDS, each) or get_close_matches(each, _HEADINGS, cutoff=0.75):
            table.refuse(
                f"the heading {heading[:40]!r} is unknown; the headings are file, step (in s), "
                "unit, scale, recording and direction"
            )
    if "file" not in columns or len(columns) < 2:
        table.refuse(
            "needs a row of headings with file, and one or more of step, unit, scale, recording "
            "and direction"
        )
    return columns


def _listing(table: HeadedTable, row: Row, columns: dict[str, int]) -> Listing:
    cells = {key: row.cell(at) for key, at in columns.items() if row.cell(at)}
    if "file" not in cells:
        table.refuse("names no file", row)
    dt, scale = (table.number(row, cells[k]) if k in cells else None for k in ("step", "scale"))
    shortest, longest = limits.TIME_STEPS
    if dt is not None and not shortest <= dt <= longest:
        table.refuse(f"the step must be from {shortest:g} to {longest:g} s, not {dt:g}", row)
    if scale is not None and not 0 < scale <= _LARGEST_SCALE:
        table.refuse(f"the scale must be above 0 and at most {_LARGEST_SCALE}, not {scale:g}", row)
    with at_place(table.place(row)):
        if "unit" in cells:
            acceleration_unit(cells["unit"])
        direction, label = _direction(cells["direction"]) if "direction" in cells else (None, "")
    unit, recording = cells.get("unit"), cells.get("recording")
    return Listing(table.place(row), cells["file"], dt, unit, scale, recording, direction, label)


def _direction(cell: str) -> tuple[Direction, str]:
    """A direction, and its label if the cell says more than horizontal or vertical."""
    if cell.lower() in ("horizontal", "h"):
        return "horizontal", ""
    if cell.lower() in ("vertical", "v"):
        return "up", ""
    # As a component's number, 3 is a vertical to some and a bearing to others.
    if re.fullmatch(r"\d{1,3}", cell, re.ASCII) and int(cell) <= 360 and cell != "3":
        return "horizontal", f"H{cell}" if cell in ("1", "2") else cell
    if not is_label(cell):
        raise InputError(
            f"the direction {cell[:40]!r} is unknown; write horizontal, up or down, or a label "
            "such as NS, H1 or 090"
        )
    return direction_of(cell), cell
