"""All that the surrogate method reports, over many seeds, against plain Monte Carlo.

``surrogate_truths.json`` has the plain figures with their 95% intervals. Each is from its case in
``surrogate_cases.py`` with ``analysis.method = "monte-carlo"`` and the budget and seed given there.
"""

import json
import warnings
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import fastfrag
from tests.studies import oscillator_study
from tests.study.surrogate_cases import CASES

TRUTHS = json.loads(Path(__file__).with_name("surrogate_truths.json").read_text())
QUANTITIES = "probability", "with_pulse", "without_pulse", "median", "beta", "annual_rate"
SEEDS, BUDGET = 40, 300


def reported(study, settings, folder):
    """A study's estimates by state and quantity, and whether it warned of a blind spot."""
    with warnings.catch_warnings(action="ignore"):
        results = fastfrag.run(study, folder, settings=settings, workers=1)
    found = {
        name: {key: list(x) for key in QUANTITIES if (x := getattr(state, key)) is not None}
        for name, state in results.limit_states.items()
    }
    return found, any("blind spot" in warning for warning in results.warnings)


def scores(estimates, truth):
    """The mean over the truth, its standard error, the c.o.v., the coverage and the width.

    An interval holds the truth if it would reach it with the truth's own error added in quadrature.
    """
    (value, low, high), (true, *ends) = np.transpose(estimates), truth
    scatter, error = value.std(ddof=1), (ends[1] - ends[0]) / 3.92
    reach = np.where(true > value, high - value, value - low)
    held = abs(value - true) <= np.hypot(reach, 1.96 * error)
    of_mean, width = np.hypot(scatter / value.size**0.5, error), np.mean(high - low) / 3.92
    return value.mean() / true, of_mean / true, scatter / true, held.mean(), width / scatter


def faults_of(runs, truths):
    """Print each quantity's scores, and return the names of those that miss a target."""
    faults = []
    for name, quantities in truths.items():
        for key, truth in quantities.items():
            estimates = [found[name][key] for found, _ in runs if key in found[name]]
            mean, error, cov, held, width = scores(estimates, truth)
            print(f"{name} {key}: {len(estimates)} seeds, mean {mean:.3f} +- {error:.3f}, ", end="")
            print(f"c.o.v. {cov:.3f}, held {held:.2f}, width {width:.2f}")
            misses = {
                "not determined": len(estimates) < len(runs),
                "biased": abs(mean - 1) > max(0.1, 2 * error),
                "too narrow": held < 0.88,
                "too wide": width > 1.5,
            }
            faults += [f"{name} {key}: {fault}" for fault, found in misses.items() if found]
    return faults


@pytest.mark.parametrize("case", CASES)
def test_the_truths_are_precise_enough(case):
    for state in TRUTHS[case]["states"].values():
        value, low, high = state["probability"]
        assert (high - low) / 3.92 < 0.04 * value


def check_case(case, runs):
    truths = TRUTHS[case]["states"]
    faults = faults_of(runs, truths)
    print(f"{sum(warned for _, warned in runs)} of {len(runs)} warn of a blind spot")
    assert np.mean([warned for _, warned in runs]) < 0.1
    for name, quantities in truths.items():
        truth = quantities["probability"][0]
        variance = np.var([found[name]["probability"][0] for found, _ in runs], ddof=1)
        print(f"{name}: {variance * BUDGET / (truth * (1 - truth)):.3f} of Monte Carlo's variance")
        if case == "tall":
            assert variance <= 0.1 * truth * (1 - truth) / BUDGET
        if (case, name) == ("demo", "collapse"):
            assert variance**0.5 <= 0.07 * truth
    assert not faults


@pytest.mark.verify
@pytest.mark.parametrize("case", CASES)
def test_forty_seeds_of_all_that_a_surrogate_reports(tmp_path, case):
    study, settings = CASES[case]
    settings = settings | {"analysis.method": "surrogate", "analysis.budget": BUDGET}
    settings["analysis.demand_model"] = False
    check_case(case, [reported(study, settings | {"seed": k}, tmp_path) for k in range(SEEDS)])


@pytest.mark.verify
def test_a_risk_model_and_a_sweep_of_the_tall_building_at_its_own_damping(tmp_path):
    study, truths = CASES["tall"][0], TRUTHS["tall"]["states"]
    study = study | {"analysis": study["analysis"] | {"budget": BUDGET}}
    with warnings.catch_warnings(action="ignore"):
        model = fastfrag.train_risk_model(study, {"structure.damping": [0.01, 0.04]}, tmp_path)
        swept = fastfrag.run(
            study | {"sweep": {"grid": {"structure.damping": [0.02, 0.04]}}}, tmp_path
        )
    for name, key in product(truths, ("probability", "annual_rate")):
        true, *ends = truths[name][key]
        of_model = model([0.02], f"{name}.{key}"), *model.interval([0.02], f"{name}.{key}")
        of_sweep = getattr(swept.sweep.cases[0].limit_states[name], key)
        for value, low, high in (of_model, of_sweep):
            print(f"{name} {key}: {value / true:.2f} ({low / true:.2f} to {high / true:.2f})")
            assert abs(value - true) < 0.7 * np.hypot(high - low, ends[1] - ends[0])


def test_an_oscillators_residual_drift_agrees_with_monte_carlo(tmp_path):
    """It is often nearly zero. The same test over seeds is in ``tests/risk/sampling``."""
    study = oscillator_study() | {"limit_states": {"leaning": "residual_drift > 0.002"}}
    plain = {"analysis.method": "monte-carlo", "analysis.budget": 2000, "seed": 99}
    truths, _ = reported(study, plain, tmp_path)
    found, warned = reported(study, {"analysis.budget": 300, "analysis.pool": 3000}, tmp_path)
    assert not warned
    assert found["leaning"].keys() == truths["leaning"].keys() == set(QUANTITIES)
    for key, (value, low, high) in found["leaning"].items():
        true, *ends = truths["leaning"][key]
        assert abs(value - true) < 0.7 * np.hypot(high - low, ends[1] - ends[0]), key
