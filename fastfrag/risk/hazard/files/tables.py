"""Plain tables of intensity against annual rate, return period or probability.

Several curves may stand side by side, or one under another beside columns of site and measure.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import cycle, islice
from typing import get_args

from fastfrag.errors import InputError
from fastfrag.files.columns import Columns
from fastfrag.files.tables import Row, Table
from fastfrag.risk.hazard.files import headings
from fastfrag.risk.hazard.files.headings import Heading
from fastfrag.risk.hazard.files.raw_curve import (
    HazardGiven,
    Ordinate,
    Points,
    RawCurve,
    measure_named,
    statistic_notes,
)

_ORDINATES: tuple[Ordinate, ...] = get_args(Ordinate)
_UNSTATED = ("neutral", "unknown")


def table_curves(text: Table, given: HazardGiven, option: Callable[[str], str]) -> list[RawCurve]:
    """Every curve of the table; none if it holds no numbers."""
    table = Columns.of(text)
    if not table.numeric:
        return []
    names = table.names + [""] * (table.width - len(table.names))
    read = [headings.read_heading(name) for name in names]
    notes = []
    if given.columns:
        stated, read = read, _renamed(table, read, list(given.columns), option)
        notes += _overruled(names, stated, read, option)
    elif unusable := [name for name, h in zip(names, read, strict=True) if h.role == "unusable"]:
        raise InputError(
            f"{text.source}: the values under {unusable[0]!r} are not plain intensities, annual "
            "rates, return periods or probabilities of exceedance"
        )
    else:
        read = _completed(table, read, given)
    levels = [i for i, heading in enumerate(read) if heading.role == "intensity"]
    # A table that gives one hazard in several ways is read in the most direct of them.
    ordinate = next((kind for kind in _ORDINATES if any(h.role == kind for h in read)), None)
    hazards = [i for i, heading in enumerate(read) if heading.role == ordinate]
    if ordinate is None or not levels or 1 < len(levels) != len(hazards) > 1:
        raise InputError(
            f"{text.source}: has {table.width} columns, and no headings that single out the "
            f"intensity and the hazard; name them with {option('columns')}, as in intensity,rate "
            "or return-period,intensity or intensity,skip,probability"
        )
    passed = [names[i] for i in table.numeric if read[i].role in _UNSTATED and not given.columns]
    if passed:
        notes.append(f"The hazard table's columns {', '.join(passed[:8])} were passed over")
    count, title = max(len(levels), len(hazards)), table.title if table.names else table.header
    pairs = list(islice(zip(cycle(levels), cycle(hazards)), count))
    raw_curves = []
    for (site, label), rows in _blocks(table, read).items():
        for x, y in pairs:
            own = read[x].label or read[y].label
            name = None if own or count == 1 else names[y if len(hazards) > 1 else x]
            heading = f"{names[x]} {names[y]}"
            raw_curves.append(
                RawCurve(
                    partial(_points, table, rows, x, y, read[y].percent),
                    site or name,
                    _damped(label or own or headings.measure_in(title), f"{heading} {title}"),
                    ordinate,
                    read[x].unit or headings.unit_in(title),
                    read[y].years or headings.years_in_title(title),
                    notes=(*notes, *statistic_notes(headings.fractile_in(names[y]))),
                    rate_is_assumed=read[y].assumed,
                    clues={"heading": heading, "title": title},
                )
            )
    return raw_curves


def _damped(label: str | None, words: str) -> str | None:
    """The label of a spectral acceleration, with a damping that stands apart from it."""
    damping = headings.damping_in(words)
    if damping and label and re.fullmatch(r"(\w+ )?p?sa\([^,]*\)", label, re.IGNORECASE):
        return f"{label[:-1]}, damping={100 * damping:g}%)"
    return label


def _overruled(
    names: list[str], stated: list[Heading], read: list[Heading], option: Callable[[str], str]
) -> list[str]:
    """A warning for each of the file's headings that the user's contradicts."""
    notes = []
    for name, old, new in zip(names, stated, read, strict=False):
        if new.role in _UNSTATED:
            continue
        measures = measure_named(old.label), measure_named(new.label)
        conflicts = (
            old.role == "unusable",
            old.role in _ORDINATES and old.role != new.role,
            old.years and new.years and old.years != new.years,
            old.unit and new.unit and old.unit != new.unit,
            measures[0] and measures[1] and not measures[0].matches(measures[1]),
        )
        if any(conflicts):
            notes.append(f"The hazard table's heading {name!r} is overruled by {option('columns')}")
    return notes


def _renamed(
    table: Columns, stated: list[Heading], names: list[str], option: Callable[[str], str]
) -> list[Heading]:
    """The user's headings, with the measure, the unit and the time that the file's own state."""
    if len(names) != table.width:
        raise InputError(
            f"{table.table.source}: has {table.width} columns, but {option('columns')} names "
            f"{len(names)}"
        )
    read = []
    for old, new in zip(stated, map(headings.read_heading, names), strict=False):
        kept = old if old.role == new.role else new
        # A column of rates may be headed by nothing but its measure.
        label = new.label or (None if new.role in _UNSTATED else old.label)
        unit, years = new.unit or kept.unit, new.years or kept.years
        read.append(Heading(new.role, label, unit, years, new.percent or kept.percent))
    return read


def _completed(table: Columns, read: list[Heading], given: HazardGiven) -> list[Heading]:
    """The headings, completed by what the title or the other column leaves no doubt about."""
    title = table.title if table.names else table.header
    said, roles = headings.ordinate_in(title), [heading.role for heading in read]
    hazard = _unheaded(table, title, given)
    free = [column for column in table.numeric if roles[column] not in ("site", "period")]
    unknown = [column for column in free if roles[column] in _UNSTATED]
    if len(free) == 2 and unknown:
        first, second = free
        if not table.names and _names_the_hazard_first(table.last_header):
            return read
        # With one heading known, the order is trusted only if it is the usual one. The line may be
        # a title with a comma.
        if roles[first] in ("intensity", *_UNSTATED) and roles[second] in (*_ORDINATES, *_UNSTATED):
            read[first] = replace(read[first], role="intensity")
            if roles[second] == "neutral" or (roles[second] == "unknown" and said):
                read[second] = hazard
    elif said and not any(role in _ORDINATES for role in roles) and "intensity" in roles:
        for column in free[1:]:  # sites or measures side by side
            read[column] = replace(hazard, label=read[column].label)
    return read


def _unheaded(table: Columns, title: str, given: HazardGiven) -> Heading:
    """What a column of hazard gives, where it has no heading that says so."""
    title = headings.without_design_levels(title)
    said = headings.ordinate_in(title)
    # A rate in 50 years is no annual rate, and a frequency in Hz is the oscillator's.
    doubtful = headings.years_in_title(title) not in (None, 1) or "hz" in title.lower()
    if said == "rate" and doubtful and not re.search(r"annual|per year", title.lower()):
        said = None
    if said:
        return Heading(said, percent=said == "probability" and headings.in_percent(title))
    if given.investigation_time or next(table.rows()).cells[-1].endswith("%"):
        return Heading("probability")
    return Heading("rate", assumed=True)


def _names_the_hazard_first(line: str) -> bool:
    """Whether a line that could not be cut into headings reads like ``Annual rate Sa (g)``."""
    words = line.split()
    starts = [" ".join(words[:2]), " ".join(words[-2:])]
    titled = re.search(r"\b(for|at|vs|versus|against|curve)\b|[,:]", line.lower())
    last_is_intensity = headings.read_heading(starts[1]).role == "intensity"
    return bool(headings.ordinate_in(starts[0]) and last_is_intensity and not titled)


def _blocks(table: Columns, read: list[Heading]) -> dict[tuple[str, str], list[Row]]:
    """The rows of each site and measure."""
    column: dict[str, int] = {heading.role: index for index, heading in enumerate(read)}
    blocks: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in table.rows():
        site, label, period = (
            row.cell(column[key]) if key in column else "" for key in ("site", "measure", "period")
        )
        if period and label.lower() in ("", "sa"):
            label = f"Sa({period.replace(',', '.')})"
        blocks[site, label].append(row)
    return blocks


def _points(table: Columns, rows: list[Row], x: int, y: int, percent: bool) -> Points:
    intensity, values = [], []
    for row in rows:
        level, value = table.numbers(row, [x, y])
        intensity.append(level)
        values.append(value / 100 if percent and not row.cell(y).endswith("%") else value)
    return Points(table.table.source, intensity, values, [f"line {row.line}" for row in rows])
