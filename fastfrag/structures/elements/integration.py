"""The rules that place sections along a beam."""

import math
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from fastfrag.structures.elements.sections import Section
from fastfrag.structures.stored import stored_as


@stored_as("Station")
class Station:
    """An integration point; its position and weight are fractions of the element's length."""

    position: float
    weight: float
    section: Section


def gauss(section: Section, count: int) -> tuple[Station, ...]:
    """Gauss-Legendre stations, the usual choice for a `DisplacementBeam`."""
    return _stations(*_gauss_rule(count), section)


def lobatto(section: Section, count: int) -> tuple[Station, ...]:
    """Gauss-Lobatto stations, which include the ends, where a `ForceBeam` yields first."""
    return _stations(*_lobatto_rule(count), section)


def trapezoidal(section: Section, count: int) -> tuple[Station, ...]:
    """Evenly spaced stations, which include the ends. They are exact only for a straight line."""
    weights = [1 / (count - 1), *[2 / (count - 1)] * (count - 2), 1 / (count - 1)]
    return _stations(np.linspace(-1, 1, count).tolist(), weights, section)


@cache
def _gauss_rule(count: int) -> tuple[list[float], list[float]]:
    points, weights = legendre.leggauss(count)
    return points.tolist(), weights.tolist()


@cache
def _lobatto_rule(count: int) -> tuple[list[float], list[float]]:
    polynomial = legendre.Legendre.basis(count - 1)
    points = np.array([-1.0, *np.sort(polynomial.deriv().roots().real), 1.0])
    return points.tolist(), (2 / (count * (count - 1) * polynomial(points) ** 2)).tolist()


def plastic_hinges(
    hinge: Section, interior: Section, start: float, end: float
) -> tuple[Station, ...]:
    """Scott and Fenves's (2006) modified Gauss-Radau stations, for a `ForceBeam`.

    The hinges are ``start`` and ``end`` of the element's length, and only the two end stations
    have the section ``hinge``. An elastic member is integrated exactly.
    """
    middle, half = 0.5 + 2 * (start - end), 0.5 - 2 * (start + end)
    reach = half / math.sqrt(3)
    return (
        Station(0.0, start, hinge),
        Station(8 / 3 * start, 3 * start, interior),
        Station(middle - reach, half, interior),
        Station(middle + reach, half, interior),
        Station(1 - 8 / 3 * end, 3 * end, interior),
        Station(1.0, end, hinge),
    )


def endpoint_hinges(
    hinge: Section, interior: Section, start: float, end: float
) -> tuple[Station, ...]:
    """A station at each end that weighs as its hinge is long, and two Gauss stations between.

    The arguments are those of `plastic_hinges`. An elastic member comes out too flexible.
    """
    middle, half = 0.5 * (1 + start - end), 0.5 * (1 - start - end)
    reach = half / math.sqrt(3)
    return (
        Station(0.0, start, hinge),
        Station(middle - reach, half, interior),
        Station(middle + reach, half, interior),
        Station(1.0, end, hinge),
    )


def _stations(points: list[float], weights: list[float], section: Section) -> tuple[Station, ...]:
    # Rounded, so that a frame's hash does not depend on the last bit of an eigenvalue routine.
    return tuple(
        Station(round((point + 1) / 2, 13), round(weight / 2, 13), section)
        for point, weight in zip(points, weights, strict=True)
    )
