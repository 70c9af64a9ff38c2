"""The damage and stability indexes of Bosco, Mangiameli and Rossi (2023), section 6, as probes."""

from collections.abc import Sequence
from dataclasses import dataclass

from fastfrag.structures import probes
from fastfrag.structures.elements import ForceBeam
from fastfrag.structures.moment import eurocode3
from fastfrag.structures.moment.members import Steel
from fastfrag.structures.probes import Probe
from fastfrag.structures.shapes import Shape

#: The plastic rotation that a member can take, in yield rotations, by its section's class.
_DUCTILITY = {1: 8.0, 2: 3.0, 3: 0.1}
_PANEL_DUCTILITY = 4.0
_CLASSIFIED_AT = 0.3  # a column's axial ratio: the most at which it has its full ductility


@dataclass(frozen=True)
class PlacedMember:
    """A member's element with its ``index``, its clear ``length``, and what its two ends are of."""

    storey: int
    index: int
    element: ForceBeam
    length: float
    ends: Sequence[tuple[Shape, Steel]]


def damage_probes(member: PlacedMember, role: str, nominal: float) -> list[Probe]:
    """Plastic rotation over its capacity, at each end.

    The plastic rotation is the end's rotation from the chord, less what the elastic member gives.
    With fibre hinges that is the paper's (27): the plastic curvature times the hinge's length.
    """
    names = "damage_index", f"{role}_damage_index", f"damage_index_{member.storey}"
    found = []
    for end, (shape, steel) in enumerate(member.ends):
        kind = eurocode3.section_class(shape, nominal, _CLASSIFIED_AT * (role == "column"))
        moment, rigidity = shape.plastic_modulus * steel.strength, steel.stiffness * shape.inertia
        capacity = _DUCTILITY[kind] * moment * member.length / (6 * rigidity)
        near, far, loaded = _elastic_rotation(member, end)
        read = (
            probes.START_ROTATION + end,
            probes.START_MOMENT,
            probes.END_MOMENT,
            probes.AXIAL_FORCE,
        )
        section = shape.area * steel.strength, eurocode3.web_share(shape), capacity
        readings = tuple((member.index, which) for which in read)
        found.append(Probe(names, "damage", readings, (1.0, -near, -far, 0.0, -loaded, *section)))
    return found


def _elastic_rotation(member: PlacedMember, end: int) -> tuple[float, float, float]:
    """An end's rotation under a unit moment at either end, and under the load across the member."""
    near = far = loaded = 0.0
    for station in member.element.stations:
        x, section = station.position, station.section
        inertia = sum(area * y * y for area, y in zip(section.areas, section.heights, strict=True))
        rigidity = inertia * getattr(section.material, "stiffness")  # noqa: B009
        turn = station.weight * member.length * (x - 1 + end) / rigidity
        near, far = near + turn * (x - 1), far + turn * x
        loaded += turn * 0.5 * member.element.load * member.length**2 * x * (x - 1)
    return near, far, loaded


def stability_probes(column: PlacedMember, height: float, nominal: float) -> list[Probe]:
    """The paper's (29) and (30), over the storey's ``height``, for the column's lighter end."""
    shape, steel = min(column.ends, key=lambda end: end[0].area)
    constants = eurocode3.stability_constants(
        shape, height, steel.stiffness, steel.strength, nominal
    )
    read = probes.AXIAL_FORCE, probes.START_MOMENT, probes.END_MOMENT
    readings = tuple((column.index, which) for which in read)
    lateral, torsional = (
        (name, f"{name}_{column.storey}") for name in ("stability_index", "torsional_index")
    )
    return [
        Probe(lateral, "stability", readings, constants),
        Probe(torsional, "twisting" if shape.plain else "stability", readings, constants),
    ]


def panel_probe(storey: int, spring: int, yield_distortion: float) -> Probe:
    """The panel's distortion over four times that at yield."""
    factor = 1 / (_PANEL_DUCTILITY * yield_distortion)
    names = "panel_index", f"panel_index_{storey}"
    return probes.size_of(names, {(spring, probes.ELONGATION): factor})
