"""What a worker is asked to do with a tape."""

import contextlib
from dataclasses import replace
from typing import Any

import numpy as np

from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import Outcome, Pushover, Settings, joined
from fastfrag.solvers.modes import UNSTABLE, UnstableError
from fastfrag.solvers.opensees.loading import opensees
from fastfrag.solvers.opensees.statics import load_laterally
from fastfrag.solvers.opensees.stepping import NotConvergedError
from fastfrag.solvers.survey import Survey, Sway
from fastfrag.solvers.tapes import damping, history, tagged
from fastfrag.solvers.tapes.building import build
from fastfrag.solvers.tapes.doubts import doubts
from fastfrag.solvers.tapes.dynamics import dynamics_of
from fastfrag.solvers.tapes.matrices import Equations
from fastfrag.solvers.tapes.outline import outline_of, space_outline_of
from fastfrag.solvers.tapes.stepping import Stepper
from fastfrag.structures.scripts.tape_model import TapeModel
from fastfrag.units import G


def survey(model: TapeModel) -> Survey:
    """The model's periods, demands, outline, loads and damping. What cannot be run is refused."""
    ops, dynamics = opensees(), dynamics_of(model)
    standing = build(model)
    for demand in model.demands:
        tagged.reader(ops, demand)
    loads = _total_loads(ops, model.tape.dimensions)
    if dynamics.modal is not None:
        damping.add_modal(ops, dynamics.modal, Equations(ops, standing))
    weight = abs(loads[model.vertical - 1]) if model.vertical else 0.0
    in_g = weight * model.length / (dynamics.mass * G)
    return Survey(
        dynamics.periods,
        history.demand_names(ops, model),
        outline_of(ops, model, standing.constraints.held),
        effective_mass=dynamics.effective_mass / dynamics.mass,
        vertical_period=dynamics.vertical_period,
        warnings=doubts(model, dynamics, standing.constraints, loads),
        script_mass=dynamics.mass,
        script_weight=weight if in_g > 1e-6 else 0.0,
        weight_over_mass_g=in_g if in_g > 1e-6 else None,
        damping_ratios=dynamics.damping_ratios,
        horizontals=len(model.directions),
        direction_periods=dynamics.direction_periods,
        modes=dynamics.table,
        space_outline=space_outline_of(ops, model) if model.tape.dimensions == 3 else None,
        sways=[
            Sway(
                tuple(model.storey_heights),
                tuple(moved.get(floor, 0.0) for floor in model.floors),
                dynamics.damping_ratios[0],
            )
            for moved in dynamics.sway.values()
        ],
    )


def _total_loads(ops: Any, dimensions: int) -> list[float]:
    """The sum of the loads along each axis. Over all nodes, the forces of the ties cancel out."""
    ops.reactions()
    totals = np.zeros(dimensions)
    for node in ops.getNodeTags():
        reaction = ops.nodeReaction(node)[:dimensions]
        totals[: len(reaction)] -= reaction
    return [float(total) for total in totals]


def gravity_displacements(model: TapeModel) -> dict[int, tuple[float, ...]]:
    """The displacements of the tape's nodes under gravity, by tag and in its own units."""
    ops = opensees()
    build(model)
    standing = set(ops.getNodeTags())
    return {node: tuple(ops.nodeDisp(node)) for node in model.tape.coordinates if node in standing}


def pushover(model: TapeModel, roof_drift: float = 0.03, steps: int = 150) -> Pushover | None:
    """The pushover curve for each kg of mass. It ends early where no equilibrium is found."""
    curves = {k - 1: _push(model, k, roof_drift, steps) for k in dynamics_of(model).forces}
    found = curves[model.direction - 1] if model.second_direction is None else joined(curves)
    return found if found.roof_drift.size > 1 else None


def _push(model: TapeModel, axis: int, roof_drift: float, steps: int) -> Pushover:
    ops, dynamics = opensees(), dynamics_of(model)
    setup, roof = replace(build(model).setup, direction=axis), model.floors[-1]
    forces = dynamics.forces[axis]
    load_laterally(ops, setup, forces)
    stepper = Stepper(ops, Settings(), setup, "DisplacementControl", roof, axis)
    height, start = sum(model.storey_heights) / model.length, ops.nodeDisp(roof, axis)
    shear, points = sum(forces.values()) * model.length / dynamics.mass, [(0.0, 0.0)]
    with contextlib.suppress(NotConvergedError):
        for _ in range(steps):
            for _ in stepper.advance(roof_drift * height / steps):
                drift = (ops.nodeDisp(roof, axis) - start) / height
                points.append((drift, shear * ops.getLoadFactor(setup.free_tag)))
    return Pushover(*np.array(points).T)


def analyse(
    model: TapeModel, motion: Motion, settings: Settings, histories: bool = False
) -> Outcome:
    """The outcome of one response history."""
    try:
        return history.shake(model, motion, settings, histories)
    except UnstableError:
        return Outcome("not_converged", {}, UNSTABLE)
