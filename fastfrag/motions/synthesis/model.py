"""The uncertain parameters of the near-fault model, and their values for a normal vector."""

import math
from dataclasses import dataclass, fields
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtr

from fastfrag.arrays import Floats
from fastfrag.motions.synthesis import point_source, pulse
from fastfrag.motions.synthesis.site import SiteClass
from fastfrag.schema import Seconds, Spec, error_at
from fastfrag.uncertainty.distributions import (
    Distribution,
    GutenbergRichter,
    Lognormal,
    Normal,
    Uncertain,
    Uniform,
    draw,
    uncertain_in,
)

#: The continuous parameters in the order of the normal vector, each with the range to which its
#: distribution is truncated. The window needs its two fractions below 1, the pulse gamma above 1.
RANGES = {
    "magnitude": (4.0, 9.5),
    "distance_km": (0.0, 1000.0),
    "corner_a_factor": (0.05, 20.0),
    "corner_b_factor": (0.05, 20.0),
    "corner_weight_factor": (0.05, 20.0),
    "duration_factor": (0.05, 20.0),
    "kappa": (0.0, 0.2),
    "f_max": (1.0, 1000.0),
    "window_peak": (0.01, 0.9),
    "window_end": (0.001, 0.9),
    "rupture_length_error": (-3.0, 3.0),
    "pulse_amplitude_error": (-3.0, 3.0),
    "pulse_period_error": (-1.5, 1.5),
    "pulse_cycles": (1.01, 20.0),
    "pulse_phase": (-2 * math.pi, 2 * math.pi),
}
#: Names of the leading entries of the normal vector. White noise follows them.
PARAMETERS = (*RANGES, "pulse")
_UNITS = {
    **dict.fromkeys(("corner_a", "corner_b", "f_max"), "_hz"),
    **dict.fromkeys(("kappa", "duration", "pulse_period"), "_s"),
    "pulse_amplitude": "_m_s",
    "pulse_phase": "_rad",
}


class NearFaultModel(Spec):
    """A point source with a velocity pulse. The defaults are those of Sonwani et al. (2021).

    A ``factor`` multiplies the median that the magnitude and distance predict. An ``error`` is
    added to the base-10 logarithm of such a median.
    """

    magnitude: Uncertain = GutenbergRichter(lower=6.0, upper=9.0, b=0.9)
    # A c.o.v. of 45%.
    distance_km: Annotated[Uncertain, uncertain_in("km")] = Lognormal(median=12.0, beta=0.4294)
    site_class: SiteClass = "C"
    corner_a_factor: Uncertain = Lognormal(median=1.0, beta=0.2)
    corner_b_factor: Uncertain = Lognormal(median=1.0, beta=0.2)
    corner_weight_factor: Uncertain = Lognormal(median=1.0, beta=0.2)
    duration_factor: Uncertain = Lognormal(median=1.0, beta=0.4)
    kappa: Annotated[Uncertain, uncertain_in("s")] = Uniform(lower=0.02, upper=0.04)
    f_max: Annotated[Uncertain, uncertain_in("Hz")] = Lognormal(median=25.0, beta=0.2)
    window_peak: Uncertain = Lognormal(median=0.2, beta=0.4)
    window_end: Uncertain = Lognormal(median=0.05, beta=0.4)
    pulse: Literal["random", "always", "never"] = "random"
    rupture_length_error: Uncertain = Normal(mean=0.0, std=0.23)
    pulse_amplitude_error: Uncertain = Normal(mean=0.0, std=0.187)
    pulse_period_error: Uncertain = Normal(mean=0.0, std=0.143)
    pulse_cycles: Uncertain = Normal(mean=1.8, std=0.3)
    pulse_phase: Annotated[Uncertain, uncertain_in("rad")] = Uniform(lower=0.0, upper=math.pi)
    pulse_combination: Literal["clipped", "absolute"] = "clipped"
    as_printed: bool = False
    time_step: Annotated[Seconds, Field(ge=0.001, le=0.02)] = 0.01

    @model_validator(mode="after")
    def _within_ranges(self) -> Self:
        for name, (lower, upper) in RANGES.items():
            value = getattr(self, name)
            allowed = f"must be from {lower:g} to {upper:g}"
            if not isinstance(value, Distribution):
                if not lower <= value <= upper:
                    raise error_at(name, f"{allowed}; it is {value:g}")
            elif not lower <= (median := float(draw(value, np.zeros(1))[0])) <= upper:
                raise error_at(name, f"{allowed}; its median is {median:g}")
        return self

    @property
    def magnitude_range(self) -> tuple[float, float]:
        """The least and the greatest magnitude that can be drawn."""
        low, high = draw(self.magnitude, np.array([-30.0, 30.0]), *RANGES["magnitude"])
        return round(float(low), 3), round(float(high), 3)


@dataclass(frozen=True, eq=False)
class Scenarios:
    """The parameters that define each motion of a batch, with its noise. Hz, s, km and m/s."""

    magnitude: Floats
    distance_km: Floats
    travel_km: Floats
    corner_a: Floats
    corner_b: Floats
    corner_weight: Floats
    kappa: Floats
    f_max: Floats
    duration: Floats
    window_peak: Floats
    window_end: Floats
    rupture_length_km: Floats
    pulse_probability: Floats
    pulse_amplitude: Floats  # zero where there is no pulse
    pulse_period: Floats
    pulse_cycles: Floats
    pulse_phase: Floats

    def columns(self) -> dict[str, Floats]:
        """The arrays by name, each name with its unit. Without a pulse its shape is NaN."""
        values = {f.name: getattr(self, f.name) for f in fields(self)}
        for name in ("pulse_period", "pulse_cycles", "pulse_phase"):
            values[name] = np.where(self.pulse_amplitude > 0, values[name], np.nan)
        return {name + _UNITS.get(name, ""): column for name, column in values.items()}


def scenarios(model: NearFaultModel, normals: Floats) -> Scenarios:
    """The physical parameters of standard normals, which are given as samples by `PARAMETERS`."""
    drawn = {
        name: draw(getattr(model, name), np.ascontiguousarray(normals[:, column]), *bounds)
        for column, (name, bounds) in enumerate(RANGES.items())
    }
    magnitude, distance = drawn["magnitude"], drawn["distance_km"]
    radial_distance = np.hypot(distance, point_source.pseudo_depth(magnitude, model.as_printed))
    corner_a, corner_b, weight = point_source.corners(magnitude)
    length = pulse.rupture_length(magnitude, drawn["rupture_length_error"])
    probability = pulse.probability(distance, length)
    if model.pulse != "random":
        probability = np.full(magnitude.shape, float(model.pulse == "always"))
    # A large entry gives a pulse, so that samplers can move towards pulses smoothly.
    occurs = (ndtr(-normals[:, len(RANGES)]) < probability) | (model.pulse == "always")
    amplitude = pulse.amplitude(distance, drawn["pulse_amplitude_error"], model.as_printed)
    return Scenarios(
        magnitude=magnitude,
        distance_km=distance,
        travel_km=radial_distance,
        # Each factor is a parameter over its median, as in equation (A1) of Sonwani et al. (2021).
        corner_a=corner_a * drawn["corner_a_factor"],
        corner_b=corner_b * drawn["corner_b_factor"],
        corner_weight=np.minimum(weight * drawn["corner_weight_factor"], 1.0),
        kappa=drawn["kappa"],
        f_max=drawn["f_max"],
        duration=point_source.duration(corner_a, radial_distance) * drawn["duration_factor"],
        window_peak=drawn["window_peak"],
        window_end=drawn["window_end"],
        rupture_length_km=length,
        pulse_probability=probability,
        pulse_amplitude=np.where(occurs, amplitude, 0.0),
        pulse_period=pulse.period(magnitude, drawn["pulse_period_error"]),
        pulse_cycles=drawn["pulse_cycles"],
        pulse_phase=drawn["pulse_phase"],
    )
