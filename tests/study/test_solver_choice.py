from dataclasses import replace

import pytest

import fastfrag
from fastfrag.structures.braced.model import BracedFrame
from fastfrag.structures.elements import Spring
from fastfrag.structures.materials import OpenSeesMaterial
from tests.studies import small_study


@pytest.fixture
def exotic_tabs(monkeypatch):
    """Give the braced frame a material that only OpenSees has."""
    plain, law = BracedFrame.frame, OpenSeesMaterial("ElasticBilin", (1e7, 0.01 * 1e7, 0.01))

    def frame(self):
        parts = [
            replace(e, material=law) if isinstance(e, Spring) else e for e in plain(self).elements
        ]
        return replace(plain(self), elements=tuple(parts))

    monkeypatch.setattr(BracedFrame, "frame", frame)


def test_auto_takes_the_compiled_solver_where_it_can():
    assert fastfrag.check(small_study()).solver == "compiled"
    assert fastfrag.check(small_study() | {"solver": "opensees"}).solver == "opensees"


def test_auto_says_which_part_forces_opensees(exotic_tabs, tmp_path):
    results = fastfrag.run(small_study(method="monte-carlo", budget=1), tmp_path)
    assert (results.solver, results.analyses.failed) == ("opensees", 0)
    assert "lacks the ElasticBilin material of element 2" in results.warnings[0]
    with pytest.raises(
        fastfrag.InputError, match="solver: the compiled solver lacks the ElasticBilin"
    ):
        fastfrag.check(small_study() | {"solver": "compiled"})


def test_analyses_repeated_in_opensees_are_shown(tmp_path):
    results = fastfrag.run(small_study(method="monte-carlo", budget=12, cross_check=3), tmp_path)
    drifts = results.analyses_frame().peak_drift
    assert results.analyses.total == 12
    assert [r.sample for r in results.cross_check][::2] == [drifts.idxmax(), drifts.idxmin()]
    for repeat in results.cross_check:
        ours, theirs = repeat.demands["peak_drift"]
        assert ours != theirs
        assert ours == pytest.approx(theirs, rel=1e-3)
        assert repeat.same_limit_states
    assert "reach the same limit states in 3 of them" in (tmp_path / "report.html").read_text()
