"""A concrete member's flexure by Haselton et al. (2016), and its shear by Elwood (2004).

``axial`` is the gravity compression in N.
"""

import math
from dataclasses import asdict

from fastfrag.structures.infilled.layout import ConcreteSection, InfilledLayout
from fastfrag.structures.materials import Backbone, BrittleShearLimit, Deteriorating, ShearLimit

_PEAK = 1.13
_ULTIMATE = 0.4  # a rotation beyond any that an analysis reaches
_CRACK = math.tan(math.radians(65))
_LEAST_SLIDE = 0.005  # the drift from a shear failure to the axial one


def _load_ratio(layout: InfilledLayout, section: ConcreteSection, axial: float) -> float:
    return axial / (section.width * section.depth * layout.concrete_strength)


def _tie_ratio(section: ConcreteSection) -> float:
    return section.ties / (section.spacing * section.width)


def rigidity(layout: InfilledLayout, section: ConcreteSection, axial: float) -> float:
    """The secant E I to yield."""
    share = min(max(0.75 * (0.1 + _load_ratio(layout, section, axial)) ** 0.8, 0.2), 0.6)
    return float(share * layout.modulus * section.width * section.depth**3 / 12)


def yield_moment(
    layout: InfilledLayout, section: ConcreteSection, axial: float, sagging: bool
) -> float:
    """By Panagiotakos and Fardis (2001): where the steel yields or the concrete softens."""
    depth, concrete, steel = section.depth - section.cover, layout.modulus, layout.steel_modulus
    faces = section.bottom, section.top or section.bottom
    pulled, pressed, web = (
        x / (section.width * depth) for x in (*faces[:: 1 if sagging else -1], section.middle)
    )
    q, n, stress = section.cover / depth, steel / concrete, axial / (section.width * depth)
    bars, levered = pulled + pressed + web, pulled + pressed * q + 0.5 * web * (1 + q)

    def neutral_axis(a: float, b: float) -> float:
        return math.sqrt(n**2 * a**2 + 2 * n * b) - n * a

    of_steel = neutral_axis(
        bars + stress / layout.steel_strength, levered + stress / layout.steel_strength
    )
    of_concrete = neutral_axis(bars - stress / (1.8 * n * layout.concrete_strength), levered)
    curvature, k = min(
        (layout.steel_strength / (steel * (1 - of_steel) * depth), of_steel),
        (1.8 * layout.concrete_strength / (concrete * of_concrete * depth), of_concrete),
    )
    block = concrete * k**2 / 2 * (0.5 * (1 + q) - k / 3)
    reinforced = steel / 2 * (1 - q) * ((1 - k) * pulled + (k - q) * pressed + web * (1 - q) / 6)
    return section.width * depth**3 * curvature * (block + reinforced)


def flexure(
    layout: InfilledLayout, section: ConcreteSection, axial: float, length: float
) -> Deteriorating:
    """End moment against chord rotation. Positive puts the bottom in tension."""
    load, confined = _load_ratio(layout, section, axial), 0.02 + 40 * _tie_ratio(section)
    buckling = section.spacing / section.bar_diameter * math.sqrt(layout.steel_strength / 1e8)
    plastic = 0.12 * (1 + 0.55 * layout.bar_slip) * 0.16**load * confined**0.43
    plastic *= 0.54 ** (layout.concrete_strength / 1e8) * 0.66 ** (0.1 * buckling)
    plastic *= 2.27 ** (10 * section.bars / (section.width * section.depth))
    softening = min(0.76 * 0.031**load * confined**1.02, 0.1)
    positive, negative = (
        Backbone(
            yield_moment(layout, section, axial, sagging),
            _PEAK,
            plastic,
            softening,
            layout.hinge_residual,
            _ULTIMATE,
        )
        for sagging in (True, False)
    )
    energy = layout.hinge_energy * 30 * 0.3**load * plastic
    stiffness = 6 * rigidity(layout, section, axial) / length
    return Deteriorating(stiffness, positive, negative, (energy, energy, 0.0), peak_oriented=True)


def shear_strength(
    layout: InfilledLayout, section: ConcreteSection, axial: float, length: float
) -> float:
    """By Sezen and Moehle (2004), before the column has yielded."""
    depth, area = section.depth - section.cover, section.width * section.depth
    cracking, span = 500 * math.sqrt(layout.concrete_strength), min(max(length / 2 / depth, 2), 4)
    concrete = cracking / span * math.sqrt(1 + axial / (cracking * area)) * 0.8 * area
    return concrete + section.ties * layout.steel_strength * depth / section.spacing


def _unit_shear(layout: InfilledLayout, section: ConcreteSection) -> float:
    area = section.width * (section.depth - section.cover)
    return 41.5e3 * math.sqrt(layout.concrete_strength) * area


def _yield_shear(
    layout: InfilledLayout, section: ConcreteSection, axial: float, length: float
) -> float:
    return sum(yield_moment(layout, section, axial, way) for way in (True, False)) / length


def _greatest_shear(
    layout: InfilledLayout, section: ConcreteSection, axial: float, length: float
) -> float:
    column = layout, section, axial, length
    return min(_yield_shear(*column), shear_strength(*column))


def _shear_stiffness(layout: InfilledLayout, section: ConcreteSection, length: float) -> float:
    area = section.width * section.depth
    return layout.modulus / 2.4 * area / 1.2 / length


def _elwood_drift(
    layout: InfilledLayout, section: ConcreteSection, axial: float, length: float
) -> float:
    """The drift at which a column that has yielded fails in shear."""
    stress = _greatest_shear(layout, section, axial, length) / _unit_shear(layout, section)
    drift = 0.03 + 4 * _tie_ratio(section) - stress - _load_ratio(layout, section, axial) / 40
    return max(drift, 0.01)


def _drift_at_shear_strength(
    layout: InfilledLayout, section: ConcreteSection, axial: float, length: float
) -> float:
    """The drift between rigid beams, which is the least; infinite if the hinges soften first."""
    column = layout, section, axial, length
    strength, yielding, law = shear_strength(*column), _yield_shear(*column), flexure(*column)
    if strength >= _PEAK * yielding:
        return math.inf
    bending = min(strength, yielding) * length / 2 / law.stiffness
    hardening = max(strength / yielding - 1, 0.0) / (_PEAK - 1) * law.positive.plastic
    return bending + hardening + strength / _shear_stiffness(layout, section, length) / length


def shear_drift(
    layout: InfilledLayout, section: ConcreteSection, axial: float, length: float
) -> float:
    """The drift of a shear failure: at the shear strength or at Elwood's, whichever comes first."""
    column = layout, section, axial, length
    return min(_drift_at_shear_strength(*column), _elwood_drift(*column))


def shear_law(
    layout: InfilledLayout,
    section: ConcreteSection,
    axial: float,
    length: float,
    column: int,
    ends: tuple[int, int],
) -> ShearLimit:
    """The strength falls from the drift of a shear failure, to zero at that of an axial one."""
    area, strength = section.width * section.depth, shear_strength(layout, section, axial, length)
    unit, shear = _unit_shear(layout, section), _greatest_shear(layout, section, axial, length)
    tied = (
        section.ties * layout.steel_strength * (section.depth - 2 * section.cover) / section.spacing
    )
    last = 0.04 * (1 + _CRACK**2) / (_CRACK + axial / (tied * _CRACK)) if tied else 0.0
    failure = shear_drift(layout, section, axial, length)
    slide = max(last - failure, _LEAST_SLIDE) * length
    # The spring also takes up what the column gives back as it unloads.
    softening = 1 / (slide / shear + length**3 / (12 * rigidity(layout, section, axial)))
    law = ShearLimit(
        _shear_stiffness(layout, section, length),
        strength,
        softening,
        layout.hinge_residual * shear,
        _tie_ratio(section),
        area * layout.concrete_strength,
        unit,
        column,
        ends,
    )
    if failure < _elwood_drift(layout, section, axial, length):
        return BrittleShearLimit(**asdict(law), axial=axial)
    return law
