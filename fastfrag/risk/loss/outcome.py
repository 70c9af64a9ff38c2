"""The loss from repair, demolition and collapse together (Ramirez and Miranda 2012)."""

import math
from dataclasses import dataclass

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.risk.loss.components import Scatter
from fastfrag.risk.loss.repairs import Repairs
from fastfrag.risk.loss.tables import LossSettings

DEMOLITION, COLLAPSE = "demolition", "collapse"
FRACTILES = (0.05, 0.16, 0.5, 0.84, 0.95)
_NEARLY_SURE = 0.9


@dataclass(frozen=True, eq=False)
class Losses:
    """Each analysis's expected loss by group and storey, where 0 is the whole building.

    ``samples`` are analyses by repeats of the total, and ``chances`` each analysis's of a
    collapse and of a demolition. ``replaced`` adds to those the chance that its repairs reach the
    cost of a replacement.
    """

    parts: dict[tuple[str, int], Floats]
    samples: Floats
    chances: dict[str, Floats]
    replaced: Floats

    @property
    def expected(self) -> Floats:
        """Each analysis's expected total loss."""
        return np.asarray(sum(self.parts.values()))

    @property
    def total(self) -> Booleans:
        """Which analyses are all but sure to cost a whole replacement."""
        return np.asarray(self.replaced >= _NEARLY_SURE)

    def by_group(self) -> dict[str, Floats]:
        """Each analysis's expected loss in each group, summed over the storeys."""
        groups: dict[str, Floats] = {}
        for (group, _), values in self.parts.items():
            groups[group] = groups.get(group, 0.0) + values
        return groups


def largest_mean_loss(settings: LossSettings) -> float:
    """The mean cost of a replacement, which no mean loss can pass; infinite without one."""
    if settings.replacement_cost is None:
        return math.inf
    return settings.replacement_cost * _replacement_scatter(settings).mean


def _replacement_scatter(settings: LossSettings) -> Scatter:
    return Scatter(settings.replacement_family, settings.replacement_cov)


def building_losses(
    repairs: Repairs,
    settings: LossSettings,
    demolished: Floats,
    collapsed: Floats,
    rng: np.random.Generator,
) -> Losses:
    """The losses, given each analysis's chance of a collapse, and of a demolition if it stands.

    Either costs the replacement, and no repair costs more than that.
    """
    total = np.asarray(sum(repairs.costs.values()))
    if settings.replacement_cost is None:
        parts = {key: cost.mean(axis=1) for key, cost in repairs.costs.items()}
        return Losses(parts, total, {}, np.zeros(len(total)))
    factors = _replacement_scatter(settings).factors(rng, total.shape)
    replacement = settings.replacement_cost * factors * np.ones(total.shape)
    chances = {DEMOLITION: demolished * (1 - collapsed), COLLAPSE: collapsed}
    repaired = (1 - demolished) * (1 - collapsed)
    paid = np.minimum(replacement / np.maximum(total, 1e-100), 1.0)
    parts = {key: repaired * (paid * cost).mean(axis=1) for key, cost in repairs.costs.items()}
    parts |= {(name, 0): chance * replacement.mean(axis=1) for name, chance in chances.items()}
    capped = np.minimum(total, replacement)
    samples = np.where(rng.random(total.shape) < repaired[:, None], capped, replacement)
    return Losses(parts, samples, chances, 1 - repaired * (total < replacement).mean(axis=1))
