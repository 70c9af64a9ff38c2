"""The first release took a yielded frame's periods from its slope of unloading."""

from contextlib import closing

import pytest

import fastfrag
from fastfrag.execution.jobs import Job
from fastfrag.execution.store import Store
from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import Settings
from fastfrag.study.run.loading import load_study
from tests.release.programs import write_records


@pytest.mark.parametrize(("weight", "keeps_its_keys"), [(10.0, True), (1e4, False)])
def test_only_a_frame_that_yields_under_gravity_gets_new_keys(tmp_path, weight, keeps_its_keys):
    structure = {
        "type": "frame",
        "floors": ["foot", "top"],
        "nodes": {
            "foot": {"x": 0, "y": 0, "fixed": "all"},
            "top": {"x": 0, "y": 3, "mass": 2e4},
            "anchor": {"x": 4, "y": 0, "fixed": "all"},
        },
        "materials": {"steel": {"law": "bilinear", "stiffness": 2e11, "strength": 6e7}},
        "sections": {
            "post": {"material": "steel", "shape": "HEB300"},
            "tie": {"material": "steel", "depth": 0.15, "width": 0.01},
        },
        "elements": [
            {"type": "elastic-beam", "nodes": ["foot", "top"], "section": "post"},
            {"type": "force-beam", "nodes": ["anchor", "top"], "section": "tie", "weight": weight},
        ],
    }
    reading = {"units": "g", "dt": 0.02}
    study = {
        "structure": structure,
        "motions": {"records": write_records(tmp_path / "records"), **reading},
        "limit_states": {"slight": "peak_drift > 0.003"},
    }
    fastfrag.run(study, tmp_path)
    first = fastfrag.read_records(tmp_path / "records", **reading).components[0]
    frame = load_study(study).study.structure.median.model()
    key = Job(frame, Motion("", first.dt, first.acceleration), Settings()).key("compiled")
    with closing(Store(tmp_path / "analyses.sqlite")) as store:
        assert (store.get(key) is not None) == keeps_its_keys
