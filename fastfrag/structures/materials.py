"""Uniaxial laws. In a fibre or truss they give stress (Pa); in a spring, force or moment."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from fastfrag.errors import InputError

#: A strut's tensile strength over its compressive one. Pinching4 needs some.
STRUT_TENSION = 1e-4


@dataclass(frozen=True)
class Elastic:
    """A linear law."""

    stiffness: float


@dataclass(frozen=True)
class Bilinear:
    """Kinematic hardening: after yield the stiffness is ``hardening`` times the elastic one."""

    stiffness: float
    strength: float
    hardening: float


@dataclass(frozen=True)
class MenegottoPinto:
    """Steel with rounded corners. ``r0`` sets their sharpness; ``cr1`` and ``cr2`` its decay."""

    stiffness: float
    strength: float
    hardening: float
    r0: float = 20.0
    cr1: float = 0.925
    cr2: float = 0.15


@dataclass(frozen=True)
class Multilinear:
    """Kinematic hardening on a symmetric backbone through ``points`` of (strain, stress).

    The last slope goes on beyond the last point.
    """

    points: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        strains = [0.0, *(strain for strain, _ in self.points)]
        if len(strains) < 3 or any(a >= b for a, b in pairwise(strains)):
            raise InputError("a multilinear law needs two or more points of rising strain above 0")

    @property
    def slopes(self) -> list[float]:
        """The stiffness up to each point."""
        return [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise([(0.0, 0.0), *self.points])]


@dataclass(frozen=True)
class Backbone:
    """One side of a `Deteriorating` law.

    Attributes
    ----------
    peak, residual
        Over the yield ``strength``.
    plastic, softening
        The deformations from yield to the peak, and from there to where no strength would be left.
    ultimate
        The deformation at which it breaks.
    """

    strength: float
    peak: float
    plastic: float
    softening: float
    residual: float
    ultimate: float


@dataclass(frozen=True)
class Deteriorating:
    """The hinge of Ibarra, Medina and Krawinkler (2005): bilinear, or ``peak_oriented``.

    ``energies`` are those that exhaust its strength, its softening branch and its unloading
    stiffness, over the yield strength; 0 leaves one as it is.
    """

    stiffness: float
    positive: Backbone
    negative: Backbone
    energies: tuple[float, ...]
    peak_oriented: bool = False


@dataclass(frozen=True)
class Pinching:
    """A strut that has no tension, on four ``points`` of compressive (strain, stress).

    ``pinching`` and ``damage`` are the three ratios and the sixteen constants of Pinching4.
    """

    points: tuple[tuple[float, float], ...]
    pinching: tuple[float, float, float]
    damage: tuple[float, ...]

    @property
    def unloads_to_zero(self) -> bool:
        """Whether the force at the end of unloading, uForce, is as negligible as its tension."""
        return abs(self.pinching[2]) <= STRUT_TENSION

    @property
    def elastic_below_yield(self) -> bool:
        """Whether Pinching4's reloading path, with no damage, is elastic until it yields."""
        reload_displacement, reload_force, _ = self.pinching
        return self.unloads_to_zero and reload_force <= reload_displacement


@dataclass(frozen=True)
class ShearLimit:
    """A column's shear spring, which softens once the column reaches Elwood's (2004) drift.

    That is ``0.03 + 4 tie_ratio - V / unit_shear - P / (40 squash_load)``, and at least 0.01. P is
    in the element ``column``, and the drift is between the nodes ``ends``.
    """

    stiffness: float
    strength: float
    softening: float
    residual: float
    tie_ratio: float
    squash_load: float
    unit_shear: float
    column: int
    ends: tuple[int, int]


@dataclass(frozen=True)
class BrittleShearLimit(ShearLimit):
    """The shear spring of a column that can reach its ``strength`` before Elwood's drift.

    It softens from whichever comes first. P is the gravity compression ``axial``.
    """

    axial: float

    def drift_capacity(self, shear: float) -> float:
        """Elwood's drift under that shear."""
        stress, load = shear / self.unit_shear, self.axial / self.squash_load
        return max(0.03 + 4 * self.tie_ratio - stress - load / 40, 0.01)


@dataclass(frozen=True)
class OpenSeesMaterial:
    """Any ``uniaxialMaterial`` of OpenSees, by its name and the numbers that follow its tag."""

    name: str
    arguments: tuple[float, ...]


Material: TypeAlias = (
    Elastic
    | Bilinear
    | MenegottoPinto
    | Multilinear
    | Deteriorating
    | Pinching
    | ShearLimit
    | OpenSeesMaterial
)


def revision_of(material: Material) -> str | None:
    """A name for how the solvers follow this law, where stores may hold results of another way.

    It enters a frame's digest, so that only the analyses of frames with such a law are run again.
    """
    if isinstance(material, Pinching) and material.unloads_to_zero:
        return "struts are elastic below yield"
    return None
