"""What a study reports of a building in space, from the manual's frame."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

import fastfrag
from fastfrag.cli.study_commands import check
from fastfrag.report.space_figure import space_figure
from fastfrag.report.wording import axes_note
from tests.structures.test_frames_in_space import cantilever

_PAGE = (Path(__file__).parents[2] / "docs/space.md").read_text("utf-8")


@pytest.fixture(scope="module")
def study():
    (tables,) = re.findall(r'```toml\n(\[structure\]\ntype = "frame".*?)```', _PAGE, re.DOTALL)
    return tomllib.loads(tables) | {
        "motions": {"count": 6, "magnitude": 5.5, "distance_km": 10},
        "analysis": {"method": "cloud"},
        "limit_states": {"slight": "corner_drift > 0.002"},
    }


@pytest.fixture(scope="module")
def results(study, tmp_path_factory):
    return fastfrag.run(study, tmp_path_factory.mktemp("space"), workers=1)


def test_a_rigid_floors_three_modes_move_all_its_mass(study, results):
    """The effective masses of all the modes sum to the whole."""
    structure = fastfrag.Results.load(results.folder).structure
    for key in ("x", "y", "rotation"):
        assert sum(mode.mass_shares[key] for mode in structure.modes) == pytest.approx(1, 1e-5)
    for axis, period in structure.direction_periods_s.items():
        assert period == max(structure.modes, key=lambda mode: mode.mass_shares[axis]).period_s
    checked = fastfrag.check(study)
    assert checked.modes == [mode.model_dump() for mode in structure.modes]
    assert list(checked.direction_periods_s) == ["x", "y"]
    page = (results.folder / "report.html").read_text("utf-8")
    assert "Axonometric view" in page
    assert page.count('<td class="number">100.0%</td>') == 3


def test_the_demands_endings_are_named_by_the_models_own_axes(study, results, monkeypatch, capsys):
    assert "with _y along its y axis" in (results.folder / "report.html").read_text("utf-8")
    drawing = results.structure.space_drawing.model_copy(update={"vertical": "y"})
    structure = results.structure.model_copy(update={"space_drawing": drawing})
    note = axes_note(results.model_copy(update={"structure": structure}))
    assert "with _y along its z axis" in note
    upright = {"structure": cantilever(vertical="y"), "limit_states": {"a": "peak_drift_y > 0.01"}}
    checked = fastfrag.check(study | upright)
    assert checked.demand_axes == {"_x": "x", "_y": "z"}
    monkeypatch.setattr(fastfrag, "check", lambda *_, **__: checked)
    check("study.toml")
    assert "_x is along x, _y is along z" in capsys.readouterr().out


def test_the_drawing_is_the_same_with_either_axis_upwards(results):
    drawing = results.structure.space_drawing
    assert (len(drawing.beams), len(drawing.supports)) == (5, 3)
    parts = drawing.model_dump(exclude={"vertical"})
    rolled = {k: np.roll(places, -1, axis=-1).tolist() for k, places in parts.items()}
    turned = type(drawing)(vertical="y", **rolled)
    first, second = (
        space_figure(results.structure, each).axes[0].collections[0].get_segments()
        for each in (drawing, turned)
    )
    assert np.array(first) == pytest.approx(np.array(second))
