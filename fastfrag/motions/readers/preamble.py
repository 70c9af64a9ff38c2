"""Bare numbers before a table's samples: a count, a step or a factor that nothing labels."""

import math
import re
from dataclasses import dataclass, replace
from itertools import islice, takewhile

from fastfrag.errors import InputError
from fastfrag.files.columns import Columns
from fastfrag.files.tables import Row
from fastfrag.motions.readers.base import Source

_MOST_NUMBERS = 4
_LEAST_COUNT = 20  # among fewer samples, nothing can be told to stand out
_SAMPLED_ROWS = 300
_LONGEST_STEP = 0.1
_NEGATIVE = re.compile(r"-(?<![EeDd]-)[\d.,]")


@dataclass(frozen=True)
class Preamble:
    """The count and the step that the bare numbers give, and the line on which the step stands."""

    count: int | None = None
    step: float | None = None
    line: int = 0


def split_preamble(source: Source, table: Columns) -> tuple[Preamble, Columns]:
    """The numbers that are no samples, and the table without them."""
    rows = list(islice(table.rows(), _SAMPLED_ROWS))
    if len(rows) <= _LEAST_COUNT or not table.numeric:
        return Preamble(), table
    size = 0
    for index in range(_MOST_NUMBERS):
        few = sum(len(row.cells) for row in rows[: index + 1]) <= _MOST_NUMBERS
        if not few or None in _values(table, rows[index]):
            break
        if end := _end_by_count(table, rows[index], index):
            size = end
            break
        if _is_no_sample(source, table, rows, index):
            size = index + 1
    if size == 0:
        return _above_one_column(table), table
    source.notes.append("The numbers before the samples were taken as a header")
    rest = replace(table, first_line=rows[size].line)
    return _read(source, rest, rows[:size]), rest


def _values(table: Columns, row: Row) -> list[float | None]:
    return [table.table.value(cell) for cell in row.cells]


def _column(table: Columns, rows: list[Row], column: int) -> list[float]:
    values = (table.table.value(row.cell(column)) for row in rows)
    return [value for value in values if value is not None]


def _end_by_count(table: Columns, row: Row, index: int) -> int:
    """The number of rows before one column's samples, if this row counts them; else 0."""
    count = table.table.value(row.cells[0]) or 0.0
    if table.width > 1 or not _may_be_a_count(count):
        return 0
    (values,) = table.read([0])
    end = values.size - round(count)
    # Among whole numbers, one may equal their count by chance.
    if index < end <= _MOST_NUMBERS and (values[end:] % 1).any():
        return end
    return 0


def _is_no_sample(source: Source, table: Columns, rows: list[Row], index: int) -> bool:
    """Whether the row at ``index`` holds a header's numbers rather than samples."""
    # A list of steps or of lengths has no header, and nothing negative.
    if not _NEGATIVE.search(table.table.text):
        return False
    if table.width == 1:
        return _stands_out(source, table, rows[index].cells[0])
    values = [value or 0.0 for value in _values(table, rows[index])]
    if len(values) < table.width:
        return any(map(_may_be_a_count, values)) or len(values) == 1
    first = _column(table, rows[index : index + 3], 0)
    if len(first) == 3 and math.isclose(first[1] - first[0], first[2] - first[1], rel_tol=0.3):
        return False  # it is the first of the times
    return any(
        _may_be_a_count(value) and _is_far_above(value, _column(table, rows[index + 1 :], column))
        for column, value in enumerate(values)
    )


def _stands_out(source: Source, table: Columns, cell: str) -> bool:
    """Whether a value at the top of one column differs from its samples in print or in size."""
    value = table.table.value(cell) or 0.0
    if value <= 0 or (value % 1 and _digits(cell) > 4):
        return False
    later = islice(table.rows(), _MOST_NUMBERS, None)
    nonzero = list(islice((row for row in later if _digits(row.cells[0])), _SAMPLED_ROWS))
    cells, samples = [row.cells[0] for row in nonzero], _column(table, nonzero, 0)
    if len(set(samples)) < 10:  # an impulse, say
        return False
    as_round = sum(_digits(other) <= _digits(cell) for other in cells) / len(cells)
    if _is_far_above(value, samples) and (
        value % 1 == 0 or (_digits(cell) <= 3 and as_round < 0.5)
    ):
        return True
    if as_round > 0.02 or not (value % 1 == 0 or _is_a_usual_step(value)):
        return False
    forms = {_print_format(other) for other in cells}
    if len(forms) == 1 and _print_format(cell) not in forms:
        return True
    # Samples on a coarse grid are round by chance, most of all in a record's quiet start.
    decimals = 3 - math.floor(math.log10(value))
    on_a_grid = all(round(other, decimals) == other for other in samples)
    padded = re.search(r"[1-9][.,]?0{5,}(?!\d)", cell) is not None
    return not (as_round or on_a_grid) and (padded or value == source.given.dt)


def _is_far_above(value: float, following: list[float]) -> bool:
    """Whether a value is far above those that follow. Leading zeros say nothing of their size."""
    nonzero = [abs(other) for other in following if other][:10]
    return bool(nonzero) and value > 10 * max(nonzero)


def _digits(cell: str) -> int:
    """The number of significant digits."""
    return len(re.sub(r"\D", "", re.split("[EeDd]", cell)[0]).strip("0"))


def _print_format(cell: str) -> str:
    """The pattern of a number's decimals and exponent, without their values."""
    return re.sub(r"\d", "0", re.sub(r"^[-+]?\d*|(?<=[EeDd])[-+]?\d+", "", cell))


def _may_be_a_count(value: float) -> bool:
    return value >= _LEAST_COUNT and value % 1 == 0


def _may_be_a_step(value: float) -> bool:
    return 0 < value <= _LONGEST_STEP


def _is_a_usual_step(value: float) -> bool:
    """Whether a value is the step of a whole sampling rate."""
    return 0.0005 <= value <= _LONGEST_STEP and abs(1 / value - round(1 / value)) < 1e-6


def _read(source: Source, rest: Columns, lead: list[Row]) -> Preamble:
    """The count and the step among the leading rows. Any other number there is refused."""
    numbers = [(row.line, value or 0.0) for row in lead for value in _values(rest, row)]
    count = max((value for _, value in numbers if _may_be_a_count(value)), default=None)
    steps = [(line, value) for line, value in numbers if _may_be_a_step(value)]
    line, step = steps[0] if steps else (0, None)
    duration = (count or 0) * (step or 0)
    for at, value in numbers:
        # A start at zero, a factor of one and the duration add nothing.
        if value not in (0, 1, count, step) and abs(value - duration) > 0.01 * duration:
            raise InputError(
                f"{rest.table.source}, line {at}: {value:g} stands before the samples, and is "
                "neither their count nor their step; delete it, and if it is a factor that they "
                f"still need, give it as {source.option('scale')}"
            )
    return Preamble(None if count is None else round(count), step, line)


def _above_one_column(table: Columns) -> Preamble:
    """A count and a step side by side above one column, where they were never taken for data."""
    above = list(takewhile(lambda row: row.line < table.first_line, table.table.rows()))
    if table.width == 1 and above and len(above[-1].cells) == 2:
        step, count = sorted(value or 0.0 for value in _values(table, above[-1]))
        if _may_be_a_count(count) and _may_be_a_step(step):
            return Preamble(round(count), step, above[-1].line)
    return Preamble()
