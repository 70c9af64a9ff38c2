"""A member's resistances by EN 1993-1-1:2005, for sections that can reach their plastic moment."""

import math
from functools import lru_cache

from fastfrag.structures.shapes import SHEAR_RATIO, Shape

_IMPERFECTIONS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}


def section_class(shape: Shape, strength: float, axial_ratio: float = 0.0) -> int:
    """The class by table 5.2, under bending and a compression of ``axial_ratio``.

    Class 4 is given as 3.
    """
    shape, epsilon = shape.upright or shape, math.sqrt(235e6 / strength)
    webs = shape.web_depth * shape.web * (2 if shape.hollow else 1)
    compressed = min(0.5 + 0.5 * axial_ratio * shape.area / webs, 1.0)
    if shape.hollow:
        flange, limits = (shape.width - 3 * shape.web) / shape.flange, (33, 38)
    else:
        flange, limits = ((shape.width - shape.web) / 2 - shape.radius) / shape.flange, (9, 10)
    web = shape.web_depth / shape.web * (13 * compressed - 1)
    for number, flange_limit, web_limit in zip((1, 2), limits, (396, 456), strict=True):
        if flange <= flange_limit * epsilon and web <= web_limit * epsilon:
            return number
    return 3


def web_share(shape: Shape) -> float:
    """The ``a`` of (6.36), with which an axial force reduces the plastic moment."""
    shape = shape.upright or shape
    return min(1 - 2 * shape.width * shape.flange / shape.area, 0.5)


def shear_area(shape: Shape) -> float:
    """The shear area of a rolled I shape, along its web."""
    return shape.area - (2 * shape.width - shape.web - 2 * shape.radius) * shape.flange


def buckling_factor(slenderness: float, curve: str) -> float:
    """The chi of (6.49)."""
    phi = 0.5 * (1 + _IMPERFECTIONS[curve] * (slenderness - 0.2) + slenderness**2)
    return min(1 / (phi + math.sqrt(phi**2 - slenderness**2)), 1.0)


def _curves(shape: Shape, strength: float) -> tuple[str, str]:
    """The buckling curves of table 6.2, in the plane and out of it. Tubes are cold-formed."""
    if shape.upright is not None:
        strong, weak = _curves(shape.upright, strength)
        return weak, strong
    if shape.hollow:
        return "c", "c"
    if shape.radius == 0:
        return ("b", "c") if shape.flange <= 0.04 else ("c", "d")
    if shape.flange > 0.1:
        return ("c", "c") if strength >= 460e6 else ("d", "d")
    if shape.depth > 1.2 * shape.width and shape.flange <= 0.04:
        return ("a0", "a0") if strength >= 460e6 else ("a", "b")
    return ("a", "a") if strength >= 460e6 else ("b", "c")


def critical_moment(shape: Shape, length: float, modulus: float) -> float:
    """The moment at which a uniformly bent I shape between fork supports twists."""
    euler = math.pi**2 * modulus * shape.cross_inertia / length**2
    twisting = SHEAR_RATIO * modulus * shape.torsion_constant / euler
    return euler * math.sqrt(shape.warping_constant / shape.cross_inertia + twisting)


@lru_cache(maxsize=4096)
def stability_constants(
    shape: Shape, length: float, modulus: float, strength: float, nominal: float, factor: float = 1
) -> tuple[float, ...]:
    """The constants of a stability probe, for equations (29) and (30) of Bosco et al. (2023).

    The ``nominal`` yield stress picks the buckling curves, and the resistances are divided by the
    partial ``factor``. Twisting follows the general case of 6.3.2.2; only a strong-axis I can
    twist.
    """
    squash, moment = shape.area * strength, shape.plastic_modulus * strength
    within, across = (
        length / math.pi * math.sqrt(squash / (modulus * inertia))
        for inertia in (shape.inertia, shape.cross_inertia)
    )
    first, second = map(buckling_factor, (within, across), _curves(shape, nominal))
    growth = min(within - 0.2, 0.8) if shape.upright is None else min(2 * within - 0.6, 1.4)
    twisting = moment / critical_moment(shape, length, modulus) if shape.is_strong_axis_i else 0.0
    stocky, deep = ("c", "d") if shape.radius == 0 else ("a", "b")  # welded, or rolled
    curve = deep if shape.depth > 2 * shape.width else stocky
    resistances = (value / factor for value in (first * squash, second * squash, moment))
    return *resistances, growth, across, twisting, _IMPERFECTIONS[curve]
