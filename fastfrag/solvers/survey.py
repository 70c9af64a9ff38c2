"""What a study learns of its model before any earthquake."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TypeAlias

from fastfrag.arrays import Floats
from fastfrag.solvers.demands import demand_names
from fastfrag.solvers.modes import Modes, SpaceMode
from fastfrag.solvers.space_demands import space_demand_names
from fastfrag.structures.elements import ROTATION, Link, Spring, X, Y
from fastfrag.structures.frame import AnyFrame, Frame
from fastfrag.structures.space.beams import SpaceBeam
from fastfrag.structures.space.frame import SpaceFrame

Line: TypeAlias = tuple[float, float, float, float]
Point: TypeAlias = tuple[float, ...]
Restraint: TypeAlias = tuple[float, float, bool, bool, bool]

_HIGH_DAMPING = 0.15


@dataclass(frozen=True)
class Outline:
    """The model's elevation in m. A line is ``(x, y, x, y)``.

    A restraint is a place, and whether it is held horizontally, vertically and against rotation.
    """

    beams: list[Line] = field(default_factory=list)
    bars: list[Line] = field(default_factory=list)
    springs: list[tuple[float, float]] = field(default_factory=list)
    supports: list[tuple[float, float]] = field(default_factory=list)
    restraints: list[Restraint] = field(default_factory=list)


@dataclass(frozen=True)
class SpaceOutline:
    """A model in three dimensions, in m and in its own axes. A line is a pair of points.

    ``vertical`` is the axis that points up, counted from 0. ``floors`` are the floor nodes.
    """

    vertical: int
    beams: list[tuple[Point, Point]] = field(default_factory=list)
    bars: list[tuple[Point, Point]] = field(default_factory=list)
    springs: list[Point] = field(default_factory=list)
    supports: list[Point] = field(default_factory=list)
    floors: list[Point] = field(default_factory=list)

    def add(self, places: list[Point], is_bar: bool) -> None:
        """Draw an element through the places of its nodes."""
        ends = list(dict.fromkeys(places))
        if len(ends) == 1:
            self.springs.append(ends[0])
        lines = self.bars if is_bar else self.beams
        lines.extend(pairwise([*ends, ends[0]] if len(ends) > 2 else ends))

    def finished(self, fixed: Iterable[Point]) -> "SpaceOutline":
        """The outline with each part once. Its supports are the ``fixed`` places up to the base."""
        beams = self.beams if self.beams or self.bars else list(pairwise(self.floors))
        base = self.floors[0][self.vertical]
        return replace(
            self,
            beams=list(dict.fromkeys(beams)),
            bars=list(dict.fromkeys(self.bars)),
            springs=list(dict.fromkeys(self.springs)),
            supports=sorted({place for place in fixed if place[self.vertical] <= base}),
        )

    def elevation(self, axis: int) -> Outline:
        """The view in which this horizontal axis runs across."""
        up = self.vertical
        beams, bars = (
            list(dict.fromkeys((a[axis], a[up], b[axis], b[up]) for a, b in lines))
            for lines in (self.beams, self.bars)
        )
        springs, supports = (
            sorted({(place[axis], place[up]) for place in places})
            for places in (self.springs, self.supports)
        )
        return Outline(beams, bars, springs, supports)


@dataclass(frozen=True)
class Sway:
    """The first mode along an axis that is shaken.

    It has the storeys' ``heights`` in m, its ``shape`` at the floors from the base up, and its
    ``damping`` ratio.
    """

    heights: tuple[float, ...]
    shape: tuple[float, ...]
    damping: float


@dataclass(frozen=True)
class Survey:
    """A model's periods in s, the longest first, and its demands, outline and masses.

    Attributes
    ----------
    demands
        The names of the demands that an analysis returns.
    mass
        The horizontal mass in kg; None where the model's unit of mass is not known. Base shears
        are then for each kg of it.
    effective_mass
        The first mode's effective mass, in the same terms.
    script_mass, script_weight
        The mass that is shaken and the gravity load, in the units of the user's own model.
    weight_over_mass_g
        Their ratio in g, which is near 1 if the unit of length is right. None without gravity.
    damping_ratios
        The damping ratio that the user's own model has in the mode of each of the ``periods``.
    horizontals
        The number of a recording's horizontal components that the model takes: 1 or 2.
    direction_periods
        With two horizontals, the period of the dominant mode along each axis, by its letter.
    modes, space_outline
        The lowest modes of a model in three dimensions, and its drawing.
    sways
        The first mode along each axis that is shaken and has mass, if the model's floors are known.
    """

    periods: list[float]
    demands: list[str]
    outline: Outline = field(default_factory=Outline)
    mass: float | None = None
    effective_mass: float = 1.0
    vertical_period: float | None = None
    warnings: list[str] = field(default_factory=list)
    yields_under_gravity: bool = False
    sways_off_floors: bool = False
    #: Whether nodes have masses of their own, none of which is vertical.
    nodes_lack_vertical_mass: bool = False
    script_mass: float | None = None
    script_weight: float | None = None
    weight_over_mass_g: float | None = None
    damping_ratios: list[float] = field(default_factory=list)
    horizontals: int = 1
    direction_periods: dict[str, float] = field(default_factory=dict)
    modes: list[SpaceMode] = field(default_factory=list)
    space_outline: SpaceOutline | None = None
    sways: list[Sway] = field(default_factory=list)

    @property
    def revision(self) -> str:
        """What sets its periods apart from those with which a store's analyses may be damped."""
        causes = {
            "periods on the loading slope": self.yields_under_gravity,
            "periods of all the masses": self.sways_off_floors,
        }
        return ", ".join(cause for cause, holds in causes.items() if holds)


def survey_of(frame: AnyFrame, modes: Modes) -> Survey:
    """Survey a frame description."""
    if isinstance(frame, SpaceFrame):
        return _survey_in_space(frame, modes)
    outline = Outline(
        supports=sorted({(n.x, n.y) for n in frame.nodes if n.fixed[X] and n.fixed[Y]}),
        restraints=_restraints(frame),
    )
    for element in frame.elements:
        start, end = (frame.nodes[node] for node in element.nodes)
        if element.zero_length:
            outline.springs.append((start.x, start.y))
        elif isinstance(element, Link | Spring):
            outline.bars.append((start.x, start.y, end.x, end.y))
            outline.springs.append(((start.x + end.x) / 2, (start.y + end.y) / 2))
        else:
            lines = outline.beams if ROTATION in element.freedoms() else outline.bars
            lines.append((start.x, start.y, end.x, end.y))
    if not outline.beams + outline.bars:  # springs alone: join the floors
        floors = [frame.nodes[floor] for floor in frame.floors]
        outline.beams.extend((a.x, a.y, b.x, b.y) for a, b in pairwise(floors))
    for link in frame.links:
        start, end = frame.nodes[link.leader], frame.nodes[link.follower]
        lines = outline.beams if ROTATION in link.freedoms else outline.bars
        lines.append((start.x, start.y, end.x, end.y))
    mass = sum(each[X] for each in frame.masses)
    own_masses = [sum(node.mass[freedom] for node in frame.nodes) for freedom in (X, Y)]
    periods, names = modes.periods.tolist(), demand_names(frame)
    warnings = _damping_warnings(frame, periods[0]) + _region_warnings(frame, periods)
    return Survey(
        periods,
        names,
        _in_metres(outline, frame.length_unit),
        mass if frame.mass_in_kg else None,
        modes.effective_mass if frame.mass_in_kg else modes.effective_mass / frame.shaken_mass,
        modes.vertical_period,
        warnings,
        modes.yielding,
        modes.off_floors,
        own_masses[X] > 0 and own_masses[Y] == 0,
        sways=_sways(frame, [modes.shape], periods),
    )


def _survey_in_space(frame: SpaceFrame, modes: Modes) -> Survey:
    places = [tuple(frame.length_unit * value for value in node.place) for node in frame.nodes]
    outline = SpaceOutline(frame.vertical, floors=[places[floor] for floor in frame.floors])
    for element in frame.elements:
        outline.add([places[node] for node in element.nodes], not isinstance(element, SpaceBeam))
    outline = outline.finished(places[k] for k, node in enumerate(frame.nodes) if any(node.fixed))
    periods, mass = modes.periods.tolist(), frame.shaken_mass
    warnings = _damping_warnings(frame, periods[0]) + _region_warnings(frame, periods)
    own_masses = [sum(node.mass[axis] for node in frame.nodes) for axis in range(3)]
    return Survey(
        periods,
        space_demand_names(frame.sensors, frame.instruments),
        outline.elevation(frame.axes[0]),
        mass if frame.mass_in_kg else None,
        modes.effective_mass if frame.mass_in_kg else modes.effective_mass / mass,
        modes.vertical_period,
        warnings + modes.warnings,
        nodes_lack_vertical_mass=any(own_masses) and own_masses[frame.vertical] == 0,
        horizontals=len(frame.axes),
        direction_periods=modes.direction_periods,
        modes=modes.table,
        space_outline=outline,
        sways=_sways(frame, modes.shapes.values(), periods),
    )


def _sways(frame: AnyFrame, shapes: Iterable[Floats], periods: list[float]) -> list[Sway]:
    """The damping is that of the frame as a whole, whatever its regions have."""
    heights, ratio = (
        tuple(frame.storey_heights),
        frame.damping.rayleigh(periods).ratio_at(periods[0]),
    )
    ratio += sum(frame.damping.modal[:1])
    return [Sway(heights, tuple(shape[list(frame.floors)].tolist()), ratio) for shape in shapes]


def _in_metres(outline: Outline, unit: float) -> Outline:
    if unit == 1:
        return outline
    beams, bars = (
        [(unit * a, unit * b, unit * c, unit * d) for a, b, c, d in lines]
        for lines in (outline.beams, outline.bars)
    )
    springs, supports = (
        [(unit * x, unit * y) for x, y in points] for points in (outline.springs, outline.supports)
    )
    restraints = [(unit * x, unit * y, a, b, c) for x, y, a, b, c in outline.restraints]
    return Outline(beams, bars, springs, supports, restraints)


def _damping_warnings(frame: AnyFrame, first_period: float) -> list[str]:
    """A warning if factors that were given directly look like a slip."""
    factors = frame.damping.factors
    if factors is None or (ratio := factors.ratio_at(first_period)) <= _HIGH_DAMPING:
        return []
    return [
        f"structure.damping_factors give a damping ratio of {ratio:.0%} at the first period, "
        f"{first_period:.3g} s; check that they are the factors for this model"
    ]


def _region_warnings(frame: AnyFrame, periods: list[float]) -> list[str]:
    """A warning for each region with a factor that acts on nothing.

    OpenSees's ``region`` takes in the nodes of its elements, and the elements between its nodes.
    """
    groups, warnings = frame.damping.by_group(periods), []
    of_elements, of_nodes = frame.damping.groups(len(frame.elements), len(frame.nodes))
    with_mass = {element for element, _ in frame.member_masses}
    connected = [frame.elements[k].nodes for k in range(len(frame.elements))]
    for number, region in enumerate(frame.damping.regions, 1):
        own, place = groups[number], f"structure.damping_regions (entry {number})"
        if own.mass and not region.nodes and with_mass.isdisjoint(region.elements):
            ends = {node for element in region.elements for node in connected[element]}
            if any(any(frame.nodes[k].mass) and groups[of_nodes[k]].mass != own.mass for k in ends):
                warnings.append(
                    f"{place} names no nodes and its elements have no mass, so only the part of "
                    "its damping that is on the stiffness acts; name the nodes too"
                )
        if not region.elements and (own.initial or own.committed or own.current):
            inside = [
                replace(groups[group], mass=own.mass)
                for nodes, group in zip(connected, of_elements, strict=True)
                if set(nodes).issubset(region.nodes)
            ]
            if any(factors != own for factors in inside):
                warnings.append(
                    f"{place} names no elements, so only the part of its damping that is on the "
                    "mass acts; name the elements between its nodes too"
                )
    return warnings


def by_place(restraints: Iterable[Restraint]) -> list[Restraint]:
    """One restraint for each place that is held from moving, with all that its nodes hold."""
    places: dict[tuple[float, float], tuple[bool, bool, bool]] = {}
    for x, y, sideways, upright, turning in restraints:
        before = places.get((x, y), (False, False, False))
        places[x, y] = (before[0] or sideways, before[1] or upright, before[2] or turning)
    return sorted((*place, *held) for place, held in places.items() if held[X] or held[Y])


def _restraints(frame: Frame) -> list[Restraint]:
    """The supports as they are drawn.

    A node of bars alone has its rotation fixed to keep the equations regular, but is a pin. A node
    that is tied to a support is one too.
    """
    if all(isinstance(element, Spring) for element in frame.elements):
        # The floors of a stack of springs are guided by the model, and not by supports.
        return by_place((n.x, n.y, *n.fixed) for n in frame.nodes if n.fixed[X] and n.fixed[Y])
    bent = {node for e in frame.elements if ROTATION in e.freedoms() for node in e.nodes}
    bent |= {each.leader for each in frame.constraints if ROTATION in each.freedoms}
    return by_place(
        (node.x, node.y, held[X], held[Y], held[ROTATION] and index in bent)
        for index, (node, held) in enumerate(zip(frame.nodes, frame.fixities, strict=True))
    )
