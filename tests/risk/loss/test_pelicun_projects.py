"""Projects as pelicun and PBE save them.

Figures said to be pelicun's are those of pelicun 3.10.0 on the same files, in 20,000 realisations.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from fastfrag import InputError, building_loss

FIELD = Path(__file__).parents[2] / "field"
DEMOLITION = Path(__file__).parents[2] / "cases/demolition"
#: Without a row of units, these are in the project's metres and seconds.
DEMANDS = (
    ",1-PID-1-1,1-PID-1-2,1-SA_1.0-0-1,1-SA_1.0-0-2,1-PFA-0-1,1-PFA-1-1\n"
    "0,0.03,0.035,4,9,3,6\n1,0.03,0.035,4,9,3,6\n"
)
COMPONENTS = "ID,Units,Location,Direction,Theta_0,Family,Theta_1\n"
WALLS = COMPONENTS + "C.10.11.001a,ft,1,1,100\n"
COST = "Losses.Repair.ReplacementCost"
IRREPARABLE = {
    "Damage.IrreparableDamage": {"DriftCapacityMedian": "0.015", "DriftCapacityLogStd": "0.3"}
}


def project(folder, settings=(), files=()):
    """A building of one storey, with more ``settings`` by their dotted keys under DL."""
    model = {}
    usual = {
        "Demands": {"DemandFilePath": "d.csv", "CoupledDemands": True},
        "Asset": {"ComponentAssignmentFile": "c.csv", "NumberOfStories": "1"},
        "Damage.DamageProcess": "FEMA P-58",
        COST: {"Median": 1e7, "Unit": "USD_2011"},
    }
    for key, value in (usual | dict(settings)).items():
        *parents, name = key.split(".")
        table = model
        for parent in parents:
            table = table.setdefault(parent, {})
        table[name] = value
    whole = {"GeneralInformation": {"units": {"length": "m"}}, "DL": model}
    written = {"d.csv": DEMANDS, "c.csv": WALLS, "input.json": json.dumps(whole)} | dict(files)
    for name, text in written.items():
        (folder / name).write_text(text)
    return folder / "input.json"


def fragility(kind, median):
    capacity = {"CapacityDistribution": "lognormal", "CapacityMedian": median, "Theta_1": 0.4}
    return {"Damage.CollapseFragility": capacity | {"DemandType": kind}}


def test_each_storey_and_direction_has_its_own_capacity_against_demolition():
    """pelicun gives 0.520, and a loss of 5.21e6. Eight residual drifts of 1% each have a chance."""
    one = stats.norm.cdf(np.log(0.01 / 0.015) / 0.3)
    found = building_loss(DEMOLITION / "input.json")
    assert found.probabilities["demolition"] == pytest.approx(1 - (1 - one) ** 8)
    assert found.probabilities["demolition"] == pytest.approx(0.520, abs=0.005)
    assert found.mean.value == pytest.approx(5.21e6, rel=0.01)
    largest = building_loss(DEMOLITION / "input.json", settings={"demolition_rule": "largest"})
    assert largest.probabilities["demolition"] == pytest.approx(one)
    own = {"demands": DEMOLITION / "d.csv", "component_file": DEMOLITION / "c.csv"}
    assert building_loss(own | {"replacement_cost": 1e7}).mean == largest.mean


@pytest.mark.parametrize("name", ["input.json", "only-na.json"])
def test_a_pbe_project_is_read_as_the_plain_one(name):
    found, plain = (building_loss(FIELD / "pbe-project" / each) for each in (name, "plain.json"))
    assert found.mean == plain.mean
    assert found.mean.value > 0
    assert not found.warnings


def test_pelicuns_rows_for_the_whole_building_are_passed_over():
    path = FIELD / "pelicun-global-rows/loss.toml"
    found = building_loss(path)
    only = [{"id": "B.10.31.001", "quantity": 4, "location": 1}]
    plain = building_loss(path, settings={"component_file": None, "components": only})
    assert found.mean == plain.mean
    (warning,) = found.warnings
    for word in ("excessiveRID, irreparable, collapse", "demolition_drift", "collapse_capacity"):
        assert word in warning


def inferred(**yield_drifts):
    by_direction = {name[-1]: drift for name, drift in yield_drifts.items()}
    return IRREPARABLE | {"Demands.InferResidualDrift": {"method": "FEMA P-58"} | by_direction}


LOGNORMAL_COST = {COST: {"Median": 1e7, "Distribution": "lognormal", "Theta_1": 0.5}}
OWN_FRAGILITY = (
    "ID,Demand-Directional,Demand-Offset,Demand-Type,Demand-Unit,"
    + ",".join(f"LS{n}-Family,LS{n}-Theta_0,LS{n}-Theta_1" for n in (1, 2, 3))
    + "\nC.10.11.001a,1,0,Peak Interstory Drift Ratio,unitless,"
    + ",".join(f"lognormal,{median},0.4" for median in (0.02, 0.03, 0.05))
)


@pytest.mark.parametrize(
    ("settings", "files", "loss", "collapse", "demolition"),
    [
        (inferred(along_1="0.006", along_2="0.008"), {}, 4.077e6, 0, 0.407),
        (inferred(along_1="0.006"), {}, 2.674e6, 0, 0.267),
        (fragility("PID", 0.05), {}, 2.691e6, 0.268, 0),
        (fragility("SA_1.0", 5) | LOGNORMAL_COST, {}, 3.268e6, 0.288, 0),
        ({"Asset.ComponentDatabasePath": "f.csv"}, {"f.csv": OWN_FRAGILITY}, 5233, 0, 0),
        ({}, {"c.csv": COMPONENTS + "C.10.11.001a,mm,1,1,30480,N/A,0.8"}, 10_596, 0, 0),
    ],
)
def test_settings_give_pelicuns_figures(tmp_path, settings, files, loss, collapse, demolition):
    found = building_loss(project(tmp_path, settings, files))
    assert found.mean.value == pytest.approx(loss, rel=0.02)
    expected = {"collapse": collapse, "demolition": demolition}
    assert found.probabilities == pytest.approx(expected, abs=0.005)


def test_the_factor_on_a_demand_without_a_direction_is_used(tmp_path):
    """pelicun gives 927 for this ceiling, whose rare damage leaves both with some noise."""
    files = {"c.csv": COMPONENTS + "C.30.32.001a,ft2,1,0,2500"}
    path = project(tmp_path, {"Options.NonDirectionalMultipliers.ALL": 1.5}, files)
    found = building_loss(path, settings={"realisations": 200_000})
    assert found.mean.value == pytest.approx(927, rel=0.06)


def test_the_manuals_settings_for_marked_collapses_give_pelicuns_figures(tmp_path):
    """Of five analyses one failed and one collapsed: pelicun gives 0.25, 0.125 and 3.756e6."""
    manual = (Path(__file__).parents[3] / "docs/loss.md").read_text()
    fragment = json.loads(manual.partition("```json")[2].partition("```")[0])["DL"]
    settings = {f"{a}.{b}": value for a, table in fragment.items() for b, value in table.items()}
    demands = (
        ",1-PID-1-1,1-RID-1-1,1-ERROR-0-1,1-COLLAPSED-0-1\nUnits,rad,rad,unitless,unitless\n"
        "0,0.01,0.001,0,0\n1,0.02,0.004,0,0\n2,0.03,0.015,0,0\n3,0.1,0.1,0,1\n4,0.04,0.04,1,0\n"
    )
    found = building_loss(project(tmp_path, IRREPARABLE | settings, {"d.csv": demands}))
    assert found.probabilities == pytest.approx({"collapse": 0.25, "demolition": 0.125}, abs=1e-3)
    assert found.mean.value == pytest.approx(3.756e6, rel=0.005)
    assert found.warnings == ["1 analyses are marked as errors, and left out"]


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"Demands.DemandCloning": {"PID-1-1": ["PID-2-1"]}}, "DemandCloning"),
        ({"Demands.Calibration.ALL.AddUncertainty": "0.3"}, "Calibration"),
        ({"Demands.CoupledDemands": False}, "CoupledDemands"),
        (IRREPARABLE | {"Demands.CoupledDemands": None}, "CoupledDemands"),
        ({"Demands.CollapseLimits.PFA": "9"}, "CollapseLimits.PFA"),
        ({"Demands.CollapseLimits.PID": "0.1"}, "CollapseLimits count as collapses"),
        ({"Damage.ScalingSpecification": {"C.10.11.001a-1-1": "*2"}}, "ScalingSpecification"),
        (IRREPARABLE | {"Damage.DamageProcess": None}, "DamageProcess"),
        ({"Losses.Repair.MapApproach": "User Defined"}, "MapApproach"),
        ({COST + ".Theta_1": 0.3}, "ReplacementCost.Theta_1"),
        ({COST + ".Unit": "loss_ratio"}, "ReplacementCost.Unit is loss_ratio"),
        ({"Options.EconomiesOfScale.AcrossFloors": False}, "EconomiesOfScale.AcrossFloors"),
        ({"Options.DemandOffset.PFA": 0}, "DemandOffset.PFA"),
        ({"Options.NonDirectionalMultipliers.PFA": 1.0}, "NonDirectionalMultipliers.PFA"),
        ({"Options.UnitsFile": "units.json"}, "UnitsFile"),
        ({"Asset.NovelUnit": ["a"]}, "NovelUnit"),
    ],
)
def test_a_setting_that_is_not_followed_is_named(tmp_path, settings, named):
    assert any(named in each for each in building_loss(project(tmp_path, settings)).warnings)


def test_settings_that_change_nothing_pass_without_a_warning(tmp_path):
    settings = {
        "Outputs.Loss.Repair.Sample": True,
        "Losses.Repair.MapApproach": "Automatic",
        "Losses.Repair.DecisionVariables": {"Cost": True, "Time": False},
        "Options": {"Seed": 4, "DemandOffset": {"PFA": -1}, "LogFile": None},
        COST + ".Distribution": "N/A",
    }
    files = {"c.csv": COMPONENTS + 'C.10.11.001a,ft,1,"1,2",100'}
    assert building_loss(project(tmp_path, settings, files)).warnings == []


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"Asset.ComponentDatabase": "Hazus Earthquake"}, "ComponentDatabase must be FEMA P-58"),
        ({"Damage.DamageProcess": "User Defined"}, "DamageProcess must be FEMA P-58"),
        ({COST + ".Distribution": "uniform"}, "Distribution must be normal or lognormal"),
        ({COST + ".Distribution": "normal"}, "ReplacementCost.Theta_1 is missing"),
        ({"Damage.IrreparableDamage.DriftCapacityMedian": 0.01}, "LogStd is missing"),
        (fragility("SA_1.0", "big"), "CapacityMedian must be a number"),
        (fragility("SA_2.0", 5), "the demands have no SA_2.0"),
        ({"Demands.DemandFilePath": 3}, "DemandFilePath must be a file's path"),
    ],
)
def test_a_setting_that_cannot_be_followed_is_refused(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        building_loss(project(tmp_path, settings))


@pytest.mark.parametrize("text", ['{"DamageAndLoss": {}}', "[1]"])
def test_json_without_a_loss_model_is_refused(tmp_path, text):
    with pytest.raises(InputError, match='has no table "DL"'):
        building_loss(project(tmp_path, files={"input.json": text}))


def test_a_table_of_components_that_went_through_a_spreadsheet(tmp_path):
    plain = building_loss(project(tmp_path))
    saved = "Unnamed: 0,Units,Location,Direction,Theta 0,Blocks\nC.10.11.001a,ft,1.0,1.0,100.0,NaN"
    assert building_loss(project(tmp_path, files={"c.csv": saved})).mean == plain.mean


def test_a_project_from_another_machine_finds_its_files_beside_it(tmp_path):
    """PBE saves whole paths, and leaves the demands of its own analyses in response.csv."""
    plain = building_loss(project(tmp_path))
    shutil.move(tmp_path / "d.csv", tmp_path / "response.csv")
    moved = {"Demands.DemandFilePath": "", "Asset.ComponentAssignmentFile": r"C:\PBE\job\c.csv"}
    found = building_loss(project(tmp_path, moved, {"d.csv": "not these"}))
    assert found.mean == plain.mean
    assert "the c.csv beside the settings is read" in found.warnings[0]
