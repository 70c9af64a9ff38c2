"""The loss from repair, demolition and collapse together (Ramirez and Miranda 2012)."""

from dataclasses import dataclass

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.risk.loss.components import Scatter
from fastfrag.risk.loss.repairs import Repairs
from fastfrag.risk.loss.tables import LossSettings

DEMOLITION, COLLAPSE = "demolition", "collapse"
FRACTILES = (0.05, 0.16, 0.5, 0.84, 0.95)


@dataclass(frozen=True, eq=False)
class Losses:
    """Each analysis's expected loss by group and storey, where 0 is the whole building.

    ``samples`` are analyses by repeats of the total, and ``chances`` each analysis's of a
    collapse and of a demolition.
    """

    parts: dict[tuple[str, int], Floats]
    samples: Floats
    chances: dict[str, Floats]

    @property
    def expected(self) -> Floats:
        """Each analysis's total."""
        return np.asarray(sum(self.parts.values()))

    def by_group(self) -> dict[str, Floats]:
        """Summed over the storeys."""
        groups: dict[str, Floats] = {}
        for (group, _), values in self.parts.items():
            groups[group] = groups.get(group, 0.0) + values
        return groups


def demolition_chance(settings: LossSettings, residual: Floats) -> Floats:
    """From the largest residual drift of any storey."""
    ratio = settings.demolition * residual / settings.demolition_drift
    return Scatter(size=settings.demolition_beta).reached(ratio)


def building_losses(
    repairs: Repairs,
    settings: LossSettings,
    demolished: Floats,
    collapsed: Floats,
    rng: np.random.Generator,
) -> Losses:
    """Each analysis has a chance of being ``collapsed``, and if it stands, of being ``demolished``.

    Either costs the replacement, and no repair costs more than that.
    """
    total = np.asarray(sum(repairs.costs.values()))
    if settings.replacement_cost is None:
        return Losses({key: cost.mean(axis=1) for key, cost in repairs.costs.items()}, total, {})
    factors = Scatter("normal", settings.replacement_cov).factors(rng, total.shape)
    replacement = settings.replacement_cost * factors * np.ones(total.shape)
    chances = {DEMOLITION: demolished * (1 - collapsed), COLLAPSE: collapsed}
    repaired = (1 - demolished) * (1 - collapsed)
    paid = np.minimum(replacement / np.maximum(total, 1e-100), 1.0)
    parts = {key: repaired * (paid * cost).mean(axis=1) for key, cost in repairs.costs.items()}
    parts |= {(name, 0): chance * replacement.mean(axis=1) for name, chance in chances.items()}
    samples = np.where(rng.random(total.shape) < repaired[:, None], paid * total, replacement)
    return Losses(parts, samples, chances)
