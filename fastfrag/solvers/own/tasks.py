"""What a worker is asked to do with the user's model."""

import math
from collections.abc import Callable, Mapping
from itertools import pairwise
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import Outcome, Pushover, Settings, Status
from fastfrag.solvers.demands import demand_names
from fastfrag.solvers.modes import UNSTABLE, UnstableError
from fastfrag.solvers.opensees import history, statics
from fastfrag.solvers.opensees.loading import opensees
from fastfrag.solvers.own import calling, watching
from fastfrag.solvers.own.building import BEAM_MASS, BuiltModel, build
from fastfrag.solvers.own.reading import files_read
from fastfrag.solvers.survey import Outline, Survey, by_place
from fastfrag.structures.own_model import OwnModel
from fastfrag.units import G

_TALL_STOREY = 7.5  # m
_STATUSES: tuple[Status, ...] = ("ok", "collapsed", "not_converged")


class _Shaking(NamedTuple):
    """All that the user's function is promised of a motion."""

    name: str
    dt: float
    horizontal: Floats
    vertical: Floats | None


def survey(model: OwnModel) -> tuple[Survey, dict[Path, str]]:
    """Try the function once. Return what it makes, and hashes of the files that it reads."""
    opensees()
    try:
        with files_read() as hashes:
            function = calling.load(model.code)
            if calling.analyses_itself(function):
                found = _survey_by_trial(model, function)
            else:
                found = _survey_built(model, build(model, function))
    except calling.FunctionError as error:
        raise InputError(str(error)) from None
    return found, hashes


def _survey_by_trial(model: OwnModel, function: Callable[..., Any]) -> Survey:
    label = model.code.label
    if model.period is None:
        raise InputError(f"structure.period: is needed, since {label} runs its own analysis")
    if model.damping_given:
        raise InputError(f"structure.damping: {label} runs its own analysis; leave it out")
    gentle = 0.01 * np.sin(np.linspace(0, 4 * np.pi, 201)) * np.hanning(201)
    outcome = _own_outcome(model, function, Motion("trial", 0.01, gentle))
    if outcome.status != "ok" or not outcome.demands:
        raise InputError(f"{label} gives no demands under a motion of 0.001 g")
    plane = any(len(opensees().nodeCoord(tag)) == 2 for tag in opensees().getNodeTags()[:1])
    notes = []
    if plane and "elastic beam with mass" in watching.seen:
        notes.append(f"{label} {BEAM_MASS}")
    return Survey([model.period], list(outcome.demands), warnings=notes)


def _survey_built(model: OwnModel, built: BuiltModel) -> Survey:
    ops, outline = opensees(), Outline()
    model.damping.check_modes(len(built.periods))

    def point(tag: int) -> tuple[float, float]:
        at = [model.length * value for value in ops.nodeCoord(tag)]
        return (at[model.direction - 1], at[-1]) if len(at) > 1 else (0.0, at[0])

    for ends in (list(map(point, ops.eleNodes(tag))) for tag in ops.getEleTags()):
        if len(set(ends)) == 1:
            outline.springs.append(ends[0])
        else:
            path = [*ends, ends[0]] if len(ends) > 2 else ends
            outline.beams.extend((*start, *end) for start, end in pairwise(path))
    base = point(built.setup.floors[0])[1]
    outline.supports.extend({at for at in map(point, ops.getFixedNodes()) if at[1] == base})
    held = _held_nodes(model.direction)
    outline.restraints.extend(by_place((*point(t), *held[t]) for t in held if point(t)[1] <= base))
    share, notes = built.effective_mass / built.mass, _warnings(model, built)
    return Survey(
        built.periods, demand_names(built), outline, None, share, built.vertical_period, notes
    )


def _held_nodes(direction: int) -> dict[int, tuple[bool, bool, bool]]:
    """Whether each fixed node is held along the shaking, vertically, and against bending."""
    ops, held = opensees(), {}
    beams = [tag for tag in ops.getEleTags() if "truss" not in ops.eleType(tag).lower()]
    bent = {node for tag in beams for node in ops.eleNodes(tag)}
    for tag in ops.getFixedNodes():
        fixed, dimensions = ops.getFixedDOFs(tag), len(ops.nodeCoord(tag))
        if dimensions == 1:
            held[tag] = (True, True, True)
        else:
            # In space, shaking along x bends about y, and along y about x.
            rotation = 3 if dimensions == 2 else 6 - direction
            held[tag] = (direction in fixed, dimensions in fixed, rotation in fixed and tag in bent)
    return held


def _warnings(model: OwnModel, built: BuiltModel) -> list[str]:
    """Warnings of what is allowed in a model, but is more often a mistake."""
    ops, tallest = opensees(), max(built.storey_heights)
    ops.reactions()
    push = sum(ops.nodeReaction(tag, model.direction) for tag in ops.getFixedNodes())
    push_g = abs(push) * model.length / (built.mass * G)
    notes = []
    if "undamped element" in watching.seen and not built.damped:
        notes.append(
            "has springs or trusses without -doRayleigh, so the study's damping passes them by and "
            "the model has less than structure.damping"
        )
    if tallest > _TALL_STOREY and not model.length_given and model.storey_heights is None:
        notes.append(
            f"has a storey of {tallest:g} m; if its lengths are in feet, give structure.length_unit"
        )
    if push_g > 1e-3:
        notes.append(
            f"leaves a lateral load of {push_g:.2g} of its weight on the model, which stays on "
            "during the earthquake"
        )
    return [f"{model.code.label} {note}" for note in notes]


def pushover(model: OwnModel) -> Pushover | None:
    """The pushover curve for each kg of mass; None for a function that runs its own analysis."""
    function = calling.load(model.code)
    if calling.analyses_itself(function):
        return None
    built = build(model, function)
    curve = statics.push(built.setup, built.forces, sum(built.storey_heights))
    return Pushover(curve.roof_drift, curve.base_shear * model.length / built.mass)


def analyse(model: OwnModel, motion: Motion, settings: Settings) -> Outcome:
    """The outcome of one analysis. An error in the user's code ends only this one, as crashed."""
    try:
        function = calling.load(model.code)
        if calling.analyses_itself(function):
            return _own_outcome(model, function, motion)
        built = build(model, function)
    except UnstableError:
        return Outcome("not_converged", {}, UNSTABLE)
    except (calling.FunctionError, InputError) as error:
        return Outcome("crashed", {}, str(error))
    damping = None if built.damped else model.damping
    return history.shake(built, built.setup, built.periods, damping, motion, settings)


def _own_outcome(model: OwnModel, function: Callable[..., Any], motion: Motion) -> Outcome:
    """The outcome that the function returns. It gets the motion in its own unit of length."""
    own = motion.scaled(1 / model.length)
    shaking, label = _Shaking(own.name, own.dt, own.horizontal, own.vertical), model.code.label
    returned = calling.call(model, function, motion=shaking)
    if not isinstance(returned, Mapping):
        raise InputError(f"{label} must return a dictionary of demands, not {returned!r:.60}")
    demands = {
        str(name).lower(): value.item() if isinstance(value, np.generic) else value
        for name, value in returned.items()
    }
    status = demands.pop("status", "ok")
    if status == "ok" and (demands.get("collapsed") == 1 or demands.get("collapse") == 1):
        status = "collapsed"
    elif status == "ok" and demands.get("converged") == 0:
        status = "not_converged"
    if status not in _STATUSES:
        raise InputError(f"{label} returned the status {status!r}, not one of {_STATUSES}")
    for name, value in demands.items():
        usable = isinstance(value, Real) and (0 <= float(value) < math.inf or status != "ok")
        if not name.isidentifier() or not usable:
            raise InputError(
                f"{label} returned {name} = {value!r:.40}; a demand has a plain "
                "name, and is a size: a finite number that is not negative"
            )
    sizes = {k: float(v) for k, v in demands.items() if isinstance(v, Real)}
    return Outcome(status, {k: v for k, v in sizes.items() if 0 <= v < math.inf})
