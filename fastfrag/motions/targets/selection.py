"""Selecting and scaling motions to match a target, after Baker and Lee (2018)."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fastfrag.arrays import Floats, Integers, check_count
from fastfrag.errors import FastfragWarning, InputError, some
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import Library, RecordedLibrary
from fastfrag.motions.record import Component
from fastfrag.motions.record_set import RecordSet
from fastfrag.motions.rotation import Combination, combination_named
from fastfrag.motions.targets.target import Target, draw_spectra
from fastfrag.uncertainty.vectors import generator

if TYPE_CHECKING:
    import pandas as pd

_PASSES = 3
_DISPERSION_WEIGHT = 2.0  # on the dispersion's squared error, against the mean's
_MOST_SELECTED = 100_000


@dataclass(frozen=True, eq=False)
class Selection:
    """The motions chosen, their factors, and their scaled spectra (g) at the target's periods."""

    target: Target
    names: list[str]
    scales: Floats
    spectra: Floats

    @property
    def errors(self) -> tuple[float, float]:
        """The root-mean-square errors of the log median and of the dispersion."""
        return mismatch(self.target, self.spectra)

    def to_frame(self) -> "pd.DataFrame":
        """A table with the name and the scale factor of each motion."""
        import pandas as pd

        return pd.DataFrame({"record": self.names, "scale": self.scales})


def mismatch(target: Target, spectra: Floats) -> tuple[float, float]:
    """The root-mean-square errors of a set's log median and of its dispersion."""
    logs = np.log(spectra)
    spread = logs.std(axis=0, ddof=1) if len(logs) > 1 else 0.0
    errors = logs.mean(axis=0) - np.log(target.median), spread - target.beta
    median, beta = (float(np.sqrt(np.mean(error**2))) for error in errors)
    return median, beta


def select_records(
    target: Target,
    records: RecordSet | Iterable[Component],
    count: int,
    *,
    max_scale: float = 5.0,
    seed: int = 0,
    distinct_recordings: bool | None = None,
    component: Combination | None = None,
) -> Selection:
    """Choose ``count`` motions whose spectra have the target's median and dispersion.

    For a conditional target each is scaled to its condition; otherwise it is scaled to fit.

    Parameters
    ----------
    target, records, count
        The spectrum to match, the components to choose from, and the number to choose.
    max_scale
        No scale factor is above this, or under its inverse.
    seed
        The seed of the spectra that are drawn from the target.
    distinct_recordings
        Take no two components of one recording. That is the default for a building code's spectrum.
    component
        With ``"geomean"``, ``"RotD50"`` or ``"RotD100"``, a motion is a recording's horizontals,
        which take one factor and are matched by that spectrum. Otherwise it is one horizontal.

    Returns
    -------
    Selection
        The names of the components or recordings, their scale factors and their scaled spectra.
    """
    measure = Measure.named(target.condition[0]).at(()) if target.condition else None
    check_count(count, _MOST_SELECTED)
    components = records.components if isinstance(records, RecordSet) else list(records)
    singles = RecordedLibrary(components, vertical=False)
    library: Library = singles
    combination = measure.component if measure else None
    if component is not None:
        stated, combination = combination, combination_named(component)
        if stated not in (None, combination):
            raise InputError(f"component: is {combination}, but the target is given {measure}")
        library, measure = _recordings(singles), measure and measure.of_both(combination)
    elif measure is not None and measure.paired:
        library = library.subset(np.flatnonzero(np.isfinite(library.measure([measure])[:, 0])))
    spectra = library_spectra(library, target.periods, combination)
    intensity = None if measure is None else library.measure([measure])[:, 0]
    groups = exclusive_groups(library, target, distinct_recordings)
    rng = generator(seed, "selection")
    rows, scales = select(target, spectra, intensity, count, max_scale, rng, groups)
    if rows.size < count:
        cause = (
            f"{count} motions are asked for, but {rows.size} can be used within a scale of "
            f"{max_scale:g}"
        )
        if np.unique(groups).size < len(library):
            cause += ", at one a recording; distinct_recordings=False allows both horizontals"
        raise InputError(cause)
    names = [library.names[row] for row in rows]
    return Selection(target, names, scales, scales[:, None] * spectra[rows])


def _recordings(singles: RecordedLibrary) -> Library:
    """The recordings that have both horizontals, with a warning that names the others."""
    if alone := singles.unpaired():
        cause = f"only one horizontal was found: {some(alone)}"
        if len(alone) == len(singles):
            raise InputError(f"component: needs both horizontals of a recording, but {cause}")
        warnings.warn(f"Left out, since {cause}", FastfragWarning, stacklevel=3)
    return singles.paired(0.0, 0)


def library_spectra(library: Library, periods: Floats, component: str | None) -> Floats:
    """The spectral accelerations in g, as motions by periods."""
    return library.measure([Measure.named(f"{component or ''} Sa({t:.6f})") for t in periods])


def exclusive_groups(
    library: Library, target: Target, distinct_recordings: bool | None
) -> Integers:
    """A number for each motion, such that a selection holds at most one motion of each number."""
    if distinct_recordings is None:
        distinct_recordings = target.of_code
    if distinct_recordings:
        return np.unique(library.recordings, return_inverse=True)[1]
    return np.arange(len(library))


def select(
    target: Target,
    spectra: Floats,
    intensity: Floats | None,
    count: int,
    max_scale: float,
    rng: np.random.Generator,
    groups: Integers,
) -> tuple[Integers, Floats]:
    """Return up to ``count`` rows of ``spectra`` and their factors; fewer if the cap forces it.

    ``intensity`` is each motion's value of a conditional target's measure. No two of the rows
    have the same number in ``groups``.
    """
    if count < 1 or not max_scale >= 1:
        raise InputError("the count and the largest scale must each be at least 1")
    logs, cap = np.log(np.maximum(spectra, 1e-300)), np.log(max_scale)
    if target.condition is None or intensity is None:
        shifts = np.log(target.median).mean() - logs.mean(axis=1)
        usable = np.flatnonzero(np.abs(shifts) <= cap + target.beta.max())
    else:
        shifts = np.log(target.condition[1] / np.maximum(intensity, 1e-300))
        usable = np.flatnonzero(np.abs(shifts) <= cap + 1e-12)
    logs, shifts, groups = logs[usable], shifts[usable], groups[usable]
    count = min(count, np.unique(groups).size)
    if not count:
        return usable, shifts

    def log_scales(wanted: Floats) -> Floats:
        """Each candidate's log factor for the place of one drawn spectrum."""
        if target.condition is None or intensity is None:
            return np.asarray(np.clip(wanted.mean() - logs.mean(axis=1), -cap, cap))
        return np.asarray(shifts)

    drawn, chosen, factors = draw_spectra(target, count, rng), np.full(count, -1), np.zeros(count)
    for place, wanted in enumerate(drawn):
        shift = log_scales(wanted)
        error = np.sum((logs + shift[:, None] - wanted) ** 2, axis=1)
        error[np.isin(groups, groups[chosen[:place]])] = np.inf
        chosen[place] = error.argmin()
        factors[place] = shift[chosen[place]]
    # Refill each place in turn with the motion that brings the whole set nearest to the target.
    passes = _PASSES if count > 2 else 0
    for place in list(range(count)) * passes:
        rest = np.delete(logs[chosen] + factors[:, None], place, axis=0) - np.log(target.median)
        shift = log_scales(drawn[place])
        trial = logs + shift[:, None] - np.log(target.median)
        mean = (rest.sum(axis=0) + trial) / count
        variance = ((rest**2).sum(axis=0) + trial**2 - count * mean**2) / (count - 1)
        beta_error = np.sqrt(np.abs(variance)) - target.beta
        error = np.sum(mean**2 + _DISPERSION_WEIGHT * beta_error**2, axis=1)
        error[np.isin(groups, groups[np.delete(chosen, place)])] = np.inf
        chosen[place] = error.argmin()
        factors[place] = shift[chosen[place]]
    return usable[chosen], np.exp(factors)
