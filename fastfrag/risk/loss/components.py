"""Damageable components: their damage states, what those cost, and where they are."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from scipy.special import ndtr, ndtri

from fastfrag.arrays import Floats
from fastfrag.fragility.columns import exact_states

Family: TypeAlias = Literal["lognormal", "normal"]

#: The demands that components take, by pelicun's short names.
DRIFT, RESIDUAL, ACCELERATION, VELOCITY = "PID", "RID", "PFA", "PFV"
#: The demands that belong to a level, where 0 is the ground, and not to a storey.
AT_LEVELS = (ACCELERATION, VELOCITY)
STRUCTURAL = "structural"


class Scatter(NamedTuple):
    """A lognormal's dispersion about its median, or a normal's c.o.v., cut off at zero."""

    family: Family = "lognormal"
    size: float = 0.0

    def factors(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Floats | float:
        """Random factors on the central value."""
        if self.size == 0:
            return 1.0
        if self.family == "lognormal":
            return np.exp(self.size * rng.standard_normal(shape))
        return np.asarray(1 - self.size * ndtri(ndtr(1 / self.size) * (1 - rng.random(shape))))

    @property
    def mean(self) -> float:
        """The mean of the `factors`."""
        if self.size == 0:
            return 1.0
        if self.family == "lognormal":
            return math.exp(self.size**2 / 2)
        density = math.exp(-0.5 / self.size**2) / math.sqrt(2 * math.pi)
        return 1 + self.size * density / float(ndtr(1 / self.size))

    def reached(self, ratio: Floats) -> Floats:
        """The probability that a capacity with this scatter is at most ``ratio`` of its centre.

        The lognormal case is equation (2) of Elkady et al. (2018).
        """
        if self.size == 0:
            return (ratio >= 1).astype(np.float64)
        distance = np.log(np.maximum(ratio, 1e-300)) if self.family == "lognormal" else ratio - 1
        return np.asarray(ndtr(distance / self.size) * (ratio > 0))


class CostCurve(NamedTuple):
    """Values that are linear between some ``places`` and constant beyond, with their scatter."""

    values: tuple[float, ...] = (0.0,)
    places: tuple[float, ...] = (0.0,)
    scatter: Scatter = Scatter()

    def at(self, place: Floats) -> Floats:
        """The central value at each place."""
        return np.asarray(np.interp(place, self.places, self.values))


class Limit(NamedTuple):
    """A capacity. Beyond it a component is in one of several damage states, by their weights."""

    median: float
    scatter: Scatter
    weights: tuple[float, ...] = (1.0,)


@dataclass(frozen=True)
class Component:
    """The fragility and costs that all components of one identifier share. Demands are in SI.

    Attributes
    ----------
    offset
        1 for what hangs from the floor above its storey.
    costs
        For each damage state, the cost of a ``unit`` against the number of units in that state.
    loss
        In place of limits and costs: the cost of a unit against the demand.
    currency
        The unit of the costs, where their table gives one.
    """

    name: str
    demand: str
    offset: int
    directional: bool
    limits: tuple[Limit, ...] = ()
    costs: tuple[CostCurve, ...] = ()
    loss: CostCurve | None = None
    unit: tuple[float, str] = (1.0, "")
    currency: str | None = None

    @property
    def states(self) -> int:
        """The number of the component's damage states."""
        return sum(len(limit.weights) for limit in self.limits)

    def damage(self, demand: Floats) -> Floats:
        """The probabilities of no damage and of each damage state, along a last axis."""
        reached = np.stack([each.scatter.reached(demand / each.median) for each in self.limits], -1)
        weights = [(1.0,), *(limit.weights for limit in self.limits)]
        counts = [len(shares) for shares in weights]
        return np.repeat(exact_states(reached), counts, axis=-1) * np.concatenate(weights)


@dataclass(frozen=True)
class Placed:
    """A ``quantity`` of units in one storey, in ``blocks`` that are damaged independently.

    The roof is the storey after the last, and the direction 0 is any.
    """

    kind: Component
    group: str
    storey: int
    direction: int
    quantity: float
    blocks: int
    scatter: Scatter
