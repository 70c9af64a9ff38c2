"""The sampling methods on a yielding oscillator, against plain Monte Carlo on the same solver."""

from copy import deepcopy

import numpy as np
import pytest

import fastfrag

STUDY = {
    "structure": {"type": "oscillator", "period": 0.6, "strength": 0.2, "height": 6},
    "motions": {
        "magnitude": {"distribution": "gutenberg-richter", "lower": 6, "upper": 7, "b": 0.9},
        "time_step": 0.02,
        "event_rate": 0.05,
    },
    "analysis": {"time_step": 0.02, "budget": 400, "pool": 3000},
    "limit_states": {
        "damage": "peak_drift > 0.008",
        "collapse": "peak_drift > 0.03 or ductility > 6",
    },
}
SHIFT = {"distance_km": {"distribution": "lognormal", "median": "7 km", "cov": 0.5}}
METHODS = {
    "given": {
        "analysis.method": "importance",
        "importance.proposal": SHIFT,
        "analysis.budget": 2000,
    },
    "adapted": {"analysis.method": "importance", "analysis.training": 60},
    "subset-on-solver": {
        "analysis.method": "subset",
        "subset.on": "solver",
        "analysis.budget": 1500,
    },
    "subset-on-surrogate": {"analysis.method": "subset", "subset.samples": 1500},
    "network": {"analysis.surrogate": "neural", "sensitivity.sobol": 200},
    "target": {"analysis.target_cov": 0.2, "analysis.budget": 3000},
}


@pytest.fixture(scope="module")
def counted(tmp_path_factory):
    settings = {"analysis.method": "monte-carlo", "analysis.budget": 6000}
    return fastfrag.run(deepcopy(STUDY), tmp_path_factory.mktemp("counted"), settings=settings)


def test_monte_carlos_conditional_risks_and_rates_follow_from_its_table(counted):
    table, state = counted.analyses_frame(), counted.limit_states["damage"]
    reached, pulse = table.peak_drift > 0.008, table.pulse_amplitude_m_s > 0
    assert state.with_pulse.value == pytest.approx(reached[pulse].mean())
    assert state.without_pulse.value == pytest.approx(reached[~pulse].mean())
    assert state.scenario_rate.value == pytest.approx(0.05 * reached.mean())
    hazard = counted.figures.event_hazard
    rates = [0.05 * np.mean(table.intensity_g >= 0.9999 * x) for x in hazard.x]
    np.testing.assert_allclose(hazard.y, rates, rtol=0.001, atol=0.05 / 5999)
    joined = counted.figures.exceedance[0].variants[1]
    fallen = (table.ductility > 6) | (table.peak_drift > 0.03)
    expected = [np.mean(fallen | (table.peak_drift > x)) for x in joined.x]
    assert (joined.name, joined.y) == ("or collapse", pytest.approx(expected, abs=4e-4))


def test_the_pulses_among_the_failures_follow_from_monte_carlos_table(counted):
    """The table has each period; a duration is that times the cycles, whose mean is 1.8."""
    table, found = counted.analyses_frame(), counted.sensitivity.given_pulse
    ratios = table.pulse_period_s / counted.structure.periods_s[0]
    fallen = (table.ductility > 6) | (table.peak_drift > 0.03)
    ratio, duration = found["pulse_period_over_t1"], found["pulse_duration_s"]
    shares = [0.16, 0.5, 0.84]
    assert ratio.failures == pytest.approx(ratios[fallen].quantile(shares).tolist(), rel=0.02)
    assert ratio.prior == pytest.approx(ratios.quantile(shares).tolist(), rel=0.08)
    assert duration.prior[1] == pytest.approx(1.8 * 0.6 * ratio.prior[1], rel=0.03)
    # Between two lognormals, the relative entropy has a closed form.
    prior, failures = np.log(ratios).dropna(), np.log(ratios[fallen]).dropna()
    shift, narrowing = (failures.mean() - prior.mean()) / prior.std(), failures.std() / prior.std()
    expected = (shift**2 + narrowing**2 - 1) / 2 - np.log(narrowing)
    assert ratio.entropy == pytest.approx(expected, abs=0.06)
    assert "pulse_duration_s" in [row.name for row in counted.sensitivity.rows]


def test_a_state_may_have_drift_in_its_name(tmp_path):
    states = {"drift_or_ductility": "peak_drift > 0.008 or ductility > 2"}
    settings = {"analysis.method": "monte-carlo", "analysis.budget": 40, "limit_states": states}
    results = fastfrag.run(deepcopy(STUDY), tmp_path, settings=settings)
    assert results.figures.exceedance[0].curve.x[-1] == 1.5


@pytest.mark.parametrize("name", METHODS)
def test_each_method_agrees_with_monte_carlo(counted, tmp_path, name):
    results = fastfrag.run(deepcopy(STUDY), tmp_path, settings=METHODS[name])
    for own, other in zip(
        results.limit_states.values(), counted.limit_states.values(), strict=True
    ):
        for quantity in ("probability", "with_pulse", "without_pulse", "median"):
            if (found := getattr(own, quantity)) or quantity == "probability":
                assert found.low < getattr(other, quantity).high
                assert found.high > getattr(other, quantity).low
        assert own.cov < 0.3
    assert results.analyses.total <= min(METHODS[name].get("analysis.budget", 400), 2000)
    assert results.figures.convergence.x[-1] == results.analyses.total
    assert fastfrag.Results.load(tmp_path) == results
    if name == "network":
        entropy = {row.name: row.entropy for row in results.sensitivity.rows}
        assert entropy["Sa(T1)"] > entropy["distance_km"] > 5 * entropy["f_max"]
        assert {summary.kind for summary in results.surrogates} == {"neural"}
        assert list(results.sensitivity.sobol).index("distance_km") < 4
        assert results.sensitivity.sobol["f_max"][1] < 0.01


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"importance.proposal": "paper"}, "must be adapted, sonwani or a table"),
        ({"importance.proposal.magnitud": 7}, "did you mean 'magnitude'"),
        ({"importance.proposal.magnitude": 7}, "magnitude must be a distribution"),
        ({"importance.proposal": "sonwani", "motions.magnitude": 7}, "magnitude: is not uncertain"),
        (
            {"importance.proposal": "sonwani", "motions.magnitude.lower": 5},
            "draws only from 6 to 9",
        ),
        ({"importance.proposal": "sonwani"}, "of its draws lie outside the study's"),
        ({"analysis.method": "subset", "subset.samples": 20}, "subset: samples: 20 give fewer"),
        ({"analysis.budget": 10}, "analysis.budget: must be at least 16"),
        ({"analysis.surrogate": "neural", "analysis.budget": 30}, "needs 25 samples"),
        ({"sensitivity.state": "colapse"}, "did you mean 'collapse'"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(fastfrag.InputError, match=message):
        fastfrag.check(deepcopy(STUDY), settings={"analysis.method": "importance"} | settings)


def test_a_proposal_that_seldom_draws_some_failures_is_warned_of(tmp_path):
    """Its weights are lognormal with a dispersion of 2.3, which the fair one's are far from."""

    def warned(proposal):
        settings = METHODS["given"] | {"importance.proposal": proposal, "analysis.budget": 600}
        warnings = fastfrag.run(deepcopy(STUDY), tmp_path, settings=settings).warnings
        return any(text.startswith("damage: the proposal seldom draws") for text in warnings)

    assert warned({"distance_km": {"distribution": "lognormal", "median": 4.5, "beta": 0.43}})
    assert not warned(SHIFT)
