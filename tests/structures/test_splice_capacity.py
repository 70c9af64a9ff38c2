"""Against Song, Galasso and Kanvinde's equations 8 to 14, evaluated apart for their two splices."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastfrag import InputError, splice_capacity

SPLICES = [("48.01 mm", "62.74 mm"), ("48.01 mm", "57.91 mm")]


@pytest.mark.parametrize(
    ("flanges", "nominal", "mean", "brittle", "shallow"),
    [(SPLICES[0], 97.39, 113, 70.9, 77.0), (SPLICES[1], 92.75, 108, 68.4, 72.4)],
)
def test_the_papers_splices(flanges, nominal, mean, brittle, shallow):
    found = splice_capacity(*flanges)
    assert found.nominal_mpa == pytest.approx(nominal, abs=0.005)
    assert found.mean_mpa == pytest.approx(mean, abs=0.7)
    assert found.cov == pytest.approx(0.17, abs=0.012)  # "about 17%"
    assert (found.samples_mpa.size, found.warnings) == (1000, [])
    assert splice_capacity(*flanges, toughness=6.8).nominal_mpa == pytest.approx(brittle, abs=0.05)
    assert splice_capacity(*flanges, penetration="40%").nominal_mpa == pytest.approx(
        shallow, abs=0.05
    )


def test_sections_give_their_flanges():
    assert splice_capacity("W24x250", "W24x306").nominal_mpa == pytest.approx(92.75, abs=0.03)


@given(st.floats(0.02, 0.08), st.floats(1.05, 1.6), st.floats(0.4, 0.55))
def test_a_deeper_weld_is_stronger(upper, ratio, penetration):
    weak, strong = (
        splice_capacity(upper, ratio * upper, penetration=p, samples=10).nominal_mpa
        for p in (penetration, penetration + 0.05)
    )
    assert 0 < weak < strong


@pytest.mark.parametrize(
    ("lower", "options", "doubt"),
    [
        (0.048, {}, "equal flanges"),
        (0.06, {"crack": "centre"}, "centre"),
        (0.06, {"penetration": 0.8}, "80%"),
    ],
)
def test_other_cases_are_warned_of(lower, options, doubt):
    (warning,) = splice_capacity(0.048, lower, **options).warnings
    assert doubt in warning


@pytest.mark.parametrize(
    ("flanges", "message"),
    [
        ((0.06, 0.05), "upper: is the thicker"),
        ((48, 60), "upper: must be less"),
        (("W14x2", 0.06), "upper: unknown section"),
    ],
)
def test_bad_flanges(flanges, message):
    with pytest.raises(InputError, match=message):
        splice_capacity(*flanges)
