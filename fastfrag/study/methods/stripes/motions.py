"""The motions of each stripe: all of a library scaled, a selection from it, or artificial ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import Library, PairedLibrary, RecordedLibrary
from fastfrag.motions.scaling import factors_to
from fastfrag.motions.targets.artificial import matched_motions, matched_recordings
from fastfrag.motions.targets.selection import exclusive_groups, library_spectra, mismatch, select
from fastfrag.motions.targets.site import CodeSpectrum
from fastfrag.motions.targets.target import Target, periods_for
from fastfrag.motions.turning import Angle
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.study.methods.stripes.keys import StripesTable, TargetTable
from fastfrag.uncertainty.distributions import draw
from fastfrag.uncertainty.vectors import generator

_Entry = TypeVar("_Entry")

_RETURN_PERIODS = (43, 108, 224, 475, 975, 2475, 5000, 10_000, 25_000)
_LEAST_MOTIONS = 4
_MEDIAN_STREAM = 1000  # a number that no stripe has
_TOLERATED = 0.15  # the root-mean-square error of a set's log median


@dataclass(frozen=True, eq=False)
class StripeSet:
    """``intensity`` is each scaled motion's own, and ``spectra`` are at the target's periods."""

    level: float
    library: Library
    scales: Floats
    intensity: Floats
    target: Target | None = None
    spectra: Floats | None = None


def stripe_levels(
    table: StripesTable, hazard: HazardCurve | None, extend: bool = False
) -> list[float]:
    """The levels as given, or at their return periods, for which the curve may be continued."""
    if table.levels is not None:
        return list(table.levels)
    if hazard is None:
        raise InputError("levels: is needed, since there is no hazard curve to take them from")
    if extend:
        points = np.unique(
            [hazard.intensity[0] / 1e3, *hazard.intensity, hazard.intensity[-1] * 1e3]
        )
        hazard = replace(hazard, intensity=points, rate=hazard.rate_at(points))
    within = [years for years in _RETURN_PERIODS if hazard.rate[-1] <= 1 / years <= hazard.rate[0]]
    if table.return_periods is None and len(within) < 2:
        raise InputError("levels: is needed, since the hazard curve spans too few return periods")
    return [float(f"{hazard.intensity_at(each):.4g}") for each in table.return_periods or within]


def scaled_sets(
    levels: list[float], library: Library, own: Floats, measure: Measure
) -> list[StripeSet]:
    """Every motion at every level."""
    each = [np.full(own.size, level) for level in levels]
    return [StripeSet(float(x[0]), library, factors_to(library, measure, own, x), x) for x in each]


def targets_of(
    table: TargetTable,
    levels: list[float],
    measure: Measure,
    first_periods: Sequence[float],
    uniform: Sequence[CodeSpectrum] = (),
) -> list[Target]:
    """Each stripe's target, all at the same periods. ``uniform`` are the levels' own spectra.

    The usual range of periods covers the ``first_periods`` of all the axes that are shaken.
    """
    made, dense = table.motions == "artificial", table.spectrum in ("eurocode-8", "asce-7")
    shortest, longest = 0.2 * min(first_periods), 2.5 * max(first_periods)
    usual = (0.04, max(3.0, longest)) if made else (shortest, longest)
    ends = np.clip(table.period_range or usual, 0.01, 10.0)
    if table.spectrum == "table" and table.periods:
        ends = np.clip(ends, min(table.periods), max(table.periods))
    spaced = np.geomspace(ends[0], ends[1], (80 if dense else 36) if made else 20).round(4)
    periods, name, targets = periods_for(measure, spaced), str(measure), []
    for index, level in enumerate(levels):
        target = unscaled_target(table, periods, index, len(levels), uniform)
        if table.spectrum == "conditional" or not target.beta.any():
            targets.append(target.given(name, level))
        else:
            targets.append(
                target.scaled_to(name, level, by_epsilon=table.spectrum == "unconditional")
            )
    return targets


def unscaled_target(
    table: TargetTable, periods: Floats, stripe: int, stripes: int, uniform: Sequence[CodeSpectrum]
) -> Target:
    """The spectrum that the table gives for one of the stripes, before it is moved to a level."""

    def own(values: Sequence[_Entry] | None, key: str) -> _Entry:
        if values is None or len(values) not in (1, stripes):
            raise InputError(f"{key}: give one for all stripes, or one for each of the {stripes}")
        return values[stripe % len(values)]

    if table.spectrum == "uniform-hazard":
        if len(spread := own(table.beta, "beta")) != 1:
            raise InputError(
                "beta: is one number for all periods, or a list of one for each stripe"
            )
        return Target.from_table(periods, uniform[stripe].elastic(periods), spread)
    if table.spectrum == "eurocode-8":
        return Target.eurocode_8(
            periods, ag=1.0, ground_type=table.ground_type, spectrum_type=table.spectrum_type
        )
    if table.spectrum == "asce-7":
        return Target.asce_7(
            periods, sds=table.sds or 0, sd1=table.sd1 or 0, long_period=table.long_period
        )
    if table.spectrum == "table":
        given = Target.from_table(
            table.periods or (), own(table.median, "median"), own(table.beta, "beta")
        )
        if periods[0] < given.periods[0] or periods[-1] > given.periods[-1]:
            raise InputError(f"periods: must reach from {periods[0]:g} to {periods[-1]:g} s")
        x, known = np.log(periods), np.log(given.periods)
        median = np.exp(np.interp(x, known, np.log(given.median)))
        return Target.from_table(periods, median, np.interp(x, known, given.beta))
    setting = {key: getattr(table, key) for key in ("models", "vs30", "mechanism", "more")}
    magnitude, distance = own(table.magnitude, "magnitude"), own(table.distance_km, "distance_km")
    return Target.from_scenario(periods, magnitude=magnitude, distance_km=distance, **setting)


def selected_sets(
    table: TargetTable,
    targets: dict[float, Target],
    source: tuple[Library, Floats],
    measure: Measure,
    count: int,
    seed: int,
    warnings: list[str],
) -> list[StripeSet]:
    """The library's best motions for each level's target. A stripe with too few is left out."""
    (library, own), sets = source, []
    first = next(iter(targets.values()))
    spectra = library_spectra(library, first.periods, measure.component)
    groups = exclusive_groups(library, first, table.distinct_recordings)
    available = np.unique(groups).size
    if available < min(count, len(library)):
        shortage = (
            f"each of a stripe's motions is from another recording, and there are only {available} "
            "recordings; give more, or set target.distinct_recordings = false to allow both "
            "horizontals of one"
        )
        if available < _LEAST_MOTIONS:
            raise InputError(shortage)
        warnings.append(f"The stripes have fewer than {count} motions, since {shortage}")
    for index, (level, target) in enumerate(targets.items()):
        rng = generator(seed, "selection", index)
        rows, scales = select(target, spectra, own, count, table.max_scale, rng, groups)
        if rows.size < min(count, available):
            fate = ", so it is left out" if rows.size < _LEAST_MOTIONS else ""
            warnings.append(
                f"Only {rows.size} motions reach the stripe at {level:g} {measure.unit} within "
                f"target.max_scale = {table.max_scale:g}{fate}"
            )
        if rows.size >= _LEAST_MOTIONS:
            intensity = (
                own[rows] * scales if target.condition is None else np.full(rows.size, level)
            )
            scaled = scales[:, None] * spectra[rows]
            sets.append(StripeSet(level, library.subset(rows), scales, intensity, target, scaled))
    if not sets and len(targets) == 1:
        raise InputError(
            f"max_scale: at {table.max_scale:g}, fewer than {_LEAST_MOTIONS} motions reach the "
            "stripe"
        )
    if len(sets) < 2 <= len(targets):
        raise InputError(
            f"max_scale: at {table.max_scale:g}, the motions serve fewer than two stripes"
        )
    return sets


def artificial_sets(
    table: TargetTable,
    targets: dict[float, Target],
    measure: Measure,
    count: int,
    dt: float,
    seed: int,
    angle: Angle | None,
) -> list[StripeSet]:
    """New motions for each level's target. With an ``angle``, each has two horizontals."""
    if measure.paired and angle is None:
        raise InputError(f"motions: artificial ones have one component, and so no {measure}")
    sets = []
    for index, (level, target) in enumerate(targets.items()):
        making = count, table.duration, dt, seed, index, None
        if angle is None:
            library: Library = RecordedLibrary(matched_motions(target, *making), vertical=False)
        else:
            pairs = matched_recordings(target, str(measure.component), *making)
            library = PairedLibrary(pairs, angle, seed, vertical=False)
        found = StripeSet(level, library, np.ones(count), library.measure([measure])[:, 0], target)
        spectra = library_spectra(library, target.periods, measure.component)
        sets.append(replace(found, spectra=spectra))
    return sets


def median_sets(
    sets: list[StripeSet],
    table: TargetTable | None,
    measure: Measure,
    period: float,
    seed: int,
    angle: Angle | None,
) -> list[StripeSet]:
    """One motion a stripe, in as many rows as the largest set has, for the first ``period``.

    Artificial ones match the median, and share their noise and angle so that a response rises
    smoothly with the level. Otherwise it is the motion whose spectrum is nearest to its set's
    median.
    """
    count, found = max(len(each.library) for each in sets), list[StripeSet]()
    for each in sets:
        if table is not None and table.motions == "artificial" and each.target is not None:
            making = 1, table.duration, each.library.motion(0).dt, seed, _MEDIAN_STREAM
            name, row = f"median-{len(found) + 1}", 0
            library: Library
            if angle is None:
                (made,) = matched_motions(each.target, *making, 1)
                library = RecordedLibrary(
                    [replace(made, name=name, recording=name)], vertical=False
                )
            else:
                (pair,) = matched_recordings(each.target, str(measure.component), *making, 1)
                middle = float(draw(angle, np.zeros(1))[0])
                library = PairedLibrary([replace(pair, name=name)], middle, seed, vertical=False)
        else:
            library, periods = each.library, np.geomspace(0.2, 2.5, 20) * period
            spectra = library_spectra(
                library, periods, None if angle is None else measure.component
            )
            logs = np.log(each.scales[:, None] * spectra)
            row = int(np.sum((logs - logs.mean(axis=0)) ** 2, axis=1).argmin())
        one = library.subset(np.full(count, row))
        own = np.full(count, one.subset(np.arange(1)).measure([measure])[0, 0])
        found += scaled_sets([each.level], one, own, measure)
    return found


def poor_matches(sets: list[StripeSet], unit: str) -> list[str]:
    """A warning for the stripes whose motions are far from their target."""
    errors = {
        s.level: mismatch(s.target, s.spectra)[0]
        for s in sets
        if s.target and s.spectra is not None
    }
    poor = [
        f"{level:g} {unit} ({error:.0%})" for level, error in errors.items() if error > _TOLERATED
    ]
    if not poor:
        return []
    advice = "give more records, or select fewer"
    return [f"The motions' median spectrum misses its target at {', '.join(poor)}; {advice}"]
