"""The short motions on which the two solvers are compared, found on the compiled one."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.execution.scripts.differences import storey_drifts
from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import Outcome, Settings
from fastfrag.solvers.compiled.history import Task, run_lanes
from fastfrag.solvers.compiled.statics import GravityState
from fastfrag.structures.frame import AnyFrame
from fastfrag.structures.space.frame import SpaceFrame
from fastfrag.units import G

_MILD_DRIFT = 0.001
#: The mild history's scale, and others for a model that is erratic there, as just past a crack.
_MILD_SCALES = 1.0, 2.0, 4.0
#: The strong history goes as near as it can to this share of the drift that counts as collapse.
_STRONG_SHARE = 0.5
_SHAKEN_PERIODS, _STILL_PERIODS = 4.0, 1.5
_STEPS_A_PERIOD, _LONGEST_STEP = 64, 0.02
#: Eight scales, one for each lane, as multiples of the one that an elastic frame would need.
_LADDER = 1.35 ** np.arange(-3, 5)
_LADDERS = 3
#: Where gaps slam shut, the solvers halve different steps, and so part by the error of the step.
#: OpenSees is also quicker in short steps than in long ones that fail. So a strong history that
#: needs more than this share of further steps is taken at a step so many times shorter.
_MOST_FURTHER_STEPS, _SHORTER = 0.02, 4
_STRONGEST_VERTICAL = 0.4 * G
#: The stiffer axis of a building is shaken harder, so that it yields too, up to this many times.
_MOST_UNEVEN = 2.0
#: The share of a record's Arias intensity that is left out at its start.
_QUIET_SHARE = 0.002
#: The share of its peak drift that each storey reaches before the record is cut.
_NEARLY = 0.9


@dataclass(frozen=True, eq=False)
class Trial:
    """A motion with its settings, and the whole outcome of a frame on the compiled solver."""

    frame: AnyFrame
    gravity: GravityState
    motion: Motion
    settings: Settings
    outcome: Outcome

    @property
    def first_period(self) -> float:
        """The frame's first period in s."""
        return float(self.gravity.modes.periods[0])

    @property
    def step(self) -> float:
        """The length of a whole step in s."""
        return self.motion.dt / math.ceil(self.motion.dt / self.settings.time_step * (1 - 1e-9))


def mild_and_strong(
    frame: AnyFrame, gravity: GravityState, vertical: bool, stop_drift: float
) -> tuple[list[Trial], list[Trial]] | None:
    """Mild trials and strong ones, each from the best. None if the frame survives none."""
    periods = gravity.modes.periods.tolist()
    step = float(f"{min(periods[0] / _STEPS_A_PERIOD, _LONGEST_STEP):.2g}")
    still = _free_vibration(_STILL_PERIODS, periods[0], step)
    settings = Settings(time_step=step, stop_drift=stop_drift, free_vibration=still)
    bounce = (gravity.modes.vertical_period or periods[0] / 7) if vertical else None
    unit = _unit_motion(periods, bounce, step)
    if isinstance(frame, SpaceFrame) and frame.direction is None:
        along = [gravity.modes.direction_periods.get("xyz"[x], periods[0]) for x in frame.axes]
        unit = _along_both(unit, periods[0], along)

    def run(scales: Sequence[float]) -> list[Trial]:
        motions = [_scaled(unit, float(f"{scale:.3g}")) for scale in scales]
        return _on_compiled(frame, gravity, motions, settings)

    # Resonance gives some eight times the static displacement.
    gentle = 1e-4 * sum(frame.storey_heights) * (2 * math.pi / periods[0]) ** 2 / 8
    (elastic,) = run([gentle])
    assert elastic.outcome.histories is not None
    drifts = storey_drifts(elastic.outcome.histories, frame.storey_heights)
    swing = float(np.abs(drifts - drifts[0]).max())
    if elastic.outcome.status != "ok" or not swing > 0:
        return None
    target = _STRONG_SHARE * stop_drift
    scales = _LADDER * target * gentle / swing

    def stands(trial: Trial) -> bool:
        return trial.outcome.status == "ok" and trial.outcome.demands["peak_drift"] <= target

    standing: list[Trial] = []
    for _ in range(_LADDERS):
        found = list(takewhile(stands, run(scales.tolist())))
        standing += found
        shift = _LADDER[-1] * _LADDER[1] / _LADDER[0] ** 2
        if len(found) == scales.size:
            scales = scales * shift
        elif not standing:
            scales = scales / shift
        else:
            break
    if not standing:
        return None
    weakest = float(np.abs(standing[0].motion.horizontal).max())
    mildest = min(_MILD_DRIFT * gentle / swing, weakest / 4)
    strong = standing[::-1]
    if _further_steps(strong[0]) > _MOST_FURTHER_STEPS:
        strong = in_shorter_steps(strong, _SHORTER)
    return run([times * mildest for times in _MILD_SCALES]), strong


def severe_part(
    frame: AnyFrame, gravity: GravityState, motion: Motion, settings: Settings
) -> Trial:
    """A study's own analysis, from its first strong shaking until all its storeys have peaked."""
    (whole,) = _on_compiled(frame, gravity, [motion], settings)
    run, period = whole.outcome.histories, float(gravity.modes.periods[0])
    assert run is not None
    drifts = np.abs(storey_drifts(run, frame.storey_heights))
    peaked = (drifts >= _NEARLY * drifts.max(axis=0)).argmax(axis=0).max()
    end = run.time[max(peaked, drifts.max(axis=1).argmax())] + period / 2
    last = math.ceil(end / motion.dt) + 1
    arias = np.cumsum(horizontal_power(motion)[:last])
    part = slice(int(np.searchsorted(arias, _QUIET_SHARE * arias[-1])), last)
    vertical, second = (
        None if each is None else np.append(0.0, each[part])
        for each in (motion.vertical, motion.second)
    )
    first = np.append(0.0, motion.horizontal[part])
    cut = replace(motion, horizontal=first, vertical=vertical, second=second)
    brief = replace(settings, free_vibration=_free_vibration(0.5, period, whole.step))
    return _on_compiled(frame, gravity, [cut], brief)[0]


def horizontal_power(motion: Motion) -> Floats:
    """The square of the horizontal acceleration at each sample, summed over both components."""
    return motion.horizontal**2 + (0.0 if motion.second is None else motion.second**2)


def in_shorter_steps(trials: Sequence[Trial], times: int) -> list[Trial]:
    """Trials of one frame with the same settings, at a step that is so many ``times`` shorter."""
    first = trials[0]
    step = first.step / times
    still = _free_vibration(first.settings.free_vibration, first.first_period, step)
    settings = replace(first.settings, time_step=step, free_vibration=still)
    return _on_compiled(first.frame, first.gravity, [each.motion for each in trials], settings)


def _further_steps(trial: Trial) -> float:
    """The steps that halving has added to a trial, as a share of its whole steps."""
    assert trial.outcome.histories is not None
    times = trial.outcome.histories.time
    return float((times.size - 1) * trial.step / times[-1] - 1)


def _free_vibration(periods: float, first_period: float, step: float) -> float:
    """About so many periods, but half-way between steps.

    Rounding then cannot give one solver a step more than the other.
    """
    return (round(periods * first_period / step) + 0.5) * step / first_period


def _unit_motion(periods: list[float], vertical_period: float | None, step: float) -> Motion:
    """Growing cycles that slow down as a yielding frame does, with the second mode on top."""
    first = periods[0]
    second = periods[1] if len(periods) > 1 else first / 3
    time = np.float64(step) * np.arange(round(_SHAKEN_PERIODS * first / step) + 1, dtype=np.float64)
    horizontal = _cycles(time, first, second)
    if vertical_period is None:
        return Motion("proof", step, horizontal)
    bouncing = np.sin(2 * np.pi * time / max(1.5 * vertical_period, 6 * step))
    return Motion("proof", step, horizontal, 0.6 * _envelope(time) * bouncing)


def _along_both(unit: Motion, first: float, along: list[float]) -> Motion:
    """The motion with each horizontal at its own axis's period. They are out of step."""
    time, waves = np.float64(unit.dt) * np.arange(unit.horizontal.size, dtype=np.float64), []
    for period, phase in zip(along, (0.0, 1.0), strict=True):
        tuned = min(max(period, 12 * unit.dt), 2 * first)
        size = min(max(first / tuned, 1.0) ** 2, _MOST_UNEVEN)
        waves.append(size * _cycles(time, tuned, tuned / 3, phase))
    peak = np.abs(waves[0]).max()
    return replace(unit, horizontal=waves[0] / peak, second=waves[1] / peak)


def _cycles(time: Floats, first: float, second: float, phase: float = 0.0) -> Floats:
    """Cycles at two periods, with a peak of one."""
    slowing = np.sin(2 * np.pi * time / first * (1 - 0.15 * (time / time[-1])) + phase)
    wave = _envelope(time) * (slowing + 0.5 * np.sin(2 * np.pi * time / max(second, 6 * time[1])))
    return np.asarray(wave / np.abs(wave).max())


def _envelope(time: Floats) -> Floats:
    envelope = np.sin(np.pi * (time / time[-1]) ** 1.5) ** 0.75
    envelope[-1] = 0.0
    return np.asarray(envelope)


def _scaled(unit: Motion, scale: float) -> Motion:
    """The motion at a peak of ``scale``, with a vertical that leaves the frame on the ground."""
    if unit.vertical is None:
        return unit.scaled(scale)
    upward = min(scale, _STRONGEST_VERTICAL / np.abs(unit.vertical).max())
    return replace(unit.scaled(scale), vertical=upward * unit.vertical)


def _on_compiled(
    frame: AnyFrame, gravity: GravityState, motions: list[Motion], settings: Settings
) -> list[Trial]:
    tasks = deque(Task(k, frame, gravity, each, settings, True) for k, each in enumerate(motions))
    outcomes = dict(run_lanes(tasks))
    return [Trial(frame, gravity, each, settings, outcomes[k]) for k, each in enumerate(motions)]
