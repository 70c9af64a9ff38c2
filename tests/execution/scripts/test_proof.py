"""OpenSees runs the true tape. A translation is corrupted by making it from another one."""

import math
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from fastfrag.execution.jobs import Job
from fastfrag.execution.scripts import proof, trials
from fastfrag.execution.scripts.cache import CompressedCache
from fastfrag.execution.scripts.severest import Severest
from fastfrag.execution.store import Store
from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import Outcome, Settings
from fastfrag.solvers.compiled.statics import apply_gravity
from fastfrag.solvers.tapes import tasks
from fastfrag.structures.scripts.translation import translate
from tests.execution.scripts.hinged_frame import (
    SCOPE,
    frame_model,
    mistranslate,
    new_prover,
    with_word,
)
from tests.solvers.tapes.taping import model_of

slow = pytest.mark.verify


def test_a_true_translation_is_proven_past_yield_once_and_without_a_nudge(tmp_path):
    with closing(Store(tmp_path / "store")) as store:
        prover, ran = new_prover(store)
        frame, reason, verdict = prover.admit_median(frame_model(), SCOPE)
        assert (frame is None, reason) == (False, None)
        assert sorted(ran) == ["history", "history", "statics"]
        assert max(each.difference for each in verdict.comparisons) < 1e-4
        mild, *_, strong = [each.peak_drift for each in verdict.comparisons[2:]]
        # By slope-deflection, the hinges yield at a drift of about 0.5%.
        assert mild < 0.002
        assert 0.03 < strong < 0.05
        again, ran = new_prover(store)
        assert again.admit_median(frame_model(), SCOPE).verdict == verdict
        assert ran == []


@pytest.mark.parametrize(
    ("true", "wrong", "seen_in"),
    [
        ({}, {"inertia": 1212.0}, "periods"),
        ({}, {"mass": 0.2525}, "periods"),
        pytest.param({}, {"mass": 0.275}, "periods", marks=slow),
        ({}, {"load": 101.0}, "gravity displacements"),
        ({}, {"bay": 291.0}, "periods"),
        ({}, {"geometry": "Linear"}, "periods"),
        ({}, {"tied": (2,)}, "periods|mild history"),
        ({}, {"strength": 3060.0}, "strong history"),
        ({}, {"hardening": 0.0044}, "strong history"),
        ({}, {"on_mass": 0.33}, "mild history"),
        pytest.param({}, {"on_stiffness": 0.0022}, "mild history", marks=slow),
        pytest.param({}, {"area": 30.3}, "gravity displacements", marks=slow),
        pytest.param({}, {"geometry": "Corotational"}, "", marks=slow),
        pytest.param({"capping": 0.015}, {"capping": 0.016}, "strong history", marks=slow),
    ],
)
def test_a_corrupted_translation_fails(monkeypatch, true, wrong, seen_in):
    mistranslate(monkeypatch, lambda _: frame_model(**true | wrong))
    frame, reason, _ = new_prover()[0].admit_median(frame_model(**true), SCOPE)
    assert frame is None
    assert any(f"{each} differ from OpenSees's" in reason for each in seen_in.split("|"))


def test_a_vertical_mass_is_proven_where_the_study_has_vertical_motions(monkeypatch):
    upright = replace(SCOPE, vertical=True)
    assert new_prover()[0].admit_median(frame_model(), upright).reason is None
    mistranslate(monkeypatch, lambda _: frame_model(vertical_mass=0.26))
    assert "history differ" in new_prover()[0].admit_median(frame_model(), upright).reason


def test_a_demand_that_reads_another_element_fails(monkeypatch):
    def wrong(model):
        return replace(model, demands=(replace(model.demands[0], tag=121), model.demands[1]))

    mistranslate(monkeypatch, wrong)
    assert "demands in the mild" in new_prover()[0].admit_median(frame_model(), SCOPE).reason


def pulses(peak):
    time = 0.02 * np.arange(200)
    return Motion("pulses", 0.02, peak * np.sin(2 * np.pi * time / 1.6) * np.sin(np.pi * time / 4))


@slow
def test_a_fracture_beyond_the_strong_history_shows_in_the_studys_severest_analysis(monkeypatch):
    true, prover = frame_model(capping=0.1, ultimate=0.055), new_prover()[0]
    wrong = frame_model(capping=0.1, ultimate=0.4)
    job = Job(true, pulses(7.0), Settings(time_step=0.02))
    (right,) = prover.compare_analyses([(wrong, job)])
    assert right.failure is None
    assert right.comparisons[0].peak_drift > 0.06
    mistranslate(monkeypatch, lambda _: wrong)
    assert prover.admit_median(true, SCOPE).reason is None
    assert "severe part of pulses" in prover.compare_analyses([(true, job)])[0].failure


@slow
def test_a_number_can_be_wrong_by_three_percent_only_where_it_hardly_matters(monkeypatch):
    """The numbers of a law, a beam, a mass, a load and the damping are corrupted in turn."""
    true, wrong = frame_model(), []
    mistranslate(monkeypatch, lambda _: wrong[-1])
    firsts = {(x.name, str(x.words[0])): k for k, x in enumerate(true.tape.stages[0].commands)}
    passed = []
    for (name, _), number in firsts.items():
        for place, word in enumerate(true.tape.stages[0].commands[number].words):
            if isinstance(word, float) and word and name != "node":
                wrong.append(with_word(true, 0, number, place, 1.03 * word))
                if new_prover()[0].admit_median(true, replace(SCOPE, vertical=True)).frame:
                    passed.append(wrong[-1])
    assert len(wrong) > 15 > 3 * len(passed)
    motion = replace(pulses(4.0), vertical=np.roll(pulses(2.0).horizontal, 30))
    expected = tasks.analyse(true, motion, Settings()).demands
    for model in passed:
        found = tasks.analyse(model, motion, Settings()).demands
        for name, value in expected.items():
            # A residual drift is a small difference of large ones, so its peak is its measure.
            assert abs(found[name] - value) < 0.01 * expected[name.replace("residual", "peak")]


def test_variants_need_one_more_proof_and_a_wrong_one_among_them_is_found(monkeypatch):
    prover, ran = new_prover()
    variants = [frame_model(strength=x) for x in (2700.0, 2850.0, 3100.0, 3300.0)]
    prover.admit_median(frame_model(), SCOPE)
    assert all(each.frame for each in prover.admit_variants(variants[:3], SCOPE))
    assert ran.count("statics") == 2
    mistranslate(monkeypatch, lambda _: frame_model(strength=3400.0))
    (admission,) = prover.admit_variants(variants[3:], SCOPE)
    assert admission.frame is None
    assert "strong history differ" in admission.reason


def stick(lower, upper):
    """Two storeys with these strengths in g. A weak lower one keeps the upper one elastic."""

    def build(ops):
        ops.model("basic", "-ndm", 1, "-ndf", 1)
        ops.node(0, 0.0)
        ops.fix(0, 1)
        for level, strength in enumerate((2 * lower, upper), 1):
            ops.node(level, 0.0)
            ops.mass(level, 1.0)
            ops.uniaxialMaterial("Steel01", level, 9.81 * strength, 300.0, 0.001)
            ops.element("zeroLength", level, level - 1, level, "-mat", level, "-dir", 1)
        ops.rayleigh(1.0, 0.0, 0.0, 0.0)
        return [0, 1, 2]

    return model_of(build, 3.0, 1.0, damping=None)


def test_a_far_variant_shows_a_fault_in_a_storey_that_the_median_never_yields(monkeypatch):
    wrong = {stick(lower, 0.7): stick(lower, 0.8) for lower in (0.1, 0.11, 0.12, 0.9)}
    mistranslate(monkeypatch, wrong.__getitem__)
    (median, *variants), (prover, ran) = wrong, new_prover()
    assert prover.admit_median(median, SCOPE).frame
    assert all(each.frame for each in prover.admit_variants(variants[:2], SCOPE))
    assert ran.count("statics") == 2
    assert "strong history differ" in prover.admit_variants(variants[2:], SCOPE)[0].reason


@pytest.mark.parametrize("name", ["peak_drift_y_1", "corner_drift_x_1"])
def test_the_milder_axis_and_the_corners_have_their_own_severest_analyses(name):
    model, severest, wave = stick(0.15, 0.75), Severest(), np.sin(np.arange(9.0))
    analyses = [
        ("largest", 1.0, Outcome("ok", {"peak_drift": 0.03, name: 0.01})),
        ("across", 1.0, Outcome("ok", {"peak_drift": 0.02, name: 0.02})),
        ("strong second", 9.0, Outcome("collapsed")),
        ("mildest", 2.0, Outcome("collapsed")),
    ]
    for label, size, outcome in analyses:
        motion = Motion(label, 0.01, wave, second=size * wave)
        severest.note(Job(model, motion, Settings()), outcome, model)
    assert [job.motion.name for job in severest.jobs()] == ["largest", "across", "mildest"]


def test_a_fault_that_only_a_motion_of_the_second_mode_wakes_is_found_by_its_storey(monkeypatch):
    true, wrong, severest = stick(0.15, 0.75), stick(0.15, 0.9), Severest()
    mistranslate(monkeypatch, lambda _: wrong)
    prover, time = new_prover()[0], 0.01 * np.arange(250)
    assert prover.admit_median(true, SCOPE).frame
    # The second mode of two equal storeys has a frequency of 1.618 times the root of k/m.
    for name, peak, frequency in (("slow", 3.0, 5.0), ("fast", 40.0, 28.0), ("mild", 1.0, 9.0)):
        motion = Motion(name, 0.01, peak * np.sin(frequency * time) * np.hanning(time.size))
        job = Job(true, motion, Settings(time_step=0.01))
        severest.note(job, tasks.analyse(wrong, motion, job.settings), true)
    assert [job.motion.name for job in severest.jobs()] == ["slow", "fast"]
    slow, fast = prover.compare_analyses([(true, job) for job in severest.jobs()])
    assert (slow.differs, fast.differs) == (False, True)


def test_a_number_that_the_translation_computes_is_checked_in_the_statics_of_extremes(monkeypatch):
    def loaded(load, factor=1.5):
        model = frame_model(load=load)
        stages = (replace(model.tape.stages[0], factors=((1, factor),)),)
        return replace(model, tape=replace(model.tape, stages=stages))

    prover, ran = new_prover()
    prover.admit_median(loaded(100.0), SCOPE)
    variants = [loaded(load) for load in (90.0, 95.0, 85.0, 87.0)]
    assert all(each.frame for each in prover.admit_variants(variants, SCOPE))
    assert (ran.count("history"), ran.count("statics")) == (4, 3)
    mistranslate(monkeypatch, lambda _: loaded(105.0, 1.52))
    assert "gravity displacements" in prover.admit_variants([loaded(105.0)], SCOPE)[0].reason


@slow
@pytest.mark.parametrize("other", [{"capping": 0.03}, {"geometry": "Linear"}, {"tied": (2,)}])
def test_another_law_or_topology_has_its_own_proof(other):
    prover, ran = new_prover()
    prover.admit_median(frame_model(), SCOPE)
    prover.admit_variants([frame_model(strength=2800.0)], SCOPE)
    ran.clear()
    assert prover.admit_variants([frame_model(strength=2900.0, **other)], SCOPE)[0].frame
    assert ran.count("history") >= 2


def test_nothing_is_proven_or_stored_where_opensees_does_not_converge(monkeypatch, tmp_path):
    def analyse(*_):
        return Outcome("not_converged")

    with closing(Store(tmp_path / "store")) as store:
        with monkeypatch.context() as patch:
            patch.setattr(tasks, "analyse", analyse)
            reason = new_prover(store)[0].admit_median(frame_model(), SCOPE).reason
        assert "OpenSees does not converge in the mild history" in reason
        prover, ran = new_prover(store)
        assert prover.admit_median(frame_model(), SCOPE).frame
        assert ran


def test_a_difference_that_is_no_number_fails():
    assert proof.Verdict((proof.Compared("periods", math.nan, 0.001),)).failure


def test_the_cache_drops_what_has_been_unused_for_longest():
    cache, random = CompressedCache(2500), np.random.default_rng(1)
    values = [random.bytes(1000) for _ in range(3)]
    cache.put(0, values[0])
    cache.put(1, values[1])
    cache.get(0)
    cache.put(2, values[2])
    assert [cache.get(key) for key in range(3)] == [values[0], None, values[2]]


def test_a_strong_history_in_which_many_steps_are_halved_is_taken_at_a_quarter_of_the_step(
    monkeypatch,
):
    """Two iterations are too few for a step in which a hinge yields."""
    frame = translate(frame_model(on_stiffness=0.0)).frame
    gravity = apply_gravity(frame)
    mild, strong = trials.mild_and_strong(frame, gravity, False, 0.1)
    assert strong[0].step == mild[0].step
    monkeypatch.setattr(trials, "Settings", partial(Settings, max_iterations=2, tolerance=1e-9))
    mild, strong = trials.mild_and_strong(frame, gravity, False, 0.1)
    assert [each.step for each in strong] == [mild[0].step / 4] * len(strong)


def test_a_repeated_analysis_that_is_erratic_in_opensees_confirms_nothing(monkeypatch):
    model, (prover, _) = frame_model(), new_prover()
    motion = Motion("pulse", 0.02, np.sin(np.linspace(0, 6, 40)))
    erratic = proof.Compared("drifts", 0.59, 1.15)
    monkeypatch.setattr(proof, "_judged", lambda *_: [erratic])
    (verdict,) = prover.compare_analyses([(model, Job(model, motion, Settings()))])
    assert not verdict.differs
    assert "changes too much" in verdict.obstacle
    assert not verdict.has_erratic_accelerations
    assert proof.Verdict((erratic._replace(name="accelerations"),)).has_erratic_accelerations
