"""Putting one member between two faces: as a fibre element, or as an elastic one with springs."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from fastfrag.errors import InputError
from fastfrag.structures import probes
from fastfrag.structures.assembly import Assembly
from fastfrag.structures.elements import ROTATION, ElasticBeam, ForceBeam, Geometry, Spring, Station
from fastfrag.structures.hinges import STIFFENING, spring_of
from fastfrag.structures.materials import Deteriorating
from fastfrag.structures.moment import deterioration, members
from fastfrag.structures.moment.joints import Face
from fastfrag.structures.moment.layout import MomentLayout
from fastfrag.structures.moment.members import Steel
from fastfrag.structures.probes import Probe, Reading, StressGauge
from fastfrag.structures.shapes import Shape

_MOST_LOAD = 0.75  # of its squash load, which a column with springs may carry


class End(NamedTuple):
    """A member's end, and two of its rotations as sums of readings times factors.

    ``rotation`` is from the member's chord. ``plastic`` is its plastic part, less ``offset``.
    """

    shape: Shape
    steel: Steel
    rotation: dict[Reading, float]
    plastic: dict[Reading, float]
    offset: float = 0.0


@dataclass(frozen=True)
class PlacedMember:
    """A member's main ``element``, its clear ``length``, and those of its ends that can yield."""

    element: int
    length: float
    ends: list[End]


class SpliceLocation(NamedTuple):
    """A splice ``at`` a share of its column's length, and what is below it."""

    name: str
    at: float
    lower: tuple[Shape, Steel]


def place_column(
    parts: Assembly,
    layout: MomentLayout,
    faces: tuple[Face, Face],
    length: float,
    upper: tuple[Shape, Steel],
    splice: SpliceLocation | None,
    gravity: float,
) -> PlacedMember:
    """Add a column that carries ``gravity`` (N), and return it."""
    ends, shape = (splice.lower if splice else upper, upper), upper[0]
    flange = (shape.depth - shape.flange) / 2 if shape.upright is None else shape.depth / 2
    if layout.plasticity != "deteriorating":
        if splice:
            stations = members.spliced(*ends, splice.at)
        else:
            stations = members.prismatic(layout, *upper, length)
        placed = _of_fibres(parts, faces, length, ends, stations, layout.geometry, 0.0)
        if splice:
            gauge = StressGauge(splice.name, placed.element, members.ABOVE_SPLICE, flange, upper[1])
            parts.splices.append(gauge)
        return placed
    if crushed := [s.name for s, steel in ends if gravity > _MOST_LOAD * s.area * steel.strength]:
        raise InputError(
            f"columns: gravity is over {_MOST_LOAD:.0%} of the squash load of {crushed[0]}"
        )
    inner = parts.hinge(faces[0].node, None), parts.hinge(faces[1].node, None)
    if splice:
        stations = members.stepped(*ends, splice.at, STIFFENING)
        element = parts.element(ForceBeam(inner, stations, layout.geometry))
        parts.probes += _flange_stresses(splice, element, shape, flange)
    else:
        element = parts.element(_elastic(inner, *upper, layout.geometry, 0.0))
    laws = [deterioration.column_law(*end, length, gravity) for end in ends]
    sprung = (
        _spring(parts, element, k, (faces[k].node, inner[k]), laws[k], *ends[k]) for k in (0, 1)
    )
    return PlacedMember(element, length, list(sprung))


def place_beam(
    parts: Assembly,
    layout: MomentLayout,
    faces: tuple[Face, Face],
    length: float,
    own: tuple[Shape, Steel],
    pins: tuple[bool, bool],
    load: float,
) -> PlacedMember:
    """Add a beam, and return it. ``load`` is along it, and negative downwards."""
    (shape, steel), cut = own, (not pins[0], not pins[1])
    held = [k for k in (0, 1) if not pins[k]]
    narrow = members.reduced_shape(layout, shape) if layout.rbs_cut else shape
    if layout.plasticity != "deteriorating":
        if layout.rbs_cut and any(cut):
            stations = members.reduced(layout, *own, length, cut)
        else:
            stations = members.prismatic(layout, *own, length)
        placed = _of_fibres(parts, faces, length, ((narrow, steel),) * 2, stations, "linear", load)
        return replace(placed, ends=[placed.ends[k] for k in held])
    reach = members.cut_centre(shape, length) if layout.rbs_cut else 0.0
    outer = [face.node for face in faces]
    slab = deterioration.COMPOSITE_INERTIA if layout.composite_beams else 1.0
    if reach:
        for k in held:
            at, inwards = parts.nodes[outer[k]], reach if k == 0 else -reach
            outer[k] = parts.follower(at.x + inwards, at.y, outer[k], None, None)
            rigidities = steel.stiffness * shape.area, steel.stiffness * shape.inertia * slab
            parts.element(ElasticBeam((faces[k].node, outer[k]), *rigidities, load=load))
    inner = [outer[k] if pins[k] else parts.hinge(outer[k], None) for k in (0, 1)]
    element = parts.element(_elastic((inner[0], inner[1]), *own, "linear", load, slab))
    overstrength = layout.beam_overstrength or (1.06 if reach else 1.17)
    moment = overstrength * narrow.plastic_modulus * steel.strength
    span, unbraced = length - reach * len(held), layout.beam_bracing or length / 2
    law = deterioration.beam_law(shape, steel, span, moment, unbraced, bool(reach))
    if layout.composite_beams:
        law = deterioration.with_slab(law)
    # Sagging turns the spring at the left end one way, and that at the right end the other.
    laws = law, law.mirrored()
    ends = [_spring(parts, element, k, (outer[k], inner[k]), laws[k], narrow, steel) for k in held]
    return PlacedMember(element, length, ends)


def _of_fibres(
    parts: Assembly,
    faces: tuple[Face, Face],
    length: float,
    ends: tuple[tuple[Shape, Steel], ...],
    stations: tuple[Station, ...],
    geometry: Geometry,
    load: float,
) -> PlacedMember:
    """Add a fibre member, and return it.

    An end's plastic rotation is its rotation less what the elastic member would give.
    """
    nodes, arms = (faces[0].node, faces[1].node), (faces[0].arm, faces[1].arm)
    element = parts.element(ForceBeam(nodes, stations, geometry, offsets=arms, load=load))
    found = []
    for end, (shape, steel) in enumerate(ends):
        near = far = loaded = 0.0
        for station in stations:
            x, turn = station.position, station.weight * length / station.section.rigidity
            turn *= x - 1 + end
            near, far = near + turn * (x - 1), far + turn * x
            loaded += turn * 0.5 * load * length**2 * x * (x - 1)
        rotation = {(element, probes.START_ROTATION + end): 1.0}
        elastic = {(element, probes.START_MOMENT): -near, (element, probes.END_MOMENT): -far}
        found.append(End(shape, steel, rotation, rotation | elastic, -loaded))
    return PlacedMember(element, length, found)


def _elastic(
    nodes: tuple[int, int],
    shape: Shape,
    steel: Steel,
    geometry: Geometry,
    load: float,
    slab: float = 1.0,
) -> ElasticBeam:
    rigidities = steel.stiffness * shape.area, steel.stiffness * shape.inertia * STIFFENING * slab
    return ElasticBeam(nodes, *rigidities, geometry, load=load)


def _spring(
    parts: Assembly,
    element: int,
    end: int,
    nodes: tuple[int, int],
    law: Deteriorating,
    shape: Shape,
    steel: Steel,
) -> End:
    own = spring_of(law)
    spring = parts.element(Spring(nodes, ROTATION, own))
    turn, moment = (spring, probes.ELONGATION), (spring, probes.AXIAL_FORCE)
    rotation = {(element, probes.START_ROTATION + end): 1.0, turn: -1.0}
    return End(shape, steel, rotation, {turn: 1.0, moment: -1 / own.stiffness})


def _flange_stresses(
    splice: SpliceLocation, element: int, shape: Shape, flange: float
) -> list[Probe]:
    """The probes of both flanges' stresses at a splice, from an elastic column's end forces."""
    names = "splice_stress_mpa", f"splice_stress_{splice.name}_mpa"
    forces = probes.AXIAL_FORCE, probes.START_MOMENT, probes.END_MOMENT
    readings = tuple((element, force) for force in forces)
    levers = (side * 1e-6 * flange / shape.inertia for side in (1, -1))
    return [
        Probe(names, "positive", readings, (1e-6 / shape.area, (splice.at - 1) * k, splice.at * k))
        for k in levers
    ]
