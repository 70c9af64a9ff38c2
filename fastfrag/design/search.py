"""The best design by a risk model, and the front of cost against risk."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution

from fastfrag.arrays import Floats
from fastfrag.design.evidence import ANNUAL_LOSS, Z_95, Link
from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.risk_model import RiskModel
from fastfrag.uncertainty.vectors import generator

#: From a design's settings to its steel in kg; infinite if there is no such structure.
SteelMass: TypeAlias = Callable[[dict[str, Any]], float]

_ENUMERATED, _SAMPLED = 2048, 256
_GENERATIONS, _POPULATION = 60, 10


class Search:
    """A search that tries every design where there are few, and otherwise evolves them.

    A limit is held with a margin on the scale of its link: so many of the model's standard
    ``errors``, and a further ``shift`` for each output.
    """

    def __init__(self, table: OptimiseTable, steel_mass: SteelMass, seed: int) -> None:
        self._table, self._space, self._steel_mass = table, table.space, steel_mass
        self._rng, self._costs = generator(seed, "search"), dict[tuple[float, ...], float]()
        self._whole = self._space.size <= _ENUMERATED
        self.costs(self._space.spread(_ENUMERATED if self._whole else _SAMPLED, self._rng))

    def costs(self, designs: Floats) -> Floats:
        """Each design's steel weight if that is the objective, and otherwise its initial cost."""
        return np.array([self._cost(tuple(design)) for design in designs.tolist()])

    def objective(self, model: RiskModel, designs: Floats) -> Floats:
        """Each design's objective, which is to be minimised."""
        if self._table.objective != "life-cycle-cost":
            return self.costs(designs)
        return np.asarray(self.costs(designs) + self._table.annuity * model(designs, ANNUAL_LOSS))

    def excess(
        self, model: RiskModel, designs: Floats, errors: float, shift: Mapping[str, float]
    ) -> Floats:
        """The distance of each design beyond its worst limit; negative if it holds them all."""
        worst = np.full(len(designs), -np.inf if self._table.limits else -1.0)
        for name, limit in self._table.limits.items():
            link = Link.of(name)
            score = link.forward(model(designs, name))
            high = link.forward(model.interval(designs, name)[1])
            score = score + errors * (high - score) / Z_95 + shift.get(name, 0.0)
            worst = np.maximum(worst, score - link.forward(np.array(limit)))
        return worst

    def ranked(
        self, model: RiskModel, errors: float, shift: Mapping[str, float], evolve: bool = True
    ) -> Floats:
        """All designs seen so far: those that hold the limits by cost, then the rest by excess."""
        if evolve and not self._whole:
            self._evolve(model, errors, shift)
        designs = self._seen()
        excess = np.maximum(self.excess(model, designs, errors, shift), 0.0)
        return designs[np.lexsort((self.objective(model, designs), excess))]

    def front(self, model: RiskModel, output: str) -> Floats:
        """The designs seen so far that no other beats in both cost and risk, cheapest first."""
        designs = self._seen()
        order = np.lexsort((risks := model(designs, output), self.costs(designs)))
        least = np.minimum.accumulate(risks[order])
        return designs[order[np.diff(least, prepend=np.inf) < 0]]

    def _seen(self) -> Floats:
        possible = [design for design, cost in self._costs.items() if np.isfinite(cost)]
        return np.reshape(possible, (-1, len(self._space.variables)))

    def _cost(self, design: tuple[float, ...]) -> float:
        if design not in self._costs:
            table, steel = self._table, self._steel_mass(self._space.settings(np.array(design)))
            values = dict(zip(table.variables, design, strict=True))
            priced = sum(price * values[key] for key, price in table.prices.items())
            plain = table.objective == "steel-weight" or not np.isfinite(steel)
            self._costs[design] = steel if plain else priced + table.steel_price * steel
        return self._costs[design]

    def _evolve(self, model: RiskModel, errors: float, shift: Mapping[str, float]) -> None:
        """Run differential evolution, which adds the designs that it meets to those seen."""

        def designs(shares: Floats) -> Floats:
            return self._space.at(np.reshape(shares.T, (-1, len(self._space.variables))))

        def excess(shares: Floats) -> Floats:
            found = self.excess(model, designs(shares), errors, shift)
            return found[None] if shares.ndim > 1 else found

        differential_evolution(
            lambda shares: np.minimum(self.objective(model, designs(shares)), 1e100),
            [(0.0, 1.0)] * len(self._space.variables),
            maxiter=_GENERATIONS,
            popsize=_POPULATION,
            tol=1e-4,
            seed=int(self._rng.integers(2**31)),
            polish=False,
            updating="deferred",
            constraints=NonlinearConstraint(excess, -np.inf, 0.0),
            vectorized=True,
        )
