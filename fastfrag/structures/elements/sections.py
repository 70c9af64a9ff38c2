"""Fibre sections, and the rules that place them along a beam."""

import math
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from fastfrag.structures.materials import Elastic, Material
from fastfrag.structures.materials.base import Command
from fastfrag.structures.stored import stored_as


@stored_as("FibreSection")
class FibreSection:
    """Fibres of one material, at ``heights`` (m) from the centroid, with ``areas`` (m2)."""

    material: Material
    heights: tuple[float, ...]
    areas: tuple[float, ...]

    @property
    def modulus(self) -> float:
        """The material's ``stiffness``, or else steel's, which is good enough for a rigid arm."""
        return float(getattr(self.material, "stiffness", 200e9))

    @property
    def rigidity(self) -> float:
        """The flexural rigidity E I, before any fibre yields."""
        return self.modulus * sum(a * y**2 for a, y in zip(self.areas, self.heights, strict=True))

    def opensees(self, tag: int) -> list[Command]:
        """The commands that define it as the ``section`` with that tag."""
        pairs = zip(self.heights, self.areas, strict=True)
        fibres = [("fiber", float(y), 0.0, float(area), self.material) for y, area in pairs]
        return [("section", "Fiber", tag), *fibres]


@stored_as("Station")
class Station:
    """An integration point; its position and weight are fractions of the element's length."""

    position: float
    weight: float
    section: FibreSection


def gauss(section: FibreSection, count: int) -> tuple[Station, ...]:
    """Gauss-Legendre stations, the usual choice for a `DisplacementBeam`."""
    return _stations(*_gauss_rule(count), section)


def lobatto(section: FibreSection, count: int) -> tuple[Station, ...]:
    """Gauss-Lobatto stations, which include the ends, where a `ForceBeam` yields first."""
    return _stations(*_lobatto_rule(count), section)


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
    hinge: FibreSection, interior: FibreSection, start: float, end: float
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


def elastic_section(modulus: float, area: float, inertia: float) -> FibreSection:
    """Two elastic fibres with the given area and inertia."""
    radius = math.sqrt(inertia / area)
    return FibreSection(Elastic(modulus), (-radius, radius), (area / 2, area / 2))


def _stations(
    points: list[float], weights: list[float], section: FibreSection
) -> tuple[Station, ...]:
    # Rounded, so that a frame's hash does not depend on the last bit of an eigenvalue routine.
    return tuple(
        Station(round((point + 1) / 2, 13), round(weight / 2, 13), section)
        for point, weight in zip(points, weights, strict=True)
    )
