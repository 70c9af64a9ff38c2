"""Strength design of the braces, then capacity design of all other members.

The two phases are those that Sonwani et al. (2021) describe, with AISC's member strengths. Each
member that the study does not name is the lightest compact shape that passes.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import accumulate

from fastfrag.errors import InputError
from fastfrag.structures.braced.layout import BracedLayout, Storey
from fastfrag.structures.building import Member
from fastfrag.structures.entries import spread
from fastfrag.structures.shapes import Shape, catalogue, shape_named
from fastfrag.units import G

_RESISTANCE_FACTOR = 0.9
_EXPECTED_YIELD_RATIO = 1.4  # a tube's expected over its nominal yield stress
_AFTER_BUCKLING = 0.3  # what a buckled brace keeps of its strength
_OVERSTRENGTH = 2.0  # on the roof's design force, for the top braces that must stay elastic


@dataclass(frozen=True)
class _BraceForces:
    """The largest forces (N) that a storey's braces can deliver."""

    tension: float
    compression: float
    unbalanced: float  # vertical, where the two meet, once one has buckled


def size_members(layout: BracedLayout) -> list[Member]:
    """Choose the sections that ``layout`` leaves open, and check all of them."""
    storeys = layout.storey_list()
    shears = _storey_shears(layout, storeys)
    members: list[Member] = []
    forces: list[_BraceForces] = []
    for index, storey in enumerate(storeys):
        demand = shears[index] / (2 * storey.cosine)
        zipper_force = sum(force.unbalanced for force in forces)
        elastic = layout.has_zippers and index == len(storeys) - 1
        if elastic:
            demand = _OVERSTRENGTH * demand + zipper_force / (2 * storey.sine)
        check = partial(_compression_ratio, layout, demand, storey.brace_length)
        members.append(_choose(layout, "brace", index, check))
        brace = shape_named(members[-1].section)
        forces.append(
            _BraceForces(demand, demand, 0.0) if elastic else _brace_forces(layout, storey, brace)
        )
        if layout.has_zippers and index:
            check = partial(_tension_ratio, layout, zipper_force)
            members.append(_choose(layout, "zipper", index, check))
    for index, storey in enumerate(storeys):
        axial = _column_force(layout, storeys, forces, index)
        check = partial(_compression_ratio, layout, axial, storey.height)
        members.append(_choose(layout, "column", index, check))
        check = partial(_interaction_ratio, layout, *_beam_forces(layout, storeys, forces, index))
        members.append(_choose(layout, "beam", index, check))
    return sorted(members, key=lambda member: (member.role, member.storey))


def _storey_shears(layout: BracedLayout, storeys: list[Storey]) -> list[float]:
    """Equivalent lateral forces in proportion to mass times height, summed from the roof down."""
    levels = accumulate(storey.height for storey in storeys)
    shares = [storey.mass * level for storey, level in zip(storeys, levels, strict=True)]
    base_shear = layout.base_shear_coefficient * G * sum(storey.mass for storey in storeys)
    return [base_shear * sum(shares[index:]) / sum(shares) for index in range(len(storeys))]


def _buckling_stress(layout: BracedLayout, slenderness: float, yield_stress: float) -> float:
    euler = math.pi**2 * layout.design_modulus / slenderness**2
    ratio = yield_stress / euler
    return float(0.658**ratio * yield_stress if ratio <= 2.25 else 0.877 * euler)


def _brace_forces(layout: BracedLayout, storey: Storey, brace: Shape) -> _BraceForces:
    expected = _EXPECTED_YIELD_RATIO * layout.design_strength
    buckling = _buckling_stress(layout, storey.brace_length / brace.least_radius, expected)
    tension, compression = expected * brace.area, min(expected, 1.14 * buckling) * brace.area
    return _BraceForces(
        tension, compression, (tension - _AFTER_BUCKLING * compression) * storey.sine
    )


def _beam_load(storeys: list[Storey], forces: list[_BraceForces], index: int) -> float:
    """The net downward pull of the braces on the middle of the beam above a storey."""
    below = forces[index].unbalanced if storeys[index].inverted else 0.0
    lifted = index + 1 < len(storeys) and not storeys[index + 1].inverted
    return below - (forces[index + 1].unbalanced if lifted else 0.0)


def _column_force(
    layout: BracedLayout, storeys: list[Storey], forces: list[_BraceForces], index: int
) -> float:
    """The compression in a storey's leeward column when all braces are at their strength."""
    force = 0.0
    for above in range(index, len(storeys)):
        storey = storeys[above]
        force += storey.gravity_share * G * storey.mass / 2
        if not storey.inverted:
            force += forces[above].tension * storey.sine
        elif above > index:
            force += forces[above].compression * storey.sine
        if not layout.has_zippers:
            force += max(_beam_load(storeys, forces, above), 0.0) / 2
    return force


def _beam_forces(
    layout: BracedLayout, storeys: list[Storey], forces: list[_BraceForces], index: int
) -> tuple[float, float]:
    """The axial force and the moment of the beam above a storey, taken as simply supported."""
    # The beam carries the thrust of the braces that end at the columns to the braces between.
    thrusts = [
        (forces[near].tension + forces[near].compression) * storeys[near].cosine / 2
        for near in range(index, min(index + 2, len(storeys)))
    ]
    load = 0.0 if layout.has_zippers else abs(_beam_load(storeys, forces, index))
    return max(thrusts), load * layout.bay_width / 4


def _compression_ratio(layout: BracedLayout, force: float, length: float, shape: Shape) -> float:
    stress = _buckling_stress(layout, length / shape.least_radius, layout.design_strength)
    return force / (_RESISTANCE_FACTOR * stress * shape.area)


def _tension_ratio(layout: BracedLayout, force: float, shape: Shape) -> float:
    return force / (_RESISTANCE_FACTOR * layout.design_strength * shape.area)


def _interaction_ratio(layout: BracedLayout, force: float, moment: float, shape: Shape) -> float:
    """AISC's interaction of axial force and bending. The slab holds the beam sideways."""
    slenderness = layout.bay_width / 2 / math.sqrt(shape.inertia / shape.area)
    stress = _buckling_stress(layout, slenderness, layout.design_strength)
    axial = force / (_RESISTANCE_FACTOR * stress * shape.area)
    bending = moment / (_RESISTANCE_FACTOR * layout.design_strength * shape.plastic_modulus)
    return axial + 8 / 9 * bending if axial >= 0.2 else axial / 2 + bending


def _choose(layout: BracedLayout, role: str, index: int, check: Callable[[Shape], float]) -> Member:
    named: tuple[str, ...] | None = getattr(layout, f"{role}s")
    if named is not None:
        first = 1 if role == "zipper" else 0  # the lowest storey has no zipper
        shape = shape_named(spread(named, layout.storeys - first)[index - first])
        return Member(role, index + 1, shape.name, check(shape))
    passing = [shape for shape in _candidates(layout, role) if check(shape) <= 1]
    if not passing:
        raise InputError(
            f"structure: no listed shape is strong enough for the {role} of storey {index + 1}; "
            f"name the {role}s, or lower floor_mass or base_shear_coefficient"
        )
    shape = min(passing, key=lambda shape: shape.area)
    return Member(role, index + 1, shape.name, check(shape))


def _candidates(layout: BracedLayout, role: str) -> list[Shape]:
    """Square tubes for braces and W shapes for the rest, compact enough to be highly ductile."""
    root = math.sqrt(layout.design_modulus / layout.design_strength)
    shapes = catalogue().values()
    if role == "brace":
        tubes = [shape for shape in shapes if shape.hollow and shape.depth == shape.width]
        return [tube for tube in tubes if tube.width / tube.web - 3 <= 0.64 * root]
    series = {"zipper": ("W8x", "W10x", "W12x", "W14x"), "column": ("W12x", "W14x"), "beam": ("W",)}
    return [
        shape
        for shape in shapes
        if shape.name.startswith(series[role])
        and shape.width / (2 * shape.flange) <= 0.30 * root
        and shape.web_depth / shape.web <= 1.49 * root
    ]
