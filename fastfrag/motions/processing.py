"""Changes to a record that the user asks for. None is ever made unasked."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Annotated, Literal, Self

import numpy as np
from numpy.polynomial import Legendre
from pydantic import Field, model_validator

from fastfrag import limits
from fastfrag.errors import InputError
from fastfrag.motions.record import Component
from fastfrag.schema import Hertz, Number, Seconds, Spec, error_at

_DEGREES = {"mean": 0, "linear": 1, "quadratic": 2, "cubic": 3}
_ORDER = 4
_Corner = Annotated[Hertz, Field(ge=0)]
_Step = Annotated[Seconds, Field(ge=limits.TIME_STEPS[0], le=limits.TIME_STEPS[1])]


class Processing(Spec):
    """The steps, in the order in which they are applied."""

    baseline: Literal["none", "mean", "linear", "quadratic", "cubic"] = "none"
    band_pass: tuple[_Corner, _Corner] | None = None
    resample: _Step | None = None
    scale: Annotated[Number, Field(gt=0, le=100)] = 1.0

    @model_validator(mode="after")
    def _corners_in_order(self) -> Self:
        low, high = self.band_pass or (1.0, 0.0)
        if not (low or high) or 0 < high <= low or any(0 < f < 1e-3 for f in (low, high)):
            raise error_at(
                "band_pass",
                "must be the lower and then the upper corner, from 0.001 Hz up, with 0 for a side "
                f"that is left open; it is {low:g}, {high:g}",
            )
        return self

    def steps(self) -> list[str]:
        """The steps but for scaling, in words."""
        low, high = self.band_pass or (0.0, 0.0)
        steps = []
        if self.baseline == "mean":
            steps.append("the mean removed")
        elif self.baseline != "none":
            steps.append(f"a {self.baseline} baseline removed")
        if low:
            steps.append(f"filtered below {low:g} Hz")
        if high:
            steps.append(f"filtered above {high:g} Hz")
        if self.resample:
            steps.append(f"resampled to {self.resample:g} s")
        return steps


def processed(component: Component, processing: Processing) -> Component:
    """The component after the steps of ``processing``."""
    if processing.baseline != "none":
        values, time = component.acceleration, np.arange(component.acceleration.size)
        trend = Legendre.fit(time, values, min(_DEGREES[processing.baseline], values.size - 1))
        component = replace(component, acceleration=values - trend(time))
    if processing.band_pass is not None:
        component = _filtered(component, *processing.band_pass)
    if processing.resample is not None and processing.resample != component.dt:
        component = _resampled(component, processing.resample)
    if processing.scale != 1:
        component = replace(component, acceleration=processing.scale * component.acceleration)
    return component


def _filtered(component: Component, low: float, high: float) -> Component:
    """The component after zero-phase Butterworth filters, on Boore's (2005) pads of zeros.

    The pads stay: cut off, they would leave the velocity and the displacement drifting.
    """
    from scipy import signal

    name, dt = component.name, component.dt
    if max(low, high) >= 0.5 / dt:
        raise InputError(
            f"{name}: a corner of {max(low, high):g} Hz is not below its Nyquist frequency, "
            f"{0.5 / dt:g} Hz"
        )
    # Whole seconds, so that components with different steps stay in time with each other.
    seconds = math.ceil(0.75 * _ORDER / (low or high))
    size = component.acceleration.size + 2 * round(seconds / dt)
    limits.refuse_above(limits.SAMPLES, size, f"{name}: has {{}} samples with the filter's pads")
    sections = [
        signal.butter(_ORDER, corner, kind, fs=1 / dt, output="sos")
        for corner, kind in ((low, "highpass"), (high, "lowpass"))
        if corner
    ]
    padded = np.pad(component.acceleration, round(seconds / dt))
    values = np.ascontiguousarray(signal.sosfiltfilt(np.vstack(sections), padded, padtype=None))
    start = None if component.start is None else component.start - seconds
    return replace(component, acceleration=values, start=start)


def _resampled(component: Component, dt: float) -> Component:
    """The component at the step ``dt``, without the frequencies that this step cannot hold."""
    from scipy import signal

    name, values = component.name, component.acceleration
    size = math.floor((values.size - 1) * component.dt / dt + 1e-9) + 1
    limits.refuse_above(limits.SAMPLES, size, f"{name}: would have {{}} samples")
    ratio = Fraction(component.dt / dt).limit_denominator(10_000)
    if size < 2 or abs(ratio * dt / component.dt - 1) > 1e-5:
        raise InputError(f"{name}: cannot be resampled from {component.dt:g} to {dt:g} s")
    window = ("kaiser", 8.0)  # a ripple of 1e-4
    changed = signal.resample_poly(values, ratio.numerator, ratio.denominator, window=window)
    return replace(component, dt=dt, acceleration=np.ascontiguousarray(changed[:size]))
