"""Gravity, modes and pushover in OpenSees."""

import contextlib
from dataclasses import replace
from typing import Any

import numpy as np

from fastfrag.solvers.analysis import GRAVITY_STEPS, Pushover, Settings
from fastfrag.solvers.modes import Modes, UnstableError, sway_modes
from fastfrag.solvers.opensees.loading import opensees
from fastfrag.solvers.opensees.model import build
from fastfrag.solvers.opensees.stepping import Gear, NotConvergedError, advance, configure
from fastfrag.structures.elements import Truss, X
from fastfrag.structures.frame import Frame
from fastfrag.structures.materials import Elastic, Pinching

_MANY_TIES = 400
_STATIC = Settings(tolerance=1e-10)


def gear_of(frame: Frame) -> Gear:
    """Tags are indices plus one."""
    return Gear([floor + 1 for floor in frame.floors])


def many_ties(frame: Frame) -> bool:
    """OpenSees numbers the unknowns without regard to ties, so many call for a sparse solver."""
    return len(frame.ties) > _MANY_TIES


def modes(frame: Frame) -> Modes:
    """Build the frame, put gravity on it, and return its modes. The model stays in OpenSees."""
    ops, swaying = opensees(), _in_sway(frame)
    _stand(ops, swaying)
    found = _modes_now(ops, swaying)
    if swaying is not frame:
        _stand(ops, frame)
    return found


def _in_sway(frame: Frame) -> Frame:
    """Gravity presses both struts of a wall, but in a sway only one acts: each counts half."""
    elements = list(frame.elements)
    for index, element in enumerate(elements):
        if isinstance(element, Truss) and isinstance(element.material, Pinching):
            strain, stress = element.material.points[0]
            elements[index] = replace(element, material=Elastic(0.5 * stress / strain))
    return frame if tuple(elements) == frame.elements else replace(frame, elements=tuple(elements))


def _stand(ops: Any, frame: Frame) -> None:
    build(ops, frame)
    configure(ops, _STATIC, gear_of(frame))
    ops.integrator("LoadControl", 1 / GRAVITY_STEPS)
    ops.analysis("Static")
    if ops.analyze(GRAVITY_STEPS) != 0:
        raise UnstableError
    ops.loadConst("-time", 0.0)


def _modes_now(ops: Any, frame: Frame) -> Modes:
    # OpenSees's own eigensolvers fail with few masses or are slow, and one starts at random.
    configure(ops, _STATIC, replace(gear_of(frame), system="FullGeneral"))
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise UnstableError
    size = ops.systemSize()
    stiffness = np.reshape(ops.printA("-ret"), (size, size))
    equations = np.array([ops.nodeDOFs(tag) for tag in range(1, len(frame.nodes) + 1)])
    return sway_modes(frame, stiffness, equations)


def pushover(frame: Frame, roof_drift: float = 0.03, steps: int = 150) -> Pushover:
    """Push the roof to ``roof_drift``. The curve ends early where no equilibrium is found."""
    forces = modes(frame).shape * [node.mass[X] for node in frame.nodes]
    pattern = {index + 1: float(forces[index]) for index in np.flatnonzero(forces).tolist()}
    # SparseGeneral, though faster, corrupts its memory in a static analysis.
    gear = replace(gear_of(frame), system="UmfPack" if many_ties(frame) else "BandGeneral")
    return push(gear, pattern, sum(frame.storey_heights), roof_drift, steps)


def push(
    gear: Gear, forces: dict[int, float], height: float, roof_drift: float = 0.03, steps: int = 150
) -> Pushover:
    """Push the model that stands in OpenSees, with ``forces`` by node. Its height is in m."""
    ops, tag, axis = opensees(), gear.free_tag, gear.direction
    ops.timeSeries("Linear", tag)
    ops.pattern("Plain", tag, tag)
    for node, force in forces.items():
        ops.load(node, *(force * (n == axis) for n in range(1, len(ops.nodeDisp(node)) + 1)))
    roof, height, settings = gear.floors[-1], height / gear.length, Settings()
    configure(ops, settings, gear)
    ops.integrator("DisplacementControl", roof, axis, 0.0)
    ops.analysis("Static")

    def attempt(size: float) -> int:
        ops.integrator("DisplacementControl", roof, axis, size)
        return int(ops.analyze(1))

    start, points = ops.nodeDisp(roof, axis), [(0.0, 0.0)]
    with contextlib.suppress(NotConvergedError):
        for _ in range(steps):
            for _ in advance(ops, attempt, roof_drift * height / steps, settings.subdivisions):
                drift = (ops.nodeDisp(roof, axis) - start) / height
                points.append((drift, ops.getLoadFactor(tag) * sum(forces.values())))
    return Pushover(*np.array(points).T)
