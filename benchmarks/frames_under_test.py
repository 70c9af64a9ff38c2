"""Frames for the benchmarks and for comparing the solvers."""

from itertools import pairwise

from fastfrag.structures.assembly import Assembly
from fastfrag.structures.concrete.model import ConcreteFrame
from fastfrag.structures.elements import ForceBeam, lobatto
from fastfrag.structures.frame import Damping, Frame, Node
from fastfrag.structures.materials import Bilinear, Material
from fastfrag.structures.shapes import shape_named
from fastfrag.units import G

STEEL = Bilinear(200e9, 345e6, 0.02)


def moment_frame(storeys: int = 4, bays: int = 3, steel: Material = STEEL) -> Frame:
    """Loaded beams, P-Delta columns and a leaning column. The building weighs 1,000 t."""
    column = lobatto(shape_named("W14x257").fibres(steel, 2), 5)
    beam = lobatto(shape_named("W27x94").fibres(steel, 2), 5)
    mass, parts = 1e6 / storeys, Assembly()
    below = [parts.node(Node(8.0 * i, 0.0, (True, True, True))) for i in range(bays + 1)]
    floors = [below[0]]
    for storey in range(1, storeys + 1):
        lumped = (mass / (bays + 1), 0.2 * mass / (bays + 1), 0.0)
        above = [parts.node(Node(8.0 * i, 4.0 * storey, mass=lumped)) for i in range(bays + 1)]
        for ends in zip(below, above, strict=True):
            parts.element(ForceBeam(ends, column, "p-delta"))
        for ends in pairwise(above):
            parts.element(ForceBeam(ends, beam, load=-0.2 * G * mass / (8.0 * bays)))
        floors.append(above[0])
        below = above
    parts.leaning_column(-4.0, floors, [0.8 * G * mass] * storeys)
    return parts.frame(floors, Damping(0.03))


def concrete_frame(storeys: int = 4, bays: int = 3) -> Frame:
    """Force-based members of cover, core and bars, with 27 fibres at each of six points."""
    ties = {"bar_diameter": 0.022, "ties": 2.4e-4, "tie_spacing": 0.12}
    table = {
        "members": "fibres",
        "shear_failure": False,
        "storeys": storeys,
        "bays": bays,
        "storey_height": 3.6,
        "bay_width": 6.0,
        "floor_mass": 1.1e5,
        "columns": {"width": 0.5, "depth": 0.5, "bottom": 1.5e-3, "middle": 8e-4, **ties},
        "beams": {"width": 0.35, "depth": 0.55, "bottom": 1e-3, "top": 1.5e-3, **ties},
        "concrete_strength": 30e6,
        "steel_strength": 460e6,
    }
    return ConcreteFrame.parse(table).frame()
