"""The deterioration of steel members: beams by Lignos and Krawinkler (2011), and columns by the
monotonic backbone of Lignos et al. (2019)."""

import math
from dataclasses import replace

from fastfrag.structures.materials import Backbone, Deteriorating
from fastfrag.structures.moment.members import Steel
from fastfrag.structures.shapes import Shape

#: A composite beam's inertia over its steel's.
COMPOSITE_INERTIA = 1.4
_DEPTH, _STRENGTH = 0.533, 355e6
#: A factor, and the powers of h / tw, bf / 2 tf, Lb / ry, the shear span over the depth, and the
#: depth and the yield stress over those above. The rows give the plastic rotation to the peak,
#: that from there to no strength, and the energy.
_REDUCED = (
    (0.19, -0.314, -0.100, -0.185, 0.113, -0.760, -0.070),
    (9.52, -0.513, -0.863, -0.108, 0, 0, -0.360),
    (585, -1.14, -0.632, -0.205, 0, 0, -0.391),
)
_DEEP = (
    (0.318, -0.550, -0.345, -0.023, 0.090, -0.330, -0.130),
    (7.50, -0.610, -0.710, -0.110, 0, -0.161, -0.320),
    (536, -1.26, -0.525, -0.130, 0, 0, -0.291),
)
_SHALLOW = (
    (0.0865, -0.360, -0.140, 0, 0.340, -0.721, -0.230),
    (5.63, -0.565, -0.800, 0, 0, -0.280, -0.430),
    (495, -1.34, -0.595, 0, 0, 0, -0.360),
)


def beam_law(
    shape: Shape, steel: Steel, length: float, moment: float, unbraced: float, reduced: bool
) -> Deteriorating:
    """The hinge law of a bare beam whose hinges are ``length`` apart and yield at ``moment``."""
    ratios = (
        shape.web_depth / shape.web,
        shape.width / (2 * shape.flange),
        unbraced / shape.least_radius,
        length / 2 / shape.depth,
        shape.depth / _DEPTH,
        steel.strength / _STRENGTH,
    )
    table = _REDUCED if reduced else _DEEP if shape.depth > _DEPTH else _SHALLOW
    plastic, softening, energy = (
        row[0] * math.prod(map(math.pow, ratios, row[1:])) for row in table
    )
    side = Backbone(moment, 1.1, plastic, softening, 0.4, 0.2)
    return Deteriorating(6 * steel.stiffness * shape.inertia / length, side, side, (energy,) * 3)


def with_slab(bare: Deteriorating) -> Deteriorating:
    """The hinge law of a composite beam, with sagging positive, as in Elkady's public models."""
    side = bare.positive
    sagging = Backbone(
        1.35 * side.strength, 1.3, 1.8 * side.plastic, 1.35 * side.softening, 0.3, 0.2, 1.15
    )
    hogging = Backbone(
        1.25 * side.strength, 1.05, 0.95 * side.plastic, 0.95 * side.softening, 0.2, 0.2
    )
    stiffness = COMPOSITE_INERTIA * bare.stiffness
    return replace(bare, stiffness=stiffness, positive=sagging, negative=hogging)


def column_law(shape: Shape, steel: Steel, length: float, gravity: float) -> Deteriorating:
    """The hinge law of a column under a constant ``gravity`` load (N), unbraced over its length."""
    web, slender = shape.web_depth / shape.web, length / shape.least_radius
    load = gravity / (shape.area * steel.strength)
    left = 1 - load
    interaction = 1 - load / 2 if load <= 0.2 else 9 / 8 * left
    moment = 1.15 * shape.plastic_modulus * steel.strength * interaction
    side = Backbone(
        moment,
        min(max(12.5 * web**-0.2 * slender**-0.4 * left**0.4, 1.001), 1.3),
        min(294 * web**-1.7 * slender**-0.7 * left**1.6, 0.2),
        min(90 * web**-0.8 * slender**-0.8 * left**2.5, 0.3),
        0.5 - 0.4 * load,
        0.15,
    )
    light = 25_500 * web**-2.14 * slender**-0.53 * left**4.92
    heavy = 268_000 * web**-2.3 * slender**-1.3 * left**1.19
    energy = min(light if load <= 0.35 else heavy, 3.0)
    stiffness = 6 * steel.stiffness * shape.inertia / length
    return Deteriorating(stiffness, side, side, (energy, 0.9 * energy, 0.9 * energy))
