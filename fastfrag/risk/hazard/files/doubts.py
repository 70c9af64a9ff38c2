"""What a hazard file leaves unsaid, and what its name, its words or its values suggest instead.

A file's name may mislead, so it never decides how a curve is read: it can only raise a doubt.
"""

import math
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fastfrag.errors import InputError
from fastfrag.motions.intensity import Measure
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.hazard.files import headings
from fastfrag.risk.hazard.files.raw_curve import AGENCY_UNITS, HazardGiven, RawCurve, measure_named

# A curve levels off at certainty if it starts this near it, and falls with a log slope under this.
_NEAR_CERTAINTY, _LEVEL_SLOPE = 0.95, 0.15
# A longer time in a name is a return period, and not the time in which a probability holds.
_LONGEST_EXPOSURE = 200
# Accelerations in g, each with an annual rate that points to a wrong unit or a wrong column.
_CREDIBLE_RATES = {1.0: 0.05, 5.0: 1e-3}


def ordinate_doubts(
    source: str, raw: RawCurve, curve: HazardCurve, given: HazardGiven, option: Callable[[str], str]
) -> list[str]:
    """Warn where the values may not be what they were read as, and refuse where they are not."""
    time, columns = option("investigation_time"), option("columns")
    named_time = _exposure_time(raw)
    if raw.ordinate == "probability":
        if named_time and not raw.years and named_time[1] != given.investigation_time:
            return [
                f"The hazard file's {named_time[0]} speaks of {named_time[1]:g} years, but {time} "
                f"is {given.investigation_time:g}"
            ]
        return []
    if raw.ordinate != "rate":
        return []
    plateau, place = _plateau(curve), _speaking_of_probabilities(raw)
    if not raw.rate_is_assumed:
        if plateau:
            return [f"The hazard's annual rates {plateau}; if they are such, every result is wrong"]
        if place and not given.columns and "annual" not in raw.clues.get("heading", "").lower():
            return [
                f"The hazard file's {place} speaks of probabilities, but its values are read as "
                "annual rates"
            ]
        return []
    remedy = f"give {time}"
    if curve.rate[0] > 1:
        remedy += f' and {columns} "intensity,probability (%)"'
    remedies = f'if they are probabilities, {remedy}; if annual rates, {columns} "intensity,rate"'
    unsaid = "does not say what its values are"
    if plateau:
        raise InputError(f"{source}: {unsaid}, and they {plateau}; {remedies}")
    if place and curve.rate[0] <= 100:
        raise InputError(f"{source}: {unsaid}, and its {place} speaks of probabilities; {remedies}")
    if headings.ordinate_in(raw.clues.get("title", "")) == "probability":
        raise InputError(f"{source}: {unsaid}, and its title speaks of probabilities; {remedies}")
    taken = "they are taken as annual rates"
    if named_time:
        taken += f", though its {named_time[0]} speaks of {named_time[1]:g} years"
    return [f"The hazard file {unsaid}, and {taken}; {remedies}"]


def _plateau(curve: HazardCurve) -> str | None:
    """Words for values that level off at certainty, else None. A rate has no such bound."""
    slope = -np.diff(np.log(curve.rate[:2]))[0] / np.diff(np.log(curve.intensity[:2]))[0]
    for certainty, kind in ((1, "probabilities"), (100, "percentages")):
        if _NEAR_CERTAINTY <= curve.rate[0] / certainty <= 1 and slope < _LEVEL_SLOPE:
            return f"level off just under {certainty}, as {kind} do"
    return None


def _speaking_of_probabilities(raw: RawCurve) -> str | None:
    """The first place that speaks of probabilities. Annual ones do not count, being near rates."""
    for place, text in raw.clues.items():
        words = re.search(r"(?<![a-z])(poes?|probs?|probabilit\w+)(?![a-z])", text.lower())
        if words and headings.years_in(text) != 1:
            return place
    return None


def _exposure_time(raw: RawCurve) -> tuple[str, float] | None:
    """The first place that names a time such as 50 years, and that time."""
    for place, text in raw.clues.items():
        for years in map(
            float, re.findall(r"(?<![\d.])(\d+)[-_ ]?y(?:ea)?r?s?(?![a-z])", text.lower())
        ):
            if 1 < years <= _LONGEST_EXPOSURE:
                return place, years
    return None


def unit_doubts(
    raw: RawCurve, curve: HazardCurve, given: HazardGiven, option: Callable[[str], str]
) -> list[str]:
    """Warn of a unit that is assumed, and of accelerations that come too often."""
    measure, notes = curve.measure, []
    # A study's own table has no name, and is in g like the rest of the study.
    if "name" in raw.clues and not (raw.unit or given.units or raw.agency):
        notes.append(
            "The hazard file does not state the unit of its intensity, which is taken as g; state "
            f"it with {option('units')}"
        )
    in_g = measure is None or measure.unit == "g"
    usual = "g" if in_g else measure and AGENCY_UNITS.get(measure.kind)
    if raw.agency and not raw.unit and usual and given.units not in (None, usual):
        notes.append(
            f"Hazard files of this format are in {usual}, but this one is read in {given.units}, "
            f"as {option('units')} says"
        )
    for level, rate in _CREDIBLE_RATES.items():
        beyond = np.flatnonzero((curve.intensity >= level) & (curve.rate > rate))
        if in_g and beyond.size:
            notes.append(
                f"The hazard curve has {curve.intensity[beyond[0]]:.3g} g exceeded every "
                f"{1 / curve.rate[beyond[0]]:.3g} years, which is hardly credible; check its unit, "
                "and what its values are"
            )
            break
    return notes


def measure_doubts(
    raw: RawCurve, measure: Measure | None, option: Callable[[str], str]
) -> list[str]:
    """Warn where the file's name or words suggest another measure than the curve is taken in."""
    if measure is None:
        named = measure_named(headings.measure_in(raw.clues.get("name", "")))
        hint = f" (its name suggests {named})" if named else ""
        return [
            f"The hazard file does not state its measure{hint}, which is taken to be the "
            f"fragility's; state it with {option('imt')}"
        ]
    notes = []
    for place, text in raw.clues.items():
        other = _other_definition(text, measure)
        if other is None and not raw.label:
            other = _other_measure(text, measure, is_heading=place == "heading")
        if other:
            notes.append(
                f"The hazard file's {place} suggests {other}, but its curve is taken to be in "
                f"{measure}"
            )
    return notes


def _other_definition(text: str, measure: Measure) -> str | None:
    """A direction, an average, a component or a damping in the text that is not the measure's."""
    if re.search(r"vertical", text.lower()) and "horizontal" not in text.lower():
        return "vertical motion"
    averaged = r"(average|avg)\W*sa|sa ?\([\d. s]+(-|to) ?[\d.]+ ?s?\)"
    if measure.kind == "Sa" and re.search(averaged, text.lower()):
        return "an average over periods"
    component = headings.component_in(text)
    # A curve of no stated component is expected to be in one of the usual two.
    expected = [measure.component.lower()] if measure.component else ["rotd50", "geomean"]
    if component and component not in expected:
        return f"the component {component.replace('rotd', 'RotD')}"
    damping = headings.damping_in(text)
    if damping and measure.periods and not math.isclose(damping, measure.option("damping") or 0):
        return f"{100 * damping:g}% damping"
    return None


def _other_measure(text: str, measure: Measure, *, is_heading: bool) -> str | None:
    """A measure or a period in the text that is not that of a curve which states none."""
    if named := measure_named(headings.measure_in(text)):
        plain, own = replace(named, options=()), replace(measure, options=())
        return None if plain.matches(own) else str(named)
    period = headings.period_in(text)
    if period and len(measure.periods) < 2:
        own_period = measure.seconds()[0] if measure.periods else 0.01
        if not math.isclose(period, own_period, rel_tol=0.02):
            return f"a period of {period:g} s"
    if is_heading and headings.is_spectral(text) and not (measure.periods and measure.unit == "g"):
        return "a spectral acceleration"
    return None
