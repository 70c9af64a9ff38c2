"""Expected values follow from the definitions of a grid, a hypercube and the keys."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastfrag import InputError
from fastfrag.design.optimise_table import OptimiseTable, TrainingTable
from fastfrag.design.sweep_table import SweepTable
from fastfrag.structures.shapes import shape_named
from fastfrag.study.keys.overrides import assign


def test_nested_and_quoted_keys_are_the_same_and_the_last_changes_fastest():
    nested = {"grid": {"structure": {"braces": {"1": ["a", "b"]}}, "seed": [1, 2]}}
    quoted = {"grid": {"structure.braces.1": ["a", "b"], "seed": [1, 2]}}
    expected = [{"structure.braces.1": x, "seed": n} for x in "ab" for n in (1, 2)]
    assert SweepTable.parse(nested).settings(0) == SweepTable.parse(quoted).settings(0) == expected


def test_listed_cases_go_with_the_grid_and_keep_a_distribution_whole():
    drawn = {"distribution": "uniform", "lower": 6, "upper": 7}
    table = SweepTable.parse(
        {"cases": [{}, {"motions": {"magnitude": drawn}}], "grid": {"seed": 4}}
    )
    assert table.settings(0) == [{"seed": 4}, {"motions.magnitude": drawn, "seed": 4}]


@given(st.integers(2, 40), st.integers(0, 1000))
def test_a_hypercube_has_one_case_in_each_stratum_and_a_larger_one_keeps_it(samples, seed):
    ranges = {
        "a": {"lower": 1, "upper": 3},
        "b": {"lower": "10 MPa", "upper": "1000 MPa", "scale": "log"},
    }
    cases = SweepTable.parse({"hypercube": ranges, "samples": samples}).settings(seed)
    shares = [
        [(c["a"] - 1) / 2, np.log10(float(c["b"].removesuffix(" MPa"))) / 2 - 0.5] for c in cases
    ]
    offsets = samples * np.sort(shares, axis=0) - np.arange(samples)[:, None]
    assert (np.abs(offsets - 0.5) < 0.501).all()
    more = {"hypercube": {"c": ["C", "D"]} | ranges, "samples": samples, "hypercubes": 2}
    larger = SweepTable.parse(more).settings(seed)
    assert [{key: case[key] for key in "ab"} for case in larger[:samples]] == cases


def test_a_studys_own_lower_bound_and_a_text_can_be_ranges():
    ranges = {
        "motions": {"magnitude": {"lower": {"lower": 5, "upper": 6}}},
        "limit_states.x": {"lower": "1%", "upper": "2%", "format": "peak_drift > {}"},
    }
    space = TrainingTable.parse({"variables": ranges}).space
    settings = {"motions.magnitude.lower": 5.5, "limit_states.x": "peak_drift > 1.5 %"}
    assert space.settings(np.array([5.5, 1.5])) == settings
    assert space.read(settings)[0].tolist() == [[5.5, 1.5]]


def test_sections_are_taken_from_the_tables_by_pattern_and_area():
    given = {"sections": "w14x*", "lower": "W14x90", "upper": "W14x132"}
    (variable,) = TrainingTable.parse({"variables": {"c": given}}).variables.values()
    assert variable.choices == ("W14x90", "W14x99", "W14x109", "W14x120", "W14x132")
    areas = np.log([shape_named(name).area for name in variable.choices])
    assert np.array(variable.traits)[:, 0] == pytest.approx((areas - areas[0]) / np.ptp(areas))


def test_an_entry_of_a_list_is_set_by_its_number():
    tables = {"structure": {"Columns": [["a", "b"], "c"]}}
    assign(tables, "structure.columns.1.2", "x")
    assert tables == {"structure": {"Columns": [["a", "x"], "c"]}}
    with pytest.raises(InputError, match="has entries 1 to 2"):
        assign(tables, "structure.columns.0", "x")
    with pytest.raises(InputError, match=r"columns\.2 is no list"):
        assign(tables, "structure.columns.2.1", "x")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"samples": 5}, "needs a grid"),
        ({"grid": {"a": []}}, "grid.a: must have at least 1"),
        ({"grid": {"a": [1]}, "samples": 5}, "samples: is for a hypercube"),
        ({"grid": {"a": [1]}, "cases": [{"a": 2}]}, "a is also in grid"),
        ({"grid": {"a": [[1, 2]], "a.1": [3]}}, "set the same value"),
        ({"grid": {"sweep.samples": [2]}}, "not a key of a single study"),
        ({"grid": {key: list(range(20)) for key in "abcd"}}, "160,000 cases"),
        ({"hypercube": {"a": {"lower": 2, "upper": 1}}}, "hypercube.a.upper: must be in the same"),
        ({"hypercube": {"a": {"lower": "1 m", "upper": "9 ft"}}}, "same unit"),
        ({"hypercube": {"a": {"lower": 0, "upper": 1, "scale": "log"}}}, "must be positive"),
        ({"hypercube": {"a": {"lower": 0}}}, "upper: needs a number"),
        ({"hypercube": {"a": {"lowr": 0, "upper": 1}}}, "did you mean 'lower'"),
        ({"hypercube": {"a": {"sections": "Q*"}}}, "0 match"),
        ({"hypercube": {"a": [1, 1]}}, "choices that differ"),
    ],
)
def test_a_faulty_sweep_is_refused(table, message):
    with pytest.raises(InputError, match=message):
        SweepTable.parse(table)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"limits": {}}, "limits: is missing"),
        ({"limits": {"c": {"probability": 2}}}, "is a ratio"),
        ({"objective": "initial-cost"}, "steel_price: or prices"),
        ({"steel_price": 2}, "takes no prices"),
        ({"objective": "initial-cost", "prices": {"b": 1}}, "'b' is no variable"),
        ({"variables": {"seed": [1, 2]}}, "no part of a design"),
    ],
)
def test_a_faulty_optimisation_is_refused(keys, message):
    table = {"variables": {"a": [1, 2]}, "limits": {"c.probability": "1%"}}
    with pytest.raises(InputError, match=message):
        OptimiseTable.parse(table | keys)


def test_states_of_equal_cost_have_no_order():
    variables = {"structure.period": {"lower": 0.3, "upper": 1}}
    with pytest.raises(InputError, match="state_costs: must differ"):
        TrainingTable.parse({"variables": variables, "state_costs": {"collapse": 1, "severe": 1}})
