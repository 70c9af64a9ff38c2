"""What headings and titles state. The expected periods are what an engineer reads in them."""

import pytest

from fastfrag import InputError, read_hazard
from fastfrag.risk.hazard.files.headings import measure_in
from tests.risk.hazard.test_hazard_doubts import CHANCES, LEVELS, RATES, table

PERIODS = {
    "Sa(0.3)": "Sa_0p3|Sa(0,3)|Sa03|Sa0_3|Sa0,3|Sa_T0p3|Sa(.3)|Sa(T2=0.3s)|Sa(300 ms)"
    "|Sa [g] T=0,3 s",
    "Sa(1.5)": "Sa_T1p5|Sa(T1.5)|Sa (g) at 1,5 s|Sa_1_5s|Sa(T1=1,5 s)",
    "Sa(1.0)": "Sa_1_0|Sa_1p0|Sa(1.0,5%)|Sa(T2) 1.0 s",
    "Sa(1)": "Sa_1_475|Sa_1_50yr|site_3_1s_Sa|Sa_T1s",
    None: "Sa(T2)|Sa_T3 [g]|Sa(1.5T1)|Sa(2*T1)|Sa_1_5|Sa(T1,5%)",
}


@pytest.mark.parametrize(("measure", "spellings"), PERIODS.items())
def test_spellings_of_a_period(measure, spellings):
    for heading in spellings.split("|"):
        found = measure_in(heading)
        assert (found and found.replace(", damping=5%", "")) == measure, heading


@pytest.mark.parametrize(
    "title", ["# Design for 2% in 50 years", "# 10% probability of exceedance in 50 years: 0.3 g"]
)
def test_a_design_level_in_the_title_does_not_make_rates_probabilities(tmp_path, title):
    path = table(tmp_path / "a.txt", above=title)
    with pytest.raises(InputError, match="title speaks of probabilities"):
        read_hazard(path)
    assert read_hazard(path, columns="intensity,rate").rate == pytest.approx(RATES)
    table(path, LEVELS, CHANCES, title)
    assert read_hazard(path, investigation_time=50).rate == pytest.approx(RATES)


@pytest.mark.parametrize(
    ("heading", "is_fractile"),
    [("Rate, 84th percentile", True), ("median rate", True), ("mean annual rate", False)],
)
def test_a_fractile_is_read_with_a_warning(tmp_path, heading, is_fractile):
    curve = read_hazard(table(tmp_path / "a.txt", above=f"PGA (g)\t{heading}"))
    assert any("not the mean hazard" in note for note in curve.warnings) == is_fractile
