"""The OpenSees material that follows each law."""

from typing import Any, assert_never

from fastfrag.structures.materials import (
    STRUT_TENSION,
    Bilinear,
    BrittleShearLimit,
    Deteriorating,
    Elastic,
    Material,
    MenegottoPinto,
    Multilinear,
    OpenSeesMaterial,
    Pinching,
    ShearLimit,
)

_TIE_BREAK = -1e-12  # for a uForce of zero
_PRESSED = 1.1e-4  # of a strut's yield strain; Pinching4 leaves its first state at 1e-4
_WRAPPED = 1_000_000  # added to a tag, for a material that lies inside another
_NEVER = 1e6  # an energy that is never dissipated


def define(ops: Any, tag: int, material: Material) -> None:
    """Make it the ``uniaxialMaterial`` with that tag."""
    name, *values = _command(material)
    numbers = [float(value) for value in values]
    if isinstance(material, Pinching) and material.unloads_to_zero:
        # Stretched before it is ever pressed, Pinching4 leaves its tensile branch in a way that
        # carries compression at a positive strain. So it starts just inside its compressive one.
        ops.uniaxialMaterial(name, tag + _WRAPPED, *numbers, "energy")
        start = -_PRESSED * material.points[0][0]
        ops.uniaxialMaterial("InitStrainMaterial", tag, tag + _WRAPPED, float(start))
    elif isinstance(material, Pinching):
        ops.uniaxialMaterial(name, tag, *numbers, "energy")
    elif isinstance(material, ShearLimit):
        if isinstance(material, BrittleShearLimit):
            _capped_shear_curve(ops, tag, material)
        else:
            _shear_curve(ops, tag, material)
        ops.uniaxialMaterial(name, tag, *numbers, tag, 2, 0)
    else:
        ops.uniaxialMaterial(name, tag, *numbers)


def _command(material: Material) -> tuple[Any, ...]:
    match material:
        case Elastic():
            return "Elastic", material.stiffness
        case Bilinear():
            return "Steel01", material.strength, material.stiffness, material.hardening
        case MenegottoPinto():
            corners = material.r0, material.cr1, material.cr2
            return "Steel02", material.strength, material.stiffness, material.hardening, *corners
        case Multilinear():
            return "MultiLinear", *(value for point in material.points for value in point)
        case Deteriorating():
            return _hinge(material)
        case Pinching():
            sides = ((STRUT_TENSION, 1.0), (-1.0, -1.0))
            points = [x for a, b in sides for d, f in material.points for x in (a * f, b * d)]
            return "Pinching4", *points, *_pinching_ratios(material) * 2, *material.damage
        case ShearLimit():
            reach = material.strength / material.stiffness
            side = [
                x
                for f, d in ((1.0, 1), (1.01, 20), (1.02, 2000))
                for x in (f * material.strength, d * reach)
            ]
            return "LimitState", *side, *(-x for x in side), 0.5, 0.4, 0.0, 0.0, 0.0
        case OpenSeesMaterial():
            return material.name, *material.arguments
        case _:
            assert_never(material)


def _pinching_ratios(law: Pinching) -> tuple[float, float, float]:
    """Below yield and with a uForce of zero, Pinching4 reloads on exactly its elastic slope.

    It then asks whether that slope exceeds the elastic one, and rounding decides. If so, it takes
    a straight line from the stretched point to the yield point. A uForce just under zero breaks
    the tie. The soft tensile side magnifies it about 1e8 times, so -1e-8 would spoil small cycles.
    """
    if law.unloads_to_zero:
        return law.pinching[0], law.pinching[1], _TIE_BREAK
    return law.pinching


def _hinge(law: Deteriorating) -> tuple[Any, ...]:
    sides = [
        x
        for s in (law.positive, law.negative)
        for x in (s.plastic, s.softening, s.ultimate, s.strength, s.peak, s.residual)
    ]
    strength, softening, unloading = (energy or _NEVER for energy in law.energies)
    if law.peak_oriented:
        return (
            "IMKPeakOriented",
            law.stiffness,
            *sides,
            strength,
            softening,
            _NEVER,
            unloading,
            *[1] * 6,
        )
    return "IMKBilin", law.stiffness, *sides, strength, softening, unloading, *[1] * 5


def _shear_curve(ops: Any, tag: int, law: ShearLimit) -> None:
    """OpenSees's formula is in kips, inches and psi. A section of width 1 and strength 1,000 with
    these two depths makes it hold in any units."""
    section = law.tie_ratio, 1000.0, 1.0, law.squash_load, law.unit_shear / (0.5 * 1000**0.5)
    foot, head = (node + 1 for node in law.ends)
    after = 1.0, -law.softening, law.residual
    ops.limitCurve(
        "Shear", tag, law.column + 1, *map(float, (*section, *after)), 2, 0, foot, head, 1, 2, 0.0
    )


def _capped_shear_curve(ops: Any, tag: int, law: BrittleShearLimit) -> None:
    """The shear at failure against the drift: the strength, and then Elwood's line down to zero."""
    corner = law.drift_capacity(law.strength)
    end = max(law.drift_capacity(0.0), 1.001 * corner)
    points = 0.0, law.strength, corner, law.strength, end, 0.0
    foot, head = (node + 1 for node in law.ends)
    numbers = map(float, (*points, -law.softening, law.residual))
    ops.limitCurve("ThreePoint", tag, law.column + 1, *numbers, 2, 0, foot, head, 1, 2)
