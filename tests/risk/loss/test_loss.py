"""Building loss, against pelicun's validation cases and closed forms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import fastfrag
from fastfrag import InputError, building_loss
from fastfrag.risk.loss.annual import annual_weights
from fastfrag.risk.loss.repairs import Repairs
from fastfrag.risk.loss.steel_columns import with_columns
from fastfrag.risk.loss.tables import LossTable
from fastfrag.units import G

WALL = {
    "id": "wall",
    "quantity": 10,
    "demand": "drift",
    "medians": [0.01, 0.02],
    "betas": 0.4,
    "costs": [1, 5],
}


def lognormal(median, beta, count=4000):
    return median * np.exp(beta * stats.norm.ppf((np.arange(count) + 0.5) / count))


def test_a_loss_function_in_proportion_to_a_lognormal_demand(tmp_path):
    """A loss of 40 for each g, on 3 units, is lognormal with the demand's dispersion."""
    (tmp_path / "functions.csv").write_text(
        "ID,Demand-Type,Demand-Unit,Demand-Offset,Demand-Directional,LossFunction-Theta_0\n"
        'rack-Cost,Peak Floor Acceleration,g,0,1,"0,4000|0,100"\n'
    )
    assessment = {
        "components": [{"id": "rack", "quantity": 3, "location": 1}],
        "loss_function_file": tmp_path / "functions.csv",
        "demands": {"PFA-0-1": lognormal(0.25 * G, 0.7)},
    }
    logs = np.log(building_loss(assessment).samples)
    assert (np.exp(logs.mean()), logs.std()) == pytest.approx((30, 0.7), rel=0.002)


def test_a_table_of_fragilities_under_a_lognormal_demand(tmp_path):
    """The chance of reaching a state is that of a lognormal whose two dispersions are combined."""
    (tmp_path / "fragilities.csv").write_text(
        "ID,Demand-Type,Demand-Unit,Demand-Offset,Demand-Directional,"
        "LS1-Family,LS1-Theta_0,LS1-Theta_1,LS2-Family,LS2-Theta_0,LS2-Theta_1\n"
        "pane,Peak Interstory Drift Ratio,rad,0,1,lognormal,0.01,0.3,lognormal,0.03,0.3\n"
    )
    assessment = {
        "components": [{"id": "pane", "quantity": 1}],
        "fragility_file": tmp_path / "fragilities.csv",
        "demands": {"PID-1-1": lognormal(0.02, 0.4)},
    }
    found = building_loss(assessment)
    first, second = stats.norm.cdf(np.log(0.02 / np.array([0.01, 0.03])) / 0.5)
    assert found.damage["pane"] == pytest.approx([1 - first, first - second, second], abs=2e-4)
    assert "No costs are given for pane" in found.warnings[0]


def test_pelicuns_loss_function_case(data):
    folder = data / "loss/pelicun-validation-v0"
    files = {
        "component_file": folder / "CMP_marginals.csv",
        "loss_function_file": folder / "loss_functions.csv",
    }
    logs = np.log(building_loss(files | {"demands": {"PFA-0-1": lognormal(0.5, 0.9)}}).samples)
    assert (np.exp(logs.mean()), logs.std()) == pytest.approx((0.05, 0.9), abs=0.002)


def test_pelicuns_damage_case(data):
    folder = data / "loss/pelicun-validation-v1"
    files = {
        "component_file": folder / "CMP_marginals.csv",
        "fragility_file": folder / "damage_db.csv",
    }
    found = building_loss(files | {"demands": {"PID-1-1": lognormal(0.015, 0.6)}})
    assert found.damage["cmp.A"] == pytest.approx([0.5, 0.1437, 0.3563], abs=2e-4)
    assert "No costs are given for cmp.A" in found.warnings[0]


def test_pelicuns_four_storey_example(data):
    """Its fragility gives the collapses: Sa is 0.843 g, against a median of 521.219 in/s2.

    pelicun 3.10, which fits a lognormal to the demands, gave a mean loss of 9.54e6 and a chance of
    demolition of 0.522 in 20,000 realisations.
    """
    found = building_loss(data / "loss/pelicun-example-001/input.json")
    collapse = stats.norm.cdf(np.log(0.842998257 * G / (521.219 * 0.0254)) / 0.5)
    assert found.probabilities["collapse"] == pytest.approx(collapse)
    assert found.by_group["collapse"] == pytest.approx(collapse * 12.5e6, rel=0.01)
    assert found.mean.value == pytest.approx(9.54e6, rel=0.02)
    assert found.probabilities["demolition"] == pytest.approx(0.522, abs=0.015)
    assert len(found.damage) > 20
    assert sum(found.by_group.values()) == pytest.approx(found.mean.value)
    assert found.samples.mean() == pytest.approx(found.mean.value, rel=0.03)
    assert found.warnings[0] == "These settings are not used: Calibration, ReplacementTime"
    assert "the fragilities of D.20.22.013a" in found.warnings[1]


def test_a_library_component_with_its_units_weights_and_falling_prices():
    """FEMA P-58's shear tab costs nothing in 95% of its first state, and 16,536 to 10,176 else."""
    tabs = {"id": "B.10.31.001", "quantity": 1, "unit": "ea", "location": 1}
    found = building_loss({"components": [tabs], "demands": {"PID-1-1": [0.04]}})
    second = stats.norm.cdf(np.log(0.5) / 0.4)
    assert found.damage["B.10.31.001"][:3] == pytest.approx(
        [0.5, 0.95 * (0.5 - second), 0.05 * (0.5 - second)]
    )
    for quantity, price in ((1, 15_264), (12.5, 13_038), (40, 10_812)):
        broken = {"components": [tabs | {"quantity": quantity}], "demands": {"PID-1-1": [0.9]}}
        assert building_loss(broken).mean.value == pytest.approx(quantity * price, rel=0.015)
    wall = {"id": "C.10.11.001a", "quantity": 30.48, "unit": "m"}
    found = building_loss({"components": [wall], "demands": {"PID-1-1": [0.9]}})
    assert found.fractiles[0.5] == pytest.approx(10_500, rel=0.01)


@settings(max_examples=12)
@given(st.floats(0.004, 0.05), st.floats(0.003, 0.03), st.integers(1, 10), st.floats(0, 0.5))
def test_the_three_part_sum(drift, residual, blocks, cov):
    """Ramirez and Miranda's, with one analysis of two that collapses."""
    demands = {"PID-1-1": [drift, 0.2], "RID-1-1": [residual, 0.2]}
    given = {"components": [WALL | {"blocks": blocks, "cost_cov": cov}], "demands": demands}
    found = building_loss(
        given | {"replacement_cost": 1000, "collapse_drift": 0.1, "realisations": 40_000}
    )
    first, second = stats.norm.cdf(np.log(drift / np.array([0.01, 0.02])) / 0.4)
    demolished = stats.norm.cdf(np.log(residual / 0.015) / 0.3)
    assert found.by_group["drift-sensitive"] == pytest.approx(
        5 * (first + 4 * second) * (1 - demolished), abs=0.3
    )
    assert (found.by_group["demolition"], found.by_group["collapse"]) == pytest.approx(
        (500 * demolished, 500)
    )


def test_floors_ceilings_directions_and_the_cap():
    sure = {"quantity": 1, "medians": 1.0, "betas": 0}
    components = [
        sure | {"id": "cabinet", "demand": "acceleration", "costs": 1, "location": "1--2, roof"},
        sure | {"id": "ceiling", "demand": "ceiling-acceleration", "costs": 10},
    ]
    levels = {"PFA-0-1": [0.5 * G], "PFA-0-2": [0.8 * G], "PFA-1-1": [0.9 * G], "PFA-2-1": [0.1]}
    given = {"components": components, "demands": levels}
    assert building_loss(given).by_storey == {1: 10, 2: 1, 3: 0}
    assert building_loss(given, settings={"any_direction": 1}).mean.value == 0
    assert building_loss(given | {"replacement_cost": 5.5}).by_storey == {0: 0, 1: 5, 2: 0.5, 3: 0}


def test_a_table_of_ones_own_components(tmp_path):
    rows = "id;location;quantity;demand;medians;betas;costs\nwall;all;10;drift;0,01|0,02;0,4;1|5\n"
    (tmp_path / "c.csv").write_text(rows)
    (tmp_path / "d.csv").write_text(",1-PID-1-1\nUnits,rad\n0,0.01\n1,0.02\n")
    (tmp_path / "loss.toml").write_text('demands = "d.csv"\ncomponent_file = "c.csv"')
    same = building_loss({"components": [WALL], "demands": {"PID-1-1": [0.01, 0.02]}})
    assert building_loss(tmp_path / "loss.toml").mean == same.mean


@pytest.mark.parametrize(
    ("component", "text", "message"),
    [
        (WALL, ",1-PFA-1-1\n0,1\n", "needs a row under its headings that starts with Units"),
        (WALL, ",1-PID-1-1\nUnits,g\n0,1\n", "the unit of PID must be one of"),
        (WALL, ",1-PID-1-1\n0,2.5\n", "a drift is a ratio"),
        (WALL, ",1-PID-1-1\n0,0.01\n1,x\n", "line 3"),
        (WALL, ",1-PID-2-1\n0,0.01\n", "wall in storey 1: the demands have no PID at storey 1"),
        (WALL | {"medians": [1, 2]}, ",1-PID-1-1\n0,0.01\n", "2% is 0.02"),
        (
            WALL | {"location": "3--9"},
            ",1-PID-1-1\n0,0.01\n",
            "location must be storeys from 1 to 1",
        ),
        ({"id": "B.10.31.01", "quantity": 1}, ",1-PID-1-1\n0,0.01\n", "did you mean 'B.10.31"),
        ({"id": "C.10.11.001a", "quantity": 1}, ",1-PID-1-1\n0,0.01\n", "its unit must be m or ft"),
    ],
)
def test_bad_input_is_named(tmp_path, component, text, message):
    (tmp_path / "d.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        building_loss({"components": [component], "demands": tmp_path / "d.csv"})


def test_equation_7_through_the_loss():
    """It takes the rotation in percent and the gravity load. An elastic column costs nothing."""
    table = LossTable.parse(
        {"components": [WALL], "replacement_cost": 1, "column_costs": [0, 0, 1, 1, 1], "frames": 2}
    )
    column = {
        "column_rotation_1_1": 0.03,
        "column_gravity_ratio_1_1": 0.25,
        "column_axial_ratio_1_1": 0.7,
    }
    analyses = [column | {"column_plastic_rotation_1_1": plastic} for plastic in (0.02, 1e-9)]
    others = Repairs({("walls", 1): np.zeros((2, 100_000))})
    found = with_columns(
        others, table, "multivariate", [[40.0]], analyses, np.random.default_rng(0)
    )
    y = 14.664 - 0.150 * 40 - 11.081 * 0.25 - 5.708 * np.log(3.0)
    assert found.costs["columns", 1].mean(axis=1) == pytest.approx(
        [2 / (1 + np.exp(y)), 0], rel=0.01
    )


def test_the_annual_loss_of_a_power_law():
    """With a rate of s^-3 and a loss of s^1.5, the integral from a to b is 2 (a^-1.5 - b^-1.5)."""
    hazard, levels = (
        fastfrag.HazardCurve.from_points([0.1, 10], [1e3, 1e-3]),
        np.array([0.2, 0.5, 2.0]),
    )
    expected = 2 * (0.2**-1.5 - 2**-1.5) + 2**-1.5
    assert annual_weights(hazard, levels, levels**1.5) @ levels**1.5 == pytest.approx(
        expected, rel=1e-3
    )


COMPONENTS = "id\tquantity\tdemand\tmedians\tbetas\tcosts\n"
BROKEN = {"PID-1-1": [0.2]}


def test_tables_with_grouped_digits_and_names_that_start_with_a_hash(tmp_path):
    path = tmp_path / "components.tsv"
    assessment = {"component_file": path, "demands": BROKEN}
    path.write_text(COMPONENTS + "wall\t1,200\tdrift\t0.01\t0\t5\n")
    with pytest.raises(InputError, match="line 2: the comma in 1,200 may mark decimals"):
        building_loss(assessment)
    path.write_text(
        COMPONENTS + "# wall\t1\tdrift\t0,01\t0\t7\n#8 bars\t1,200\tdrift\t0,01\t0\t5\n"
    )
    assert building_loss(assessment).mean.value == pytest.approx(6.0)


@pytest.mark.parametrize(
    ("heading", "row", "outcome"),
    [
        ("DS1-Theta_0", "B.10.35.001-Cost,1 EA,loss_ratio,0.1", 1e5),
        ("DS1-Theta0", "B.10.35.001-Cost,1 EA,USD,5", "needs costs under DS1-Theta_0"),
        ("DS9-Theta_0", "B.10.35.001-Cost,1 EA,USD,5", "for at most 3 states"),
        ("DS1-Theta_0", "B.10.35.001,1 EA,USD,5", "must end in -Cost"),
    ],
)
def test_a_table_of_costs(tmp_path, heading, row, outcome):
    """At the first state's median, a joint is in that state or a later one half of the time."""
    (tmp_path / "costs.csv").write_text(f"ID,Quantity-Unit,DV-Unit,{heading}\n{row}\n")
    assessment = {
        "components": [{"id": "B.10.35.001", "quantity": 1}],
        "cost_file": tmp_path / "costs.csv",
        "demands": {"PID-1-1": [0.03]},
        "replacement_cost": 1e6,
    }
    if isinstance(outcome, str):
        with pytest.raises(InputError, match=outcome):
            building_loss(assessment)
    else:
        first = 0.5 - stats.norm.cdf(np.log(0.75) / 0.3)
        assert building_loss(assessment).mean.value == pytest.approx(first * outcome, rel=0.05)


@pytest.mark.parametrize(
    ("name", "unit", "quantity", "in_feet"),
    [
        ("C.10.11.001a", "m", 30.48, 100),
        ("C.10.11.001a", "mm", 30_480, 100),
        ("C.10.11.001a", "inch", 1200, 100),
        ("C.10.11.001a", "100 LF", 1, 100),
        ("B.20.22.031", "m²", 27.870912, 300),
        ("B.20.22.031", "M^2", 27.870912, 300),
        ("B.20.22.031", "in2", 43_200, 300),
        ("B.20.22.031", "SF", 300, 300),
    ],
)
def test_one_quantity_in_any_unit_costs_the_same(name, unit, quantity, in_feet):
    def loss(quantity, unit):
        component = {"id": name, "quantity": quantity, "unit": unit}
        return building_loss({"components": [component], "demands": BROKEN}).mean.value

    feet = "ft" if name.startswith("C") else "ft2"
    assert loss(quantity, unit) == pytest.approx(loss(in_feet, feet))


@pytest.mark.parametrize("unit", ["m2", "ea", "yd", "m3", "1,000 LF"])
def test_a_unit_that_is_no_known_length_is_refused(unit):
    wall = {"id": "C.10.11.001a", "quantity": 1, "unit": unit}
    with pytest.raises(InputError, match="unit"):
        building_loss({"components": [wall], "demands": BROKEN})


def test_a_loss_function_is_for_its_quantity_unit_or_says_what_it_assumes(tmp_path):
    """100 ft are 30.48 m, and the function gives 200 at a drift of 0.2."""
    headings = "ID,Demand-Type,Demand-Unit,Demand-Offset,Demand-Directional,LossFunction-Theta_0"
    row = 'w-Cost,Story Drift Ratio,rad,0,1,"0,1000|0,1"'
    component = {"id": "w", "quantity": 100, "unit": "ft"}
    assessment = {"components": [component], "cost_file": tmp_path / "f.csv", "demands": BROKEN}
    (tmp_path / "f.csv").write_text(f"{headings},Quantity-Unit\n{row},1 m\n")
    assert building_loss(assessment).mean.value == pytest.approx(30.48 * 200)
    (tmp_path / "f.csv").write_text(f"{headings}\n{row}\n")
    found = building_loss(assessment)
    assert found.mean.value == pytest.approx(100 * 200)
    assert "have no Quantity-Unit" in found.warnings[0]


def test_costs_in_two_currencies_and_truncated_costs_are_named(tmp_path):
    components = [{"id": name, "quantity": 1} for name in ("B.10.35.001", "B.10.31.001")]
    assessment = {"components": components, "cost_file": tmp_path / "c.csv", "demands": BROKEN}
    table = "ID,Quantity-Unit,DV-Unit,DS1-Theta_0,DS1-TruncateUpper\nB.10.35.001-Cost,1 EA,EUR,5,"
    (tmp_path / "c.csv").write_text(table)
    assert "Costs in EUR and USD_2011" in building_loss(assessment).warnings[0]
    (tmp_path / "c.csv").write_text(table + "9")
    with pytest.raises(InputError, match="DS1-TruncateUpper is not supported"):
        building_loss(assessment)


def test_demands_that_play_no_part_are_named():
    demands = BROKEN | {"PID-1-2": [0.2], "RID-1-1": [0.2]}
    assessment = {"components": [WALL], "demands": demands, "replacement_cost": 100}
    found = building_loss(assessment | {"yield_drift": 0.01})
    assert "direction 2" in found.warnings[0]
    assert "yield_drift" in found.warnings[1]
    assert building_loss(assessment | {"demolition": False}).probabilities["demolition"] == 0


def test_a_point_beside_decimal_commas_is_not_guessed(tmp_path):
    text = "id;quantity;demand;medians;betas;costs\nwall;10;drift;0,005;0;{}\n"
    given = {"component_file": tmp_path / "parts.csv", "demands": {"PID-1-1": [0.01]}}
    (tmp_path / "parts.csv").write_text(text.format("2500"))
    assert building_loss(given).mean.value == 25_000
    (tmp_path / "parts.csv").write_text(text.format("2.500"))
    with pytest.raises(InputError, match=r"line 2: the point in 2\.500 may mark"):
        building_loss(given)


def test_a_collapse_fragility_in_velocity_takes_the_place_of_the_drift_limit():
    """At its median a lognormal gives a half."""
    given = {"components": [WALL], "replacement_cost": 1e4, "collapse_drift": 0.05}
    given |= {"collapse_demand": "PGV", "collapse_capacity": {"median": 0.8, "beta": 0.4}}
    found = building_loss(given | {"demands": {"PID-1-1": [0.01, 0.09], "PGV-0-1": [0.8, 2]}})
    assert found.probabilities["collapse"] == pytest.approx(0.5)
    assert any("1 analyses beyond collapse_drift" in warning for warning in found.warnings)
