"""A concrete member as a force-based element of fibre sections."""

import math

from fastfrag.structures.concrete.layout import ConcreteLayout, ConcreteSection
from fastfrag.structures.concrete.members import ConcreteMember
from fastfrag.structures.elements import Station, plastic_hinges
from fastfrag.structures.elements.sections import reinforced_rectangle
from fastfrag.structures.materials import Concrete02, MenegottoPinto

#: The least strength in Pa. Kent and Park's softening has a pole at 6.9 MPa.
LEAST_STRENGTH = 1e7
_LAYERS = 10
_RESIDUAL = 0.2  # of the peak stress
_RELOADING = 0.1  # the slope at crushing, over the first modulus
_TENSION_SOFTENING = 0.05  # of the first modulus
_LONGEST_HINGE = 0.12  # of the member, since the rule needs hinges under an eighth


def concrete_law(layout: ConcreteLayout, core_of: ConcreteSection | None = None) -> Concrete02:
    """Kent and Park's concrete, which Scott, Park and Priestley (1982) confine in a core.

    The strain at the peak follows from the layout's modulus, where they have 0.002.
    """
    strength, modulus = layout.concrete_strength, layout.modulus
    # The strain from the peak until half is lost: (3 + 0.29 f) / (145 f - 1000) - 0.002.
    gain, halving = 1.0, 5 / (145 * strength / 1e6 - 1000)
    if core_of is not None:
        width = core_of.width - 2 * core_of.cover
        # The ties across the frame are taken to be as dense as those along it.
        by_volume = 2 * core_of.ties / (core_of.spacing * width)
        gain += by_volume * layout.steel_strength / strength
        halving += 0.75 * by_volume * math.sqrt(width / core_of.spacing) - 0.002 * (gain - 1)
    peak = gain * strength
    at_peak = 2 * peak / modulus
    crushing = at_peak + 2 * (1 - _RESIDUAL) * halving
    tension = 330 * math.sqrt(strength), _TENSION_SOFTENING * modulus
    return Concrete02(-peak, -at_peak, -_RESIDUAL * peak, -crushing, _RELOADING, *tension)


def hinge_length(member: ConcreteMember) -> float:
    """Paulay and Priestley's (1992) length in m, for a member that bends about its middle."""
    penetration = 0.022 * member.section.bar_diameter * member.layout.steel_strength / 1e6
    return min(0.08 * member.length / 2 + penetration, _LONGEST_HINGE * member.length)


def fibre_stations(member: ConcreteMember, hardening: float) -> tuple[Station, ...]:
    """Six stations of one section. Softening gathers at the ends, over their hinges' length."""
    layout, section = member.layout, member.section
    steel = MenegottoPinto(layout.steel_modulus, layout.steel_strength, hardening)
    materials = concrete_law(layout), concrete_law(layout, section), steel
    bars = section.bottom, section.middle, section.top or section.bottom
    size, share = (section.width, section.depth), hinge_length(member) / member.length
    fibres = reinforced_rectangle(size, section.cover, bars, materials, _LAYERS)
    return plastic_hinges(fibres, fibres, share, share)
