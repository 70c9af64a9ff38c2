"""Plain tables: columns of acceleration with or without time, or several values a line."""

import re
from itertools import takewhile
from pathlib import PurePath

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.files.columns import Columns
from fastfrag.files.tables import Table
from fastfrag.files.unit_words import units_in
from fastfrag.motions.labels import direction_of, is_label, split_name
from fastfrag.motions.readers import layout, statements
from fastfrag.motions.readers.base import (
    UNCORRECTED,
    NotARecordError,
    Source,
    UnstatedError,
    even_step,
)
from fastfrag.motions.readers.glossary import in_english
from fastfrag.motions.readers.headings import ACCELERATION, TIME, Heading
from fastfrag.motions.readers.lookalikes import check_is_motion
from fastfrag.motions.readers.preamble import Preamble, split_preamble
from fastfrag.motions.record import Component
from fastfrag.units import acceleration_unit

_LONGEST_HEADER = 30_000


def recognises(source: Source) -> bool:
    """Whether the file may be a table. Any text may, so this reader is asked last."""
    return True


def read(source: Source) -> list[Component]:
    """Read the file's table."""
    return read_table(source, Table(source.text, str(source.path)), source.path)


def read_table(source: Source, text: Table, name: PurePath) -> list[Component]:
    """Read a table's components. ``name`` may tell their recording and direction."""
    table, place = Columns.of(text, _is_statement), text.source
    if not table.numeric:
        layout.refuse_mixed_marks(table, text.rows())
        raise NotARecordError(f"{place}: is not a record in any known format")
    header = in_english(table.lines_above()[-_LONGEST_HEADER:])
    roles = layout.roles_of(source, table, header, name.name)
    layout.refuse_mixed_marks(
        table, takewhile(lambda row: row.line < table.first_line, text.rows())
    )
    preamble, table = split_preamble(source, table)
    roles, series = _series(source, table, roles)
    time = next((column for column, role in roles.items() if role.role == "time"), None)
    wanted = {column: role for column, role in roles.items() if column != time}
    columns = [series[column] for column in wanted]
    if count := preamble.count or statements.stated_count(header):
        _check_count(source, table, columns, count)
    declared = source.entry.named and layout.names_its_columns(source, table)
    declared = declared or layout.is_headed_as_motion(table, roles)
    for column, values in zip(wanted, columns, strict=True):
        if len(wanted) > 1 and values.size > 20 and (np.diff(values) > 0).all():
            raise InputError(f"{place}: column {column + 1} only rises, so it is no acceleration")
        check_is_motion(source, values, place, declared=declared)
    dt = None if time is None else _step_of(source, series[time], roles[time], table)
    dt = _step(source, place, dt, header, preamble)
    _note_remarks(source, header)

    recording, ending = split_name(name)
    components = []
    for (column, role), values in zip(wanted.items(), columns, strict=True):
        unit = _unit(source, table, header, column, role)
        if dt is None:
            raise _no_step(source, place, unit, preamble)
        acceleration = source.in_si(values, unit, place)
        if len(wanted) > 1:
            heading = table.names[column] if column < len(table.names) else f"column {column + 1}"
            title, key, label = f"{name.stem} {role.label or heading}", name.stem, role.label
        else:
            title, key = name.stem, recording
            label = role.label or statements.label_of(header, ending)
            if is_label(label) and not ending:
                key = statements.stated_recording(header) or key
        components.append(Component(title, dt, acceleration, direction_of(label), key, label))
    return components


def _is_statement(line: str) -> bool:
    """Whether a line states a step, a count or a factor, and so belongs to the header."""
    readers = statements.stated_steps, statements.stated_count, statements.stated_factor
    english = in_english(line)
    return any(stated(english) for stated in readers)


def _series(
    source: Source, table: Columns, roles: dict[int, Heading]
) -> tuple[dict[int, Heading], dict[int, Floats]]:
    """The roles and the values of the columns of time and acceleration."""
    if roles:
        several = sum(role.role == "acceleration" for role in roles.values()) > 1
        values = table.read(list(roles), ragged=several)
    else:
        values = layout.read_across(source, table)
        roles = {0: TIME, 1: ACCELERATION} if len(values) == 2 else {0: ACCELERATION}
    if min(map(len, values)) < 2:
        raise NotARecordError(f"{table.table.source}: is not a record in any known format")
    series = dict(zip(roles, values, strict=True))
    if list(roles) == [0, 1] and roles[0].label == "X" and (np.diff(values[0]) > 0).all():
        roles = {0: TIME, 1: ACCELERATION}  # the axes of a plot, and not two directions
    return roles, series


def _check_count(source: Source, table: Columns, columns: list[Floats], count: int) -> None:
    """Check the columns against the count in their header, which may be that of them all."""
    place, size = table.table.source, max(map(len, columns))
    *full, last = table.table.text[-2000:].split("\n")[-9:]
    lengths = {len(line) for line in full}
    aligned = len(lengths) == 1 and last.startswith(" ") and size == count and table.width > 1
    if aligned and len(last) < min(lengths) and size == sum(1 for _ in table.rows()):
        raise InputError(f"{place}: ends inside its last line, so it is cut short")
    # Some programs put a zero before the samples, or fill the last line with zeros.
    padded = size > count and not any(values[count:].any() for values in columns)
    if size in (count, count + 1) or padded or count == sum(map(len, columns)):
        return
    if len(columns) == 1 or not 0 < size - count < 10:
        raise InputError(f"{place}: promises {count:,} points, but holds {size:,}")
    source.notes.append("They hold a few more samples than their headers count")


def _unit(source: Source, table: Columns, header: str, column: int, role: Heading) -> str | None:
    """The unit that a column's heading or else the header states; None if neither does."""
    unit, given = role.unit or statements.stated_unit(header), source.given.units
    if unit == "%g" and next(table.rows()).cell(column).endswith("%"):
        return "g"  # such cells are divided by 100 as they are read
    mentioned = [acceleration_unit(name) for name in units_in(header)]
    if unit is None and given and mentioned and acceleration_unit(given) not in mentioned:
        source.notes.append(f"Their headers name other units than {source.option('units')}")
    return unit


def _note_remarks(source: Source, header: str) -> None:
    uncorrected = re.search(r"\buncorrected\b", header, re.IGNORECASE)
    if uncorrected and not re.search(r"(?<!un)corrected acc", header, re.IGNORECASE):
        source.notes.append(UNCORRECTED)
    if statements.stated_factor(header):
        source.notes.append(
            "Their headers state a scale factor, which was not applied; if the values still need "
            f"it, give {source.option('scale')}"
        )


def _step(
    source: Source, place: str, of_times: float | None, header: str, preamble: Preamble
) -> float | None:
    """The step of the times, or else the header's, or else the user's."""
    stated, given = statements.stated_steps(header), source.given.dt
    if preamble.count and preamble.step and not stated:
        stated = [preamble.step]
    if of_times:
        if stated and all(abs(step / of_times - 1) > 0.02 for step in stated):
            source.notes.append("Read at the step of their times, which is not their headers'")
        return of_times
    if len(stated) > 1:
        if given and any(abs(step / given - 1) < 0.02 for step in stated):
            return given
        steps = " and ".join(f"{step:g} s" for step in stated)
        raise UnstatedError(
            f"{place}: its header gives the steps {steps}; give the right one as "
            f"{source.option('dt')}"
        )
    # A bare number without a count beside it may as well be a factor.
    if not stated and given and preamble.step and abs(preamble.step / given - 1) > 1e-6:
        raise InputError(
            f"{place}, line {preamble.line}: {preamble.step:g} stands before the samples as a "
            f"step would, but {source.option('dt')} is {given:g}; give that step, or delete it"
        )
    if stated:
        return stated[0]
    mentioned = statements.mentioned_steps(header)
    if given and mentioned and all(abs(step / given - 1) > 0.02 for step in mentioned):
        source.notes.append(f"Read at {source.option('dt')}, but their headers name another step")
    return given


def _no_step(source: Source, place: str, unit: str | None, preamble: Preamble) -> UnstatedError:
    """The error for a table whose time step nothing gives."""
    what, keys = "its time step", source.option("dt")
    if not (unit or source.given.units):
        what, keys = f"its units or {what}", f"{source.option('units')} and {keys}"
    if preamble.step:
        keys += f" (the {preamble.step:g} on line {preamble.line} may be the step)"
    return UnstatedError(f"{place}: does not state {what}; give {keys}")


def _may_be_rounded(time: Floats) -> bool:
    """Whether times stray from an even grid by no more than their last printed digit."""
    exact = (n for n in range(7) if np.allclose(time, time.round(n), rtol=0, atol=1e-9))
    digit, steps = 10.0 ** -next(exact, 7), np.diff(time)
    deviation = np.abs(time - np.linspace(time[0], time[-1], time.size)).max()
    uneven = np.count_nonzero(np.abs(steps - np.median(steps)) > digit / 2)
    return bool(deviation <= digit and uneven > 3)


def _step_of(source: Source, time: Floats, heading: Heading, table: Columns) -> float | None:
    """The step of a column of times, or None if it only counts the samples."""
    place = table.table.source
    if not np.abs(time).max() < 1e30:
        raise InputError(f"{place}: the first column is too large to be time")
    steps = np.diff(time)
    if heading.seconds is None and (steps == 1).all():
        return None
    if dt := even_step(time):
        return float(f"{dt * (heading.seconds or 1.0):.9g}")
    if np.count_nonzero(steps < 0) > 0.2 * steps.size > 2:
        raise InputError(
            f"{place}: the first column rises and falls, so it is no time; {layout.advice(source)}"
        )
    worst = int(np.abs(steps - np.median(steps)).argmax()) + 1
    rows = sum(1 for _ in table.rows())
    line = table.line_of(worst if rows >= time.size else 2 * worst // table.width)
    # Without the times, a gap in the samples would close unseen.
    remedy = "fill the gap, or resample the record evenly"
    if table.width == 2 and _may_be_rounded(time):
        remedy = (
            "if the samples are evenly spaced and only their times are rounded, name the columns "
            f"skip,acc and give {source.option('dt')}"
        )
    raise InputError(
        f"{place}, line {line}: the first column must be time in equal steps, but it goes from "
        f"{time[worst - 1]:g} to {time[worst]:g}; {remedy}"
    )
