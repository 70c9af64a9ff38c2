"""Risk models and optimisation, against plain Monte Carlo and the corrected estimator."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import fastfrag
from fastfrag.structures.braced.model import BracedFrame
from fastfrag.study.designs.joint_evidence import JointEvidence
from fastfrag.study.plan.example_hazard import MADE_UP
from fastfrag.study.run.loading import load_study
from tests.studies import oscillator_study, small_study

RANGES = {
    "structure.strength": {"lower": 0.08, "upper": 0.25},
    "structure.period": {"lower": 0.4, "upper": 0.8},
}
COSTS = {"slight": 1e4, "collapse": 1e6}


def surrogate_study():
    return oscillator_study(method="surrogate", budget=100, pool=3000)


def test_a_joint_model_agrees_with_monte_carlo_at_unseen_designs(tmp_path):
    model = fastfrag.train_risk_model(surrogate_study(), RANGES, tmp_path, state_costs=COSTS)
    assert model.analyses <= 400
    plain = oscillator_study(method="monte-carlo", budget=2000)
    for design in ([0.1, 0.47], [0.17, 0.7]):
        states = fastfrag.run(plain, tmp_path, settings=model.settings(design)).limit_states
        for name, quantity in product(states, ("probability", "annual_rate")):
            expected = getattr(states[name], quantity).value
            assert model(design, f"{name}.{quantity}") == pytest.approx(expected, rel=0.25)
        loss = (
            1e4 * states["slight"].annual_rate.value + 99e4 * states["collapse"].annual_rate.value
        )
        assert model(design, "annual_loss") == pytest.approx(loss, rel=0.25)
    assert fastfrag.RiskModel.load(tmp_path / "risk-model.npz")(design) == model(design)


def test_a_later_round_may_have_a_design_without_a_pushover(tmp_path, monkeypatch):
    """Its features are then other ones. The two rounds agree, since their designs are the same."""
    gather, rounds = JointEvidence.gather, []

    def twice(self, designs, subjects, session):
        lacking = subjects[0]._replace(features=subjects[0].features.without_sticks())
        for each in (subjects, [lacking, *subjects[1:]]):
            rounds.append(gather(self, designs, each, session))
        return rounds[-1]

    monkeypatch.setattr(JointEvidence, "gather", twice)
    ranges = {"structure.strength": RANGES["structure.strength"]}
    study = oscillator_study(budget=25, pool=100)
    fastfrag.train_risk_model(study, ranges, tmp_path, designs=8, workers=1)
    first, second = (
        np.mean([x.estimates["slight.probability"].value for x in found]) for found in rounds
    )
    assert second == pytest.approx(first, rel=0.25)


def test_a_model_of_whole_studies_follows_them_between_its_designs(tmp_path):
    study, ranges = (
        oscillator_study(method="cloud"),
        {"structure.strength": RANGES["structure.strength"]},
    )
    model = fastfrag.train_risk_model(study, ranges, tmp_path, designs=8)
    alone = fastfrag.run(study, tmp_path, settings=model.settings(0.123)).limit_states["collapse"]
    assert model(0.123) == pytest.approx(alone.annual_rate.value, rel=0.1)
    assert model([0.1, 0.123], "collapse.median")[1] == pytest.approx(alone.median.value, rel=0.05)
    low, high = model.interval(0.123)
    assert high / low == pytest.approx(alone.annual_rate.high / alone.annual_rate.low, rel=0.3)


def optimisation(**keys):
    prices = {"structure.strength": 1e5}
    table = {"variables": {"structure.strength": RANGES["structure.strength"]}, "prices": prices}
    return surrogate_study() | {"optimise": table | {"objective": "initial-cost"} | keys}


def test_an_optimised_design_is_verified_on_fresh_samples(tmp_path):
    study = optimisation(limits={"collapse": {"probability": "25%"}}, effort=1)
    results = fastfrag.run(study, tmp_path)
    found, table = results.optimisation, results.analyses_frame()
    assert (
        found.verifications[-1].verified["collapse.probability"]
        == results.limit_states["collapse"].probability
    )
    assert results.limit_states["collapse"].probability.high <= 0.25
    assert found.value.value == pytest.approx(1e5 * found.design["structure.strength"])
    assert len(table) == results.analyses.total <= fastfrag.check(study).analyses
    fresh = table.case.str.startswith("verification")
    assert not set(table.magnitude[fresh]) & set(table.magnitude[~fresh])
    plain = oscillator_study(method="monte-carlo", budget=1500)
    truth = fastfrag.run(plain, tmp_path / "plain", settings=found.design).limit_states["collapse"]
    assert 0.18 < truth.probability.value < 0.26
    assert pd.read_csv(tmp_path / "pareto.csv").initial_cost.is_monotonic_increasing
    again = fastfrag.run(study, tmp_path)
    assert again.analyses.reused == again.analyses.total
    assert fastfrag.Results.load(tmp_path).optimisation == again.optimisation == found


def test_the_life_cycle_cost_is_least_where_the_models_slopes_balance(tmp_path):
    study = optimisation(
        objective="life-cycle-cost", state_costs={"collapse": 2e5}, discount_rate=0
    )
    results = fastfrag.run(study, tmp_path)
    design, model = (
        results.optimisation.design,
        fastfrag.RiskModel.load(tmp_path / "risk-model.npz"),
    )
    assert 50 * model.gradient(design, "annual_loss")[0] == pytest.approx(-1e5, rel=0.05)
    rate = results.limit_states["collapse"].annual_rate.value
    expected = 1e5 * design["structure.strength"] + 50 * 2e5 * rate
    assert results.optimisation.value.value == pytest.approx(expected)


def test_an_impossible_limit_gives_no_design(tmp_path):
    study = optimisation(limits={"collapse.annual_rate": 1e-7}, designs=4)
    results = fastfrag.run(study, tmp_path, settings={"analysis.method": "cloud"})
    assert (results.optimisation.feasible, results.optimisation.design) == (False, None)
    assert results.warnings[0].startswith("No design passed")
    page = (tmp_path / "report.html").read_text()
    assert "No design passed its verification.</b>" in page
    assert "The verified design" not in page


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"optimise.limits": {"colapse.probability": 0.1}}, "did you mean 'collapse.probability'"),
        ({"optimise.objective": "life-cycle-cost"}, "needs state_costs"),
        ({"optimise.state_costs": {"severe": 1}}, "'severe' is not a limit state"),
        ({"optimise.steel_price": 2}, "only braced and moment frames"),
        ({"optimise.variables.structure.hight": [1, 2]}, r"did you mean 'height'.*in the design"),
        ({"sweep.grid.seed": [1]}, "has both"),
    ],
)
def test_what_a_study_cannot_give_is_refused_before_any_analysis(tmp_path, settings, message):
    with pytest.raises(fastfrag.InputError, match=message):
        fastfrag.run(
            optimisation(limits={"slight.probability": 0.1}), tmp_path / "out", settings=settings
        )
    assert not (tmp_path / "out").exists()


def test_a_braced_frames_steel_is_its_members_listed_weights():
    """A W shape's name is its weight in lb/ft, and AISC lists 35.24 lb/ft for the tube."""
    sections = {"braces": "HSS6x6x1/2", "columns": "W12x96", "beams": "W16x57", "zippers": "W8x40"}
    frame = BracedFrame.parse(
        {"storeys": 2, "storey_height": "20 ft", "bay_width": "30 ft"} | sections
    )
    pounds = 4 * 20 * 96 + 2 * 30 * 57 + 20 * 40 + 4 * 25 * 35.24
    assert frame.steel_mass() == pytest.approx(0.45359 * pounds, rel=0.025)


@pytest.mark.verify
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_optimiser_against_enumeration_by_monte_carlo(seed, enumerated, tmp_path):
    study, best = enumerated
    found = fastfrag.run(study, tmp_path, settings={"seed": seed}).optimisation
    print(found.design, found.value.value / best, [x.verified for x in found.verifications])
    assert found.value.value == pytest.approx(best, rel=0.02)


@pytest.fixture(scope="module")
def enumerated(tmp_path_factory):
    """The lightest design that up to 16,000 plain analyses show to be within the limit."""
    tubes = ["HSS5x5x3/8", "HSS5x5x1/2", "HSS6x6x3/8", "HSS6x6x1/2", "HSS6x6x5/8", "HSS7x7x1/2"]
    variables = {"structure.braces": tubes, "structure.columns": ["W12x45", "W12x50", "W12x58"]}
    study, folder = small_study(budget=400, pool=10_000), tmp_path_factory.mktemp("enumerated")
    study["limit_states"] = {"collapse": "peak_drift > 0.006"}
    study["structure"]["beams"] = "W21x93"
    designs = [dict(zip(variables, x, strict=True)) for x in product(*variables.values())]
    masses = [load_study(study, design).study.structure.median.steel_mass() for design in designs]
    table = {"variables": variables, "limits": {"collapse.probability": 0.2}}
    for row in np.argsort(masses):
        for budget in (1000, 4000, 16_000):
            plain = designs[row] | {"analysis.method": "monte-carlo", "analysis.budget": budget}
            found = fastfrag.run(study, folder, settings=plain).limit_states["collapse"].probability
            if not found.low < 0.2 < found.high:
                break
        print(designs[row], masses[row], found)
        if found.value <= 0.2:
            return study | {"optimise": table}, masses[row]
    return pytest.fail("no design is feasible")


@pytest.mark.verify
def test_the_braced_risk_model_at_ten_unseen_designs(tmp_path):
    ranges = {
        "structure.yield_stress": {"lower": "280 MPa", "upper": "450 MPa"},
        "structure.bay_width": {"lower": 7.0, "upper": 10.0},
        "structure.braces.1": ["HSS6x6x1/2", "HSS7x7x1/2", "HSS7x7x5/8", "HSS8x8x5/8"],
    }
    only = {"limit_states": {"collapse": "peak_drift > 0.05 or brace_strain_ratio > 1"}}
    model = fastfrag.train_risk_model("braced-chevron", ranges, tmp_path, settings=only)
    rng, ratios = np.random.default_rng(0), []
    designs = np.column_stack(
        [rng.uniform(280, 450, 10), rng.uniform(7, 10, 10), rng.integers(4, size=10)]
    )
    for seed, design in enumerate(designs, 100):
        settings = only | model.settings(design) | {"seed": seed}
        state = fastfrag.run("braced-chevron", tmp_path, settings=settings).limit_states["collapse"]
        rate = model(design, "collapse.annual_rate") / state.annual_rate.value
        ratios.append([model(design) / state.probability.value, rate])
        print(design.round(1), state.probability, model.interval(design), np.round(ratios[-1], 3))
    assert (np.sum(np.abs(np.array(ratios) - 1) <= 0.25, axis=0) >= 9).all()


@pytest.mark.parametrize(("name", "cases"), [("braced-sweep", 12), ("braced-optimise", 16)])
def test_the_examples_are_valid_and_take_records(name, cases, recordings):
    assert fastfrag.check(name).warnings == [MADE_UP]
    own = {"motions.records": recordings}
    own |= {"optimise.limits": {"collapse.annual_rate": 1e-4}} if "optimise" in name else {}
    assert cases - 4 <= fastfrag.check(name, settings=own).cases <= cases


@pytest.mark.verify
def test_the_design_examples_run_in_full(tmp_path):
    swept = fastfrag.run("braced-sweep", tmp_path / "sweep").to_frame()
    assert swept.query("quantity == 'annual_rate'").shape[0] == 24
    found = fastfrag.run("braced-optimise", tmp_path / "optimise").optimisation
    assert found.verifications[-1].verified["collapse.probability"].high <= 0.015
