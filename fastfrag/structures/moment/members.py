"""Where a moment frame's members are integrated. One force-based element is a whole member."""

from dataclasses import replace

from fastfrag.errors import InputError
from fastfrag.structures.elements import (
    FibreSection,
    Station,
    elastic_section,
    gauss,
    lobatto,
    plastic_hinges,
)
from fastfrag.structures.materials import Bilinear, MenegottoPinto
from fastfrag.structures.moment.layout import MomentLayout
from fastfrag.structures.shapes import Shape

Steel = Bilinear | MenegottoPinto
_LAWS: dict[str, type[Steel]] = {"bilinear": Bilinear, "menegotto-pinto": MenegottoPinto}

#: The station of a spliced column that lies just above its splice.
ABOVE_SPLICE = 4
_WEB_BANDS = 2
#: A reduced section starts so many flange widths from the column, and is so many depths long.
_RBS_START, _RBS_LENGTH = 0.625, 0.75


def steel_of(layout: MomentLayout, storey: int, place: int) -> Steel:
    """The material of one member, numbered as in `MomentLayout.of_member`."""
    strengths = layout.beam_yield_stress if place > layout.bays else None
    keys = layout.elastic_modulus, strengths or layout.yield_stress, layout.hardening
    return _LAWS[layout.law](*(layout.of_member(values, storey, place) for values in keys))


def prismatic(
    layout: MomentLayout, shape: Shape, steel: Steel, length: float
) -> tuple[Station, ...]:
    """Five Lobatto stations, or a fibre hinge at each end of an elastic member."""
    fibres = shape.fibres(steel, _WEB_BANDS)
    if layout.plasticity == "distributed":
        return lobatto(fibres, 5)
    share = layout.hinge_depths * shape.depth / length
    if share > 0.3:
        raise InputError(
            f"hinge_depths: the hinges of {shape.name} are too long for its {length:.3g} m"
        )
    return plastic_hinges(fibres, _elastic(shape, steel), share, share)


def spliced(
    lower: tuple[Shape, Steel], upper: tuple[Shape, Steel], at: float
) -> tuple[Station, ...]:
    """Lobatto stations on either side of the splice, which is ``at`` a share of the length."""
    below, above = (
        lobatto(s.fibres(steel, _WEB_BANDS), ABOVE_SPLICE) for s, steel in (lower, upper)
    )
    return _within(below, 0.0, at) + _within(above, at, 1.0)


def stepped(
    lower: tuple[Shape, Steel], upper: tuple[Shape, Steel], at: float, stiffening: float
) -> tuple[Station, ...]:
    """The exact stations of an elastic column with a splice, its inertias times ``stiffening``."""
    below, above = (
        gauss(elastic_section(steel.stiffness, s.area, stiffening * s.inertia), 2)
        for s, steel in (lower, upper)
    )
    return _within(below, 0.0, at) + _within(above, at, 1.0)


def reduced_shape(layout: MomentLayout, shape: Shape) -> Shape:
    """The narrowest section of a beam."""
    return replace(shape, width=shape.width * (1 - 2 * layout.rbs_cut))


def cut_centre(shape: Shape, length: float) -> float:
    """The distance from the column's face to a beam's narrowest section."""
    start, span = _RBS_START * shape.width, _RBS_LENGTH * shape.depth
    if start + span > 0.4 * length:
        raise InputError(f"rbs_cut: the cuts in {shape.name} are too long for its {length:.3g} m")
    return start + span / 2


def reduced(
    layout: MomentLayout, shape: Shape, steel: Steel, length: float, cut: tuple[bool, bool]
) -> tuple[Station, ...]:
    """A beam with a reduced section at each end that is ``cut``.

    Simpson's rule over a circular cut gives its narrowest section the right share of the length.
    With hinges, only that section yields.
    """
    span = _RBS_LENGTH * shape.depth / length
    start = cut_centre(shape, length) / length - span / 2
    distributed = layout.plasticity == "distributed"
    whole = shape.fibres(steel, _WEB_BANDS) if distributed else _elastic(shape, steel)
    narrow = reduced_shape(layout, shape).fibres(steel, _WEB_BANDS)
    middle = list(_within(lobatto(whole, 4), start + span, 1 - start - span))
    for index in (0, -1):
        middle[index] = replace(middle[index], weight=middle[index].weight + span / 6)

    def end(narrowed: bool) -> list[Station]:
        return [
            Station(0.0, start / 2, whole),
            Station(start, start / 2 + span / 6, whole),
            Station(start + span / 2, 2 * span / 3, narrow if narrowed else whole),
        ]

    far = [replace(station, position=1 - station.position) for station in reversed(end(cut[1]))]
    return (*end(cut[0]), *middle, *far)


def _elastic(shape: Shape, steel: Steel) -> FibreSection:
    return elastic_section(steel.stiffness, shape.area, shape.inertia)


def _within(stations: tuple[Station, ...], start: float, end: float) -> tuple[Station, ...]:
    span = end - start
    return tuple(Station(start + span * s.position, span * s.weight, s.section) for s in stations)
