"""What a study must say of a model in three dimensions before it runs."""

import math
from itertools import pairwise

from fastfrag.errors import some
from fastfrag.solvers.space_demands import SUFFIXES
from fastfrag.solvers.survey import Survey
from fastfrag.structures.scripts.tape_model import TapeModel
from fastfrag.structures.space.frame import SpaceFrame
from fastfrag.study.plan.plan import Plan

#: The share of a storey's height by which its two floor nodes may lie apart in plan.
_ASIDE = 0.1


def demand_axes(survey: Survey) -> dict[str, str] | None:
    """The model's own axis for each ending of a demand's name, where both are shaken."""
    if survey.horizontals == 1 or survey.space_outline is None:
        return None
    level = [name for axis, name in enumerate("xyz") if axis != survey.space_outline.vertical]
    return dict(zip(SUFFIXES, level, strict=True))


def hint_in_space(demand: str, survey: Survey) -> str | None:
    """Why a model in three dimensions lacks a demand, where the nearest name would mislead."""
    if not survey.modes:
        return None
    if demand.startswith("corner_drift") and "corner_drift" not in survey.demands:
        return "set structure.corner_drifts = true"
    words = set(demand.split("_"))
    if survey.horizontals == 1 and words & {"x", "y", "z", "rotation"}:
        return 'demands by direction and floor rotations need structure.direction = "both"'
    if "z" in words:
        return "_x and _y stand for the first and the second horizontal axis, whichever is upwards"
    return None


def floors_out_of_line(plan: Plan) -> list[str]:
    """A warning for storeys whose two floor nodes lie apart across an axis that is shaken.

    A floor that twists moves the storeys above it as a rigid body, and the two nodes then move
    apart although nothing between them deforms. The base does not twist.
    """
    outline, model = plan.survey.space_outline, plan.tape_model or plan.models.median.model
    if outline is None or not isinstance(model, SpaceFrame | TapeModel):
        return []
    up, aside = outline.vertical, []
    across = [3 - up - axis for axis in model.sensors.axes]
    for storey, (lower, upper) in enumerate(pairwise(outline.floors[1:]), 2):
        apart = math.hypot(*(upper[axis] - lower[axis] for axis in across))
        if apart > _ASIDE * (upper[up] - lower[up]):
            aside.append(f"storey {storey} ({apart:.3g} m)")
    if not aside:
        return []
    return [
        f"The floor nodes lie apart in plan in {some(aside)}, so the drift there includes the "
        "twist of the floor below times that distance; give structure.floors nodes that stand "
        "over one another"
    ]
