"""Monte Carlo samples of the damage and the repair costs that each analysis leads to."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import at_place
from fastfrag.risk.loss.components import AT_LEVELS, Component, Placed
from fastfrag.risk.loss.demands import Demands
from fastfrag.uncertainty.vectors import generator


@dataclass(frozen=True)
class Repairs:
    """Repair costs, as analyses by repeats for each group in each storey, and the damage.

    ``damage`` is analyses by states: the expected share of each component that is in each.
    """

    costs: dict[tuple[str, int], Floats] = field(default_factory=dict)
    damage: dict[str, Floats] = field(default_factory=dict)

    def add(self, group: str, storey: int, cost: Floats) -> None:
        """Add ``cost`` to that of a group in a storey."""
        self.costs[group, storey] = self.costs.get((group, storey), 0.0) + cost


def demand_on(placed: Placed, demands: Demands, any_direction: float) -> Floats:
    """The demand on a component in each analysis.

    A component stands on the level below its storey, unless its offset hangs it higher.
    """
    kind = placed.kind
    place = placed.storey + kind.offset
    if kind.demand in AT_LEVELS:
        place -= 1
    direction = placed.direction if kind.directional else 0
    with at_place(f"{kind.name} in storey {placed.storey}"):
        return demands.at(kind.demand, place, direction, any_direction)


def simulate_repairs(
    placed: Sequence[Placed],
    demands: Demands,
    repeats: int,
    any_direction: float,
    seed: int,
    *key: int,
) -> Repairs:
    """Samples of the repair costs, ``repeats`` for each analysis.

    Each identifier has random numbers of its own, so one more leaves the others as they are.
    """
    by_kind: dict[Component, list[Placed]] = {}
    for each in placed:
        by_kind.setdefault(each.kind, []).append(each)
    repairs, shape = Repairs(), (len(demands), repeats)
    for kind, own in by_kind.items():
        rng = generator(seed, f"loss of {kind.name}", *key)
        seen = [demand_on(each, demands, any_direction) for each in own]
        quantities = [np.full(shape, x.quantity * x.scatter.factors(rng, shape)) for x in own]
        if kind.loss is not None:
            for each, demand, quantity in zip(own, seen, quantities, strict=True):
                cost = kind.loss.at(demand)[:, None] * kind.loss.scatter.factors(rng, shape)
                repairs.add(each.group, each.storey, quantity * cost)
            continue
        chances = [kind.damage(demand) for demand in seen]
        weights = [each.quantity + 1e-300 for each in own]
        repairs.damage[kind.name] = np.average(chances, axis=0, weights=weights)
        damaged = [
            rng.multinomial(each.blocks, p[:, None], shape)[..., 1:]
            * (quantity / each.blocks)[..., None]
            for each, p, quantity in zip(own, chances, quantities, strict=True)
        ]
        # The price of a unit falls with the number that need the same repair in the whole building.
        total = np.asarray(sum(damaged))
        prices = [curve.at(total[..., state]) for state, curve in enumerate(kind.costs)]
        for each, units in zip(own, damaged, strict=True):
            cost = np.zeros(shape)
            for state, (curve, price) in enumerate(zip(kind.costs, prices, strict=True)):
                cost += units[..., state] * price * curve.scatter.factors(rng, shape)
            repairs.add(each.group, each.storey, cost)
    return repairs
