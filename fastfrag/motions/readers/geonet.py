"""GeoNet's V1A and V2A files: for each component a header, tables of numbers, and its series.

A V1A file has the uncorrected acceleration alone, and a V2A file velocity and displacement too.
"""

import numpy as np

from fastfrag import limits
from fastfrag.arrays import Floats
from fastfrag.files.numbers import NUMBER, to_number
from fastfrag.motions.labels import direction_of
from fastfrag.motions.readers.base import HEAD, UNCORRECTED, Part, Source, not_acceleration
from fastfrag.motions.record import Component

_START = r"^[ \t]*(?:Un)?corrected accelerogram +(\S+)"
_TABLES = r"^[ \t]*Displacement: .*\n+(?:.+\n+){10}"  # of 40 integers and 60 reals
_RAW_TABLES = r"^(?:[-+.\d \t]+\d[. \t]*\n+){10}"


def recognises(source: Source) -> bool:
    """Whether the file has the wording of GeoNet's header."""
    return source.shows(_START) and source.shows(r"^\s*Number of points")


def read(source: Source) -> list[Component]:
    """Read every component's acceleration."""
    if source.shows(r"\A\s*(Response|Fourier) .*spectr"):
        raise not_acceleration(source.path, "spectrum")
    return [_component(block) for block in source.whole().blocks(_START)]


def _component(block: Part) -> Component:
    source, header = block.source, block.cut(0, HEAD)
    count = round(header.positive(r"Number of points *(\S+)", "the number of points"))
    limits.refuse_above(limits.SAMPLES, count, f"{source.path}: promises {{}} points")
    uncorrected = header.find(r"\A\s*Uncorrected")
    dt, values, unit = _uncorrected(block, count) if uncorrected else _corrected(block, count)
    source.confirm_peak(to_number(header.word(rf"Acceleration: +peak *({NUMBER})")), values)
    label = header.need(r"^[ \t]*Component +(\S+)", "the component")[1]
    name, acceleration = f"{source.path.stem} {label}", source.in_si(values, unit)
    return Component(name, dt, acceleration, direction_of(label), header.word(_START), label)


def _corrected(block: Part, count: int) -> tuple[float, Floats, str]:
    """The step, the samples and their unit."""
    header = block.cut(0, HEAD)
    dt = header.positive(r"data at *(\S+) +sec intervals", "the time step")
    body = block.cut(header.need(_TABLES, "the peak displacement, or a table after it").end())
    values = body.numbers(8)
    # Each of the three series starts on a new line, and some files fill the last with zeros.
    if values.size not in (3 * count, 3 * (count + -count % 10)):
        raise body.error(
            f"the header promises {count:,} points each of acceleration, velocity and "
            f"displacement, but the file holds {values.size:,} values"
        )
    unit = header.need(rf"Acceleration: +peak *{NUMBER} +(\S+)", "the peak acceleration")[1]
    return dt, values[:count], unit


def _uncorrected(block: Part, count: int) -> tuple[float, Floats, str]:
    """The step, the samples and their unit, of which the readings may be a multiple."""
    header = block.cut(0, HEAD)
    block.source.notes.append(UNCORRECTED)
    dt = header.positive(r"at intervals of *(\S+) +s", "the time step")
    size = header.positive(r"in units of *(\S+)", "the size of a reading")
    unit = header.need(r"in units of *\S+ +(\S+)", "the unit")[1]
    body = block.cut(header.need(_RAW_TABLES, "a line of the tables of numbers").end())
    with np.errstate(over="ignore"):  # such values are refused when they are converted
        return dt, size * body.samples(count, 8), unit
