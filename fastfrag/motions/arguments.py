"""The checks that spectra and intensity measures make of their arguments."""

import numpy as np
from numpy.typing import ArrayLike

from fastfrag import limits
from fastfrag.arrays import Floats, finite_floats
from fastfrag.errors import InputError


def checked_ground(acceleration: ArrayLike, name: str = "acceleration") -> Floats:
    """The acceleration as an array of one record, or of records by samples."""
    ground = finite_floats(acceleration, name)
    if ground.ndim not in (1, 2) or ground.shape[-1] < 2:
        raise InputError(
            f"{name} must be one record or records by samples, with at least two samples; its "
            f"shape is {ground.shape}"
        )
    limits.refuse_above(limits.SAMPLES, ground.shape[-1], f"{name} has {{}} samples")
    return ground


def checked_pair(acceleration: ArrayLike, second: ArrayLike) -> tuple[Floats, Floats]:
    """The two horizontal components as arrays of one length; zeros follow the shorter."""
    pair = checked_ground(acceleration), checked_ground(second, "second")
    if pair[0].shape[:-1] != pair[1].shape[:-1]:
        raise InputError(
            f"the two components must hold as many records, but their shapes are {pair[0].shape} "
            f"and {pair[1].shape}"
        )
    size = max(part.shape[-1] for part in pair)
    first, other = (np.pad(x, [(0, 0)] * (x.ndim - 1) + [(0, size - x.shape[-1])]) for x in pair)
    return first, other


def checked_step(dt: float) -> float:
    """The time step as one positive number."""
    step = finite_floats(dt, "dt")
    if step.ndim or step <= 0:
        raise InputError(f"dt must be one positive number of seconds, not {dt}")
    return float(step)


def checked_list(values: ArrayLike, name: str) -> Floats:
    """The values as an array of one number, or of a list that is not empty."""
    array = finite_floats(values, name)
    if array.ndim > 1 or array.size == 0:
        raise InputError(f"{name} must be a number or a list, not of shape {array.shape}")
    return array


def checked_periods(periods: ArrayLike, dt: float) -> Floats:
    """The periods as an array, if oscillators can have them under a step of ``dt``."""
    period = checked_list(periods, "periods")
    if period.min() < 0:
        raise InputError(f"periods cannot be negative, but one is {period.min():g} s")
    limits.refuse_above(limits.PERIOD, float(period.max()), "a period is {} s")
    if ((period > 0) & (period < dt / 1000)).any():
        raise InputError(
            f"a period of {period[period > 0].min():g} s is under a thousandth of the time step; "
            "use period 0 for the peak ground acceleration"
        )
    return period


def checked_damping(damping: ArrayLike) -> Floats:
    """The damping as an array of one ratio or several, each from 0 to 1."""
    ratio = checked_list(damping, "damping")
    if ratio.min() < 0 or ratio.max() > 1:
        raise InputError(
            f"damping is a ratio from 0 to 1 (0.05 for 5%), but {ratio.tolist()} was given"
        )
    return ratio
