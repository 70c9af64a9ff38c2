"""The intensities and demands of a table of results, in the units that their headings give."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.errors import InputError
from fastfrag.files.unit_words import has_multiplier
from fastfrag.motions.intensity import Measure
from fastfrag.risk.hazard import HazardCurve
from fastfrag.risk.hazard_files.headings import measure_in, unit_in
from fastfrag.risk.result_files.table import ResultsTable
from fastfrag.units import quantity, unit_size

_COLLAPSES = re.compile(r"\+?inf(inity)?|collapsed?", re.IGNORECASE)
_LARGEST_RATIO = 0.15  # a bare threshold above this, beside demands in percent, may be either


@dataclass(frozen=True)
class Axis:
    """What the intensity's heading says. ``size`` turns its values into ``unit``: g, or SI.

    ``unit`` is None where the heading states none that is known.
    """

    heading: str
    measure: Measure | None
    unit: str | None
    size: float

    @classmethod
    def of(cls, table: ResultsTable) -> Self:
        """Read the heading. Whatever it says that is not a measure or a unit is passed over."""
        heading = table.heading("im")
        if has_multiplier(heading):
            table.refuse(f"{heading!r} is a multiple or a logarithm; give the intensity itself")
        try:
            measure = Measure.named(measure_in(heading) or "").at(())
        except InputError:
            measure = None
        stated = unit_in(heading, heading=True) or ""
        for unit in ([measure.unit] if measure else ["g", "m/s", "m"]) * bool(stated):
            with suppress(InputError):
                return cls(heading, measure, unit, unit_size(stated, unit))
        if measure and stated:
            table.refuse(f"the unit of {heading!r} cannot be converted to {measure.unit}")
        return cls(heading, measure, None, 1.0)

    def notes(self, hazard: HazardCurve | None) -> list[str]:
        """Say what was converted, and refuse a hazard curve in another measure."""
        notes = [f"{self.heading!r} is converted, and the results are in {self.unit}"]
        notes *= self.size != 1
        own, other = self.measure, hazard.measure if hazard else None
        if other is None:
            return notes
        spectral = re.match(r"p?sa(?![a-z_])", self.heading, re.IGNORECASE)
        differs = not own.matches(other) if own else spectral and other.kind != "Sa"
        if differs or self.unit not in (None, other.unit):
            raise InputError(
                f"the results are in {self.heading!r}, but the hazard curve is in {other}"
            )
        if own and own.component and other.component and own.component != other.component:
            notes.append(f"The results are in {own}, but the hazard curve is in {other}")
        return notes


def demands(
    table: ResultsTable, threshold: str | None, skipped: Booleans | None = None
) -> tuple[Floats, Booleans, float]:
    """The demands, which analyses collapsed, and the threshold. Percentages become ratios."""
    if not table.has("demand"):
        table.refuse("has no column of demands to set against a threshold; name it with --demand")
    try:
        limit = quantity(threshold or "0", "")
    except InputError as error:
        raise InputError(f"--threshold: {error}") from None
    if limit <= 0:
        table.refuse("has demands, so give a positive --threshold")
    cells, percent = table.cells("demand"), "%" in table.heading("demand")
    if (percent or "%" in cells[0]) and "%" not in str(threshold) and limit > _LARGEST_RATIO:
        table.refuse(f"its demands are in percent; write --threshold {limit:g}% if that is meant")
    fallen = table.flags("collapsed") | np.array([bool(_COLLAPSES.fullmatch(c)) for c in cells])
    scale = [100.0 if percent and "%" not in cell else 1.0 for cell in cells]
    unread = fallen if skipped is None else fallen | skipped
    return table.numbers("demand", unread) / scale, fallen, limit
