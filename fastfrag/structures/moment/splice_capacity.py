"""The flange stress at which a partly welded column splice fractures.

These are equations (8) to (14) and tables 2 and 3 of Song, Galasso and Kanvinde (2020), after
Stillmaker et al. (2016). The coefficients are those of an edge crack between unequal flanges.
"""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, issuing_warnings
from fastfrag.schema import Metres, Number, Pascals, Spec, Whole, error_at, in_unit
from fastfrag.structures.shapes import shape_named
from fastfrag.uncertainty.hypercube import hypercube
from fastfrag.uncertainty.vectors import generator

_F1, _F2 = (4.31, 0.247, 1.12), (4.25, 0.390, 1.0)
_G1_SLOPE, _G1_START = (1.34e-6, -4.13e-4, 0.0161, 0.0), (-6.91e-7, 2.25e-4, -6.00e-3, 1.0)
_G2 = (2.48e-4, -0.0697, 3.46)
#: Bias and c.o.v.: both flanges, the crack, the toughness (lognormal), the error of (9), the
#: simulations over the formula, and the tests over the simulations.
_BIASES = np.array([1.01, 1.01, 1.01, 1.0, 1.0, 1.02, 1.1475])
_COVS = np.array([0.01, 0.01, 0.03, 0.07, 0.11, 0.123, 0.065])
_PENETRATIONS = (0.4, 0.6)  # those of the splices that the paper describes
_Thickness = Annotated[Metres, Field(ge=0.003, le=0.3)]


class Splice(Spec):
    """The ``upper`` and ``lower`` flange, each as a thickness or as its section's name."""

    upper: _Thickness
    lower: _Thickness
    penetration: Annotated[Number, Field(ge=0.1, le=0.95)] = 0.5
    toughness: Annotated[float, in_unit("J"), Field(ge=1, le=100)] = 13.6
    elastic_modulus: Annotated[Pascals, Field(ge=1e11, le=3e11)] = 200e9
    crack: Literal["edge", "centre"] = "edge"
    samples: Annotated[Whole, Field(ge=10, le=1_000_000)] = 1000

    @model_validator(mode="before")
    @classmethod
    def _flanges_of_sections(cls, data: Any) -> Any:
        def read(key: Any, value: Any) -> Any:
            if str(key).lower() not in ("upper", "lower") or not str(value)[:1].isalpha():
                return value
            try:
                shape = shape_named(str(value))
            except InputError as error:
                raise error_at(key, str(error)) from None
            return (shape.upright or shape).flange

        return {k: read(k, v) for k, v in data.items()} if isinstance(data, dict) else data

    @model_validator(mode="after")
    def _tapers(self) -> Self:
        if self.upper > self.lower * (1 + 1e-9):
            raise error_at("upper", "is the thicker flange; the formula has the thinner one on top")
        return self

    def stress(self, factors: Floats) -> Floats:
        """The capacity in MPa, for each row of factors on the seven variables."""
        upper, lower, crack, toughness, correlation, simulated, tested = factors.T
        upper, lower = self.upper * upper, self.lower * lower
        crack = (1 - self.penetration) * self.upper * crack
        xi, eta = upper / lower, crack / lower
        # Equation (9), the critical stress intensity factor.
        k = correlation * np.sqrt(0.979e-9 * self.toughness * toughness * self.elastic_modulus)
        shape = np.polyval(_F1, eta) * np.polyval(_F2, xi - 1)  # equations (10) and (11)
        shape *= np.polyval(_G1_SLOPE, k) * eta + np.polyval(_G1_START, k)  # equation (12)
        shape *= np.polyval(_G2, k) * (xi - 1) ** 2 + 1  # equation (13)
        gamma = 2.0 if self.crack == "edge" else 1.0
        # Equation (8).
        estimate = k / np.sqrt(np.pi * eta / (2 * xi) * upper) / (xi * math.sqrt(gamma) * shape)
        return np.asarray(simulated * tested * estimate)  # equation (14)

    def capacity(self, seed: int) -> "SpliceCapacity":
        """The capacity at the nominal values, and for a Latin hypercube of the variables."""
        z = hypercube(self.samples, np.eye(len(_COVS)), generator(seed, "splice"))
        factors, beta = _BIASES * (1 + _COVS * z), math.sqrt(math.log1p(_COVS[3] ** 2))
        factors[:, 3] = np.exp(beta * z[:, 3] - beta**2 / 2)
        nominal, drawn = float(self.stress(np.ones((1, z.shape[1])))[0]), self.stress(factors)
        if not min(nominal, drawn.min()) > 0:
            raise InputError("the formula gives no positive capacity for so unusual a splice")
        mean, warnings = float(drawn.mean()), self._extrapolation_warnings()
        return SpliceCapacity(nominal, mean, float(drawn.std() / mean), drawn, warnings)

    def _extrapolation_warnings(self) -> list[str]:
        beyond = []
        if self.crack != "edge":
            beyond.append("a crack in the flange's centre")
        if self.upper > 0.98 * self.lower:
            beyond.append("equal flanges")
        if not _PENETRATIONS[0] <= self.penetration <= _PENETRATIONS[1]:
            beyond.append(f"a penetration of {self.penetration:.0%}")
        if self.upper < 0.6 * self.lower:
            beyond.append(f"flanges in the ratio {self.upper / self.lower:.2f}")
        if self.toughness > 27:
            beyond.append(f"a toughness of {self.toughness:g} J")
        return [
            f"the splice's capacity is extrapolated to {case}; its coefficients are for an edge "
            "crack through about half of the thinner of two unequal, brittle flanges"
            for case in beyond
        ]


@dataclass(frozen=True, eq=False)
class SpliceCapacity:
    """The tension in the upper flange at fracture, in MPa.

    Attributes
    ----------
    nominal_mpa
        The capacity by the formula alone. The samples also have the formula's bias against tests,
        which raises them.
    mean_mpa, cov
        The samples' mean and coefficient of variation.
    samples_mpa
        The sampled capacities.
    warnings
        A warning for each way in which the splice lies outside the formula's range.
    """

    nominal_mpa: float
    mean_mpa: float
    cov: float
    samples_mpa: Floats
    warnings: list[str]


@issuing_warnings
def splice_capacity(
    upper: float | str, lower: float | str, *, seed: int = 0, **options: Any
) -> SpliceCapacity:
    """Find the fracture capacity of a welded column splice with partial penetration.

    Parameters
    ----------
    upper, lower
        Each flange's thickness, in m or as text with its unit, or its section's name.
    seed
        The seed of the samples.
    options
        ``penetration`` (0.5 of the upper flange), the Charpy ``toughness`` (13.6 J),
        ``elastic_modulus``, ``crack`` (``edge``) and ``samples`` (1,000).

    Returns
    -------
    SpliceCapacity
        The nominal capacity and its distribution, in MPa.

    Examples
    --------
    >>> found = splice_capacity("W14x257", "W14x342")
    >>> round(found.nominal_mpa, 1), round(found.mean_mpa)
    (97.4, 113)
    """
    return Splice.parse({"upper": upper, "lower": lower, **options}).capacity(seed)
