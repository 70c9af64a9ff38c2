"""Spectra of bilinear oscillators, at constant strength and at constant ductility."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fastfrag import limits
from fastfrag.arrays import Floats, padded
from fastfrag.errors import InputError
from fastfrag.motions import arguments
from fastfrag.threads import map_threads
from fastfrag_kernels.motions.yielding import GROUP, yielding_peaks

if TYPE_CHECKING:
    import pandas as pd

#: The quantity that is the same at all periods of an inelastic spectrum.
Constant: TypeAlias = Literal["strength", "reduction", "ductility"]

_STEPS_A_PERIOD, _LEAST_SUBSTEPS = 200, 4
_SCAN_RATIO = 1.01  # the ratio between the strengths that are tried in turn
_GREATEST_REDUCTION = 1e5
_RANGES = {"strength": (1e-12, 1e12), "reduction": (1.0, 100.0), "ductility": (1.0, 100.0)}


@dataclass(frozen=True, eq=False)
class InelasticSpectrum:
    """Peak responses of yielding oscillators, in the units of the acceleration given.

    Each array has the shape (records, levels, periods), without the axes for which one record or
    one number was given.

    Attributes
    ----------
    sd
        Peak relative displacement.
    strength
        Yield force over mass.
    ductility
        ``sd`` over the yield displacement.
    reduction
        The elastic oscillator's peak force over the yield force.
    """

    periods: Floats
    levels: Floats
    sd: Floats
    strength: Floats
    ductility: Floats
    reduction: Floats

    def to_frame(self) -> "pd.DataFrame":
        """A table with one row for each record, level and period."""
        import pandas as pd

        records = np.arange(self.sd.size // (self.levels.size * self.periods.size))
        axes = np.meshgrid(records, self.levels, self.periods, indexing="ij")
        columns = dict(zip(("record", "level", "period_s"), axes, strict=True))
        columns |= {key: getattr(self, key) for key in ("sd", "strength", "ductility", "reduction")}
        return pd.DataFrame({name: values.ravel() for name, values in columns.items()})


@dataclass(frozen=True, eq=False)
class Oscillator:
    """A bilinear oscillator with kinematic hardening, whose strength is left open."""

    period: float
    damping: float
    hardening: float

    def peaks(self, ground: Floats, dt: float, strengths: Floats) -> Floats:
        """The peak displacement for each yield force over mass."""
        properties = np.empty((4, strengths.size + -strengths.size % GROUP))
        properties[0], properties[1] = 2 * math.pi / self.period, self.damping
        properties[2], properties[3] = padded(strengths, GROUP), self.hardening
        substeps = max(math.ceil(_STEPS_A_PERIOD * dt / self.period), _LEAST_SUBSTEPS)
        peaks = np.empty((2, properties.shape[1]))
        yielding_peaks(ground, dt, substeps, properties, peaks)
        return peaks[0, : strengths.size]

    def respond(self, ground: Floats, dt: float, constant: Constant, levels: Floats) -> Floats:
        """Rows of displacement, strength, ductility and reduction, with a column for each level."""
        stiffness = (2 * math.pi / self.period) ** 2
        elastic = stiffness * float(self.peaks(ground, dt, np.array([np.inf]))[0])
        if elastic == 0:
            strengths = levels if constant == "strength" else 0 * levels
            return np.array([0 * levels, strengths, 0 * levels, 0 * levels])
        strengths = elastic / levels if constant == "reduction" else levels
        if constant == "ductility":
            strengths = self._strengths(ground, dt, elastic, levels)
        sd = self.peaks(ground, dt, strengths)
        return np.array([sd, strengths, sd * stiffness / strengths, elastic / strengths])

    def _strengths(self, ground: Floats, dt: float, elastic: float, targets: Floats) -> Floats:
        """The largest strength that gives each of the target ductilities.

        Several strengths can give one ductility, so the search goes down from the elastic force.
        """

        def ductility(strengths: Floats) -> Floats:
            return self.peaks(ground, dt, strengths) * (2 * math.pi / self.period) ** 2 / strengths

        tried, reached = np.array([elastic]), np.ones(1)
        while reached.max() < targets.max():
            if tried[-1] * _GREATEST_REDUCTION < elastic:
                wanted = f"a ductility of {targets.max():g} at {self.period:g} s"
                raise InputError(f"no strength gives {wanted}")
            weaker = tried[-1] / _SCAN_RATIO ** np.arange(1.0, GROUP + 1)
            tried, reached = np.append(tried, weaker), np.append(reached, ductility(weaker))
        found = np.full(targets.size, elastic)
        for index in np.flatnonzero(targets > 1):
            target = targets[index]
            at = int(np.argmax(reached >= target))
            fine = np.linspace(tried[at - 1], tried[at], GROUP + 2)
            values = np.array([reached[at - 1], *ductility(fine[1:-1]), reached[at]])
            at = int(np.argmax(values >= target))
            found[index] = np.interp(target, values[at - 1 : at + 1], fine[at - 1 : at + 1])
        return found


def _check_level(constant: Constant, level: float) -> None:
    """Refuse a strength, reduction or ductility that no oscillator could have."""
    low, high = _RANGES[constant]
    if not low <= level <= high:
        span = "positive" if constant == "strength" else f"from {low:g} to {high:g}"
        raise InputError(f"{constant} must be {span}, not {level:g}")


def inelastic_spectrum(
    acceleration: ArrayLike,
    dt: float,
    periods: ArrayLike,
    damping: float = 0.05,
    *,
    strength: ArrayLike | None = None,
    reduction: ArrayLike | None = None,
    ductility: ArrayLike | None = None,
    hardening: float = 0.0,
    workers: int | None = None,
) -> InelasticSpectrum:
    """Compute inelastic spectra. Give one of ``strength``, ``reduction`` and ``ductility``.

    The first four arguments are those of `response_spectrum`, with one damping and periods from
    0.01 s up. Damping is viscous, on the initial stiffness.

    Parameters
    ----------
    strength
        Yield forces over mass, in the acceleration's unit.
    reduction
        Ratios of the elastic oscillator's peak force to the yield force.
    ductility
        Ratios of the peak to the yield displacement. The largest strength that gives each is found.
    hardening
        Post-yield over initial stiffness.
    workers
        Threads to share the oscillators between; all cores by default.

    Returns
    -------
    InelasticSpectrum
        The peak displacement, strength, ductility and reduction of each oscillator.

    Examples
    --------
    A sudden load of three quarters of the strength takes an undamped oscillator to ductility 2:

    >>> inelastic_spectrum(np.full(300, 0.75), 0.01, [1.0], 0.0, ductility=2).strength.round(3)
    array([1.])
    """
    given, dt = arguments.checked_ground(acceleration), arguments.checked_step(dt)
    period, ratio = arguments.checked_periods(periods, dt), arguments.checked_damping(damping)
    choices: dict[Constant, ArrayLike | None]
    choices = {"strength": strength, "reduction": reduction, "ductility": ductility}
    chosen = [(constant, values) for constant, values in choices.items() if values is not None]
    if len(chosen) != 1:
        raise InputError("give exactly one of strength, reduction and ductility")
    constant, values = chosen[0]
    levels = arguments.checked_list(values, constant)
    for level in levels.ravel().tolist():
        _check_level(constant, level)
    if period.min() < 0.01 or ratio.ndim:
        raise InputError("an inelastic spectrum takes one damping, and periods from 0.01 s up")
    if not 0 <= hardening < 1:
        raise InputError(f"hardening must be at least 0 and under 1, not {hardening}")
    cause = f"periods times values of {constant} are {{}}"
    limits.refuse_above(limits.COSTLY_OSCILLATORS, period.size * levels.size, cause)

    def compute(task: tuple[Floats, float]) -> Floats:
        oscillator = Oscillator(task[1], float(ratio), hardening)
        return oscillator.respond(task[0], dt, constant, levels.ravel())

    tasks = [(ground, each) for ground in np.atleast_2d(given) for each in period.ravel().tolist()]
    results = np.reshape(map_threads(compute, tasks, workers), (-1, period.size, 4, levels.size))
    shape = given.shape[:-1] + levels.shape + period.shape
    responses = [response.reshape(shape) for response in results.transpose(2, 0, 3, 1)]
    return InelasticSpectrum(period, levels, *responses)
