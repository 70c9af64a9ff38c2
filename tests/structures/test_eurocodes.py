"""Resistances, indexes and design checks, against worked calculations on published section data.

HEB300 has A = 149.1 cm2, Iy = 25,170 and Iz = 8,563 cm4, Wpl = 1,869 cm3, It = 185 cm4 and
Iw = 1,688,000 cm6. The steel is S355 with E = 210 GPa.
"""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fastfrag import InputError
from fastfrag.motions.targets.site import HazardSpectrum, SpectrumTable, spectrum_at
from fastfrag.solvers.compiled import statics
from fastfrag.solvers.instruments import probe_table
from fastfrag.structures.moment import elastic, eurocode3
from fastfrag.structures.moment.eurocode8 import check_frame
from fastfrag.structures.moment.model import MomentFrame
from fastfrag.structures.moment.panel_zone import panel_zone
from fastfrag.structures.probes import Probe
from fastfrag.structures.shapes import catalogue, shape_named
from fastfrag.structures.uncertain import uncertain_structure
from fastfrag.units import G

HEB300 = shape_named("HEB300")
SITE = {"ag": 0.2779, "f0": 2.28, "tc": 0.43}


def test_section_constants():
    found = HEB300.cross_inertia, HEB300.torsion_constant, HEB300.warping_constant
    assert found == pytest.approx((8563e-8, 185e-8, 1688e-9), rel=0.003)
    assert eurocode3.shear_area(HEB300) == pytest.approx(47.43e-4, rel=0.001)
    turned = shape_named("HEB300 weak")
    assert (turned.area, turned.inertia) == pytest.approx((149.1e-4, 8563e-8), rel=0.003)


@pytest.mark.parametrize(
    ("name", "strength", "axial", "kind"),
    [
        ("IPE600", 355, 0, 1),
        ("IPE600", 355, 1, 3),
        ("IPE300", 235, 1, 2),
        ("HEA200", 355, 0, 2),
        ("HEA300", 355, 0, 3),
    ],
)
def test_section_classes_are_those_of_the_makers_tables(name, strength, axial, kind):
    assert eurocode3.section_class(shape_named(name), strength * 1e6, axial) == kind


def test_the_panel_zone():
    """Under a beam 0.4 m deep: Ks = 249.7, Kb = 3,964, Ke = 234.9 and Kf = 5.370 MN.

    So Kf / Ke = 0.02286, ay = 0.9142, and the flanges' coefficients are 0.03626 and 0.04401. The
    web has 3,091 mm2, the flanges 10,982 mm2, and fy / sqrt(3) is 204.96 MPa.
    """
    panel = panel_zone(HEB300, 0.4, 0.0, 210e9, 355e6)
    assert panel.shears == pytest.approx((579.1e3, 778.5e3, 827.6e3), rel=2e-4)
    assert panel.distortion == pytest.approx(0.002466, rel=5e-4)
    points = np.transpose(panel.spring(0.4).points)
    assert np.interp(6 * panel.distortion, *points) == pytest.approx(0.4 * 827.6e3, rel=2e-4)
    # With a doubler of 10 mm: Ks = 476.6, Kb = 4,200 and Ke = 428.0 MN, and ay = 0.8985.
    assert panel_zone(HEB300, 0.4, 0.01, 210e9, 355e6).shears[0] == pytest.approx(
        1086.8e3, rel=3e-4
    )


def peak(kind, constants, *readings):
    probe = Probe(("x",), kind, tuple((0, k) for k in range(len(readings))), constants)
    found = np.zeros(1)
    probe_table([probe], probe.readings, 0).raise_peaks(np.array([readings], dtype=float), found)
    return found[0]


@pytest.mark.parametrize(
    ("forces", "lateral", "torsional"),
    [
        # psi = 0.5: Cm = 0.8, kyy = 0.8332, Mcr = 2,649 kNm, chi_LT = 0.9241, kzy = 0.9675.
        ((-1000e3, -400e3, 200e3), 0.7066, 0.8898),
        # psi = -1: Cm = 0.4, kyy = 0.4166, Mcr = 5,459 kNm, chi_LT = 0.9659, kzy = 0.8809.
        ((-1000e3, 400e3, 400e3), 0.4555, 0.8085),
        ((-1000e3, 0, 0), 0.2586, 0.2586),
        ((1000e3, 400e3, 400e3), 0.2412, 0.6242),
    ],
)
def test_the_stability_indexes(forces, lateral, torsional):
    """Over 4 m the slendernesses are 0.403 and 0.691, so chi = 0.9249 (b) and 0.7305 (c).

    Then 1,000 kN is 0.2043 and 0.2586 of the resistances, and 400 kNm is 0.6029 of Mpl.
    """
    constants = eurocode3.stability_constants(HEB300, 4.0, 210e9, 355e6, 355e6)
    assert peak("stability", constants, *forces) == pytest.approx(lateral, rel=1e-3)
    assert peak("twisting", constants, *forces) == pytest.approx(torsional, rel=1e-3)


@pytest.mark.parametrize(
    ("axial", "left"),
    [(0, 1), (-0.1, 1), (-0.3, 0.7 / 0.88), (-0.4, 0.3 / 0.88), (0.4, 0.6 / 0.88), (-0.6, 0.01)],
)
def test_axial_force_takes_away_rotation_capacity(axial, left):
    """By (6.36) with a = 0.24, and in compression also linearly from 0.3 to 0.5."""
    constants = (1, 0, 0, 0, 0, 1.0, 0.24, 0.08)
    assert peak("damage", constants, -0.02, 0, 0, axial) == pytest.approx(0.25 / left)


def test_site_spectra_and_their_extension():
    frequent = HazardSpectrum.parse({"return_period": 50, "ag": 0.0687, "f0": 2.519, "tc": 0.27})
    spectra = frequent, HazardSpectrum.parse(SITE | {"return_period": 475})
    periods = np.array([0, 0.3, 1.414, 4])
    expected = 0.2779 * np.array([1, 2.28, 2.28 * 0.43 / 1.414, 2.28 * 0.43 * 2.7116 / 16])
    np.testing.assert_allclose(spectrum_at(spectra, 475).elastic(periods), expected)
    beyond = spectrum_at(spectra, 475 * 9.5).elastic(periods)
    np.testing.assert_allclose(beyond, expected * 0.2779 / 0.0687)
    assert spectrum_at(spectra, (50 * 475) ** 0.5).tc == pytest.approx((0.27 * 0.43) ** 0.5)
    design = SpectrumTable.parse({"ag": 0.3, "ground_type": "B"}).spectrum.design(periods, 4)
    np.testing.assert_allclose(design[:3], [0.24, 0.225, 0.225 * 0.5 / 1.414])


def building(**keys):
    usual = {"storeys": 3, "bays": 2, "floor_mass": 8e4, "beam_load": 2e4, "yield_stress": 355e6}
    return MomentFrame.parse(
        usual | {"elastic_modulus": 210e9, "design": {"spectrum": SITE}} | keys
    )


@pytest.mark.parametrize("base", ["fixed", "pinned"])
def test_the_design_analysis_has_the_periods_of_the_solver(base):
    keys = {"panel_zones": "none", "geometry": "linear", "vertical_mass": "none", "beam_load": 1e3}
    frame = building(**keys, base=base, bay_width=[5, 8])
    found = elastic.analyse(frame, frame.sections)
    np.testing.assert_allclose(found.periods, statics.modes(frame.frame()).periods, rtol=1e-5)
    assert found.gravity.axial[0].sum() == pytest.approx(3 * 13e3)
    assert found.shears[0].sum() == pytest.approx(3 * 8e4)


@pytest.mark.parametrize("load", [2e4, 8e4], ids=["elastic columns", "overstrength"])
def test_the_checks_of_a_pinned_portal(load):
    """It is determinate under the lateral load, and Kleinlogel's formula gives gravity's moment."""
    keys = {"storeys": 1, "bays": 1, "base": "pinned", "columns": "HEB300", "beams": "IPE400"}
    frame = building(**keys, floor_mass=5e4, doublers=0.0, beam_load=load)
    ratios, design = check_frame(frame, frame.design, frame.sections), 355e6 / 1.05
    flexibility = 64 / (6 * 25170e-8) + 16 * 6 / (12 * 23130e-8) + 2 * (4 / 6) ** 2 * 4 / 149.1e-4
    flexibility /= 210e9
    period = 2 * np.pi * np.sqrt(5e4 * flexibility)
    elastic_shear = 5e4 * G * 0.2779 * 2.28 * 0.43 / period
    theta = 5e4 * G * 4 * flexibility / 4
    assert 0.1 < theta < 0.3
    earthquake = elastic_shear / 4 / (1 - theta) * 4 / 2
    gravity = load * 36 / (4 * (2 * 23130 / 25170 * 4 / 6 + 3))
    plastic = 1307e-6 * design
    raised = min(1.1 * 1.25 * (plastic - gravity), 4 * earthquake)
    hinge = 1.1 * 1.25 * (plastic + 0.35 * plastic / 3) + 0.35 * 3 * load
    expected = {
        "drift": 0.5 * elastic_shear * flexibility / 4 / 0.005,
        "second-order effects": theta / 0.3,
        "beam bending": (gravity + earthquake) / plastic,
        "beam shear": (3 * load + plastic / 3) / (0.5 * 42.69e-4 * design / 3**0.5),
        "column bending": (gravity + raised) / (1869e-6 * design),
        "column shear": (gravity + raised) / 4 / (0.5 * 47.43e-4 * design / 3**0.5),
        "panel shear": hinge / 0.3865 / (0.9 * 47.43e-4 * design / 3**0.5),
    }
    found = {check.name: check.ratios[0] for check in frame.design_checks()}
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=0.002)
    doubler = (expected["panel shear"] - 1) * 47.43e-4 / 0.3
    np.testing.assert_allclose(ratios.doublers, doubler, rtol=0.005)
    assert found["strong columns"] is None


def test_strong_columns():
    frame = building(storeys=2, columns="HEB400", beams="IPE300", floor_mass=1e4, beam_load=0)
    found = {check.name: check.ratios for check in frame.design_checks()}
    assert found["strong columns"] == [pytest.approx(1.3 * 628.4 / 3232, rel=0.002), None]


@settings(max_examples=8)
@given(st.integers(1, 3), st.integers(1, 3), st.floats(0.1, 0.4), st.floats(1.5, 6.5))
def test_a_sized_frame_passes_every_check(storeys, bays, ag, q):
    design = {"spectrum": {"ag": ag, "ground_type": "B"}, "behaviour_factor": q}
    frame = building(storeys=storeys, bays=bays, floor_mass=2e4 * bays, design=design)
    worst = [max(x or 0 for x in c.ratios) for c in frame.design_checks() if "class" not in c.name]
    assert 0.8 < max(worst) <= 1
    assert (np.diff([[s.area for s in row] for row in frame.sections.columns], axis=0) <= 0).all()


def column_sizes(frame):
    """Each column's place in the HEB range, by storey and line."""
    areas = sorted(s.area for s in catalogue().values() if s.name.startswith("HEB"))
    return np.array([[areas.index(s.area) for s in row] for row in frame.sections.columns])


@settings(max_examples=6)
@given(st.integers(2, 3), st.integers(1, 3), st.floats(0.1, 0.4), st.integers(0, 2))
def test_a_frame_sized_with_rules_between_its_columns_keeps_them(storeys, bays, ag, step):
    design = {"spectrum": {"ag": ag}, "column_step": step, "lighter_inner_columns": False}
    frame = building(storeys=storeys, bays=bays, floor_mass=2e4 * bays, design=design)
    sizes = column_sizes(frame)
    assert set((sizes[:-1] - sizes[1:]).flat) <= set(range(step + 1))
    assert (sizes >= sizes[:, :1]).all()
    assert max(x or 0 for check in frame.design_checks() for x in check.ratios) <= 1


@pytest.mark.parametrize(
    ("rules", "limited", "lighter_inside"),
    [
        ({}, False, True),
        ({"column_step": 2}, True, False),
        ({"lighter_inner_columns": False}, False, False),
    ],
)
def test_each_rule_between_columns_acts_only_when_asked_for(rules, limited, lighter_inside):
    """Without rules, this frame's top storey has HEB160 over HEB280, between two of HEB180."""
    released = Path(__file__).parents[1] / "release/1/examples/eurocode-3.toml"
    table = tomllib.loads(released.read_text())["structure"]
    table["design"] |= rules
    sizes = column_sizes(uncertain_structure(table).median)
    assert ((sizes[:-1] - sizes[1:]).max() <= 2) == limited
    assert (sizes[:, 1] < sizes[:, 0]).any() == lighter_inside


@pytest.mark.parametrize("step", [-1, 1.5])
def test_a_step_between_columns_is_a_count_of_sizes(step):
    with pytest.raises(InputError, match=r"design\.column_step: must be"):
        building(design={"spectrum": SITE, "column_step": step})


def test_named_members_are_kept_and_an_impossible_frame_is_refused():
    assert {s.name for row in building(beams="IPE500").sections.beams for s in row} == {"IPE500"}
    with pytest.raises(InputError, match="no listed shape is strong enough for the beams"):
        building(floor_mass=5e6).frame()


def test_stronger_beams_count_against_the_columns():
    """The strong-column ratio is in proportion to the beams' plastic moments."""

    def ratio(beam_stress):
        frame = MomentFrame.parse(
            {
                "columns": "HEB300",
                "beams": "IPE400",
                "floor_mass": 1e5,
                "yield_stress": 235e6,
                "beam_yield_stress": beam_stress,
                "design": {"spectrum": {"ag": 0.01}},
            }
        )
        return next(c.ratios[0] for c in frame.design_checks() if c.name == "strong columns")

    assert ratio(470e6) == pytest.approx(2 * ratio(235e6))
