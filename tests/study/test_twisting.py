"""What a study says where a building's twist makes its floor nodes a poor guide to its drifts."""

import numpy as np
import pytest

import fastfrag
from tests.motions.samples import SHAKING
from tests.structures.test_frames_in_space import cantilever, storey

STUDY = {
    "motions": {"count": 6, "magnitude": 5.5, "distance_km": 10},
    "analysis": {"method": "cloud"},
    "limit_states": {"slight": "peak_drift > 0.002"},
}


def setback(vertical, direction):
    """A column of two storeys, whose roof node lies 2 m further along x."""
    table = cantilever(vertical=vertical) | {"direction": direction, "floors": ["A", "B", "C"]}
    table["nodes"]["C"] = table["nodes"]["B"] | {vertical: 6.0, "x": 2.0}
    table["elements"].append(table["elements"][0] | {"nodes": ["B", "C"]})
    return table


@pytest.mark.parametrize(
    ("vertical", "direction", "warned"), [("z", "both", True), ("y", "z", True), ("y", "x", False)]
)
def test_floor_nodes_that_lie_apart_across_the_shaking_are_named(vertical, direction, warned):
    warnings = fastfrag.check(STUDY | {"structure": setback(vertical, direction)}).warnings
    assert any("apart in plan in storey 2 (2 m)" in each for each in warnings) == warned


def test_a_roof_node_that_is_held_along_a_shaken_axis_is_refused():
    table = setback("z", "both")
    table["nodes"]["C"]["fixed"] = ["y"]
    with pytest.raises(fastfrag.InputError, match="floors: node 'C' is held along y"):
        fastfrag.check(STUDY | {"structure": table})


def test_analyses_that_stand_with_a_corner_beyond_the_stop_are_counted(tmp_path):
    for n in range(6):
        for label in ("H1", "H2"):
            np.savetxt(tmp_path / f"quake{n}_{label}.txt", 1.1**n * SHAKING / abs(SHAKING).max())
    study = STUDY | {
        "structure": storey(x=2.5, rotary_inertia=4e5),
        "motions": {"records": str(tmp_path / "*.txt"), "dt": 0.01, "units": "g"},
    }
    study["limit_states"] = {"slight": "peak_drift > 1e-4"}
    free = fastfrag.run(study, tmp_path / "free", workers=1).analyses_frame()
    stop = 1.01 * free.peak_drift.max()
    count = (free.corner_drift >= stop).sum()
    results = fastfrag.run(
        study, tmp_path / "out", settings={"analysis.stop_drift": stop}, workers=1
    )
    assert count > 0
    assert any(f"In {count} analyses a corner drifted beyond" in x for x in results.warnings)
