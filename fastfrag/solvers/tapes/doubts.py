"""Warnings of what is allowed in a user's model, but is more often a mistake."""

import math
from statistics import median

from fastfrag.errors import some
from fastfrag.solvers.tapes.constraints import Constraints
from fastfrag.solvers.tapes.dynamics import Dynamics
from fastfrag.structures.scripts.settling.weights import numbers_after
from fastfrag.structures.scripts.tape import Command
from fastfrag.structures.scripts.tape_model import TapeModel
from fastfrag.units import G

_USUAL_DAMPING = (0.005, 0.15)
#: The shares of the first storey's sway between which a base slides. Beyond, it is a shear spring.
_SLIDING = (0.05, 0.995)
_MOST_ROUNDING = 0.005
#: A first storey below this share of the others' median height is more likely an isolator.
_LOW_STOREY = 0.4
_DAMPERS = ("ViscousDamper", "BilinearOilDamper", "Maxwell")  # they give no damping matrix
_UNDAMPED = ("zerolength", "truss", "corottruss", "twonodelink")  # unless told -doRayleigh


def doubts(
    model: TapeModel, dynamics: Dynamics, constraints: Constraints, loads: list[float]
) -> list[str]:
    """The warnings for a model that has these total ``loads`` along its axes."""
    found = _of_damping(model, dynamics) + _of_loads(model, dynamics, loads)
    found += _of_dampers(model) + _of_first_storey(model)
    found += [text for sway in dynamics.sway.values() for text in _of_base(model, sway)][:1]
    found += dynamics.warnings
    if model.tape.dimensions == 3 and model.second_direction is None:
        found.append(
            f"The model is in three dimensions, but is shaken along {'xyz'[model.direction - 1]} "
            "alone, and its drifts are those along that axis at the floors' nodes."
        )
    if dynamics.rounding > _MOST_ROUNDING:
        found.append(
            "The model's stiffest parts are so much stiffer than the rest that rounding may change "
            f"its first period by {dynamics.rounding:.1%}; make them less stiff, or use ties."
        )
    if constraints.dragged:
        places = some(list(dict.fromkeys(map(str, constraints.dragged))), 3)
        found.append(
            f"A node that is fixed follows one that is not ({places}), so both are held; under its "
            "Plain or Transformation handler OpenSees would pass over the tie."
        )
    return found


def _of_damping(model: TapeModel, dynamics: Dynamics) -> list[str]:
    found, ratio = [], dynamics.damping_ratios[0]
    has = f"a damping ratio of {100 * ratio:.3g}% in its first mode, at {dynamics.periods[0]:.3g} s"
    if model.damping is None:
        if not _USUAL_DAMPING[0] * 0.999 <= ratio <= _USUAL_DAMPING[1] * 1.001:
            found.append(
                f"The model's own damping gives it {has}; check its factors, and the periods from "
                "which it finds them."
            )
    elif undamped := [each for each in model.tape.commands("element") if _is_undamped(each)]:
        found.append(
            f"The model has springs or trusses without -doRayleigh (first at {undamped[0].place}), "
            f"so the study's damping passes them by, and it has {has}."
        )
    else:
        meant = model.damping.rayleigh(dynamics.periods).ratio_at(dynamics.periods[0])
        if not math.isclose(ratio, meant, rel_tol=0.2, abs_tol=0.002):
            found.append(
                f"With the study's damping, the model has {has}, and not {100 * meant:.3g}%; its "
                "dashpots add to that damping, and its bearings take none without -doRayleigh."
            )
    return found


def _of_dampers(model: TapeModel) -> list[str]:
    """A warning of dampers that act in the analyses, but are not in OpenSees's damping matrix."""
    laws = list(model.tape.commands("uniaxialMaterial"))
    hidden = [law for law in laws if law.words[0] in _DAMPERS]
    dashpots = {
        tag
        for kind, tag, *values in (law.words for law in laws)
        if kind == "Viscous" or (kind == "Elastic" and any(values[1:2]))
    }
    for element in model.tape.commands("element"):
        # With -doRayleigh, a zeroLength's matrix has that damping alone.
        is_damped_spring = element.words[0] == "zeroLength" and not _is_undamped(element)
        if is_damped_spring and dashpots.intersection(numbers_after("-mat", element.words)):
            hidden.append(element)
    if not hidden:
        return []
    return [
        "The damping ratios that are reported leave out the model's dampers (first at "
        f"{hidden[0].place}), which do act in its analyses."
    ]


def _of_first_storey(model: TapeModel) -> list[str]:
    """A warning if an isolator is taken for a storey, whose drift would soon count as collapse."""
    first, *others = model.storey_heights
    if not others or first >= _LOW_STOREY * median(others):
        return []
    return [
        f"The first storey is only {first:.3g} m high, and its drift counts towards a collapse "
        "like any other's; if it is an isolator or a foundation's spring, begin structure.floors "
        f"with node {model.floors[1]}, and name its displacement in structure.demands."
    ]


def _of_base(model: TapeModel, sway: dict[int, float]) -> list[str]:
    """A warning if much of the first storey's drift is that of springs at the base's own level."""
    if model.vertical is None:
        return []
    height = {node: at[model.vertical - 1] for node, at in model.tape.coordinates.items()}
    base, first = model.floors[:2]
    rise, storey = height[first] - height[base], sway.get(first, 0.0)
    if base in sway or rise <= 0 or not storey:
        return []
    at_base = (node for node in height if abs(height[node] - height[base]) < 1e-6 * rise)
    shares = {node: sway.get(node, 0.0) / storey for node in at_base}
    node = max(shares, key=shares.__getitem__)
    if not _SLIDING[0] < shares[node] < _SLIDING[1]:
        return []
    return [
        f"Node {node} slides over the base, which makes {shares[node]:.0%} of the first storey's "
        "drift in the first mode; if it is on an isolator or a foundation's spring, begin "
        "structure.floors with it."
    ]


def _is_undamped(element: Command) -> bool:
    words = [str(word).lower() for word in element.words]
    if not words[0].startswith(_UNDAMPED):
        return False
    if "-dorayleigh" not in words:
        return words[0] != "zerolengthsection"  # which alone is damped unless told otherwise
    return [*words, "1"][words.index("-dorayleigh") + 1] == "0"


def _of_loads(model: TapeModel, dynamics: Dynamics, loads: list[float]) -> list[str]:
    lateral = max(abs(load) for axis, load in enumerate(loads, 1) if axis != model.vertical)
    if (in_g := lateral * model.length / (dynamics.mass * G)) <= 1e-3:
        return []
    return [
        f"The model is left with a lateral load of {in_g:.2g} of its weight, which stays on during "
        "the earthquake."
    ]
