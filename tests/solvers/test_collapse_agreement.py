"""The compiled solver against OpenSees in incremental dynamic analyses (IDA) up to collapse.

A further frame is one more entry of `CASES`. OpenSees's outcomes are kept in pytest's cache, under
keys that hold all that they depend on.
"""

from collections.abc import Callable
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace

import numpy as np
import pytest

from benchmarks.frames_under_test import concrete_frame
from fastfrag.execution.analyser import Analyser
from fastfrag.execution.engines import open_engine
from fastfrag.execution.jobs import Job
from fastfrag.execution.progress import Progress
from fastfrag.execution.store import Store
from fastfrag.solvers.analysis import FAILED, Settings
from fastfrag.structures.frame import Frame
from fastfrag.structures.moment.model import MomentFrame
from fastfrag.threads import worker_count
from tests.solvers.test_records import scaled_records

RUNG = 1.5  # the ratio between the intensities of the ladder
MOST_RUNGS = 12
#: OpenSees agrees with itself where a change of 0.1% in the scale moves its drift less than this.
STEADY = 0.005


@dataclass(frozen=True)
class Case:
    """A frame, and the Sa(T1) in g at which its ladder starts, well short of collapse."""

    frame: Callable[[], Frame]
    first_sa_g: float
    settings: Settings = field(default_factory=Settings)


def steel_hinges(storeys, bays):
    """Reduced beams and columns with IMKBilin springs, beside a heavy leaning column."""
    keys = {"storeys": storeys, "bays": bays, "columns": "W24x103", "beams": "W21x57"}
    keys |= {"plasticity": "deteriorating", "rbs_cut": 0.25, "panel_zones": "none"}
    keys |= {"floor_mass": 3.6e5 * bays / storeys, "column_load": 1.5e5, "column_demands": False}
    return MomentFrame.parse(keys).frame()


CASES = {
    "concrete-fibres": Case(lambda: concrete_frame(2, 1), 1.0),
    "steel-hinges": Case(lambda: steel_hinges(3, 2), 0.3),
}
SMALL = Case(lambda: steel_hinges(2, 1), 0.5, Settings(time_step=0.02))


@contextmanager
def analyser(solver, path, frame, settings):
    """A function from motions to their outcomes."""
    with (
        closing(open_engine(solver, worker_count(None), 3600)) as engine,
        closing(Store(path)) as store,
    ):
        running = Analyser(engine, store, Progress())
        yield lambda motions: running.run(Job(frame, motion, settings) for motion in motions)


def ida(analyse, motions, bisections):
    """Each motion's scale at collapse, and the outcomes by motion and scale.

    The scale climbs the ladder until an analysis stops early, and is then bisected.
    """
    safe, unsafe, outcomes = np.full(len(motions), 1 / RUNG), np.full(len(motions), np.inf), {}

    def attempt(scales):
        found = analyse([motions[index].scaled(scale) for index, scale in scales.items()])
        for (index, scale), outcome in zip(scales.items(), found, strict=True):
            outcomes[index, scale] = outcome
            (safe if outcome.status == "ok" else unsafe)[index] = scale

    for rung in range(MOST_RUNGS):
        attempt(dict.fromkeys(np.flatnonzero(np.isinf(unsafe)).tolist(), RUNG**rung))
    assert np.isfinite(unsafe).all(), "some motions never bring the frame down"
    for _ in range(bisections):
        attempt(dict(enumerate(np.sqrt(safe * unsafe).tolist())))
    return np.sqrt(safe * unsafe), outcomes


def assert_agreement(case, motions_of, reference, scratch, bisections=6):
    """Hold the drifts, the median collapse intensity and the failures to OpenSees's."""
    frame = case.frame()
    motions = motions_of(frame, case.first_sa_g)
    with analyser("compiled", scratch, frame, case.settings) as analyse:
        our_scales, ours = ida(analyse, motions, bisections)
    with analyser("opensees", reference, frame, case.settings) as analyse:
        their_scales, theirs = ida(analyse, motions, bisections)
        both = [key for key in theirs if key in ours and theirs[key].status == "ok"]
        nudged = analyse([motions[index].scaled(1.001 * scale) for index, scale in both])

    found, expected, moved = (
        np.array([outcome.demands["peak_drift"] for outcome in outcomes])
        for outcomes in ([ours[key] for key in both], [theirs[key] for key in both], nudged)
    )
    steady, difference = abs(moved / expected - 1) < STEADY, abs(found / expected - 1)
    medians = [case.first_sa_g * np.median(scales) for scales in (our_scales, their_scales)]
    failures = [np.mean([x.status in FAILED for x in side.values()]) for side in (ours, theirs)]
    print(f"{len(motions)} records; {steady.sum()} of {steady.size} analyses steady", end=", ")
    print(f"with drifts up to {expected[steady].max():.3f}")
    print(f"largest difference: steady {difference[steady].max():.1e}, all {difference.max():.1e}")
    print(f"median collapse at {medians[0]:.4f} against {medians[1]:.4f} g")
    print(f"failed: {failures[0]:.2%} against {failures[1]:.2%}")
    assert steady.mean() >= 0.5
    assert expected[steady].max() > 0.4 * case.settings.stop_drift
    assert difference[steady].max() < 0.01
    assert medians[0] == pytest.approx(medians[1], rel=0.02)
    assert failures[0] <= failures[1]


def test_a_small_frame_on_a_made_up_recording(cache, tmp_path, recordings):
    """Three bisections leave steps of 5%, so both solvers must take the same ones."""

    def motions_of(frame, sa_g):
        motion = scaled_records(recordings / "Q01_*", frame, sa_g)[0]
        peak, reach = abs(motion.horizontal).argmax(), round(4 / motion.dt)
        return [replace(motion, horizontal=motion.horizontal[max(peak - reach, 0) : peak + reach])]

    reference = cache.mkdir("opensees") / "collapse-small.sqlite"
    assert_agreement(SMALL, motions_of, reference, tmp_path / "store", bisections=3)


@pytest.mark.verify
@pytest.mark.parametrize("pattern", ["RSN9[56]*", "*"], ids=["few-records", "far-field"])
@pytest.mark.parametrize("name", CASES)
def test_a_frame_on_the_records_of_fema_p695(cache, tmp_path, data, name, pattern):
    def motions_of(frame, sa_g):
        return scaled_records(data / "records/p695-far-field" / pattern, frame, sa_g)

    reference = cache.mkdir("opensees") / f"collapse-{name}.sqlite"
    assert_agreement(CASES[name], motions_of, reference, tmp_path / "store")
