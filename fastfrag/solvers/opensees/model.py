"""Turning a frame description into OpenSees commands. Tags are indices plus one."""

from dataclasses import replace
from typing import Any

from fastfrag.solvers.opensees.materials import define
from fastfrag.structures.elements import Beam, ElasticBeam
from fastfrag.structures.elements.keys import NO_OFFSETS
from fastfrag.structures.frame import Frame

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
    tags: dict[Any, int] = {}
    for tag, element in enumerate(frame.elements, 1):
        if isinstance(element, Beam) and element.geometry == "corotational":
            define(ops, tag, _on_stiff_arms(ops, frame, tag, element), tags)
        else:
            define(ops, tag, element, tags)
        if element.load:
            _, cosine, sine = frame.chord(element)
            across, along = element.load * cosine, element.load * sine
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", across, along)


def _on_stiff_arms(ops: Any, frame: Frame, tag: int, beam: Beam) -> Beam:
    """Replace offsets by stiff elements: OpenSees's corotational tangent is wrong with offsets."""
    if not any(map(any, beam.offsets)):
        return beam
    axial, flexural = beam.rigidities()
    ends = list(beam.nodes)
    for end, (node, (x, y)) in enumerate(zip(beam.nodes, beam.offsets, strict=True)):
        if x or y:
            ends[end] = len(frame.nodes) + 2 * tag + end
            ops.node(ends[end] + 1, float(frame.nodes[node].x + x), float(frame.nodes[node].y + y))
            arm = ElasticBeam((node, ends[end]), _RIGID * axial, _RIGID * flexural)
            define(ops, len(frame.elements) + 2 * tag + end, arm)
    return replace(beam, nodes=(ends[0], ends[1]), offsets=NO_OFFSETS)
