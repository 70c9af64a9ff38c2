"""A site's elastic spectra, in the form that Eurocode 8 and the Italian code share."""

from collections.abc import Sequence
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from fastfrag.arrays import Floats
from fastfrag.motions.targets.codes import EUROCODE_GROUNDS, spectral_shape
from fastfrag.schema import Gravities, Number, Seconds, Spec, Years, error_at

_Corner = Annotated[Seconds, Field(ge=0.01, le=20)]


class CodeSpectrum(NamedTuple):
    """The ground's ``peak`` (g), the plateau's ratio to it, and the three corner periods (s)."""

    peak: float
    plateau: float
    tb: float
    tc: float
    td: float

    def elastic(self, periods: Floats, start: float = 1.0) -> Floats:
        """The elastic spectrum in g at 5% damping. It rises from ``start`` times the peak."""
        shape = spectral_shape(periods, self.tb, self.tc, self.td, start / self.plateau)
        return self.peak * self.plateau * shape

    def design(self, periods: Floats, behaviour_factor: float) -> Floats:
        """The design spectrum of EN 1998-1:2004, (3.13) to (3.16), bounded on the ground's peak."""
        reduced = self._replace(plateau=self.plateau / behaviour_factor).elastic(periods, 2 / 3)
        return np.asarray(np.maximum(reduced, 0.2 * self.peak * (periods > self.tc)))


class SpectrumTable(Spec):
    """A site's spectrum, from ``ag`` with a Eurocode 8 ``ground_type`` or the site's own ``tc``."""

    ag: Annotated[Gravities, Field(gt=0, le=10)]
    f0: Annotated[Number, Field(ge=1, le=5)] = 2.5
    ground_type: Literal["A", "B", "C", "D", "E"] = "A"
    spectrum_type: Literal[1, 2] = 1
    tb: _Corner | None = None
    tc: _Corner | None = None
    td: _Corner | None = None

    @property
    def spectrum(self) -> CodeSpectrum:
        """The spectrum. With ``tc``, the other corners default to those of the Italian code."""
        soil, tb, tc, td = EUROCODE_GROUNDS[self.spectrum_type][self.ground_type]
        if self.tc is not None:
            tb, tc, td = self.tc / 3, self.tc, 4 * self.ag + 1.6
        return CodeSpectrum(soil * self.ag, self.f0, self.tb or tb, tc, self.td or td)

    @model_validator(mode="after")
    def _corners_rise(self) -> Self:
        *_, tb, tc, td = self.spectrum
        if not tb < tc < td:
            raise error_at("tc", f"must lie between tb and td; they are {tb:g}, {tc:g}, {td:g} s")
        return self


class HazardSpectrum(SpectrumTable):
    """The spectrum that is exceeded once in ``return_period``."""

    return_period: Annotated[Years, Field(ge=1, le=1e7)]


def spectrum_at(spectra: Sequence[HazardSpectrum], return_period: float) -> CodeSpectrum:
    """The spectrum at a return period, from spectra whose return periods rise.

    Between them each parameter is a power law of the return period. Beyond them the shape stays
    that of the nearest, and only the peak continues its power law.
    """
    known, x = np.log([each.return_period for each in spectra]), np.log(return_period)
    logs = np.log([each.spectrum for each in spectra])
    values = np.array([np.interp(x, known, column) for column in logs.T])
    slopes = np.diff(logs[:, 0]) / np.diff(known)
    values[0] += slopes[0] * min(x - known[0], 0) + slopes[-1] * max(x - known[-1], 0)
    return CodeSpectrum(*np.exp(values).tolist())
