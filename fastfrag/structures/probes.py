"""Demands that a frame asks for beyond those of its floors."""

from functools import cached_property
from typing import Literal, TypeAlias

from fastfrag.structures.materials import Material
from fastfrag.structures.stored import stored_as

#: What can be read of an element: its deformations and forces once rigid motion is taken out.
#: Tension and anticlockwise are positive. A spring has an elongation and an axial force.
ELONGATION, START_ROTATION, END_ROTATION, AXIAL_FORCE, START_MOMENT, END_MOMENT = range(6)

#: An element, and what is read of it.
Reading: TypeAlias = tuple[int, int]


@stored_as("StrainGauge")
class StrainGauge:
    """A gauge of the range of strain at a station's two faces, over the range at fracture."""

    name: str
    element: int
    station: int
    half_depth: float
    limit: float


@stored_as("StressGauge")
class StressGauge:
    """A gauge of the largest tension in ``material``, ``half_depth`` either side of a station."""

    name: str
    element: int
    station: int
    half_depth: float
    material: Material


@stored_as("Probe")
class Probe:
    """A request for the largest value of a function of up to four readings.

    Attributes
    ----------
    demands
        The names of demands. Each is the largest over all the probes that name it.
    kind, constants
        The function, as `fastfrag_kernels.probes.peaks` defines it.
    """

    demands: tuple[str, ...]
    kind: Literal["size", "positive", "damage", "stability", "twisting"]
    readings: tuple[Reading, ...]
    constants: tuple[float, ...]


@stored_as("Instruments", "gauges", "splices", "probes")
class Instruments:
    """All of a frame's gauges and probes."""

    gauges: tuple[StrainGauge, ...] = ()
    splices: tuple[StressGauge, ...] = ()
    probes: tuple[Probe, ...] = ()

    @property
    def sections(self) -> tuple[StrainGauge | StressGauge, ...]:
        """The gauges of both kinds, in the order in which they are recorded."""
        return self.gauges + self.splices

    @cached_property
    def readings(self) -> list[Reading]:
        """What the probes read, in the order in which it is recorded."""
        return sorted({reading for probe in self.probes for reading in probe.readings})


def size_of(demands: tuple[str, ...], terms: dict[Reading, float]) -> Probe:
    """The probe of the absolute value of a sum of readings, each times its factor."""
    return Probe(demands, "size", tuple(terms), tuple(terms.values()))
