"""The OpenSees material that follows each law."""

from typing import Any, assert_never

from fastfrag.structures.materials import (
    Bilinear,
    Deteriorating,
    Elastic,
    Material,
    MenegottoPinto,
    Multilinear,
    OpenSeesMaterial,
    Pinching,
    ShearLimit,
)

_NO_TENSION = 1e-4  # of a strut's compression; Pinching4 needs some
_NEVER = 1e6  # an energy that is never dissipated


def define(ops: Any, tag: int, material: Material) -> None:
    """Make it the ``uniaxialMaterial`` with that tag."""
    name, *numbers = _command(material)
    words: tuple[int | str, ...] = ("energy",) * isinstance(material, Pinching)
    if isinstance(material, ShearLimit):
        _shear_curve(ops, tag, material)
        words = (tag, 2, 0)
    ops.uniaxialMaterial(name, tag, *map(float, numbers), *words)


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
            sides = ((_NO_TENSION, 1.0), (-1.0, -1.0))
            points = [x for a, b in sides for d, f in material.points for x in (a * f, b * d)]
            return "Pinching4", *points, *material.pinching * 2, *material.damage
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
