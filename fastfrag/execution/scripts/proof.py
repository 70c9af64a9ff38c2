"""Holding a translation to OpenSees, which runs the tape and never sees our frame."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Self

from fastfrag.errors import FastfragError
from fastfrag.execution.scripts import differences, worker_calls
from fastfrag.execution.scripts.trials import Trial, in_shorter_steps, mild_and_strong, severe_part
from fastfrag.execution.workers import Workers
from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import FAILED, Outcome, Settings
from fastfrag.solvers.compiled.statics import GravityState, apply_gravity
from fastfrag.structures.scripts.tape_model import TapeModel
from fastfrag.structures.scripts.translation import Translation

#: Part of every stored proof's key. Raise it with any change to what a proof asks.
PROOF_VERSION = 3

_IN_STATICS = 0.001
#: OpenSees's deteriorating hinges depend a little on the path of its iterations once they yield.
_IN_HISTORIES = {
    "mild history": {"drifts": 0.002, "accelerations": 0.002, "demands": 0.002},
    "strong history": {"drifts": 0.005, "accelerations": 0.02, "demands": 0.005},
}
_IN_SEVERE_ANALYSES = {"drifts": 0.01, "named demands": 0.01}
#: A larger difference passes within this multiple of OpenSees's own change under the nudge.
_NUDGE, _OWN_CHANGES = 0.001, 2.0
#: A history that allows more than this in its drifts proves too little, and a weaker one is taken.
_ERRATIC = 0.05
_ERRATIC_ACCELERATIONS = 0.5
_STRONG_ATTEMPTS = 4
#: A history in which OpenSees stops converging serves, if it has reached this share of its peak.
_ENOUGH_OF_PEAK = 0.9


class Translated(NamedTuple):
    """A tape's model and its translation."""

    model: TapeModel
    translation: Translation


class Compared(NamedTuple):
    """The relative difference between the solvers in one respect, and the most that passes."""

    name: str
    difference: float
    allowed: float
    peak_drift: float | None = None

    @property
    def passed(self) -> bool:
        """Whether the difference is within what is allowed."""
        return self.difference <= self.allowed

    def __str__(self) -> str:
        return (
            f"the {self.name} differ from OpenSees's by {self.difference:.2%}, where "
            f"{self.allowed:.2%} is allowed"
        )


@dataclass(frozen=True)
class Verdict:
    """The comparisons that were made, and the ``obstacle`` to the rest, if there was one."""

    comparisons: tuple[Compared, ...] = ()
    obstacle: str | None = None

    @property
    def differs(self) -> bool:
        """Whether a comparison has failed."""
        return not all(each.passed for each in self.comparisons)

    @property
    def failure(self) -> str | None:
        """Why the translation is not proven, or None if it is."""
        failed = [str(each) for each in self.comparisons if not each.passed]
        return failed[0] if failed else self.obstacle

    @property
    def has_erratic_accelerations(self) -> bool:
        """Whether OpenSees's own floor accelerations change too much to compare or to rely on."""
        return any(
            each.name.startswith("accelerations") and each.allowed > _ERRATIC_ACCELERATIONS
            for each in self.comparisons
        )

    def as_text(self) -> str:
        """The JSON in which a store keeps it."""
        return json.dumps({"comparisons": self.comparisons, "obstacle": self.obstacle})

    @classmethod
    def from_text(cls, text: str) -> Self:
        """The verdict that `as_text` wrote."""
        stored = json.loads(text)
        return cls(tuple(Compared(*each) for each in stored["comparisons"]), stored["obstacle"])


def prove(workers: Workers, pair: Translated, vertical: bool, stop_drift: float) -> Verdict:
    """Compare the periods, the gravity displacements, and a mild and a strong history."""
    model, frame = pair.model, pair.translation.frame
    if isinstance(gravity := _under_gravity(pair), str):
        return Verdict(obstacle=gravity)
    if (trials := mild_and_strong(frame, gravity, vertical, stop_drift)) is None:
        return Verdict(obstacle="the compiled solver finishes no trial history")
    mild, strong = trials
    calls: list[Callable[[], Any]] = [
        _history(model, strong[0]),
        _history(model, mild[0]),
        partial(worker_calls.statics, model),
    ]
    of_strong, of_mild, statics = _side_by_side(workers, calls)
    if isinstance(statics, str):
        return Verdict(obstacle=f"OpenSees could not analyse it: {statics}")
    found = _statics_compared(pair, gravity, statics)
    for name, attempts, theirs in (("mild", mild, of_mild), ("strong", strong, of_strong)):
        if not all(each.passed for each in found):
            break
        compared = _first_telling(workers, model, f"{name} history", attempts, theirs)
        if isinstance(compared, str):
            return Verdict(tuple(found), compared)
        found += compared
    return Verdict(tuple(found))


def compare_statics(workers: Workers, pairs: Sequence[Translated]) -> list[Verdict]:
    """Compare only the periods and the gravity displacements of each of several models."""
    answers = _side_by_side(workers, [partial(worker_calls.statics, pair.model) for pair in pairs])
    verdicts = []
    for pair, statics in zip(pairs, answers, strict=True):
        if isinstance(statics, str):
            verdicts.append(Verdict(obstacle=f"OpenSees could not analyse it: {statics}"))
        elif isinstance(gravity := _under_gravity(pair), str):
            verdicts.append(Verdict(obstacle=gravity))
        else:
            verdicts.append(Verdict(tuple(_statics_compared(pair, gravity, statics))))
    return verdicts


def compare_analyses(
    workers: Workers, analyses: Sequence[tuple[Translated, Motion, Settings]]
) -> list[Verdict]:
    """Compare the drifts and named demands in the severe part of each of a study's own analyses."""
    trials = []
    for pair, motion, settings in analyses:
        frame = pair.translation.frame
        trials.append((pair.model, severe_part(frame, apply_gravity(frame), motion, settings)))
    answers = _side_by_side(workers, [_history(*each) for each in trials])
    verdicts = []
    for (model, trial), theirs in zip(trials, answers, strict=True):
        if isinstance(theirs, str):
            verdicts.append(Verdict(obstacle=f"OpenSees could not analyse it: {theirs}"))
            continue
        name = f"severe part of {trial.motion.name}"
        compared = []
        if theirs.histories is not None:
            compared = _judged(workers, model, name, trial, theirs, _IN_SEVERE_ANALYSES)
        obstacle = None
        if _fails_early(trial, theirs):
            obstacle = f"OpenSees does not converge in the {name}"
        elif compared and compared[0].allowed > _ERRATIC:
            obstacle = _too_erratic(name)
        verdicts.append(Verdict(tuple(compared), obstacle))
    return verdicts


def _under_gravity(pair: Translated) -> GravityState | str:
    try:
        return apply_gravity(pair.translation.frame)
    except FastfragError as error:
        return f"the compiled solver could not analyse it: {error}"


def _statics_compared(
    pair: Translated, ours: GravityState, theirs: worker_calls.Statics
) -> list[Compared]:
    periods, displacements = theirs
    in_periods = differences.in_periods(ours.modes.periods.tolist(), periods)
    nodes = pair.translation.nodes
    in_gravity = differences.in_gravity_displacements(pair.model, nodes, ours, displacements)
    return [
        Compared("periods", in_periods, _IN_STATICS),
        Compared("gravity displacements", in_gravity, _IN_STATICS),
    ]


def _first_telling(
    workers: Workers, model: TapeModel, name: str, trials: list[Trial], theirs: Outcome | str
) -> list[Compared] | str:
    """The comparisons in the first trial that can tell right from wrong, or why none can.

    ``theirs`` is OpenSees's outcome of the first. A difference never leads to another trial.
    """
    cause = ""
    for number, trial in enumerate(trials[:_STRONG_ATTEMPTS]):
        if number:
            (theirs,) = _side_by_side(workers, [_history(model, trial)])
        if isinstance(theirs, str):
            return f"OpenSees could not analyse it: {theirs}"
        if trial.outcome.status in FAILED:
            return f"the compiled solver does not converge in the {name}"
        # Only a history that ends has demands to compare, so the mild one must.
        if theirs.status in FAILED and name == "mild history":
            return f"OpenSees does not converge in the {name}"
        if _fails_early(trial, theirs) or (theirs.status in FAILED and len(trials) == 1):
            cause = f"OpenSees does not converge in the {name}"
            continue
        compared = _judged(workers, model, name, trial, theirs, _IN_HISTORIES[name])
        if compared[0].allowed <= _ERRATIC or not compared[0].passed:
            return compared
        cause = _too_erratic(name)
    return cause


def _too_erratic(name: str) -> str:
    return f"OpenSees's own {name} changes too much under {_NUDGE:.1%} of scale to compare"


def _fails_early(trial: Trial, theirs: Outcome) -> bool:
    reached = theirs.demands.get("peak_drift", 0.0) / trial.outcome.demands["peak_drift"]
    return theirs.status in FAILED and not reached >= _ENOUGH_OF_PEAK


def _judged(
    workers: Workers,
    model: TapeModel,
    name: str,
    trial: Trial,
    theirs: Outcome,
    tolerances: dict[str, float],
) -> list[Compared]:
    """The comparisons in a trial.

    A long step can set the solvers apart: only one may have to halve it, or Newton's method may
    leap to an equilibrium in which all the hinges at a joint are broken. A shorter step mends that,
    and does not mend a wrong translation, so a finer trial decides where the first one fails.
    """
    compared = _with_nudges(workers, model, name, trial, theirs, tolerances)
    if all(each.passed for each in compared):
        return compared
    (finer,) = in_shorter_steps([trial], 2)
    (again,) = _side_by_side(workers, [_history(model, finer)])
    if isinstance(again, str) or again.status in FAILED or finer.outcome.status in FAILED:
        return compared
    closer = _with_nudges(workers, model, name, finer, again, tolerances)
    return closer if closer[0].allowed <= _ERRATIC else compared


def _with_nudges(
    workers: Workers,
    model: TapeModel,
    name: str,
    trial: Trial,
    theirs: Outcome,
    tolerances: dict[str, float],
) -> list[Compared]:
    """A response can be chaotic, so a difference is then set against OpenSees's own change."""
    found = differences.in_response(model, trial.step, trial.outcome, theirs)
    allowed = {kind: least for kind, least in tolerances.items() if kind in found}
    if any(found[kind] > least for kind, least in allowed.items()):
        nudged = [_history(model, trial, 1 + nudge) for nudge in (_NUDGE, -_NUDGE)]
        for other in _side_by_side(workers, nudged):
            if isinstance(other, str) or other.histories is None:
                continue
            own = differences.in_response(model, trial.step, other, theirs)
            allowed = {k: max(x, _OWN_CHANGES * own.get(k, 0.0)) for k, x in allowed.items()}
    drift = theirs.demands.get("peak_drift")
    return [Compared(f"{k} in the {name}", found[k], x, drift) for k, x in allowed.items()]


def _history(model: TapeModel, trial: Trial, scale: float = 1.0) -> Callable[[], Outcome]:
    motion = trial.motion.scaled(scale)
    return partial(worker_calls.history, model, motion, trial.settings, trial.first_period)


def _side_by_side(workers: Workers, calls: Sequence[Callable[[], Any]]) -> list[Any]:
    """Each call's value, or as text why it has none."""
    ended = dict(workers.each(enumerate(partial(worker_calls.or_message, each) for each in calls)))
    results = [ended[k] for k in range(len(calls))]
    return [" ".join(x.messages.split())[-300:] if x.value is None else x.value for x in results]
