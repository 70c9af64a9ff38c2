"""Scripts in three dimensions, against OpenSees running the same commands."""

import numpy as np
import pytest

from fastfrag.solvers.compiled import history, statics
from fastfrag.solvers.compiled.packing import unsupported
from fastfrag.solvers.tapes import tasks
from fastfrag.structures.damping import Damping
from fastfrag.structures.scripts.tape_model import TaggedDemand
from fastfrag.structures.scripts.translation import NotUnderstood, translate
from fastfrag.structures.scripts.translation.entries import words_of
from fastfrag.structures.scripts.translation.registry import ENTRIES, SPACE_ENTRIES
from tests.structures.scripts.translation.made_up import MOTION, SETTINGS, tape_of
from tests.structures.scripts.translation.made_up_in_space import (
    BOTH,
    CASES,
    FIBRES,
    model_of,
    storey,
)


def assert_agrees(model, motion=BOTH):
    translation = translate(model)
    frame = translation.frame
    assert unsupported(frame) is None
    ours, theirs = statics.gravity_displacements(frame), tasks.gravity_displacements(model)
    for tag, moved in theirs.items():
        assert ours[translation.nodes[tag], : len(moved)] == pytest.approx(moved, 1e-4, 1e-8)
    assert statics.modes(frame).periods[0] == pytest.approx(tasks.survey(model).periods[0], 1e-5)

    found = history.analyse(frame, motion, SETTINGS, histories=True)
    expected = tasks.analyse(model, motion, SETTINGS, histories=True)
    assert found.status == expected.status == "ok"
    peak = np.abs(expected.histories.displacement).max()
    last = found.histories.displacement[-1], expected.histories.displacement[-1]
    assert last[0] == pytest.approx(last[1], abs=2e-4 * peak)
    assert found.demands == pytest.approx(expected.demands, rel=2e-3, abs=1e-6)


@pytest.mark.parametrize("name", CASES)
def test_periods_gravity_and_a_history_are_those_of_opensees(name):
    assert_agrees(model_of(CASES[name]))


def test_the_cases_use_every_entry_and_every_flag():
    """Left to the plane's cases is what it reads by the same entry, apart from the elements."""
    used = set()
    for script in CASES.values():
        for command in tape_of(script).commands():
            words = words_of(command, SPACE_ENTRIES)
            used |= {(words.entry.name, flag) for flag in (None, *words.flags)}
    own = [x for k, x in SPACE_ENTRIES.items() if x is not ENTRIES.get(k) or "element" in k]
    assert {(x.name, flag) for x in own for flag in (None, *(x.flags or ()))} - used == set()


def test_one_axis_with_the_studys_damping_is_as_in_opensees():
    damping = Damping(0.03, stiffness="initial")
    assert_agrees(model_of(CASES["springs"], second=None, damping=damping), MOTION)


def test_demands_by_tag_are_those_of_opensees():
    more = """element truss 8 1 3 0.2 1; element zeroLength 9 4 2 -mat 6 7 -dir 2 6
        element twoNodeLink 10 4 3 -mat 6 7 -dir 3 5 -orient 1. 1. 0."""
    asked = [("displacement", 3, k) for k in range(1, 7)]
    for response in ("force", "deformation"):
        asked += [(response, tag, k) for tag in (1, 2) for k in range(1, 7)]
        asked += [(response, 8, 1), *((response, tag, k) for tag in (9, 10) for k in (1, 2))]
    demands = tuple(TaggedDemand("_".join(map(str, each)), *each) for each in asked)
    loads = "eleLoad -ele 1 2 -type -beamUniform 0.05 -0.03 -0.1"
    assert_agrees(model_of(storey(more=more, loads=loads), demands=demands))


_LINK = "element twoNodeLink 9 4 3 -mat 6 -dir 2"
_ON_FIBRES = FIBRES.replace("Fiber 1", "Fiber 3") + "; section Aggregator 1"
REFUSED = [
    (storey(geometry="Corotational 1 1. 0. 0."), "geomTransf Corotational 1", "this type"),
    (storey(more="element ShellMITC4 9 1 2 3 4 1"), "element ShellMITC4 9", "this type"),
    (storey(more="element elasticBeamColumn 9 1 3 2 2 -releasez 1"), "element elas", "-releasez"),
    (storey(column="element dispBeamColumn 1 1 2 1 1 -cMass"), "element dispBeam", "-cMass"),
    (storey(geometry="Linear 1 0. 0. 1."), "element forceBeamColumn 1", "along its axis"),
    (storey(FIBRES.replace("-GJ 4e6", "-torsion 3")), "section Fiber 1", "elastic law of torsion"),
    (storey(f"{_ON_FIBRES} 8 Vy -section 3"), "section Aggregator 1", "only T"),
    (storey("section Aggregator 1 2 T -section 2"), "section Aggregator 1", "already has"),
    (storey("section Aggregator 1 2 T 2 P 3 Mz"), "element forceBeamColumn 1", "no law for My"),
    (storey(more="rigidDiaphragm 3 2 4"), "rigidDiaphragm 3", "in its plane"),
    (storey(more="rigidDiaphragm 3 2 3; fix 3 1 0 0 0 0 0"), "rigidDiaphragm 3", "3 is fixed"),
    (storey(more=_LINK), "element twoNodeLink 9", "needs -orient"),
    (storey(more=f"{_LINK} -orient 1 0 0 -shearDist 0 0"), "element twoNodeLink 9", "put it last"),
]


@pytest.mark.parametrize(("script", "start", "cause"), REFUSED, ids=[x[2] for x in REFUSED])
def test_a_refusal_names_the_command_and_the_cause(script, start, cause):
    with pytest.raises(NotUnderstood, match=rf"^`{start}.*` at frame.tcl, line \d+: .*{cause}"):
        translate(model_of(script))
