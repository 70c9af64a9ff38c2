"""A moment frame's probes. The indexes are those of Bosco, Mangiameli and Rossi (2023)."""

from fastfrag.structures import probes
from fastfrag.structures.moment import eurocode3
from fastfrag.structures.moment.placing import End, PlacedMember
from fastfrag.structures.probes import Probe, Reading

#: The plastic rotation that a member can take, in yield rotations, by its section's class.
_DUCTILITY = {1: 8.0, 2: 3.0, 3: 0.1}
_PANEL_DUCTILITY = 4.0


def _plastic(end: End, axial: Reading) -> tuple[tuple[Reading, ...], tuple[float, ...]]:
    """Four readings that end with the axial force, their factors, and the offset."""
    more = 4 - len(end.plastic)
    return (*end.plastic, *[axial] * more), (*end.plastic.values(), *[0.0] * more, end.offset)


def damage_probes(
    member: PlacedMember, storey: int, role: str, nominal: float, gravity: float = 0.0
) -> list[Probe]:
    """The probes of plastic rotation over its capacity, one at each end.

    With fibre hinges the rotation is equation (27): the plastic curvature times their length.
    """
    names, found = ("damage_index", f"{role}_damage_index", f"damage_index_{storey}"), []
    for end in member.ends:
        shape, steel = end.shape, end.steel
        number = eurocode3.section_class(shape, nominal, gravity / (shape.area * nominal))
        moment, rigidity = shape.plastic_modulus * steel.strength, steel.stiffness * shape.inertia
        capacity = _DUCTILITY[number] * moment * member.length / (6 * rigidity)  # equation (28)
        readings, factors = _plastic(end, (member.element, probes.AXIAL_FORCE))
        section = shape.area * steel.strength, eurocode3.web_share(shape), capacity
        found.append(Probe(names, "damage", readings, (*factors, *section)))
    return found


def _lighter(column: PlacedMember) -> End:
    return min(column.ends, key=lambda end: end.shape.area)


def stability_probes(
    column: PlacedMember, storey: int, height: float, nominal: float
) -> list[Probe]:
    """The probes of equations (29) and (30), for the lighter end over the storey's ``height``."""
    shape, steel, *_ = _lighter(column)
    constants = eurocode3.stability_constants(
        shape, height, steel.stiffness, steel.strength, nominal
    )
    read = probes.AXIAL_FORCE, probes.START_MOMENT, probes.END_MOMENT
    readings = tuple((column.element, which) for which in read)
    twists = shape.is_strong_axis_i
    lateral = "stability_index", f"stability_index_{storey}"
    torsional = "torsional_index", f"torsional_index_{storey}"
    return [
        Probe(lateral, "stability", readings, constants),
        Probe(torsional, "twisting" if twists else "stability", readings, constants),
    ]


def panel_probe(storey: int, spring: int, yield_distortion: float) -> Probe:
    """The probe of the panel's distortion over four times that at yield."""
    factor = 1 / (_PANEL_DUCTILITY * yield_distortion)
    names = "panel_index", f"panel_index_{storey}"
    return probes.size_of(names, {(spring, probes.ELONGATION): factor})


def column_probes(column: PlacedMember, place: str, gravity: float, nominal: float) -> list[Probe]:
    """The probes of a column's chord and plastic rotations, and of its two axial load ratios.

    A rotation is that of the worse end.
    """

    def names(demand: str) -> tuple[str, str]:
        return f"column_{demand}", f"column_{demand}_{place}"

    squash, axial = _lighter(column).shape.area * nominal, (column.element, probes.AXIAL_FORCE)
    return [
        *(probes.size_of(names("rotation"), end.rotation) for end in column.ends),
        *(Probe(names("plastic_rotation"), "size", *_plastic(end, axial)) for end in column.ends),
        Probe(names("axial_ratio"), "positive", (axial,), (-1 / squash,)),
        Probe(names("gravity_ratio"), "size", (), (0.0, 0.0, 0.0, 0.0, gravity / squash)),
    ]
