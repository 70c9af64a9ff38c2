"""A hazard curve as its source gives it, and its conversion to annual rates."""

import contextlib
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Literal, TypeAlias

import numpy as np
from pydantic import Field

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, at_place
from fastfrag.motions.intensity import Measure
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.schema import Spec, Words, Years
from fastfrag.units import unit_size

Ordinate: TypeAlias = Literal["rate", "return period", "probability"]

#: The units that the USGS and OpenQuake use without saying so, beside g for accelerations.
AGENCY_UNITS = {"PGV": "cm/s", "PGD": "cm", "Arias": "m/s", "D": "s"}


def measure_named(label: str | None) -> Measure | None:
    """The measure that a file's label means, if it means one."""
    with contextlib.suppress(InputError):
        return Measure.named(label or "")
    return None


def statistic_notes(statistic: str | None) -> tuple[str, ...]:
    """A warning for a fractile or one branch of a logic tree, since risk needs the mean hazard."""
    if not statistic or statistic.lower() == "mean":
        return ()
    return (f"The hazard curve is that of {statistic[:40]!r}, and not the mean hazard",)


class HazardGiven(Spec):
    """What the user says about a curve that does not say it itself."""

    site: str | None = None
    units: str | None = None
    investigation_time: Annotated[Years, Field(gt=0, le=1e6)] | None = None
    columns: Words | None = None


@dataclass(frozen=True)
class Points:
    """A curve as it is written. ``places`` say where in ``source`` each point stands."""

    source: str
    intensity: Sequence[float] | Floats
    values: Sequence[float] | Floats
    places: Sequence[str] = ()


@dataclass(frozen=True)
class RawCurve:
    """A curve in its source's own units and ordinate, whose numbers are read only if chosen.

    Attributes
    ----------
    label
        The measure as the file names it.
    unit
        The intensity's unit, if the file states it. ``agency`` files follow `AGENCY_UNITS`.
    years
        The investigation time of probabilities, if the file states it.
    rate_is_assumed
        Whether nothing says what the values are.
    clues
        Words that may tell what the curve is of, by their place: the file's ``name``, its
        ``title``, the ``heading`` and so on.
    """

    points: Callable[[], Points]
    site: str | None = None
    label: str | None = None
    ordinate: Ordinate = "rate"
    unit: str | None = None
    years: float | None = None
    agency: bool = False
    notes: tuple[str, ...] = ()
    rate_is_assumed: bool = False
    clues: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def measure(self) -> Measure | None:
        """The measure that the label names; None for an average over periods that are unlisted."""
        return None if self.has_unlisted_periods else measure_named(self.label)

    @property
    def has_unlisted_periods(self) -> bool:
        """Whether the measure is an average over periods that only the hazard program knows."""
        pattern = r"(avg_?sa|sa_?avg\d?) *(\([\d. s]*\))?"
        return re.fullmatch(pattern, self.label or "", re.IGNORECASE) is not None

    def converted(
        self, measure: Measure | None, given: HazardGiven, option: Callable[[str], str]
    ) -> HazardCurve:
        """The curve in annual rates, and in the unit of ``measure``."""
        points = self.points()
        source, values = points.source, np.asarray(points.values, dtype=np.float64)
        intensity = np.asarray(points.intensity, dtype=np.float64)
        if intensity.size != values.size:
            raise InputError(f"{source}: has {intensity.size} intensities but {values.size} values")
        places = np.array(points.places or [f"point {n + 1}" for n in range(values.size)])
        hint = ""
        if self.ordinate == "probability":
            cause, wrong = "a probability must be from 0 to 1", (values < 0) | (values > 1)
            if np.all((values >= 0) & (values <= 100)):
                hint = "; percentages need a % sign, each or in their heading"
        elif self.ordinate == "return period":
            cause, wrong = "a return period must be positive", values < 1e-30
        else:
            cause, wrong = "the rate is absurdly large", values > 1e30
        if wrong.any():
            at = wrong.argmax()
            raise InputError(f"{source}, {places[at]}: {cause}; it is {values[at]:g}{hint}")
        if np.abs(intensity).max(initial=0) > 1e30:
            raise InputError(f"{source}: an intensity is absurdly large")
        if self.ordinate == "probability":
            years = self.years or given.investigation_time
            if years is None:
                raise InputError(
                    f"{source}: does not say in how many years its probabilities hold; give "
                    f"{option('investigation_time')}"
                )
            # Certainty says only that the rate is too large for the file's digits.
            certain = values == 1
            if certain.any() and intensity[certain].max() > intensity[~certain].min(initial=np.inf):
                raise InputError(f"{source}: the probability rises with the intensity")
            intensity, places = intensity[~certain], places[~certain]
            values = -np.log1p(-values[~certain]) / years
        elif self.ordinate == "return period":
            values = 1 / values  # equation (16) of Bosco et al. (2023)
        unit, size = self._unit(source, measure, given, option)
        curve = HazardCurve.from_points(intensity * size, values, source, places.tolist())
        absurd = (curve.intensity > 20) & (curve.rate > 1e-4)
        if absurd.any() and (measure is None or measure.unit == "g"):
            raise InputError(
                f"{source}: has {curve.intensity[absurd][0]:g} g exceeded every "
                f"{1 / curve.rate[absurd][0]:.3g} years; check {option('units')} and "
                f"{option('columns')}"
            )
        return replace(curve, measure=measure, converted_from=None if size == 1 else unit)

    def _unit(
        self, source: str, measure: Measure | None, given: HazardGiven, option: Callable[[str], str]
    ) -> tuple[str, float]:
        """The unit of the written intensities, and its size in the measure's own."""
        wanted = measure.unit if measure else "g"
        usual = AGENCY_UNITS.get(measure.kind) if measure and self.agency else None
        unit = self.unit or given.units or usual or ("g" if wanted == "g" else None)
        if unit is None:
            raise InputError(
                f"{source}: does not state the unit of {measure}; give {option('units')}, such as "
                f"{wanted}"
            )
        with at_place(f"{source}: the unit of {measure or 'its intensity'}"):
            return unit, unit_size(unit, wanted)
