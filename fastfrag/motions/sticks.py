"""Shear buildings that are matched to a structure's first mode and pushover, as features.

A single oscillator cannot tell in which storey the damage gathers, or what the higher modes add
once it has. A stick can, and costs far less than making the motion does.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from fastfrag.arrays import Floats, Integers, aligned_zeros
from fastfrag_kernels.lanes import WIDTH
from fastfrag_kernels.motions import stick as kernel

#: The powers of the first mode's drifts that the storeys' yield drifts follow. At 0 they are the
#: same in all storeys, as in most frames; at 1 all storeys yield together.
_PROFILES = 0.0, 0.5, 1.0
#: The stick in each lane: its profile, its factors on the strength and the period, and what is
#: added to its hardening. The first two are the best guesses, and the others bracket them.
_VARIANTS = (
    (0, 1.0, 1.0, 0.0),
    (2, 1.0, 1.0, 0.0),
    (1, 1.0, 1.0, -0.03),
    (0, 0.8, 1.0, 0.0),
    (1, 1.2, 1.0, 0.0),
    (2, 0.8, 1.1, -0.02),
    (1, 0.8, 1.25, 0.05),
    (0, 0.6, 1.5, 0.03),
)
_HARDENINGS = 0.002, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3
_YIELD_SHARES = np.geomspace(0.15, 1.5, 60)
_LEAST_DRIFT = 0.15  # of a storey in the first mode, as a share of the mean
_HIGHER_MODE = 5.0  # the ratio of the two frequencies at which the damping is the given one


@dataclass(frozen=True)
class Stick:
    """A structure along one axis, in a few numbers.

    Attributes
    ----------
    period, damping
        The first mode's period in s, and its damping ratio.
    heights, drifts
        Each storey's height in m, and its drift in that mode for a mean of 1.
    yielding, hardening
        For each of the profiles, the spectral acceleration in m/s2 at which the first storey
        yields, and the ratio of the stiffnesses after and before.
    """

    period: float
    damping: float
    heights: tuple[float, ...]
    drifts: tuple[float, ...]
    yielding: tuple[float, ...]
    hardening: tuple[float, ...]

    @classmethod
    def matched(
        cls, period: float, damping: float, heights: Floats, shape: Floats, curve: Floats
    ) -> Self:
        """The stick of a mode with this ``shape`` at the floors, from the base up.

        ``curve`` has rows of a pushover's roof drift and spectral acceleration. It is followed up
        to its peak. All is rounded, so that it is the same whichever solver gave it.
        """
        drifts = np.diff(shape) / heights * heights.sum() / (shape[-1] - shape[0])
        drifts = np.maximum(drifts, _LEAST_DRIFT).round(2)
        roof, reached = curve[:, : max(curve[1].argmax(), 1) + 1]
        elastic = roof * reached[1] / roof[1]
        fits = [
            _fit(drifts * heights, drifts**power / drifts, elastic, reached) for power in _PROFILES
        ]
        yielding, hardening = zip(*fits, strict=True)
        rounded = round(period, 3), round(damping, 3), tuple(heights.round(2).tolist())
        return cls(*rounded, tuple(drifts.tolist()), yielding, hardening)

    def properties(self) -> Floats:
        """The kernel's properties of the variants."""
        drifts, heights = np.array(self.drifts), np.array(self.heights)
        sways = drifts * heights
        shape = np.cumsum(sways)
        shears, participation = np.cumsum(shape[::-1])[::-1], shape.sum() / (shape @ shape)
        table = aligned_zeros(drifts.size, kernel.PROPERTIES, WIDTH)
        for lane, (profile, strength, slower, added) in enumerate(_VARIANTS):
            omega, hardening = 2 * np.pi / (slower * self.period), self.hardening[profile] + added
            stiffness, reserve = omega**2 * shears / sways, drifts ** _PROFILES[profile] / drifts
            yielding = strength * self.yielding[profile] * reserve / reserve.min()
            own = table[:, :, lane].T
            own[kernel.LINEAR], own[kernel.YIELDING] = (
                hardening * stiffness,
                (1 - hardening) * stiffness,
            )
            own[kernel.LIMIT] = participation * sways * yielding / omega**2
            own[kernel.ON_STIFFNESS] = 2 * self.damping / ((1 + _HIGHER_MODE) * omega)
            own[kernel.ON_MASS] = own[kernel.ON_STIFFNESS] * _HIGHER_MODE * omega**2
        return table


def _fit(sways: Floats, reserve: Floats, elastic: Floats, reached: Floats) -> tuple[float, float]:
    """The acceleration of first yield and the hardening with which a stick best follows a curve.

    The curve gives the accelerations ``reached`` where an ``elastic`` structure would have others.
    The storeys yield at accelerations in proportion to their ``reserve``.
    """
    levels = np.append(np.sort(reserve / reserve.min()), 1e6)
    past_yield = np.maximum(levels[:, None] - reserve / reserve.min(), 0.0) @ sways / sways.sum()
    first, errors = _YIELD_SHARES[:, None] * reached[-1], []
    for hardening in _HARDENINGS:
        roofs = levels + (1 / hardening - 1) * past_yield
        own = first * np.interp(elastic / first, np.append(0, roofs), np.append(0, levels))
        errors.append(((own - reached) ** 2).sum(axis=1))
    best = np.unravel_index(np.argmin(errors), np.shape(errors))
    return float(f"{first[best[1], 0]:.2g}"), _HARDENINGS[best[0]]


class StickResponses:
    """The variants of a stick, prepared for motions of step ``dt``."""

    def __init__(self, stick: Stick, dt: float) -> None:
        self._properties, self._dt = stick.properties(), dt
        self._heights = np.array(stick.heights)[:, None]
        stiffness = self._properties[:, kernel.LINEAR] + self._properties[:, kernel.YIELDING]
        # No circular frequency is above this one, by Gershgorin's theorem.
        fastest = np.sqrt(2 * (stiffness + np.vstack([stiffness[1:], 0 * stiffness[:1]])).max())
        ratio = fastest * self._properties[:, kernel.ON_STIFFNESS].max() / 2
        self._substeps = math.ceil(dt * fastest * (math.hypot(1, ratio) + ratio) / 1.2)
        #: The drift at which the best guess first yields.
        self.yield_drift = float((self._properties[:, kernel.LIMIT] / self._heights)[:, 0].min())

    def __call__(self, ground: Floats, spans: Integers) -> tuple[Floats, Floats, Floats]:
        """The peak drifts, the signed residual drifts and the floors' peak accelerations in m/s2.

        Each is motions by storeys by variants.
        """
        states = aligned_zeros(len(ground), len(self._heights), kernel.STATES, WIDTH)
        kernel.stick_peaks(ground, spans, self._dt, self._substeps, self._properties, states)
        drifts = states[:, :, kernel.PEAK] / self._heights
        return (
            drifts,
            states[:, :, kernel.OFFSET] / self._heights,
            states[:, :, kernel.ACCELERATION],
        )
