"""Which columns of a plain table are time and acceleration, or whether it is read across."""

import re
from collections.abc import Iterable
from itertools import islice

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.files.columns import Columns
from fastfrag.files.tables import Row
from fastfrag.motions.readers import headings, statements
from fastfrag.motions.readers.base import (
    NotARecordError,
    Source,
    UnstatedError,
    even_step,
    not_acceleration,
)
from fastfrag.motions.readers.glossary import in_english
from fastfrag.motions.readers.headings import ACCELERATION, TIME, Heading
from fastfrag.motions.readers.lookalikes import refuse_spectrum

_SAMPLED_ROWS = 300


def roles_of(source: Source, table: Columns, header: str, name: str) -> dict[int, Heading]:
    """The columns of time and acceleration; none if the lines are to be read across."""
    place, given, names = table.table.source, list(source.given.columns or ()), table.names
    read, chosen = headings.read_headings(names), names_its_columns(source, table)
    kinds = {heading.role for heading in read}
    if len(read) > 1 and read[0].role == "period" and not kinds & {"time", "acceleration"}:
        raise not_acceleration(place, "spectrum", "by its headings holds")
    if _given_as_across(source):
        return {}
    if chosen:
        read = headings.renamed(read, headings.read_headings(given))
        if bad := [word for word, h in zip(given, read, strict=True) if h.role == "unknown"]:
            raise InputError(f"{place}: {bad[0]!r} names no column; {advice(source)}")
    elif not any(heading.label for heading in read) and not kinds & {"other", "spectral"}:
        read = _listed_in_header(table, header, read)
    times, motions, spectral, others, unknown = (
        [column for column, heading in enumerate(read) if heading.role == role]
        for role in ("time", "acceleration", "spectral", "other", "unknown")
    )
    if len(times) <= 1 and motions and (chosen or times or table.width != 2 or len(motions) == 2):
        if passed := [names[column] for column in unknown if column in table.numeric]:
            source.notes.append(f"Passed over the columns {', '.join(passed[:8])}")
        return {column: read[column] for column in times + motions}
    if spectral and not chosen:
        raise not_acceleration(place, "spectrum", "by its headings holds")
    if others and not chosen:
        quantity = names[others[0]][:40]
        raise NotARecordError(f"{place}: its heading says {quantity!r}, not acceleration")
    for evidence, text in (("header", header), ("name", in_english(name))):
        if other := statements.other_quantity(text):
            raise not_acceleration(place, other, f"by its {evidence} holds")
    refuse_spectrum(source, table)
    if len(table.numeric) == table.width:
        if table.width == 1 and not times:
            return {0: Heading("acceleration", read[0].unit if read else None)}
        if table.width <= 2 and times in ([], [0]) and motions != [0]:
            stated = read[1] if len(read) > 1 else ACCELERATION
            acceleration = Heading("acceleration", stated.unit, stated.label)
            return {0: read[0] if times else TIME, 1: acceleration}
        if table.width > 2 and not (names and table.table.delimited) and not times:
            return {}
    refuse_mixed_marks(table, table.rows())
    raise NotARecordError(
        f"{place}: has {table.width} columns, and no headings that single out time and "
        f"acceleration; {advice(source)}"
    )


def refuse_mixed_marks(table: Columns, rows: Iterable[Row]) -> None:
    """Refuse rows of numbers that would pass for words, since their decimal mark is another."""
    text, mixed = table.table, []
    for row in islice(rows, _SAMPLED_ROWS):
        others = [cell for cell in row.cells if text.has_other_mark(cell)]
        words = [cell for cell in row.cells if text.value(cell) is None]
        if others and others == words and len(row.cells) >= table.width:
            mixed += [(cell, row.line) for cell in others]
    # A lone number may be a header's step, as its author typed it.
    if len(mixed) > 1:
        raise UnstatedError(text.mixed_marks(*mixed[0]))


def is_headed_as_motion(table: Columns, roles: dict[int, Heading]) -> bool:
    """Whether the table's own headings say time and acceleration. ``T`` may be a period."""
    read = headings.read_headings(table.names)
    timed = any(re.search(r"\btime", in_english(name), re.IGNORECASE) for name in table.names)
    return timed and all(each in read for each in roles.values())


def names_its_columns(source: Source, table: Columns) -> bool:
    """Whether the user's headings are for this table."""
    return len(source.given.columns or ()) == table.width


def _given_as_across(source: Source) -> bool:
    return [word.lower() for word in source.given.columns or ()] == ["across"]


def _listed_in_header(table: Columns, header: str, read: list[Heading]) -> list[Heading]:
    """The headings that a line of the header lists in the columns' order; else ``read``."""
    for words in statements.stated_columns(header):
        listed = headings.read_headings(words)
        timed = any(heading.role == "time" for heading in listed)
        first = [table.table.value(row.cell(0)) or 0.0 for row in islice(table.rows(), 50)]
        starts_with_time = even_step(np.array(first)) is not None
        if starts_with_time and not timed:
            listed = [TIME, *listed]
        known = all(heading.role in ("time", "acceleration") for heading in listed)
        if known and len(listed) == table.width:
            return headings.renamed(read, listed)
    return read


def advice(source: Source, *, timed: bool = False) -> str:
    """The advice on naming a table's columns. A table that has times is never read across."""
    naming = f"name the columns with {source.option('columns')}, as in time,acc,skip or"
    if timed:
        return f"{naming} time,ns,ew,up"
    return f"{naming} ns,ew,up, or give across for several values a line"


def read_across(source: Source, table: Columns) -> list[Floats]:
    """The samples of a table that is read line by line, after their times if the two alternate.

    A table whose values run on more smoothly down its columns is refused.
    """
    width, block = table.width, table.table.block(table.first_line, table.width)
    values = table.read_across() if block is None else block.ravel()
    if width % 2 == 0 and values.size % 2 == 0 and values.size > max(2 * width, 20):
        times, samples = values[::2], values[1::2]
        if (np.diff(times) > 0).all() and not (np.diff(samples) > 0).all():
            return [times, samples]
    if values.size % width == 0 and values.size > 2 * width and not _given_as_across(source):
        scaled = (values / max(np.abs(values).max(), 1e-300)).reshape(-1, width)
        down, along = np.diff(scaled, axis=0), np.diff(scaled.ravel())
        spread = np.mean(scaled**2, axis=0)
        timed = bool((down[:, 0] > 0).all() and not (along > 0).all())
        uneven = len(scaled) > 200 and spread.max() > 10 * spread.min()
        if timed or uneven or np.mean(down**2) < 0.7 * np.mean(along**2):
            raise UnstatedError(
                f"{table.table.source}: seems to hold {width} separate columns, but has no "
                f"headings; {advice(source, timed=timed)}"
            )
    return [values]
