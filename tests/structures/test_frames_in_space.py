"""A frame study in three dimensions, against closed forms and the same tables in a plane."""

import math

import numpy as np
import pytest
from pydantic import ValidationError

from fastfrag.errors import InputError
from fastfrag.schema import worded
from fastfrag.solvers.compiled.statics import apply_gravity, pushover
from fastfrag.structures.custom.space.sections import rigidities_of
from fastfrag.structures.registry import building_of
from fastfrag.structures.shapes import shape_named
from fastfrag.structures.uncertain import uncertain_structure
from fastfrag.units import INCH

E, HEIGHT, MASS, INERTIA, GJ = 30e9, 3.0, 2e4, 4e4, 2e7
LAWS = {"m": {"law": "elastic", "stiffness": "30 GPa"}}
RECTANGLE = {"material": "m", "depth": 0.5, "width": "30 cm", "torsional_rigidity": GJ}
STRONG, WEAK = 0.3 * 0.5**3 / 12, 0.5 * 0.3**3 / 12
ELASTIC = {"material": "m", "area": 0.15, "inertia": STRONG, "cross_inertia": WEAK}


def cantilever(section=RECTANGLE, vertical="z", top=(), **element):
    place = {"x": 0, "y": 0, "z": 0}
    head = place | {vertical: HEIGHT, "mass": MASS, "rotary_inertia": INERTIA, **dict(top)}
    column = {"type": "force-beam", "nodes": ["A", "B"], "section": "s", "depth_along": "x"}
    return {
        "type": "frame",
        "vertical": vertical,
        "floors": ["A", "B"],
        "nodes": {"A": place | {"fixed": "all"}, "B": head},
        "materials": LAWS,
        "sections": {"s": section},
        "elements": [column | element],
    }


def storey(**leader):
    """Four cantilevers under a rigid floor."""
    plan = {"1": (-3, -2), "2": (3, -2), "3": (3, 2), "4": (-3, 2)}
    table = cantilever() | {"floors": ["A1", "M"], "corner_drifts": True}
    nodes = {"M": {"x": 0, "y": 0, "z": HEIGHT, "mass": MASS, "rotary_inertia": INERTIA, **leader}}
    for name, (x, y) in plan.items():
        nodes[f"A{name}"] = {"x": x, "y": y, "z": 0, "fixed": "all"}
        nodes[f"B{name}"] = {"x": x, "y": y, "z": HEIGHT}
    elements = [table["elements"][0] | {"nodes": [f"A{name}", f"B{name}"]} for name in plan]
    floor = {"leader": "M", "followers": [f"B{name}" for name in plan]}
    return table | {"nodes": nodes, "elements": elements, "diaphragms": [floor]}


def periods(table):
    modes = apply_gravity(building_of(table).model()).modes
    return {mode.direction: mode.period for mode in modes.table}


def period(mass, stiffness):
    return 2 * math.pi * math.sqrt(mass / stiffness)


@pytest.mark.parametrize(("vertical", "second"), [("z", "y"), ("y", "z")])
@pytest.mark.parametrize(
    ("section", "element"),
    [
        (RECTANGLE, {}),
        (RECTANGLE, {"hinge_length": 0.3}),
        (RECTANGLE, {"type": "displacement-beam"}),
        (RECTANGLE, {"type": "elastic-beam"}),
        (ELASTIC | {"torsional_rigidity": GJ}, {}),
    ],
)
def test_a_cantilever_has_the_periods_of_beam_theory(section, element, vertical, second):
    expected = {
        "x": period(MASS, 3 * E * STRONG / HEIGHT**3),
        second: period(MASS, 3 * E * WEAK / HEIGHT**3),
        "rotation": period(INERTIA, GJ / HEIGHT),
    }
    assert periods(cantilever(section, vertical, **element)) == pytest.approx(expected)


def test_laws_of_bending_and_shear_give_timoshenkos_cantilever():
    stiffnesses = {"ea": 1e9, "z": "9e4 kN*m^2", "y": 3e7, "vy": "5e4 kN", "vz": 2e7}
    laws = {name: {"law": "elastic", "stiffness": value} for name, value in stiffnesses.items()}
    section = {"axial": "ea", "bending": "z", "cross_bending": "y", "torsional_rigidity": GJ}
    table = cantilever(section | {"shear": "vy", "cross_shear": "vz"}, hinge_length=0.3)
    found = periods(table | {"materials": laws})
    assert found["x"] == pytest.approx(period(MASS, 1 / (9 / 9e7 + 3 / 5e7)))
    assert found["y"] == pytest.approx(period(MASS, 1 / (9 / 3e7 + 3 / 2e7)))


def test_a_rigid_floor_twists_against_its_columns_and_has_four_corners():
    along_x, along_y = (3 * E * inertia / HEIGHT**3 for inertia in (STRONG, WEAK))
    twisting = 4 * (along_x * 2**2 + along_y * 3**2 + GJ / HEIGHT)
    assert periods(storey())["rotation"] == pytest.approx(period(INERTIA, twisting))
    frame = building_of(storey()).model()
    assert [(foot, head) for _, foot, head in frame.corners] == [(1, 2), (3, 4), (5, 6), (7, 8)]
    for inertia, warned in ((0, True), (INERTIA / 1000, True), (INERTIA, False)):
        warnings = building_of(storey(rotary_inertia=inertia)).warnings()
        assert any("twists without inertia" in each for each in warnings) == warned


def test_a_scripts_axes_are_written_as_a_frames_are():
    table = {"type": "opensees", "script": "frame.tcl", "vertical": "Y", "direction": "Z"}
    building = building_of(table)
    assert (building.vertical, building.direction) == ("y", 3)


def test_springs_trusses_and_links_add_their_stiffness_where_they_point():
    table = cantilever()
    table["nodes"] |= {
        name: {"x": x, "y": y, "z": HEIGHT, "fixed": fixed}
        for name, x, y, fixed in [("C", 0, 0, "all"), ("D", 2, 0, "pinned"), ("E", 0, 2, "pinned")]
    }
    table["materials"] = LAWS | {
        "k": {"law": "elastic", "stiffness": "4000 kN/m"},
        "r": {"law": "elastic", "stiffness": "5000 kN*m/rad"},
    }
    table["elements"] += [
        {"type": "spring", "nodes": ["C", "B"], "material": "r", "freedom": "rx", "axis": "z"},
        {"type": "truss", "nodes": ["D", "B"], "material": "m", "area": "2 cm2"},
        {"type": "link", "nodes": ["E", "B"], "material": "k", "freedom": "x"},
    ]
    expected = {
        "x": period(MASS, 3 * E * STRONG / HEIGHT**3 + E * 2e-4 / 2),
        "y": period(MASS, 3 * E * WEAK / HEIGHT**3 + 4e6),
        "rotation": period(INERTIA, GJ / HEIGHT + 5e6),
    }
    assert periods(table) == pytest.approx(expected)


@pytest.mark.parametrize("vertical", "yz")
def test_a_beams_weight_is_downwards_however_it_lies(vertical):
    generator, up = np.random.default_rng(1), "xyz".index(vertical)
    for _ in range(5):
        head, depth = generator.uniform(1, 4, 3), generator.normal(size=3).tolist()
        top = dict(zip("xyz", head.tolist(), strict=True))
        table = cantilever(vertical=vertical, top=top, weight="2 kN/m", depth_along=depth)
        frame = building_of(table).model()
        loads = frame.elements[0].end_loads(frame.places(frame.elements[0])).sum(axis=0)[:3]
        assert loads == pytest.approx(-2e3 * np.linalg.norm(head) * np.eye(3)[up], abs=1e-6)


@pytest.mark.parametrize("name", ["W14x90", "W14x90 weak", "HSS8x8x1/2", "BOX300x200x10x16mm"])
def test_a_shapes_fibres_keep_its_area_inertias_and_plastic_modulus(name):
    shape = shape_named(name)
    y, z, areas = np.transpose(shape.biaxial_layout)
    found = areas.sum(), areas @ y**2, areas @ z**2, areas @ np.abs(y)
    expected = shape.area, shape.inertia, shape.cross_inertia, shape.plastic_modulus
    assert found == pytest.approx(expected, rel=0.005 if "weak" in name else 1e-4)


def test_a_tubes_torsion_constant_is_that_of_the_aisc_tables():
    assert shape_named("HSS8x8x1/2").torsion_constant / INCH**4 == pytest.approx(204, rel=0.01)


def test_a_reinforced_rectangle_has_the_rigidities_of_its_plane_sections():
    laws = LAWS | {
        name: {"law": "elastic", "stiffness": k} for name, k in [("c", 2e10), ("s", 2e11)]
    }
    keys = {"material": "m", "core": "c", "steel": "s", "depth": 0.5, "width": 0.3, "cover": 0.05}
    keys |= {"bottom": 12e-4, "top": 6e-4, "middle": 4e-4}
    table = cantilever(keys | {"torsional_rigidity": GJ, "bars": 3}) | {"materials": laws}
    found = rigidities_of(building_of(table).model().elements[0].stations[0].section)
    plane = {
        "type": "frame",
        "floors": ["A", "B"],
        "nodes": {"A": {"x": 0, "y": 0, "fixed": "all"}, "B": {"x": 0, "y": 3, "mass": 1}},
        "materials": laws,
        "sections": {"s": keys},
        "elements": [{"type": "force-beam", "nodes": ["A", "B"], "section": "s"}],
    }
    assert found[:2] == pytest.approx(building_of(plane).model().elements[0].rigidities())
    concrete = E * WEAK - 1e10 * 0.4 * 0.2**3 / 12
    assert found.about_y == pytest.approx(concrete + 2e11 * 16e-4 * 0.1**2, rel=0.01)


def test_a_value_may_be_uncertain_and_the_results_table_reads_back():
    mass = {"distribution": "lognormal", "median": "20 t", "beta": 0.1}
    structure = uncertain_structure(storey(mass=mass))
    drawn = structure.realised({"nodes.M.mass": np.array([3e4])}).model()
    assert drawn.nodes[0].mass == (3e4, 3e4, 0, 0, 0, INERTIA)
    again = uncertain_structure(structure.as_table()).median.model()
    assert again.digest == structure.median.model().digest != drawn.digest


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (cantilever(depth_along=None), "(entry 1): a column needs depth_along"),
        (cantilever(depth_along="z"), "its depth_along lies along its own axis"),
        (cantilever(geometry="corotational"), "a beam in space cannot be corotational"),
        (cantilever(type="section-spring"), "type: must be 'force-beam'"),
        (cantilever(ELASTIC), "sections.s.torsional_rigidity: is missing"),
        (cantilever(RECTANGLE | {"shear": "m"}), "fibres cannot have a law of shear"),
        (cantilever(top={"fixed": "rotation"}), "in space the choices are x, y, z, rx"),
        (cantilever(vertical="y") | {"vertical": "z"}, "'B' is not above node 'A' along z"),
        (cantilever() | {"direction": 3}, "direction: must be horizontal"),
        (cantilever() | {"corner_drifts": True}, "storey 1 has no corners"),
        (storey(weight="10 kN"), "nodes.M: has a load or a mass in z, where nothing carries it"),
        (storey(z=3.1), "'B1' is not at the level of its leader"),
        (
            cantilever() | {"nodes": {"A": {"x": 0, "y": 0}, "B": {"x": 0, "y": 3, "z": 0}}},
            "nodes.A.z: is missing; node 'B' has a z",
        ),
    ],
)
def test_bad_input_is_named(table, message):
    with pytest.raises((InputError, ValidationError)) as caught:
        building_of(table).model()
    error = caught.value
    assert message in (worded(error) if isinstance(error, ValidationError) else str(error))


@pytest.mark.parametrize("vertical", "yz")
def test_a_plane_frames_tables_give_its_pushover_in_space(vertical):
    """The bars are heavier on one side, so the curve depends on where the section's top lies."""
    laws = {
        name: {"law": "bilinear", "stiffness": modulus, "strength": strength}
        for name, modulus, strength in [("m", E, 8e6), ("s", 2e11, 4e8)]
    }
    keys = {"material": "m", "steel": "s", "depth": 0.5, "width": 0.3, "cover": 0.05, "layers": 4}
    keys |= {"bottom": 20e-4, "top": 4e-4}
    head = {"x": 0, "mass": MASS, "weight": "500 kN"}
    column = {"type": "force-beam", "nodes": ["A", "B"], "section": "s", "geometry": "p-delta"}
    plane = {
        "type": "frame",
        "floors": ["A", "B"],
        "nodes": {"A": {"x": 0, "y": 0, "fixed": "all"}, "B": head | {"y": HEIGHT}},
        "materials": laws,
        "sections": {"s": keys},
        "elements": [column],
    }
    space = cantilever(keys | {"torsional_rigidity": GJ}, vertical, head, depth_along=[-1, 0, 0])
    space |= {"materials": laws, "direction": "x"}
    expected, found = (pushover(building_of(table).model(), steps=20) for table in (plane, space))
    assert found.base_shear == pytest.approx(expected.base_shear, rel=1e-4, abs=1e-3)
