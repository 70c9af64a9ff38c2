"""Choosing one of a file's curves, by its site and its measure."""

import re
from collections.abc import Callable
from dataclasses import replace

from fastfrag.errors import InputError, some
from fastfrag.files.numbers import NUMBER
from fastfrag.motions.intensity import Measure
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.hazard.files import doubts
from fastfrag.risk.hazard.files.raw_curve import HazardGiven, RawCurve

_LISTED = 20
_COORDINATES = re.compile(rf"({NUMBER})[ ,;]+({NUMBER})\)?$")
_SAME_PLACE = 0.005  # degrees


def choose(
    source: str,
    raw_curves: list[RawCurve],
    given: HazardGiven,
    wanted: Measure | None,
    option: Callable[[str], str],
) -> HazardCurve:
    """The curve of ``given.site`` in ``wanted``. Either may be left out where there is only one."""
    notes = []
    sites = list(dict.fromkeys(raw.site or "" for raw in raw_curves))
    site = _site(source, sites, given.site, option)
    if given.site and site and not _matching([site], given.site):
        notes.append(f"The hazard file's only site is {site!r}, not {given.site!r}")
    raw = _of_measure(source, [x for x in raw_curves if (x.site or "") == site], wanted, option)
    notes += raw.notes
    years = raw.years if raw.ordinate == "probability" else None
    needs_time = raw.ordinate == "probability" and not years
    if given.investigation_time not in (None, years) and not needs_time:
        held = f"probabilities in {years:g} years" if years else f"{raw.ordinate}s"
        notes.append(
            f"The hazard is given as {held}, so {option('investigation_time')} is not used"
        )
    if given.units and raw.unit and given.units.lower() != raw.unit.lower():
        notes.append(f"The hazard is read in its own {raw.unit}, so {option('units')} is not used")
    if raw.has_unlisted_periods:
        notes.append(
            f"The hazard file does not say which periods its {raw.label} averages; they are "
            f"taken to be those of {wanted}"
        )
    measure = wanted or raw.measure
    if wanted and raw.measure:
        # A component that the file states stands, so that a mismatch can be seen.
        measure = replace(raw.measure, component=raw.measure.component or wanted.component)
    curve = raw.converted(measure, given, option)
    notes += [
        *doubts.ordinate_doubts(source, raw, curve, given, option),
        *doubts.unit_doubts(raw, curve, given, option),
        *doubts.measure_doubts(raw, measure, option),
        *curve.warnings,
    ]
    if curve.rate[-1] > 0.02:
        notes.append("The hazard curve ends at a return period under 50 years; check its columns")
    if wanted and wanted.component and measure and measure.component != wanted.component:
        notes.append(f"The hazard file is in {measure}, not {wanted}")
    stated = raw.measure is not None or raw.has_unlisted_periods
    return replace(curve, site=raw.site, stated=stated, warnings=notes)


def _site(source: str, sites: list[str], wanted: str | None, option: Callable[[str], str]) -> str:
    found = sites if len(sites) == 1 else _matching(sites, wanted) if wanted else []
    if len(found) == 1:
        return found[0]
    cause = f"{len(found) or 'none'} of its sites match {wanted!r}"
    if not wanted:
        cause = f"has {len(sites):,} sites, so name one with {option('site')}"
    choices = [f'"{site}"' if "," in site else site for site in found or sites]
    raise InputError(f"{source}: {cause}; the choices are {some(choices, _LISTED)}")


def _matching(sites: list[str], wanted: str) -> list[str]:
    """The sites that match by their whole name, else by coordinates, else by a part of it."""
    wanted = wanted.strip().lower()
    if exact := [site for site in sites if site.lower() == wanted]:
        return exact
    if place := _COORDINATES.fullmatch(wanted):
        return [site for site in sites if _is_near(_COORDINATES.search(site), place)]
    return [site for site in sites if wanted in site.lower()]


def _is_near(first: re.Match[str] | None, second: re.Match[str]) -> bool:
    def degrees(match: re.Match[str], group: int) -> float:
        return float(match[group].lower().replace("d", "e"))

    return first is not None and all(
        abs(degrees(first, group) - degrees(second, group)) <= _SAME_PLACE for group in (1, 2)
    )


def _of_measure(
    source: str, raw_curves: list[RawCurve], wanted: Measure | None, option: Callable[[str], str]
) -> RawCurve:
    names = [str(raw.measure or raw.label or "unnamed") for raw in raw_curves]
    if wanted is None:
        if len(raw_curves) == 1 and (raw_curves[0].measure or not raw_curves[0].label):
            return raw_curves[0]
        found, cause = [], f"name its measure with {option('imt')}"
    else:
        found = [raw for raw in raw_curves if _serves(raw, wanted)]
        exact = [x for x in found if x.measure and x.measure.seconds() == wanted.seconds()]
        found = exact or found
        same = [x for x in found if x.measure and x.measure.component == wanted.component]
        found = same or found
        cause = f"has {len(found) or 'no'} curves in {wanted}"
    if len(found) == 1:
        return found[0]
    if wanted is not None and len(raw_curves) == 1:
        raise InputError(f"{source}: is a curve in {names[0]}, but {wanted} is needed")
    raise InputError(f"{source}: {cause}; the choices are {some(names, _LISTED)}")


def _serves(raw: RawCurve, wanted: Measure) -> bool:
    if raw.has_unlisted_periods:
        return wanted.kind == "AvgSa"
    return raw.measure.matches(wanted) if raw.measure else not raw.label
