"""Tables that look like records and are none: spectra, columns of times, and lists."""

from itertools import islice

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.files.columns import Columns
from fastfrag.motions.readers.base import NotARecordError, Source, SpectrumError

_LEAST_VALUES = 10  # fewer have no shape to tell them by


def refuse_spectrum(source: Source, table: Columns) -> None:
    """Refuse a table without headings whose columns have the shape of a spectrum.

    The first rises as periods do, and the others are curves that stay above zero.
    """
    if table.width < 2 or len(table.numeric) < table.width:
        return
    # Nearly every record has a negative value near its start, and is then read only once.
    if any(cell.startswith("-") for row in islice(table.rows(), 300) for cell in row.cells):
        return
    block = table.table.block(table.first_line, table.width)
    if block is None or not _rises(block[:, 0]) or _rises(block.ravel()):
        return
    if all(_is_a_positive_curve(column) for column in block.T[1:]):
        raise SpectrumError(
            f"{table.table.source}: seems to hold a spectrum or another curve, since its values "
            f"never fall below zero; if it is a motion, name its columns with "
            f"{source.option('columns')}, as in time,acc"
        )


def check_is_motion(source: Source, values: Floats, place: str, *, declared: bool) -> None:
    """Refuse values that cannot be a ground motion, unless headings have ``declared`` them one."""
    if values.size > 2 * _LEAST_VALUES and _rises(values):
        if not declared:
            raise NotARecordError(f"{place}: its values only rise, as times do; it is no motion")
    elif _is_a_positive_curve(values) and not declared:
        raise NotARecordError(
            f"{place}: seems to hold a spectrum or a list, since its values never fall below "
            f"zero; if it is a motion, name its columns with {source.option('columns')}"
        )
    if values.min() > 0 or values.max() < 0:
        if not source.entry.named:
            raise NotARecordError(f"{place}: its values never change sign")
        source.notes.append("Implausible as ground motions, since their values never change sign")


def _rises(values: Floats) -> bool:
    return bool((values[1:] > values[:-1]).all())


def _is_a_positive_curve(values: Floats) -> bool:
    """Whether the values are a smooth curve above zero, as a spectrum is.

    A pulse comes to rest, and a record with an offset often crosses its mean.
    """
    if values.min() < 0 or np.unique(values).size < _LEAST_VALUES:
        return False
    scaled = values / values.max()
    # A spectrum starts at the peak ground acceleration, and never comes down to zero.
    at_rest = max(scaled[0], scaled[-1]) < 0.05 or not scaled[-3:].any()
    crossings = np.count_nonzero(np.diff(scaled > scaled.mean()))
    return bool(not at_rest and crossings <= 12)
