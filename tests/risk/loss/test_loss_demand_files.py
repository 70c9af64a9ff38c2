"""pelicun's files of demands: their units, their marks, and distributions in place of analyses."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from fastfrag import InputError, building_loss
from fastfrag.risk.loss.demand_files import demands_csv, read_demands
from fastfrag.risk.loss.demands import Demands
from fastfrag.risk.loss.tables import LossFile
from fastfrag.units import G
from tests.risk.loss.test_loss import WALL, lognormal

FIELD = Path(__file__).parents[2] / "field"
MARGINALS = ",Units,Family,Theta_0,Theta_1,TruncateLower,TruncateUpper\n"
TWO_DRIFTS = MARGINALS + "PID-1-1,rad,lognormal,0.01,0.3\nPID-2-1,rad,lognormal,0.02,0.5\n"


def read(path, text, **keys):
    path.write_text(text)
    warnings = []
    given = LossFile.parse({"components": [WALL], "demands": str(path)} | keys)
    return read_demands(path, given, warnings), warnings


def marked_file():
    """The second analysis failed, the third collapsed, and the fourth failed after collapsing."""
    each = [
        {"peak_drift_1": drift, "floor_acceleration_0_g": 0.2, "floor_acceleration_1_g": k}
        for k, drift in enumerate((0.001, 0.02, 1.4, 0.002), 1)
    ]
    failed, collapsed = np.array([[0, 1, 0, 1], [0, 0, 1, 1]], dtype=bool)
    return demands_csv(Demands.of_analyses(each, 1), failed, collapsed)


def test_demands_and_their_marks_survive_their_file(tmp_path):
    headings = ",1-PFA-0-1,1-PFA-1-1,1-PID-1-1,1-RID-1-1,1-ERROR-0-1,1-COLLAPSED-0-1\n"
    assert marked_file().startswith(headings)
    demands, warnings = read(tmp_path / "d.csv", marked_file())
    assert demands.columns["PFA", 1, 1] == pytest.approx([G, 3 * G, 4 * G])
    assert demands.collapsed.tolist() == [False, True, True]
    assert warnings == ["1 analyses are marked as errors, and left out"]


def test_a_marked_collapse_costs_the_replacement_whatever_its_drift(tmp_path):
    (tmp_path / "d.csv").write_text(marked_file())
    given = {"components": [WALL], "demands": tmp_path / "d.csv"}
    assert "2 analyses are marked as collapses" in building_loss(given).warnings[1]
    given["replacement_cost"] = 900
    assert building_loss(given).by_group == pytest.approx(
        {"drift-sensitive": 0, "demolition": 0, "collapse": 600}, abs=1e-6
    )
    given |= {"collapse_demand": "PFA", "collapse_capacity": {"median": 1, "beta": 0.4}}
    found = building_loss(given)
    assert found.probabilities["collapse"] == pytest.approx(0.5)
    assert "2 analyses that collapsed are left out" in found.warnings[1]


@pytest.mark.parametrize(
    ("kind", "unit", "size"),
    [
        ("PFA", "G", 9.80665),
        ("PFA", "inchps2", 0.0254),
        ("PFA", "cm/s^2", 0.01),
        ("SA_0.5", "ft/sec²", 0.3048),
        ("PFV", "in/s", 0.0254),
        ("PFD", "mm", 0.001),
        ("PID", "%", 0.01),
    ],
)
def test_the_size_of_a_demands_unit(tmp_path, kind, unit, size):
    """The row of units may come last, where pandas appends it."""
    demands, _ = read(tmp_path / "d.csv", f",1-{kind}-1-1\n0,0.5\nUnits,{unit}\n")
    assert demands.columns[kind, 1, 1] == pytest.approx([0.5 * size])


def test_without_a_row_of_units_the_unit_of_length_gives_them(tmp_path):
    text = ",1-PFA-1-1,1-PFD-1-1,1-PRD-1-1,1-SA_1.0-0-1\n0,100,2,0.01,200\n"
    demands, _ = read(tmp_path / "d.csv", text, length_unit="in")
    assert np.ravel(list(demands.columns.values())) == pytest.approx([2.54, 0.0508, 0.01, 5.08])


def test_drifts_that_look_like_percentages_are_warned_of(tmp_path):
    _, warnings = read(tmp_path / "d.csv", ",1-PID-1-1\n0,0.4\n1,0.8\n")
    assert "write % in the row of Units" in warnings[0]


def test_a_distribution_of_demands_is_sampled():
    """The expected values are those under 4,000 evenly spaced quantiles of that lognormal."""
    path = FIELD / "pelicun-demand-distribution/loss.toml"
    found = building_loss(path, settings={"realisations": 100_000})
    quantiles = {"demands": {"PID-1-1": lognormal(0.02, 0.35)}, "realisations": 400_000}
    expected = building_loss(path, settings=quantiles)
    assert found.mean.value == pytest.approx(expected.mean.value, rel=0.05)
    undamaged = stats.norm.cdf(np.log(0.04 / 0.02) / np.hypot(0.35, 0.4))
    assert found.damage["B.10.31.001"][0] == pytest.approx(undamaged, abs=0.002)
    assert not found.warnings


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("g,lognormal,0.4,0.5", stats.lognorm(0.5, scale=0.4 * G)),
        ("mps2,normal,5,0.1", stats.norm(5, 0.5)),
        ("mps2,normal_std,5,0.1", stats.norm(5, 0.1)),
        ("cmps2,normal,500,0.2,400,700", stats.truncnorm(-1, 2, 5, 1)),
        ("mps2,uniform,2,6,,5", stats.uniform(2, 3)),
    ],
)
def test_each_family_follows_scipys(tmp_path, row, expected):
    demands, _ = read(tmp_path / "d.csv", f"{MARGINALS}PFA-1-1,{row}\nPID-1-1,rad,N/A,0.01\n")
    assert stats.kstest(demands.columns["PFA", 1, 1], expected.cdf).pvalue > 0.01
    assert (demands.columns["PID", 1, 1] == 0.01).all()


@pytest.mark.parametrize("correlation", [0.7, 1.0])
def test_correlations_beside_the_distributions_are_used(tmp_path, correlation):
    path = tmp_path / "fit_marginals.csv"
    assert "no fit_correlation.csv beside them" in read(path, TWO_DRIFTS)[1][0]
    matrix = f",PID-2-1,PID-1-1\nPID-2-1,1,{correlation}\nPID-1-1,{correlation},1\n"
    (tmp_path / "fit_correlation.csv").write_text(matrix)
    demands, warnings = read(path, TWO_DRIFTS)
    logs = np.log(list(demands.columns.values()))
    assert np.corrcoef(logs)[0, 1] == pytest.approx(correlation, abs=0.02)
    assert logs.std(axis=1) == pytest.approx([0.3, 0.5], rel=0.03)
    assert not warnings
    (tmp_path / "fit_correlation.csv").write_text(matrix.replace(str(correlation), "1.3"))
    with pytest.raises(InputError, match="is no correlation matrix"):
        read(path, TWO_DRIFTS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MARGINALS + "PID-1-1,rad,empirical", "line 2: the family 'empirical' cannot be sampled"),
        (MARGINALS + "PID-1-1,rad,lognormal,2,0.3", "a drift is a ratio"),
        (MARGINALS + "PID-1-1,rad,,0.02,0.3", "Theta_1 needs a Family"),
        (MARGINALS + "PID-1-1,rad,lognormal,0.02,0.3,0.5,0.1", "leave nothing"),
        (MARGINALS + "PFA-1-1,,lognormal,2,0.3", "PFA needs its unit"),
        (TWO_DRIFTS.replace("PID-2", "PID-1"), "line 3: has PID-1-1 twice"),
        (TWO_DRIFTS.replace("TruncateUpper", "SigIncrease"), "'SigIncrease' is unknown"),
        (",1-PID-1-1,1-COLLAPSED-0-1\n0,0.01,0.3\n", "COLLAPSED must be 1 for a collapse"),
        (",1-PFV-1-1\nUnits,mps2\n0,1\n", "the unit of PFV must be one of"),
        (",1-PFA-1-1\nUnits,m/s\n0,1\n", "the unit of PFA must be one of"),
    ],
)
def test_a_bad_file_of_demands_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path / "d.csv", text)
