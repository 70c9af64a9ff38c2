"""From a moment frame's keys and sections to its finite-element model."""

from dataclasses import replace
from itertools import accumulate
from typing import Literal, NamedTuple

from fastfrag.errors import InputError
from fastfrag.structures.assembly import Assembly
from fastfrag.structures.elements import X
from fastfrag.structures.entries import spread
from fastfrag.structures.frame import Frame, Node
from fastfrag.structures.moment import indexes, members
from fastfrag.structures.moment.gravity_framing import add_gravity_framing
from fastfrag.structures.moment.joints import Face, Joint, yielding_joint
from fastfrag.structures.moment.layout import MomentLayout, Sections
from fastfrag.structures.moment.panel_zone import panel_zone
from fastfrag.structures.moment.placing import SpliceLocation, place_beam, place_column
from fastfrag.units import G

_SHORTEST = 0.3  # m, of a member between its joints' faces


class _Level(NamedTuple):
    """A storey and the floor above it. A basement's ``number`` is 0 or less."""

    number: int
    y: float
    height: float

    @property
    def row(self) -> int:
        """The level's index in the lists. A basement has the first storey's sections."""
        return max(self.number - 1, 0)


def build_frame(layout: MomentLayout, sections: Sections) -> Frame:
    """Build the frame, under rigid floors.

    A beam slides at one end, so that a floor puts no axial force in it.
    """
    return _Builder(layout, sections).frame()


class _Builder:
    def __init__(self, layout: MomentLayout, sections: Sections) -> None:
        self.layout, self.sections, self.parts = layout, sections, Assembly()
        self.lines = [0.0, *accumulate(layout.widths)]
        self.has_springs = layout.plasticity == "deteriorating"

    def frame(self) -> Frame:
        layout, parts = self.layout, self.parts
        y, support = -sum(layout.basements), (True, True, layout.base == "fixed")
        below = [Joint(parts.node(Node(x, y, support))) for x in self.lines]
        floors = [below[0].centre]
        heights = [*layout.basements, *layout.heights]
        for number, height in enumerate(heights, 1 - len(layout.basements)):
            level = _Level(number, y := y + height, height)
            centres = [parts.node(self._centre(level, line)) for line in range(len(self.lines))]
            if number != 0:  # the ground's level is held instead
                for centre in centres[1:]:
                    parts.tie(centres[0], centre, X)
            above = [self._joint(level, line, centre) for line, centre in enumerate(centres)]
            for line, ends in enumerate(zip(below, above, strict=True)):
                self._column(level, line, *ends)
            for bay in range(layout.bays):
                self._beam(level, bay, above[bay], above[bay + 1])
            below = above
            floors.append(centres[0])
        floors = floors[len(layout.basements) :]
        weights = [floor.leaning for floor in layout.floors]
        if any(weights) and layout.geometry != "linear":
            parts.leaning_column(-0.5 * layout.widths[0], floors, weights)
        if layout.gravity_framing is not None:
            add_gravity_framing(parts, layout, layout.gravity_framing, floors)
        return parts.frame(floors, layout.rayleigh())

    def _centre(self, level: _Level, line: int) -> Node:
        """The node at a joint's centre.

        The ground's level is held horizontally. Below it there is neither mass nor load.
        """
        layout, x = self.layout, self.lines[line]
        if level.number <= 0:
            return Node(x, level.y, (level.number == 0, False, False))
        floor, widths = layout.floors[level.row], layout.widths
        bays = [bay for bay in (line - 1, line) if 0 <= bay < layout.bays]
        mass = floor.mass * sum(widths[bay] for bay in bays) / (2 * sum(widths))
        carried = layout.carried(level.row, line)
        vertical = {"gravity": carried / G, "seismic": mass, "none": 0.0}[layout.vertical_mass]
        # The joint also takes the beams' load over its own width.
        sides = [floor.on_beams[bay] for bay in bays if not self._is_pinned(bay, line)]
        load = floor.on_joints[line] + sum(sides) * self._size(level, line)[0] / 2
        return Node(x, level.y, mass=(mass, vertical, 0.0), load=(0.0, -load, 0.0))

    def _is_pinned(self, bay: int, line: int) -> bool:
        """Whether a bay's beam is pinned to the column line at one of its ends."""
        side = "pinned-left" if line == bay else "pinned-right"
        return spread(self.layout.connections, self.layout.bays)[bay] in ("pinned", side)

    def _beam_depth(self, row: int, line: int) -> float:
        return max(beam.depth for beam in self.sections.beams[row][max(line - 1, 0) : line + 1])

    def _size(self, level: _Level, line: int) -> tuple[float, float]:
        """A joint's width and depth."""
        if self.layout.panel_zones == "none":
            return 0.0, 0.0
        return self.sections.columns[level.row][line].depth, self._beam_depth(level.row, line)

    def _joint(self, level: _Level, line: int, centre: int) -> Joint:
        joint = Joint(centre, *self._size(level, line))
        column = self.sections.columns[level.row][line]
        steel = members.steel_of(self.layout, level.row, line)
        rigidities = steel.stiffness * column.area, steel.stiffness * column.inertia
        if self.layout.panel_zones != "yielding":
            # A spring needs a node at the face, which an element's offset does not give.
            if self.has_springs and joint.width > 0:
                return replace(joint, twin=centre, rigidities=rigidities)
            return joint
        doubler = self.sections.doublers[level.row][line]
        panel = panel_zone(column, joint.depth, doubler, steel.stiffness, steel.strength)
        joint, spring = yielding_joint(self.parts, joint, panel.spring(joint.depth), rigidities)
        if level.number > 0:
            self.parts.probes.append(indexes.panel_probe(level.number, spring, panel.distortion))
        return joint

    def _column(self, level: _Level, line: int, below: Joint, above: Joint) -> None:
        layout, parts, row = self.layout, self.parts, level.row
        arms: Literal["linear", "p-delta"] = "linear" if layout.geometry == "linear" else "p-delta"
        foot, head = below.column_face(parts, 1, arms), above.column_face(parts, -1, arms)
        taken = (below.depth + above.depth) / 2
        length = _clear_length(level.height - taken, "storey_height", level)
        own, splice = (self.sections.columns[row][line], members.steel_of(layout, row, line)), None
        place, nominal = f"{level.number}_{line + 1}", layout.nominal_strength
        if level.number in layout.splices:
            lower = self.sections.columns[row - 1][line], members.steel_of(layout, row - 1, line)
            splice = SpliceLocation(place, self._splice(level, line, below, length), lower)
        gravity = layout.gravity(row, line)
        column = place_column(parts, layout, (foot, head), length, own, splice, gravity)
        if layout.indexed and level.number > 0:
            parts.probes += indexes.damage_probes(column, level.number, "column", nominal, gravity)
            parts.probes += indexes.stability_probes(column, level.number, level.height, nominal)
        wanted = self.has_springs if layout.column_demands is None else layout.column_demands
        if wanted and level.number > 0:
            parts.probes += indexes.column_probes(column, place, gravity, nominal)

    def _splice(self, level: _Level, line: int, below: Joint, length: float) -> float:
        """The splice's height, as a share of the column's ``length``."""
        layout = self.layout
        heights = spread(layout.splice_height, len(layout.splices))
        height = heights[layout.splices.index(level.number)]
        share = (height + (self._beam_depth(level.row - 1, line) - below.depth) / 2) / length
        if share > 0.95:
            raise InputError(f"splice_height: {height:g} m is not within storey {level.number}")
        return share

    def _beam(self, level: _Level, bay: int, left: Joint, right: Joint) -> None:
        """Add a beam. A pinned end is at the column's axis."""
        layout, parts = self.layout, self.parts
        pins = self._is_pinned(bay, bay), self._is_pinned(bay, bay + 1)
        start = Face(parts.hinge(left.centre, None)) if pins[0] else left.beam_face(parts, 1)
        end = Face(right.centre) if pins[1] else right.beam_face(parts, -1)
        at = parts.nodes[end.node]
        sliding = parts.follower(at.x, at.y, None, end.node, None if pins[1] else end.node)
        taken = ((0.0 if pins[0] else left.width) + (0.0 if pins[1] else right.width)) / 2
        length = _clear_length(layout.widths[bay] - taken, "bay_width", level)
        steel = members.steel_of(layout, level.row, layout.bays + 1 + bay)
        own = self.sections.beams[level.row][bay], steel
        load = -layout.floors[level.row].on_beams[bay] if level.number > 0 else 0.0
        beam = place_beam(parts, layout, (start, Face(sliding, end.arm)), length, own, pins, load)
        if layout.indexed and level.number > 0:
            nominal = layout.nominal_beam_strength
            parts.probes += indexes.damage_probes(beam, level.number, "beam", nominal)


def _clear_length(length: float, key: str, level: _Level) -> float:
    if length < _SHORTEST:
        raise InputError(
            f"{key}: the joints of storey {level.number} leave no room for its members"
        )
    return length
