"""A case of a sweep must give what its study gives alone."""

import html

import numpy as np
import pandas as pd
import pytest

import fastfrag
from fastfrag.execution.compiled_engine import CompiledEngine
from fastfrag.execution.store import Store
from fastfrag.study.methods.sampled import problem as synthetic
from tests.studies import oscillator_study, small_study, write_study

STRENGTHS = {"structure.strength": [0.1, 0.2, 0.4]}
SIZES = {
    "cloud": {},
    "stripes": {},
    "ida": {},
    "monte-carlo": {"budget": 200},
    "surrogate": {"budget": 40, "pool": 600},
}


def study(method, **sweep):
    tables = oscillator_study(method=method, **SIZES[method])
    tables["motions"]["count"] = 12
    return tables | {"sweep": sweep}


def computed(results):
    return results.analyses.total - results.analyses.reused


@pytest.mark.parametrize("method", SIZES)
def test_each_case_equals_its_study_alone(tmp_path, method):
    grid = {"structure.period": [0.4, 0.6], "motions.site_class": ["C", "D"]}
    tables = (
        study(method, grid=grid) | {"target": {"spectrum": "eurocode-8", "library": 100}}
        if method == "stripes"
        else study(method, grid=grid)
    )
    tables["stripes"] = {"count": 8, "levels": [0.1, 0.3, 0.9]}
    swept = fastfrag.run(tables, tmp_path)
    assert len(swept.sweep.cases) == fastfrag.check(tables).cases == 4
    for case in swept.sweep.cases[1:3]:
        alone = fastfrag.run(tables, tmp_path / "alone", settings=case.settings | {"sweep": {}})
        assert case.limit_states == alone.limit_states


def test_the_table_the_file_and_the_report_agree(tmp_path):
    tables = study("cloud", grid=STRENGTHS | {"title": ["=1+1", "<b>x</b>"]})
    results = fastfrag.run(tables, tmp_path)
    frame, written = results.to_frame(), pd.read_csv(tmp_path / "sweep.csv")
    assert list(frame) == list(written)
    assert written.value.to_numpy() == pytest.approx(frame.value.to_numpy())
    assert set(written.title) == {"'=1+1", "<b>x</b>"}
    assert ((frame.low <= frame.value) & (frame.value <= frame.high)).all()
    medians = frame.query("limit_state == 'collapse' and quantity == 'median'")
    assert medians.value.is_monotonic_increasing
    assert fastfrag.Results.load(tmp_path).sweep == results.sweep
    assert results.analyses_frame().groupby("case").size().tolist() == [12] * 6
    page = (tmp_path / "report.html").read_text()
    assert "<b>x</b>" not in page
    assert html.escape("<b>x</b>") in page
    assert page.count("<img") == 6


@pytest.mark.parametrize("method", SIZES)
@pytest.mark.parametrize(
    "grid",
    [
        {"limit_states.collapse": ["ductility > 2", "ductility > 3"]},
        {"capacities.limit": [2, 3]},
        {"hazard.annual_rate.3": [2e-4, 4e-4]},
    ],
    ids=["state", "capacity", "hazard"],
)
def test_thresholds_and_hazard_cost_no_more_analyses(tmp_path, method, grid):
    tables = study(method, grid=grid) | {"stripes": {"levels": [0.1, 0.2, 0.4, 0.8]}}
    if "capacities.limit" in grid:
        tables["limit_states"]["collapse"] = "ductility > limit"
    swept = fastfrag.run(tables, tmp_path)
    (key,) = grid
    assert (
        computed(swept)
        <= fastfrag.check(tables, settings={"sweep": {}, key: grid[key][0]}).analyses
    )
    first, second = (case.limit_states["collapse"] for case in swept.sweep.cases)
    if "hazard" in key:
        assert first.median == second.median
        assert first.annual_rate is None or first.annual_rate.value < second.annual_rate.value
    else:
        assert (
            first.probability.value > second.probability.value
            if first.probability
            else first.median.value < second.median.value
        )


def test_a_hazard_sweep_simulates_its_pool_once(tmp_path, monkeypatch):
    measured, counts = synthetic._measured, []
    monkeypatch.setattr(
        synthetic, "_measured", lambda task: counts.append(len(task[1])) or measured(task)
    )
    fastfrag.run(study("surrogate"), tmp_path)
    alone = sum(counts)
    fastfrag.run(study("surrogate", grid={"hazard.years": [1, 10, 50]}), tmp_path)
    assert sum(counts) == 2 * alone


def test_cases_share_the_solvers_batches(tmp_path, monkeypatch):
    analyse, frames = CompiledEngine.analyse, []

    def watched(self, jobs):
        jobs = list(jobs)
        frames.append(len({job.model.digest for _, job in jobs}))
        return analyse(self, jobs)

    monkeypatch.setattr(CompiledEngine, "analyse", watched)
    fastfrag.run(study("cloud", grid=STRENGTHS), tmp_path)
    assert frames == [3]


def test_a_failing_case_is_reported_and_the_rest_go_on(tmp_path):
    tables = study(
        "cloud", cases=[{"structure.period": -1}, {}, {"limit_states.slight": "sway > 1"}]
    )
    results = fastfrag.run(tables, tmp_path)
    assert [case.error is None for case in results.sweep.cases] == [False, True, False]
    failed = results.to_frame().query("status == 'failed'")
    assert failed.case.tolist() == [1, 3]
    assert failed.message.iloc[0].startswith("structure.period: must be")
    assert results.warnings[1].startswith("Case 3: failed: limit_states.slight: unknown demand")
    assert "unknown demand" in (tmp_path / "report.html").read_text()
    assert fastfrag.check(tables).warnings[0].startswith("Case 1: will fail")


def test_a_failed_analysis_is_listed_with_its_case(tmp_path):
    tables = small_study(method="monte-carlo", budget=3)
    tables["sweep"] = {"cases": [{}, {"analysis.max_iterations": 1}]}
    failures = fastfrag.run(tables, tmp_path).analyses.failures
    assert [(each.case, each.sample) for each in failures] == [(2, 0), (2, 1), (2, 2)]
    assert "Case 2, sample 1" in (tmp_path / "report.html").read_text()


def test_a_mistyped_key_is_refused_before_anything_is_written(tmp_path):
    tables = study("cloud", grid={"structure.strenght": [0.1, 0.2]})
    for call in (fastfrag.check, lambda x: fastfrag.run(x, tmp_path / "out")):
        with pytest.raises(fastfrag.InputError, match="did you mean 'strength'"):
            call(tables)
    assert not (tmp_path / "out").exists()


def test_a_stopped_sweep_resumes_and_an_extended_one_reuses(tmp_path, monkeypatch):
    put, kept = Store.put, []

    def interrupted(self, key, outcome):
        if len(kept) == 20:
            raise KeyboardInterrupt
        kept.append(put(self, key, outcome))

    with monkeypatch.context() as patch:
        patch.setattr(Store, "put", interrupted)
        with pytest.raises(KeyboardInterrupt):
            fastfrag.run(study("cloud", grid=STRENGTHS), tmp_path)
    assert computed(fastfrag.run(study("cloud", grid=STRENGTHS), tmp_path)) == 36 - 20
    more = {"sweep.grid.structure.strength": [0.1, 0.15, 0.2, 0.4]}
    assert computed(fastfrag.run(study("cloud", grid=STRENGTHS), tmp_path, settings=more)) == 12


def test_a_swept_path_is_relative_to_the_study_file(tmp_path):
    for name, rate in (("a", 1e-3), ("b", 2e-3)):
        (tmp_path / f"{name}.csv").write_text(
            f"Sa(0.5) (g),annual rate\n0.1,{100 * rate}\n1,{rate}\n"
        )
    path = write_study(
        tmp_path / "study.toml", study("cloud", grid={"hazard.file": ["a.csv", "b.csv"]})
    )
    first, second = (
        x.limit_states["slight"] for x in fastfrag.run(path, tmp_path / "out").sweep.cases
    )
    assert second.annual_rate.value == pytest.approx(2 * first.annual_rate.value)


def test_a_sweep_of_thresholds_leads_with_a_state_that_its_cases_have(tmp_path):
    tables = study("ida", grid={"limit_states.severe": ["ductility > 2", "ductility > 3"]})
    tables["limit_states"] = {"severe": "ductility > 2"}
    results = fastfrag.run(tables, tmp_path, settings={"hazard.years": [50, 100]})
    assert results.leading_state == "severe"
    table = results.to_frame().query("case == 2").set_index("quantity")
    assert set(table.intensity + " in " + table.intensity_unit) == {"Sa(0.5 s) in g"}
    # A Poisson process.
    rate = table.value["annual_rate"]
    assert table.value["probability_in_100_years"] == pytest.approx(-np.expm1(-100 * rate))
