"""Response histories, eight at a time. A lane is refilled as soon as its analysis stops."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from fastfrag.errors import InputError
from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import (
    Excitation,
    Outcome,
    Settings,
    Status,
    excitation,
)
from fastfrag.solvers.compiled.statics import GravityState, apply_gravity
from fastfrag.solvers.compiled.workspace import new_work
from fastfrag.solvers.demands import LevelDemands, Recording
from fastfrag.solvers.space_demands import SpaceRecording, horizontals
from fastfrag.structures.frame import AnyFrame
from fastfrag.structures.space.frame import SpaceFrame
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames import levels
from fastfrag_kernels.frames.layout import Work
from fastfrag_kernels.frames.materials.choice import KERNELS
from fastfrag_kernels.frames.time_loop import advance
from fastfrag_kernels.lanes import WIDTH

_Key = TypeVar("_Key")

_RECORDED_VALUES = 100_000
_ITERATIONS = 2000  # between checks of whether the run has been abandoned
_STATUSES: dict[int, Status] = {
    at.ENDED: "ok",
    at.COLLAPSED: "collapsed",
    at.NOT_CONVERGED: "not_converged",
}


@dataclass(frozen=True, eq=False)
class Task(Generic[_Key]):
    """One analysis of a frame that is already under its gravity load."""

    key: _Key
    frame: AnyFrame
    gravity: GravityState
    motion: Motion
    settings: Settings
    histories: bool = False


@dataclass(frozen=True, eq=False)
class _Lane(Generic[_Key]):
    task: Task[_Key]
    ground: Excitation
    recording: Recording | SpaceRecording


def run_lanes(
    waiting: deque[Task[_Key]], abandoned: Callable[[], bool] = lambda: False
) -> Iterator[tuple[_Key, Outcome]]:
    """Run tasks of one topology until none is ``waiting``. Threads may share the queue."""
    task = _next(waiting)
    if task is None:
        return
    topology = task.gravity.packed.topology
    work = new_work(task.gravity.packed, _RECORDED_VALUES)
    lanes: dict[int, _Lane[_Key]] = {}
    while not abandoned():
        for lane in set(range(WIDTH)) - lanes.keys():
            if (task := task or _next(waiting)) is not None:
                ground = excitation(
                    task.motion, task.settings, float(task.gravity.modes.periods[0])
                )
                work = _load(work, lane, task, ground)
                lanes[lane], task = _Lane(task, ground, _recording(task.frame)), None
        if not lanes:
            return
        advance(topology, work, _ITERATIONS, topology.extended, topology.plane, topology.space)
        for lane, running in list(lanes.items()):
            if recorded := work.counts[at.RECORDED, lane]:
                rows = work.record[lane, :recorded]
                if running.task.frame.length_unit != 1:
                    scales = running.task.gravity.packed.watched_scales
                    rows[:, 1 + 2 * topology.floors.size :] *= scales
                running.recording.add(rows)
                work.counts[at.RECORDED, lane] = 0
            if status := _STATUSES.get(work.counts[at.STATUS, lane]):
                del lanes[lane]
                yield running.task.key, _outcome(running, status, work, lane)


def _recording(frame: AnyFrame) -> Recording | SpaceRecording:
    if isinstance(frame, SpaceFrame):
        return SpaceRecording(frame.sensors, frame.instruments)
    return Recording(frame)


def _outcome(running: _Lane[_Key], status: Status, work: Work, lane: int) -> Outcome:
    recording, ground, keep = running.recording, running.ground, running.task.histories
    if isinstance(recording, SpaceRecording):
        return recording.outcome(ground, status, keep)
    return recording.outcome(ground, status, keep, _gathered(work, lane))


def _gathered(work: Work, lane: int) -> LevelDemands:
    """The demands at the levels of a lane that has stopped."""
    rows, reals = work.levels[:, :, lane], work.reals[:, lane]
    return LevelDemands(
        drifts=rows[1:, levels.PEAK_DRIFT],
        late_drifts=rows[1:, levels.LATE_DRIFT],
        late_time=reals[at.LATE_TIME],
        accelerations=rows[:, levels.PEAK_ACCELERATION],
        end=reals[at.TIME] - (0.0 if reals[at.ACCEPTED] else reals[at.SPAN]),
    )


def _next(waiting: deque[Task[_Key]]) -> Task[_Key] | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _load(work: Work, lane: int, task: Task[_Key], ground: Excitation) -> Work:
    """Overwrite all of a lane, so that nothing of its last analysis is left."""
    gravity, settings, steps = task.gravity, task.settings, ground.horizontal.size
    if steps > work.ground.shape[2]:
        work = work._replace(ground=np.pad(work.ground, [(0, 0), (0, 0), (0, steps)]))
    work.ground[lane, 0, :steps] = ground.horizontal
    work.ground[lane, 1, :steps] = 0.0 if ground.vertical is None else ground.vertical
    if isinstance(task.frame, SpaceFrame):
        _, *second = horizontals(task.frame.sensors, ground)
        work.ground[lane, 2, :steps] = second[0] if second else 0.0
    elif ground.second is not None:
        raise InputError("a plane frame takes one horizontal, but its motion has two")

    work.properties[:, lane] = gravity.packed.properties
    work.old[:, lane] = work.new[:, lane] = gravity.state
    work.vectors[:, :, lane] = 0.0
    work.vectors[at.MASS : at.LOAD + 1, :, lane] = gravity.packed.vectors
    work.vectors[at.DISPLACEMENT, :, lane] = gravity.displacement
    work.matrices[at.DAMPING, :, lane] = gravity.damping.matrix
    work.damping[:, lane] = gravity.damping.rows
    work.levels[:, :, lane] = 0.0
    work.levels[:, levels.HEIGHT, lane] = _heights(task.frame)
    work.levels[0, levels.PEAK_ACCELERATION, lane] = abs(ground.horizontal[0])

    reals, counts, damping = work.reals[:, lane], work.counts[:, lane], gravity.damping
    reals[:], counts[:] = 0.0, 0
    reals[[at.ON_MASS, at.ON_STIFFNESS]] = damping.on_mass, damping.on_stiffness
    reals[[at.STEP, at.LOAD_FACTOR]] = ground.step, 1.0
    reals[at.COMMITTED] = damping.committed
    reals[[at.TOLERANCE, at.STOP_DRIFT]] = settings.tolerance, settings.stop_drift
    if (poor := gravity.conditioning) is not None:
        work.vectors[at.FIRST_DIAGONAL, :, lane], reals[at.HAS_DIAGONAL] = poor.pivots, 1.0
        reals[at.TOLERANCE] = max(settings.tolerance, poor.least_tolerance)
    counts[[at.MAX_ITERATIONS, at.SUBDIVISIONS]] = settings.max_iterations, settings.subdivisions
    reals[at.LATE_FROM] = (steps - 1) * ground.step - ground.still / 2
    topology = gravity.packed.topology
    counts[at.KEEPS_RECORD] = bool(task.histories or topology.watched.size or topology.space)
    counts[[at.STATUS, at.STEPS]] = at.RUNNING, steps - 1
    # The built-in laws do not soften, so they have bounded pivots only as a last resort.
    counts[at.MAY_SOFTEN] = (topology.stations[:, at.LAW] >= len(KERNELS)).any()
    return work


def _heights(frame: AnyFrame) -> list[float]:
    """The height below each recorded equation. Where that is no storey, its drift must be none."""
    storeys = [math.inf, *frame.storey_heights]
    if not isinstance(frame, SpaceFrame):
        return storeys
    storeys *= len(frame.axes)
    return storeys + [math.inf] * (len(frame.sensors.channels) - len(storeys))


def analyse(
    frame: AnyFrame, motion: Motion, settings: Settings, histories: bool = False
) -> Outcome:
    """Run one analysis alone, which leaves seven lanes idle."""
    task = Task(None, frame, apply_gravity(frame), motion, settings, histories)
    return next(run_lanes(deque([task])))[1]
