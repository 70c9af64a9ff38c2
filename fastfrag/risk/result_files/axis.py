"""A table's intensity: what its heading says, and whether a hazard curve is in the same."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.files.unit_words import has_multiplier
from fastfrag.motions.intensity import Measure
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.hazard.files.headings import measure_in, unit_in
from fastfrag.risk.result_files.headings import NAMING
from fastfrag.risk.result_files.table import ResultsTable
from fastfrag.units import unit_size

#: Kinds of measure that a heading may name without a period. The first that matches counts.
_KINDS = {
    "AvgSa": r"(avg|average)[\W_]*p?sa|p?sa[\W_]*(avg|average)|average.spectral.acc\w*",
    "INp": r"i_?np",
    "FIV3": r"fiv3",
    "Sdi": r"sdi",
    "Sd": r"p?sd|spectral.disp\w*",
    "Sv": r"p?sv|spectral.vel\w*",
    "Sa": r"p?sa(t1?)?|spectral.acc\w*",
    "Arias": r"ia",
}
#: No table's middle level is above this many g, m/s or m.
_IMPOSSIBLE = {"g": 20.0, "SI": 10.0}


@dataclass(frozen=True)
class Axis:
    """What the intensity's heading says. ``size`` turns its values into ``unit``: g, or SI.

    ``unit`` is None where the heading states none that is known. ``kind`` is that of the measure,
    which a heading such as ``Sa(T1)`` gives without giving the measure.
    """

    heading: str
    measure: Measure | None
    kind: str | None
    unit: str | None
    size: float

    @classmethod
    def of(cls, table: ResultsTable) -> Self:
        """The axis, from the name that the user gave the column and then from its heading."""
        texts = table.descriptions("im")
        heading = next((x for x in texts if _measure(x) or _kind(x) or _unit(x)), texts[-1])
        if text := next(filter(has_multiplier, texts), None):
            table.refuse(f"{text!r} is a multiple or a logarithm; give the intensity itself")
        naming = next((text for text in texts if _measure(text) or _kind(text)), heading)
        measure = _measure(naming)
        kind = measure.kind if measure else _kind(naming)
        stated = next(filter(None, map(_unit, texts)), None)
        if stated:
            for unit in [measure.unit] if measure else ["g", "m/s", "m"]:
                with suppress(InputError):
                    return cls(heading, measure, kind, unit, unit_size(stated, unit))
        if measure and stated:
            table.refuse(f"the unit of {heading!r} cannot be converted to {measure.unit}; {NAMING}")
        return cls(heading, measure, kind, None, 1.0)

    def notes(self) -> list[str]:
        """A warning, if the results are not in the table's own unit."""
        if self.size == 1:
            return []
        return [f"{self.heading!r} is converted, and the results are in {self.unit}"]

    def matched(self, hazard: HazardCurve, im: Floats) -> tuple[HazardCurve, list[str]]:
        """The curve in the unit of the levels ``im``, and warnings of all that is assumed.

        A curve in another measure is refused.
        """
        notes = self._check_measure(hazard)
        if self.unit is not None or (hazard.measure is None and not self._may_be_in_g):
            return hazard, notes
        usual = hazard.measure.unit if hazard.measure else "g"
        written = hazard.converted_from or usual
        unit = self._likely_unit(hazard, usual, written, float(np.median(im[im > 0])))
        if written != usual:
            notes.append(
                f"{self.heading!r} states no unit, and the hazard file is in {written}. The table "
                f"and the results are taken to be in {unit}; {self._advice(hazard, unit)}"
            )
        size = unit_size(unit, usual)
        points, ceiling = hazard.intensity / size, hazard.ceiling / size
        return replace(hazard, intensity=points, ceiling=ceiling, converted_from=None), notes

    @property
    def _may_be_in_g(self) -> bool:
        if self.measure is not None:
            return self.measure.unit == "g"
        return self.unit in (None, "g") and self.kind in (None, "Sa", "AvgSa", "INp")

    def _check_measure(self, hazard: HazardCurve) -> list[str]:
        own, other = self.measure, hazard.measure
        if other is None:
            return self._check_unnamed(hazard)
        differs = not own.matches(other) if own else self.kind not in (None, other.kind)
        if differs or self.unit not in (None, other.unit):
            raise InputError(
                f"the results are in {self.heading!r}, but the hazard curve is in {other}. Give a "
                f"curve in the table's measure; if the heading is misread, {NAMING}"
            )
        if own is None:
            missing = "its period" if self.kind and other.periods else "its measure"
            return [
                f"{self.heading!r} does not give {missing}, and is taken to be the hazard curve's "
                f"{other}; {self._advice(hazard, None)}"
            ]
        if own.component and other.component and own.component != other.component:
            return [f"The results are in {own}, but the hazard curve is in {other}"]
        return []

    def _check_unnamed(self, hazard: HazardCurve) -> list[str]:
        """The warnings about a curve that names no measure, and so was read as an acceleration."""
        if self._may_be_in_g:
            return []
        if hazard.converted_from:
            raise InputError(
                f"the results are in {self.heading!r}, but the hazard curve is in "
                f"{hazard.converted_from}. Give a curve in the table's measure"
            )
        return [
            f"{self.heading!r} is no acceleration, so the hazard file's intensities are taken to "
            f"be in {self.unit or 'the same unit'}, and not in g; give --imt and --units"
        ]

    def _likely_unit(self, hazard: HazardCurve, usual: str, written: str, middle: float) -> str:
        """The ``usual`` unit, unless the ``middle`` level can only be in the ``written`` one."""
        lowest, highest = hazard.intensity[[0, -1]]
        if middle <= highest:
            return usual
        impossible = middle > _IMPOSSIBLE["g" if usual == "g" else "SI"]
        fits = lowest <= middle * unit_size(written, usual) <= highest
        if impossible and fits:
            return written
        if impossible or (fits and usual != "g"):
            raise InputError(
                f"{self.heading!r} states no unit, and in {usual} its levels lie beyond the hazard "
                f"curve; {self._advice(hazard, 'UNIT')}"
            )
        return usual

    def _advice(self, hazard: HazardCurve, unit: str | None) -> str:
        name = str(hazard.measure or "im") + (f" [{unit}]" if unit else "")
        return f"say so by the heading {name!r}, in the table or in --table-columns"


def _measure(text: str) -> Measure | None:
    with suppress(InputError):
        measure = Measure.named(measure_in(text) or "").at(())
        # Under "Sa,avg (1.0)" the period is not that of a plain Sa.
        if measure.kind != "Sa" or _kind(text) in ("Sa", None):
            return measure
    return None


def _kind(text: str) -> str | None:
    for kind, pattern in _KINDS.items():
        if re.search(rf"(?<![a-z])({pattern})(?![a-z])", text, re.IGNORECASE):
            return kind
    return None


def _unit(text: str) -> str | None:
    """The unit in a heading's last brackets, unless what they hold is the measure."""
    last = re.search(r"[(\[][^()\[\]]*/[^()\[\]]*[)\]]$", text)
    unit = unit_in(last[0] if last else text, heading=True)
    return None if unit is None or measure_in(unit) or _kind(unit) else unit
