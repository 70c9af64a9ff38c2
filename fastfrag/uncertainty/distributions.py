"""Distributions, each as an increasing function of one standard normal variable."""

import math
import re
from abc import abstractmethod
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    model_validator,
)
from scipy.special import ndtr, ndtri

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.schema import Number, Positive, Spec, by_kind, error_at, worded
from fastfrag.units import quantity as read_quantity


class Distribution(Spec):
    """A continuous distribution, truncated to ``lower`` and ``upper`` where they are given."""

    distribution: str
    lower: Number | None = None
    upper: Number | None = None

    @abstractmethod
    def _value(self, z: Floats) -> Floats:
        """The value at each standard normal ``z``, before truncation."""

    @abstractmethod
    def _normal(self, value: float) -> float:
        """The inverse of `_value`; infinite outside the support."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise error_at("upper", f"must be above lower ({self.lower:g}); it is {self.upper:g}")
        if not self.reaches(-math.inf, math.inf):
            raise ValueError("its bounds leave it no probability")
        return self

    def _bounds(self, lower: float, upper: float) -> tuple[float, float]:
        lower = lower if self.lower is None else max(lower, self.lower)
        upper = upper if self.upper is None else min(upper, self.upper)
        return self._normal(lower), self._normal(upper)

    def reaches(self, lower: float, upper: float) -> bool:
        """Whether the distribution has any probability between the two values."""
        a, b = self._bounds(lower, upper)
        return bool(ndtr(b) - ndtr(a) > 1e-12)

    def from_normal(self, z: Floats, lower: float = -math.inf, upper: float = math.inf) -> Floats:
        """Map standard normals to values, truncated further to ``lower`` and ``upper``."""
        a, b = self._bounds(lower, upper)
        if math.isinf(a) and math.isinf(b):
            return self._value(z)
        mass = ndtr(b) - ndtr(a)
        # Each tail is computed from its own end, where the probabilities keep their digits.
        below, above = ndtr(a) + mass * ndtr(z), ndtr(-b) + mass * ndtr(-z)
        return self._value(np.clip(np.where(below < above, ndtri(below), -ndtri(above)), a, b))


class Normal(Distribution):
    """A normal distribution."""

    distribution: Literal["normal"] = "normal"
    mean: Number
    std: Positive

    def _value(self, z: Floats) -> Floats:
        return self.mean + self.std * z

    def _normal(self, value: float) -> float:
        return (value - self.mean) / self.std


class Lognormal(Distribution):
    """A lognormal distribution; ``beta`` is the standard deviation of the natural logarithm."""

    distribution: Literal["lognormal"] = "lognormal"
    median: Positive
    beta: Positive

    def _value(self, z: Floats) -> Floats:
        return self.median * np.exp(self.beta * z)

    def _normal(self, value: float) -> float:
        return math.log(value / self.median) / self.beta if value > 0 else -math.inf


class Uniform(Distribution):
    """A uniform distribution."""

    distribution: Literal["uniform"] = "uniform"
    lower: Number
    upper: Number

    def _value(self, z: Floats) -> Floats:
        return np.asarray(self.lower + (self.upper - self.lower) * ndtr(z))

    def _normal(self, value: float) -> float:
        return float(ndtri(min(max((value - self.lower) / (self.upper - self.lower), 0.0), 1.0)))


class GutenbergRichter(Distribution):
    """Magnitudes whose rate falls as ``10^(-b M)`` between two bounds.

    The density is equation (8) of Sonwani et al. (2021), whose ``b_M`` is ``b ln 10``.
    """

    distribution: Literal["gutenberg-richter"] = "gutenberg-richter"
    lower: Number
    upper: Number
    b: Positive = 1.0

    def _value(self, z: Floats) -> Floats:
        last = 10 ** (-self.b * (self.upper - self.lower))
        magnitude = self.lower - np.log10(last + (1 - last) * ndtr(-z)) / self.b
        return np.asarray(np.clip(magnitude, self.lower, self.upper))

    def _normal(self, value: float) -> float:
        last = 10 ** (-self.b * (self.upper - self.lower))
        rate = 10 ** (-self.b * (min(max(value, self.lower), self.upper) - self.lower))
        return -float(ndtri((rate - last) / (1 - last)))


class Empirical(Distribution):
    """Observed ``values``, each in the middle of an equal share, and a straight line between."""

    distribution: Literal["empirical"] = "empirical"
    values: Annotated[tuple[Number, ...], Field(min_length=2)]

    def _shares(self) -> Floats:
        return (np.arange(len(self.values)) + 0.5) / len(self.values)

    def _value(self, z: Floats) -> Floats:
        return np.asarray(np.interp(ndtr(z), self._shares(), np.sort(self.values)))

    def _normal(self, value: float) -> float:
        return float(ndtri(np.interp(value, np.sort(self.values), self._shares(), 0.0, 1.0)))


_KINDS: dict[str, type[Distribution]] = {
    "normal": Normal,
    "lognormal": Lognormal,
    "uniform": Uniform,
    "empirical": Empirical,
    "gutenberg-richter": GutenbergRichter,
}


_WITH_UNITS = ("lower", "upper", "mean", "median", "std", "values")
# No two parameters of a real distribution are further apart than this many powers of ten.
_MOST_DECADES = 2.7


def _refuse_forgotten_units(written: dict[str, Any], read: dict[str, Any], unit: str) -> None:
    """Refuse a bare number that fits only in the unit of another parameter: 35 by "350 MPa"."""
    for other, text in written.items():
        if not isinstance(text, str):
            continue
        amount = re.match(r" *(\d+\.?\d*(?:[eE][-+]?\d+)?)", text)
        if amount is None or float(amount[1]) == 0 or read[other] <= 0:
            continue
        for key, bare in written.items():
            if not isinstance(bare, int | float) or not 0 < bare < math.inf:
                continue
            as_read, as_meant = (
                abs(math.log10(bare) - math.log10(x)) for x in (read[other], float(amount[1]))
            )
            if as_read > _MOST_DECADES and as_meant < min(as_read - 1, 2):
                taken = f"in {unit}" if unit else "a ratio"
                raise error_at(
                    key,
                    f"{bare:g} has no unit, so it is {taken}, while {other} is {text!r}; give "
                    "both their units",
                )


def _in_unit(table: Mapping[str, Any], unit: str) -> dict[str, Any]:
    """Convert a distribution's parameters, and put a coefficient of variation in their terms."""

    def converted(entry: Any) -> Any:
        if isinstance(entry, list | tuple):
            return list(map(converted, entry))
        return read_quantity(entry, unit) if isinstance(entry, str) else entry

    found = {str(key).lower(): entry for key, entry in table.items()}
    written = {key: found[key] for key in _WITH_UNITS if key in found}
    for key in found.keys() & {*_WITH_UNITS, "cov"}:
        try:
            found[key] = _parse(found[key]) if key == "cov" else converted(found[key])
        except ValueError as error:
            raise error_at(key, str(error)) from None
    _refuse_forgotten_units(written, found, unit)
    kind, cov, mean = str(found.get("distribution")).lower(), found.get("cov"), found.get("mean")
    if isinstance(cov, float) and not found.keys() & {"std", "beta"}:
        if kind == "normal" and isinstance(mean, int | float):
            found["std"] = found.pop("cov") * abs(mean)
        elif kind == "lognormal" and cov > 0:
            found["beta"] = math.sqrt(math.log1p(found.pop("cov") ** 2))
    beta = found.get("beta")
    numbers = isinstance(mean, int | float) and isinstance(beta, int | float) and abs(beta) < 10
    if kind == "lognormal" and numbers and "median" not in found:
        found["median"] = found.pop("mean") * math.exp(-0.5 * found["beta"] ** 2)
    return found


def uncertain_in(unit: str) -> BeforeValidator:
    """A validator that lets an `Uncertain` value, or its parameters, be text such as ``"7 mi"``."""

    def converted(value: Any) -> Any:
        if isinstance(value, dict):
            return _in_unit(value, unit)
        return read_quantity(value, unit) if isinstance(value, str) else value

    return BeforeValidator(converted)


def distribution_of(table: Mapping[str, Any], unit: str, place: str) -> Distribution:
    """Read a distribution of a quantity in ``unit``. An error names ``place``."""
    if not isinstance(table, Mapping):
        raise InputError(f"{place}: must be a table with the key 'distribution', not {table!r}")
    try:
        return by_kind(_in_unit(table, unit), "distribution", _KINDS)
    except ValidationError as error:
        raise InputError(f"{place}.{worded(error)}" if place else worded(error)) from None


def _parse(value: Any) -> "float | Distribution":
    if isinstance(value, str):
        return read_quantity(value, "")
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    if not isinstance(value, dict | Distribution):
        raise ValueError(f"must be a finite number or a distribution, not {value!r}")
    table = _in_unit(value, "") if isinstance(value, dict) else value
    return by_kind(table, "distribution", _KINDS)


def _dump(value: "float | Distribution") -> Any:
    return value.model_dump(exclude_none=True) if isinstance(value, Distribution) else value


#: A study's value that may be a number or a distribution.
Uncertain = Annotated[float | Distribution, PlainValidator(_parse), PlainSerializer(_dump)]


def draw(
    quantity: float | Distribution, z: Floats, lower: float = -math.inf, upper: float = math.inf
) -> Floats:
    """The quantity's value at each standard normal. A distribution is truncated to the bounds."""
    if isinstance(quantity, Distribution):
        return quantity.from_normal(z, lower, upper)
    return np.full(z.shape, quantity)
