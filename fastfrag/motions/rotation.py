"""Spectra of two horizontals together: geometric mean, RotD50 and RotD100 (Boore, 2010)."""

from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from fastfrag import limits
from fastfrag.arrays import Floats, padded
from fastfrag.errors import InputError, suggestion
from fastfrag.motions import arguments, oscillators
from fastfrag.motions.oscillators import Bank
from fastfrag.motions.spectra import Spectrum
from fastfrag.threads import map_threads
from fastfrag_kernels.lanes import WIDTH
from fastfrag_kernels.motions.rotation import rotated_peaks, rotated_response_peaks

Combination: TypeAlias = Literal["geomean", "RotD50", "RotD100"]

#: Every degree of half a turn.
ANGLES = np.radians(np.arange(180.0))
_DIRECTIONS = padded(np.array([np.cos(ANGLES), np.sin(ANGLES)]), WIDTH)


def combination_named(name: str) -> Combination:
    """The combination that a name gives, in any letter case."""
    known: dict[str, Combination] = {choice.lower(): choice for choice in get_args(Combination)}
    if str(name).lower() not in known:
        raise InputError(f"unknown component {name!r}; {suggestion(str(name), known.values())}")
    return known[name.lower()]


def combined(by_angle: Floats, combination: str) -> Floats:
    """The combination over a last axis of `ANGLES`. At 0 and 90 degrees lie the recorded pair."""
    if combination == "geomean":
        return np.asarray(np.sqrt(by_angle[..., 0] * by_angle[..., 90]))
    if combination == "RotD50":
        return np.asarray(np.median(by_angle, axis=-1))
    if combination == "RotD100":
        return np.asarray(by_angle.max(axis=-1))
    raise NotImplementedError(f"the combination {combination} has no computation")


def peaks_by_angle(first: Floats, second: Floats) -> Floats:
    """The peak of two histories along each angle."""
    peaks = np.zeros(_DIRECTIONS.shape[1])
    rotated_peaks(first, second, _DIRECTIONS, peaks)
    return peaks[: ANGLES.size]


def displacements_by_angle(banks: list[Bank], count: int, first: Floats, second: Floats) -> Floats:
    """The peak displacements of ``count`` oscillators along each angle."""
    by_angle = np.zeros((count, ANGLES.size))
    for bank in banks:
        peaks = np.zeros((bank.columns.size, _DIRECTIONS.shape[1]))
        rotated_response_peaks(first, second, bank.matrices, bank.substeps, _DIRECTIONS, peaks)
        by_angle[bank.columns] = peaks[:, : ANGLES.size]
    return by_angle


def combined_spectrum(
    acceleration: ArrayLike,
    second: ArrayLike,
    dt: float,
    periods: ArrayLike,
    damping: ArrayLike = 0.05,
    *,
    component: Combination = "RotD50",
    workers: int | None = None,
) -> Spectrum:
    """Compute the spectra of two horizontal components at right angles.

    RotD50 and RotD100 are the median and the largest peak over 180 directions. The components
    start together, and the shorter is followed by zeros.

    Parameters
    ----------
    acceleration, second
        The two components, each as one record or as records by samples.
    dt, periods, damping, workers
        As in `response_spectrum`.
    component
        ``"geomean"``, ``"RotD50"`` or ``"RotD100"``.

    Returns
    -------
    Spectrum
        The combined ``sd``, ``psv`` and ``psa``.

    Examples
    --------
    >>> shaking = np.sin(np.arange(500) / 10)
    >>> both = combined_spectrum(3 * shaking, 4 * shaking, 0.01, [0.0], component="RotD100")
    >>> both.psa.round(3)
    array([5.])
    """
    combination, dt = combination_named(component), arguments.checked_step(dt)
    given, other = arguments.checked_pair(acceleration, second)
    period, ratio = arguments.checked_periods(periods, dt), arguments.checked_damping(damping)
    count = period.size * ratio.size
    limits.refuse_above(limits.COSTLY_OSCILLATORS, count, "periods times dampings are {}")
    each_period = np.tile(period.ravel(), ratio.size)
    banks = oscillators.prepare_banks(each_period, np.repeat(ratio.ravel(), period.size), dt)
    rigid = each_period == 0

    def compute(pair: tuple[Floats, Floats]) -> Floats:
        by_angle = displacements_by_angle(banks, count, *pair)
        by_angle[rigid] = peaks_by_angle(*pair)
        return combined(by_angle, combination)

    pairs = list(zip(np.atleast_2d(given), np.atleast_2d(other), strict=True))
    peaks = np.reshape(map_threads(compute, pairs, workers), (-1, count))
    omega = 2 * np.pi / np.where(rigid, np.inf, each_period)
    sd, psa = np.where(rigid, 0.0, peaks), np.where(rigid, peaks, peaks * omega**2)
    shape = given.shape[:-1] + ratio.shape + period.shape
    return Spectrum(period, ratio, *(x.reshape(shape) for x in (sd, sd * omega, psa)))
