"""How far the two solvers' answers lie apart, each as a share of OpenSees's."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.solvers.analysis import Histories, Outcome
from fastfrag.solvers.compiled.statics import GravityState
from fastfrag.structures.scripts.tape_model import TapeModel

#: A storey or a floor that hardly moves is judged against this share of the one that moves most.
_LEAST_SHARE = 0.1
#: A displacement, as a share of a storey's height, or a demand below this is rounding.
_ROUNDING = 1e-9
#: Higher modes are left to the histories, since the solvers may choose others among close ones.
_MODES = 3
_OF_LEVELS = re.compile(
    r"((peak|residual|corner)_drift|floor_acceleration|floor_rotation)(_[xy])?(_\d+)?(_g)?"
)


def in_periods(ours: Sequence[float], theirs: Sequence[float]) -> float:
    """The largest difference among the first sway periods."""
    return max(abs(a / b - 1) for a, b in zip(ours[:_MODES], theirs, strict=False))


def in_gravity_displacements(
    model: TapeModel,
    nodes: Mapping[int, int],
    ours: GravityState,
    theirs: Mapping[int, Sequence[float]],
) -> float:
    """The largest difference at any node, over the largest displacement.

    A rotation counts as the displacement that it gives over one storey.
    """
    height = float(np.mean(model.storey_heights)) / model.length
    tags = [tag for tag in nodes if tag in theirs]
    equations = ours.packed.equations[[nodes[tag] for tag in tags]]
    compiled = (ours.displacement / ours.packed.scales)[equations]
    reference = compiled.copy()  # a freedom that OpenSees's node lacks has nothing to differ from
    for row, tag in zip(reference, tags, strict=True):
        row[: len(theirs[tag])] = theirs[tag]
    weights = np.ones(reference.shape[1])
    weights[: max(model.tape.dimensions, 2)] = 1 / height
    largest = max(np.abs(reference * weights).max(), 1e3 * _ROUNDING)
    return float(np.abs((compiled - reference) * weights).max() / largest)


def in_response(model: TapeModel, step: float, ours: Outcome, theirs: Outcome) -> dict[str, float]:
    """The largest differences in ``drifts``, ``accelerations``, ``demands``, ``named demands``.

    Histories are compared at every whole ``step`` that both analyses reached, and demands only if
    both ran to their end or one of them collapsed alone. With both horizontals, the drifts
    include those that the floors' rotations give at the edge of the plan.
    """
    first, second = ours.histories, theirs.histories
    assert first is not None
    assert second is not None
    steps = int(min(first.time[-1], second.time[-1]) / step + 1e-6)
    times = np.arange(steps + 1, dtype=np.float64) * np.float64(step)

    def drifts(run: Histories) -> Floats:
        columns = storey_drifts(run, model.storey_heights)
        if run.rotation is not None:
            twists = _reach(model) * np.diff(run.rotation, axis=1) / model.storey_heights
            columns = np.hstack([columns, twists])
        return _at(times, run.time, columns)

    def accelerations(run: Histories) -> Floats:
        along = [x for x in (run.acceleration, run.second_acceleration) if x is not None]
        return _at(times, run.time, np.hstack(along))

    found = {
        "drifts": _in_series(drifts(first), drifts(second)),
        "accelerations": _in_series(accelerations(first), accelerations(second)),
    }
    if {ours.status, theirs.status} == {"ok"}:
        found["demands"] = _in_demands(model, ours.demands, theirs.demands)
        if named := [demand.name for demand in model.demands]:
            both = ({name: each.demands[name] for name in named} for each in (ours, theirs))
            found["named demands"] = _in_demands(model, *both)
    elif {ours.status, theirs.status} == {"ok", "collapsed"}:
        found["demands"] = abs(ours.demands["peak_drift"] / theirs.demands["peak_drift"] - 1)
    return found


def storey_drifts(run: Histories, heights: Sequence[float]) -> Floats:
    """The drifts as times by storeys. Those along a second horizontal follow the first's."""
    along = [x for x in (run.displacement, run.second_displacement) if x is not None]
    return np.hstack([np.diff(moved, axis=1) / heights for moved in along])


def _reach(model: TapeModel) -> float:
    """Half the width of a model's plan in m, or a storey's height if that is more."""
    width = 0.0
    if model.second_direction is not None:
        sizes = np.ptp(list(model.tape.coordinates.values()), axis=0)
        width = model.length * float(max(sizes[axis - 1] for axis in model.directions))
    return max(width / 2, min(model.storey_heights))


def _at(times: Floats, known: Floats, series: Floats) -> Floats:
    """The columns at the times. Each solver has further rows where it has halved a step."""
    return np.column_stack([np.interp(times, known, column) for column in series.T])


def _in_series(ours: Floats, theirs: Floats) -> float:
    peaks = np.abs(theirs).max(axis=0)
    sizes = np.maximum(peaks, max(_LEAST_SHARE * peaks.max(), _ROUNDING))
    return _finite((np.abs(ours - theirs).max(axis=0) / sizes).max())


def _in_demands(model: TapeModel, ours: Mapping[str, float], theirs: Mapping[str, float]) -> float:
    if ours.keys() != theirs.keys():
        return 1.0
    reach = _reach(model)

    def size(name: str) -> float:
        if _OF_LEVELS.fullmatch(name) is None:
            return max(theirs[name], _ROUNDING)
        if name.startswith("floor_rotation"):
            sway = theirs["peak_drift"] * min(model.storey_heights)
            return max(theirs[name], _LEAST_SHARE * sway / reach, _ROUNDING)
        if name.startswith("floor"):
            return max(theirs[name], _LEAST_SHARE * theirs["floor_acceleration_g"], _ROUNDING)
        # A residual drift may be all but zero, so it is judged against its storey's peak.
        peak = theirs[name.replace("residual", "peak")]
        return max(peak, _LEAST_SHARE * theirs["peak_drift"], _ROUNDING)

    return _finite(np.max([abs(ours[name] - theirs[name]) / size(name) for name in theirs]))


def _finite(difference: float) -> float:
    """The difference, or the whole if it is no number, which no comparison would notice."""
    return float(difference) if np.isfinite(difference) else 1.0
