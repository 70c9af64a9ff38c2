"""Turning a frame description into OpenSees commands. Tags are indices plus one."""

from dataclasses import replace
from typing import Any, assert_never

from fastfrag.solvers.opensees.materials import define
from fastfrag.structures.elements import (
    Beam,
    DisplacementBeam,
    ElasticBeam,
    Element,
    FibreSection,
    ForceBeam,
    Spring,
    Station,
    Truss,
)
from fastfrag.structures.frame import Frame
from fastfrag.structures.materials import (
    Material,
)

_TRANSFORMATIONS = {"linear": "Linear", "p-delta": "PDelta", "corotational": "Corotational"}
# Trusses and springs take no Rayleigh damping unless they are told to.
_DAMPED = ("-doRayleigh", 1)
_RIGID = 1e3  # an arm's rigidities over its beam's


def build(ops: Any, frame: Frame) -> None:
    """Replace whatever model OpenSees holds by ``frame``, with gravity as load pattern 1."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for tag, node in enumerate(frame.nodes, 1):
        ops.node(tag, float(node.x), float(node.y))
        if any(node.fixed):
            ops.fix(tag, *map(int, node.fixed))
        if any(node.mass):
            ops.mass(tag, *map(float, node.mass))
        if any(node.load):
            ops.load(tag, *map(float, node.load))
    for tie in frame.ties:
        ops.equalDOF(tie.leader + 1, tie.follower + 1, *(freedom + 1 for freedom in tie.freedoms))
    parts = _Parts(ops)
    for tag, element in enumerate(frame.elements, 1):
        if isinstance(element, Beam) and element.geometry == "corotational":
            parts.element(tag, _on_stiff_arms(parts, frame, tag, element))
        else:
            parts.element(tag, element)
        if isinstance(element, Beam) and element.load:
            _, cosine, sine = frame.chord(element)
            across, along = element.load * cosine, element.load * sine
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", across, along)


def _on_stiff_arms(parts: "_Parts", frame: Frame, tag: int, beam: Beam) -> Beam:
    """Replace offsets by stiff elements: OpenSees's corotational tangent is wrong with offsets."""
    if not any(map(any, beam.offsets)):
        return beam
    if isinstance(beam, ElasticBeam):
        axial, flexural = beam.axial, beam.flexural
    else:
        section = beam.stations[0].section
        axial, flexural = section.modulus * sum(section.areas), section.rigidity
    ends = list(beam.nodes)
    for end, (node, (x, y)) in enumerate(zip(beam.nodes, beam.offsets, strict=True)):
        if x or y:
            ends[end] = len(frame.nodes) + 2 * tag + end
            parts.node(ends[end] + 1, frame.nodes[node].x + x, frame.nodes[node].y + y)
            arm = ElasticBeam((node, ends[end]), _RIGID * axial, _RIGID * flexural)
            parts.element(len(frame.elements) + 2 * tag + end, arm)
    return replace(beam, nodes=(ends[0], ends[1]), offsets=((0.0, 0.0), (0.0, 0.0)))


class _Parts:
    """Defines each material and section once, when it is first used."""

    def __init__(self, ops: Any) -> None:
        self._ops = ops
        self._tags: dict[object, int] = {}

    def node(self, tag: int, x: float, y: float) -> None:
        self._ops.node(tag, float(x), float(y))

    def element(self, tag: int, element: Element) -> None:
        ops, ends = self._ops, [node + 1 for node in element.nodes]
        match element:
            case Truss():
                name = "corotTruss" if element.geometry == "corotational" else "Truss"
                material = self._material(element.material)
                ops.element(name, tag, *ends, float(element.area), material, *_DAMPED)
            case Spring():
                law = ("-mat", self._material(element.material), "-dir", element.freedom + 1)
                ops.element("zeroLength", tag, *ends, *law, *_DAMPED)
            case ElasticBeam():
                self._transformation(tag, element)
                rigidities = float(element.axial), 1.0, float(element.flexural)
                ops.element("elasticBeamColumn", tag, *ends, *rigidities, tag)
            case DisplacementBeam() | ForceBeam():
                self._transformation(tag, element)
                self._integration(tag, element.stations)
                name = "forceBeamColumn" if isinstance(element, ForceBeam) else "dispBeamColumn"
                ops.element(name, tag, *ends, tag, tag)
            case _:
                assert_never(element)

    def _transformation(self, tag: int, beam: Beam) -> None:
        arms = [float(value) for arm in beam.offsets for value in arm]
        offsets = ("-jntOffset", *arms) if any(arms) else ()
        self._ops.geomTransf(_TRANSFORMATIONS[beam.geometry], tag, *offsets)

    def _integration(self, tag: int, stations: tuple[Station, ...]) -> None:
        sections = [self._section(station.section) for station in stations]
        places = [float(s.position) for s in stations] + [float(s.weight) for s in stations]
        self._ops.beamIntegration("UserDefined", tag, len(stations), *sections, *places)

    def _material(self, material: Material) -> int:
        if material not in self._tags:
            tag = self._tags[material] = len(self._tags) + 1
            define(self._ops, tag, material)
        return self._tags[material]

    def _section(self, section: FibreSection) -> int:
        if section not in self._tags:
            material = self._material(section.material)
            tag = self._tags[section] = len(self._tags) + 1
            self._ops.section("Fiber", tag)
            for height, area in zip(section.heights, section.areas, strict=True):
                self._ops.fiber(float(height), 0.0, float(area), material)
        return self._tags[section]
