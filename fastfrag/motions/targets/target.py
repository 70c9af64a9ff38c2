"""A joint lognormal distribution of spectral accelerations."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from fastfrag.arrays import Floats, finite_floats, positive_floats
from fastfrag.errors import FastfragWarning, InputError, issuing_warnings
from fastfrag.motions.intensity import Measure
from fastfrag.motions.targets import codes
from fastfrag.motions.targets.correlation import baker_jayaram
from fastfrag.motions.targets.models import Kilometres, Magnitude, Setting, predict
from fastfrag.uncertainty.hypercube import hypercube

if TYPE_CHECKING:
    import pandas as pd

_PERIODS = (0.01, 10.0)  # where the correlation holds; the shortest stands for the PGA
_MOST_PERIODS = 500


class Intensity(NamedTuple):
    """A measure's lognormal distribution: its ``median`` in g, and its dispersion."""

    median: float
    beta: float


class _Scenario(Setting):
    magnitude: Magnitude
    distance_km: Kilometres


@dataclass(frozen=True, eq=False)
class Target:
    """A target spectrum: the median (g) at each period, and the covariance of the logarithms.

    Attributes
    ----------
    condition
        The measure, and its value, that every motion is to have; None if there is none.
    of_code
        Whether it is a building code's spectrum, for which motions are counted by recording.
    """

    periods: Floats
    median: Floats
    covariance: Floats
    condition: tuple[str, float] | None = None
    warnings: list[str] = field(default_factory=list)
    of_code: bool = False

    @classmethod
    @issuing_warnings
    def from_scenario(
        cls, periods: ArrayLike, *, magnitude: float, distance_km: float, **setting: Any
    ) -> Self:
        """The spectrum of an earthquake, with the correlation of Baker and Jayaram (2008).

        Parameters
        ----------
        periods
            The periods in s, rising from 0.01 to at most 10.
        magnitude, distance_km
            The moment magnitude, and the distance to the rupture.
        **setting
            ``models``, ``vs30``, ``mechanism`` and ``more``, as in a study.
        """
        scenario = _Scenario.parse({"magnitude": magnitude, "distance_km": distance_km, **setting})
        period = _checked_periods(periods)
        mean, std, notes = predict(scenario, scenario.magnitude, scenario.distance_km, period)
        return replace(cls.from_table(period, np.exp(mean), std), warnings=list(notes))

    @classmethod
    def from_table(cls, periods: ArrayLike, median: ArrayLike, beta: ArrayLike = 0.0) -> Self:
        """A tabulated spectrum, with the correlation of Baker and Jayaram (2008).

        Parameters
        ----------
        periods, median
            The periods in s, and the median spectral acceleration at each, in g.
        beta
            The standard deviation of the logarithm: one for all periods, or one for each.
        """
        period, values = _checked_periods(periods), positive_floats(median, "median")
        spread = finite_floats(beta, "beta")
        if values.size != period.size or spread.size not in (1, period.size) or spread.min() < 0:
            cause = f"needs a median, and a beta of 0 or more, at all {period.size} periods"
            raise InputError(cause)
        std = np.broadcast_to(spread, period.shape)
        return cls(period, values, np.outer(std, std) * baker_jayaram(period))

    @classmethod
    def eurocode_8(
        cls, periods: ArrayLike, *, ag: float, ground_type: str = "A", spectrum_type: int = 1
    ) -> Self:
        """The elastic spectrum of EN 1998-1:2004, for the acceleration ``ag`` (g) on rock."""
        if str(ground_type).upper() not in codes.EUROCODE_GROUNDS.get(spectrum_type, ()):
            raise InputError("the ground type must be from A to E, and the spectrum type 1 or 2")
        period, (peak,) = _checked_periods(periods), positive_floats([ag], "ag")
        median = codes.eurocode_8(period, peak, ground_type.upper(), spectrum_type)
        return replace(cls.from_table(period, median), of_code=True)

    @classmethod
    def asce_7(
        cls, periods: ArrayLike, *, sds: float, sd1: float, long_period: float = 8.0
    ) -> Self:
        """The two-period design spectrum of ASCE 7.

        Parameters
        ----------
        periods
            The periods in s.
        sds, sd1
            The design spectral accelerations in g, at short periods and at 1 s.
        long_period
            The long-period transition period, in s.
        """
        period = _checked_periods(periods)
        values = positive_floats([sds, sd1, long_period], "sds, sd1, long_period")
        return replace(cls.from_table(period, codes.asce_7(period, *values)), of_code=True)

    @property
    def beta(self) -> Floats:
        """The standard deviation of the logarithm at each period."""
        return np.sqrt(np.maximum(np.diag(self.covariance), 0.0))

    def intensity(self, measure: str) -> Intensity:
        """The median and the dispersion of Sa, AvgSa or INp, whose periods the target must have."""
        weights = self._weights(measure)
        variance = max(float(weights @ self.covariance @ weights), 0.0)
        return Intensity(float(np.exp(weights @ np.log(self.median))), variance**0.5)

    def given(self, measure: str, value: float) -> Self:
        """The conditional spectrum of the motions that have this value of the measure."""
        (median, beta), (level,) = self.intensity(measure), positive_floats([value], "value")
        if beta < 1e-6:
            return replace(self.scaled_to(measure, level), condition=(measure, float(level)))
        per_epsilon = self.covariance @ self._weights(measure) / beta
        return replace(
            self,
            median=self.median * np.exp(per_epsilon * np.log(level / median) / beta),
            covariance=self.covariance - np.outer(per_epsilon, per_epsilon),
            condition=(measure, float(level)),
        )

    def scaled_to(self, measure: str, value: float, *, by_epsilon: bool = False) -> Self:
        """The target with its median moved to this value of the measure.

        The median moves by one factor, or with ``by_epsilon`` by as many betas at every period.
        """
        weights, (level,) = self._weights(measure), positive_floats([value], "value")
        direction = self.beta if by_epsilon and weights @ self.beta > 0 else np.ones(weights.size)
        shift = np.log(level / self.intensity(measure).median) / (weights @ direction)
        return replace(self, median=self.median * np.exp(shift * direction), condition=None)

    def to_frame(self) -> "pd.DataFrame":
        """A table with the median and the dispersion at each period."""
        import pandas as pd

        return pd.DataFrame({"period_s": self.periods, "median_g": self.median, "beta": self.beta})

    def _weights(self, name: str) -> Floats:
        """The weight of each of the target's periods in the logarithm of a measure."""
        weights = np.zeros(self.periods.size)
        for period, weight in terms_of(Measure.named(name).at(())):
            nearest = int(np.abs(np.log(self.periods / period)).argmin())
            if abs(np.log(self.periods[nearest] / period)) > 1e-3:
                raise InputError(f"{name} needs the period {period:g} s, which the target lacks")
            weights[nearest] += weight
        return weights


def terms_of(measure: Measure) -> list[tuple[float, float]]:
    """The periods and the weights with which a measure's logarithm sums those of Sa.

    These are the logarithms of equations (1) and (2) of Song et al. (2020).
    """
    if measure.kind not in ("PGA", "Sa", "AvgSa", "INp") or measure.option("damping") != 0.05:
        raise InputError(
            f"a target spectrum gives PGA, Sa at 5% damping, AvgSa and INp, not {measure}"
        )
    periods = measure.seconds() or [_PERIODS[0]]
    alpha = measure.alpha
    return [(periods[0], 1 - alpha), *((period, alpha / len(periods)) for period in periods)]


def periods_for(measure: Measure, others: Sequence[float] | Floats = ()) -> Floats:
    """A measure's periods, and those of ``others`` that are not within 3% of one."""
    own = np.unique([period for period, _ in terms_of(measure)])
    apart = [period for period in others if np.abs(np.log(own / period)).min() > 0.03]
    return np.unique([*own, *apart])


def draw_spectra(target: Target, count: int, rng: np.random.Generator) -> Floats:
    """Log spectra of the target, drawn as a Latin hypercube of its principal components.

    With two or more they have the target's mean and, at each period, its dispersion exactly.
    """
    roots, vectors = np.linalg.eigh(target.covariance)
    kept = np.flatnonzero(roots > 1e-10)[::-1]
    if not kept.size or count < 2:
        return np.tile(np.log(target.median), (count, 1))
    # An eigenvector's sign is arbitrary, and must not depend on the linear algebra.
    vectors = vectors[:, kept] * np.sign(np.arange(1.0, roots.size + 1) ** 0.5 @ vectors[:, kept])
    scatter = hypercube(count, np.eye(kept.size), rng) @ (vectors * np.sqrt(roots[kept])).T
    scatter -= scatter.mean(axis=0)
    scatter *= target.beta / np.maximum(scatter.std(axis=0, ddof=1), 1e-6)
    return np.asarray(np.round(np.log(target.median) + scatter, 8))


def scenario_intensity(
    measure: str, *, magnitude: float, distance_km: float, **setting: Any
) -> Intensity:
    """The median (g) and the dispersion of Sa, AvgSa or INp in an earthquake.

    They follow from a model of Sa and the correlation between periods, which makes the hazard of
    such a measure computable.

    Parameters
    ----------
    measure
        The measure's name, with its periods in seconds.
    magnitude, distance_km, **setting
        As in `Target.from_scenario`.
    """
    periods = periods_for(Measure.named(measure).at(()))
    target = Target.from_scenario(periods, magnitude=magnitude, distance_km=distance_km, **setting)
    for note in target.warnings:
        warnings.warn(note, FastfragWarning, stacklevel=2)
    return target.intensity(measure)


def _checked_periods(periods: ArrayLike) -> Floats:
    values = positive_floats(periods, "periods")
    within = _PERIODS[0] <= values.min() and values.max() <= _PERIODS[1] * (1 + 1e-9)
    if not within or values.size > _MOST_PERIODS or (np.diff(values) <= 0).any():
        raise InputError(
            f"a target has at most {_MOST_PERIODS} periods, rising from {_PERIODS[0]:g} to at most "
            f"{_PERIODS[1]:g} s; these run from {values[0]:g} to {values[-1]:g} s"
        )
    return values
