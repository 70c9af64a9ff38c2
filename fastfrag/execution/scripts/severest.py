"""Choosing the few of a study's analyses that OpenSees repeats, since a proof's are short."""

import re
from typing import NamedTuple

import numpy as np

from fastfrag.execution.jobs import Job
from fastfrag.execution.scripts.trials import horizontal_power
from fastfrag.solvers.analysis import Outcome
from fastfrag.structures.scripts.tape_model import TapeModel

_DRIFT = re.compile(r"(peak|corner)_drift(_[xy])?(_\d+)?")
#: A demand that has gone this many times beyond the repeated analyses gets a repeat of its own.
_BEYOND = 1.5
_MOST_STANDING = 4


class _Analysed(NamedTuple):
    job: Job
    demands: dict[str, float]


class Severest:
    """Too strong a frame shows where it drifts most, and too weak a one where it falls."""

    def __init__(self) -> None:
        #: For each storey's drift and each named demand, the analysis that gave the most.
        self._largest: dict[str, _Analysed] = {}
        self._mildest_collapse: tuple[float, Job] | None = None

    def note(self, job: Job, outcome: Outcome, model: TapeModel) -> None:
        """Take note of an analysis of this model, or of one of its variants."""
        demands = outcome.demands
        if outcome.status == "ok":
            for name in [*filter(_DRIFT.fullmatch, demands), *(x.name for x in model.demands)]:
                if name not in self._largest or demands[name] > self._largest[name].demands[name]:
                    self._largest[name] = _Analysed(job, demands)
        elif outcome.status == "collapsed":
            energy = job.motion.dt * float(np.sum(horizontal_power(job.motion)))
            if self._mildest_collapse is None or energy < self._mildest_collapse[0]:
                self._mildest_collapse = energy, job

    def jobs(self) -> list[Job]:
        """The largest drift, any that strained another part much more, and the mildest collapse."""
        chosen = [self._largest["peak_drift"]] if self._largest else []

        def share_repeated(name: str) -> float:
            largest = self._largest[name].demands[name]
            return max(each.demands[name] for each in chosen) / largest if largest else 1.0

        while 0 < len(chosen) < _MOST_STANDING:
            name = min(self._largest, key=share_repeated)
            if _BEYOND * share_repeated(name) >= 1:
                break
            chosen.append(self._largest[name])
        jobs = [each.job for each in chosen]
        return jobs if self._mildest_collapse is None else [*jobs, self._mildest_collapse[1]]
