"""Elastic response spectra."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, get_args

import numpy as np
from numpy.typing import ArrayLike

from fastfrag import limits
from fastfrag.arrays import Floats
from fastfrag.errors import InputError, suggestion
from fastfrag.motions import arguments, oscillators
from fastfrag.motions.oscillators import Method
from fastfrag.threads import chunks, map_threads

if TYPE_CHECKING:
    import pandas as pd

_STEPS_PER_TASK = 20_000_000  # about two milliseconds: far more than a thread's hand-over


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Peak responses of linear oscillators, in the units of the acceleration given.

    Each array has the shape (records, dampings, periods), without the axes for which one record
    or one number was given. The histories have a last axis of samples besides.

    Attributes
    ----------
    sd, psv, psa
        Peak relative displacement, and that times omega and omega squared.
    sv, sa
        Peak relative velocity and absolute acceleration; None unless asked for.
    displacement, velocity, acceleration
        Histories of the relative displacement and velocity and of the absolute acceleration;
        None unless asked for.
    """

    periods: Floats
    damping: Floats
    sd: Floats
    psv: Floats
    psa: Floats
    sv: Floats | None = None
    sa: Floats | None = None
    displacement: Floats | None = None
    velocity: Floats | None = None
    acceleration: Floats | None = None

    def to_frame(self) -> "pd.DataFrame":
        """A table with one row for each record, damping and period."""
        import pandas as pd

        records = np.arange(self.sd.size // (self.damping.size * self.periods.size))
        axes = np.meshgrid(records, self.damping, self.periods, indexing="ij")
        columns = dict(zip(("record", "damping", "period_s"), axes, strict=True))
        columns |= {name: getattr(self, name) for name in ("psa", "psv", "sd", "sa", "sv")}
        return pd.DataFrame({name: x.ravel() for name, x in columns.items() if x is not None})


def response_spectrum(
    acceleration: ArrayLike,
    dt: float,
    periods: ArrayLike,
    damping: ArrayLike = 0.05,
    *,
    method: Method = "nigam-jennings",
    true_spectra: bool = False,
    histories: bool = False,
    workers: int | None = None,
) -> Spectrum:
    """Compute response spectra as PEER does.

    Each oscillator starts at rest. The record is interpolated linearly to ceil(10 dt / T) sub-steps
    for the period T, and peaks are taken at those steps over the record's length.

    Parameters
    ----------
    acceleration
        One record, or records by samples, in any unit. With m/s2 all results are SI.
    dt
        The time step, s.
    periods
        In s, in any order. Period 0 gives the peak ground acceleration.
    damping
        One ratio or several, from 0 to 1.
    method
        ``"nigam-jennings"`` is exact for the interpolated record. ``"newmark"`` is the
        average-acceleration method on the same sub-steps.
    true_spectra
        Also return `Spectrum.sv` and `Spectrum.sa`.
    histories
        Also return each oscillator's response at each sample.
    workers
        Threads to share the records between; all cores by default.

    Returns
    -------
    Spectrum
        The peak responses, and the histories if they were asked for.

    Examples
    --------
    >>> response_spectrum(np.ones(1000), 0.01, [0.0, 1.0], damping=0.0).psa.round(6)
    array([1., 2.])
    """
    given, dt = arguments.checked_ground(acceleration), arguments.checked_step(dt)
    period, ratio = arguments.checked_periods(periods, dt), arguments.checked_damping(damping)
    if method not in get_args(Method):
        raise InputError(f"unknown method {method!r}; {suggestion(method, get_args(Method))}")
    count = period.size * ratio.size
    limits.refuse_above(limits.OSCILLATORS, count, "periods times dampings are {}")
    if histories:
        size = 3 * count * given.size
        limits.refuse_above(limits.HISTORY_VALUES, size, "the histories would hold {} values")

    ground = np.atleast_2d(given)
    each_period = np.tile(period.ravel(), ratio.size)
    each_ratio = np.repeat(ratio.ravel(), period.size)
    banks = oscillators.prepare_banks(each_period, each_ratio, dt, method)
    peaks = np.zeros((len(ground), 3 if true_spectra else 1, each_period.size))
    series = np.zeros((len(ground), 3, each_period.size, ground.shape[1] if histories else 0))

    def compute(part: slice) -> None:
        for bank in banks:
            if true_spectra:
                peaks[part, :, bank.columns] = oscillators.all_peaks(bank, ground[part])
            else:
                peaks[part, 0, bank.columns] = oscillators.displacement_peaks(bank, ground[part])
            if histories:
                series[part, :, bank.columns] = oscillators.histories(bank, ground[part])

    per_task = 1 + _STEPS_PER_TASK // (ground.shape[1] * each_period.size)
    map_threads(compute, chunks(len(ground), per_task), workers)

    rigid = each_period == 0
    omega = 2 * np.pi / np.where(rigid, np.inf, each_period)
    results = {"sd": peaks[:, 0], "psv": peaks[:, 0] * omega, "psa": peaks[:, 0] * omega**2}
    if true_spectra:
        results |= {"sv": peaks[:, 1], "sa": peaks[:, 2]}
    if rigid.any():
        for name in results.keys() & {"psa", "sa"}:
            results[name][:, rigid] = np.abs(ground).max(axis=1, keepdims=True)
    if histories:
        series[:, 2, rigid] = ground[:, None]
        results |= {"displacement": series[:, 0], "velocity": series[:, 1]}
        results |= {"acceleration": series[:, 2]}
    shape = given.shape[:-1] + ratio.shape + period.shape
    shaped = {name: x.reshape(shape + x.shape[2:]) for name, x in results.items()}
    return Spectrum(period, ratio, **shaped)
