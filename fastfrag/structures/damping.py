"""A frame's viscous damping: Rayleigh's, which may differ by element and by node, and modal."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

from fastfrag.errors import InputError
from fastfrag.structures.stored import stored_as

Stiffness: TypeAlias = Literal["committed", "initial", "current"]


@stored_as("Rayleigh")
class Rayleigh:
    """The factors on the mass, in 1/s, and on three stiffnesses, in s.

    The committed stiffness is the tangent of the last converged step, and the current one that of
    the iteration. The initial stiffness goes on damping members that have yielded or buckled.
    """

    mass: float = 0.0
    initial: float = 0.0
    committed: float = 0.0
    current: float = 0.0

    def ratio_at(self, period: float) -> float:
        """The damping ratio of an elastic mode with this period."""
        frequency, on_stiffness = 2 * math.pi / period, self.initial + self.committed + self.current
        return 0.5 * (self.mass / frequency + on_stiffness * frequency)


@stored_as("Region")
class Region:
    """Elements and nodes, by index, that have Rayleigh damping of their own.

    They take the ``factors``, or else the frame's `Damping` with this ``ratio`` or ``stiffness``.
    A factor on the mass acts on the nodes' own masses and on the elements' masses.
    """

    elements: tuple[int, ...] = ()
    nodes: tuple[int, ...] = ()
    factors: Rayleigh | None = None
    ratio: float | None = None
    stiffness: Stiffness | None = None


@stored_as("Damping", "ratio", "periods", "stiffness", "modes")
class Damping:
    """Rayleigh damping, equal to ``ratio`` at two multiples of the first period under gravity.

    Attributes
    ----------
    modes
        Two sway modes, counted from 1, in which the ratio holds instead.
    factors
        The factors themselves, in place of the ratio.
    regions
        The parts that are damped otherwise. A part that is in several belongs to the last.
    modal
        The ratio that is added in each of the lowest modes under gravity, whether they sway or not.
    """

    ratio: float = 0.05
    periods: tuple[float, float] = (1.0, 0.2)
    stiffness: Stiffness = "committed"
    modes: tuple[int, int] | None = None
    factors: Rayleigh | None = None
    regions: tuple[Region, ...] = ()
    modal: tuple[float, ...] = ()

    def check_modes(self, count: int) -> None:
        """Refuse a mode that is not among the model's ``count``."""
        if (highest := max(self.modes or [0])) > count:
            raise InputError(f"damping_modes: names mode {highest}, but the model has {count}")

    def coefficients(self, periods: Sequence[float]) -> tuple[float, float]:
        """The factors on the mass and on the stiffness that give the ratio at these ``periods``."""
        if self.modes:
            low, high = (2 * math.pi / periods[mode - 1] for mode in self.modes)
        else:
            low, high = (2 * math.pi / (multiple * periods[0]) for multiple in self.periods)
        return 2 * self.ratio * low * high / (low + high), 2 * self.ratio / (low + high)

    def rayleigh(self, periods: Sequence[float]) -> Rayleigh:
        """The factors of the parts that lie in no region."""
        if self.factors is not None:
            return self.factors
        on_mass, on_stiffness = self.coefficients(periods)
        return Rayleigh(on_mass, **{self.stiffness: on_stiffness})

    def by_group(self, periods: Sequence[float]) -> list[Rayleigh]:
        """The factors of each group. Group 0 has the parts in no region; the regions follow."""
        groups = [self.rayleigh(periods)]
        for region in self.regions:
            ratio = self.ratio if region.ratio is None else region.ratio
            stiffness = region.stiffness or self.stiffness
            own = replace(self, ratio=ratio, stiffness=stiffness, factors=region.factors)
            groups.append(own.rayleigh(periods))
        return groups

    def groups(self, elements: int, nodes: int) -> tuple[list[int], list[int]]:
        """The group of each of so many elements, and that of each of so many nodes."""
        of_elements, of_nodes = [0] * elements, [0] * nodes
        for group, region in enumerate(self.regions, 1):
            for element in region.elements:
                of_elements[element] = group
            for node in region.nodes:
                of_nodes[node] = group
        return of_elements, of_nodes
