"""The features that a surrogate takes of a motion: the responses of simple structures."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.errors import InputError
from fastfrag.motions import oscillators
from fastfrag.motions.meter import integrals
from fastfrag.motions.record import Motion
from fastfrag.motions.spectra import response_spectrum
from fastfrag.motions.sticks import Stick, StickResponses
from fastfrag.motions.trimming import strong_spans
from fastfrag_kernels.motions.yielding import batch_yielding_peaks

_ELASTIC_PERIODS = np.geomspace(0.25, 6.0, 16)  # times the first period
_YIELDING_PERIODS = np.repeat([0.8, 1.0, 1.3, 1.7], 4)
_YIELDING_STRENGTHS = np.tile([0.4, 0.6, 0.85, 1.2], 4)  # times the building's strength
# Elastic columns pull a yielded frame back, by an amount that no one value stands for.
_YIELDING_HARDENING = np.array([1, 10, 4, 15, 10, 1, 15, 4, 4, 15, 1, 10, 15, 4, 10, 1]) / 100
#: Floors accelerate with the higher modes, whose periods are seldom known well, and with these.
_SHORT_PERIODS = 0.1, 0.13, 0.17, 0.22, 0.3
_VERTICAL_FACTORS, _VERTICAL_PERIODS = (0.5, 0.7, 1.0, 1.4, 2.0), (0.04, 0.1, 0.3)
_SHORTEST_VERTICAL = 0.03
_MOST_DRIFT = 0.3  # beyond which a stick has collapsed, and tells no more
_OF_A_STOREY = re.compile(r"(peak_drift|residual_drift|floor_acceleration)(?:_[xy])?_(\d+)(?:_g)?")
#: The columns of the yielding oscillators, whose mean ranks motions by severity.
YIELDING = slice(0, 16)


@dataclass(frozen=True)
class Axis:
    """A structure along one of the axes that are shaken.

    It has its first ``period`` in s, its ``strength`` as a yield acceleration in m/s2, the periods
    of up to two ``higher`` modes, and a ``stick`` if its floors and its pushover are known.
    """

    period: float
    strength: float
    higher: tuple[float, ...] = ()
    stick: Stick | None = None


@dataclass(frozen=True)
class FeatureSet:
    """All that decides a structure's features, as plain numbers.

    Attributes
    ----------
    vertical_period
        The period of the vertical mode in s, if the structure is shaken vertically.
    demands
        The demands of the limit states. The sticks give those that are of one storey or floor.
    """

    axes: tuple[Axis, ...]
    vertical_period: float | None = None
    demands: tuple[str, ...] = ()

    @property
    def vertical_periods(self) -> Floats:
        """The periods at which the vertical's spectrum is a feature."""
        if self.vertical_period is None:
            return np.zeros(0)
        own = [factor * self.vertical_period for factor in _VERTICAL_FACTORS]
        return np.maximum([*own, *_VERTICAL_PERIODS], _SHORTEST_VERTICAL)

    @property
    def stick_storeys(self) -> tuple[int, ...]:
        """The storeys of each axis's stick, or 0 where it has none. The columns depend on them."""
        return tuple(len(axis.stick.heights) if axis.stick else 0 for axis in self.axes)

    def without_sticks(self) -> Self:
        """The set with oscillators in place of its sticks."""
        return replace(self, axes=tuple(replace(axis, stick=None) for axis in self.axes))

    def of_batch(self, dt: float, horizontals: Sequence[Floats], vertical: Floats | None) -> Floats:
        """The features as motions by features.

        Each of the ``horizontals`` is motions by samples, along its axis. ``vertical`` has their
        verticals' spectra in m/s2 at the `vertical_periods`. With two axes, the first features are
        the larger of their yielding oscillators' peaks, as a demand's bare name is.
        """
        each = [
            _prepared(axis, self.demands, dt)(ground)
            for axis, ground in zip(self.axes, horizontals, strict=True)
        ]
        if len(each) == 2:
            each.insert(0, np.maximum(each[0][:, YIELDING], each[1][:, YIELDING]))
        if vertical is not None:
            each.append(np.log(vertical + 1e-300))
        return np.hstack(each)

    def of_motion(self, motion: Motion) -> Floats:
        """The features of one motion, which must have the components that the structure takes."""
        given = [each for each in (motion.horizontal, motion.second) if each is not None]
        if len(given) != len(self.axes):
            wanted = "one horizontal" if len(self.axes) == 1 else "both horizontals"
            raise InputError(
                f"{motion.name}: the structure takes {wanted}, and it has {len(given)}"
            )
        spectrum = None
        if self.vertical_period is not None:
            if motion.vertical is None:
                raise InputError(f"{motion.name}: the structure takes a vertical, and it has none")
            spectrum = response_spectrum(motion.vertical, motion.dt, self.vertical_periods).psa[
                None
            ]
        return np.asarray(self.of_batch(motion.dt, [each[None] for each in given], spectrum)[0])


class WaveformFeatures:
    """The map from one horizontal's motions, of step ``dt``, to logarithms.

    They are the peak displacements of 16 yielding and 16 elastic oscillators, the peak ground
    velocity, the integral of acceleration squared, the yielding oscillators' peak-to-peak
    displacements, the peaks of oscillators at short periods, and the peak ground acceleration. The
    responses of a stick follow, or else the offsets at which the yielding oscillators come to rest.
    All of them, like the frame, are shaken by the motion's `strong_samples`.
    """

    def __init__(self, axis: Axis, dt: float, demands: Sequence[str] = ()) -> None:
        self._dt, period = dt, axis.period
        higher = [*axis.higher, period / 3, period / 5][:2]
        periods = np.array([*period * _ELASTIC_PERIODS, *higher, *_SHORT_PERIODS])
        self._banks = oscillators.prepare_banks(periods, np.full(periods.size, 0.05), dt)
        periods = period * _YIELDING_PERIODS
        self._substeps = math.ceil(20 * dt / periods.min())
        omega, strengths = 2 * np.pi / periods, axis.strength * _YIELDING_STRENGTHS
        self._properties = np.array([omega, np.full(16, 0.05), strengths, _YIELDING_HARDENING])
        self._stick = None if axis.stick is None else StickResponses(axis.stick, dt)
        named = filter(None, map(_OF_A_STOREY.fullmatch, demands))
        self._storeys = list(dict.fromkeys((each[1], int(each[2])) for each in named))

    def __call__(self, ground: Floats) -> Floats:
        """The features of motions by samples, as motions by features."""
        peaks, spans = np.empty((len(ground), 3, 16)), strong_spans(ground)
        batch_yielding_peaks(ground, spans, self._dt, self._substeps, self._properties, peaks)
        elastic = oscillators.displacements(self._banks, ground, spans)
        measured = integrals(ground, self._dt)
        columns = [peaks[:, 0], elastic[:, :16], measured[:, [1, 3]], peaks[:, 1]]
        columns += [elastic[:, 16:], measured[:, :1]]
        if self._stick is not None:
            columns += self._of_stick(self._stick, ground, spans)
        else:
            omega, _, strengths, _ = self._properties
            columns.append(np.abs(peaks[:, 2]) + strengths / omega**2)
        return np.log(np.hstack(columns) + 1e-300)

    def _of_stick(self, stick: StickResponses, ground: Floats, spans: Integers) -> list[Floats]:
        """Each variant's largest responses, and those of the best two at the named storeys."""
        drifts, offsets, accelerations = stick(ground, spans)
        responses = {
            "peak_drift": np.minimum(drifts, _MOST_DRIFT),
            "residual_drift": np.minimum(np.abs(offsets), _MOST_DRIFT) + stick.yield_drift,
            "floor_acceleration": accelerations,
        }
        columns = [each.max(axis=1) for each in responses.values()]
        return columns + [
            responses[k][:, n - 1, :2] for k, n in self._storeys if 0 < n <= drifts.shape[1]
        ]


@lru_cache(maxsize=256)
def _prepared(axis: Axis, demands: tuple[str, ...], dt: float) -> WaveformFeatures:
    return WaveformFeatures(axis, dt, demands)
